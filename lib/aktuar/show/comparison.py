"""What has moved since the previous period, and why."""

from functools import lru_cache
from math import nan

from markupsafe import Markup

from aktuar.analysis.attribution import Move, moves
from aktuar.calculate import Calculation, Period
from aktuar.engine import Figure
from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.show.charts import Bar, Chart
from aktuar.show.markup import cell, headings, join, number_cell, number_headings, reference, row, table
from aktuar.show.page import Page

_CAUSES = {
    "recalculation": "Recalculation",
    "rules": "Rules",
    "curve": "Curve",
    "assets": "Assets",
    "liabilities": "Liabilities",
    "capital": "Capital",
    "what_if": "What-if",
}


@lru_cache(1)
def _moves(calculation: Calculation) -> dict[str, Move]:
    return moves(calculation.previous, Period(calculation.recorded, calculation)) if calculation.previous else {}


def both_dates(page: Page) -> list[str]:
    assert page.calculation.previous
    return [page.style.short_date(period.valuation_date) for period in (page.calculation.previous.recorded, page.keys)]


def figure_cell(page: Page, value: float | None, figure: Figure, is_change: bool = False) -> Markup:
    printed = page.style.number(nan if value is None else value, figure.unit)
    return number_cell(page.style.points(printed) if is_change else printed)


def causes(page: Page) -> Markup:
    if not (moved := _moves(page.calculation)):
        return Markup()
    names = [name for name in _CAUSES if any(move.causes.get(name, 0) != 0 for move in moved.values())]
    lines = [
        row(
            cell(reference(id, (figure := page.one(id)).label), page.presentation.qualifiers.get(id.partition(".")[0])),
            figure_cell(page, move.old, figure),
            (figure_cell(page, move.causes.get(name, 0), figure, is_change=True) for name in names),
            figure_cell(page, move.new, figure),
        )
        for id, move in moved.items()
    ]
    before, now = both_dates(page)
    return table(headings(page.style.amount_unit) + number_headings(before, *map(_CAUSES.get, names), now), lines)


def ratio_chart(page: Page) -> Markup:
    return charts(page, 1)


def charts(page: Page, count: int | None = None) -> Markup:
    moved, drawn = _moves(page.calculation), []
    for id in filter(None, (next((id for id in ids if id in moved), None) for ids in page.presentation.drawn[:count])):
        move, figure = moved[id], page.one(id)
        steps = [Bar(words, value) for name, words in _CAUSES.items() if (value := move.causes.get(name))]
        if move.old is not None and move.new is not None and steps and None not in move.causes.values():
            unit = f" {page.style.amount_unit}." if figure.unit is Unit.AMOUNT else ""
            caption = phrase("{what}, on an axis that does not start at zero", what=phrase(figure.label))
            chart = Chart(page.style, f"{caption.said(page.style)}.{unit}", figure.unit)
            before, now = both_dates(page)
            bars = [Bar(before, move.old, is_level=True), *steps, Bar(now, move.new, is_level=True)]
            chart.waterfall(bars, cut=True, more_is_better=id in page.presentation.gains)
            drawn.append(chart.html())
    return join(drawn)
