"""A figure's trail, as text for a terminal and as a list for a notebook."""

from collections.abc import Iterator

from markupsafe import Markup

from aktuar.engine import Figure, Kind
from aktuar.engine.expression import Unit
from aktuar.engine.expression.latex import BREAK, in_numbers, in_symbols, symbol_latex
from aktuar.engine.trail import Trail
from aktuar.show import derivation_blocks
from aktuar.show.derivation import Derivation
from aktuar.show.markup import span, tag
from aktuar.show.maths import formula, plain
from aktuar.show.page import Page
from aktuar.show.tables import row_count

_KINDS = {Kind.INPUT: "input: ", Kind.PARAMETER: "constant: ", Kind.STEP: "step: "}


def _row(figure: Figure, at: int) -> str:
    assert figure.rows
    return f"{figure.rows.heading.lower()} {figure.rows.labels[at]}"


def _result(page: Page, trail: Trail) -> str:
    figure, at = trail.figure, trail.row
    name = f"{figure.id if figure.post else ''} {figure.label}".strip()
    if figure.rows and at is None:
        return f"{name}: {row_count(figure)}"
    value = figure.text[at or 0] if figure.unit is Unit.TEXT else page.style.number(figure.value[at or 0], figure.unit)
    return name + ("" if at is None else f", {_row(figure, at)}") + f" = {value}"


def _source(page: Page, trail: Trail) -> str:
    figure = trail.figure
    if trail.is_repeated:
        return "see above"
    is_one_cell = figure.kind is Kind.INPUT and figure.keys and trail.row is not None
    source = page.calculation.case.place(*figure.keys[trail.row or 0]) if is_one_cell else figure.source
    if figure.derived is not None:
        source += ", in place of the derived figure"
    return _KINDS.get(figure.kind, "") + source


def _formulas(page: Page, trail: Trail) -> Iterator[tuple[str, str]]:
    """In symbols and in numbers, as LaTeX, each with what stands before it."""
    figure = trail.figure
    if figure.expression is None or trail.is_repeated or isinstance(figure.expression, Figure):
        return
    yield "", f"{symbol_latex(figure.symbol)} = {in_symbols(figure.expression, page.style, figure.column)}"
    at = page.example_row(figure) if trail.row is None else trail.row
    latex, reasons = in_numbers(figure.expression, page.style, at)
    since = rf" {BREAK}\quad \text{{since }} " + r" \text{ and } ".join(reasons) if reasons else ""
    yield f"{_row(figure, at)} " if figure.rows and trail.row is None else "", f"{{}}= {latex}{since}"


def _derivations(page: Page, trail: Trail) -> list[Derivation]:
    return [each for each in page.derivations if trail.figure in each.formulas] if trail.goes_on else []


def as_lines(page: Page, trail: Trail) -> Iterator[str]:
    yield f"{_result(page, trail)}  [{_source(page, trail)}]"
    yield from (f"{'│' if trail.operands else ' '}  {lead}{plain(latex)}" for lead, latex in _formulas(page, trail))
    for derivation in _derivations(page, trail):
        yield from (f"   {line}" for line in derivation_blocks.as_lines(page, trail.figure, derivation))
    for operand in trail.operands:
        first, later = ("└─ ", "   ") if operand is trail.operands[-1] else ("├─ ", "│  ")
        yield from ((later if at else first) + line for at, line in enumerate(as_lines(page, operand)))


def as_item(page: Page, trail: Trail) -> Markup:
    return tag(
        "li",
        tag("p", tag("strong", _result(page, trail)), " ", span("source", _source(page, trail))),
        (tag("p", lead, formula(latex)) for lead, latex in _formulas(page, trail)),
        (derivation_blocks.block(page, derivation, defines=False) for derivation in _derivations(page, trail)),
        tag("ul", (as_item(page, operand) for operand in trail.operands)) if trail.operands else None,
    )
