"""Long tables as numpy columns. Each cell is read as the same key would be in the case."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aktuar.case.grid import Grid
from aktuar.case.sections import KeyInfo, Section, keys_of
from aktuar.case.values import TEXT, is_tidy
from aktuar.expression import Unit
from aktuar.findings import InputError, Problem

Column = NDArray[Any]
Mask = NDArray[np.bool_]

_ROWS_NAMED = 5
_MOST_KINDS = 20
# A line that is not blank, and not a number in its commonest spelling for the column's decimal mark.
_UNUSUAL = {
    ".": re.compile(r"(?m)^(?!(?:-?[0-9]{1,15}(?:\.[0-9]+)?)?$)"),
    ",": re.compile(r"(?m)^(?!(?:-?(?:[0-9]{1,15}|[1-9][0-9]{0,2}(?:[ \xa0][0-9]{3}){1,4})(?:,[0-9]+)?)?$)"),
}


@dataclass(frozen=True)
class Coded:
    """A column as its distinct values, and each row's place among them."""

    values: list[Any]
    places: Column

    @staticmethod
    def of(column: Sequence[Any] | Column) -> "Coded":
        values = column.tolist() if isinstance(column, np.ndarray) else column
        first_rows: dict[Any, int] = {}
        firsts = np.fromiter(map(first_rows.setdefault, values, count()), int, len(values))
        places = np.empty(len(values), int)
        places[list(first_rows.values())] = np.arange(len(first_rows))
        return Coded(list(first_rows), places[firsts])

    def mapped(self, change: Callable[[Any], Any], kind: type = object) -> Column:
        return np.fromiter(map(change, self.values), kind, len(self.values))[self.places]


@dataclass(frozen=True)
class Frame:
    """A blank is NaN among numbers and None among text. `source` and `row` say where each row stands."""

    columns: dict[str, Column]
    _coded: dict[str, Coded] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Column:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self["row"])

    def where(self, rows: Column) -> "Frame":
        return Frame({name: column[rows] for name, column in self.columns.items()})

    def replacing(self, **columns: Column) -> "Frame":
        return Frame(self.columns | columns, {name: self._coded[name] for name in self._coded.keys() - columns.keys()})

    def mapped(self, name: str, change: Callable[[Any], Any], kind: type = object) -> Column:
        """`change` of each value, worked out once for each distinct one."""
        if name not in self._coded:
            self._coded[name] = Coded.of(self[name])
        return self._coded[name].mapped(change, kind)

    def among(self, name: str, *values: object) -> Mask:
        return self.mapped(name, values.__contains__, bool)

    def place(self, rows: Mask) -> str:
        """Names the first few of the rows, and counts the rest."""
        at = np.flatnonzero(rows)
        first = self["source"][at[0]]
        named = [str(self["row"][one]) for one in at[:_ROWS_NAMED] if self["source"][one] == first]
        return _rows_in(first, named, len(at))


def _rows_in(source: str, named: Sequence[str], total: int) -> str:
    return f"{source}{'s' * (total > 1)} {', '.join(named)}" + (
        f" and {total - len(named):,} more" * (total > len(named))
    )


def joined(frames: Sequence[Frame]) -> Frame:
    return Frame({name: np.concatenate([frame[name] for frame in frames]) for name in frames[0].columns})


def frame_of(grid: Grid, row_type: type[Section]) -> Frame:
    problems: list[Problem] = []
    source = f"{grid.name}, {grid.row_word}"
    read = {name: _column(grid, info, source, problems) for name, info in keys_of(row_type).items()}
    if problems:
        raise InputError(problems)
    coded = {name: column for name, column in read.items() if isinstance(column, Coded)}
    columns = {
        name: column.mapped(lambda value: value) if isinstance(column, Coded) else column
        for name, column in read.items()
    }
    places = {"source": np.full(len(grid.numbers), source, object), "row": np.array(grid.numbers, int)}
    return Frame(columns | places, coded)


def _column(grid: Grid, info: KeyInfo, source: str, problems: list[Problem]) -> Column | Coded:
    expects, texts = info.shape.expects, grid.columns.get(info.name)
    assert expects
    is_text = expects.unit is Unit.TEXT
    blank = None if is_text else np.nan
    if texts is None:
        return Coded([None], np.zeros(len(grid.numbers), int)) if is_text else np.full(len(grid.numbers), np.nan)
    if not is_text and not (info.required and "" in texts) and (numbers := _plain_numbers(grid, info)) is not None:
        return numbers
    if expects.words == TEXT and "" not in texts and is_tidy(texts):
        return np.array(texts, object)
    as_cell = str if is_text and not expects.is_date else grid.reader(info.name)
    failures: dict[str, str] = {}

    def read(text: str) -> object:
        try:
            if text or not info.required:
                return expects.read(as_cell(text)) if text else blank
            failures[text] = "the cell is empty"
        except ValueError as error:
            failures[text] = str(error)
        return blank

    written = Coded.of(texts)
    values = Coded(list(map(read, written.values)), written.places) if is_text else written.mapped(read, float)
    for text, cause in list(failures.items())[:_MOST_KINDS]:
        rows = [str(number) for number, one in zip(grid.numbers, texts, strict=True) if one == text]
        problems.append(Problem(f"{_rows_in(source, rows[:_ROWS_NAMED], len(rows))}, {info.name}", cause))
    if len(failures) > _MOST_KINDS:
        problems.append(
            Problem(f"{grid.name}, {info.name}", f"{len(failures) - _MOST_KINDS:,} more values cannot be read")
        )
    return values


def _plain_numbers(grid: Grid, info: KeyInfo) -> Column | None:
    """The whole column at once, if every number in it is written in the commonest way."""
    expects, texts, mark = info.shape.expects, grid.columns[info.name], grid.mark(info.name)
    whole = "\n".join(texts)
    assert expects
    if (mark or ".") not in _UNUSUAL and "." in whole:
        return None
    if _UNUSUAL["," if mark == "," else "."].search(whole) or whole.count("\n") != len(texts) - 1:
        return None
    plain = whole.replace(",", ".").replace(" ", "").replace("\xa0", "")
    numbers = np.array([float(text or "nan") for text in plain.split("\n")])
    if not np.isnan(numbers).all():
        try:
            # What a kind of key allows is a range, so its ends decide for all.
            for end in (np.nanmin(numbers), np.nanmax(numbers)):
                expects.read(f"{end:.12f}")
        except ValueError:
            return None
    scaled: Column = numbers * (grid.settings.factor if expects.unit is Unit.AMOUNT else 1)
    return scaled
