"""Copies of a case's files with only what was read, and without the members' rows.

Everything that is kept has its line, row and value as before.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import yaml

from aktuar.actuarial.case import Case
from aktuar.case.tables.sources import Source
from aktuar.case.workbook import KEYS_SHEET
from aktuar.files.cells import Cells, Form
from aktuar.files.content import read_bytes, read_text
from aktuar.files.sheets import WORKBOOKS, open_archive, read_sheet, sheet_names
from aktuar.files.tree import dotted

# The typed rows of the tables that a run withholds are known by one of these columns.
_PERSONAL_COLUMNS = ("birth_date", "deaths", "id", "loss_date")
_PERSONAL = re.compile(rf"\b({'|'.join(_PERSONAL_COLUMNS)})\b")
# Parts of a workbook that can hold other data than its cells.
_BESIDE_THE_SHEETS = re.compile("(?i)comment|pivot|external|embedding|drawing|customXml|model")


def typed_tables(case: Case) -> dict[str, str]:
    """Where each withheld table is, if its rows are typed among the keys."""
    nodes = {
        dotted(key): node for name in case.keys.withheld for key, node in case.tree.matching(name.split(".")).items()
    }
    in_files = set(map(dotted, case.table_files))
    return {name: node.place for name, node in nodes.items() if node and name not in in_files}


def _withheld(case: Case) -> list[Source]:
    return [source for source in case.sources if case.keys.withholds(source.use)]


def has_member_rows(file: Path, cases: Sequence[Case]) -> bool:
    """Whether members were read from the file, or may be typed in it."""
    with_members = [case for case in cases if case.has_personal_rows]
    is_table = any(source.file == file for case in with_members for source in _withheld(case))
    return is_table or any(file in case.key_files and typed_tables(case) for case in with_members)


def stored_copy(file: Path, cases: Sequence[Case]) -> bytes | None:
    """None for a file that has nothing but members' rows."""
    sources = [source for case in cases for source in case.sources if source.file == file]
    others = [source for source in sources if not any(source in _withheld(case) for case in cases)]
    has_keys = any(file in case.key_files for case in cases)
    if sources and not others and not has_keys:
        return None
    # EIOPA's workbook is public, and has no `sheet` among the sources. It is kept as it was published.
    read = {source.sheet for source in others if source.sheet}
    if file.suffix.lower() in WORKBOOKS and (has_keys or read):
        return _workbook(file, {*read, KEYS_SHEET} if has_keys else read)
    if has_keys and (kept := _yaml(text := read_text(file))) != text:
        return kept.encode()
    return read_bytes(file)


def _typed_rows(node: yaml.Node | None) -> Iterator[tuple[yaml.Node, yaml.Node]]:
    for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
        rows = value.value if isinstance(value, yaml.SequenceNode) else ()
        columns = (name.value for row in rows if isinstance(row, yaml.MappingNode) for name, _ in row.value)
        if any(column in _PERSONAL_COLUMNS for column in columns):
            yield key, value
        yield from _typed_rows(value)


def _yaml(text: str) -> str:
    if not _PERSONAL.search(text):
        return text
    for key, rows in reversed(list(_typed_rows(yaml.compose(text.replace("\xa0", " "), yaml.SafeLoader)))):
        start, end = key.end_mark, rows.end_mark
        text = text[: start.index] + ": []" + "\n" * (end.line - start.line) + " " * end.column + text[end.index :]
    return text


def _cell(text: str) -> str:
    """A sheet of keys may hold the rows as a list in one cell."""
    if _PERSONAL.search(text) and text.startswith(("[", "{")):
        with suppress(yaml.YAMLError):
            return "[]" if text.startswith("[") else _yaml(text)
    return text


def _workbook(file: Path, read: set[str]) -> bytes:
    """Unless all of it was read, it is written anew from its values, since its sheets share one list of texts.

    A sheet that was not read then keeps its name alone.
    """
    from aktuar.files.spreadsheet import Spreadsheet

    content, book = read_bytes(file), Spreadsheet()
    names, folded = sheet_names(content, file.name), set(map(str.casefold, read))
    sheets = {name: read_sheet(content, file.name, name) for name in names if name.casefold() in folded}
    kept = {name: replace(cells, texts=cells.texts.map(_cell)) for name, cells in sheets.items()}
    is_unchanged = all(np.array_equal(kept[name].texts, cells.texts) for name, cells in sheets.items())
    holds_more = any(map(_BESIDE_THE_SHEETS.search, open_archive(content, file.name).namelist()))
    if len(sheets) == len(names) and is_unchanged and not holds_more:
        return content
    percent = book.format(num_format="0.00##%")
    for name in names:
        sheet = book.sheet(name)
        for row, column, text, form in _filled(kept[name]) if name in kept else ():
            if form & Form.NUMBER:
                sheet.write_number(row, column, _Exact(text), percent if form & Form.PERCENT else None)
            else:
                sheet.write_string(row, column, text)
    return book.finished()


def _filled(cells: Cells) -> Iterator[tuple[int, int, str, int]]:
    rows = zip(cells.texts.index, cells.texts.to_numpy().tolist(), cells.forms.to_numpy().tolist(), strict=True)
    for number, texts, forms in rows:
        yield from ((number - 1, at, text, forms[at]) for at, text in enumerate(texts) if text)


class _Exact(float):
    """XlsxWriter prints 16 digits, and a number may need 17."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)
