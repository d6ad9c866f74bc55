"""Reads the cells of a workbook as text."""

import io
import zipfile
from datetime import date
from typing import Any
from xml.etree import ElementTree

from aktuar.case.files import LARGEST_FILE
from aktuar.case.values import Cell
from aktuar.findings import refusal

_LARGEST_UNPACKED = 5 * LARGEST_FILE


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except zipfile.BadZipFile:
        raise refusal(name, "this is not an .xlsx workbook, or it is damaged or has a password") from None
    if sum(part.file_size for part in archive.infolist()) > _LARGEST_UNPACKED:
        raise refusal(name, f"the file unpacks to more than {_LARGEST_UNPACKED >> 20} MB")
    return archive


def read_sheet(content: bytes, name: str, sheet: str | None) -> list[list[str]]:
    """The named sheet, or the only one, from cell A1."""
    from python_calamine import CalamineError, CalamineWorkbook

    archive = open_archive(content, name)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = workbook.sheet_names
        matching = [found for found in names if sheet is None or found.casefold() == sheet.casefold()]
        if len(matching) != 1:
            asked = f"there is no sheet {sheet}" if sheet else f"name the sheet, as in {name}#{names[0]}"
            raise refusal(name, f"{asked}; the workbook has {', '.join(names)}")
        cells = workbook.get_sheet_by_name(matching[0]).to_python(skip_empty_area=False)
        rows = [[_text(cell) for cell in row] for row in cells]
        _mark_cells_without_value(rows, archive, matching[0])
    except (CalamineError, KeyError, ElementTree.ParseError, zipfile.BadZipFile) as error:
        raise refusal(name, f"the workbook cannot be read ({error}); save it again as .xlsx") from None
    return rows


def _text(value: Any) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if not isinstance(value, float):
        return str(value).strip()
    cell = Cell(repr(value).removesuffix(".0"))
    cell.decimal_mark = "."
    return cell


def _mark_cells_without_value(rows: list[list[str]], archive: zipfile.ZipFile, sheet: str) -> None:
    """calamine gives errors and uncalculated formulas as blanks, which an optional column would accept."""
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    attributes = next(found.attrib for found in sheets if found.get("name") == sheet)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(found.attrib["Target"] for found in links if found.get("Id") == link)
    part = target[1:] if target.startswith("/") else f"xl/{target}"
    for cell in ElementTree.fromstring(archive.read(part)).iterfind(".//{*}c"):
        stored = cell.findtext("{*}v")
        if cell.get("t") == "e":
            _put(rows, cell.attrib["r"], stored or "#ERROR")
        elif not stored and cell.find("{*}f") is not None and (stored is None or cell.get("t") != "str"):
            _put(rows, cell.attrib["r"], "#FORMULA WITHOUT A STORED VALUE")


class Unreadable(str):
    """What stands for a cell that holds an error."""


def _put(rows: list[list[str]], address: str, text: str) -> None:
    letters = address.rstrip("0123456789")
    row, column = int(address[len(letters) :]), 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    rows.extend([] for _ in range(row - len(rows)))
    rows[row - 1].extend("" for _ in range(column - len(rows[row - 1])))
    rows[row - 1][column - 1] = Unreadable(text)
