"""Reads a table of scenarios, whose columns are keys."""

import math
from dataclasses import replace
from pathlib import Path

from aktuar.case.overrides import unknown_key, usual_key
from aktuar.engine.expression import Unit
from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.files.cells import Cells
from aktuar.files.grid import Grid
from aktuar.files.headings import find_header, simplified, unit_in, without_unit
from aktuar.files.layout import Expects, Layout
from aktuar.files.sheets import split_sheet
from aktuar.files.table import REMARKS, read_cells, refuse_short_rows, rows_below
from aktuar.files.totals import TOTAL
from aktuar.files.tree import quoted
from aktuar.regimes.registry import schema

NAME = "name"
_ANY_TEXT = Expects("text")


def _key(heading: str) -> str:
    key = usual_key(schema(), without_unit(heading))
    if simplified(key) in (NAME, "navn", "namn", "scenario"):
        return NAME
    return key if schema().shape_of(key.split(".")) else key.lower()


def _is_heading(text: str) -> bool:
    return _key(text) == NAME or schema().shape_of(_key(text).split(".")) is not None


def _expects(key: str) -> Expects:
    """Only numbers are read here. The case reads the rest, when a row's keys are set in it."""
    shape = schema().shape_of(key.split("."))
    expects = shape.expects if shape else None
    if expects is None or expects.unit is Unit.TEXT or "portfolio" in expects.words:
        return _ANY_TEXT

    def number(text: str) -> float:
        """NaN for a word that the key takes in place of a number, as `none`."""
        value = expects.read(text)
        return math.nan if isinstance(value, str | bool) else value

    return replace(expects, read=number)


def read_scenarios(reference: str) -> Grid:
    name, sheet = split_sheet(reference)
    cells = read_cells(Path(name), sheet, _is_heading)
    top = find_header(cells, _is_heading)
    grid = None if top is None else _grid(cells, top)
    if grid is None or not len(grid) or not set(grid.texts) - {NAME}:
        raise refusal(cells.name, "expected a header of keys, as what_if.equity, and a row for each scenario")
    return grid


def _grid(cells: Cells, top: int) -> Grid:
    below, written = rows_below(cells, top), cells.head[top]
    keys = {at: _key(heading) for at, heading in enumerate(written) if heading or (below.texts[at] > "").any()}
    keys = {at: key for at, key in keys.items() if key not in REMARKS}
    texts = []
    for at, key in keys.items():
        if key in (other for earlier, other in keys.items() if earlier < at):
            texts.append(f"the column {quoted(key)} is repeated")
        elif not key:
            texts.append("a column has values and no key above them")
        elif key != NAME and (fault := unknown_key(schema(), key)):
            texts.append(fault)
    if texts:
        raise InputError(Problem(cells.place(top), text) for text in texts)
    grid = Grid(
        cells.name,
        Layout({key: _expects(key) for key in keys.values()}, {}),
        below.texts[list(keys)].rename(columns=keys).fillna(""),
        below.forms[list(keys)].rename(columns=keys),
        headings={key: written[at] for at, key in keys.items()},
        units={key: unit for at, key in keys.items() if (unit := unit_in(written[at]))},
    )
    if NAME in grid.texts and (totals := grid.texts[NAME].str.fullmatch(TOTAL.pattern).to_numpy()).any():
        raise refusal(grid.places(totals), "a row of totals is no scenario; delete it, or give it another name")
    refuse_short_rows(below, written, None)
    return grid
