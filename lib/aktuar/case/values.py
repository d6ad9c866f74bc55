"""Reads numbers, rates and dates as people type them. Each type here is a kind of case key."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator

from aktuar.case.tree import quoted
from aktuar.expression import Unit

LAST_MATURITY = 150
OLDEST = 120
# For a file in which a point may as well part thousands.
EITHER_MARK = "?"
# For rows typed in the case, where a point is always the decimal mark and a comma may be either.
AS_TYPED = "typed"
TOTAL = re.compile(r"(?i)(grand )?(sum|summa|total|totals|totalt|i alt|sum totalt?):?")
_NO_NAME = re.compile(r"(?i)\W+|0|n/?a|none|ingen")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MILLIONS = re.compile(r"[.,]\d{3}[.,]")
_YES = ("true", "yes", "ja", "y", "j", "x", "sann", "sant", "1")
_EXCEL_EPOCH = date(1899, 12, 30)
_LARGEST = 1e18
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
# Numbers that can be read in one way only, and need none of the work below.
_COMMONEST = re.compile(r"-?(?:0\.\d+|\d{1,15}(?:\.(?:\d\d?|\d{4,}))?)", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([ _.,'])\d{3}(\1\d{3})*")


class Cell(str):
    """Text from a table, which may have its own unit and its own decimal mark."""

    factor: float = 1
    decimal_mark: str | None = None
    date_order: str | None = None
    is_from_sheet: bool = False


@dataclass(frozen=True)
class Expects:
    """What a type of key takes, in the words of a refusal and of the manual."""

    words: str
    unit: Unit = Unit.TEXT
    read: Callable[[str], Any] = str
    options: tuple[str, ...] = ()
    is_date: bool = False


def _unsigned(text: str) -> tuple[int, str]:
    text = re.sub(r"\s+", " ", text).strip().replace("−", "-").replace("–", "-")
    if text.startswith("(") and text.endswith(")"):
        return -1, text[1:-1].strip()
    if re.fullmatch(r"[\d .,]+-", text):
        return -1, text[:-1].strip()
    return (-1 if text.startswith("-") else 1), (text[1:].strip() if text[:1] in ("+", "-") else text)


def _shows(mark: str, other: str) -> re.Pattern[str]:
    """Numbers in which `mark` can only be the decimal one."""
    mark, other = re.escape(mark), re.escape(other)
    decimals = rf"{mark}(?:\d\d?|\d{{4,}})(?![\d.,])"
    after = rf"(?:(?<![\d.,])0|\d{{4}}|\d[ \xa0\u202f'{other}]\d{{3}}){mark}\d"
    return re.compile(rf"{decimals}|{after}|{other}\d{{3}}{other}\d{{3}}")


_DECIMAL_SIGNS = {".": _shows(".", ","), ",": _shows(",", ".")}


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that a column's unmistakable numbers agree on."""
    whole = "\n".join(texts)
    has = {mark: mark in whole for mark in ".,"}
    # Looking for a mark that is not there is slow, and finds only a number with several thousands.
    marks = [
        mark for mark, sign in _DECIMAL_SIGNS.items() if (has[mark] or _MILLIONS.search(whole)) and sign.search(whole)
    ]
    return marks[0] if len(marks) == 1 else EITHER_MARK if marks else None


def date_order(texts: Iterable[str]) -> str | None:
    """Whether a column's dates with slashes put the day or the month first, if they show it."""
    pairs = re.findall(r"(?m)^(\d\d?)/(\d\d?)/", whole) if "/" in (whole := "\n".join(texts)) else []
    orders = [
        order for at, order in enumerate(("day-first", "month-first")) if any(int(pair[at]) > 12 for pair in pairs)
    ]
    return orders[0] if len(orders) == 1 else None


def _decimal(text: str, mark: str | None = None) -> Decimal:
    sign, digits = _unsigned(text)
    if _TWO_WAYS.fullmatch(digits):
        if mark == EITHER_MARK or (mark in (None, AS_TYPED) and "," in digits):
            whole, decimals = re.sub("[.,]", "", digits), digits.replace(",", ".") + "0"
            settle = ", or give the table `decimal: comma` or `decimal: point`" * (
                isinstance(text, Cell) and mark != AS_TYPED
            )
            raise ValueError(f"found {quoted(text)}, which can be read two ways; write {whole} or {decimals}{settle}")
        digits = digits.replace("." if mark == "," else ",", "").replace(",", ".")
    elif _GROUPED.fullmatch(digits):
        digits = re.sub(r"\D", "", digits)
    elif (parts := re.fullmatch(r"(.+)([.,])(\d*)", digits)) and _GROUPED.fullmatch(parts[1]):
        if parts[2] not in parts[1]:
            digits = re.sub(r"\D", "", parts[1]) + "." + parts[3]
    else:
        digits = digits.replace(",", ".")
    if not _PLAIN.fullmatch(digits):
        raise ValueError
    return sign * Decimal(digits)


