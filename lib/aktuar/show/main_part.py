"""The lists of the report's main part: the key figures, what needs a decision, and each duty's findings."""

import re
from collections import Counter
from collections.abc import Iterable

from markupsafe import Markup

from aktuar.case.narrative import Duties
from aktuar.case.sections import keys_of
from aktuar.case.statements import NO_STATEMENT, stated, unstated_duties
from aktuar.engine import Figure
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Finding, nearest
from aktuar.engine.messages import phrase
from aktuar.show.comparison import both_dates, figure_cell
from aktuar.show.markup import Content, cell, headings, join, number_cell, number_headings, row, span, table, tag
from aktuar.show.page import Page
from aktuar.show.prose import markdown
from aktuar.show.tables import previous_cell

_MOST_WARNINGS = 6
# In characters. Longer recommendations would not leave page one a single page.
_SHORT_TEXT = 600
# A pattern for a finding's code and place, as "code where". The regime's own patterns are tried first.
_DUTY_OF = {
    "coordination": r" (narrative|signed|--set|previous)|^accept",
    "experience": r" members\.experience",
    "underwriting": r" members\.premium",
    "reliability": r"^(booked_sum_differs|hidden_booked_sum_differs|cheaper_under_stress) ",
    "data": r" (holdings|members\.table|unit)|^\w*(unread|_absent|_of_other_|_total|blank_|same_)",
}


def key_figures(page: Page, *ids: str) -> Markup:
    """Each with its value last time, and the change."""
    has_previous = "previous" in page.calculation.features

    def earlier(figure: Figure) -> Content:
        before = page.as_before(figure)
        change = number_cell("–") if before is None else figure_cell(page, figure.number - before, figure, True)
        return previous_cell(page, figure), change

    lines = [
        row(
            cell(span("label", figure.label), page.presentation.qualifiers.get(figure.post.partition(".")[0])),
            number_cell(page.number(figure)),
            earlier(figure) if has_previous else None,
            css="total" if figure.unit is Unit.PERCENT else "",
        )
        for figure in page.figures(*ids)
        if figure.column is None and figure.rows is None
        if figure.number or page.as_before(figure) or figure.id in page.calculation.headline
    ]
    dates = (
        [*reversed(both_dates(page)), "Change"] if has_previous else [page.style.short_date(page.keys.valuation_date)]
    )
    return table(headings(page.style.amount_unit) + number_headings(*dates), lines, css="key") if lines else Markup()


def _listed(page: Page, findings: Iterable[Finding]) -> Markup:
    items = [
        tag("li", span(finding.level, finding.level.capitalize()), ". ", span("plain", page.sentence(finding)))
        for finding in findings
    ]
    return tag("ul", items) if items else Markup()


def decisions(page: Page) -> Markup:
    warnings = [finding for finding in page.calculation.findings if finding.level == "warning"]
    further = phrase("Further warnings under the duties: {count}.", count=len(warnings) - _MOST_WARNINGS)
    unstated = "; ".join(map(page.style.words, unstated_duties(page.calculation.case))).lower()
    accepted = len(page.calculation.accepted)
    dealt_with = phrase("Findings that the actuary has accepted, each with a reason: {count}.", count=accepted)
    advice = stated(page.keys.narrative.recommendations)
    return join(
        _listed(page, warnings[:_MOST_WARNINGS])
        or tag("p", "No warning is open." if accepted else "The checks gave no warning."),
        tag("p", further.said(page.style)) if len(warnings) > _MOST_WARNINGS else None,
        tag("p", dealt_with.said(page.style)) if accepted else None,
        tag("p", span("missing", page.style.words(NO_STATEMENT), f" {unstated}.")) if unstated else None,
        tag("p", "The actuary has not yet given the recommendations.", css="missing")
        if advice is None
        else tag("p", "The actuary's recommendations stand before the signature.")
        if len(advice) > _SHORT_TEXT
        else (tag("p", "The actuary recommends:", css="lead"), tag("div", markdown(advice), css="own")),
    )


def duty_of(page: Page, finding: Finding) -> str:
    patterns = (*page.presentation.duties.items(), *_DUTY_OF.items())
    return next(
        (duty for duty, pattern in patterns if re.search(pattern, f"{finding.code} {finding.where}")), "methods"
    )


def duty(page: Page, name: str) -> Markup:
    """The findings that bear on one duty of the actuarial function, and the actuary's statement on it."""
    if name not in keys_of(Duties):
        raise LookupError(f"there is no duty {name}; the nearest is {nearest(name, keys_of(Duties))}")
    # The duties that lack a statement say so themselves.
    findings = [
        finding
        for finding in page.calculation.findings
        if duty_of(page, finding) == name and finding.code != "duties_unstated"
    ]
    statement: Content = None
    if text := stated(getattr(page.keys.narrative.duties, name)):
        # The optional duty has no heading of its own.
        lead = (
            keys_of(Duties)[name].meaning.title.label if name == page.keys.optional_duty else "The actuary's statement"
        )
        statement = tag("p", lead, css="lead"), tag("div", markdown(text), css="own")
    elif page.keys.has_actuarial_function and name != page.keys.optional_duty:
        statement = tag("p", "The actuary has made no statement on this.", css="missing")
    return join((tag("p", "Findings", css="lead"), _listed(page, findings)) if findings else None, statement)


def checks_counted(page: Page) -> Markup:
    """How the checks of the data came out. The workings have each one."""
    outcomes = ("Passed", "With remarks", "Not carried out")
    counts: dict[str, Counter[str]] = {}
    for check in page.calculation.review.checks:
        outcome = outcomes[2 if check.findings is None else bool(check.findings)]
        counts.setdefault(check.dimension, Counter())[outcome] += 1
    lines = [
        row(cell(dimension), (number_cell(str(count[outcome])) for outcome in outcomes))
        for dimension, count in counts.items()
    ]
    return table(headings("Checks of the data") + number_headings(*outcomes), lines) if lines else Markup()
