"""Decides, for every row of the asset list, which posts it enters."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.holdings.asset_rows import UNRATED, AssetRows
from aktuar.actuarial.holdings.keys import BONDS, DERIVATIVES, KINDS, OTHER_EQUITY, RATINGS
from aktuar.engine.expression import Column, Mask
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.holdings.keys import CUSTOMERS_RISK
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES

HOME = "NO"
_AA, _BBB, _CCC = (RATINGS.index(rating) for rating in ("AA", "BBB", "CCC"))
_BY_KIND = {
    **dict.fromkeys(BONDS, "credit"),
    **dict.fromkeys((*OTHER_EQUITY, "equity", "fund", "financial_subsidiary", "infrastructure_equity"), "type2"),
    **dict.fromkeys(DERIVATIVES, "derivative"),
    **{kind: kind for kind in ("mortgage", "deposit", "property")},
}
ASSET_CLASSES = {
    "government": "Government bonds without spread risk",
    "credit": "Bonds and loans with spread risk",
    "mortgage": "Mortgages",
    "deposit": "Bank deposits on call",
    "type1": "Equities, type 1",
    "type2": "Equities, type 2",
    "infrastructure": "Infrastructure equity",
    "subsidiary": "Financial subsidiaries",
    "property": "Property",
    "derivative": "Derivatives",
    "customers": "At the customers' own risk",
}


@dataclass
class Treatment(AssetRows):
    home = HOME
    customers_risk = CUSTOMERS_RISK

    keys: Keys

    @property
    def is_regulation(self) -> bool:
        return self.keys.rules == "no-2019"

    def in_class(self, *names: str) -> Mask:
        return np.isin(self.asset_class, [list(ASSET_CLASSES).index(name) for name in names])

    @cached_property
    def rating(self) -> Column:
        """As a place in RATINGS."""
        given, state = self.ratings("rating"), self.ratings("state_rating")
        below_state = np.where(state == UNRATED, UNRATED, np.minimum(state + 1, _CCC))
        municipal = np.where(self.located({HOME}), _AA, below_state)
        return np.where(self.of("municipal_bond") & (given == UNRATED), municipal, given)

    @cached_property
    def reference_rating(self) -> Column:
        return self.ratings("reference_rating")

    @cached_property
    def asset_class(self) -> Column:
        """As a place in ASSET_CLASSES."""
        names = list(ASSET_CLASSES)
        classes = np.array([names.index(_BY_KIND[kind]) for kind in KINDS])[self.kind]
        special = {
            "government": self._bears_no_spread_risk(),
            "type1": self.of("equity") & self.is_in_developed_market,
            "infrastructure": self.of("infrastructure_equity") & self.is_regulation,
            "subsidiary": self.of("financial_subsidiary") & (not self.is_regulation),
            "customers": ~self.is_own,
        }
        for name, rows in special.items():
            classes[rows] = names.index(name)
        return classes

    def _bears_no_spread_risk(self) -> Mask:
        exempt = self.is_government_in_own_currency
        return exempt & (self.located(self.eea) | (self.rating <= _AA)) if self.is_regulation else exempt

    @cached_property
    def bears_interest(self) -> Mask:
        return self.in_class("government", "credit", "mortgage")

    @cached_property
    def is_at_market_value(self) -> Mask:
        return ~self.column("amortised_cost")

    @cached_property
    def spread_class(self) -> Column:
        """As a place in SPREAD_CLASSES, which opens with the ratings."""
        rating, covered, infrastructure = self.rating, *map(SPREAD_CLASSES.index, ("covered_AAA", "infrastructure_AAA"))
        qualifies = self.of("infrastructure_bond") & ((rating <= _BBB) | (rating == UNRATED)) & self.is_regulation
        ordinary = np.where(qualifies, infrastructure + np.minimum(rating, _BBB), rating)
        return np.where(self.of("covered_bond") & (rating <= _AA), covered + rating, ordinary)

    @cached_property
    def bears_concentration(self) -> Mask:
        is_eea_state = self.of("government_bond") & self.located(self.eea) & self.is_regulation
        has_no_issuer = self.of("commodity", "fund") | self.column("diversified")
        return self.in_class("credit", "type1", "type2", "infrastructure") & ~(is_eea_state | has_no_issuer)

    @cached_property
    def entered(self) -> dict[str, Mask]:
        """The rows that each post is derived from."""
        credit, test_2 = self.in_class("credit"), self.keys.stress_test_2 is not None and not self.is_regulation
        return {
            "B.25": self.bears_interest,
            "B.32": self.of("interest_swap"),
            "C.1": self.in_class("type1", "type2", "infrastructure"),
            "C.4": self.of("equity_future"),
            "D.1": self.in_class("property"),
            "E.1": self.is_foreign & ~self.in_class("derivative", "customers"),
            "E.3": self.of("currency_forward"),
            "F.1": credit,
            "F.2": self.of("credit_default_swap") & (self.column("exposure") > 0),
            "F.4": self.in_class("government"),
            "G.2": self.bears_concentration,
            "M.4": self.has_counterparty,
            "M.5": self.in_class("deposit") & (self.value > 0),
            "M.13": self.in_class("mortgage"),
            "Q.7.subsidiaries": self.in_class("subsidiary"),
            "b.1": self.bears_interest & self.is_at_market_value & test_2,
            "f.1": credit & self.is_at_market_value & test_2,
        }
