"""Reads every cell of a grid as the value that its column expects, or refuses the table."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from aktuar.engine.expression import Array, Column, Mask, Unit
from aktuar.engine.findings import InputError, Problem
from aktuar.files.cells import Form
from aktuar.files.grid import Grid, Spellings
from aktuar.files.headings import FRACTION, simplified, unit_in
from aktuar.files.layout import ValueForm
from aktuar.files.mapping import UNFILLED, as_settings
from aktuar.files.notation import RATE_SIGNS, TWO_WAYS, Misread
from aktuar.files.tree import quoted

# The spellings that most numbers have, which are converted all at once.
_USUAL_NUMBER = "-?(?:[0-9]{1,15}|[1-9][0-9]{0,2}(?:[ \xa0][0-9]{3}){1,4})(?:[.,][0-9]{1,25})?"
# Three decimals could be thousands.
_PLAIN_NUMBER = "-?[0-9]{1,15}(?:[.,](?:[0-9]{1,2}|[0-9]{4,25}))?"
_ROUNDED_ID = r"\d[.,]\d+E\+\d+"
_BLANKS = {"id": -1, "flag": False, "date": np.datetime64("NaT", "s")}
_BLANK_TEXT = pd.CategoricalDtype(pd.Index([""], dtype="str"))
_EMPTY = "the cell is empty"
# A column that is wrong throughout is not read to its end.
_MOST_FAILURES = 2_000
_MOST_CODES = 50
# No rate in percent stays this low throughout and is also possible as a fraction.
_SURELY_PERCENT = 2


def checked_table(grid: Grid, problems: list[Problem] | None = None, named: Callable[[str], str] = str) -> pd.DataFrame:
    """Every column of the layout, and each row's `source` and `row`.

    A blank is NaN among numbers, NaT among dates, False among flags and "" among text. An id becomes a number.
    With `problems`, what cannot be read is listed there and left blank, so that other checks can go on.
    `named` gives what a refusal calls a column.
    """

    def read(name: str) -> tuple[Any, _ColumnReader | None]:
        if name not in grid.texts and name not in grid.layout.required:
            return _blanks(grid.layout.columns[name].form, len(grid)), None
        if (amounts := _plain_amounts(grid, name)) is not None:
            return amounts, None
        reader = _ColumnReader(grid, name)
        return reader.values(), reader

    # Arrow lets other threads run while it works through a column.
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        columns = dict(zip(grid.layout.columns, threads.map(read, grid.layout.columns), strict=True))
    table = pd.DataFrame({name: values for name, (values, _) in columns.items()}, copy=False)
    people = table[grid.layout.person] if grid.layout.person else None
    refusals = [
        Problem(f"{place}, {named(name)}", text)
        for name, (_, reader) in columns.items()
        if reader
        for place, text in reader.faults(people)
    ]
    if problems is not None:
        problems += refusals
    elif refusals:
        raise InputError(refusals)
    table["source"] = pd.Categorical.from_codes(np.zeros(len(grid), np.int8), pd.Index([grid.source]))
    table["row"] = grid.texts.index.to_numpy()
    return table


def _blanks(form: ValueForm, count: int) -> Any:
    if form in ("text", "code"):
        return pd.Categorical.from_codes(np.zeros(count, np.int8), dtype=_BLANK_TEXT)
    return np.full(count, _BLANKS.get(form, np.nan))


def _plain_amounts(grid: Grid, name: str) -> Array | None:
    """Amounts seldom repeat, so a column without a doubtful cell is converted whole, and not spelling by spelling."""
    expects = grid.layout.columns[name]
    if name not in grid.texts or (expects.form, expects.unit) != ("range", Unit.AMOUNT):
        return None
    texts, pattern = grid.texts[name], _PLAIN_NUMBER if name in grid.layout.required else f"(?:{_PLAIN_NUMBER})?"
    if name in grid.units or grid.forms[name].any() or not texts.str.fullmatch(pattern).all():
        return None
    numbers = _converted(texts.where(texts != ""))
    is_allowed = _is_within_range(numbers, lambda at: expects.read(grid.settings.cell(texts.iloc[at], 0)))
    return numbers * grid.settings.factor if is_allowed else None


def _converted(texts: "pd.Series[str]") -> Array:
    # Adding zero turns −0 into 0.
    return np.asarray(texts.str.replace(",", ".").astype("float64[pyarrow]").to_numpy(float, na_value=np.nan) + 0.0)


def _is_within_range(numbers: Array, read_at: Callable[[int], object]) -> bool:
    """What the column allows is a range, so its ends decide for all. False if it has no numbers."""
    try:
        read_at(int(np.nanargmin(numbers)))
        read_at(int(np.nanargmax(numbers)))
    except ValueError:
        return False
    return True


@dataclass
class _ColumnReader:
    grid: Grid
    name: str
    # By cause: the places among the spellings, and the first one's message.
    _failures: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    _messages: dict[str, str] = field(default_factory=dict)
    _is_cut_short: bool = False

    def __post_init__(self) -> None:
        self._expects = self.grid.layout.columns[self.name]
        self._is_given = self.name in self.grid.texts
        if self._is_given:
            self._spelt = self.grid.spellings(self.name)
        else:
            places = np.zeros(len(self.grid), np.int8)
            self._spelt = Spellings(pd.Series([""]), np.zeros(1, np.uint8), places, self.grid.settings, None)
        self._is_blank: Mask = (self._spelt.texts == "").to_numpy()

    def values(self) -> Any:
        form, spelt = self._expects.form, self._spelt
        if form == "id":
            contracts = pd.factorize(spelt.texts)[0] if spelt.forms.any() else np.arange(len(spelt.texts))
            return np.where(self._is_blank, -1, contracts)[spelt.places]
        if form in ("range", "number"):
            numbers = self._usual_numbers() if form == "range" else np.full(len(spelt.texts), np.nan)
            others = np.isnan(numbers)
            if others.any():
                numbers[others] = self._one_by_one(others)
            return numbers[spelt.places]
        read = self._one_by_one(np.ones(len(spelt.texts), bool))
        if form == "flag":
            return np.array(read, bool)[spelt.places]
        if form == "date":
            days = pa.array(read, pa.date32()).to_numpy(zero_copy_only=False)
            return days.astype("datetime64[s]")[spelt.places]
        codes, words = pd.factorize(pd.Series(["" if value is None else str(value) for value in read], dtype="str"))
        return pd.Categorical.from_codes(codes, words)[spelt.places]

    def _usual_numbers(self) -> Array:
        """NaN for the spellings that need a closer look."""
        spelt, texts = self._spelt, self._spelt.texts
        is_usual = texts.str.fullmatch(_USUAL_NUMBER).to_numpy() & (spelt.forms & (Form.PERCENT | Form.MAPPED) == 0)
        is_in_doubt = texts.str.fullmatch(f"-?{TWO_WAYS}").to_numpy() & (spelt.forms & Form.NUMBER == 0)
        if is_in_doubt.any():
            is_usual &= ~is_in_doubt | texts.str.contains(spelt.settings.decimal_mark or ".", regex=False).to_numpy()
        numbers = np.full(len(texts), np.nan)
        if not is_usual.any():
            return numbers
        plain = texts[is_usual].str.replace(" ", "").str.replace("\xa0", "")
        if spelt.unit in RATE_SIGNS:
            plain += f"e{RATE_SIGNS[spelt.unit]}"
        numbers[is_usual] = _converted(plain)
        if not _is_within_range(
            numbers, lambda at: self._expects.read(spelt.cell(texts.iloc[at], int(spelt.forms[at])))
        ):
            return np.full(len(texts), np.nan)
        return numbers * spelt.settings.factor if self._expects.unit is Unit.AMOUNT else numbers

    def _one_by_one(self, which: Mask) -> list[Any]:
        """None for a blank, and for what cannot be read."""
        places, failed = np.flatnonzero(which).tolist(), 0
        values: list[Any] = [None] * len(places)
        is_plain_text = self._expects.form in ("text", "code", "flag")
        cells = self._spelt.texts[which].tolist() if is_plain_text else self._spelt.cells(which)
        for at, cell in enumerate(cells):
            try:
                values[at] = self._expects.read(cell) if cell else None
            except Misread as error:
                self._failures[error.cause].append(places[at])
                self._messages.setdefault(error.cause, str(error))
                if (failed := failed + 1) == _MOST_FAILURES:
                    self._is_cut_short = True
                    break
        return values

    def faults(self, people: "pd.Series[Any] | None") -> Iterator[tuple[str, str]]:
        grid, spelt = self.grid, self._spelt
        if self.name in grid.layout.required and self._is_blank.any():
            yield grid.places(self._is_blank[spelt.places]), _EMPTY
        if not self._is_given:
            return
        yield from self._faults_of_the_sheet()
        if self._expects.form == "id" and spelt.texts.iloc[:1000].str.fullmatch(_ROUNDED_ID).any():
            yield grid.name, "Excel has rounded the ids to numbers like 1.7E+10; export them as text"
        if doubt := self._doubt_about_the_unit():
            yield grid.name, doubt
        for cause, failed in self._failures.items():
            failed = [at for at in failed if not spelt.forms[at] & Form.ERROR]
            if failed:
                text = self._messages[cause] if people is None else cause
                if people is None and len(failed) > 1:
                    text = text.replace(f"; {cause}", f" and {len(failed) - 1:,} more like it; {cause}")
                place = grid.places(np.isin(spelt.places, failed)) + (" at least" if self._is_cut_short else "")
                yield place, text + self._advice(failed, people)

    def _faults_of_the_sheet(self) -> Iterator[tuple[str, str]]:
        grid, name = self.grid, self.name
        if (errors := grid.has(name, Form.ERROR)).any():
            yield grid.places(errors), f"found {grid.texts[name][errors].iloc[0]}; expected a value"
        if grid.settings.is_lenient:
            return
        if (hidden := grid.has(name, Form.MERGED_ACROSS)).any():
            yield grid.places(hidden), "the cell is merged with the one to its left; give each column its own cell"
        if self._expects.unit is Unit.AMOUNT and (repeated := grid.has(name, Form.MERGED_DOWN)).any():
            yield grid.places(repeated), "one amount is merged over several rows; give each row its own amount"

    def _doubt_about_the_unit(self) -> str | None:
        """Fractions are often saved under a heading that still says %."""
        spelt, heading, settings = self._spelt, self.grid.headings.get(self.name, ""), self.grid.settings
        is_declared = any(unit_in(target) and simplified(target) == self.name for target in settings.columns.values())
        if spelt.unit not in RATE_SIGNS or is_declared or settings.is_lenient:
            return None
        is_bare = ~self._is_blank & (spelt.forms & (Form.PERCENT | Form.MAPPED) == 0)
        largest = 0.0
        for text in spelt.texts[is_bare & ~spelt.texts.str.endswith((*RATE_SIGNS,)).to_numpy()].tolist():
            try:
                largest = max(largest, abs(self._expects.read(text)))
            except ValueError:
                return None
            if largest > _SURELY_PERCENT:
                return None
        if not largest:
            return None
        as_fractions, as_said = (f"`{self.name} ({unit})`" for unit in (FRACTION, spelt.unit))
        return (
            f"the heading says {spelt.unit}, but the numbers are so small that they may be fractions. If they are, take"
            f" {spelt.unit} out of the heading; if not, write it after each number. Or, under `columns`, map"
            f" {quoted(heading)} to {as_fractions} or to {as_said}"
        )

    def _advice(self, failed: list[int], people: "pd.Series[Any] | None") -> str:
        texts, is_a_file = self._spelt.texts.iloc[failed].tolist(), bool(self.grid.headings)
        if is_a_file and self._expects.form in ("code", "flag") and len(failed) <= _MOST_CODES:
            codes = texts if people is None else self._of_no_one_person(failed, people)
            mapping = as_settings({"values": {self.name: dict.fromkeys(codes, UNFILLED)}})
            return f". Add this to the table's settings, and replace each {UNFILLED}:{mapping}" if codes else ""
        heading = self.grid.headings.get(self.name)
        if heading and self._expects.unit is Unit.RATE and not self._spelt.unit and self._look_like_percent(texts):
            mapping = f"map {quoted(heading)} to `{self.name} (%)` under `columns`"
            return f" (If the whole column is in percent, {mapping}.)"
        return ""

    def _look_like_percent(self, texts: list[str]) -> bool:
        """Numbers below 1 may well be fractions of something else, which dividing by 100 would hide."""
        try:
            return bool(max(abs(self._expects.read(f"{text} %")) for text in texts) > 0.01)
        except ValueError:
            return False

    def _of_no_one_person(self, failed: list[int], people: "pd.Series[Any]") -> list[str]:
        """The column may be mistaken for another, so a code is named only if it cannot be an id, a date or a name."""
        spelt = self._spelt
        counts: Column = people.groupby(spelt.places).nunique().to_numpy()
        holds_groups = counts.max() > 1
        return [
            text
            for at, text in zip(failed, spelt.texts.iloc[failed].tolist(), strict=True)
            if counts[at] > 1 or (not any(map(str.isdigit, text)) and (holds_groups or len(text) <= 3))
        ]
