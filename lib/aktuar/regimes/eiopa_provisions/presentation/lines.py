"""The lists of the technical provisions: segments, triangles and the methods of the risk margin."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from markupsafe import Markup

from aktuar.case.placeholders import is_placeholder
from aktuar.case.sections import Section, keys_of
from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.assessment import Assessment, ProvisionsReview
from aktuar.regimes.eiopa_provisions.best_estimate.business import line_of_business
from aktuar.regimes.eiopa_provisions.best_estimate.claims import METHODS, Reserving
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.show.charts import Chart
from aktuar.show.markup import Content, cell, heading, join, reference, row, span, table, tag
from aktuar.show.page import Page
from aktuar.show.prose import markdown

_PARTS = {
    "with_cash_flows": "cash flows", "indexed": "indexation", "claims": "claims", "ulae": "settlement expenses",
    "premium_provision": "premium provision", "overheads": "overheads", "with_guarantee": "guarantee",
    "reinsurance": "reinsurance", "as_a_whole": "valued as a whole", "rolled": "rolled forward",
}  # fmt: skip
_METHODS = {
    "given": "A full projection",
    "1": "Method 1: each risk runs off with its line",
    "2": "Method 2: the requirement runs off with the best estimate",
    "3": "Method 3: the modified duration",
    "4": "Method 4: a share of the best estimate",
}
# In characters, for the amounts of one row of a triangle.
_LINE_LENGTH = 92
_NOT_STATED = span("missing", "Not stated.")


def assessed(page: Page) -> Assessment:
    review = page.calculation.review
    assert isinstance(review, ProvisionsReview) and review.provisions
    return review.provisions


def _business(written: str) -> str:
    return (line_of_business(written) or written or "Not stated").capitalize()


def amount_cell(page: Page, value: float) -> Markup:
    return cell(page.style.number(value, Unit.AMOUNT), css="num")


def segments(page: Page) -> Markup:
    lines = [
        row(
            cell(line.name),
            cell(_business(line.keys.business)),
            cell(
                ", ".join(words for part, words in _PARTS.items() if part in line.features).capitalize(),
                f". Members of {line.keys.members}" if line.keys.members else None,
                f". Unbundled from {line.keys.unbundled_from}" if line.keys.unbundled_from else None,
            ),
        )
        for line in assessed(page).valuation.lines
    ]
    return table([*map(heading, ("Line", "Line of business", "What it has"))], lines, css="even")


def by_business(page: Page) -> Markup:
    posts = {
        "best_estimate": "Best estimate",
        "risk_margin": "Risk margin",
        "as_a_whole": "As a whole",
        "total": "Provisions",
        "net": "Net best estimate",
    }
    sums: dict[str, Counter[str]] = {}
    for line in assessed(page).valuation.lines:
        found = {name: page.model.results.get(f"TP.{name}.{line.name}") or 0 for name in posts}
        sums.setdefault(_business(line.keys.business), Counter()).update(found)
    posts = {name: label for name, label in posts.items() if any(one[name] for one in sums.values()) or name == "total"}
    lines = [
        row(cell(business), (amount_cell(page, found[name]) for name in posts)) for business, found in sums.items()
    ]
    totals = (cell(page.number(page.one(f"TP.{name}")), css="num") for name in posts)
    head = [
        heading(page.style.amount_unit),
        *(heading(reference(f"TP.{name}", label), css="num") for name, label in posts.items()),
    ]
    lines.append(row(cell("Total"), totals, css="total"))
    if page.calculation.previous and "previous" in page.calculation.features:
        before = (page.as_before(page.one(f"TP.{name}")) for name in posts)
        amounts = (
            cell("–" if one is None else span("default", page.style.number(one, Unit.AMOUNT)), css="num")
            for one in before
        )
        dated = phrase("At {day:long}", day=page.calculation.previous.recorded.valuation_date)
        lines.append(row(cell(span("default", dated.said(page.style))), amounts))
    return table(head, lines)


def assumptions(page: Page) -> Markup:
    statements = {line.name: line.keys.assumptions or "" for line in assessed(page).valuation.lines}
    lines = [
        row(cell(name), cell(_NOT_STATED if is_placeholder(text) else markdown(text)))
        for name, text in statements.items()
    ]
    return table([heading("Line"), heading("The actuary's statement")], lines, css="text", wide=1)


def _statements(rows: Sequence[Section], name: str, otherwise: str) -> Markup:
    if not rows:
        return tag("p", otherwise, css="missing")
    columns = keys_of(type(rows[0]))
    lines = [row(cell(getattr(one, column) or _NOT_STATED) for column in columns) for one in rows]
    return tag("div", table([heading(column.capitalize()) for column in columns], lines, css="even"), data_defines=name)


def judgements(page: Page) -> Markup:
    return _statements(page.keys.expert_judgements, "expert_judgements", "The case states no expert judgement.")


def actions(page: Page) -> Markup:
    return _statements(page.keys.management_actions, "management_actions", "The case states no management action.")


def _reservings(page: Page) -> Iterator[tuple[str, Reserving]]:
    for line in assessed(page).valuation.lines:
        if isinstance(line, ValuedLine) and line.reserving:
            yield line.name, line.reserving


def triangles(page: Page) -> Markup:
    return join(_triangle(page, name, reserving) for name, reserving in _reservings(page))


def _triangle(page: Page, name: str, reserving: Reserving) -> Iterator[Content]:
    triangle, keys = reserving.triangle, reserving.keys
    count, widest = triangle.paid.shape[1], len(page.style.number(-np.nanmax(np.abs(triangle.paid)), Unit.AMOUNT))
    blocks = -(-count // max(1, _LINE_LENGTH // (widest + 2)))

    def paid(at: int, lag: int) -> Markup:
        if np.isnan(value := triangle.paid[at, lag]):
            return cell()
        is_left_out = bool(lag and not triangle.included[at, lag - 1])
        return cell(page.style.number(value, Unit.AMOUNT), "*" * is_left_out, css="num")

    caption = f"Line {name}: cumulative payments by development year. {page.style.amount_unit}"
    for lags in np.array_split(np.arange(count), blocks):
        rows = [
            row(cell(str(origin)), (paid(at, lag) for lag in lags))
            for at, origin in enumerate(triangle.origins)
            if triangle.lags[at] >= lags[0]
        ]
        yield table(
            [heading("Origin"), *(heading(str(lag + 1), css="num") for lag in lags)],
            rows,
            caption=caption,
            css="columns",
        )
    remarks = [
        f"The method is {METHODS[keys.method]}"
        if "-" in METHODS[keys.method]
        else f"The method is {METHODS[keys.method].lower()}"
    ]
    remarks += [f"the loss ratio is {page.style.number(keys.loss_ratio or 0, Unit.RATE)}"] * (
        keys.method == "bornhuetter_ferguson"
    )
    remarks += [
        f"the tail factor is {page.style.number(keys.tail, Unit.NUMBER)}" if keys.tail != 1 else "there is no tail"
    ]
    yield tag(
        "p", "; ".join(remarks), ".", " The ratio up to a cell with * is left out." * bool(keys.exclude), css="legend"
    )


def residuals(page: Page) -> Markup:
    charts = []
    for name, reserving in _reservings(page):
        found = reserving.ladder.residuals
        origins, steps = np.nonzero(~np.isnan(found))
        if len(steps):
            years = origins + float(reserving.triangle.first_origin)
            chart = Chart(page.style, f"Residuals of {name}, in standard deviations.")
            chart.scatter(
                found[origins, steps], {"Step": steps + 1.0, "Origin": years, "Calendar year": years + steps + 1}
            )
            charts.append(chart.html())
    return join(charts)


def methods(page: Page) -> Markup:
    margin = assessed(page).valuation.margin
    if margin is None:
        return Markup()

    def result(method: str) -> Content:
        if method in margin.methods:
            return reference(f"TP.margin_{method}", page.number(page.one(f"TP.margin_{method}")))
        return "Not allowed" if any(one.method == method for one in margin.conditions) else span("default", "No inputs")

    def caveat(method: str) -> str | None:
        is_too_high = method == "3" and method in margin.methods and "tp_from_2027" in page.model.layout
        return ". Too high, since it lacks the weights that fall with time" if is_too_high else None

    lines = [
        row(
            cell(words, " (used)" if method == margin.keys.method else None, caveat(method)),
            cell(result(method), css="num"),
            css="total" * (method == margin.keys.method),
        )
        for method, words in _METHODS.items()
    ]
    return table([heading("Method"), heading(page.style.amount_unit, css="num")], lines)


def conditions(page: Page) -> Markup:
    margin = assessed(page).valuation.margin
    lines = [
        row(
            cell(one.method),
            cell(one.text),
            cell("Holds" if one.holds else span("warning" if one.is_binding else "note", "Fails")),
        )
        for one in sorted(margin.conditions if margin else (), key=lambda one: one.method)
    ]
    return table([*map(heading, ("Method", "Condition", "Outcome"))], lines, wide=1) if lines else Markup()


def correlations(page: Page) -> Markup:
    margin = assessed(page).valuation.margin
    if margin is None:
        return Markup()
    if not margin.keys.correlations:
        said = page.style.number(margin.keys.correlation or 0, Unit.NUMBER)
        return tag("p", f"The correlation between any two risks is {said}.") if len(margin.keys.risks) > 1 else Markup()
    lines = [
        row(cell(f"{number}. {risk.name}"), (cell(page.style.number(one, Unit.NUMBER), css="num") for one in values))
        for number, (risk, values) in enumerate(zip(margin.keys.risks, margin.keys.correlations, strict=True), start=1)
    ]
    return table(
        [heading("Correlation"), *(heading(str(at + 1), css="num") for at in range(len(lines)))], lines, css="matrix"
    )
