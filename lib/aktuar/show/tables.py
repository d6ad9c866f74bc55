"""Figures side by side: by post and column, by row, and as a matrix."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from markupsafe import Markup

from aktuar.engine import Figure, Kind, is_provision, is_working
from aktuar.engine.expression import Table, Unit
from aktuar.engine.messages import phrase
from aktuar.show.markup import (
    Content,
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
from aktuar.show.maths import symbol
from aktuar.show.page import Page, column_name, home_of, row_name
from aktuar.show.translation import row_in_words

_MOST_ROWS = 25
_MOST_NAMES = 40
_ABSENT = "–"
# Under any other heading, the rows have the user's names, which are never translated.
_OUR_ROWS = ("Age", "Status", "Basis", "Rows", "Asset class")


def _defined_here(figure: Figure) -> str | None:
    has_formula = (figure if figure.derived is None else figure.derived).expression is not None
    return None if has_formula else home_of(figure)


def _is_numbered(figure: Figure) -> bool:
    return bool(figure.post) and not is_working(figure.post) and not is_provision(figure.post)


def _whose(figure: Figure) -> str:
    if figure.column and figure.column_kind:
        return f"{figure.column_kind.capitalize()} {figure.column}"
    if figure.column in ("domestic", "foreign") and not is_provision(figure.post):
        return f"{column_name(figure.column)} bonds"
    return f"{'Line' if is_provision(figure.post) else 'Portfolio'} {figure.column}" if figure.column else ""


def _notes(page: Page, figures: Sequence[Figure]) -> Markup:
    return page.notes(dict.fromkeys(figure.post for figure in figures if _defined_here(figure)))


def _name(figure: Figure) -> Content:
    years = ", years" if figure.unit is Unit.YEARS else None
    return figure.label, years, " ", span("norwegian", figure.norwegian) if figure.norwegian else None


def by_post(page: Page, figures: Sequence[Figure], strong: Sequence[str] = ()) -> Markup:
    """A row for each post, and a column for each portfolio or kind."""
    posts: dict[str, dict[str | None, Figure]] = {}
    for figure in (part for given in figures for part in (given, given.derived) if part is not None):
        posts.setdefault(figure.post or figure.name, {})[figure.column] = figure
    order = [column for columns in page.model.layout.values() for column in columns]
    columns: list[str | None] = [name for name in dict.fromkeys(order) if any(name in post for post in posts.values())]
    has_total = any(None in post for post in posts.values())
    # With one column, the total would only repeat it.
    if not columns or (has_total and (len(columns) > 1 or any(list(post) == [None] for post in posts.values()))):
        columns.append(None)
    unit = page.unit_words(figures)
    are_constants = all(figure.kind is Kind.PARAMETER or not _is_numbered(figure) for figure in figures)
    has_sources = are_constants and len(columns) < 4
    has_posts = any(map(_is_numbered, figures))

    def line(post: Mapping[str | None, Figure]) -> Markup:
        first = next(iter(post.values()))
        decimals = page.style.decimals((figure.number for figure in post.values()), first.unit)
        values = [page.number(post[column], 0, decimals) if column in post else _ABSENT for column in columns]
        return row(
            cell(reference(first.post) if first.post else None, css="id") if has_posts else None,
            cell(_name(first)),
            cell(symbol(first.symbol)),
            cell(first.source, css="source") if has_sources else None,
            map(number_cell, values),
            css="total" if first.post in strong else "",
            defines=_defined_here(first),
        )

    last = "Total" if len(columns) > 1 else unit or "Value"
    head = join(
        headings("Post") if has_posts else None,
        headings(unit if len(columns) > 1 or columns[0] else "", ""),
        headings("Source") if has_sources else None,
        number_headings(*(column_name(column) if column else last for column in columns)),
    )
    return join(table(head, map(line, posts.values()), wide=int(has_posts)), _notes(page, figures))


def in_brief(page: Page, figures: Sequence[Figure], strong: Sequence[str] = ()) -> Markup:
    """As `by_post`, with only the names and the values, and without the rows that are all zero."""
    posts: dict[str, dict[str | None, Figure]] = {}
    for figure in figures:
        posts.setdefault(figure.post or figure.name, {})[figure.column] = figure
    posts = {post: parts for post, parts in posts.items() if any(part.number for part in parts.values())}
    named = list(dict.fromkeys(column for parts in posts.values() for column in parts if column))
    has_total = len(named) != 1 or any(list(parts) == [None] for parts in posts.values())
    columns = [*named, None] if has_total else [*named]

    def line(parts: Mapping[str | None, Figure]) -> Markup:
        first = next(iter(parts.values()))
        decimals = page.style.decimals((figure.number for figure in parts.values()), first.unit)
        decimals = {Unit.YEARS: 1, Unit.RATE: 2}.get(first.unit, decimals)
        values = (page.number(parts[column], 0, decimals) if column in parts else _ABSENT for column in columns)
        name = cell(span("label", first.label), ", years" if first.unit is Unit.YEARS else None)
        return row(name, map(number_cell, values), css="total" if first.post in strong else "")

    titles = (page.column_words(column) if column else "Total" if named else "" for column in columns)
    head = headings(page.unit_words(figures)) + number_headings(*titles)
    return table(head, map(line, posts.values()), css="names" if len(columns) > 2 else "") if posts else Markup()


def by_line(page: Page, figures: Sequence[Figure], with_total: bool) -> Markup:
    """A row for each line of the technical provisions, or for each segment or currency, and a column for each post."""
    posts: dict[str, dict[str | None, Figure]] = {}
    for figure in (figure for figure in figures if figure.rows is None):
        posts.setdefault(figure.post or figure.name, {})[figure.column] = figure
    posts = {post: parts for post, parts in posts.items() if set(parts) != {None}}
    order = [*page.model.layout.get("tp_every_line", ()), *page.model.layout.get("tp_changed", ())]
    kind = next((figure.column_kind for figure in figures if figure.column_kind), "line")
    order = order if kind == "line" else [figure.column for figure in figures if figure.column]
    lines: list[str | None] = [name for name in dict.fromkeys(order) if any(name in parts for parts in posts.values())]
    if not lines:
        return Markup()
    if with_total and len(lines) > 1:
        lines.append(None)
    firsts = [next(iter(parts.values())) for parts in posts.values()]

    def cells(parts: Mapping[str | None, Figure], first: Figure) -> Iterator[Markup]:
        decimals = page.style.decimals((figure.number for figure in parts.values()), first.unit)
        for line in lines:
            yield number_cell(page.number(parts[line], 0, decimals) if line in parts else _ABSENT if line else None)

    def column_heading(figure: Figure) -> Markup:
        label = figure.label if _defined_here(figure) else reference(figure.post, figure.label)
        below = span("below", symbol(figure.symbol)) if figure.symbol else None
        return tag("th", label, below, css="num", data_defines=_defined_here(figure))

    rows = [
        row(cell(span("plain", line) if line else "Total"), values, css="" if line else "total")
        for line, *values in zip(lines, *map(cells, posts.values(), firsts), strict=True)
    ]
    head = headings(kind.capitalize()), map(column_heading, firsts)
    return join(table(head, rows, caption=page.unit_words(firsts), css="columns"), _notes(page, firsts))


def side_by_side(page: Page, labels: Sequence[str], columns: Mapping[str, Sequence[str]]) -> Markup:
    previous = page.calculation.previous if "previous" in page.calculation.features else None

    def cells(id: str) -> Iterator[Markup]:
        figure = page.one(id)
        yield number_cell(page.number(figure), " ", reference(figure.post, id if len(id) < 6 else id.partition(".")[0]))
        if previous:
            yield previous_cell(page, figure)

    rows = [row(cell(label), (cells(ids[at]) for ids in columns.values())) for at, label in enumerate(labels)]
    earlier = [span("default", page.style.short_date(previous.recorded.valuation_date))] if previous else []
    head = headings(page.style.amount_unit), (number_headings(name, *earlier) for name in columns)
    return table(head, rows, css="headline")


def previous_cell(page: Page, figure: Figure) -> Markup:
    before = page.as_before(figure)
    return number_cell(_ABSENT if before is None else span("default", page.style.number(before, figure.unit)))


def row_count(figure: Figure) -> str:
    return f"{len(figure.value)} rows" if len(figure.value) > 1 else f"{len(figure.value)} row"


def by_row(page: Page, figures: Sequence[Figure], every_row: bool, digits: int = 9) -> Markup:
    """One table for each portfolio, with the rows of its first figure."""
    with_rows = [figure for figure in figures if figure.rows is not None and figure.rows.labels]
    tables = [
        _rows(page, [figure for figure in with_rows if figure.column == column], figures, every_row, digits)
        for column in dict.fromkeys(
            figure.column for figure in with_rows if figure.value.any() or not page.is_for_the_board
        )
    ]
    return join(tables, _notes(page, with_rows))


def is_long(rows: Table) -> bool:
    return rows.keyed and len(rows.labels) > _MOST_ROWS


def _shown(figures: Sequence[Figure], every_row: bool) -> list[int]:
    rows = figures[0].rows
    assert rows
    count, amounts = len(rows.labels), [figure.value for figure in figures if figure.unit is Unit.AMOUNT]
    if not rows.keyed and count > _MOST_NAMES and not every_row:
        sizes = np.abs(amounts[-1] if amounts else figures[-1].value)
        return [int(at) for at in np.argsort(-sizes, kind="stable")[:_MOST_NAMES]]
    if every_row or not is_long(rows):
        return list(range(count))
    stride = 5 if count <= 80 else 10
    return [at for at in range(count) if at < 5 or (at + 1) % (5 if at < 30 else stride) == 0 or at == count - 1]


def _row_label(page: Page, rows: Table, label: str) -> Content:
    name = row_name(label) if rows.keyed else label
    if not page.is_for_the_board:
        return name
    return row_in_words(name, page.style) if rows.heading in _OUR_ROWS else span("plain", name)


def _rows(page: Page, figures: Sequence[Figure], with_sums: Sequence[Figure], every_row: bool, digits: int) -> Markup:
    rows, column = figures[0].rows, figures[0].column
    assert rows
    shown = _shown(figures, every_row)

    def cells(figure: Figure) -> list[Markup]:
        assert figure.rows
        if figure.unit is Unit.TEXT:
            return [cell(figure.text[at] if figure.groups else row_name(figure.text[at])) for at in shown]
        position = {label: at for at, label in enumerate(figure.rows.labels)}
        places = [at if figure.rows == rows else position.get(rows.labels[at]) for at in shown]
        decimals = page.style.decimals((figure.value[at] for at in places if at is not None), figure.unit)
        # A rate is printed in percent, which takes two of its decimals.
        decimals = min(decimals, digits - 2 * (figure.unit is Unit.RATE))
        return [number_cell(_ABSENT if at is None else page.number(figure, at, decimals)) for at in places]

    def column_heading(figure: Figure) -> Markup:
        if figure.unit is Unit.TEXT:
            return headings(figure.label)
        number = reference(figure.post) if _is_numbered(figure) and not page.is_worded(figure.post) else None
        below = span("below", symbol(figure.symbol), " ", number) if figure.symbol or number else None
        return tag("th", figure.label, below, css="num", data_defines=_defined_here(figure))

    labels = [cell(_row_label(page, rows, rows.labels[at])) for at in shown]
    lines = [row(line) for line in zip(labels, *map(cells, figures), strict=True)]
    sums = {each.post: each for each in with_sums if each.rows is None and each.is_total and each.column == column}
    if sums:
        totals = (number_cell(page.number(sums[figure.post]) if figure.post in sums else None) for figure in figures)
        lines.append(row(cell("Total"), totals, css="total"))
    whose = _whose(figures[0]) if not (page.is_for_the_board and column) else page.column_words(column)
    remarks = [whose, page.unit_words(figures)]
    if len(shown) < len(rows.labels):
        which = (
            "{shown} of {count:,} rows; results.json has them all"
            if rows.keyed
            else "The largest {shown} of {count:,} rows"
        )
        remarks.append(phrase(which, shown=len(shown), count=len(rows.labels)).said(page.style))
    said = ". ".join(filter(None, remarks))
    caption = span("plain", said) if said and page.is_for_the_board else said
    head = headings(rows.heading), map(column_heading, figures)
    return table(head, lines, caption=caption, css="columns" if rows.keyed else "names")


def across(page: Page, figures: Sequence[Figure]) -> Markup:
    """One post, with a row for each of its columns, and its few rows side by side."""
    first = figures[0]
    labels = max((figure.rows.labels for figure in figures if figure.rows), key=len)
    decimals = page.style.decimals(np.concatenate([figure.value for figure in figures]), first.unit)
    decimals = min(decimals, 2) if first.unit is Unit.RATE else decimals

    def line(figure: Figure) -> Markup:
        assert figure.rows
        own = figure.rows.labels
        values = (page.number(figure, own.index(at), decimals) if at in own else _ABSENT for at in labels)
        return row(cell(span("plain", figure.column) if figure.column else None), map(number_cell, values))

    assert first.rows
    head = headings(first.column_kind.capitalize() if first.column else "")
    head += number_headings(*(f"{first.rows.heading} {label}" for label in labels))
    caption = ". ".join(filter(None, (f"{first.post} {first.label}", page.unit_words(figures))))
    shown = table(head, map(line, figures), caption=caption, css="names")
    return join(tag("div", shown, data_defines=home_of(first)), _notes(page, figures))


def matrix(page: Page, figure: Figure) -> Markup:
    assert figure.rows
    names = [row_name(label) for label in figure.rows.labels]
    lines = [
        row(cell(name), (page.value_cell(value, Unit.NUMBER) for value in values))
        for name, values in zip(names, figure.value.tolist(), strict=True)
    ]
    caption = (f"{figure.post} " if figure.post else "", f"{figure.label}. ", span("source", figure.source))
    shown = table(headings("") + number_headings(*names), lines, caption=caption, css="matrix")
    return join(tag("div", shown, data_defines=home_of(figure)), _notes(page, [figure]))


def folded(page: Page, figures: Sequence[Figure], blocks: int) -> Markup:
    """Every row of a long and narrow table, folded into blocks side by side."""
    rows = figures[0].rows
    assert rows
    height = -(-len(rows.labels) // blocks)
    decimals = [page.style.decimals(figure.value, figure.unit) for figure in figures]

    def cells(at: int) -> Content:
        if at >= len(rows.labels):
            return [cell()] * (len(figures) + 1)
        values = (page.number(figure, at, places) for figure, places in zip(figures, decimals, strict=True))
        return cell(row_name(rows.labels[at]), css="num id"), map(number_cell, values)

    lines = [row(cells(block * height + at) for block in range(blocks)) for at in range(height)]
    titles = (figure.post if _is_numbered(figure) and len(figures) < 3 else figure.label for figure in figures)
    head = number_headings(rows.heading, *titles) * blocks
    named = [figure for figure in figures if _is_numbered(figure)]
    names = [
        f"{figure.post} {figure.label}" + (f" ({figure.norwegian})" if figure.norwegian else "") for figure in named
    ]
    caption = ". ".join(filter(None, [_whose(figures[0]), *names, page.unit_words(figures)]))
    whole = table(head, lines, caption=caption, css="even")
    what = ". ".join(filter(None, [_whose(figures[0]), ", ".join(figure.label for figure in figures)]))
    # A report on the curve alone is there to give this table.
    shown = whole if page.calculation.case.is_curve_only else fold_if_long(whole, len(rows.labels), what)
    return tag("div", shown, data_defines=home_of(figures[0]))
