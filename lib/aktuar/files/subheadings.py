"""A printed report groups its rows under subheadings, such as “Bonds”, which stand alone on their rows."""

from dataclasses import replace

import numpy as np
import pandas as pd

from aktuar.engine.expression import Mask
from aktuar.engine.findings import refusal
from aktuar.files.cells import Cells
from aktuar.files.grid import Grid
from aktuar.files.layout import IGNORE


def _subheadings(texts: pd.DataFrame) -> "pd.Series[str]":
    """By row. A number that stands alone is no subheading: it may be a total, or all that is left of a row."""
    is_filled = (texts > "").to_numpy()
    rows = np.flatnonzero(is_filled.sum(axis=1) == 1)
    cells = texts.iloc[rows].to_numpy(object)[np.arange(len(rows)), is_filled[rows].argmax(axis=1)]
    alone = pd.Series(cells, texts.index[rows], dtype="str")
    return alone[np.array([any(map(str.isalpha, text)) for text in cells], bool)]


def with_subheadings(headings: list[str], below: Cells, column: str) -> tuple[list[str], Cells]:
    """Takes the subheadings out, and gives each row the one above it in a further column."""
    subheadings = _subheadings(below.texts)
    is_data = ~below.texts.index.isin(subheadings.index)
    texts, forms = below.texts.copy(), below.forms.copy()
    if column != IGNORE:
        texts[len(headings)] = subheadings.reindex(texts.index).ffill().fillna("")
        forms[len(headings)] = np.uint8(0)
        headings = [*headings, column]
    return headings, replace(below, texts=texts[is_data], forms=forms[is_data])


def refuse_subheadings(grid: Grid, whole_rows: pd.DataFrame) -> None:
    """Only the case can say that such a row is a subheading, and not one that has lost its figures."""
    if whole_rows.shape[1] < 3 or grid.settings.is_lenient:
        return
    is_broken: Mask = np.zeros(len(grid), bool)
    for name in set(grid.layout.required) & set(grid.texts):
        is_broken |= (grid.texts[name] == "").to_numpy()
    # The last row heads nothing, and is more likely cut off.
    is_broken[-1:] = False
    if is_broken.any() and len(subheadings := _subheadings(whole_rows[is_broken])):
        text = "the row has one cell, and lacks the others. If such rows are subheadings, give the table "
        text += f"`subheadings: {IGNORE}`, or in place of `{IGNORE}` the column that they fill for the rows below them"
        raise refusal(grid.places(grid.texts.index.isin(subheadings.index)), text)
