"""Long tables as numpy columns. Each cell is read as the same key would be in the case."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from aktuar.case.grid import Grid
from aktuar.case.sections import KeyInfo, Section, keys_of
from aktuar.case.values import ID, TEXT, Expects, is_tidy
from aktuar.expression import Column, Mask, Unit
from aktuar.files.places import rows_in
from aktuar.findings import InputError, Problem

_MOST_KINDS = 20
_SAMPLE = 20_000
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+")
# A number in its commonest spelling for the column's decimal mark.
_WHOLE = "-?[0-9]{1,15}"
_USUAL = {".": _WHOLE + r"(?:\.[0-9]+)?", ",": "-?(?:[0-9]{1,15}|[1-9][0-9]{0,2}(?:[ \xa0][0-9]{3}){1,4})(?:,[0-9]+)?"}


@dataclass(frozen=True)
class Coded:
    """A column as its distinct values, and each row's place among them."""

    values: Sequence[Any]
    places: Column

    @staticmethod
    def of(column: Sequence[Any] | Column) -> "Coded":
        if hasattr(column, "coded"):
            return Coded(*column.coded())
        values = column.tolist() if isinstance(column, np.ndarray) else column
        first_rows: dict[Any, int] = {}
        firsts = np.fromiter(map(first_rows.setdefault, values, count()), int, len(values))
        places = np.empty(len(values), int)
        places[list(first_rows.values())] = np.arange(len(first_rows))
        return Coded(list(first_rows), places[firsts])

    def mapped(self, change: Callable[[Any], Any], kind: type = object) -> Column:
        return np.fromiter(map(change, self.values), kind, len(self.values)).take(self.places)


@dataclass(frozen=True)
class Frame:
    """A blank is NaN among numbers and None among text. `source` and `row` say where each row stands."""

    columns: Mapping[str, Column | Coded]
    _worked_out: dict[tuple[type, str], Any] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Column:
        column = self.columns[name]
        if isinstance(column, Coded) and (list, name) not in self._worked_out:
            self._worked_out[list, name] = column.mapped(lambda value: value)
        return self._worked_out[list, name] if isinstance(column, Coded) else column

    def __len__(self) -> int:
        return len(self["row"])

    def where(self, rows: Column) -> "Frame":
        return Frame({name: self[name][rows] for name in self.columns})

    def replacing(self, **columns: Column) -> "Frame":
        return Frame({**self.columns, **columns})

    def mapped(self, name: str, change: Callable[[Any], Any], kind: type = object) -> Column:
        """`change` of each value, worked out once for each distinct one."""
        column = self.columns[name]
        if not isinstance(column, Coded) and (Coded, name) not in self._worked_out:
            self._worked_out[Coded, name] = Coded.of(column)
        coded: Coded = column if isinstance(column, Coded) else self._worked_out[Coded, name]
        return coded.mapped(change, kind)

    def among(self, name: str, *values: object) -> Mask:
        return self.mapped(name, values.__contains__, bool)

    def place(self, rows: Mask) -> str:
        sources = self["source"][rows]
        return rows_in(sources[0], self["row"][rows][sources == sources[0]], len(sources))


def joined(frames: Sequence[Frame]) -> Frame:
    return Frame({name: np.concatenate([frame[name] for frame in frames]) for name in frames[0].columns})


def frame_of(grid: Grid, row_type: type[Section], problems: list[Problem] | None = None) -> Frame:
    """With `problems`, a cell that cannot be read is listed there and left blank, so that other checks can go on."""
    keys = keys_of(row_type)
    readers = [_Reader(grid, row_type.is_personal, []) for _ in keys]
    # pyarrow and numpy let other threads run while they work through a column.
    with ThreadPoolExecutor(os.cpu_count() if len(grid.numbers) > _SAMPLE else 1) as threads:
        columns = dict(zip(keys, threads.map(_Reader.column, readers, keys.values()), strict=True))
    found = [problem for reader in readers for problem in reader.problems]
    if problems is not None:
        problems += found
    elif found:
        raise InputError(found)
    count = len(grid.numbers)
    return Frame(
        columns | {"source": Coded([readers[0].source], np.zeros(count, np.int8)), "row": np.asarray(grid.numbers, int)}
    )


