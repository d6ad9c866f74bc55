"""The lists of the technical provisions: segments, statements and the methods of the risk margin."""

from collections import Counter
from collections.abc import Sequence

from markupsafe import Markup

from aktuar.case.placeholders import is_placeholder
from aktuar.case.sections import Section, keys_of
from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.assessment import Assessment, ProvisionsReview
from aktuar.regimes.eiopa_provisions.best_estimate.business import line_of_business
from aktuar.show.markup import (
    Content,
    cell,
    headings,
    number_cell,
    number_headings,
    reference,
    row,
    span,
    table,
    tag,
)
from aktuar.show.page import Page
from aktuar.show.prose import markdown
from aktuar.show.tables import previous_cell

_PARTS = {
    "with_cash_flows": "cash flows", "policies": "projected from policies", "indexed": "indexation", "claims": "claims",
    "ulae": "settlement expenses", "premium_provision": "premium provision", "overheads": "overheads",
    "with_guarantee": "guarantee", "reinsurance": "reinsurance", "as_a_whole": "valued as a whole",
    "rolled": "rolled forward",
}  # fmt: skip
_METHODS = {
    "given": "A full projection",
    "1": "Method 1: each risk runs off with its line",
    "2": "Method 2: the requirement runs off with the best estimate",
    "3": "Method 3: the modified duration",
    "4": "Method 4: a share of the best estimate",
}
_NOT_STATED = span("missing", "Not stated.")


def assessed(page: Page) -> Assessment:
    review = page.calculation.review
    assert isinstance(review, ProvisionsReview) and review.provisions
    return review.provisions


def _business(written: str) -> str:
    return (line_of_business(written) or written or "Not stated").capitalize()


def segments(page: Page) -> Markup:
    lines = [
        row(
            cell(line.name),
            cell(_business(line.keys.business)),
            cell(
                ", ".join(words for part, words in _PARTS.items() if part in line.features).capitalize(),
                f". Members of {line.keys.members}" if line.keys.members else None,
                f". In {line.keys.currency}" if line.keys.currency else None,
                f". On its own curve: {line.curve.description}" if line.keys.curve else None,
                f". Unbundled from {line.keys.unbundled_from}" if line.keys.unbundled_from else None,
            ),
        )
        for line in assessed(page).valuation.lines
    ]
    return table(headings("Line", "Line of business", "What it has"), lines, css="even")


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
        amounts = {name: page.model.results.get(f"TP.{name}.{line.name}") or 0 for name in posts}
        sums.setdefault(_business(line.keys.business), Counter()).update(amounts)
    posts = {
        name: label for name, label in posts.items() if any(part[name] for part in sums.values()) or name == "total"
    }
    lines = [
        row(cell(business), (page.value_cell(amounts[name]) for name in posts)) for business, amounts in sums.items()
    ]
    totals = (number_cell(page.number(page.one(f"TP.{name}"))) for name in posts)
    head = headings(page.style.amount_unit) + number_headings(*(reference(f"TP.{name}", posts[name]) for name in posts))
    lines.append(row(cell("Total"), totals, css="total"))
    if page.calculation.previous and "previous" in page.calculation.features:
        cells = (previous_cell(page, page.one(f"TP.{name}")) for name in posts)
        dated = phrase("At {day:long}", day=page.calculation.previous.recorded.valuation_date)
        lines.append(row(cell(span("default", dated.said(page.style))), cells))
    return table(head, lines)


def assumptions(page: Page) -> Markup:
    statements = {line.name: line.keys.assumptions or "" for line in assessed(page).valuation.lines}
    lines = [
        row(
            cell(span("plain", name)),
            cell(_NOT_STATED if is_placeholder(text) else tag("div", markdown(text), css="plain")),
        )
        for name, text in statements.items()
    ]
    return table(headings("Line", "The actuary's statement"), lines, css="text", wide=1)


def _statements(rows: Sequence[Section], name: str, otherwise: str) -> Markup:
    if not rows:
        return tag("p", otherwise, css="missing")
    columns = keys_of(type(rows[0]))
    lines = [
        row(cell(span("plain", text) if (text := getattr(entry, column)) else _NOT_STATED) for column in columns)
        for entry in rows
    ]
    return tag("div", table(headings(*map(str.capitalize, columns)), lines, css="even"), data_defines=name)


def judgements(page: Page) -> Markup:
    return _statements(page.keys.expert_judgements, "expert_judgements", "The case states no expert judgement.")


def actions(page: Page) -> Markup:
    return _statements(page.keys.management_actions, "management_actions", "The case states no management action.")


def methods(page: Page) -> Markup:
    margin = assessed(page).valuation.margin
    if margin is None:
        return Markup()

    def result(method: str) -> Content:
        if method in margin.methods:
            return reference(f"TP.margin_{method}", page.number(page.one(f"TP.margin_{method}"), is_linked=False))
        return (
            "Not allowed"
            if any(condition.method == method for condition in margin.conditions)
            else span("default", "No inputs")
        )

    def caveat(method: str) -> str | None:
        is_too_high = method == "3" and method in margin.methods and "tp_from_2027" in page.model.layout
        return ". Too high, since it lacks the weights that fall with time" if is_too_high else None

    lines = [
        row(
            cell(
                span("label", words), span("label", " (used)") if method == margin.keys.method else None, caveat(method)
            ),
            number_cell(result(method)),
            css="total" if method == margin.keys.method else "",
        )
        for method, words in _METHODS.items()
    ]
    return table(headings("Method") + number_headings(page.style.amount_unit), lines)


def conditions(page: Page) -> Markup:
    margin = assessed(page).valuation.margin
    lines = [
        row(
            cell(condition.method),
            cell(condition.text),
            cell("Holds" if condition.holds else span("warning" if condition.is_binding else "note", "Fails")),
        )
        for condition in sorted(margin.conditions if margin else (), key=lambda condition: condition.method)
    ]
    return table(headings("Method", "Condition", "Outcome"), lines, wide=1) if lines else Markup()


def correlations(page: Page) -> Markup:
    margin = assessed(page).valuation.margin
    if margin is None:
        return Markup()
    if not margin.keys.correlations:
        said = page.style.number(margin.keys.correlation or 0, Unit.NUMBER)
        return tag("p", f"The correlation between any two risks is {said}.") if len(margin.keys.risks) > 1 else Markup()
    lines = [
        row(cell(f"{number}. {risk.name}"), (page.value_cell(value, Unit.NUMBER) for value in values))
        for number, (risk, values) in enumerate(zip(margin.keys.risks, margin.keys.correlations, strict=True), start=1)
    ]
    head = headings("Correlation") + number_headings(*(str(at + 1) for at in range(len(lines))))
    return table(head, lines, css="matrix")
