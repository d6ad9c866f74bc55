"""Reads a case that is one workbook: a sheet of keys and values, and a sheet for each table."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from aktuar.case.column_names import simplified
from aktuar.case.grid import Cells, columns_below, find_header, knows
from aktuar.case.keys import put
from aktuar.case.schema import Keys
from aktuar.case.sections import Section, keys_of
from aktuar.files.content import read_bytes
from aktuar.files.sheets import Unreadable, read_sheet, sheet_names
from aktuar.files.tree import Node, quoted
from aktuar.findings import InputError, Problem, refusal

KEYS_SHEET, LISTS_SHEET = "Case", "Lists"
_HEADINGS = {"key": "key", "nøkkel": "key", "nyckel": "key", "value": "value", "verdi": "value", "värde": "value"}
_LONGEST_SHEET_NAME = 31


def tables_of(section: type[Section] = Keys, prefix: str = "") -> Iterator[tuple[str, type[Section]]]:
    """The key and the row type of every table whose cells are plain values."""
    for name, info in keys_of(section).items():
        row_type = info.shape.item.section if info.shape.kind == "list" and info.shape.item else None
        if info.shape.section:
            yield from tables_of(info.shape.section, f"{prefix}{name}.")
        elif row_type and all(column.shape.expects for column in keys_of(row_type).values()):
            yield prefix + name, row_type


def sheet_of(key: str) -> str:
    key = key.removeprefix("technical_provisions.")
    return (key.removeprefix("members.").removesuffix(".table") if key.count(".") > 2 else key)[:_LONGEST_SHEET_NAME]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def unread_sheets(path: Path, read: Iterable[str]) -> list[str]:
    """`read` are the names of the sources that the case has used."""
    known = {_letters(name) for name in (KEYS_SHEET, LISTS_SHEET, *(sheet_of(key) for key, _ in tables_of()))}
    known |= {_letters(name.partition(", sheet ")[2]) for name in read}
    return [name for name in sheet_names(read_bytes(path), path.name) if _letters(name) not in known]


def read_workbook(path: Path, problems: list[Problem]) -> Node:
    content = read_bytes(path)
    sheets = {_letters(name): name for name in sheet_names(content, path.name)}
    tree = Node({}, path.name, path.parent)
    typed = _read_keys(content, path, problems, tree)
    for key, row_type in tables_of():
        sheet = sheets.get(_letters(sheet_of(key)))
        if sheet and _has_rows(Cells(sheet, read_sheet(content, path.name, sheet)), row_type):
            place = f"{path.name}, sheet {sheet}"
            if clash := [other for other in typed if f"{key}.".startswith(f"{other}.") and typed[other] != "{}"]:
                problems.append(Problem(place, f"the sheet has rows, and {KEYS_SHEET} gives {clash[0]} too; keep one"))
            else:
                # Keys such as `holdings.unit` are then the sheet's settings.
                put(tree, f"{key}.file", f"{path.name}#{sheet}", place, problems)
    return tree


def _has_rows(cells: Cells, row_type: type[Section]) -> bool:
    top = find_header(cells, knows(row_type))
    return top is not None and any(map(any, cells.rows[top + 1 :]))


def _read_keys(content: bytes, path: Path, problems: list[Problem], tree: Node) -> dict[str, str]:
    cells = Cells(f"{path.name}, sheet {KEYS_SHEET}", read_sheet(content, path.name, KEYS_SHEET))
    top = find_header(cells, lambda heading: simplified(heading) in _HEADINGS)
    numbers, columns = columns_below(cells, top) if top is not None else ([], [])
    named = [
        (_HEADINGS[simplified(heading)], column) for heading, column in columns if simplified(heading) in _HEADINGS
    ]
    if sorted(name for name, _ in named) != ["key", "value"]:
        raise refusal(cells.name, "expected one column Key and one column Value, as `aktuar init --excel` writes them")
    typed: dict[str, str] = {}
    # A section before the keys in it, however the rows have been sorted.
    rows = zip(numbers, dict(named)["key"], dict(named)["value"], strict=True)
    for number, key, value in sorted(rows, key=lambda row: row[1].count(".")):
        place = f"{cells.name}, row {number}"
        if isinstance(value, Unreadable):
            problems.append(Problem(f"{place}, {key}", f"found {value}; expected a value"))
        elif value and not key:
            problems.append(Problem(place, f"found {quoted(value)} without a key"))
        elif value and key in typed:
            problems.append(Problem(place, f"the key {quoted(key)} is repeated"))

        elif value:
            typed[key] = value
            try:
                put(tree, key, value, place, problems)
            except InputError as error:
                problems += error.problems
    for key, value in typed.items():
        inside = [other for other in typed if other.startswith(f"{key}.")]
        if inside and value.lower() == "none":
            problems.append(Problem(cells.name, f"{key} says `none`, and {inside[0]} has a value; keep one"))
    return typed
