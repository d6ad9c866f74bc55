"""How numbers and dates are printed."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from aktuar.engine.expression.nodes import Unit

NOT_DEFINED = "not defined"
_MOST_DECIMALS = 4
# Enough to follow a discount factor or a variance with a calculator.
_DIGITS = 7
_SCALE_WORDS = {1: "", 1e3: "thousand", 1e6: "million", 1e9: "billion"}
_NORDIC_MARKS = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ","})
_LOCALES = {"en": "en_GB", "nb": "nb", "sv": "sv"}
# A number that is no part of an id, a version or a section's number; or a date; or what a user wrote.
_IN_A_SENTENCE = re.compile(
    r"“[^”]*”|`[^`]*`|[Ss]ections? [\d.]+|(?<![\w.,-])"
    r"(?:(?P<date>\d{4}-\d\d-\d\d)|(?P<number>\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+\.\d+))(?!\w|\.\w)"
)


@dataclass(frozen=True)
class Quantity:
    """A number with its unit. An amount is in `scale` units of `currency`."""

    value: float
    unit: Unit
    currency: str
    scale: float


@dataclass(frozen=True)
class NumberStyle:
    """For a case whose amounts are in `scale` units of `currency`. `catalogue` translates our own words."""

    currency: str
    scale: float
    language: str = "en"
    catalogue: Mapping[str, str] = field(default_factory=dict, hash=False)

    def words(self, msgid: str) -> str:
        return self.catalogue.get(msgid, msgid)

    def quantity(self, value: float, unit: Unit = Unit.AMOUNT) -> Quantity:
        """As a message's value, to be printed in whichever language the message is shown in."""
        return Quantity(value, unit, self.currency, self.scale)

    @property
    def amount_unit(self) -> str:
        scale = (
            self.words(_SCALE_WORDS[self.scale])
            if self.scale in _SCALE_WORDS
            else f"× {self.marked(f'{self.scale:,.10g}')}"
        )
        return f"{self.currency} {scale}".strip()

    def marked(self, digits: str) -> str:
        return digits if self.language == "en" else digits.translate(_NORDIC_MARKS)

    def number(self, value: float, unit: Unit, decimals: int | None = None) -> str:
        """The number with its separators and, for a rate, its percent sign."""
        if math.isnan(value):
            return self.words(NOT_DEFINED)
        if unit is Unit.CALENDAR_YEAR:
            return f"{value:.0f}"
        if decimals is None:
            decimals = self.decimals([value], unit)
        digits = f"{abs(value) * (100 if unit is Unit.RATE else 1):,.{decimals}f}"
        sign = "−" if value < 0 and digits.strip("0.,") else ""
        return sign + self.marked(digits) + ("\N{NO-BREAK SPACE}%" if unit in (Unit.RATE, Unit.PERCENT) else "")

    def change(self, value: float, unit: Unit, decimals: int | None = None) -> str:
        return ("+" if value > 0 else "") + self.number(value, unit, decimals)

    def points(self, change: str) -> str:
        """A change in a rate or a ratio, which is not a relative one."""
        return change.replace("%", self.words("pp"))

    def long_date(self, day: date) -> str:
        from babel.dates import format_date

        return format_date(day, "long", _LOCALES[self.language])

    def short_date(self, day: date) -> str:
        return f"{day.day:02}.{day.month:02}.{day.year}" if self.language == "nb" else day.isoformat()

    def sentence(self, text: str) -> str:
        """Our own text, with the numbers and dates that are written out in it printed in this style."""

        def restyled(match: re.Match[str]) -> str:
            if match["date"] and self.language == "nb":
                return ".".join(reversed(match["date"].split("-")))
            return self.marked(match[0]) if match["number"] else match[0]

        return text if self.language == "en" else _IN_A_SENTENCE.sub(restyled, text)

    def with_unit(self, value: float, unit: Unit) -> str:
        """The number as it stands in a sentence."""
        number = self.number(value, unit)
        if unit is Unit.AMOUNT:
            return self.amount_unit.replace(self.currency, f"{self.currency}\N{NO-BREAK SPACE}{number}")
        if unit is Unit.YEARS:
            return self.words("{number} year" if value == 1 else "{number} years").format(number=number)
        return number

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
