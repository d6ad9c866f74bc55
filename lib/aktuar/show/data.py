"""What the report says about its data: the sources, the checks, the limitations, and every asset's posts."""

from collections.abc import Sequence

from markupsafe import Markup

from aktuar.actuarial.members.keys import SEXES
from aktuar.case.tables.sources import Source
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Finding
from aktuar.engine.messages import phrase
from aktuar.engine.regime import Outcome
from aktuar.show.markup import Content, cell, headings, number_cell, number_headings, row, span, table, tag
from aktuar.show.page import Page

BASES = {"tariff": "Tariff", "best_estimate": "Best estimate"}
_ASSUMPTIONS = {
    "mortality": "Mortality",
    "death_mortality": "Mortality for death",
    "partner": "Partner",
    "disability": "Disability",
}
_BASES_IN_WORDS = {"K2013-longevity": "K2013 for longevity risk", "K2013-death": "K2013 for death risk"}
_FURTHER = {"children": "Children", "afp_take_up": "Share of AFP that is drawn"}


def sources(page: Page) -> Markup:
    case = page.calculation.case
    checksums, read = case.checksums(), {source.file for source in case.sources}
    whole = [Source(case.file, case.file.name, "The case", dated=case.keys.valuation_date)]
    earlier = (case.previous, *case.earlier_files)
    whole += [
        Source(file, file.name, "The previous period" if file in earlier else "Keys or text")
        for file in case.files[1:]
        if file not in read
    ]

    def dated(source: Source) -> Markup:
        return cell(page.style.short_date(source.dated) if source.dated else span("default", "Not stated"))

    def rows(source: Source) -> str:
        return "–" if source.rows is None else page.style.number(source.rows, Unit.NUMBER)

    if page.is_for_the_board:
        lines = [
            row(cell(span("plain", source.name)), dated(source), number_cell(rows(source))) for source in case.sources
        ]
        return table(headings("File", "Date") + number_headings("Rows"), dict.fromkeys(lines)) if lines else Markup()
    lines = [
        row(
            cell(source.name),
            cell(source.use),
            dated(source),
            number_cell(rows(source), " and a total" if source.rows is not None and source.has_total else None),
            cell(tag("code", checksums[source.file][:16])),
        )
        for source in dict.fromkeys([*whole, *case.sources])
    ]
    head = headings("Source", "Used for", "Date") + number_headings("Rows") + headings("SHA-256, first 16 digits")
    return table(head, lines)


def assumptions(page: Page, name: str) -> dict[str, str]:
    """One of the members' two bases, in words."""
    members, tree = page.keys.members, page.calculation.case.tree
    if not (members and getattr(members, name) and page.keys.has_member_file):
        return {}

    def said(template: str, **values: object) -> str:
        return phrase(template, **values).said(page.style)

    def described(part: str) -> str:
        given = getattr(getattr(members, name), part)
        if given is None:
            is_inherited = name != "tariff" and members.tariff
            return described("mortality") if part == "death_mortality" else "As the tariff" if is_inherited else "None"
        if part == "afp_take_up":
            return page.style.number(given, Unit.RATE)
        node = tree.find(("members", name, part, "table"))
        basis = getattr(given, "basis", None)
        if basis and page.is_for_the_board:
            basis = page.style.words(_BASES_IN_WORDS[basis])
        words = [basis or (node.place if node else page.style.words("The tariff's table"))]
        if part == "partner":
            chance = words[0] if given.table else page.style.number(given.probability, Unit.RATE)
            older = page.style.with_unit(given.age_difference, Unit.YEARS)
            return said("{chance}; the man is {older} older", chance=chance, older=older)
        if getattr(given, "base_year", None):
            words.append(said("as at {year:g}", year=given.base_year))
        if getattr(given, "scale", 1) != 1:
            words.append(said("times {scale:g}", scale=given.scale))
        return ", ".join(words)

    bases = [basis for basis in (members.tariff, members.best_estimate) if basis]
    further = {
        part: label for part, label in _FURTHER.items() if any(getattr(basis, part) is not None for basis in bases)
    }
    words = {label: described(part) for part, label in (_ASSUMPTIONS | further).items()}
    if members.waiting_period:
        words["Waiting period"] = page.style.with_unit(members.waiting_period, Unit.YEARS)
    if members.loading:
        loadings = (
            said(
                "{rate} in {portfolio}",
                rate=page.style.number(rate, Unit.RATE),
                portfolio=page.column_words(part),
            )
            for part, rate in members.loading.items()
        )
        words["Administration reserve"] = "; ".join(loadings)
    return words


def bases(page: Page) -> Markup:
    given = {label: words for name, label in BASES.items() if (words := assumptions(page, name))}
    lines = [
        row(cell(label), (cell(words[label]) for words in given.values())) for label in given.get("Best estimate", ())
    ]
    shown = table(headings("Assumption", *given), lines, css="even")
    return tag("div", shown, data_defines="bases") if lines else Markup()


def k2013(page: Page) -> Markup:
    basis = Parameters("k2013", page.keys.valuation_date)
    constants = {
        f"{letter}, {name}": {sex: basis[name][sex][at] for sex in SEXES}
        for name in ("K2013-longevity", "K2013-death")
        for at, letter in enumerate("ab")
    }
    constants |= {f"w{digit}": {sex: basis["improvement"][sex][at] for sex in SEXES} for at, digit in enumerate("₀₁₂")}
    lines = [
        row(cell(name), (page.value_cell(values[sex], Unit.NUMBER, 6) for sex in SEXES))
        for name, values in constants.items()
    ]
    caption = f"c = {basis['growth']:g} and t₀ = {basis['base_year']}"
    return table(headings("Constant") + number_headings("Men", "Women"), lines, caption=page.style.sentence(caption))


def outcome(page: Page, findings: Sequence[Finding]) -> Content:
    reasons = dict(page.calculation.accepted)

    def said(finding: Finding) -> Markup:
        if reason := reasons.get(finding):
            accepted = span("note", "Accepted. "), page.sentence(finding)
            return tag("p", accepted, " ", tag("em", "The reason:"), " ", span("plain", reason))
        return tag("p", span(finding.level, f"{finding.level.capitalize()}. "), page.sentence(finding))

    return list(map(said, findings)) or "Passed"


def checks(page: Page) -> Markup:
    def result(check: Outcome) -> Content:
        if check.findings is None:
            return span("default", page.sentence(f"Not checked: the case has no {check.lacking}."))
        return outcome(page, check.findings)

    # Those that were carried out come first.
    ordered = sorted(page.calculation.review.checks, key=lambda check: check.findings is None)
    lines = [
        row(cell(check.dimension), cell(page.sentence(check.text), css="linked"), cell(result(check), css="linked"))
        for check in ordered
    ]
    return table(headings("Criterion", "Check", "Outcome"), lines, css="checks", wide=1)


def limitations(page: Page) -> Markup:
    lines = [
        row(
            cell(span("plain", text) if text else span("missing", "Not stated."))
            for text in (entry.subject, entry.limitation, entry.reason, entry.effect, entry.owner)
        )
        for entry in page.keys.data_limitations
    ]
    head = headings("Data", "Limitation", "Reason", "Effect", "Owner")
    if not lines:
        return tag("p", "The case states no limitation.")
    return tag("div", table(head, lines, css="even"), data_defines="data_limitations")