def number(text: str) -> float:
    if _COMMONEST.fullmatch(text):
        return float(text) + 0.0
    value = float(_decimal(text, getattr(text, "decimal_mark", None)))
    if not math.isfinite(value) or abs(value) > _LARGEST:
        raise ValueError
    return value + 0.0


def _amount(text: str) -> float:
    return number(text) * getattr(text, "factor", 1)


def fraction(text: str, largest: float = math.inf) -> float:
    """A rate. Without a sign it must be below `largest`, so that percent typed as a number is caught."""
    if _COMMONEST.fullmatch(text) and abs(value := float(text)) < largest:
        return value + 0.0
    digits, sign = re.fullmatch(r"(?s)(.*?)\s*(%|bp|)\s*", text).groups()  # type: ignore[union-attr]
    # No rate has thousands, so any mark is the decimal one.
    scale = {"%": 100, "bp": 10_000, "": 1}[sign]
    value = float(_decimal(digits, "," if "," in digits else ".") / scale)
    if not sign and abs(value) >= largest:
        advice = f"write {digits} % if that is meant"
        raise ValueError(f"found {quoted(text)}, which is {value * 100:,.6g} %; {advice}")
    if abs(value) > _LARGEST:
        raise ValueError
    return value + 0.0


def _whole(text: str) -> int:
    if (value := number(text)) % 1:
        raise ValueError
    return int(value)


def _maturity(text: str) -> int:
    return _whole(re.sub(r"(?i)\s*(y|yrs?|years?|år)\s*$", "", text))


def _date(text: str) -> date:
    # The usual spellings first, since a member file has tens of thousands of dates.
    if len(text) == 10 and (text[4] + text[7] == "--" or text[2] + text[5] == ".."):
        with suppress(ValueError):
            return date.fromisoformat(text if text[4] == "-" else f"{text[6:]}-{text[3:5]}-{text[:2]}")
    if re.fullmatch(r"\d\d?[./-]\d\d?[./-]\d\d|\d{6}", text.strip()):
        raise ValueError(f"found {quoted(text)}, whose two-digit year is ambiguous; write all four")
    written = re.sub(r"[ T]00:00(:00(\.0+)?)?Z?$", "", text.strip())
    # Five digits in a text file may be a date of birth that has lost its leading zero.
    if getattr(text, "is_from_sheet", False) and re.fullmatch(r"[1-7]\d{4}", written):
        return _EXCEL_EPOCH + timedelta(int(written))
    slashes = {"day-first": "%d/%m/%Y", "month-first": "%m/%d/%Y"}
    order = getattr(text, "date_order", None)
    found = set()
    for pattern in (
        "%Y-%m-%d",
        "%Y/%m/%d",
        "%d.%m.%Y",
        "%d-%m-%Y",
        "%d %b %Y",
        "%d-%b-%Y",
        *([slashes[order]] if order else slashes.values()),
    ):
        with suppress(ValueError):
            found.add(datetime.strptime(written, pattern).date())
    if len(found) > 1:
        advice = (
            "give the table `dates: day-first` or `dates: month-first`"
            if isinstance(text, Cell)
            else f"write {min(found)} or {max(found)}"
        )
        raise ValueError(f"found {quoted(text)}, which can be read two ways; {advice}")
    if re.fullmatch(r"(19|20)\d{6}", written):
        with suppress(ValueError):
            return date.fromisoformat(written)
    if not found:
        raise ValueError
    return found.pop()


def _flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in (*_YES, "false", "no", "nei", "nej", "n", "usann", "falskt", "0"):
        raise ValueError
    return word in _YES


def _flag_or_spread(text: str) -> bool | float:
    return _flag(text) if text.strip().isalpha() else fraction(text, 0.05)


def _amount_or_name(text: str) -> float | str:
    return _line(text).lower() if text.strip()[:1].isalpha() else _amount(text)


