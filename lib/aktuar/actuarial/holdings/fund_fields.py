"""The fields of a fund's report in the Tripartite Template that bear on a post."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from pydantic import ConfigDict

from aktuar.actuarial.holdings.keys import Currency
from aktuar.case.sections import REQUIRED, Section, keys_of, setting
from aktuar.case.tables.layouts import layout_of
from aktuar.case.values import Amount, Count, Date, Flag, Group, Name, PeriodEnd, Sensitivity


class _Fields(Section):
    """Each label is the field's number."""

    model_config = ConfigDict(frozen=False)

    share_class: Name = setting("1")
    fund_name: Name = setting("3")
    fund_currency: Name = setting("4")
    net_assets: Amount = setting("5")
    valued_on: PeriodEnd | None = setting("6")
    cic: Name = setting("12")
    zone: Count = setting("13")
    legs: Name = setting("16")
    name: Name = setting("17")
    side: Name = setting("17b")
    quantity: Amount = setting("18")
    nominal: Amount = setting("19")
    contract_size: Amount = setting("20")
    currency: Currency = setting("21", REQUIRED)
    value: Amount = setting("24", REQUIRED)
    quoted_exposure: Amount = setting("27")
    exposure: Amount = setting("28")
    other_exposure: Amount = setting("29")
    rate_type: Name = setting("32")
    matures_on: Date | None = setting("39")
    redemption: Name = setting("40")
    callable_on: Date | None = setting("43")
    issuer: Group = setting("46")
    group: Group = setting("49")
    country: Name = setting("52")
    covered: Name = setting("55")
    is_guaranteed: Flag = setting("57")
    quality: Count = setting("59")
    underlying_cic: Name = setting("67")
    underlying_currency: Name = setting("71")
    underlying_price: Amount = setting("72")
    underlying_country: Name = setting("73")
    underlying_zone: Count = setting("74")
    underlying_quality: Count = setting("89")
    duration: Sensitivity = setting("90")
    duration_to_call: Sensitivity = setting("91")
    delta: Sensitivity = setting("93")
    rating: Name = setting("112")
    category: Name = setting("131")
    infrastructure: Count = setting("132")
    collateral_eligibility: Count = setting("138")
    collateral: Amount = setting("139")


LAYOUT = replace(
    layout_of(_Fields), headings={info.meaning.title.label: name for name, info in keys_of(_Fields).items()}
)


class Position(_Fields):
    """One line of the report while it is being interpreted. A blank is NaN, None or empty text."""

    row: int
    kind: str = ""

    @property
    def code(self) -> str:
        """The CIC's category and subcategory, or without a CIC the category in field 131."""
        return (self.cic[2:] if len(self.cic) == 4 else self.category).upper()

    @property
    def is_flagged_as_liability(self) -> bool:
        return self.side.upper()[:1] == "L" or self.category.upper() == "L"

    @property
    def has_negative_size(self) -> bool:
        return self.nominal < 0 or self.quantity < 0

    def years_to(self, day: date | None) -> float:
        return max((day - self.valued_on).days / 365.25, 0) if day and self.valued_on else math.nan


# Notes what had to be assumed about a position.
# It takes a finding's code, the position, a template and its values.
Remark = Callable[..., None]
