"""Reads a table from a CSV file or a sheet, into the rows that could have been typed in the case."""

import csv
import io
from pathlib import Path

from aktuar.case.files import read_bytes, read_text
from aktuar.case.sections import Section, keys_of
from aktuar.case.sheets import Unreadable, read_sheet
from aktuar.case.tree import Node, quoted
from aktuar.case.values import EITHER_MARK, Cell, decimal_mark
from aktuar.findings import InputError, Problem, nearest, refusal

_REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks", "kommentar", "merknad")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls")


def split_sheet(reference: str) -> tuple[str, str | None]:
    """`data.xlsx#Members` as its file and its sheet."""
    for suffix in _WORKBOOKS:
        if (end := reference.lower().find(suffix + "#")) >= 0:
            return reference[: end + len(suffix)], reference[end + len(suffix) + 1 :]
    return reference, None


def read_table(path: Path, sheet: str | None, row_type: type[Section], factor: float) -> Node:
    """`factor` turns the table's amounts into the case's unit."""
    name = path.name + (f", sheet {sheet}" if sheet else "")
    known = keys_of(row_type)
    if path.suffix.lower() in _WORKBOOKS:
        grid, delimiter = read_sheet(read_bytes(path), path.name, sheet), ""
    else:
        grid, delimiter = _read_csv(path, set(known))
    numbered = [(number, row) for number, row in enumerate(grid, start=1) if any(row)]
    if not numbered:
        raise refusal(name, f"the table is empty; expected the columns {', '.join(known)}")
    # Titles may stand above the header.
    start = next((at for at, (_, row) in enumerate(numbered) if set(map(_column_name, row)) & set(known)), 0)
    header = [_column_name(text) for text in numbered[start][1]]
    body = numbered[start + 1 :]
    _check_header(header, row_type, f"{name}, row {numbered[start][0]}")
    if not body:
        raise refusal(name, "the table has a header and no rows; write `none` in the case if that is right")
    # Semicolons come from a spreadsheet that writes decimal commas.
    undecided = EITHER_MARK if delimiter == ";" else None
    marks = [decimal_mark(row[at] for _, row in body if at < len(row)) or undecided for at in range(len(header))]

    problems, rows = [], []
    for number, row in body:
        place, cells = f"{name}, row {number}", {}
        for at, text in enumerate(row):
            column = header[at] if at < len(header) else ""
            if text and not column:
                advice = "a comma inside a value needs quotes round it, or semicolons between the columns"
                problems.append(Problem(place, f"found {quoted(text)} under no heading; {advice}"))
            elif isinstance(text, Unreadable) and column in known:
                problems.append(Problem(f"{place}, {column}", f"found {text}; expected a value"))
            elif text and column in known:
                cell = Cell(text)
                cell.factor, cell.decimal_mark = factor, getattr(text, "decimal_mark", marks[at])
                cells[column] = Node(cell, place, path.parent)
        rows.append(Node(cells, place, path.parent))
    if problems:
        raise InputError(problems)
    return Node(rows, name, path.parent)


def _column_name(text: str) -> str:
    return "_".join(text.casefold().split())


def _read_csv(path: Path, known: set[str]) -> tuple[list[list[str]], str]:
    text = read_text(path)

    def split(delimiter: str, content: str) -> list[list[str]]:
        rows = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows]

    def fit(delimiter: str) -> tuple[int, int]:
        rows = split(delimiter, text[:10_000])
        return max(((len(known & set(map(_column_name, row))), len(row)) for row in rows), default=(0, 0))

    try:
        delimiter = max(",;\t|", key=fit)
        return split(delimiter, text), delimiter
    except csv.Error as error:
        raise refusal(path.name, f"the file cannot be read as CSV: {error}") from None


def _check_header(header: list[str], row_type: type[Section], place: str) -> None:
    known = keys_of(row_type)
    texts = [
        f"the column {quoted(column)} is unknown; the nearest is {nearest(column, known)}, of {', '.join(known)}"
        for column in header
        if column and column not in known and column not in (*row_type.ignored_columns, *_REMARKS)
    ]
    texts += [f"the column {column} is repeated" for column in known if header.count(column) > 1]
    texts += [f"the column {key.name} is missing" for key in known.values() if key.required and key.name not in header]
    if texts:
        raise InputError(Problem(place, text) for text in texts)
