"""The projection's charts, and its assumptions and assessments in words."""

from collections.abc import Iterator

import numpy as np
from markupsafe import Markup

from aktuar.case.sections import keys_of
from aktuar.case.statements import stated
from aktuar.engine.expression import Array, Unit
from aktuar.regimes.norway.presentation.tables import valuations_of
from aktuar.regimes.norway.projection.figures import name_of
from aktuar.regimes.norway.projection.keys import BASE, SHOCKS, OwnRisk, Projection
from aktuar.regimes.norway.projection.opening import listed_amortised_cost, listed_company
from aktuar.regimes.norway.projection.paths import FULL_COVERAGE
from aktuar.regimes.norway.projection.shocks import scenario_names
from aktuar.regimes.norway.projection.year import FLOWS, INPUTS
from aktuar.show.charts import Chart
from aktuar.show.markup import cell, headings, join, number_headings, row, span, table, tag
from aktuar.show.page import Page
from aktuar.show.prose import markdown


def _keys(page: Page) -> Projection:
    keys = valuations_of(page.calculation).case.keys.projection
    assert keys
    return keys


def _path(page: Page, post: str, scenario: str) -> Array:
    return page.model[f"{name_of(post)}.{scenario}"].value


def _years(page: Page) -> Array:
    return page.keys.valuation_date.year + np.arange(_keys(page).years + 1.0)


def coverage_chart(page: Page) -> Markup:
    years, lines = _years(page), {}
    for name in scenario_names(_keys(page)):
        closing, before = _path(page, "SK.coverage", name), _path(page, "before_call", name)
        values = np.append(closing[0], np.column_stack([before, closing[1:]]))
        lines[name.replace("_", " ")] = np.repeat(years, 2)[1:], values
    if np.isnan(_path(page, "SK.coverage", BASE)).all():
        return Markup()
    caption = page.style.words("Coverage of the requirement at each year's end. The shaded area is below the limit.")
    if any(_path(page, "call", name).any() for name in scenario_names(_keys(page))):
        caption += " " + page.style.words("A vertical step is a payment from the sponsor.")
    chart = Chart(page.style, caption, Unit.PERCENT)
    chart.outlook(lines, FULL_COVERAGE)
    return chart.html()


def buffer_chart(page: Page) -> Markup:
    chart, names = Chart(page.style, f"The buffer fund. {page.style.amount_unit}."), scenario_names(_keys(page))
    chart.outlook({name.replace("_", " "): (_years(page), _path(page, "buffer", name)) for name in names}, None)
    return chart.html()


def fan(page: Page) -> Markup:
    def from_today(percentile: str) -> Array:
        return np.append(_path(page, "SK.coverage", BASE)[0], _path(page, "before_call", percentile))

    if np.isnan(from_today("p50")).any():
        return Markup()
    caption = "Coverage before the sponsor pays. The dark band holds half of the paths, and both bands nine in ten."
    chart = Chart(page.style, page.style.words(caption), Unit.PERCENT)
    lines = {
        page.style.words(name): (_years(page), from_today(of)) for name, of in (("Median", "p50"), ("One in 100", "p1"))
    }
    chart.outlook(
        lines, FULL_COVERAGE, np.array([[from_today(f"p{edge}") for edge in band] for band in ((5, 95), (25, 75))])
    )
    return chart.html()


def outcomes(page: Page) -> Markup:
    """For a board: the worst of each scenario, and what it costs the sponsor."""

    def line(name: str) -> Markup:
        before = _path(page, "before_call", name)
        lowest = int(np.argmin(np.nan_to_num(before, nan=np.inf)))
        return row(
            cell(span("plain", name.replace("_", " "))),
            page.value_cell(before[lowest], Unit.PERCENT),
            page.value_cell(_years(page)[lowest + 1], Unit.CALENDAR_YEAR),
            page.value_cell(_path(page, "SK.coverage", name)[-1], Unit.PERCENT),
            page.value_cell(_path(page, "sold", name).sum()),
            page.value_cell(_path(page, "call", name).sum()),
        )

    titles = ("Lowest coverage", "In the year", "Coverage at the end", "Equities sold", "Paid by the sponsor")
    lines = map(line, scenario_names(_keys(page)))
    return table(headings("Scenario") + number_headings(*titles), lines, caption=page.style.amount_unit, css="names")


