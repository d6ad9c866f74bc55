"""The coverage after each of a few usual market moves."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from aktuar.analysis.variants import varied
from aktuar.calculate import Calculation
from aktuar.engine.findings import RowsNotKept
from aktuar.show.markup import cell, headings, number_headings, row, table, tag
from aktuar.show.page import Page

_MOVES = {
    ("rates", 0.01): "Interest rates up 1 point",
    ("rates", -0.01): "Interest rates down 1 point",
    ("equity", -0.25): "Equities and units down 25 %",
    ("property", -0.15): "Property down 15 %",
    ("spreads", 0.01): "Credit spreads up 1 point",
    ("currency", -0.1): "Foreign currency down 10 %",
}
SHOWN = {"OF.eligible": "Own funds", "SCR.total": "SCR", "SCR.coverage": "Coverage of the SCR"}


def after(calculation: Calculation, moves: Mapping[str, float]) -> Mapping[str, float | None]:
    """Each move takes the place of the case's own of that kind."""
    return varied(calculation, {f"what_if.{name}": size for name, size in moves.items()}).model.results


def _outcomes(calculation: Calculation) -> Iterator[tuple[str, Mapping[str, float | None]]]:
    yield "As it stands", (today := calculation.model.results)
    for (name, size), label in _MOVES.items():
        if (results := after(calculation, {name: size}))["OF.eligible"] != today["OF.eligible"]:
            yield label, results


def moves(page: Page) -> Markup:
    if not page.calculation.case.holdings or page.keys.is_moved:
        return tag(
            "p", "Market moves are shown only for a case that has an asset list, and is no what-if.", css="missing"
        )
    try:
        outcomes = list(_outcomes(page.calculation))
    except RowsNotKept:
        return tag("p", "A run keeps no policies, so only its case can show these moves.", css="missing")
    units = [page.model.places[id][0].unit for id in SHOWN]
    lines = [
        row(cell(label), (page.value_cell(results[id], unit) for id, unit in zip(SHOWN, units, strict=True)))
        for label, results in outcomes
    ]
    return table(headings(page.style.amount_unit) + number_headings(*SHOWN.values()), lines)
