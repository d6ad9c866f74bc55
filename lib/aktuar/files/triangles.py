"""Reads a triangle, long or wide, as Excel, R and chainladder-python write it. Each cell becomes a row."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.files.cells import Cells, Form, IsHeading
from aktuar.files.grid import Grid
from aktuar.files.headings import is_figure, simplified
from aktuar.files.layout import IGNORE, Layout, Settings
from aktuar.files.mapping import with_values
from aktuar.files.notation import period_in
from aktuar.files.table import grid_of, knows
from aktuar.files.totals import TOTAL, is_near, numbers_in
from aktuar.files.tree import Node, quoted

_WORDS = "dev|development|lag|år|year|utviklingsår|utvecklingsår|x|v|quarter|kvartal|kv|q|month"
_LAG = re.compile(rf"(?i)(?:(?:{_WORDS})(?: year)?[ _.]?)?(\d{{1,4}})(?:[.,]0)?(?: ?(?:m|mnd|mån|months?|år|y))?")
# What R and pandas write for a cell that is still in the future.
_MISSING = ("NA", "NaN", "nan", "<NA>")


def development_in(heading: str) -> str | None:
    """The lag or the calendar period that a heading names."""
    if lag := _LAG.fullmatch(heading):
        return lag[1]
    if re.fullmatch(r"\d(\.\d+)?[eE]\+0*[0-3]", heading) and float(heading).is_integer():
        return str(int(float(heading)))
    return period_in(heading)


def knows_triangles(layout: Layout, settings: Settings) -> IsHeading:
    is_ours = knows(layout, settings)
    return lambda heading: is_ours(heading) or (len(heading) < 40 and development_in(heading))


def triangle_grid(cells: Cells, layout: Layout, settings: Settings) -> Grid:
    names = {**layout.headings, **{simplified(heading): target for heading, target in settings.columns.items()}}
    is_long = any({"development", "values"} <= {names.get(simplified(cell)) for cell in row} for row in cells.head)
    top = None if is_long else _wide_header(cells)
    cells = replace(cells, texts=cells.texts.mask(cells.texts.isin(_MISSING), ""))
    return grid_of(cells, layout, settings) if top is None else _unfolded(cells, top, layout, settings)


def _wide_header(cells: Cells) -> int | None:
    """A title may hold a year, and a row of amounts many whole numbers. The header has the most, after no figure."""

    def developments(at: int) -> int:
        corner, *others = cells.head[at][first:]
        return 0 if is_figure(corner) or TOTAL.fullmatch(corner) else sum(map(bool, map(development_in, others)))

    first = next((at for at, column in enumerate(zip(*cells.head, strict=True)) if any(column)), 0)
    # Of a title and a header with one development each, the header is the later.
    top = max(reversed(range(len(cells.head))), key=developments, default=None)
    if any(is_figure(row[first]) and any(row[first + 1 :]) for row in cells.head[:top]):
        # Origins stand above it, so it is a row of amounts.
        top = max(range(len(cells.head)), key=developments)
    return top if top is not None and developments(top) else None


def _unfolded(cells: Cells, top: int, layout: Layout, settings: Settings) -> Grid:
    # A row may stop at its diagonal. A cell that is lost before that shows as a gap in the triangle.
    texts, forms, written = cells.texts.iloc[top + 1 :].fillna(""), cells.forms.iloc[top + 1 :], cells.head[top]
    passed_over = {*settings.ignored, *(heading for heading, target in settings.columns.items() if target == IGNORE)}
    in_use = [at for at, heading in enumerate(written) if heading or (texts[at] != "").any()]
    first, *others = [at for at in in_use if simplified(written[at]) not in map(simplified, passed_over)]
    developments = {at: development_in(settings.columns.get(written[at], written[at])) for at in others}
    if unknown := [at for at in others if not developments[at] and not TOTAL.fullmatch(written[at])]:
        heading = f"the heading {quoted(written[unknown[0]])}" if written[unknown[0]] else "a column without a heading"
        advice = "A column that is no part of the triangle can be listed under `ignore`"
        raise refusal(cells.place(top), f"found {heading}; expected a lag or a calendar period. {advice}")
    columns = {
        "origin": np.repeat(texts[first].to_numpy(), len(others)),
        "development": np.tile([developments[at] or "" for at in others], len(texts)),
        "values": texts[others].to_numpy().ravel(),
    }
    numbers = pd.Index(np.repeat(texts.index, len(others)))
    # A merged cell would count twice, and so does not hold for its range here.
    long_forms = pd.DataFrame(np.uint8(0), numbers, list(columns)).assign(values=forms[others].to_numpy().ravel())
    grid = Grid(cells.name, layout, pd.DataFrame(columns, numbers, dtype="str"), long_forms, settings)
    grid = with_values(replace(grid, headings={name: name for name in columns}), {})
    is_foot = texts[first].str.fullmatch(TOTAL.pattern).to_numpy()
    is_side = np.array([developments[at] is None for at in others])
    _check_totals(grid, is_foot, is_side)
    # An origin with nothing in it keeps its first cell, so that it is missed.
    is_kept = (grid.texts["values"] != "").to_numpy() | np.tile(np.arange(len(others)) == 0, len(texts))
    is_kept |= grid.has("values", Form.MERGED_ACROSS)
    is_total = (is_foot[:, np.newaxis] | is_side).ravel()
    return replace(grid.where(is_kept & ~is_total), has_total=bool(is_total.any()))


def _check_totals(grid: Grid, is_foot: np.ndarray, is_side: np.ndarray) -> None:
    if not (is_foot.any() or is_side.any()) or (numbers := numbers_in(grid, "values")) is None:
        return
    amounts = numbers.reshape(len(is_foot), len(is_side))
    is_written = (grid.texts["values"] != "").to_numpy().reshape(amounts.shape)
    problems = []
    for row, column in np.argwhere(is_written & (is_foot[:, np.newaxis] ^ is_side)).tolist():
        parts = amounts[~is_foot, column] if is_foot[row] else amounts[row, ~is_side]
        total, summed = amounts[row, column], parts.sum(keepdims=True)
        if not is_near(total, summed, np.abs(parts).sum(keepdims=True), np.array([float(len(parts))])):
            text = f"the total is {total:,.12g}, and its cells add up to {summed[0]:,.12g}. Is one missing?"
            problems.append(Problem(grid.place(row * len(is_side)), text))
    if problems:
        raise InputError(problems)


def long_rows(typed: Node) -> Node:
    """Rows that were typed in the case as `{origin: 2023, 1: 50, 2: 100}`."""
    rows = []
    for row in typed.value:
        developments = [name for name in row.value if development_in(name)] if isinstance(row.value, dict) else []
        if not developments:
            rows.append(row)
        for name in developments:
            shared = {key: child for key, child in row.value.items() if key not in developments}
            own = {"development": Node(development_in(name), row.place, row.folder), "values": row.value[name]}
            rows.append(Node(shared | {key: node for key, node in own.items() if node.value}, row.place, row.folder))
    return Node(rows, typed.place, typed.folder)
