"""Copies of a case's files without the members' rows. Everything else keeps its line, row and value."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import yaml

from aktuar.case.column_names import names_of, simplified
from aktuar.case.grid import Cells, find_header, knows
from aktuar.case.loading import Case
from aktuar.case.schema.members import Member
from aktuar.case.workbook import KEYS_SHEET
from aktuar.files.content import read_bytes, read_text
from aktuar.files.notation import Cell
from aktuar.files.sheets import WORKBOOKS, read_sheet, sheet_names

_MEMBERS, _PERSONAL = "members.table", "birth_date"


def without_member_rows(file: Path, cases: Sequence[Case]) -> bytes | None:
    """The file as it is if it has no such rows, and None if it has nothing else that the cases read."""
    sources = [source for case in cases for source in case.sources if source.file == file]
    others = [source.name for source in sources if source.use != _MEMBERS]
    has_keys = any(file in case.key_files for case in cases)
    if sources and not others and not has_keys:
        return None
    is_table = any(path == file for case in cases for path, _ in case.table_files.values())
    if file.suffix.lower() in WORKBOOKS and (has_keys or is_table):
        return _workbook(file, {name.partition(", sheet ")[2].casefold() for name in others})
    if has_keys and (kept := _yaml(text := read_text(file))) != text:
        return kept.encode()
    return read_bytes(file)


def _typed_rows(node: yaml.Node | None) -> Iterator[tuple[yaml.Node, yaml.Node]]:
    for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
        rows = value.value if isinstance(value, yaml.SequenceNode) else ()
        if any(name.value == _PERSONAL for row in rows if isinstance(row, yaml.MappingNode) for name, _ in row.value):
            yield key, value
        yield from _typed_rows(value)


def _yaml(text: str) -> str:
    if _PERSONAL not in text:
        return text
    for key, rows in reversed(list(_typed_rows(yaml.compose(text.replace("\xa0", " "), yaml.SafeLoader)))):
        start, end = key.end_mark, rows.end_mark
        text = text[: start.index] + ": []" + "\n" * (end.line - start.line) + " " * end.column + text[end.index :]
    return text


def _has_members(rows: list[list[str]]) -> bool:
    names, top = names_of(Member), find_header(Cells("", rows), knows(Member))
    if top is None or not any(map(any, rows[top + 1 :])):
        return False
    return any(names.get(simplified(heading)) == _PERSONAL for heading in rows[top])


def _cell(text: str) -> str:
    """A sheet of keys may hold the rows as a list in one cell."""
    if _PERSONAL in text and text.startswith(("[", "{")):
        with suppress(yaml.YAMLError):
            return "[]" if text.startswith("[") else _yaml(text)
    return text


def _workbook(file: Path, read: set[str]) -> bytes:
    """It is written anew from its values, since a workbook keeps the text of all its sheets in one place."""
    from aktuar.files.spreadsheet import Spreadsheet

    content = read_bytes(file)
    sheets = {name: read_sheet(content, file.name, name) for name in sheet_names(content, file.name)}
    kept = {
        name: [[_cell(text) for text in row] for row in rows] for name, rows in sheets.items() if not _has_members(rows)
    }
    if kept == sheets:
        return content
    book = Spreadsheet()
    for name in sheets:
        sheet = book.sheet(name)
        # A sheet that is not read may be about people too.
        is_read = "" in read or name.casefold() in (*read, KEYS_SHEET.casefold())
        for row, cells in enumerate(kept.get(name, ()) if is_read else ()):
            for column, text in enumerate(cells):
                if isinstance(text, Cell):
                    sheet.write_number(row, column, _Exact(text))
                elif text:
                    sheet.write_string(row, column, str(text))
    return book.finished()


class _Exact(float):
    """XlsxWriter prints 16 digits, and a number may need 17."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)
