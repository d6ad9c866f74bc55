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
from aktuar.show.comparison import both_dates, number_cell
from aktuar.show.markup import cell, heading, join, reference, row, span, table, tag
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
    def amount(value: float | None) -> Markup:
        return cell("–" if value is None else page.style.number(value, Unit.AMOUNT), css="num")

    lines = [
        row(
            cell(reserve.portfolio),
            map(amount, (reserve.typed, reserve.booked, reserve.calculated, reserve.shortfall)),
            cell(_ORIGINS[reserve.origin]),
        )
        for reserve in valuations_of(page.calculation).reserves
    ]
    amounts = (heading(name, css="num") for name in ("Typed", "Booked", "Calculated", "Shortfall"))
    head = [heading("Portfolio"), *amounts, heading("B.1 is")]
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
        return row(
            cell(span("plain", name)), (cell(text, css="num") for text in (held, share, page.number(page.one(limit))))
        )

    lines = [line(name, amount, "sponsor_limit") for name, amount in investments.each.items()]
    lines.append(line("All sponsors and their groups", investments.together, "sponsor_group_limit"))
    head = [heading("Sponsor"), *(heading(name, css="num") for name in ("Invested", "Share", "Limit"))]
    assets = page.style.with_unit(investments.assets, Unit.AMOUNT)
    return table(head, lines, caption=f"{page.style.amount_unit}. The shares are of assets of {assets}")


def asset_rows(page: Page) -> Markup:
    treated = valuations_of(page.calculation).treated
    if treated is None:
        return Markup()
    if len(treated.rows) > _MOST_ASSETS_PRINTED:
        return tag(
            "p",
            f"The {page.style.number(len(treated.rows), Unit.NUMBER)} rows are too many to print. ",
            tag("code", ASSET_ROWS_FILE),
            " has them all.",
        )
    lines = [
        row(
            cell(name, span("source", f" in {fund}") if fund else None),
            cell(place, css="source"),
            cell(page.style.number(value, Unit.AMOUNT), css="num"),
            cell(posts.replace(" ", ", ") or "None", css="linked"),
        )
        for place, fund, name, _, value, posts in row_by_row(treated)
    ]
    head = [heading("Asset"), heading("Where it stands"), heading(page.style.amount_unit, css="num"), heading("Posts")]
    return table(head, lines, css="assets")


def assumptions(page: Page) -> Markup:
    given, parts = page.keys.narrative.assumptions, []
    for portfolio in dict.fromkeys([*portfolios_of(valuations_of(page.calculation).case.keys), *given]):
        if section := next((one for name, one in given.items() if name == portfolio), None):
            head = [heading(f"Portfolio {portfolio}"), heading("Assumption")]
            texts = {
                info.meaning.title.label: stated_assumption(getattr(section, name))
                for name, info in keys_of(Assumptions).items()
            }
            parts.append(table(head, topic_rows(texts), css="text", wide=1))
        else:
            parts.append(tag("p", f"No assumptions are stated for {portfolio}.", css="missing"))
    return join(parts) or tag("p", "The case has no portfolios.")


def main_amounts(page: Page) -> Markup:
    figures = (one for one in page.figures(*_MAIN_AMOUNTS) if one.column is None or one.post == "C.1")
    lines = [
        row(
            cell(reference(figure.post), css="id"),
            cell(figure.label, f", {column_name(figure.column).lower()}" if figure.column else None),
            number_cell(page, before, figure),
            cell(page.number(figure), css="num"),
            number_cell(page, figure.number - before, figure),
        )
        for figure in figures
        if (before := page.as_before(figure)) is not None and (before or figure.number) and figure.id != "C.1"
    ]
    if not lines:
        return Markup()
    head = [
        heading("Post"),
        heading(page.style.amount_unit),
        *(heading(name, css="num") for name in (*both_dates(page), "Change")),
    ]
    return table(head, lines, wide=1)
