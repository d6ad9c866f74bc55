"""A post worked out: its formula, the formula with the case's numbers, the result and the source."""

import re
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from aktuar.engine import Figure, Kind, is_provision, number_of
from aktuar.engine.expression import Unit
from aktuar.engine.expression.latex import BREAK, in_numbers, in_symbols, symbol_latex
from aktuar.engine.expression.nodes import Literal
from aktuar.engine.own_formulas import OWN
from aktuar.show.markup import Content, cell, fold, join, reference, row, separated, span, table, tag
from aktuar.show.maths import formula, symbol
from aktuar.show.page import Page, column_name, origin_of, row_name
from aktuar.show.source import source_of


def working(page: Page, figures: Sequence[Figure]) -> Markup:
    """`figures` are the columns of one post, and its total."""
    first = figures[0]
    calculated = [figure.derived if figure.derived is not None else figure for figure in figures]
    calculated = [figure for figure in calculated if figure.expression is not None and figure.value.size]
    if not any(not figure.is_total for figure in calculated):
        return _typed(page, first) if first.kind is not Kind.CALCULATED and first.rows is None else join()
    for figure in calculated:
        page.worked(figure.post)
    again = [figure for figure in _variants(calculated[0]) if not isinstance(figure.expression, Figure)]
    lines = [line for figure in again for line in _lines(page, [figure], named=True)]
    lines += _lines(page, calculated)
    lines += [
        row(cell(_label(typed, 0)), cell("Typed, and used in place of the derived figure"), _result(page, typed, 0))
        for typed in figures
        if typed.derived is not None
    ]
    code = tag("details", tag("summary", "Code"), tag("pre", source_of(page.model, calculated)), css="code")
    body = code, table((), lines, css="working", wide=1), _legend(page, calculated), _departures(page, calculated)
    is_idle = all(_has_only_zeros(page, figure) for figure in calculated) and not any(
        each.value.any() for each in figures
    )
    return _block(page, first, calculated[0].source, body, "is zero, as its inputs are" if is_idle else "")


def _has_only_zeros(page: Page, figure: Figure) -> bool:
    """Rates and constants do not count, since they give nothing without an amount."""
    post = page.model.post_of(figure)
    amounts = (part for part in figure.operands if part.unit is Unit.AMOUNT and part.kind is not Kind.PARAMETER)
    is_own = bool(post and post.own)
    return figure.unit is Unit.AMOUNT and not (
        is_own or figure.value.any() or any(part.value.any() for part in amounts)
    )


def _departures(page: Page, figures: Sequence[Figure]) -> Iterator[Markup]:
    """The chapter's prose is about the rule, so a formula of the user's says that it is one."""
    for own in dict.fromkeys(post.own for figure in figures if (post := page.model.post_of(figure)) and post.own):
        lead = (
            "The case's own post. " if own.id.startswith(OWN) else f"Departure: {own.id} has the case's own formula. "
        )
        yield tag("p", tag("strong", lead), span("plain", own.reason), css="reading")


def _block(page: Page, figure: Figure, source: str, body: Content, in_short: str = "") -> Markup:
    """With `in_short`, one line stands for the block, which opens from it on the screen."""
    names = span("id", figure.post), tag("strong", figure.label), span("norwegian", figure.norwegian)
    head = tag("p", span("title", separated(names, " ")), " ", span("source", source), css="post-head")
    block = tag("div", head, body, page.readings_of(figure.post), css="post", data_defines=figure.post)
    if in_short:
        said = f"{figure.post} {figure.label} {in_short}."
        block = join(tag("p", said, css="print"), fold(said, block))
    return join(block, page.comments_on(figure.post))


def _typed(page: Page, figure: Figure) -> Markup:
    """A post that other cases calculate, and that this one gives or leaves out."""
    how = "Typed in the case" if figure.kind is Kind.INPUT else "Not given, and so zero"
    in_short = "" if figure.kind is Kind.INPUT else "is not given, and so zero"
    line = row(cell(), cell(symbol(figure.symbol), " ", how), _result(page, figure, 0, with_unit=True))
    return _block(page, figure, "Input", table((), [line], css="working", wide=1), in_short)


def _variants(figure: Figure) -> list[Figure]:
    """The figures without an id that a variant calculates again on its way, innermost first."""
    inner = [operand for operand in figure.operands if not operand.post and operand.expression is not None]
    return list(dict.fromkeys(variant for operand in inner for variant in (*_variants(operand), operand)))


