"""The tree of risks, and the templates."""

from collections.abc import Iterator

from markupsafe import Markup

from aktuar.engine import Figure, Kind
from aktuar.engine.expression import Unit
from aktuar.regimes.solvency_2.capital.risks import NET, PARTS
from aktuar.regimes.solvency_2.templates import SEPARATOR, TITLES
from aktuar.show.markup import cell, headings, join, number_cell, number_headings, reference, row, span, table, tag
from aktuar.show.page import Page
from aktuar.show.tables import previous_cell

CREDIT = (
    "The templates' codes are from EIOPA's taxonomy, of which EIOPA owns the copyright. It can be downloaded free of "
    "charge from https://www.eiopa.europa.eu/tools-and-data/supervisory-reporting-dpm-and-xbrl_en."
)
_HOW = {Kind.INPUT: "Typed", Kind.CALCULATED: "Calculated", Kind.DEFAULT: "Not given"}
_MOST_COLUMNS = 6


def _tree(risk: str, depth: int, deepest: int) -> Iterator[tuple[str, int]]:
    yield risk, depth
    for part in PARTS.get(risk, ()) if depth < deepest else ():
        yield from _tree(part, depth + 1, deepest)


def risks(page: Page, module: str = "basic", levels: str = "9") -> Markup:
    """A module with its parts, gross and net."""
    previous = page.calculation.previous if "previous" in page.calculation.features else None

    def line(risk: str, depth: int) -> Markup:
        gross, net = page.model[risk], page.model[risk + NET]
        how = span("default", _HOW[gross.kind]) if gross.kind is Kind.DEFAULT else _HOW[gross.kind]
        return row(
            cell("\N{EM SPACE}" * depth, reference(gross.post, gross.label)),
            cell(how),
            (number_cell(page.number(figure)) for figure in (gross, net)),
            previous_cell(page, gross) if previous else None,
            css="" if depth else "total",
            defines=gross.post if gross.expression is None and gross.derived is None else None,
        )

    earlier = [span("default", page.style.short_date(previous.recorded.valuation_date))] if previous else []
    head = headings(page.style.amount_unit, "") + number_headings("Gross", "Net", *earlier)
    return table(head, (line(*entry) for entry in _tree(module, 0, int(levels))))


def template(page: Page, code: str) -> Markup:
    cells: dict[tuple[str, str], Figure] = {}
    for figure in page.model.figures:
        if figure.post.startswith(f"{code}.R"):
            *_, row_code, column_code = figure.post.split(".")
            cells[row_code, column_code] = figure
    if not cells:
        return Markup()
    # Rows that have columns of their own, as in the MCR's template, stand in a table of their own.
    blocks: list[tuple[list[str], set[str]]] = []
    for row_code in sorted({row_code for row_code, _ in cells}):
        columns = {column for other, column in cells if other == row_code}
        if not (blocks and blocks[-1][1] & columns):
            blocks.append(([], set()))
        blocks[-1][0].append(row_code)
        blocks[-1][1].update(columns)
    parts = (
        _block(page, cells, rows, sorted(columns)[start : start + _MOST_COLUMNS])
        for rows, columns in blocks
        for start in range(0, len(columns), _MOST_COLUMNS)
    )
    return join(tag("h2", f"{code} {TITLES[code]}"), parts)


def _block(page: Page, cells: dict[tuple[str, str], Figure], rows: list[str], columns: list[str]) -> Markup:
    shown = {place: figure for place, figure in sorted(cells.items()) if place[0] in rows and place[1] in columns}
    row_labels, column_labels = (
        {place[side]: figure.label.split(SEPARATOR)[side] for place, figure in shown.items()} for side in (0, 1)
    )

    def value(place: tuple[str, str]) -> Markup:
        if place not in shown:
            return number_cell()
        figure = shown[place]
        number = page.number(figure, decimals=2 if figure.unit is Unit.NUMBER else None)
        return number_cell(reference(figure.operands[0].post, number) if len(figure.operands) == 1 else number)

    lines = [
        row(cell(code, css="id"), cell(label), (value((code, column)) for column in columns))
        for code, label in row_labels.items()
    ]
    head = headings("Row", "") + number_headings(*((column_labels[code], span("below", code)) for code in columns))
    return table(head, lines, caption=page.style.amount_unit, css="columns", wide=1)


def credit(_: Page) -> Markup:
    return tag("p", CREDIT, css="legend")
