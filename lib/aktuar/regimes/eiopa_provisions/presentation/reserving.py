"""One line's triangles, link ratios, choices and charts."""

from collections.abc import Callable, Iterator

import numpy as np
from markupsafe import Markup

from aktuar.actuarial.claims.keys import METHODS
from aktuar.actuarial.claims.reserving import Reserving
from aktuar.engine.expression import Array, Unit
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.presentation.lines import assessed
from aktuar.show.charts import Chart
from aktuar.show.markup import Content, cell, headings, join, number_cell, number_headings, row, span, table, tag
from aktuar.show.page import Page

# In characters, for the amounts of one row of a triangle.
_LINE_LENGTH = 92
# A triangle of many months would fill dozens of pages. `book.frame` has all of it.
_MOST_ORIGINS, _MOST_DEVELOPMENTS = 24, 24
_TITLES = {"paid": "cumulative payments", "incurred": "incurred amounts", "numbers": "numbers of claims"}


def _of_each(draw: Callable[[Page, ValuedLine, Reserving], Content]) -> Callable[..., Markup]:
    """A listing of the lines that it is asked for, and by default of all that have claims."""

    def listing(page: Page, *names: str) -> Markup:
        lines = (line for line in assessed(page).valuation.lines if isinstance(line, ValuedLine))
        return join(
            draw(page, line, line.reserving) for line in lines if line.reserving and line.name in (names or [line.name])
        )

    return listing


def _matrix(
    reserving: Reserving, values: Array, caption: str, width: int, printed: Callable[[int, int], Content]
) -> Iterator[Markup]:
    """The youngest origins and the first developments, in as many blocks as the page needs."""
    origins, count = reserving.triangle.origins, min(values.shape[1], _MOST_DEVELOPMENTS)
    if len(origins) > _MOST_ORIGINS or count < values.shape[1]:
        caption += f". Cut to the last {min(len(origins), _MOST_ORIGINS)} origins and the first {count} columns"
    for ages in np.array_split(np.arange(count), -(-count // max(1, _LINE_LENGTH // (width + 2)))) if count else ():
        rows = [
            row(
                cell(origins[at]),
                (cell() if np.isnan(values[at, age]) else number_cell(printed(at, age)) for age in ages),
            )
            for at in range(len(origins))[-_MOST_ORIGINS:]
            if not np.isnan(values[at, ages]).all()
        ]
        if rows:
            yield table(headings("Origin") + number_headings(*map(str, ages + 1)), rows, caption=caption, css="columns")


@_of_each
def triangles(page: Page, line: ValuedLine, reserving: Reserving) -> Iterator[Content]:
    rate = f", from {line.keys.currency} at today's rate" if line.keys.exchange_rate else ""
    for name, triangle in reserving.given.items():
        unit, amounts = Unit.NUMBER if name == "numbers" else Unit.AMOUNT, triangle.amounts
        caption = f"Line {line.name}: {_TITLES[name]} by development {triangle.timeline.word}"
        caption += f". {page.style.amount_unit}{rate}" if unit is Unit.AMOUNT else ""
        width = len(page.style.number(-np.nanmax(np.abs(amounts)), unit))

        def printed(at: int, age: int, amounts: Array = amounts, unit: Unit = unit) -> str:
            return page.style.number(amounts[at, age], unit)

        yield _matrix(reserving, amounts, caption, width, printed)


@_of_each
def link_ratios(page: Page, line: ValuedLine, reserving: Reserving) -> Iterator[Content]:
    ratios, counted, kept = reserving.used["paid"].ratios, reserving.counted("paid"), reserving.mack.included

    def printed(at: int, step: int) -> Content:
        ratio = page.style.number(ratios[at, step], Unit.NUMBER, 3)
        return ratio if counted[at, step] else span("default", ratio, None if kept[at, step] else "*")

    adjusted = {"without large claims": reserving.large.names, "in today's prices": reserving.keys.inflation}
    caption = ", ".join([f"Line {line.name}: link ratios of the payments, by step", *filter(adjusted.get, adjusted)])
    yield _matrix(reserving, ratios, caption, 7, printed)
    keys = reserving.keys
    remarks = [f"A factor is the {'mean of the ratios' if keys.average == 'simple' else 'average by volume'}."]
    if keys.last:
        remarks.append(f"Only the last {keys.last} origins count, and the older ratios are grey.")
    if keys.exclude:
        remarks.append("A ratio with * is excluded.")
    yield tag("p", " ".join(remarks), css="legend")


@_of_each
def choices(page: Page, line: ValuedLine, reserving: Reserving) -> Markup:
    """Neighbouring origins with the same choice share a row."""
    groups: list[tuple[tuple[object, ...], list[str]]] = []
    for each in reserving.choices:
        ratio = each.loss_ratio if each.method == "bornhuetter_ferguson" else None
        made = each.method, each.basis, ratio, each.reason
        if not groups or groups[-1][0] != made:
            groups.append((made, []))
        groups[-1][1].append(each.origin)
    lines = [
        row(
            cell(origins[0], f" to {origins[-1]}" if origins[1:] else None),
            cell(
                METHODS[str(method)],
                f", on {basis}",
                f", with {page.style.number(ratio, Unit.RATE)}" if isinstance(ratio, float) else None,
            ),
            cell(span("plain", str(reason)) if reason else span("missing", "Not stated.")),
        )
        for (method, basis, ratio, reason), origins in groups
    ]
    return table(headings("Origins", "Chosen method", "The actuary's reason"), lines, css="even")


@_of_each
def tail_fit(page: Page, line: ValuedLine, reserving: Reserving) -> Markup | None:
    if not (fit := reserving.fit):
        return None
    factors = reserving.factors("paid")
    steps = np.arange(1.0, len(factors) + len(reserving.tail) + 1)
    caption = f"The tail of {line.name}: each factor less 1, on a logarithmic scale. Open points are not in the fit."
    chart = Chart(page.style, caption, Unit.NUMBER)
    chart.fit(factors - 1, np.isin(steps[: len(factors)], fit.steps), fit.at(steps) - 1)
    return chart.html()


@_of_each
def residuals(page: Page, line: ValuedLine, reserving: Reserving) -> Markup | None:
    deviations, triangle = reserving.mack.residuals, reserving.triangle
    origins, steps = np.nonzero(~np.isnan(deviations))
    if not len(steps):
        return None
    per_year, chart = (
        triangle.timeline.per_year,
        Chart(page.style, f"Residuals of {line.name}, in standard deviations."),
    )
    years = np.asarray(triangle.starts[origins] / per_year, float)
    chart.scatter(
        deviations[origins, steps],
        {"Step": steps + 1.0, "Origin": years, "Calendar year": years + (steps + 1) / per_year},
    )
    return chart.html()
