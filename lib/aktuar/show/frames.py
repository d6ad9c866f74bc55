"""Figures as pandas DataFrames."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from aktuar.actuarial.members.benefits import COVERS
from aktuar.engine import Figure, is_provision
from aktuar.engine.expression import Table, Unit
from aktuar.show.page import Page, column_name

# Payments that were projected elsewhere are not split by cover.
_MEMBER_PAYMENTS = [{cover: f"paid_{cover}" for cover in COVERS}, {"all": "paid_all"}]
_OF_THE_LINES = ("benefits", "bonuses", "expenses", "premiums", "claim_payments", "payments")
# Whole tables, each as the first set of columns that the case has, by their figures' names.
TABLES = {
    "curve": [{"rate": "spot", "forward": "curve_forward", "discount": "curve_discount"}],
    "member_payments": _MEMBER_PAYMENTS,
    "cash_flows": [{name: f"tp_{name}" for name in _OF_THE_LINES}, *_MEMBER_PAYMENTS],
}


def periods(page: Page) -> pd.DataFrame:
    """Every post with one value, in the previous period and now. Amounts are in this period's unit."""
    figures = [figure for figure in page.model.figures if figure.rows is None and figure.id in page.model.results]
    values = {figure.id: (page.as_before(figure), figure.number) for figure in figures}
    return pd.DataFrame(values.values(), pd.Index(values, name="post"), ["previous", "now"], float)


def frame_of(figures: Mapping[str, Sequence[Figure]]) -> pd.DataFrame:
    """A column for each name. Totals are left out where there are parts, so that a column can be summed.

    A figure that lacks a level of the index, as a constant beside portfolios does, is repeated along it.
    """
    columns = {name: _long(name, _without_totals(parts)) for name, parts in figures.items() if parts}
    if len(columns) == 1 and (matrix := next(iter(figures.values()))) and matrix[0].value.ndim > 1:
        return next(iter(columns.values()))
    levels = list(dict.fromkeys(level for long in columns.values() for level in long.columns[:-1]))
    widest = sorted(columns.values(), key=lambda long: -len(long.columns))
    if widest and len(widest[0].columns) <= len(levels):
        raise ValueError(f"{', '.join(columns)} have different rows, by {' and '.join(levels)}; ask for each apart")
    joined = widest[0] if widest else pd.DataFrame()
    for long in widest[1:]:
        shared = list(long.columns[:-1])
        joined = _joined(joined, long, shared, is_as_wide=len(shared) == len(levels))
    indexed = joined.set_index(list(widest[0].columns[:-1])) if levels else joined.set_axis(["total"][: len(joined)])
    return indexed.reindex(columns=list(figures))


def _joined(first: pd.DataFrame, second: pd.DataFrame, on: list[str], is_as_wide: bool) -> pd.DataFrame:
    """In the first's order, which an outer join would sort."""
    if not on:
        return first.merge(second, how="cross")
    if first[on].equals(second[on]):
        return first.join(second.iloc[:, -1])
    every = pd.concat([first[on], second[on]]).drop_duplicates().merge(first, how="left") if is_as_wide else first
    return every.merge(second, on=on, how="left")


def _without_totals(figures: Sequence[Figure]) -> Sequence[Figure]:
    by_row = [figure for figure in figures if figure.rows is not None] or figures
    return [figure for figure in by_row if figure.column] or by_row


def _long(name: str, figures: Sequence[Figure]) -> pd.DataFrame:
    """The levels of the index, and last the values."""
    parts = []
    for figure in figures:
        if figure.rows and figure.value.ndim > 1:
            return pd.DataFrame(figure.value.copy(), list(figure.rows.labels), list(figure.rows.labels))
        values = list(figure.text) if figure.unit is Unit.TEXT else figure.value.copy()
        levels: dict[str, object] = {}
        if figure.column and not name.endswith(f".{figure.column}"):
            levels[_kind_of_column(figure, figure.column)] = figure.column
        if figure.rows:
            levels[_heading(figure.rows)] = _labels(figure.rows)
        parts.append(pd.DataFrame({**levels, name: values}))
    return pd.concat(parts, ignore_index=True)


def _kind_of_column(figure: Figure, column: str) -> str:
    if figure.column_kind:
        return figure.column_kind
    if is_provision(figure.post):
        return "line"
    return "portfolio" if column_name(column) == column else "kind"


def _heading(rows: Table) -> str:
    return rows.heading.lower().replace(" ", "_")


def _labels(rows: Table) -> object:
    return np.array(rows.labels, int) if all(map(str.isdecimal, rows.labels)) and rows.keyed else list(rows.labels)