@dataclass(frozen=True)
class _Reader:
    grid: Grid
    is_personal: bool
    problems: list[Problem]

    @property
    def source(self) -> str:
        return f"{self.grid.name}, {self.grid.row_word}"

    def column(self, info: KeyInfo) -> Column | Coded:
        expects, texts, count = info.shape.expects, self.grid.columns.get(info.name), len(self.grid.numbers)
        assert expects
        is_text = expects.unit is Unit.TEXT
        if texts is None:
            return Coded([None], np.zeros(count, np.int8)) if is_text else np.full(count, np.nan)
        if expects.words == ID:
            return self._ids(texts, info)
        if (
            not is_text
            and not (info.required and "" in texts)
            and (numbers := plain_numbers(self.grid, texts, expects)) is not None
        ):
            return numbers
        if expects.words == TEXT and "" not in texts and is_tidy(names := list(texts)):
            return np.array(names, object)
        written = Coded.of(texts)
        read = Coded(self._read_each(written, info, expects), written.places)
        return read if is_text else read.mapped(lambda value: np.nan if value is None else value, float)

    def _refuse(self, rows: Mask, info: KeyInfo, cause: str) -> None:
        self.problems.append(
            Problem(f"{rows_in(self.source, np.asarray(self.grid.numbers)[rows])}, {info.name}", cause)
        )

    def _ids(self, texts: Sequence[str], info: KeyInfo) -> Column:
        """A number for each distinct id, and −1 for a blank. The ids themselves are not kept."""
        if any(map(_ROUNDED_ID.fullmatch, texts[: _SAMPLE // 10])):
            self.problems.append(
                Problem(
                    f"{self.grid.name}, {info.name}",
                    "Excel has rounded the ids to numbers like 1.7E+10; export them as text",
                )
            )
        if hasattr(texts, "has_no_repeats") and "" not in texts and texts.has_no_repeats():
            return np.arange(len(texts))
        written = Coded.of(texts)
        if "" not in written.values:
            return written.places
        is_blank = written.places == list(written.values).index("")
        self._refuse(is_blank, info, "the cell is empty")
        return np.where(is_blank, -1, written.places)

    def _read_each(self, written: Coded, info: KeyInfo, expects: Expects) -> list[Any]:
        texts = list(written.values)
        needs_column = expects.unit is not Unit.TEXT or (
            expects.is_date and not all(len(text) == 10 and "/" not in text for text in texts)
        )
        as_cell = self.grid.reader(texts) if needs_column else str
        values: list[Any] = [None] * len(texts)
        failures: dict[str, list[int]] = {}
        for at, text in enumerate(texts):
            try:
                if not text and info.required:
                    raise ValueError("the cell is empty")
                values[at] = expects.read(as_cell(text)) if text else None
            except ValueError as error:
                failures.setdefault(_without_values(str(error)) if self.is_personal else str(error), []).append(at)
        for cause, places in list(failures.items())[:_MOST_KINDS]:
            self._refuse(np.isin(written.places, places), info, cause)
        if (others := len(failures) - _MOST_KINDS) > 0:
            self.problems.append(Problem(f"{self.grid.name}, {info.name}", f"{others:,} more values cannot be read"))
        return values


def plain_numbers(grid: Grid, texts: Sequence[str], expects: Expects) -> Column | None:
    """The whole column at once, if every number in it is written in the commonest way."""
    # What the first rows show holds for all, if the rest are spelt as they are.
    mark = grid.mark(set(texts[:_SAMPLE]))
    pattern = _USUAL.get(mark or ".", _WHOLE)
    if hasattr(texts, "numbers"):
        numbers: Column | None = texts.numbers(pattern)
    else:
        numbers = _numbers(texts, pattern)
    if numbers is None or np.isnan(numbers).all():
        return numbers
    try:
        # What a kind of key allows is a range, so its ends decide for all.
        for end in (np.nanmin(numbers), np.nanmax(numbers)):
            expects.read(f"{end:.12f}")
    except ValueError:
        return None
    numbers *= grid.settings.factor if expects.unit is Unit.AMOUNT else 1
    return numbers


def _numbers(texts: Sequence[str], pattern: str) -> Column | None:
    whole = "\n".join(texts)
    if re.search(f"(?m)^(?!(?:{pattern})?$)", whole) or whole.count("\n") != len(texts) - 1:
        return None
    plain = whole.replace(",", ".").replace(" ", "").replace("\xa0", "")
    return np.array([float(text or "nan") for text in plain.split("\n")])


def _without_values(cause: str) -> str:
    cause = re.sub(r"(?s)found “.*”", "found a value", cause)
    cause = re.sub(r", which is [^;]*; write .* if that is meant", ", which is too large; is a % sign missing?", cause)
    return re.sub(r"write [\d.-]+ or [\d.-]+(, or )?", "", cause)
