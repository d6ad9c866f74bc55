"""A DataFrame that a notebook has calculated, as a table or a chart in the report's style."""

import math
from numbers import Real

import pandas as pd
from markupsafe import Markup

from aktuar.engine.expression import Unit
from aktuar.show.charts import Chart
from aktuar.show.markup import Content, cell, headings, number_headings, reference, row, table, tag
from aktuar.show.page import Page

_NOTHING = tag("p", "This case has no figures for this calculation.", css="legend")


def as_table(page: Page, frame: pd.DataFrame, caption: str, decimals: int | None) -> Markup:
    """Without `decimals`, the numbers are amounts in the case's unit."""
    if frame.empty:
        return _NOTHING
    if decimals is None:
        caption = ". ".join(filter(None, (caption, page.style.amount_unit)))

    def value_cell(value: object) -> Markup:
        if isinstance(value, Real) and not isinstance(value, bool):
            return page.value_cell(float(value) if math.isfinite(value) else None, Unit.AMOUNT, decimals)
        return page.value_cell(None) if value is None or value is pd.NA else cell(str(value))

    names, levels = frame.index.names, frame.index.to_frame().itertuples(index=False, name=None)
    rows = [
        row((cell(_label(page, *level)) for level in zip(names, labels, strict=True)), map(value_cell, values))
        for labels, values in zip(levels, frame.to_numpy(object), strict=True)
    ]
    head = headings(*map(_heading, names)) + number_headings(*map(str, frame.columns))
    return table(head, rows, caption=caption, css="" if "post" in names else "names")


def as_chart(page: Page, frame: pd.DataFrame, caption: str) -> Markup:
    """A line for each column, against the index."""
    if frame.empty:
        return _NOTHING
    chart = Chart(page.style, ". ".join(filter(None, (caption, page.style.amount_unit))) + ".")
    series = {str(name): column.to_numpy(float) for name, column in frame.items()}
    chart.amounts(_heading(frame.index.name), frame.index.to_numpy(float), series)
    return chart.html()


def _heading(name: object) -> str:
    words = str(name or "").replace("_", " ")
    return words[:1].upper() + words[1:]


def _label(page: Page, level: object, label: object) -> Content:
    """In a level named `post`, an id gets its link, its name and its unit."""
    if level != "post" or label not in page.model.results:
        return str(label)
    figure, _ = page.model.places[str(label)]
    unit = {Unit.AMOUNT: f", {page.style.amount_unit}", Unit.PERCENT: ", %"}.get(figure.unit)
    return reference(figure.post, str(label)), " ", figure.label, unit
