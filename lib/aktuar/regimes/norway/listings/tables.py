"""Tables of the Norwegian chapters that are no posts."""

from markupsafe import Markup

from aktuar.engine.expression import Unit
from aktuar.regimes.norway.holdings.sponsors import sponsor_investments
from aktuar.regimes.norway.liabilities.premium_reserve import only_calculated
from aktuar.show.markup import cell, heading, row, span, table, tag
from aktuar.show.page import Page

_ORIGINS = {"typed": "Typed in the case", "booked": "The booked reserve", "calculated": "Only calculated"}


def premium_reserves(page: Page) -> Markup:
    def amount(value: float | None) -> Markup:
        return cell("–" if value is None else page.style.number(value, Unit.AMOUNT), css="num")

    lines = [
        row(
            cell(reserve.portfolio),
            map(amount, (reserve.typed, reserve.booked, reserve.calculated, reserve.shortfall)),
            cell(_ORIGINS[reserve.origin]),
        )
        for reserve in page.calculation.reserves
    ]
    amounts = (heading(name, css="num") for name in ("Typed", "Booked", "Calculated", "Shortfall"))
    head = [heading("Portfolio"), *amounts, heading("B.1 is")]
    return table(head, lines, caption=page.style.amount_unit) if lines else Markup()


def calculated_reserves(page: Page) -> Markup:
    """It stands under a table that has B.1."""
    if not (names := only_calculated(page.calculation.reserves)):
        return Markup()
    text = f" of {', '.join(names)} is only calculated on the tariff, and is not taken from the accounts."
    return tag("p", "B.1", text, css="reading")


def sponsors(page: Page) -> Markup:
    if (investments := sponsor_investments(page.keys, page.calculation.assets)) is None:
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
