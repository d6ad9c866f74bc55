"""A file's cells as they stand in it, before any of them means anything."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntFlag
from functools import cached_property

import numpy as np
import pandas as pd

MOST_CELLS = 50_000_000
HEADER_WITHIN = 50
IsHeading = Callable[[str], object]


class Form(IntFlag):
    """What is known about a cell besides its text."""

    NUMBER = 1
    PERCENT = 2
    ERROR = 4
    # It repeats the cell above, or is hidden by the cell to its left.
    MERGED_DOWN = 8
    MERGED_ACROSS = 16
    # The case wrote it, through `values`.
    MAPPED = 32


@dataclass(frozen=True)
class Cells:
    """`texts` has the rows that hold something, by their numbers in the file. A field that a line lacks is NaN."""

    name: str
    texts: pd.DataFrame
    forms: pd.DataFrame
    sheet: str | None = None
    # Empty for a sheet.
    delimiter: str = ""

    @staticmethod
    def of(
        name: str, texts: pd.DataFrame, forms: pd.DataFrame | None = None, sheet: str | None = None, delimiter: str = ""
    ) -> "Cells":
        """From every row, the blank ones too."""
        is_filled = np.zeros(len(texts), bool)
        for _, column in texts.items():
            is_filled |= (column > "").to_numpy()
            if is_filled.all():
                break
        numbers = pd.RangeIndex(1, len(texts) + 1)
        forms = plain_forms(texts) if forms is None else forms
        return Cells(name, texts.set_axis(numbers)[is_filled], forms.set_axis(numbers)[is_filled], sheet, delimiter)

    @cached_property
    def head(self) -> list[list[str]]:
        """The rows that the header is looked for in."""
        rows: list[list[str]] = self.texts.iloc[:HEADER_WITHIN].to_numpy(object, na_value="").tolist()
        return rows

    def place(self, at: int) -> str:
        return f"{self.name}, row {self.texts.index[at]}"


def plain_forms(texts: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(np.zeros(texts.shape, np.uint8, order="F"), texts.index, texts.columns, copy=False)


def most_headings(rows: Sequence[Sequence[str]], is_heading: IsHeading) -> int:
    return max((sum(bool(cell and is_heading(cell)) for cell in row) for row in rows), default=0)
