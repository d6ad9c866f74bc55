"""The kinds of value that a case key can take, each with its reader and its limits."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Annotated, Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from aktuar.engine.expression import Unit
from aktuar.files.layout import Expects, ValueForm
from aktuar.files.notation import (
    Misread,
    amount,
    calendar_date,
    fraction,
    maturity,
    mid_month,
    month_end,
    number,
    period_in,
    small_number,
    whole_number,
    year_of_age,
)
from aktuar.files.totals import TOTAL

LAST_MATURITY = 150
OLDEST = 120
_HIGHEST_NORMAL_VOLATILITY = 0.1
_NO_NAME = re.compile(r"(?i)\W+|0|n/?a|none|ingen")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_YES = ("true", "yes", "ja", "y", "j", "x", "sann", "sant", "1")


def _flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in (*_YES, "false", "no", "nei", "nej", "n", "usann", "falskt", "0"):
        raise ValueError
    return word in _YES


def _flag_or_spread(text: str) -> bool | float:
    return _flag(text) if text.strip().isalpha() else fraction(text, 0.05)


def _share_or_none(text: str) -> float | str:
    if text.strip().lower() == "none":
        return "none"
    if not 0 <= (value := fraction(text)) <= 1:
        raise ValueError
    return value


def _amount_or_none(text: str) -> float:
    return 0.0 if text.strip().lower() == "none" else amount(text)


def _amount_or_name(text: str) -> float | str:
    if text.strip()[:1].isalpha():
        return _line(text).lower()
    if (value := amount(text)) < 0:
        raise ValueError
    return value


def _number_or_period(lowest: int) -> Callable[[str], str | None]:
    def read(text: str) -> str | None:
        if period := period_in(text):
            return period if 1900 <= int(period[:4]) <= 2200 else None
        return str(value) if lowest <= (value := whole_number(text)) <= 2200 else None

    return read


def _percent(text: str) -> float:
    return number(text.strip().removesuffix("%").strip())


def _group(text: str) -> str | None:
    # A dash in every row would otherwise make one counterparty of them all.
    return None if _NO_NAME.fullmatch(text.strip()) else _line(text)


def _line(text: str) -> str:
    return " ".join(_text(text).split())


def _is_a_name(text: str) -> bool:
    return bool(text) and not TOTAL.fullmatch(text)


def _text(text: str) -> str:
    if _CONTROL.search(text):
        raise Misread(_CONTROL.sub("?", text), "expected plain text, without a control character")
    return text.strip()


class _Kind(Expects):
    """Pydantic reads a key's text as a table reads a cell."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.read, handler(source))


def _kind(
    words: str,
    unit: Unit,
    read: Callable[[str], Any],
    allowed: Callable[[Any], Any] = lambda _: True,
    options: tuple[str, ...] = (),
    form: ValueForm | None = None,
) -> Any:
    def validate(text: str) -> Any:
        """Words every failure alike: what was found, and what is expected."""
        try:
            if allowed(value := read(text)):
                return value
        except Misread:
            raise
        except ValueError:
            pass
        raise Misread(text, f"expected {words}")

    form = form or _FORMS.get(read) or ("text" if unit is Unit.TEXT else "range")
    return _Kind(words, unit, validate, options, form)


_FORMS: dict[Callable[[str], Any], ValueForm] = {
    **dict.fromkeys((whole_number, maturity, year_of_age, _amount_or_name), "number"),
    **dict.fromkeys((calendar_date, month_end, mid_month), "date"),
    _flag: "flag",
}


def text_kind(words: str, read: Callable[[str], str | None], form: ValueForm = "text") -> Any:
    return _kind(words, Unit.TEXT, read, bool, form=form)


def as_word(text: str) -> str:
    return re.sub(r"[\s-]+", "_", text.strip().lower())


def choice(*options: str, also: Mapping[str, str] | None = None, trimmed: str = "") -> Any:
    """One of some words, in any letter case, or one of the other words for it."""
    known = {as_word(option): option for option in options} | dict(also or {})

    def read(text: str) -> str | None:
        return known.get(as_word(text.strip().rstrip(trimmed)))

    return _kind(f"one of {', '.join(options)}", Unit.TEXT, read, bool, options, "code")


def rating(*options: str) -> Any:
    """A rating class. A notch, as in `AA-`, stays in its class."""
    return choice(*options, also={"nr": "unrated"}, trimmed="+-−")