def _lines(page: Page, figures: Sequence[Figure], named: bool = False) -> Iterator[Markup]:
    by_formula: dict[str, list[Figure]] = {}
    for figure in figures:
        if not figure.is_total:
            assert figure.expression is not None
            by_formula.setdefault(in_symbols(figure.expression, page.style, figure.column), []).append(figure)
    for latex, alike in by_formula.items():
        first = alike[0]
        assert first.expression is not None
        if isinstance(first.expression, Literal):
            is_own = (post := page.model.post_of(first)) and post.own
            words = "A number that the case sets." if is_own else "Nothing in this case gives rise to it."
            yield from (
                row(cell(_label(figure, 0) if is_own else None), cell(words), _result(page, figure, 0))
                for figure in (alike if is_own else [first])
            )
        elif isinstance(first.expression, Figure) and first.rows is None:
            has_unit = latex == next(iter(by_formula))
            yield from (_carried(page, figure, has_unit and figure is first) for figure in alike)
        else:
            label = "Total" if first.column is None and first.rows is None and len(figures) > 1 else ""
            unit = page.unit_words([first]) if latex == next(iter(by_formula)) and not named else ""
            linked = in_symbols(first.expression, page.style, first.column, origin_of)
            stated = formula(f"{symbol_latex(first.symbol)} = {linked}")
            yield row(
                cell((reference(first.copy_of, _short_name(first)), " again") if named else label),
                cell(stated),
                cell(unit, css="num unit"),
                css="formula",
            )
            largest = max(alike, key=lambda figure: abs(figure.value).sum())
            yield from (_in_numbers(page, figure, is_printed=figure is largest) for figure in alike)
    sums = [figure for figure in figures if figure.is_total]
    if len(figures) - len(sums) == 1 and len(sums) == 2:
        # One portfolio's sum is the total as well.
        page.number(sums.pop())
    for figure in sums:
        page.number(figure)
        if len(figures) > 2 or figures[0].column is None or figure.column:
            yield _in_numbers(page, figure)


def _short_name(copy: Figure) -> str:
    return copy.label.partition(",")[0] if is_provision(copy.copy_of) else number_of(copy.copy_of)


def _carried(page: Page, figure: Figure, with_unit: bool) -> Markup:
    origin = figure.operands[0]
    text: Content = "As above" if origin.copy_of else "None in this case"
    if origin.post:
        text = "Brought over from ", reference(origin.post, origin.id)
    return row(cell(_label(figure, 0)), cell(text), _result(page, figure, 0, with_unit))


def _in_numbers(page: Page, figure: Figure, is_printed: bool = True) -> Markup:
    """The PDF works out one portfolio, and gives only the result of the others."""
    assert figure.expression is not None
    at = page.example_row(figure)
    latex, reasons = in_numbers(figure.expression, page.style, at, origin_of)
    since = rf" {BREAK}\quad \text{{since }} " + rf" {BREAK}\text{{ and }} ".join(reasons) if reasons else ""
    css = "total" if figure.is_total and figure.column is None else ""
    numbers = formula(f"{{}}= {latex}{since}")
    shown = numbers if is_printed else (span("screen", numbers), span("print", "Likewise"))
    return row(cell(_label(figure, at)), cell(shown), _result(page, figure, at), css=css)


def _label(figure: Figure, at: int) -> str:
    parts = [column_name(figure.column)] if figure.column else []
    if figure.rows is not None:
        label = figure.rows.labels[at]
        numbered = f"{figure.rows.heading.lower()}\N{NO-BREAK SPACE}{label}" if label.isdigit() else row_name(label)
        parts.append(numbered if figure.rows.keyed else _shortened(label))
    elif figure.is_total:
        parts.append("all years" if parts else "Total")
    return ", ".join(parts)


def _shortened(name: str) -> str:
    """A user's name for a narrow column. The table beside the post has it in full."""
    return re.sub(r"(\S{9})(?=\S{3})", "\\1\N{ZERO WIDTH SPACE}", name if len(name) < 30 else name[:26] + "…")


def _result(page: Page, figure: Figure, at: int, with_unit: bool = False) -> Markup:
    unit = span("unit", page.unit_words([figure]), " ") if with_unit else None
    columns = [figure, *(other for other in page.model.columns(figure.name) if other.rows is None)]
    decimals = page.style.decimals((other.value[at if other is figure else 0] for other in columns), figure.unit)
    years = " years" if figure.unit is Unit.YEARS else None
    return cell(unit, page.number(figure, at, decimals), years, css="num result")


def _legend(page: Page, figures: Sequence[Figure]) -> Markup | None:
    """What each symbol stands for, where it comes from, and where the post is used."""
    entries: dict[tuple[str, str], Content] = {}
    for figure in figures:
        if figure.is_total or isinstance(figure.expression, Figure):
            continue
        for operand in figure.operands:
            if operand.label and operand.unit is not Unit.TEXT and operand.post != figure.post:
                shown = symbol(operand.symbol) or page.style.number(operand.number, operand.unit)
                label = operand.label[0].lower() + operand.label[1:] if operand.label[1].islower() else operand.label
                is_shown = operand.post and operand.value.size and not isinstance(operand.expression, Literal)
                origin = (" (", reference(operand.post), ")") if is_shown else None
                entries[operand.symbol, operand.name] = (shown, "\N{NO-BREAK SPACE}", label, origin)
    used = page.used_in(figures[0].post.removesuffix(".derived"))
    parts = (separated(entries.values(), "; "), ". ") if entries else None, ("Used in ", used, ".") if used else None
    return tag("p", parts, css="legend") if entries or used else None
