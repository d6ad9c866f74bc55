"""The calculated result beside the booked one."""

from markupsafe import Markup

from aktuar.regimes.norway.presentation.tables import valuations_of
from aktuar.regimes.norway.year_result.checks import beside_the_books
from aktuar.show.markup import cell, headings, number_headings, row, span, table, tag
from aktuar.show.page import Page


def booked_result(page: Page) -> Markup:
    lines = [
        row(
            cell(each.portfolio),
            cell(each.label, " ", span("warning", "Differs") if each.is_far else None),
            map(page.value_cell, (each.calculated, each.booked, each.booked - each.calculated)),
        )
        for each in beside_the_books(valuations_of(page.calculation).case.keys, page.model)
    ]
    if not lines:
        return tag("p", "The case has no ", tag("code", "year_result"), " for this year, so nothing has been compared.")
    head = headings("Portfolio", page.style.amount_unit) + number_headings("Calculated", "Booked", "Gap")
    return table(head, lines, wide=1)
