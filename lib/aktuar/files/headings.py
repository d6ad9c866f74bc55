"""Finds a table's header, and reads what a heading says besides its column's name."""

import re
from functools import lru_cache

from aktuar.files.cells import Cells, IsHeading

FRACTION = "fraction"
_LONGEST = 200
_UNITS = {"%": "%", "percent": "%", "prosent": "%", "procent": "%", "bp": "bp", "bps": "bp", FRACTION: FRACTION}
_UNITS |= dict.fromkeys(("‰", "promille", "per mille", "per 1000", "per 1 000", "pr. 1000"), "‰")
_IN_UNIT = re.compile(rf"(?i)[ ,(\[]*(?:\bi |\bin )?((?<![^\W\d])(?:{'|'.join(map(re.escape, _UNITS))})|[%‰])[)\]]?$")
_IN_YEARS = re.compile(r" ?\((?:år|years?)\)$")
_CURRENCY = "(?:nok|sek|dkk|eur|usd|kr)"
_SCALES = {
    1e6: re.compile(rf"(?i)\b(m{_CURRENCY}|mill?\b|million|miljon|mio\b|{_CURRENCY} ?m\b)"),
    1e3: re.compile(rf"(?i)\b([tk]{_CURRENCY}|tusen|thousand|1 ?000\b)|'000"),
}


def _squeezed(heading: str) -> str:
    return " ".join(heading.split())[:_LONGEST]


@lru_cache(4096)
def simplified(heading: str) -> str:
    return re.sub(r"[\s_.-]+", "_", _IN_YEARS.sub("", without_unit(heading.casefold())).strip())


def without_unit(heading: str) -> str:
    return _IN_UNIT.sub("", _squeezed(heading)).strip()


def unit_in(heading: str) -> str | None:
    """`%`, `‰`, `bp` or `fraction`, if the heading ends with one."""
    return _UNITS[unit[1].lower()] if (unit := _IN_UNIT.search(_squeezed(heading))) else None


def scale_in(heading: str) -> float | None:
    """The unit of amounts that a heading names, as in `Verdi (MNOK)`."""
    return next((scale for scale, words in _SCALES.items() if words.search(_squeezed(heading))), None)


def is_figure(cell: str) -> bool:
    """Whether a cell is more like a number, a date or an id than like a word."""
    return sum(map(str.isdigit, cell)) > sum(map(str.isalpha, cell))


def find_header(cells: Cells, is_heading: IsHeading) -> int | None:
    """The place of the row with the most known headings. With hardly any, it is the widest row of words."""

    def fit(at: int) -> tuple[int, int, int]:
        filled = [cell for cell in cells.head[at] if cell]
        known = len({cell for cell in filled if is_heading(cell)})
        # One known word may as well stand in a title, or among the data.
        return known if known > 1 else 0, 0 if any(map(is_figure, filled)) else len(filled), known

    return max(range(len(cells.head)), key=fit, default=None)
