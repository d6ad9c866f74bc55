"""What has moved since the previous period, and why."""

from collections.abc import Sequence
from functools import lru_cache
from math import nan

from markupsafe import Markup

from aktuar.analysis.attribution import Move, moves
from aktuar.calculate import Calculation, Period
from aktuar.engine import Figure
from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.show.charts import Bar, Chart
from aktuar.show.markup import cell, heading, join, reference, row, table
from aktuar.show.page import Page, column_name

_CAUSES = {
    "recalculation": "Recalculation",
    "rules": "Rules",
    "curve": "Curve",
    "assets": "Assets",
    "liabilities": "Liabilities",
    "capital": "Capital",
    "what_if": "What-if",
}
_DRAWN = (("SK.coverage", "A.11", "TP.total"), ("A.8",), ("A.9",))
_MAIN_AMOUNTS = (
    "B.6", "P.10", "P.11", "B.25", "C.1", "D.1", "P.10.buffers", "Q.5", "B.38", "B.39", "C.7", "D.4", "E.5", "F.3",
    "G.3", "A.2", "A.3", "A.4", "A.7",
)  # fmt: skip


@lru_cache(1)
def _moves(calculation: Calculation) -> dict[str, Move]:
    return moves(calculation.previous, Period(calculation.recorded, calculation)) if calculation.previous else {}


def _dates(page: Page) -> list[str]:
    assert page.calculation.previous
    return [page.style.short_date(one.valuation_date) for one in (page.calculation.previous.recorded, page.keys)]


def _number(page: Page, value: float | None, figure: Figure, is_change: bool = False) -> Markup:
    printed = page.style.number(nan if value is None else value, figure.unit)
    return cell(page.style.points(printed) if is_change else printed, css="num")


def causes(page: Page) -> Markup:
    if not (found := _moves(page.calculation)):
        return Markup()
    names = [name for name in _CAUSES if any(move.causes.get(name, 0) != 0 for move in found.values())]
    lines = [
        row(
            cell(reference(id, (figure := page.one(id)).label), ", test II" * id.startswith("a.")),
            _number(page, move.old, figure),
            (_number(page, move.causes.get(name, 0), figure, is_change=True) for name in names),
            _number(page, move.new, figure),
        )
        for id, move in found.items()
    ]
    before, now = _dates(page)
    head = [heading(name, css="num") for name in (before, *map(_CAUSES.__getitem__, names), now)]
    return table([heading(page.style.amount_unit), *head], lines)


def ratio_chart(page: Page) -> Markup:
    return charts(page, _DRAWN[:1])


def charts(page: Page, choices: Sequence[Sequence[str]] = _DRAWN) -> Markup:
    found, drawn = _moves(page.calculation), []
    for id in filter(None, (next((id for id in ids if id in found), None) for ids in choices)):
        move, figure = found[id], page.one(id)
        steps = [Bar(words, value) for name, words in _CAUSES.items() if (value := move.causes.get(name))]
        if move.old is not None and move.new is not None and steps and None not in move.causes.values():
            unit = f" {page.style.amount_unit}." * (figure.unit is Unit.AMOUNT)
            caption = phrase("{what}, on an axis that does not start at zero", what=phrase(figure.label))
            chart = Chart(page.style, f"{caption.said(page.style)}.{unit}", figure.unit)
            before, now = _dates(page)
            chart.waterfall(
                [Bar(before, move.old, True), *steps, Bar(now, move.new, True)], True, id in ("SK.coverage", "A.9")
            )
            drawn.append(chart.html())
    return join(drawn)


def main_amounts(page: Page) -> Markup:
    figures = (one for one in page.figures(*_MAIN_AMOUNTS) if one.column is None or one.post == "C.1")
    lines = [
        row(
            cell(reference(figure.post), css="id"),
            cell(figure.label, f", {column_name(figure.column).lower()}" if figure.column else None),
            _number(page, before, figure),
            cell(page.number(figure), css="num"),
            _number(page, figure.number - before, figure),
        )
        for figure in figures
        if (before := page.as_before(figure)) is not None and (before or figure.number) and figure.id != "C.1"
    ]
    if not lines:
        return Markup()
    head = [
        heading("Post"),
        heading(page.style.amount_unit),
        *(heading(name, css="num") for name in (*_dates(page), "Change")),
    ]
    return table(head, lines, wide=1)
