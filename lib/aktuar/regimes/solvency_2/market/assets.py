"""The rows of the asset list, classed as the standard formula sees them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from aktuar.actuarial.holdings import keys as shared
from aktuar.actuarial.holdings.asset_rows import AssetRows
from aktuar.actuarial.holdings.keys import BONDS, DERIVATIVES, OTHER_EQUITY
from aktuar.case.sections import setting
from aktuar.case.values import as_word, text_kind
from aktuar.engine.expression import Column, Mask

CUSTOMERS = "unit_linked"
_WORDS_FOR_THE_CUSTOMERS = ("invvalg", "defined_contribution", "innskuddspensjon", "fondförsäkring", "depåförsäkring")


def _owner(written: str) -> str:
    return CUSTOMERS if as_word(written) in (CUSTOMERS, *_WORDS_FOR_THE_CUSTOMERS) else written.strip()


class Holding(shared.Holding):
    customers_risk = (CUSTOMERS,)

    portfolio: Annotated[str, text_kind("a portfolio's name", _owner)] | None = setting(
        "Rows of `unit_linked` are at the customers' risk, and enter only the balance sheet"
    )


@dataclass
class Assets(AssetRows):
    customers_risk = (CUSTOMERS,)

    @cached_property
    def rating(self) -> Column:
        """As a place in RATINGS, which is also its credit quality step."""
        return self.ratings("rating")

    @cached_property
    def currency(self) -> Column:
        return np.where(self.is_foreign, self.column("currency"), self.keys.currency)

    @cached_property
    def is_in_the_eea(self) -> Mask:
        return self.located(self.eea)

    @cached_property
    def is_riskless_state(self) -> Mask:
        return self.is_government_in_own_currency & self.is_in_the_eea

    @cached_property
    def classes(self) -> dict[str, Mask]:
        """Each row is in one of them."""
        type1 = self.of("equity") & self.is_in_developed_market
        return {
            "government": self.is_riskless_state,
            "credit": self.of(*BONDS) & ~self.is_riskless_state,
            "mortgage": self.of("mortgage"),
            "deposit": self.of("deposit"),
            "type1": type1,
            "type2": self.of("equity", *OTHER_EQUITY, "fund", "financial_subsidiary") & ~type1,
            "infrastructure": self.of("infrastructure_equity"),
            "property": self.of("property"),
            "derivative": self.of(*DERIVATIVES),
            "customers": ~self.is_own,
        }

    @cached_property
    def follows_equities(self) -> Mask:
        classes = self.classes
        return classes["type1"] | classes["type2"] | classes["infrastructure"] | self.of("equity_future")

    @cached_property
    def bears_interest(self) -> Mask:
        return self.of(*BONDS, "mortgage")
