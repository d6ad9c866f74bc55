"""Reads numbers, rates and dates as people type them."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal

from aktuar.files.tree import quoted

# For a file in which a point may as well part thousands.
EITHER_MARK = "?"
# For rows typed in the case, where a point is always the decimal mark and a comma may be either.
AS_TYPED = "typed"
_MILLIONS = re.compile(r"[.,]\d{3}[.,]")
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


def amount(text: str) -> float:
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
        advice = f"write {digits} {'bp' if abs(value) > 200 * largest else '%'} if that is meant"
        raise ValueError(f"found {quoted(text)}, which is {value * 100:,.6g} %; {advice}")
    if abs(value) > _LARGEST:
        raise ValueError
    return value + 0.0


def whole_number(text: str) -> int:
    if (value := number(text)) % 1:
        raise ValueError
    return int(value)


def maturity(text: str) -> int:
    return whole_number(re.sub(r"(?i)\s*(y|yrs?|years?|år)\s*$", "", text))


def calendar_date(text: str) -> date:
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
