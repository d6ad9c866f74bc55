"""Makes wide tables and formulas fit a narrow window and a sheet of A4.

The page runs no script, so each is given an estimate of its least width, from which `page.css` chooses its type.
A table that would need too small a type is cut into parts, each with the names of the rows.
"""

import copy
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lxml.html import HtmlElement

# Widths are in em. This many fit a window of 640 px in type of 10 px.
_ROOM = 58
_CELL_PADDING = 0.7
# A longer word, such as a name without spaces, may break anywhere.
_LONGEST_WORD = 13
# Symbols keep their size when the table round them shrinks.
_SYMBOL_SCALE = 1.45
_SCRIPT_SCALE = 0.8
# No formula that is narrower has to shrink.
_SURELY_FITS = 25
_NUMBER = re.compile(r"[-−+]?[\d.,\s]+(e[-+]?\d+)?\s?%?|NaN|\.\.\.|")


class _Cell(NamedTuple):
    element: HtmlElement
    columns: range


def fit(root: HtmlElement) -> None:
    for formula in root.iter("math"):
        if (width := _formula_width(formula)) > _SURELY_FITS:
            _set_width(formula, width)
    # A post's working wraps its own lines.
    for table in root.xpath(".//table[not(@class='working')][.//td]"):
        if table.xpath("self::*[contains(@class, 'dataframe')]|tbody/tr/th"):
            _mark_numbers(table)
        _fit_table(table)


def _set_width(element: HtmlElement, width: float) -> None:
    element.set("style", f"--width:{width:.1f};{element.get('style', '')}")


def _text_width(text: str) -> float:
    """In DejaVu Sans, which is as wide as a system's own type gets."""
    return sum(
        0.35 if letter in " \xa0.,:;'()fijlrtI" else 1 if letter in "mwMW%…" else 0.74 if letter.isupper() else 0.64
        for letter in text
    )


def _formula_width(element: HtmlElement) -> float:
    parts, text = [_formula_width(child) for child in element], element.text or ""
    if element.tag == "mfrac":
        return max(parts) + 0.3
    if element.tag in ("msub", "msup", "msubsup", "munder", "mover", "munderover"):
        return parts[0] + _SCRIPT_SCALE * max(parts[1:], default=0) + 0.1
    if element.tag == "mtable":
        lines = [[_formula_width(cell) + 0.8 for cell in line] for line in element]
        return sum(max(line[at] for line in lines if at < len(line)) for at in range(max(map(len, lines), default=0)))
    if element.tag in ("msqrt", "mroot"):
        return sum(parts) + 1.2
    if element.tag == "mspace":
        return 1 if element.get("width") == "1em" else 0.3
    if element.tag == "mo":
        return 0.5 if text in "()[]|,;" else 0.8 if text == "·" else 1.3 * len(text)
    return sum(parts) + (0.8 if element.tag == "mn" else 0.9) * _text_width(text)


def _cells(table: HtmlElement) -> list[_Cell]:
    """Each with the columns that it covers, which a cell from a row above may push to the right."""
    cells: list[_Cell] = []
    taken: set[tuple[int, int]] = set()
    for line, row in enumerate(table.xpath("tr|*/tr")):
        start = 0
        for element in row.xpath("td|th"):
            while (line, start) in taken:
                start += 1
            columns = range(start, start + int(element.get("colspan", "1")))
            taken |= {(line + down, at) for down in range(int(element.get("rowspan", "1"))) for at in columns}
            cells.append(_Cell(element, columns))
    return cells


def _is_number(element: HtmlElement) -> bool:
    return "num" in element.classes


def _mark_numbers(table: HtmlElement) -> None:
    """pandas leaves it to the notebook's styles to set numbers to the right."""
    cells = _cells(table)
    values = [cell for cell in cells if cell.element.tag == "td"]
    with_text = {cell.columns[0] for cell in values if not _NUMBER.fullmatch(cell.element.text_content().strip())}
    with_numbers = {cell.columns[0] for cell in values} - with_text
    for cell in cells:
        if cell.columns[0] in with_numbers:
            cell.element.classes.add("num")


def _words(element: HtmlElement) -> str:
    """The text without its symbols, and with a space where a new line starts."""
    inner = (
        ("" if child.tag == "math" or not isinstance(child.tag, str) else _words(child)) + (child.tail or "")
        for child in element
    )
    starts_line = element.tag in ("p", "br", "li") or element.get("class") == "below"
    return (" " if starts_line else "") + (element.text or "") + "".join(inner)


def _least_width(element: HtmlElement) -> float:
    """Lets the cell break a word that is too long."""
    is_unbroken = element.tag == "td" and (_is_number(element) or "id" in element.classes)
    words = [_words(element)] if is_unbroken else re.split(r"[ \n\u200b]", _words(element))
    is_bold = element.tag == "th" or element.xpath("parent::tr[@class='total']|.//strong")
    width = max(map(_text_width, words)) * (1.12 if is_bold else 1)
    if width > _LONGEST_WORD and not is_unbroken:
        element.set("data-breaks", "anywhere")
        width = _LONGEST_WORD
    return max([width, *(_SYMBOL_SCALE * _formula_width(symbol) for symbol in element.iter("math"))]) + _CELL_PADDING


def _fit_table(table: HtmlElement) -> None:
    cells = _cells(table)
    widths = [0.0] * max(cell.columns.stop for cell in cells)
    for cell in cells:
        share = _least_width(cell.element) / len(cell.columns)
        for at in cell.columns:
            widths[at] = max(widths[at], share)
    # A folded table has its rows' names in several columns, and cannot be cut.
    if sum(widths) <= _ROOM or table.get("class") == "even":
        _set_width(table, sum(widths))
        return
    names = min((cell.columns[0] for cell in cells if _is_number(cell.element)), default=1)
    names = names if 0 < sum(widths[:names]) < 0.6 * _ROOM else 1
    # As few parts as will fit, and those as alike in width as they can be.
    cuts = min((list(_cuts(widths, names, room)) for room in range(_ROOM // 2, _ROOM + 1)), key=len)
    parts = [_part(table, columns, widths, at == 0) for at, columns in enumerate(cuts)]
    parts[-1].tail = table.tail
    parent = table.getparent()
    assert parent is not None
    at = parent.index(table)
    parent[at : at + 1] = parts


def _cuts(widths: Sequence[float], names: int, room: float) -> Iterator[list[int]]:
    """The columns of each part. The first `names` columns are in all of them."""
    columns = list(range(names))
    for at in range(names, len(widths)):
        if len(columns) > names and sum(widths[column] for column in columns) + widths[at] > room:
            yield columns
            columns = list(range(names))
        columns.append(at)
    yield columns


def _part(table: HtmlElement, columns: Sequence[int], widths: Sequence[float], is_first: bool) -> HtmlElement:
    part = copy.deepcopy(table)
    part.tail = None
    for cell in _cells(part):
        if not (span := len(set(cell.columns) & set(columns))):
            cell.element.drop_tree()
        elif len(cell.columns) > 1:
            cell.element.set("colspan", str(span))
    for element in () if is_first else part.xpath("descendant-or-self::*[@id]"):
        del element.attrib["id"]
    _set_width(part, sum(widths[at] for at in columns))
    return part