def _choices(page: Page, keys: Projection) -> Iterator[tuple[str, str]]:
    def rate(value: float) -> str:
        return page.style.number(value, Unit.RATE)

    def coverage(value: float) -> str:
        return page.style.number(value, Unit.PERCENT)

    treated = valuations_of(page.calculation).treated
    excess = (f"{rate(value)} on {name}" for name, value in keys.excess_returns)
    yield "Returns above the one-year rate", "; ".join(excess)
    otherwise = "From the asset list" if listed_company(treated) else "Its share of every class, by the books' totals"
    yield "The company's assets", "As typed" if keys.company else otherwise
    otherwise = "From the asset list" if listed_amortised_cost(treated) else "None"
    yield "Bonds at amortised cost", "As typed" if keys.amortised_cost else otherwise
    target = (
        "" if keys.buffer_target is None else f", and is released above {rate(keys.buffer_target)} of the provisions"
    )
    yield "The buffer fund", f"Gets {rate(keys.buffer_share)} of an interest surplus{target}"
    restored = "Restored each year, so equities that were sold are bought back" if keys.sale else "Restored each year"
    yield "The mix of assets", restored if keys.rebalance else "Drifts with the markets"
    sale, call = keys.sale, keys.call
    yield "Sale of equities", f"{rate(sale.share)} of them, below {coverage(sale.below)}" if sale else "None"
    if call:
        limit = "without limit" if call.limit is None else f"at most {page.style.with_unit(call.limit, Unit.AMOUNT)}"
        yield "Call on the sponsor", f"Below {coverage(call.below)}, back up to {coverage(call.target)}; {limit}"
    else:
        yield "Call on the sponsor", "None"
    if paths := keys.simulation:
        yield "Random paths", f"{page.style.number(paths.count, Unit.NUMBER)}, with the seed {paths.seed}"
        yield "Their volatilities", "; ".join(f"{rate(value)} for {name}" for name, value in paths.volatility)
        yield "Their correlation and mean reversion", f"{rate(paths.correlation)} and {rate(paths.mean_reversion)}"


def assumptions(page: Page) -> Markup:
    keys = _keys(page)
    choices = table(headings("Assumption", ""), (row(map(cell, pair)) for pair in _choices(page, keys)), wide=1)
    flows = [
        row(
            cell(flow.portfolio),
            page.value_cell(flow.year, Unit.NUMBER),
            (page.value_cell(getattr(flow, key), INPUTS[name][2]) for key, name in FLOWS.items()),
        )
        for flow in keys.flows
        if flow.year <= keys.years
    ]
    shocks = [
        row(
            cell(span("plain", shock.name)),
            page.value_cell(shock.year, Unit.NUMBER),
            (page.value_cell(getattr(shock, kind) or None, Unit.RATE) for kind in SHOCKS),
        )
        for shock in keys.scenarios
        if shock.year <= keys.years
    ]
    of_flows = headings("Portfolio") + number_headings("From year", *map(str.capitalize, FLOWS))
    of_shocks = headings("Scenario") + number_headings("Year", *map(str.capitalize, SHOCKS))
    return join(
        choices,
        table(of_flows, flows, caption=f"Yearly flows. {page.style.amount_unit}")
        if flows
        else tag("p", "The case gives no flows, so no premiums come in and no benefits are paid.", css="missing"),
        table(of_shocks, shocks, caption="Shocks at the year's end", css="names") if shocks else None,
    )


def own_risk(page: Page) -> Markup:
    points = valuations_of(page.calculation).case.keys.narrative.own_risk
    lines = [
        row(
            cell(info.meaning.title.label),
            (
                cell(markdown(text) if stated(text) else span("missing", "Not stated."))
                for _, text in getattr(points, name)
            ),
        )
        for name, info in keys_of(OwnRisk).items()
    ]
    return table(headings("Point, with its paragraph of § 28", "The board", "The actuary"), lines, css="text even")
