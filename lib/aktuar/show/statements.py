"""What the report states in words: findings, the actuary's own text, and changed constants."""

from collections.abc import Mapping

from markupsafe import Markup

from aktuar.case.recommendations import to_follow_up
from aktuar.case.statements import NO_STATEMENT, duties_of, stated, unstated_duties
from aktuar.engine.messages import phrase
from aktuar.show.markup import cell, headings, join, number_headings, row, span, table, tag
from aktuar.show.page import Page, row_name
from aktuar.show.prose import markdown

_MOST_WARNINGS = 10


def findings(page: Page) -> Markup:
    lines = [
        row(
            cell(span(finding.level, finding.level.capitalize())),
            cell(page.sentence(finding), " ", span("source", f"({finding.where})"), css="linked"),
        )
        for finding in page.calculation.findings
        # A report on the curve alone has no result for an absent risk to flatter.
        if not (page.calculation.case.is_curve_only and finding.code == "risk_absent")
    ]
    nothing = "No finding is open." if page.calculation.accepted else "The checks found nothing to remark on."
    return join(table((), lines, css="findings", wide=1) if lines else tag("p", nothing), accepted_findings(page))


def accepted_findings(page: Page) -> Markup:
    lines = [
        row(
            cell(span("note", "Accepted")),
            cell(
                tag(
                    "p",
                    page.sentence(finding),
                    None if page.is_for_the_board else span("source", f" ({finding.where})"),
                ),
                tag("p", tag("em", "The reason:"), " ", span("plain", reason)),
                css="linked",
            ),
        )
        for finding, reason in page.calculation.accepted
    ]
    return (
        table((), lines, caption="Findings that the actuary has accepted", css="findings", wide=1)
        if lines
        else Markup()
    )


def warnings(page: Page) -> Markup:
    """For the board, which is spared the notes."""
    listed = [finding for finding in page.calculation.findings if finding.level == "warning"][:_MOST_WARNINGS]
    # The duties have a paragraph of their own.
    are_open = any(finding.code == "duties_unstated" for finding in page.calculation.findings)
    unstated = unstated_duties(page.calculation.case) if are_open else []
    others = len(page.calculation.findings) - len(listed) - bool(unstated)
    further = phrase("Further findings in the full report: {count}.", count=others)
    accepted = len(page.calculation.accepted)
    dealt_with = phrase("Findings that the actuary has accepted, each with a reason: {count}.", count=accepted)
    is_english = page.keys.language != "en" and any(shown.template not in page.style.catalogue for shown in listed)
    return join(
        tag("ul", (tag("li", span("plain", page.sentence(finding))) for finding in listed))
        if listed
        else tag("p", "No warning is open." if accepted else "The checks gave no warning."),
        tag("p", "Technical warnings are quoted in English.", css="legend") if is_english else None,
        tag("p", page.style.words(NO_STATEMENT), " ", "; ".join(map(page.style.words, unstated)).lower(), ".")
        if unstated
        else None,
        tag("p", further.said(page.style), css="legend") if others else None,
        tag("p", dealt_with.said(page.style), css="legend") if accepted else None,
    )


def narrative(page: Page, key: str) -> Markup:
    if text := stated(getattr(page.keys.narrative, key)):
        return tag("div", markdown(text), css="own")
    return tag("p", f"The actuary has not yet given the {key}.", css="missing")


def follow_up(page: Page) -> Markup:
    """A case that is silent on the previous period's recommendations still shows them."""
    calculation = page.calculation
    outcomes = [(given.recommendation, stated(given.outcome)) for given in page.keys.narrative.follow_up]
    earlier = calculation.previous.calculation if calculation.previous else None
    if earlier and not outcomes:
        outcomes = [(recommendation, None) for recommendation in to_follow_up(earlier.case.keys.narrative)]
    lines = [
        row(
            cell(tag("div", markdown(recommendation), css="plain")),
            cell(tag("div", markdown(outcome), css="plain") if outcome else span("missing", "Not stated.")),
        )
        for recommendation, outcome in outcomes
    ]
    return table(headings("Earlier recommendation", "What became of it"), lines, css="even") if lines else Markup()


def topic_rows(texts: Mapping[str, str | None]) -> list[Markup]:
    return [
        row(cell(label), cell(markdown(text) if text else span("missing", "Not stated.")))
        for label, text in texts.items()
    ]


def duties(page: Page) -> Markup:
    head = headings("Duty", "The actuary's statement")
    return table(head, topic_rows(duties_of(page.keys)), css="text", wide=1)


def comments(page: Page) -> Markup:
    given = page.keys.narrative.comments
    lines = [row(cell(post, css="linked"), cell(markdown(text))) for post, text in given.items() if stated(text)]
    head = headings("Post", "The actuary's comment")
    return table(head, lines, css="text", wide=1) if lines else tag("p", "The actuary has commented on no post.")


def changes(page: Page) -> Markup:
    lines = [
        row(
            cell(span("label", change.label), f", {row_name(change.part)}" if change.part else None),
            (page.value_cell(value, change.unit) for value in (change.lawful, change.used)),
        )
        for change in page.calculation.valuations.changes
    ]
    return table(headings("Changed constant") + number_headings("In the law", "Used here"), lines)


def signature(page: Page) -> Markup:
    if signed := page.keys.signed:
        name, status = tag("strong", signed.by, css="plain"), phrase("Signed on {day:long}", day=signed.date)
    else:
        name, status = tag("strong", "Not signed"), phrase("This report is a draft until the actuary signs it.")
    return tag("div", tag("p", name), tag("p", status.said(page.style)), css="signature")
