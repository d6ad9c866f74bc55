"""Finds a table's totals and subtotals, checks them against the rows that they sum, and takes them out."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np
import pandas as pd

from aktuar.engine.expression import Array, Mask, Unit
from aktuar.engine.findings import InputError, Problem, warning
from aktuar.engine.messages import worded
from aktuar.files.grid import Grid
from aktuar.files.notation import number
from aktuar.files.tree import quoted

TOTAL = re.compile(r"(?i)(grand )?(sum|summa|total|totals|totalt|totalsum|totalsumma|i alt|sum totalt?):?")
_SURE_WORDS = "sum|delsum|delsumma|mellomsum|sub-?total|totalsum|totalsumma|sumtotal|grand total|totalt|i alt"
_SURELY = re.compile(rf"(?i)({_SURE_WORDS})\b.*|.*[ (](totalt|i alt|sub-?total|delsum|delsumma|totalsum)[:)]?")
# Companies and funds have such names too.
_PERHAPS = re.compile(r"(?i)(totals?|totale|summa|samlet|sammanlagt)\b.*|.*[ (](total|sum|summa|samlet)[:)]?")
_HINT = r"(?i)sum|total|i alt|samlet|sammanlagt"
_LABELS = ("name", "counterparty", "item")


def without_totals(grid: Grid, whole_rows: pd.DataFrame) -> tuple[Grid, Mask]:
    """The grid, and which of its rows were totals. `whole_rows` has the columns that are not read too."""
    is_total = np.zeros(len(grid), bool)
    if len(grid) < 2:
        return grid, is_total
    totals = _Totals(grid, whole_rows)
    is_total[sorted(totals.sure)] = True
    problems, counted = [], []
    for at in sorted({*totals.sure, *totals.labels}):
        gaps = list(totals.gaps(at, is_total))
        if at in totals.sure:
            problems += [Problem(f"{grid.place(at)}, {name}", gap) for name, gap in gaps]
        elif gaps:
            counted.append(at)
        else:
            advice = "Take the row out if it is a subtotal, or else give it another name"
            problems.append(Problem(grid.place(at), f"{totals.label(at)} equals a sum of other rows. {advice}"))
    if problems and not grid.settings.is_lenient:
        raise InputError(problems)
    remarks = grid.remarks
    if counted:
        place = grid.places(np.isin(np.arange(len(grid)), counted))
        text = "{file} has a row named like a total, {name}, that is no sum of other rows. It is counted; see {rows}."
        remarks += (warning("named_like_total", "", text, file=grid.name, name=totals.label(counted[0]), rows=place),)
    return replace(grid.where(~is_total), has_total=bool(is_total.any()), remarks=remarks), is_total


def is_near(total: float, sums: Array, sizes: Array, counts: Array) -> bool:
    """Whether any of the sums is the total. Each row may have been rounded, to as many digits as the total."""
    digit = 10.0 ** -len(f"{total:.6f}".rstrip("0").partition(".")[2])
    return bool((np.abs(sums - total) <= np.minimum(digit * np.sqrt(counts + 1), 0.01 * sizes)).any())


def numbers_in(grid: Grid, name: str) -> Array | None:
    """As they are written, with 0 for a blank or a label. None if a cell cannot be read, which is refused later."""
    spellings = grid.spellings(name)
    try:
        distinct = [0 if not cell or TOTAL.fullmatch(cell) else number(cell) for cell in spellings.cells()]
    except ValueError:
        return None
    return np.array(distinct, float)[spellings.places]


class _Totals:
    def __init__(self, grid: Grid, whole_rows: pd.DataFrame) -> None:
        self._grid, self._whole_rows = grid, whole_rows
        self._amounts = [str(name) for name in grid.texts if grid.layout.columns[str(name)].unit is Unit.AMOUNT]
        self._numbers = cache(partial(numbers_in, grid))
        # Without a required column, nothing tells a whole row from a total but its label.
        self._is_whole = np.full(len(grid), bool(grid.layout.required or not grid.layout.one_of))
        for name in set(grid.layout.required) & set(grid.texts):
            self._is_whole &= (grid.texts[name] != "").to_numpy()

    def label(self, at: int) -> str:
        return worded("the row") if self._grid.layout.person else quoted(self.labels[at])

    def _filled(self, at: int) -> dict[str, str]:
        return {str(name): column.iloc[at] for name, column in self._grid.texts.items() if column.iloc[at]}

    def _amounts_in(self, at: int) -> list[str]:
        return [name for name, text in self._filled(at).items() if name in self._amounts and not TOTAL.fullmatch(text)]

    @cached_property
    def labels(self) -> dict[int, str]:
        """A row that has all that it needs is known by its name alone, and any other by any of its cells."""
        texts, broken = self._grid.texts, np.flatnonzero(~self._is_whole)
        columns = [(np.arange(len(texts)), texts[name]) for name in _LABELS if name in texts][:1]
        columns += [(broken, column.iloc[broken]) for _, column in self._whole_rows.items() if len(broken)]
        labels: dict[int, str] = {}
        for rows, column in columns:
            is_hinted = column.str.contains(_HINT).to_numpy()
            for at, written in zip(rows[is_hinted].tolist(), column[is_hinted].tolist(), strict=True):
                text = " ".join(written.split())
                if any(words.fullmatch(text) for words in (TOTAL, _SURELY, _PERHAPS)) and self._amounts_in(at):
                    labels.setdefault(at, text)
        return labels

    @cached_property
    def sure(self) -> set[int]:
        plain = {at for at, label in self.labels.items() if TOTAL.fullmatch(label) or _SURELY.fullmatch(label)}
        labelled = plain | {at for at in self.labels if not self._is_whole[at]}
        return labelled | {len(self._grid) - 1} if self._has_foot else labelled

    @cached_property
    def _has_foot(self) -> bool:
        """A last row of amounts alone, or of the word Total and numbers."""
        last, amounts = self._filled(-1), self._amounts_in(-1)
        labelled = [name for name, text in last.items() if TOTAL.fullmatch(text)]
        others = [self._grid.layout.columns[name].unit for name in last if name not in (*labelled, *amounts)]
        # Where amounts are all that a row needs, as for a treaty's retention and limit, they make no total.
        if not labelled and not self._grid.layout.required and set(amounts) & set(self._grid.layout.one_of):
            return False
        return bool(amounts) and not any(unit is Unit.TEXT or not labelled for unit in others)

    def gaps(self, at: int, is_total: Mask) -> Iterator[tuple[str, str]]:
        """The columns in which the row is no sum of other rows."""
        is_data = ~is_total
        is_data[at] = False
        for name in self._amounts_in(at):
            if (values := self._numbers(name)) is None:
                if at not in self.sure:
                    yield name, "a cell cannot be read"
            elif not self._is_a_sum(at, values, is_data):
                total, above = values[at], math.fsum(values[:at][is_data[:at]])
                text = f"the total is {total:,.12g}, and the rows above add up to {above:,.12g}"
                if self._grid.layout.person:
                    text = "the total is not the sum of the rows above"
                yield name, f"{text}. Is a row missing?"

    def _is_a_sum(self, at: int, values: Array, is_data: Mask) -> bool:
        total, above, below = values[at], values[:at][is_data[:at]], values[at:][is_data[at:]]
        # The one total of a table must sum all its rows. A subtotal sums some rows next to it, or those like it.
        is_only_total = self.sure == {at} == {len(values) - 1} and (
            self._has_foot or bool(TOTAL.fullmatch(self.labels.get(at, "")))
        )
        for run in () if is_only_total else (above[::-1], below):
            if is_near(total, run.cumsum(), np.abs(run).cumsum(), np.arange(1.0, len(run) + 1)):
                return True
        texts, columns = self._grid.texts, self._grid.layout.columns
        codes = {name: text for name, text in self._filled(at).items() if columns[name].form == "code"}
        groups = [above, *(values[is_data & (texts[name] == text).to_numpy()] for name, text in codes.items())]
        return is_near(total, *np.array([(math.fsum(rows), np.abs(rows).sum(), len(rows)) for rows in groups]).T)
