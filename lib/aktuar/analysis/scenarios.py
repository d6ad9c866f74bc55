"""One row of results for each row of overrides."""

import logging
from collections.abc import Iterator, Sequence

import numpy as np

from aktuar.analysis.scenario_table import NAME
from aktuar.analysis.variants import formulas_for, is_of_a_move, varied
from aktuar.calculate import Calculation
from aktuar.engine import canonical
from aktuar.engine.expression import Array, Unit
from aktuar.engine.findings import InputError, Problem, collected
from aktuar.engine.trail import no_such_post
from aktuar.files import csv_output
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid
from aktuar.files.notation import Cell

_MOST_PROBLEMS, _WORTH_TELLING = 20, 20


class _Table:
    def __init__(self, grid: Grid) -> None:
        self.texts = {str(key): grid.cells(str(key)) for key in grid.texts if key != NAME}
        table = checked_table(grid)
        numeric = (key for key in self.texts if grid.layout.columns[key].unit is not Unit.TEXT)
        self.numbers: dict[str, Array] = {key: table[key].to_numpy() for key in numeric}

    def overrides(self, at: int) -> dict[str, Cell]:
        """A blank cell leaves the case's own value."""
        return {key: column[at] for key, column in self.texts.items() if column[at]}

    def is_number(self, key: str, at: int) -> bool:
        return key in self.numbers and not np.isnan(self.numbers[key][at])

    def alike(self) -> Iterator[list[int]]:
        """Rows that set the same keys, and differ only in numbers."""
        groups: dict[tuple[object, ...], list[int]] = {}
        for at, mark in enumerate(zip(*map(self._words, self.texts), strict=True)):
            groups.setdefault(mark, []).append(at)
        yield from groups.values()

    def _words(self, key: str) -> Sequence[Cell | None]:
        """None for each number."""
        if key not in self.numbers:
            return self.texts[key]
        are_words = np.isnan(self.numbers[key]).tolist()
        return [text if is_word else None for text, is_word in zip(self.texts[key], are_words, strict=True)]


def results(calculation: Calculation, grid: Grid, posts: Sequence[str]) -> Array:
    """A post that a scenario lacks is NaN there, like a ratio that is not defined."""
    table, outcomes = _Table(grid), np.full((len(grid), len(posts)), np.nan)
    singly = sorted(at for rows in table.alike() for at in _together(calculation, table, rows, posts, outcomes))
    if len(singly) > _WORTH_TELLING:
        logging.getLogger("aktuar").info(f"Calculating {len(singly):,} scenarios one at a time")
    problems: list[Problem] = []
    unknown = {id for id, column in zip(posts, outcomes.T, strict=True) if np.isnan(column).all()}
    # A row that moves nothing still has a loss, which is zero.
    movable = any(is_of_a_move(calculation, id) for id in posts)
    for at in singly:
        refused: list[Problem] = []
        with collected(refused):
            known = varied(calculation, table.overrides(at), movable, posts).model.results
            outcomes[at] = [np.nan if (value := known.get(canonical(id))) is None else value for id in posts]
            unknown -= {id for id in posts if canonical(id) in known}
        for problem in refused:
            problems.append(Problem(f"{grid.place(at)}, {problem.place.removeprefix('--set, ')}", problem.text))
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems:
        raise InputError(problems)
    if missing := [id for id in posts if id in unknown and canonical(id) not in calculation.model.results]:
        raise no_such_post(calculation.model, missing[0])
    return outcomes


def _together(
    calculation: Calculation, table: _Table, rows: list[int], posts: Sequence[str], outcomes: Array
) -> list[int]:
    """Fills in the rows that whole columns can serve, and returns the others."""
    typed = table.overrides(rows[0])
    columns = {key: table.numbers[key][rows] for key in typed if table.is_number(key, rows[0])}
    others = {key: text for key, text in typed.items() if key not in columns}
    if len(rows) < 3 or not columns:
        return rows
    try:
        base = varied(calculation, others, wanted=()) if others else calculation
        formulas = formulas_for(base, {key: typed[key] for key in columns})
    except InputError:
        return rows
    if formulas is None or not formulas.serves([], posts):
        return rows
    if refused := formulas.conflicting(columns):
        return [rows[at] for at in refused]
    # The first headline post is an amount, and so is NaN only where the scenario cannot be calculated.
    values = formulas.values(columns, [*posts, calculation.headline[0]])
    outcomes[rows] = values[:, :-1]
    return [at for at, requirement in zip(rows, values[:, -1], strict=True) if not np.isfinite(requirement)]


def as_csv(grid: Grid, posts: Sequence[str], outcomes: Array) -> str:
    columns = [
        map(csv_output.as_text, grid.cells(key)) if expects.unit is Unit.TEXT else grid.cells(key)
        for key, expects in grid.layout.columns.items()
    ]
    printed = [["" if value != value else repr(value) for value in column] for column in (outcomes.T + 0.0).tolist()]
    return csv_output.as_csv([[*grid.layout.columns, *posts], *zip(*columns, *printed, strict=True)])
