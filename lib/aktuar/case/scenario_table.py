"""Reads a table of scenarios, whose columns are keys."""

from pathlib import Path

from aktuar.case.column_names import without_unit
from aktuar.case.grid import Grid, Settings, columns_below, find_header, in_unit_of, read_cells, split_sheet
from aktuar.case.keys import shape_of, unknown_key
from aktuar.case.values import TOTAL
from aktuar.files.notation import EITHER_MARK
from aktuar.files.sheets import Unreadable
from aktuar.files.tree import quoted
from aktuar.findings import InputError, Problem, refusal

NAME = "name"


def _key(heading: str) -> str:
    key = without_unit(heading)
    return (
        NAME if key.lower() in (NAME, "navn", "namn", "scenario") else key if shape_of(key.split(".")) else key.lower()
    )


def _is_heading(text: str) -> bool:
    return _key(text) == NAME or shape_of(_key(text).split(".")) is not None


def read_scenarios(reference: str) -> Grid:
    name, sheet = split_sheet(reference)
    cells = read_cells(Path(name), sheet, _is_heading)
    top = find_header(cells, _is_heading)
    numbers, columns = columns_below(cells, top) if top is not None else ([], [])
    grid = Grid(cells.name, numbers, {}, Settings(), EITHER_MARK if cells.delimiter == ";" else None)
    problems = []
    for written, column in (one for one in columns if one[0] or any(one[1])):
        heading = _key(written)
        place = f"{cells.name}, row {(top or 0) + 1}"
        if heading in grid.columns:
            problems.append(Problem(place, f"the column {quoted(heading)} is repeated"))
        elif not heading:
            problems.append(Problem(place, "a column has values and no key above them"))
        elif heading != NAME and (fault := unknown_key(heading)):
            problems.append(Problem(place, fault))
        errors = (at for at, cell in enumerate(column) if isinstance(cell, Unreadable))
        problems += [Problem(f"{grid.place(at)}, {heading}", f"found {column[at]}; expected a value") for at in errors]
        grid.columns[heading] = in_unit_of(written, column)
    totals = (at for at, cell in enumerate(grid.columns.get(NAME, ())) if TOTAL.fullmatch(cell))
    problems += [
        Problem(grid.place(at), "a row of totals is no scenario; delete it, or give it another name") for at in totals
    ]
    if problems:
        raise InputError(problems)
    if not len(numbers) or not grid.columns.keys() - {NAME}:
        raise refusal(cells.name, "expected a header of keys, as what_if.equity, and a row for each scenario")
    return grid
