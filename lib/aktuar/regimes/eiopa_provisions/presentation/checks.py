"""The lists that validate the technical provisions: experience, simplifications, checks and the register."""

from collections import Counter
from collections.abc import Iterator

from markupsafe import Markup

from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.checks import Checked
from aktuar.regimes.eiopa_provisions.materiality import Tolerance
from aktuar.regimes.eiopa_provisions.presentation.lines import assessed
from aktuar.regimes.eiopa_provisions.register import Entry
from aktuar.regimes.eiopa_provisions.validation import Simplification
from aktuar.show.data import outcome
from aktuar.show.markup import (
    Content,
    cell,
    headings,
    join,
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

# What the link to each kind of evidence says. A post is called by its own name.
_LINKS = {"calculated": None, "checked": "Check", "documented": "The table"}


def payments_against_expected(page: Page) -> Markup:
    """Unlike the analysis of change, this never lets expected payments stand in for actual ones."""
    layout = page.model.layout

    def payments(line: str) -> Iterator[Markup]:
        yield number_cell(page.number(page.one(f"TP.expected.{line}")))
        if line in layout.get("tp_without_actual", ()):
            yield from (number_cell(span("missing", "Not given")), number_cell("–"))
        else:
            for post in ("TP.actual", "TP.actual_against_expected"):
                yield number_cell(page.number(page.one(f"{post}.{line}")))

    lines = [row(cell(span("plain", line)), payments(line)) for line in layout.get("tp_changed", ())]
    head = headings("Line") + number_headings("Expected in the period", "Actual payments", "Actual less expected")
    return table(head, lines, caption=page.style.amount_unit, css="columns") if lines else Markup()


def simplifications(page: Page) -> Markup:
    def line(simplification: Simplification) -> Markup:
        used, fuller = simplification.used, simplification.fuller
        return row(
            cell(simplification.what, f", {simplification.line}" if simplification.line else None),
            page.value_cell(used),
            cell(simplification.fuller_method or span("default", "None at hand")),
            (cell(), cell()) if fuller is None else (page.value_cell(fuller), page.value_cell(used - fuller)),
        )

    lines = [line(simplification) for simplification in assessed(page).simplifications]
    head = headings("Simplification") + number_headings("Used") + headings("Fuller method")
    unseen = "Any simplification behind the figures that the case gives cannot be seen here."
    if not lines:
        return tag("p", f"Apart from paying at mid-year, this calculation makes no simplification. {unseen}")
    head += number_headings("Gives", "Error")
    return join(table(head, lines, caption=page.style.amount_unit), tag("p", unseen, css="legend"))


def materiality(page: Page) -> Markup:
    def verdict(tolerance: Tolerance) -> Content:
        if not tolerance.errors:
            return span("default", "Not measured" if tolerance.unmeasured else "No simplification")
        words = span("warning", "Above the limit") if tolerance.is_exceeded else "Within the limit"
        unmeasured = phrase("; {count} not measured", count=tolerance.unmeasured).said(page.style)
        return span("label", words), unmeasured if tolerance.unmeasured else None

    tolerances = assessed(page).tolerances.values()
    lines = [
        row(
            cell(span("plain", tolerance.line)),
            page.value_cell(tolerance.provisions),
            number_cell(page.style.number(tolerance.share, Unit.RATE), None if tolerance.is_set_by_the_case else "*"),
            page.value_cell(tolerance.limit),
            page.value_cell(tolerance.error if tolerance.errors else None),
            cell(verdict(tolerance)),
        )
        for tolerance in tolerances
    ]
    if not lines:
        return Markup()
    head = headings("Line") + number_headings("Provisions", "Threshold", "Limit", "Errors") + headings("Outcome")
    has_default = not all(tolerance.is_set_by_the_case for tolerance in tolerances)
    return join(
        table(head, lines, caption=page.style.amount_unit),
        tag("p", "* The case sets no threshold, so this is our default.", css="legend") if has_default else None,
    )


def checks(page: Page) -> Markup:
    def result(check: Checked) -> Content:
        if not check.findings:
            return page.sentence(check.verdict)
        return outcome(page, check.findings), tag("p", page.sentence(check.untested)) if check.untested else None

    lines = [
        row(
            cell(", ".join(check.guidelines) or "–"),
            cell(page.sentence(check.text)),
            cell(result(check), css="linked"),
            defines=f"check-{number}",
        )
        for number, check in enumerate(assessed(page).checks, start=1)
    ]
    return table(headings("Guideline", "Check", "Outcome"), lines, css="checks", wide=1)


def register(page: Page) -> Markup:
    def status(entry: Entry) -> Content:
        if entry.status == "open":
            return span("missing", "Open")
        return entry.status.capitalize(), span("missing", " in part") if entry.is_in_part else None

    def grounds(entry: Entry) -> Iterator[Content]:
        for evidence in entry.evidence:
            yield reference(evidence.place, _LINKS[evidence.kind])
            yield (": ", page.sentence(evidence.remark), " ") if evidence.remark else ". "
        if entry.remains:
            yield tag("p", tag("em", "For the actuary: "), f"{entry.remains}.")
        yield markdown(entry.narrative) if entry.narrative else entry.absence

    entries = assessed(page).register
    lines = [
        row(cell(entry.number), cell(entry.subject), cell(status(entry)), cell(grounds(entry))) for entry in entries
    ]
    counts = Counter(entry.standing for entry in entries)
    summary = ", ".join(f"{count} {standing}" for standing, count in counts.most_common())
    head = headings("No.", "Subject", "Status", "Where, or why")
    return join(tag("p", f"Of the {len(entries)} guidelines: {summary}."), table(head, lines, css="register", wide=3))
