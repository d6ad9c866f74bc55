"""The report's lists: readings, inputs, constants and the index of posts."""

import re
from collections.abc import Iterable, Sequence

from markupsafe import Markup

from aktuar.engine import Figure, Kind, is_working, number_of
from aktuar.engine.expression import Unit
from aktuar.engine.trail import taken_by
from aktuar.show import tables
from aktuar.show.markup import (
    cell,
    headings,
    join,
    number_cell,
    number_headings,
    reference,
    row,
    separated,
    span,
    table,
    tag,
)
from aktuar.show.page import Page, column_name, home_of, origin_of


def in_order(figures: Iterable[Figure], letters: Sequence[str]) -> list[Figure]:
    def position(figure: Figure) -> tuple[int, str, int, str]:
        letter, digits, rest = re.split(r"\.(\d*)", figure.post, maxsplit=1)
        return letters.index(letter) if letter in letters else len(letters), letter, int(digits or 0), rest

    return sorted((figure for figure in figures if figure.post and not is_working(figure.post)), key=position)


def _in_use(page: Page) -> list[Figure]:
    """Without empty tables, and without the constants that no formula of this case takes."""
    taken = _taken(page)
    return [
        figure
        for figure in page.model.figures
        if figure.value.size and (figure.kind is not Kind.PARAMETER or figure in taken)
    ]


def _taken(page: Page) -> dict[Figure, None]:
    return dict.fromkeys(operand for figure in page.model.figures for operand in taken_by(figure))


def readings(page: Page) -> Markup:
    present = {figure.post for figure in _in_use(page)}
    lines = [
        row(
            cell(str(reading.number)),
            cell(separated(map(reference, posts), ", ")),
            cell(
                tag("strong", "Departure from the text. ") if reading.departure else None,
                tag("em", page.sentence(reading.gap)),
                " ",
                page.sentence(reading.reading),
                css="linked",
            ),
            defines=f"reading-{reading.number}",
        )
        for reading in page.readings
        if (posts := [post for post in reading.posts if post in present])
    ]
    return table(headings("No.", "Posts", "The gap, and how it is read"), lines, css="readings", wide=2)


def inputs(page: Page) -> Markup:
    """Every figure that the case gives, with the place where it stands."""
    given = in_order((figure for figure in page.model.figures if figure.kind is Kind.INPUT), page.presentation.letters)
    without_id = (figure for figure in _taken(page) if figure.kind is Kind.INPUT and not figure.post)
    given += [figure for figure in without_id if figure.unit is not Unit.TEXT]
    lines = [
        row(
            cell(reference(figure.post) if figure.post else None, css="id"),
            cell(figure.label, f", {column_name(figure.column)}" if figure.column else None),
            cell(figure.source, css="source"),
            cell(page.used_in(figure.post) if figure.post else None, css="source"),
            number_cell(page.number(figure) if figure.rows is None else tables.row_count(figure)),
            defines=origin_of(figure),
        )
        for figure in given
    ]
    head = headings("Post", "Input", "Where it stands", "Used in")
    head += number_headings(f"Value ({page.style.amount_unit})")
    # The chapters print a selection of a long table's rows.
    long = [figure for figure in given if figure.rows and tables.is_long(figure.rows) and figure.unit is not Unit.YEARS]
    by_table: dict[object, list[Figure]] = {}
    for figure in long:
        by_table.setdefault((figure.keys and figure.keys[0][0], figure.rows, figure.column), []).append(figure)
    shown = table(head, lines, css="sources") if lines else tag("p", "The case gives no figures.")
    in_full = (tables.folded(page, figures, max(1, min(3, 10 // (len(figures) + 1)))) for figures in by_table.values())
    return join(shown, in_full)


def constants(page: Page) -> Markup:
    """The single constants that this case's formulas use. Tables and matrices stand in the chapters."""
    lines = [
        row(
            cell(figure.label, f", {column_name(figure.column)}" if figure.column else None),
            cell(tag("code", figure.name)),
            cell(figure.source, css="source"),
            number_cell(page.number(figure)),
            defines=None if figure.post else home_of(figure),
        )
        for figure in _in_use(page)
        if figure.kind is Kind.PARAMETER and figure.rows is None
    ]
    head = headings("Constant", "Name", "Source") + number_headings("Value")
    return table(head, lines, css="constants") if lines else tag("p", "No formula of this case takes a constant.")


def index(page: Page) -> Markup:
    posts: dict[str, Figure] = {}
    for figure in in_order(_in_use(page), page.presentation.letters):
        is_total = figure.column is None and figure.rows is None
        if figure.post == number_of(figure.post) and (is_total or figure.post not in posts):
            posts[figure.post] = figure
    lines = [
        row(
            cell(reference(post), css="id"),
            cell(figure.label, " ", span("norwegian", figure.norwegian)),
            number_cell(page.number(figure) if figure.rows is None and figure.column is None else None),
            number_cell(tag("span", css="page", data_post=post)),
        )
        for post, figure in posts.items()
    ]
    head = headings("Post", "Name") + number_headings(f"Total ({page.style.amount_unit})", span("print", "Page"))
    return table(head, lines, wide=1)
