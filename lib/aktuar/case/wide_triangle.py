"""Turns a triangle with a column for each development into one with a row for each cell."""

import re

from aktuar.case.column_names import names_of, simplified
from aktuar.case.grid import Cells, Grid, Settings, columns_below, unreadable
from aktuar.case.schema.provisions import Payment
from aktuar.files.notation import EITHER_MARK
from aktuar.files.tree import Node, quoted
from aktuar.findings import InputError, refusal

_DEVELOPMENT = re.compile(r"(?i)(?:(?:dev|development|lag|år|year)[ _]?)?(\d{1,4})")


def is_heading(cell: str) -> bool:
    return simplified(cell) in names_of(Payment) or bool(_DEVELOPMENT.fullmatch(cell))


def wide_grid(cells: Cells, settings: Settings) -> Grid | None:
    """None for a triangle that is long already."""
    names = names_of(Payment)
    if any(
        names.get(simplified(cell)) == "development"
        for row in cells.rows[:50]
        for cell in row[:9]
        if sum(map(bool, row)) > 2
    ):
        return None
    # A row of amounts may hold as many whole numbers as the header, but does not start with a word.
    heads = [
        at
        for at, row in enumerate(cells.rows[:50])
        if sum(map(is_heading, row[1:])) > 0 and not re.match(r"\d", row[0])
    ]
    if not heads:
        return None
    numbers, columns = columns_below(cells, heads[0])
    (_, origins), *columns = [(heading, column) for heading, column in columns if heading or any(column)]
    for heading, _ in columns:
        if not _DEVELOPMENT.fullmatch(heading):
            raise refusal(
                f"{cells.name}, row {heads[0] + 1}",
                f"found the heading {quoted(heading)}; expected a lag or a calendar year",
            )
    filled = [
        (numbers[at], origin, _DEVELOPMENT.sub(r"\1", heading), column[at])
        for at, origin in enumerate(origins)
        for heading, column in columns
        if column[at] or heading == columns[0][0]
    ]
    rows, *parts = zip(*filled, strict=True) if filled else ((), (), (), ())
    long = dict(zip(("origin", "development", "values"), parts, strict=True))
    grid = Grid(cells.name, rows, dict(long), settings, EITHER_MARK if cells.delimiter == ";" else None)
    if problems := list(unreadable(grid)):
        raise InputError(problems)
    return grid


def long_rows(typed: Node) -> Node:
    """Rows that were typed in the case as `{origin: 2023, 1: 50, 2: 100}`."""
    rows = []
    for row in typed.value:
        developments = (
            [name for name in row.value if _DEVELOPMENT.fullmatch(name)] if isinstance(row.value, dict) else []
        )
        if not developments:
            rows.append(row)
        for name in developments:
            shared = {key: child for key, child in row.value.items() if key not in developments}
            own = {"development": Node(_DEVELOPMENT.sub(r"\1", name), row.place, row.folder), "values": row.value[name]}
            rows.append(Node(shared | {key: one for key, one in own.items() if one.value}, row.place, row.folder))
    return Node(rows, typed.place, typed.folder)
