"""Tables of the Norwegian chapters that are no posts."""

from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.case.narrative import Assumptions
from aktuar.case.sections import keys_of
from aktuar.case.statements import stated_assumption
from aktuar.engine.expression import Unit
from aktuar.regimes.norway.holdings.profile import ASSET_ROWS_FILE, row_by_row
from aktuar.regimes.norway.holdings.sponsors import sponsor_investments
from aktuar.regimes.norway.inputs import portfolios_of
from aktuar.regimes.norway.liabilities.premium_reserve import only_calculated
from aktuar.regimes.norway.valuations import Valuations
from aktuar.show.comparison import both_dates, figure_cell
from aktuar.show.markup import (
    cell,
    fold_if_long,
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
from aktuar.show.page import Page, column_name
from aktuar.show.statements import topic_rows

_MOST_ASSETS_PRINTED = 150
_MAIN_AMOUNTS = (
    "B.6", "P.10", "P.11", "B.25", "C.1", "D.1", "P.10.buffers", "Q.5", "B.38", "B.39", "C.7", "D.4", "E.5", "F.3",
    "G.3", "A.2", "A.3", "A.4", "A.7",
)  # fmt: skip
_ORIGINS = {"typed": "Typed in the case", "booked": "The booked reserve", "calculated": "Only calculated"}


def valuations_of(calculation: Calculation) -> Valuations:
    assert isinstance(calculation.valuations, Valuations)
    return calculation.valuations


def premium_reserves(page: Page) -> Markup:
    lines = [
        row(
            cell(reserve.portfolio),
            map(page.value_cell, (reserve.typed, reserve.booked, reserve.calculated, reserve.shortfall)),
            cell(_ORIGINS[reserve.origin]),
        )
        for reserve in valuations_of(page.calculation).reserves
    ]
    head = headings("Portfolio") + number_headings("Typed", "Booked", "Calculated", "Shortfall") + headings("B.1 is")
    return table(head, lines, caption=page.style.amount_unit) if lines else Markup()


def calculated_reserves(page: Page) -> Markup:
    """It stands under a table that has B.1."""
    if not (names := only_calculated(valuations_of(page.calculation).reserves)):
        return Markup()
    text = f" of {', '.join(names)} is only calculated on the tariff, and is not taken from the accounts."
    return tag("p", "B.1", text, css="reading")


def sponsors(page: Page) -> Markup:
    valuations = valuations_of(page.calculation)
    if (investments := sponsor_investments(valuations.case.keys, valuations.treated)) is None:
        return tag("p", "The case names no sponsor, or has no assets.", css="missing")

    def line(name: str, amount: float | None, limit: str) -> Markup:
        held = "No row" if amount is None else page.style.number(amount, Unit.AMOUNT)
        share = "–" if amount is None else page.style.number(investments.share(amount), Unit.RATE, 2)
        return row(cell(span("plain", name)), map(number_cell, (held, share, page.number(page.one(limit)))))

    lines = [line(name, amount, "sponsor_limit") for name, amount in investments.each.items()]
    lines.append(line("All sponsors and their groups", investments.together, "sponsor_group_limit"))
    head = headings("Sponsor") + number_headings("Invested", "Share", "Limit")
    assets = page.style.with_unit(investments.assets, Unit.AMOUNT)
    return table(head, lines, caption=f"{page.style.amount_unit}. The shares are of assets of {assets}")


def asset_rows(page: Page) -> Markup:
    treated = valuations_of(page.calculation).treated
    if treated is None:
        return Markup()
    if len(treated.rows) > _MOST_ASSETS_PRINTED:
        count = page.style.number(len(treated.rows), Unit.NUMBER)
        return tag("p", f"The {count} rows are too many to print. ", tag("code", ASSET_ROWS_FILE), " has them all.")
    lines = [
        row(
            cell(name, span("source", f" in {fund}") if fund else None),
            cell(place, css="source"),
            page.value_cell(value),
            cell(posts.replace(" ", ", ") or "None", css="linked"),
        )
        for place, fund, name, _, value, posts in row_by_row(treated)
    ]
    head = headings("Asset", "Where it stands") + number_headings(page.style.amount_unit) + headings("Posts")
    return fold_if_long(table(head, lines, css="assets"), len(lines), "The assets")


def assumptions(page: Page) -> Markup:
    given: dict[str, Assumptions] = dict(page.keys.narrative.assumptions.items())
    parts = []
    for portfolio in dict.fromkeys([*portfolios_of(valuations_of(page.calculation).case.keys), *given]):
        if section := given.get(portfolio):
            head = headings(f"Portfolio {portfolio}", "Assumption")
            texts = {
                info.meaning.title.label: stated_assumption(getattr(section, name))
                for name, info in keys_of(Assumptions).items()
            }
            parts.append(table(head, topic_rows(texts), css="text", wide=1))
        else:
            parts.append(tag("p", f"No assumptions are stated for {portfolio}.", css="missing"))
    return join(parts) or tag("p", "The case has no portfolios.")


def main_amounts(page: Page) -> Markup:
    figures = (figure for figure in page.figures(*_MAIN_AMOUNTS) if figure.column is None or figure.post == "C.1")
    lines = [
        row(
            cell(reference(figure.post), css="id"),
            cell(figure.label, f", {column_name(figure.column).lower()}" if figure.column else None),
            figure_cell(page, before, figure),
            number_cell(page.number(figure)),
            figure_cell(page, figure.number - before, figure),
        )
        for figure in figures
        if (before := page.as_before(figure)) is not None and (before or figure.number) and figure.id != "C.1"
    ]
    if not lines:
        return Markup()
    head = headings("Post", page.style.amount_unit) + number_headings(*both_dates(page), "Change")
    return table(head, lines, wide=1)
