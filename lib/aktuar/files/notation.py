"""Reads numbers, rates and dates as people type them."""

import calendar
import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal

from aktuar.files.tree import quoted

# For a file that does not show whether a point or a comma parts its thousands.
EITHER_MARK = "?"
# For rows typed in the case, where a point is always the decimal mark and a comma may be either.
AS_TYPED = "typed"
# Each sign of a rate, and the power of ten that it stands for.
RATE_SIGNS = {"%": -2, "‰": -3, "bp": -4}
TWO_WAYS = r"[1-9]\d{0,2}[.,]\d{3}"
# Longer than any number or date, and short enough for every pattern here to be quick.
_LONGEST = 60
_EXCEL_EPOCH = date(1899, 12, 30)
_LARGEST = 1e18
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([ _.,'])\d{3}(\1\d{3})*")
_MONTH = re.compile(r"(?P<year>\d{4})[-/M](?P<month>\d\d?)|(?P<month_first>\d\d?)[./-](?P<year_last>\d{4})", re.ASCII)
_QUARTER = re.compile(
    r"(?P<year>\d{4})[-/ ]?(?:q|k|kv\.?) ?(?P<number>[1-4])"
    r"|(?:q|k|kv\.?) ?(?P<number_first>[1-4])[-/ ](?P<year_last>\d{4})",
    re.ASCII | re.IGNORECASE,
)


class Cell(str):
    """Text from a table, with what its column and its file say about how to read it."""

    factor: float = 1
    decimal_mark: str | None = None
    date_order: str | None = None
    # A sheet holds it as a number, and may show it as a percentage.
    is_number: bool = False
    is_percent: bool = False


class Misread(ValueError):
    """Keeps the cause apart from the text, which may be a person's and then stays out of every message."""

    def __init__(self, text: str, cause: str, *, detail: str = "") -> None:
        super().__init__(f"found {quoted(text)}{detail}; {cause}")
        self.cause = cause


def _short(text: str) -> str:
    if len(squeezed := " ".join(text.split())) > _LONGEST:
        raise ValueError
    return squeezed


def _unsigned(text: str) -> tuple[int, str]:
    text = _short(text).replace("−", "-").replace("–", "-")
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


def decimal_marks(texts: Iterable[str], has_thousands: bool = True) -> set[str]:
    """The marks that some of these numbers show to be the decimal one."""
    whole = "\n".join(texts)
    return {mark for mark, sign in _DECIMAL_SIGNS.items() if (sign.search(whole) if has_thousands else mark in whole)}


def date_order(texts: Iterable[str]) -> str | None:
    """Whether a column's dates with slashes put the day or the month first, if they show it."""
    pairs = re.findall(r"(?m)^(\d\d?)/(\d\d?)/", "\n".join(texts))
    has_day_first, has_day_second = (any(int(pair[at]) > 12 for pair in pairs) for at in (0, 1))
    if has_day_first == has_day_second:
        return None
    return "day-first" if has_day_first else "month-first"


def _decimal(text: str, mark: str | None = None) -> Decimal:
    sign, digits = _unsigned(text)
    if re.fullmatch(TWO_WAYS, digits):
        if mark == EITHER_MARK or (mark in (None, AS_TYPED) and "," in digits):
            whole, decimals = sign * int(re.sub("[.,]", "", digits)), sign * Decimal(digits.replace(",", ".") + "0")
            cause = "it can be read two ways. Write it without a mark for thousands, or with four decimals"
            if isinstance(text, Cell) and mark != AS_TYPED:
                cause += ", or give the table `decimal: comma` or `decimal: point`"
            raise Misread(text, cause, detail=f", which is {whole} or {decimals}")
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


def _finite(value: Decimal) -> float:
    if abs(value) > _LARGEST:
        raise ValueError
    return float(value) + 0.0


def number(text: str) -> float:
    return _finite(_decimal(text, getattr(text, "decimal_mark", None)))


def small_number(text: str) -> float:
    """A number that cannot reach a thousand, so that any mark in it is the decimal one."""
    return _finite(_decimal(text, "," if "," in text else "."))


def amount(text: str) -> float:
    return number(text) * getattr(text, "factor", 1)


def fraction(text: str, largest: float = math.inf) -> float:
    """A rate. Without a sign it must be below `largest`, so that percent typed as a number is caught."""
    written = _short(text)
    sign = next((sign for sign in RATE_SIGNS if written.endswith(sign)), "")
    digits = written.removesuffix(sign)
    value = _finite(_decimal(digits, "," if "," in digits else ".").scaleb(RATE_SIGNS.get(sign, 0)))
    if not sign and abs(value) >= largest and not getattr(text, "is_percent", False):
        cause = "a rate is a fraction or carries its sign, so is a % sign missing?"
        raise Misread(text, cause, detail=f", which is {value * 100:,.6g} %")
    return value


def whole_number(text: str) -> int:
    if (value := number(text)) % 1:
        raise ValueError
    return int(value)


def maturity(text: str) -> int:
    return whole_number(re.sub(r"(?i) ?(y|yrs?|years?|år)$", "", _short(text)))


def year_of_age(text: str) -> int:
    """As in a life table, whose last age may be open: `110+`, or `106 år eller eldre`."""
    older = r"\+|-|–|(and|or|og|eller|och) (over|older|above|more|eldre|äldre|över|mer)"
    return whole_number(re.sub(rf"(?i)(?<=\d) ?\+? ?(y|yrs?|years?|år)? ?({older})?$", "", _short(text)))


def month_of(text: str) -> tuple[int, int] | None:
    """The year and the month of a text that names no day, as `2025-12`."""
    if not (parts := _MONTH.fullmatch(text.strip())):
        return None
    year, month = int(parts["year"] or parts["year_last"]), int(parts["month"] or parts["month_first"])
    return (year, month) if year and 1 <= month <= 12 else None


def month_end(text: str) -> date:
    """A date, or the last day of a month."""
    month = month_of(text)
    return date(*month, calendar.monthrange(*month)[1]) if month else calendar_date(text)


def period_in(text: str) -> str | None:
    """A quarter as `2025Q3`, and a month or a day as `2025-07`."""
    if quarter := _QUARTER.fullmatch(text.strip()):
        return f"{quarter['year'] or quarter['year_last']}Q{quarter['number'] or quarter['number_first']}"
    try:
        return f"{month_end(text):%Y-%m}"
    except ValueError:
        return None


def mid_month(text: str) -> date:
    """A date, or the middle of a month."""
    return date(*month, 15) if (month := month_of(text)) else calendar_date(text)


def calendar_date(text: str) -> date:
    # The usual spellings first, since a member file has tens of thousands of dates.
    if len(text) == 10 and (text[4] + text[7] == "--" or text[2] + text[5] == ".."):
        with suppress(ValueError):
            return date.fromisoformat(text if text[4] == "-" else f"{text[6:]}-{text[3:5]}-{text[:2]}")
    # Programs write a whole day as its first or its last moment.
    written = re.sub(r"[ T](00:00(:00(\.0+)?)?|23:59:59(\.9+)?)Z?$", "", _short(text))
    # Five digits in a text file may be a date of birth that has lost its leading zero.
    if getattr(text, "is_number", False) and re.fullmatch(r"[1-7]\d{4}|2958465", written):
        return _EXCEL_EPOCH + timedelta(int(written))
    if re.fullmatch(r"\d{5}", written):
        raise Misread(text, "expected a date, and not a spreadsheet's count of days. Format the column as dates")
    if re.fullmatch(r"\d\d?[./-]\d\d?[./-]\d\d|\d{6}", written):
        raise Misread(text, "a two-digit year is ambiguous, so write all four")
    if re.fullmatch(r"(19|20|99)\d{6}", written):
        with suppress(ValueError):
            return date.fromisoformat(written)
    # A triangle's headings are tried as dates, and each pattern below takes long to fail.
    if not re.search(r"[-/.\s]", written):
        raise ValueError
    slashes = {"day-first": "%d/%m/%Y", "month-first": "%m/%d/%Y"}
    order = getattr(text, "date_order", None)
    patterns = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d-%m-%Y", "%d %b %Y", "%d-%b-%Y"]
    readings = set()
    for pattern in (*patterns, *([slashes[order]] if order else slashes.values())):
        with suppress(ValueError):
            readings.add(datetime.strptime(written, pattern).date())
    if len(readings) > 1:
        advice = "Give the table `dates: day-first` or `dates: month-first`"
        cause = f"it can be read two ways. {advice if isinstance(text, Cell) else 'Write it as year-month-day'}"
        raise Misread(text, cause, detail=f", which is {min(readings)} or {max(readings)}")
    if not readings:
        raise ValueError
    return readings.pop()