def _group(text: str) -> str | None:
    # A dash in every row would otherwise make one counterparty of them all.
    return None if _NO_NAME.fullmatch(text.strip()) else _line(text)


def _line(text: str) -> str:
    return " ".join(_text(text).split())


def as_text(text: str) -> str:
    """For a CSV file, since a spreadsheet would run a name that starts like a formula."""
    return f"'{text}" if text.startswith(tuple("=+-@")) else text


def is_tidy(texts: Sequence[str]) -> bool:
    """Whether a column of trimmed names can be taken as it stands."""
    whole = "|".join(texts)
    return whole.isprintable() and "  " not in whole


def _is_a_name(text: str) -> bool:
    return bool(text) and not TOTAL.fullmatch(text)


def _text(text: str) -> str:
    if _CONTROL.search(text):
        raise ValueError("found a control character; expected plain text")
    return text.strip()


class _Kind(tuple[Any, ...]):
    # Pydantic unpacks metadata that says that it is a group.
    __is_annotated_types_grouped_metadata__ = True


def _kind(
    words: str, unit: Unit, read: Callable[[str], Any], allowed: Callable[[Any], Any], options: tuple[str, ...] = ()
) -> Any:
    def validate(text: str) -> Any:
        """Words every failure alike: what was found, and what is expected."""
        try:
            if allowed(value := read(text)):
                return value
        except ValueError as error:
            if error.args:
                raise
        raise ValueError(f"found {quoted(text)}; expected {words}")

    return _Kind((Expects(words, unit, validate, options, read is _date), BeforeValidator(validate)))


def text_kind(words: str, read: Callable[[str], str | None]) -> Any:
    return _kind(words, Unit.TEXT, read, bool)


def choice(*options: str, also: Mapping[str, str] | None = None, trimmed: str = "") -> Any:
    """One of some words, in any letter case, or one of the other words for it."""
    known = {option.lower().replace("-", "_"): option for option in options} | dict(also or {})

    def read(text: str) -> str | None:
        return known.get(re.sub(r"[\s-]+", "_", text.strip().lower().rstrip(trimmed)))

    return _kind(f"one of {', '.join(options)}", Unit.TEXT, read, bool, options)


def rating(*options: str) -> Any:
    """A rating class. A notch, as in `AA-`, stays in its class."""
    return choice(*options, also={"nr": "unrated"}, trimmed="+-−")


def _rate(words: str, largest: float, allowed: Callable[[float], bool]) -> Any:
    return _kind(words, Unit.RATE, lambda text: fraction(text, largest), allowed)


