"""Reads a sheet of a workbook as cells."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from aktuar.engine.findings import refusal, sheet_in
from aktuar.files import sheet_xml
from aktuar.files.cells import MOST_CELLS, Cells, Form, IsHeading, most_headings
from aktuar.files.content import LARGEST_FILE

WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_LARGEST_UNPACKED = 5 * LARGEST_FILE // 2
# Every cell up to the last one takes memory, so a large sheet must not be nearly all blank.
_ALWAYS_READ, _MOST_BLANKS_A_CELL = 1_000_000, 20


def split_sheet(reference: str) -> tuple[str, str | None]:
    """`data.xlsx#Members` as its file and its sheet."""
    for suffix in WORKBOOKS:
        if (end := reference.lower().find(suffix + "#")) >= 0:
            return reference[: end + len(suffix)], reference[end + len(suffix) + 1 :]
    return reference, None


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


def read_sheet(content: bytes, name: str, sheet: str | None, is_heading: IsHeading = bool) -> Cells:
    """Without a name, it is the only sheet that has any of the table's headings."""
    label = sheet_in(name, sheet)
    with _opened(content, name) as (workbook, archive):
        names = workbook.sheet_names
        matching = [title for title in names if sheet is None or title.casefold() == sheet.casefold()]
        sheets = [Cells.of(label, *_cells(workbook, archive, name, title), title) for title in matching]
    sheets = [cells for cells in sheets if len(cells.texts)] or sheets[:1]
    if len(sheets) > 1:
        sheets = [cells for cells in sheets if most_headings(cells.head, is_heading) > 1]
    if len(sheets) != 1:
        example = sheets[0].sheet if sheets else names[0]
        asked = f"there is no sheet {sheet}" if sheet else f"name the sheet, as in {name}#{example}"
        raise refusal(name, f"{asked}; the workbook has {', '.join(names)}")
    return sheets[0]


def _cells(workbook: Any, archive: zipfile.ZipFile, name: str, title: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    xml = sheet_xml.of_sheet(archive, title)
    height, width, filled = sheet_xml.extent(xml)
    if height * width > min(MOST_CELLS, max(_ALWAYS_READ, _MOST_BLANKS_A_CELL * filled)):
        span = f"the sheet spans {height:,} rows and {width:,} columns, with {filled:,} cells in use"
        raise refusal(f"{name}, sheet {title}", f"{span}; clear stray cells beside and below the table")
    sheet = workbook.get_sheet_by_name(title)
    rows = sheet.to_python(skip_empty_area=False)
    shape = max(height, len(rows)), max(width, len(rows[0]) if rows else 0)
    texts, forms = np.full(shape, "", object), np.zeros(shape, np.uint8)
    for at, row in enumerate(rows):
        texts[at, : len(row)] = [_text(value) for value in row]
        forms[at, : len(row)] = [type(value) in (float, int) for value in row]
    for cell in sheet_xml.shown_as_percent(archive, xml):
        forms[cell] |= Form.PERCENT if forms[cell] else 0
    for cell, error in sheet_xml.without_value(xml):
        texts[cell], forms[cell] = error, Form.ERROR
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if top < shape[0] and left < shape[1] and texts[top, left]:
            texts[top + 1 : bottom + 1, left] = texts[top, left]
            forms[top + 1 : bottom + 1, left] = forms[top, left] | Form.MERGED_DOWN
            forms[top : bottom + 1, left + 1 : right + 1] |= np.uint8(Form.MERGED_ACROSS)
    return pd.DataFrame(texts, dtype="str"), pd.DataFrame(forms)


def _text(value: Any) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return re.sub("\r\n?", "\n", unicodedata.normalize("NFC", str(value).strip())) if value != "" else ""