def _rate(words: str, largest: float, allowed: Callable[[float], bool]) -> Any:
    return _kind(words, Unit.RATE, lambda text: fraction(text, largest), allowed)


def _within(words: str, unit: Unit, read: Callable[[str], float], lowest: float, highest: float) -> Any:
    return _kind(words, unit, read, lambda value: lowest <= value <= highest)


def _normal_volatility(text: str) -> float:
    if (value := fraction(text)) > _HIGHEST_NORMAL_VOLATILITY or (value >= 0.05 and not text.endswith(("%", "bp"))):
        expected = "expected a normal volatility, as 0.008 or 80 bp, with its sign"
        raise Misread(text, f"{expected}. A Black, or lognormal, volatility must be converted, and not just rescaled")
    return value


Amount = Annotated[float, _kind("an amount", Unit.AMOUNT, amount, math.isfinite)]
Plus = Annotated[float, _kind("an amount, zero or more", Unit.AMOUNT, amount, lambda value: value >= 0)]
PlusOrNone = Annotated[
    float, _kind("an amount, zero or more, or none", Unit.AMOUNT, _amount_or_none, lambda value: value >= 0)
]
Minus = Annotated[float, _kind("an amount, zero or less", Unit.AMOUNT, amount, lambda value: value <= 0)]
Positive = Annotated[float, _kind("a number above zero", Unit.NUMBER, number, lambda value: value > 1e-9)]
Rate = Annotated[float, _rate("a rate, as 0.026 or 2.6 %", 0.25, lambda value: -0.5 < value < 1)]
Margin = Annotated[float, _rate("a rate, zero or more, as 0.001 or 10 bp", 0.05, lambda value: 0 <= value < 1)]
Spread = Annotated[float, _rate("a rate, as 0.001 or 10 bp", 0.1, lambda value: abs(value) < 0.5)]
Adjustment = Annotated[float, _rate("a rate, as 0.02 or 2 %", 1, lambda value: abs(value) < 1)]
SymmetricAdjustment = Annotated[
    float, _rate("a rate from −10 % to 10 %, as 0.02 or 2 %", 0.25, lambda value: abs(value) <= 0.1)
]
Region = Annotated[int, _within("a region's number, from 1 to 18", Unit.NUMBER, whole_number, 1, 18)]
Move = Annotated[float, _rate("a change from −100 %, as -0.3 or -30 %", 1 + 1e-12, lambda value: -1 <= value <= 10)]
Share = Annotated[float, _rate("a share from 0 to 1, or in %", math.inf, lambda value: 0 <= value <= 1)]
ShareOrNone = Annotated[float | str, _kind("a share from 0 to 1, or in %, or none", Unit.RATE, _share_or_none)]
GuaranteedRate = Annotated[float, _rate("a rate, zero or more, as 0.026 or 2.6 %", 0.25, lambda value: 0 <= value <= 1)]
Duration = Annotated[float, _within("years, from 0 to 200", Unit.YEARS, small_number, 0, 200)]
Span = Annotated[float, _within("years, above 0 and up to 120", Unit.YEARS, small_number, 1e-9, OLDEST)]
Waiting = Annotated[float, _within("years, from 0 to 2", Unit.YEARS, small_number, 0, 2)]
Loading = Annotated[float, _rate("a share, as 0.02 or 2 %", 0.5, lambda value: 0 <= value <= 1)]
Maturity = Annotated[int, _within("whole years, from 1 to 150", Unit.YEARS, maturity, 1, LAST_MATURITY)]
Age = Annotated[float, _within("an age, from 0 to 120", Unit.YEARS, small_number, 0, OLDEST)]
WholeAge = Annotated[int, _within("a whole age", Unit.YEARS, year_of_age, 0, LAST_MATURITY)]
AgeGap = Annotated[float, _kind("years, from −25 to 25", Unit.YEARS, small_number, lambda value: abs(value) <= 25)]
Intensity = Annotated[float, _kind("a number, zero or more", Unit.NUMBER, number, lambda value: value >= 0)]
Force = Annotated[float, _within("a yearly intensity from 0 to 10, not per thousand", Unit.NUMBER, fraction, 0, 10)]
Scale = Annotated[
    float,
    _kind("a factor above 0 and up to 10, as 1.12 or 112 %", Unit.NUMBER, fraction, lambda value: 0 < value <= 10),
]
Ratio = Annotated[float, _rate("a ratio, as 0.93 or 93 %", 5, lambda value: 0 <= value < 100)]
Probability = Annotated[float, _rate("a probability, as 0.0005 or 0.05 %", 0.5, lambda value: 0 <= value < 1)]
Correlation = Annotated[float, _rate("a correlation, from −1 to 1", math.inf, lambda value: abs(value) <= 1)]
RateVolatility = Annotated[
    float, _within("a volatility, as 0.008 or 80 bp", Unit.RATE, _normal_volatility, 0, math.inf)
]
Volatility = Annotated[float, _rate("a volatility, as 0.06 or 6 %", 1, lambda value: 0 <= value <= 1)]
Reversion = Annotated[float, _rate("a speed from 0 to 2, as 0.05", math.inf, lambda value: 0 <= value <= 2)]
Growth = Annotated[float, _rate("a return above −100 %, as 0.04 or 4 %", math.inf, lambda value: value > -1)]
Deflator = Annotated[float, _kind("a factor above zero", Unit.NUMBER, fraction, lambda value: value > 0)]
Draws = Annotated[int, _within("a whole number from 100 to ten million", Unit.NUMBER, whole_number, 100, 1e7)]
Paths = Annotated[int, _within("a whole number from 100 to 100,000", Unit.NUMBER, whole_number, 100, 1e5)]
Horizon = Annotated[int, _within("whole years, from 1 to 10", Unit.YEARS, whole_number, 1, 10)]
# 1.1 for 110 % would silently never be reached.
Coverage = Annotated[
    float, _kind("a coverage in percent, as 110", Unit.PERCENT, _percent, lambda value: not value or 10 <= value < 1e5)
]
Seed = Annotated[int, _within("a whole number, zero or more", Unit.NUMBER, whole_number, 0, 2**53 - 1)]
AmountOrName = Annotated[float | str, _kind("an amount, zero or more, or a portfolio", Unit.AMOUNT, _amount_or_name)]
Elapsed = Annotated[int, _within("whole years, from 0 to 150", Unit.YEARS, whole_number, 0, LAST_MATURITY)]
BirthDate = Annotated[date, _kind("a date, as 1975-12-31 or 31.12.1975", Unit.TEXT, mid_month, bool)]
Id = Annotated[str, text_kind("an id", str.strip, "id")]
Year = Annotated[int, _within("a year, as 2025", Unit.TEXT, whole_number, 1900, 2200)]
Origin = Annotated[str, text_kind("a year or a period, as 2025, 2025Q3 or 2025-07", _number_or_period(1900))]
Development = Annotated[str, text_kind("a lag, as 3, or a period, as 2025, 2025Q3 or 2025-07", _number_or_period(0))]
Whole = Annotated[int, _kind("a whole number", Unit.NUMBER, whole_number, lambda value: value > 0)]
Date = Annotated[date, _kind("a date, as 2025-12-31", Unit.TEXT, calendar_date, lambda value: value.year >= 1900)]
PeriodEnd = Annotated[
    date,
    _kind("a date, as 2025-12-31, or a month for its last day", Unit.TEXT, month_end, lambda day: day.year >= 1900),
]
FlagOrSpread = Annotated[
    bool | float, _kind("true, false or a rate", Unit.TEXT, _flag_or_spread, lambda value: abs(value) <= 1)
]
Party = Annotated[str, _kind("a name; a row of totals would be counted twice", Unit.TEXT, _line, _is_a_name)]
Group = Annotated[str | None, _kind("a name", Unit.TEXT, _group)]
Flag = Annotated[bool, _kind("yes or no", Unit.TEXT, _flag, options=("yes", "no"))]
Sensitivity = Annotated[float, _kind("a number", Unit.YEARS, small_number, math.isfinite)]
Count = Annotated[int, _within("a whole number, from 0 to a million", Unit.NUMBER, whole_number, 0, 1e6)]
DecimalMark = Annotated[str, choice("comma", "point")]
DateOrder = Annotated[str, choice("day-first", "month-first")]
Name = Annotated[str, _kind("text", Unit.TEXT, _line, bool)]
PROSE = "Markdown, or the name of a .md file"
Prose = Annotated[str, _kind(PROSE, Unit.TEXT, _text, bool)]
Currency = Annotated[
    str,
    _kind("a currency code, as NOK", Unit.TEXT, lambda text: text.strip().upper(), re.compile("[A-Z]{3}").fullmatch),
]


ANY_PORTFOLIO = "a portfolio"
# Which ones there are depends on the rules.
AnyPortfolio = Annotated[str, text_kind(ANY_PORTFOLIO, lambda name: name.strip().lower())]
