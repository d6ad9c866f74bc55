"""Reads a case that is one workbook: a sheet of keys and values, and a sheet for each table."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from aktuar.case.overrides import put
from aktuar.case.schema import Schema
from aktuar.case.sections import Section, is_table_row, keys_of
from aktuar.case.tables.layouts import layout_of
from aktuar.case.tables.sources import Source
from aktuar.engine.findings import Problem, collected, refusal
from aktuar.files.cells import Cells, Form
from aktuar.files.content import read_bytes
from aktuar.files.headings import find_header, simplified
from aktuar.files.layout import Settings
from aktuar.files.notation import AS_TYPED, EITHER_MARK
from aktuar.files.sheets import read_sheet, sheet_names
from aktuar.files.table import knows, rows_below
from aktuar.files.tree import Node, quoted

KEYS_SHEET, LISTS_SHEET = "Case", "Lists"
_HEADINGS = {"key": "key", "nøkkel": "key", "nyckel": "key", "value": "value", "verdi": "value", "värde": "value"}
_LONGEST_SHEET_NAME = 31


def tables_of(section: type[Section], prefix: str = "") -> Iterator[tuple[str, type[Section]]]:
    """The key and the row type of every table whose cells are plain values."""
    for name, info in keys_of(section).items():
        row_type = info.shape.item.section if info.shape.kind == "list" and info.shape.item else None
        if info.shape.section:
            yield from tables_of(info.shape.section, f"{prefix}{name}.")
        elif row_type and is_table_row(row_type):
            yield prefix + name, row_type


def sheet_of(key: str) -> str:
    key = key.removeprefix("technical_provisions.")
    return (key.removeprefix("members.").removesuffix(".table") if key.count(".") > 2 else key)[:_LONGEST_SHEET_NAME]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def unread_sheets(schema: Schema, path: Path, read: Iterable[Source]) -> list[str]:
    table_sheets = (sheet_of(key) for key, _ in tables_of(schema.every_key))
    known = set(map(_letters, (KEYS_SHEET, LISTS_SHEET, *table_sheets)))
    known |= {_letters(source.sheet) for source in read if source.sheet and source.file == path}
    return [name for name in sheet_names(read_bytes(path), path.name) if _letters(name) not in known]


def read_workbook(schema: Schema, path: Path, problems: list[Problem], is_lenient: bool) -> Node:
    content = read_bytes(path)
    sheets = {_letters(name): name for name in sheet_names(content, path.name)}
    tree = Node({}, path.name, path.parent)
    typed = _read_keys(schema, read_sheet(content, path.name, KEYS_SHEET), problems, tree, is_lenient)
    for key, row_type in tables_of(schema.every_key):
        sheet = sheets.get(_letters(sheet_of(key)))
        if sheet and has_rows(read_sheet(content, path.name, sheet), row_type):
            place = f"{path.name}, sheet {sheet}"
            if clash := [other for other in typed if f"{key}.".startswith(f"{other}.") and typed[other] != "{}"]:
                problems.append(Problem(place, f"the sheet has rows, and {KEYS_SHEET} gives {clash[0]} too; keep one"))
            else:
                # Keys such as `holdings.unit` are then the sheet's settings.
                put(schema, tree, f"{key}.file", f"{path.name}#{sheet}", place, problems)
    return tree


def has_rows(cells: Cells, row_type: type[Section]) -> bool:
    top = find_header(cells, knows(layout_of(row_type), Settings()))
    return top is not None and top + 1 < len(cells.texts)


def _read_keys(schema: Schema, cells: Cells, problems: list[Problem], tree: Node, is_lenient: bool) -> dict[str, str]:
    top = find_header(cells, lambda heading: simplified(heading) in _HEADINGS)
    headings = [_HEADINGS.get(simplified(heading)) for heading in cells.head[top]] if top is not None else []
    if top is None or sorted(filter(None, headings)) != ["key", "value"]:
        raise refusal(cells.name, "expected one column Key and one column Value, as `aktuar init --excel` writes them")
    below, typed = rows_below(cells, top), dict[str, str]()
    at_key, at_value = map(headings.index, ("key", "value"))
    keys, values, forms = below.texts[at_key], below.texts[at_value], below.forms[at_value]
    # A number that Excel has left as text, like 8.400, was typed in another locale than the sheet's.
    settings = Settings(decimal_mark=AS_TYPED if is_lenient else EITHER_MARK)
    rows = zip(keys.index, keys, map(settings.cell, values, forms), forms, strict=True)
    # A section before the keys in it, however the rows have been sorted.
    for number, key, value, form in sorted(rows, key=lambda row: row[1].count(".")):
        place = f"{cells.name}, row {number}"
        if form & Form.ERROR:
            problems.append(Problem(f"{place}, {key}", f"found {value}; expected a value"))
        elif key and form & (Form.MERGED_DOWN | Form.MERGED_ACROSS) and not is_lenient:
            problems.append(Problem(f"{place}, {key}", "the cell is merged with another; give each key its own value"))
        elif value and not key:
            problems.append(Problem(place, f"found {quoted(value)} without a key"))
        elif value and key in typed:
            problems.append(Problem(place, f"the key {quoted(key)} is repeated"))
        elif value:
            typed[key] = value
            with collected(problems):
                put(schema, tree, key, value, place, problems)
    for key, text in typed.items():
        inside = [other for other in typed if other.startswith(f"{key}.")]
        if inside and text.lower() == "none":
            problems.append(Problem(cells.name, f"{key} says `none`, and {inside[0]} has a value; keep one"))
    return typed
