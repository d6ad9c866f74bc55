"""A table whose columns have their names, and whose cells are still text."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from aktuar.engine.expression import Column, Mask, Unit
from aktuar.engine.findings import Finding, rows_in
from aktuar.files.cells import Form
from aktuar.files.layout import Layout, Settings
from aktuar.files.notation import EITHER_MARK, RATE_SIGNS, TWO_WAYS, Cell, date_order, decimal_marks


@dataclass(frozen=True)
class Spellings:
    """A column's distinct cells, so that each is read once, and what the file says about how to read them."""

    texts: "pd.Series[str]"
    forms: Column
    # Each row's place among them.
    places: Column
    settings: Settings
    unit: str | None

    def cell(self, text: str, form: int) -> Cell:
        has_own_unit = form & (Form.MAPPED.value | Form.PERCENT.value) or text.endswith((*RATE_SIGNS,))
        takes_unit = self.unit in RATE_SIGNS and text and not (has_own_unit or text.isalpha())
        return self.settings.cell(f"{text} {self.unit}" if takes_unit else text, form)

    def cells(self, which: Mask | slice = slice(None)) -> Iterator[Cell]:
        return map(self.cell, self.texts[which].tolist(), self.forms[which].tolist())


@dataclass(frozen=True)
class Grid:
    """`texts` and `forms` have a row for each row of data, by its number in the file."""

    name: str
    layout: Layout
    texts: pd.DataFrame
    forms: pd.DataFrame
    settings: Settings = field(default_factory=Settings)
    # By column: its heading in the file, and the unit of a column of rates.
    headings: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    # What the user should know about the reading, as sentences.
    # Their `where` is blank, since the reader of a file does not know which key names it.
    remarks: tuple[Finding, ...] = ()
    has_total: bool = False
    # The numbers of the rows that `only` left out. None if no rows were chosen.
    left_out: Column | None = None
    row_word: str = "row"

    def __len__(self) -> int:
        return len(self.texts)

    @property
    def source(self) -> str:
        return f"{self.name}, {self.row_word}"

    def place(self, at: int) -> str:
        return f"{self.source} {self.texts.index[at]}"

    def places(self, rows: Mask) -> str:
        return rows_in(self.source, pd.unique(self.texts.index.to_numpy()[rows]))

    def where(self, rows: Mask) -> "Grid":
        return self if rows.all() else replace(self, texts=self.texts[rows], forms=self.forms[rows])

    def has(self, name: str, form: Form) -> Mask:
        return np.asarray(self.forms[name].to_numpy() & form.value > 0)

    def spellings(self, name: str) -> Spellings:
        places, distinct = pd.factorize(self.texts[name])
        texts, forms = pd.Series(distinct), np.zeros(len(distinct), np.uint8)
        if self.forms[name].any():
            places, pairs = pd.factorize(places * 256 + self.forms[name].to_numpy())
            texts, forms = pd.Series(distinct[pairs // 256]), (pairs % 256).astype(np.uint8)
        expects, settings = self.layout.columns[name], self.settings
        if expects.form == "date" and not settings.date_order:
            settings = replace(settings, date_order=date_order(texts.tolist()))
        if expects.unit is not Unit.TEXT and not settings.decimal_mark:
            is_in_doubt = texts[forms & Form.NUMBER.value == 0].str.contains(rf"(?:^|[^\d.,]){TWO_WAYS}(?:$|[^\d.,])")
            settings = replace(settings, decimal_mark=self._decimal_mark(name) if is_in_doubt.any() else EITHER_MARK)
        return Spellings(texts, forms, places, settings, self.units.get(name))

    def cells(self, name: str) -> list[Cell]:
        """Each row's."""
        spellings = self.spellings(name)
        distinct = list(spellings.cells())
        return [distinct[at] for at in spellings.places.tolist()]

    def _decimal_mark(self, name: str) -> str:
        """The column's other cells decide, or else the other columns."""
        marks = self._marks_in(name) or self._marks_in_file
        if len(marks) == 1:
            return next(iter(marks))
        return "." if self.settings.is_lenient else EITHER_MARK

    def _marks_in(self, name: str) -> set[str]:
        # A sheet's numbers have no mark of their own.
        typed = self.texts[name][~self.has(name, Form.NUMBER | Form.MAPPED)]
        has_thousands = self.layout.columns[name].unit not in (Unit.RATE, Unit.YEARS)
        return decimal_marks(typed.unique().tolist(), has_thousands)

    @cached_property
    def _marks_in_file(self) -> set[str]:
        numeric = (name for name in self.texts if self.layout.columns[str(name)].unit is not Unit.TEXT)
        return {mark for name in numeric for mark in self._marks_in(str(name))}