Amount = Annotated[float, _kind("an amount", Unit.AMOUNT, _amount, math.isfinite)]
Plus = Annotated[float, _kind("an amount, zero or more", Unit.AMOUNT, _amount, lambda value: value >= 0)]
Minus = Annotated[float, _kind("an amount, zero or less", Unit.AMOUNT, _amount, lambda value: value <= 0)]
Positive = Annotated[float, _kind("a number above zero", Unit.NUMBER, number, lambda value: value > 1e-9)]
Rate = Annotated[float, _rate("a rate, as 0.026 or 2.6 %", 0.25, lambda value: -0.5 < value < 1)]
Margin = Annotated[float, _rate("a rate, zero or more, as 0.001 or 10 bp", 0.05, lambda value: 0 <= value < 1)]
Spread = Annotated[float, _rate("a rate, as 0.001 or 10 bp", 0.1, lambda value: abs(value) < 0.5)]
Adjustment = Annotated[float, _rate("a rate, as 0.02 or 2 %", 1, lambda value: abs(value) < 1)]
Move = Annotated[float, _rate("a change from −100 %, as -0.3 or -30 %", 1 + 1e-12, lambda value: -1 <= value <= 10)]
Share = Annotated[float, _rate("a share from 0 to 1, or in %", math.inf, lambda value: 0 <= value <= 1)]
Duration = Annotated[float, _kind("years, from 0 to 200", Unit.YEARS, number, lambda value: 0 <= value <= 200)]
Maturity = Annotated[
    int, _kind("whole years, from 1 to 150", Unit.YEARS, _maturity, lambda value: 1 <= value <= LAST_MATURITY)
]
Age = Annotated[float, _kind("an age, from 0 to 120", Unit.YEARS, number, lambda value: 0 <= value <= OLDEST)]
WholeAge = Annotated[int, _kind("a whole age", Unit.YEARS, _whole, lambda value: 0 <= value <= LAST_MATURITY)]
AgeGap = Annotated[float, _kind("years, from −25 to 25", Unit.YEARS, number, lambda value: abs(value) <= 25)]
Intensity = Annotated[float, _kind("a number, zero or more", Unit.NUMBER, number, lambda value: value >= 0)]
Force = Annotated[
    float,
    _kind("a yearly intensity from 0 to 10, not per thousand", Unit.NUMBER, number, lambda value: 0 <= value <= 10),
]
Scale = Annotated[
    float,
    _kind("a factor above 0 and up to 10, as 1.12 or 112 %", Unit.NUMBER, fraction, lambda value: 0 < value <= 10),
]
Ratio = Annotated[float, _rate("a ratio, as 0.93 or 93 %", 5, lambda value: 0 <= value < 100)]
Probability = Annotated[float, _rate("a probability, as 0.0005 or 0.05 %", 0.5, lambda value: 0 <= value < 1)]
Correlation = Annotated[float, _rate("a correlation, from −1 to 1", math.inf, lambda value: abs(value) <= 1)]
RateVolatility = Annotated[float, _rate("a volatility, as 0.008 or 80 bp", 0.05, lambda value: 0 <= value <= 0.1)]
Volatility = Annotated[float, _rate("a volatility, as 0.06 or 6 %", 1, lambda value: 0 <= value <= 1)]
Reversion = Annotated[float, _rate("a speed from 0 to 2, as 0.05", math.inf, lambda value: 0 <= value <= 2)]
Growth = Annotated[float, _rate("a return above −100 %, as 0.04 or 4 %", math.inf, lambda value: value > -1)]
Deflator = Annotated[float, _kind("a factor above zero", Unit.NUMBER, fraction, lambda value: value > 0)]
Draws = Annotated[
    int, _kind("a whole number from 100 to ten million", Unit.NUMBER, _whole, lambda value: 100 <= value <= 1e7)
]
Seed = Annotated[int, _kind("a whole number, zero or more", Unit.NUMBER, _whole, lambda value: 0 <= value < 2**53)]
AmountOrName = Annotated[
    float | str,
    _kind(
        "an amount, zero or more, or a portfolio",
        Unit.AMOUNT,
        _amount_or_name,
        lambda value: isinstance(value, str) or value >= 0,
    ),
]
Elapsed = Annotated[
    int, _kind("whole years, from 0 to 150", Unit.YEARS, _whole, lambda value: 0 <= value <= LAST_MATURITY)
]
BirthDate = Annotated[date, _kind("a date, as 1975-12-31 or 31.12.1975", Unit.TEXT, _date, bool)]
ID = "an id"
Id = Annotated[str, _kind(ID, Unit.TEXT, str.strip, bool)]
Year = Annotated[int, _kind("a year, as 2025", Unit.TEXT, _whole, lambda value: 1900 <= value <= 2200)]
Whole = Annotated[int, _kind("a whole number", Unit.NUMBER, _whole, lambda value: value > 0)]
Date = Annotated[date, _kind("a date, as 2025-12-31", Unit.TEXT, _date, lambda value: value.year >= 1900)]
FlagOrSpread = Annotated[
    bool | float, _kind("true, false or a rate", Unit.TEXT, _flag_or_spread, lambda value: abs(value) <= 1)
]
Party = Annotated[str, _kind("a name; a row of totals would be counted twice", Unit.TEXT, _line, _is_a_name)]
Group = Annotated[str | None, _kind("a name", Unit.TEXT, _group, lambda _: True)]
Flag = Annotated[bool, _kind("yes or no", Unit.TEXT, _flag, lambda _: True, ("yes", "no"))]
Signed = Annotated[float, _kind("a number", Unit.NUMBER, number, math.isfinite)]
Count = Annotated[
    int, _kind("a whole number, from 0 to a million", Unit.NUMBER, _whole, lambda value: 0 <= value <= 1e6)
]
DecimalMark = Annotated[str, choice("comma", "point")]
DateOrder = Annotated[str, choice("day-first", "month-first")]
TEXT = "text"
Name = Annotated[str, _kind(TEXT, Unit.TEXT, _line, bool)]
PROSE = "Markdown, or the name of a .md file"
Prose = Annotated[str, _kind(PROSE, Unit.TEXT, _text, bool)]
Currency = Annotated[
    str,
    _kind("a currency code, as NOK", Unit.TEXT, lambda text: text.strip().upper(), re.compile("[A-Z]{3}").fullmatch),
]
