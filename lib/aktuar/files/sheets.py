"""Reads the cells of a workbook as text."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any
from xml.etree import ElementTree

from aktuar.files.content import LARGEST_FILE
from aktuar.files.notation import Cell
from aktuar.findings import refusal

WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_LARGEST_UNPACKED = 5 * LARGEST_FILE // 2
MOST_CELLS = 50_000_000


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except zipfile.BadZipFile:
        raise refusal(name, "this is not an .xlsx workbook, or it is damaged or has a password") from None
    if sum(part.file_size for part in archive.infolist()) > _LARGEST_UNPACKED:
        raise refusal(name, f"the file unpacks to more than {_LARGEST_UNPACKED >> 20} MB")
    return archive


@contextmanager
def _opened(content: bytes, name: str) -> Iterator[tuple[Any, zipfile.ZipFile]]:
    from python_calamine import CalamineError, CalamineWorkbook

    archive = open_archive(content, name)
    try:
        yield CalamineWorkbook.from_filelike(io.BytesIO(content)), archive
    except (CalamineError, KeyError, ElementTree.ParseError, zipfile.BadZipFile, zlib.error) as error:
        raise refusal(name, f"the workbook cannot be read ({error}); save it again as .xlsx") from None


def sheet_names(content: bytes, name: str) -> list[str]:
    with _opened(content, name) as (workbook, _):
        return list(workbook.sheet_names)


def read_sheet(
    content: bytes, name: str, sheet: str | None, is_heading: Callable[[str], object] = bool
) -> list[list[str]]:
    """From cell A1. Without a name, it is the only sheet that has any of the table's headings."""
    with _opened(content, name) as (workbook, archive):
        names = workbook.sheet_names
        matching = [found for found in names if sheet is None or found.casefold() == sheet.casefold()]
        read = {found: _rows(workbook, archive, name, found) for found in matching}
    if len(read) > 1:
        read = {
            found: rows
            for found, rows in read.items()
            if any(sum(bool(is_heading(cell)) for cell in row) > 1 for row in rows[:50])
        }
    if len(read) != 1:
        asked = f"there is no sheet {sheet}" if sheet else f"name the sheet, as in {name}#{next(iter(read), names[0])}"
        raise refusal(name, f"{asked}; the workbook has {', '.join(names)}")
    return next(iter(read.values()))


def _rows(workbook: Any, archive: zipfile.ZipFile, name: str, sheet: str) -> list[list[str]]:
    xml = _sheet_xml(archive, sheet)
    # One stray cell in the far corner would have calamine fill in every cell before it.
    last_row = max(map(int, re.findall(rb'row [^>]*?\br="(\d+)"[^>]*[^/]>', xml)), default=0)
    columns = set(re.findall(rb'c [^>]*?\br="([A-Z]+)\d+"[^>]*[^/]>|c r="([A-Z]+)\d+">', xml))
    if last_row * max((_column_number(b"".join(letters).decode()) for letters in columns), default=0) > MOST_CELLS:
        raise refusal(f"{name}, sheet {sheet}", f"the sheet spans more than {MOST_CELLS:,} cells; clear stray cells")
    rows = [[_text(cell) for cell in row] for row in workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False)]
    if re.search(rb'\bt="e"|[<:]f[ >/]', xml):
        _mark_cells_without_value(rows, xml)
    return rows


def _text(value: Any) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if not isinstance(value, float):
        return unicodedata.normalize("NFC", str(value).strip())
    cell = Cell(repr(value).removesuffix(".0"))
    cell.decimal_mark, cell.is_from_sheet = ".", True
    return cell


def _sheet_xml(archive: zipfile.ZipFile, sheet: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    attributes = next(found.attrib for found in sheets if found.get("name") == sheet)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(found.attrib["Target"] for found in links if found.get("Id") == link)
    return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _mark_cells_without_value(rows: list[list[str]], xml: bytes) -> None:
    """calamine gives errors and uncalculated formulas as blanks, which an optional column would accept."""
    for cell in ElementTree.fromstring(xml).iterfind(".//{*}c"):
        stored = cell.findtext("{*}v")
        if cell.get("t") == "e":
            _put(rows, cell.attrib["r"], stored or "#ERROR")
        elif not stored and cell.find("{*}f") is not None and (stored is None or cell.get("t") != "str"):
            _put(rows, cell.attrib["r"], "#FORMULA WITHOUT A STORED VALUE")


class Unreadable(str):
    """What stands for a cell that holds an error."""


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _put(rows: list[list[str]], address: str, text: str) -> None:
    letters = address.rstrip("0123456789")
    row, column = int(address[len(letters) :]), _column_number(letters)
    rows.extend([] for _ in range(row - len(rows)))
    rows[row - 1].extend("" for _ in range(column - len(rows[row - 1])))
    rows[row - 1][column - 1] = Unreadable(text)
