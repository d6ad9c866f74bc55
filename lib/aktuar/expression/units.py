"""Units: as annotations on posts, and as the way that each kind of number is printed."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Annotated

from aktuar.expression.nodes import Expression
from aktuar.expression.nodes import Unit as Unit

Amount = Annotated[Expression, Unit.AMOUNT]
Rate = Annotated[Expression, Unit.RATE]
Percent = Annotated[Expression, Unit.PERCENT]
Years = Annotated[Expression, Unit.YEARS]
Number = Annotated[Expression, Unit.NUMBER]
# An argument that takes every column of a figure.
Columns = tuple[Expression, ...]

_MOST_DECIMALS = 4
# Enough to follow a discount factor or a variance with a calculator.
_DIGITS = 7
_SCALE_WORDS = {1: "", 1e3: " thousand", 1e6: " million", 1e9: " billion"}
# Not from `strftime`, which follows the machine's locale.
_MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
NOT_DEFINED = "not defined"


@dataclass(frozen=True)
class NumberStyle:
    """Prints numbers for a case whose amounts are in `scale` units of `currency`."""

    currency: str
    scale: float

    @property
    def amount_unit(self) -> str:
        return self.currency + _SCALE_WORDS.get(self.scale, f" × {self.scale:,.10g}")

    def number(self, value: float, unit: Unit, decimals: int | None = None) -> str:
        """The number with its separators and, for a rate, its percent sign."""
        if math.isnan(value):
            return NOT_DEFINED
        if unit is Unit.CALENDAR_YEAR:
            return f"{value:.0f}"
        if decimals is None:
            decimals = self.decimals([value], unit)
        digits = f"{abs(value) * (100 if unit is Unit.RATE else 1):,.{decimals}f}"
        sign = "−" if value < 0 and digits.strip("0.,") else ""
        return sign + digits + ("\N{NO-BREAK SPACE}%" if unit in (Unit.RATE, Unit.PERCENT) else "")

    def change(self, value: float, unit: Unit, decimals: int | None = None) -> str:
        return "+" * (value > 0) + self.number(value, unit, decimals)

    def long_date(self, day: date) -> str:
        return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"

    def short_date(self, day: date) -> str:
        return day.isoformat()

    def with_unit(self, value: float, unit: Unit) -> str:
        """The number as it stands in a sentence."""
        number = self.number(value, unit)
        if unit is Unit.AMOUNT:
            return self.amount_unit.replace(self.currency, f"{self.currency}\N{NO-BREAK SPACE}{number}")
        return number + (" year" + "s" * (value != 1) if unit is Unit.YEARS else "")

    def decimals(self, values: Iterable[float], unit: Unit) -> int:
        """How many decimals the values of one table column get."""
        if unit is Unit.AMOUNT:
            # To the nearest 100,000 of the currency, or to the case's unit where that is finer.
            return max(0, round(math.log10(self.scale)) - 5)
        if unit is Unit.PERCENT:
            return 1
        numbers = [value * (100 if unit is Unit.RATE else 1) for value in values]
        most = _MOST_DECIMALS
        if unit is Unit.NUMBER:
            most = max(0, _DIGITS - len(f"{max(map(abs, numbers), default=0):.0f}"))
        fractions = (f"{number:.{most}f}".partition(".")[2] for number in numbers)
        return max((len(fraction.rstrip("0")) for fraction in fractions), default=0)
