"""Prints a formula as LaTeX, in symbols or with its numbers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import combinations

import numpy as np

from aktuar.engine.expression.nodes import (
    Expression,
    Literal,
    Operand,
    Operation,
    Unit,
    as_operand,
    is_by_row,
    table_of,
)
from aktuar.engine.expression.numeric import bracket, evaluate
from aktuar.engine.expression.style import NumberStyle

# Marks where a line may break. It never stands inside a group, so a formula can be split on it.
BREAK = r"\allowbreak "
_MOST_TERMS = 10
_DIGITS = re.compile(r"\\text\{[^}]*\}")
_WORD = re.compile(r"[A-Za-zÀ-ÖØ-öø-ɏ][A-Za-zÀ-ÖØ-öø-ɏ0-9 _-]*[A-Za-zÀ-ÖØ-öø-ɏ0-9]")
# Gives the place that an operand came from.
Link = Callable[[Operand], str | None]


class _Binding(IntEnum):
    SUM = 1
    SIGNED = 2
    PRODUCT = 3
    FRACTION = 4
    ATOM = 5


@dataclass(frozen=True)
class _Text:
    latex: str
    binding: _Binding = _Binding.ATOM

    @property
    def unbroken(self) -> str:
        return self.latex.replace(BREAK + "{}", "").replace(BREAK, "")

    def within(self, weakest: _Binding) -> str:
        """The text, in parentheses unless it binds at least as tightly as `weakest`."""
        return self.latex if self.binding >= weakest else _fenced(self.latex)


def _fenced(latex: str) -> str:
    if r"\frac" in latex or r"\sum" in latex:
        return rf"\left({_Text(latex).unbroken}\right)"
    return f"({latex})"


def _sum(terms: Sequence[str]) -> _Text:
    return _Text(f" {BREAK}{{}}+ ".join(terms) or "0", _Binding.SUM if len(terms) > 1 else _Binding.PRODUCT)


def symbol_latex(symbol: str, *subscripts: str | None) -> str:
    """`ΔFF_up` as LaTeX: words upright, single letters in italics, and all after `_` lowered."""
    base, _, subscript = symbol.partition("_")
    lowered = ",".join(part for part in (subscript, *subscripts) if part)
    base, lowered = _WORD.sub(_upright, base), _WORD.sub(_upright, lowered)
    return f"{base}_{{{lowered}}}" if lowered else base


def _upright(word: re.Match[str]) -> str:
    return rf"\text{{{word[0].replace('_', ' ')}}}"


@dataclass(frozen=True)
class _Printer:
    """What printing in symbols and in numbers have in common."""

    style: NumberStyle
    link: Link | None

    def linked(self, operand: Operand, latex: str) -> str:
        target = self.link(operand) if self.link else None
        # In hexadecimal, since LaTeX would read an id's own characters.
        return rf"\href{{{target.encode().hex()}}}{{{latex}}}" if target else latex

    def value_of(self, operand: Operand, value: float) -> _Text:
        text = self.number(value, operand.unit)
        return replace(text, latex=_DIGITS.sub(lambda digits: self.linked(operand, digits[0]), text.latex))

    def print(self, expression: Expression) -> _Text:
        if isinstance(expression, Literal):
            return self.number(expression.value, Unit.NUMBER)
        if isinstance(expression, Operand):
            return self.operand(expression)
        assert isinstance(expression, Operation)
        method: Callable[..., _Text] = getattr(self, expression.name)
        return method(*expression.arguments)

    def operand(self, operand: Operand) -> _Text:
        raise NotImplementedError

    def number(self, value: float, unit: Unit) -> _Text:
        printed = self.style.number(value, unit, None if value else 0)
        digits = printed.lstrip("−").removesuffix("\N{NO-BREAK SPACE}%")
        percent = r"\,\%" if printed.endswith("%") else ""
        if printed.startswith("−"):
            return _Text(rf"-\text{{{digits}}}{percent}", _Binding.SIGNED)
        return _Text(rf"\text{{{digits}}}{percent}", _Binding.FRACTION if percent else _Binding.ATOM)

    def later_term(self, term: Expression) -> str:
        text = self.print(term)
        return _fenced(text.latex) if text.latex.startswith("-") else text.latex

    def add(self, first: Expression, *rest: Expression) -> _Text:
        return _sum([self.print(first).latex, *map(self.later_term, rest)])

    def subtract(self, left: Expression, right: Expression) -> _Text:
        taken = self.print(right).within(_Binding.PRODUCT)
        return _Text(f"{self.print(left).latex} {BREAK}{{}}- {taken}", _Binding.SUM)

    def multiply(self, left: Expression, right: Expression) -> _Text:
        first, second = self.print(left).within(_Binding.SIGNED), self.print(right).within(_Binding.PRODUCT)
        may_break = BREAK + "{}" if second.endswith(")") else ""
        binding = _Binding.SIGNED if first.startswith("-") else _Binding.PRODUCT
        return _Text(rf"{first} {may_break}\cdot {second}", binding)

    def divide(self, above: Expression, below: Expression) -> _Text:
        return _Text(rf"\frac{{{self.print(above).unbroken}}}{{{self.print(below).unbroken}}}", _Binding.FRACTION)

    def power(self, base: Expression, exponent: Expression) -> _Text:
        raised = _Text(self.print(base).within(_Binding.ATOM)).unbroken
        return _Text(f"{{{raised}}}^{{{self.print(exponent).unbroken}}}", _Binding.FRACTION)

    def negate(self, term: Expression) -> _Text:
        text = self.print(term)
        if re.fullmatch(r"(\\href\{\w+\}\{)?\\text\{[0.,]+\}+", text.latex):
            return text
        return _Text("-" + text.within(_Binding.PRODUCT), _Binding.SIGNED)

    def greater(self, left: Expression, right: Expression) -> _Text:
        return _Text(f"{self.print(left).unbroken} > {self.print(right).unbroken}")

    def at_most(self, left: Expression, right: Expression) -> _Text:
        return _Text(rf"{self.print(left).unbroken} \le {self.print(right).unbroken}")

    def call(self, name: str, *terms: Expression) -> _Text:
        # Semicolons, as in the rules: a comma separates thousands.
        listed = rf"\text{{;}}\; {BREAK}".join(self.print(term).latex for term in terms)
        return _Text(rf"\text{{{name}}}" + _fenced(listed), _Binding.FRACTION)

    def maximum(self, *terms: Expression) -> _Text:
        return self.call("max", *terms)

    def minimum(self, *terms: Expression) -> _Text:
        return self.call("min", *terms)

    def round(self, term: Expression) -> _Text:
        return self.call("round", term)

    def absolute(self, term: Expression) -> _Text:
        return _Text(rf"\left|{self.print(term).unbroken}\right|")

    def sqrt(self, term: Expression) -> _Text:
        return _root(self.print(term))


def _root(inside: _Text) -> _Text:
    # A radical cannot break across lines, so a long one is written as a power.
    if inside.latex.count(BREAK) > 3:
        return _Text(f"[{inside.latex}]^{{1/2}}", _Binding.FRACTION)
    return _Text(rf"\sqrt{{{inside.unbroken}}}")


@dataclass(frozen=True)
class _Symbols(_Printer):
    column: str | None
    row_index: str | None = None

    def operand(self, operand: Operand) -> _Text:
        if not operand.symbol:
            return self.value_of(operand, float(operand.value[0]))
        column = operand.column if operand.column != self.column else None
        row = self.row_index if operand.rows else None
        return _Text(self.linked(operand, symbol_latex(operand.symbol, column, row)))

    def where(self, condition: Expression, then: Expression, otherwise: Expression) -> _Text:
        lines = [rf"{self.print(then).unbroken} & \text{{if }} {self.print(condition).unbroken}"]
        while isinstance(otherwise, Operation) and otherwise.name == "where":
            condition, then, otherwise = otherwise.arguments
            lines.append(rf"{self.print(then).unbroken} & \text{{else if }} {self.print(condition).unbroken}")
        lines.append(rf"{self.print(otherwise).unbroken} & \text{{otherwise}}")
        return _Text(r"\begin{cases}" + r" \\ ".join(lines) + r"\end{cases}")

    def interpolate(self, table: Expression, at: Expression) -> _Text:
        return _Text(f"{self.print(table).latex}({self.print(at).unbroken})")

    lookup = interpolate

    def sum_over(self, index: str, term: Expression) -> _Text:
        return _Text(rf"\sum{index} {self.print(term).within(_Binding.PRODUCT)}", _Binding.PRODUCT)

    def sum_rows(self, term: Expression, groups: Expression | None = None) -> _Text:
        return self.sum_over("", term)

    group_sum = sum_rows

    def sum_other_rows(self, term: Expression) -> _Text:
        return replace(self, row_index="j").sum_over("_{k}", term)

    def other_row(self, figure: Expression) -> _Text:
        return replace(self, row_index="k").print(figure)

    def aggregate(self, correlations: Expression, *risks: Expression) -> _Text:
        matrix = as_operand(correlations)
        root = rf"\sqrt{{\sum_{{r,k}} {self.linked(matrix, symbol_latex(matrix.symbol, 'r,k'))} \cdot x_r \cdot x_k}}"
        listed = r",\, ".join(self.print(risk).unbroken for risk in risks)
        return _Text(rf"{root} {BREAK}\quad \text{{with }} x = {_fenced(listed) if len(risks) > 1 else listed}")


@dataclass(frozen=True)
class _Numbers(_Printer):
    # Why each `where` went the way it did; filled while printing.
    reasons: list[str]
    row: int = 0
    other: int = 0

    def value(self, expression: Expression) -> float:
        values = evaluate(expression)
        return float(values[self.row if len(values) > 1 else 0])

    def operand(self, operand: Operand) -> _Text:
        return self.value_of(operand, self.value(operand))

    def where(self, condition: Expression, then: Expression, otherwise: Expression) -> _Text:
        assert isinstance(condition, Operation)
        holds = bool(self.value(condition))
        as_it_is = self.greater if (condition.name == "greater") == holds else self.at_most
        self.reasons.append(as_it_is(*condition.arguments).latex)
        return self.print(then if holds else otherwise)

    def interpolate(self, table: Expression, at: Expression) -> _Text:
        lower, weights = bracket(table_of(table).numbers, np.array([self.value(at)]))
        below, above = (replace(self, row=int(lower[0]) + step).print(table) for step in (0, 1))
        weight = float(weights[0])
        if weight in (0, 1) or below == above:
            return above if weight else below
        step = f"{above.latex} - {below.within(_Binding.PRODUCT)}"
        return _sum([below.latex, rf"{self.number(weight, Unit.NUMBER).latex} \cdot ({step})"])

    def lookup(self, table: Expression, labels: Expression) -> _Text:
        row = table_of(table).labels.index(as_operand(labels).text[self.row])
        return replace(self, row=row).print(table)

    def sum_of(self, term: Expression, printers: Sequence["_Numbers"], most: int = 3) -> _Text:
        """Every term of a short sum, and the first and last of a long one, whose rows a table shows."""
        if len(printers) == 1:
            return printers[0].print(term)
        if len(printers) <= (_MOST_TERMS if isinstance(term, Operand) else most):
            return _sum([printer.later_term(term) for printer in printers])
        return _sum([printers[0].print(term).latex, r"\cdots", printers[-1].later_term(term)])

    def sum_rows(self, term: Expression) -> _Text:
        return self.sum_of(term, [replace(self, row=row) for row in range(len(table_of(term).labels))])

    def group_sum(self, term: Expression, groups: Expression) -> _Text:
        grouping = as_operand(groups)
        assert grouping.groups is not None
        group = grouping.groups.labels[self.row]
        members = [replace(self, row=row) for row, label in enumerate(grouping.text) if label == group]
        return self.sum_of(term, members)

    def sum_other_rows(self, term: Expression) -> _Text:
        return self.sum_of(term, [replace(self, other=row) for row in range(len(table_of(term).labels))], most=2)

    def other_row(self, figure: Expression) -> _Text:
        return replace(self, row=self.other).print(figure)

    def aggregate(self, correlations: Expression, *risks: Expression) -> _Text:
        matrix = as_operand(correlations)
        every = [(replace(self, row=row), risk) for risk in risks for row in range(len(evaluate(risk)))]
        every = [(self, risk) for risk in risks] if is_by_row(correlations, risks) else every
        sizes = {at: row.print(risk).within(_Binding.ATOM) for at, (row, risk) in enumerate(every) if row.value(risk)}
        terms = [f"{{{_Text(size).unbroken}}}^{{2}}" for size in sizes.values()]
        for first, second in combinations(sizes, 2):
            if correlation := matrix.value[first, second]:
                printed = self.value_of(matrix, correlation).within(_Binding.PRODUCT)
                terms.append(rf"2 \cdot {printed} \cdot {sizes[first]} \cdot {sizes[second]}")
        return _root(_sum(terms))


def in_symbols(expression: Expression, style: NumberStyle, column: str | None = None, link: Link | None = None) -> str:
    """The formula. Operands of other columns than `column` carry theirs as a subscript."""
    return _Symbols(style, link, column).print(expression).latex


def in_numbers(
    expression: Expression, style: NumberStyle, row: int = 0, link: Link | None = None
) -> tuple[str, list[str]]:
    """The branch that was taken, with one row's numbers in it, and the comparisons that chose it."""
    reasons: list[str] = []
    return _Numbers(style, link, reasons, row).print(expression).latex, reasons
