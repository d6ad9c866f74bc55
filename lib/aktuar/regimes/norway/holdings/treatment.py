"""Decides, for every row of the asset list, which posts it enters."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from aktuar.actuarial.curves import MATURITIES, Curve
from aktuar.actuarial.holdings.keys import BONDS, DERIVATIVES, OTHER_EQUITY, RATINGS
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Column, Mask
from aktuar.files.places import place_of
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.holdings.keys import CUSTOMERS_RISK
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES

HOME = "NO"
UNRATED = RATINGS.index("unrated")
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


@cache
def _currencies(country: str, on: date) -> frozenset[str]:
    from babel.numbers import get_territory_currencies

    return frozenset(get_territory_currencies(country, on))


def _or_else(first: Array, second: Array) -> Array:
    return np.where(np.isnan(first), second, first)


@dataclass
class Treatment:
    """Each property has one value for each row. A mask is false for the rows that the customers bear."""

    rows: pd.DataFrame
    keys: Keys
    curve: Curve | None

    def __post_init__(self) -> None:
        countries = Parameters("countries", self.keys.valuation_date)
        self._eea = set(countries["eea"].split())
        self._developed = self._eea | set(countries["oecd_outside_eea"].split())
        self.is_regulation = self.keys.rules == "no-2019"
        self.value: Array = self.column("value")
        self.is_own = ~self.among("portfolio", *CUSTOMERS_RISK)
        self._kinds = {kind: at for at, kind in enumerate(_BY_KIND)}
        self._kind = self._mapped("kind", self._kinds.__getitem__, int)

    def column(self, name: str) -> Column:
        return self.rows[name].to_numpy()

    def among(self, name: str, *values: str) -> Mask:
        return self.rows[name].isin(values).to_numpy()

    def place(self, rows: Mask) -> str:
        return place_of(self.rows, rows)

    def _mapped(self, name: str, change: Callable[[str], Any], kind: type) -> Column:
        places, distinct = pd.factorize(self.rows[name])
        return np.asarray(np.array([change(text) for text in distinct], kind)[places])

    def _ratings(self, name: str) -> Column:
        return self._mapped(name, lambda rating: RATINGS.index(rating or "unrated"), int)

    def total(self, rows: Mask) -> float:
        return float(self.value[rows].sum())

    def mean(self, durations: Array, rows: Mask) -> float:
        """Weighted by value."""
        total = self.total(rows)
        return float((self.value * durations)[rows].sum()) / total if total else 0.0

    def of(self, *kinds: str) -> Mask:
        return np.isin(self._kind, [self._kinds[kind] for kind in kinds]) & self.is_own

    def in_class(self, *names: str) -> Mask:
        return np.isin(self.asset_class, [list(ASSET_CLASSES).index(name) for name in names])

    def _located(self, countries: set[str]) -> Mask:
        return self._mapped("country", lambda country: (country or HOME) in countries, bool)

    @cached_property
    def is_foreign(self) -> Mask:
        return ~self.among("currency", "", self.keys.currency)

    @cached_property
    def is_in_developed_market(self) -> Mask:
        return self.among("zone", "developed") | (self.among("zone", "") & self._located(self._developed))

    @cached_property
    def rating(self) -> Column:
        """As a place in RATINGS."""
        given, state = self._ratings("rating"), self._ratings("state_rating")
        below_state = np.where(state == UNRATED, UNRATED, np.minimum(state + 1, _CCC))
        municipal = np.where(self._located({HOME}), _AA, below_state)
        return np.where(self.of("municipal_bond") & (given == UNRATED), municipal, given)

    @cached_property
    def reference_rating(self) -> Column:
        return self._ratings("reference_rating")

    @cached_property
    def asset_class(self) -> Column:
        """As a place in ASSET_CLASSES."""
        names = list(ASSET_CLASSES)
        classes = np.array([names.index(name) for name in _BY_KIND.values()])[self._kind]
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
        exempt, keys = self.of("government_bond"), self.keys
        issued = self.rows.loc[exempt, ["country", "currency"]].itertuples(index=False)
        exempt[exempt] = [
            (currency or keys.currency) in _currencies(country or HOME, keys.valuation_date)
            for country, currency in issued
        ]
        return exempt & (self._located(self._eea) | (self.rating <= _AA)) if self.is_regulation else exempt

    @cached_property
    def bears_interest(self) -> Mask:
        return self.in_class("government", "credit", "mortgage")

    @cached_property
    def is_at_market_value(self) -> Mask:
        return ~self.column("amortised_cost")

    @cached_property
    def duration(self) -> Array:
        modified = self.column("modified_duration")
        # Without a curve the case is refused, once its bonds are known.
        rate = np.interp(modified, MATURITIES, self.curve.spot) if self.curve else 0
        return _or_else(self.column("duration"), modified * (1 + rate))

    @cached_property
    def spread_duration(self) -> Array:
        as_given = _or_else(self.column("duration"), self.column("modified_duration"))
        return _or_else(self.column("spread_duration"), as_given)

    @cached_property
    def spread_class(self) -> Column:
        """As a place in SPREAD_CLASSES, which opens with the ratings."""
        rating, covered, infrastructure = self.rating, *map(SPREAD_CLASSES.index, ("covered_AAA", "infrastructure_AAA"))
        qualifies = self.of("infrastructure_bond") & ((rating <= _BBB) | (rating == UNRATED)) & self.is_regulation
        ordinary = np.where(qualifies, infrastructure + np.minimum(rating, _BBB), rating)
        return np.where(self.of("covered_bond") & (rating <= _AA), covered + rating, ordinary)

    @cached_property
    def bears_concentration(self) -> Mask:
        is_eea_state = self.of("government_bond") & self._located(self._eea) & self.is_regulation
        has_no_issuer = self.of("commodity", "fund") | self.column("diversified")
        return self.in_class("credit", "type1", "type2", "infrastructure") & ~(is_eea_state | has_no_issuer)

    @cached_property
    def has_counterparty(self) -> Mask:
        """Derivatives that are not traded on an exchange."""
        return self.in_class("derivative") & ~(self.among("issuer", "") & self.among("group", ""))

    @cached_property
    def parties(self) -> tuple[Column, list[str]]:
        """Each row's counterparty, as a place in the list of their names."""
        group, grouped = self.column("group"), ~self.among("group", "")
        issuers = np.where(self.among("issuer", ""), self.column("name"), self.column("issuer"))
        # A fund's report may not know the group that the custodian has for the same issuer.
        groups = dict(zip(map(str.casefold, issuers[grouped]), group[grouped], strict=True))
        written, distinct = pd.factorize(np.where(grouped, group, issuers))
        names = [groups.get(name.casefold(), name) for name in distinct]
        # Names that differ only in letter case are one party, spelt as the first of them in the alphabet.
        spelling = {name.casefold(): name for name in sorted(names, reverse=True)}
        places, parties = pd.factorize(np.array([spelling[name.casefold()] for name in names], object))
        return places[written], list(parties)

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
