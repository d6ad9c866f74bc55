"""The fields of a fund's report in the Tripartite Template that bear on a post."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from aktuar.actuarial.holdings.keys import Currency
from aktuar.case.sections import REQUIRED, Section, keys_of, setting
from aktuar.case.tables.layouts import layout_of
from aktuar.case.values import Amount, Count, Date, Flag, Group, Name, PeriodEnd, Sensitivity


class _Fields(Section):
    """Each label is the field's number."""

    share_class: Name | None = setting("1")
    fund_name: Name | None = setting("3")
    fund_currency: Name | None = setting("4")
    net_assets: Amount | None = setting("5")
    valued_on: PeriodEnd | None = setting("6")
    cic: Name | None = setting("12")
    zone: Count | None = setting("13")
    legs: Name | None = setting("16")
    name: Name | None = setting("17")
    side: Name | None = setting("17b")
    quantity: Amount | None = setting("18")
    nominal: Amount | None = setting("19")
    contract_size: Amount | None = setting("20")
    currency: Currency = setting("21", REQUIRED)
    value: Amount = setting("24", REQUIRED)
    quoted_exposure: Amount | None = setting("27")
    exposure: Amount | None = setting("28")
    other_exposure: Amount | None = setting("29")
    rate_type: Name | None = setting("32")
    matures_on: Date | None = setting("39")
    redemption: Name | None = setting("40")
    callable_on: Date | None = setting("43")
    issuer: Group | None = setting("46")
    group: Group | None = setting("49")
    country: Name | None = setting("52")
    covered: Name | None = setting("55")
    is_guaranteed: Flag | None = setting("57")
    quality: Count | None = setting("59")
    underlying_cic: Name | None = setting("67")
    underlying_currency: Name | None = setting("71")
    underlying_price: Amount | None = setting("72")
    underlying_country: Name | None = setting("73")
    underlying_zone: Count | None = setting("74")
    underlying_quality: Count | None = setting("89")
    duration: Sensitivity | None = setting("90")
    duration_to_call: Sensitivity | None = setting("91")
    delta: Sensitivity | None = setting("93")
    rating: Name | None = setting("112")
    category: Name | None = setting("131")
    infrastructure: Count | None = setting("132")
    collateral_eligibility: Count | None = setting("138")
    collateral: Amount | None = setting("139")


LAYOUT = replace(
    layout_of(_Fields), headings={info.meaning.title.label: name for name, info in keys_of(_Fields).items()}
)


@dataclass
class Position:
    """One line of the report while it is being interpreted. A blank is NaN, None or empty text."""

    row: int
    valued_on: date | None
    fund_currency: str
    cic: str
    zone: float
    legs: str
    name: str
    side: str
    quantity: float
    nominal: float
    contract_size: float
    currency: str
    value: float
    quoted_exposure: float
    exposure: float
    other_exposure: float
    rate_type: str
    matures_on: date | None
    redemption: str
    callable_on: date | None
    issuer: str
    group: str
    country: str
    covered: str
    is_guaranteed: bool
    quality: float
    underlying_cic: str
    underlying_currency: str
    underlying_price: float
    underlying_country: str
    underlying_zone: float
    underlying_quality: float
    duration: float
    duration_to_call: float
    delta: float
    rating: str
    category: str
    infrastructure: float
    collateral_eligibility: float
    collateral: float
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
