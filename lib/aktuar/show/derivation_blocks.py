"""Prints derivations, for the report and for a terminal."""

from collections.abc import Iterator

from markupsafe import Markup

from aktuar.engine import Figure
from aktuar.engine.expression.latex import symbol_latex
from aktuar.show.data import BASES, assumptions
from aktuar.show.derivation import Derivation, Parts
from aktuar.show.markup import (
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
from aktuar.show.maths import formula, plain
from aktuar.show.page import Page, column_name, origin_of
from aktuar.show.tables import row_count

_MOST_ON_A_PAGE, _MOST_IN_A_TERMINAL = 150, 20


def derivations(page: Page) -> Markup:
    return join(block(page, derivation) for derivation in page.derivations)


def block(page: Page, derivation: Derivation, defines: bool = True) -> Markup:
    first = next(iter(derivation.formulas))
    title = tag("strong", first.label, f", {column_name(first.column)}" if first.column else None)
    head = tag("p", span("title", title), " ", span("source", first.source.partition(":")[0]), css="post-head")
    lines = [
        row(
            cell(reference(figure.post)),
            cell(formula(_equation(figure, latex))),
            cell(row_count(figure) if figure.rows else page.number(figure, is_linked=False), css="num result"),
            defines=origin_of(figure) if defines else None,
        )
        for figure, latex in derivation.formulas.items()
    ]
    bases = (
        tag("p", reference("bases", f"{name}."), f" {words}", css="legend") for name, words in _bases(page, derivation)
    )
    used = page.used_in(*(figure.post for figure in derivation.formulas))
    method = tag("p", page.sentence(derivation.method), (" Used in ", used, ".") if used else None, css="legend")
    # The PDF has each asset and each group once, in a table of its own.
    parts = tag("div", (_table(page, parts) for parts in derivation.parts), css="screen")
    return tag("div", head, table((), lines, css="working", wide=1), method, bases, parts, css="post")


def as_lines(page: Page, figure: Figure, derivation: Derivation) -> Iterator[str]:
    yield plain(_equation(figure, derivation.formulas[figure]))
    yield page.style.sentence(derivation.method)
    yield from (f"{name}. {words}" for name, words in _bases(page, derivation))
    for parts in derivation.parts:
        yield f"{parts.caption}:"
        for texts, numbers in _printed(page, parts, _MOST_IN_A_TERMINAL):
            values = (f"{label} {number}" for label, number in zip(parts.numbers, numbers, strict=True) if number)
            yield f"  {', '.join(filter(None, texts))}: {'; '.join(values)}"


def _equation(figure: Figure, latex: str) -> str:
    return f"{symbol_latex(figure.symbol)} = {latex}" if figure.symbol else latex


def _bases(page: Page, derivation: Derivation) -> Iterator[tuple[str, str]]:
    for name in derivation.bases:
        if given := assumptions(page, name):
            yield BASES[name], " ".join(f"{label}: {words}." for label, words in given.items())


def _printed(page: Page, parts: Parts, most: int) -> Iterator[tuple[list[str], list[str]]]:
    lines = list(parts.largest(most))
    units = [unit for unit, _ in parts.numbers.values()]
    columns = zip(*(numbers for _, numbers in lines), strict=True)
    decimals = [page.style.decimals(filter(None, column), unit) for column, unit in zip(columns, units, strict=True)]
    for texts, numbers in lines:
        styled = zip(numbers, units, decimals, strict=True)
        yield texts, ["" if value is None else page.style.number(value, unit, places) for value, unit, places in styled]


def _table(page: Page, parts: Parts) -> Markup:
    printed = list(_printed(page, parts, _MOST_ON_A_PAGE))
    lines = [
        row(
            cell(name),
            (cell(text, css="source") for text in others),
            map(number_cell, numbers),
            css="total" if at == len(printed) else "",
        )
        for at, ((name, *others), numbers) in enumerate(printed, start=1)
    ]
    head = headings(*parts.headings) + number_headings(*parts.numbers)
    return table(head, lines, caption=f"{parts.caption}. {page.style.amount_unit}", css="assets")
