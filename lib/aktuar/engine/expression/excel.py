"""Prints a formula for a spreadsheet, with the functions that Excel 2016 and LibreOffice share."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from aktuar.engine.expression.nodes import (
    Expression,
    Literal,
    Operand,
    Operation,
    as_operand,
    is_by_row,
    rows_of,
    table_of,
)
from aktuar.engine.expression.style import NOT_DEFINED

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_SIGNS = {
    "greater": (">", _COMPARISON),
    "at_most": ("<=", _COMPARISON),
    "add": ("+", _SUM),
    "subtract": ("-", _SUM),
    "multiply": ("*", _PRODUCT),
    "divide": ("/", _PRODUCT),
    "power": ("^", _POWER),
}
_FUNCTIONS = {"maximum": "MAX", "minimum": "MIN", "absolute": "ABS", "sqrt": "SQRT", "where": "IF"}


class Cells(Protocol):
    """Where a workbook has put the figures and the summands. Without a row, it is the whole column."""

    def values(self, part: Expression, row: int | None = None, across: int = 0) -> str: ...

    def labels(self, part: Expression, row: int | None = None) -> str: ...

    def between(self, first: Expression, top: int, last: Expression, bottom: int, across: int = 0) -> str: ...


@dataclass(frozen=True)
class StepFormula:
    """What a spreadsheet needs to redo a step's figure: the cells that it takes, and the formula of each row."""

    # Apart from results, which a workbook has anyway.
    takes: Sequence[Any]
    text: Callable[[Cells, int], str]


def summands(expression: Expression) -> Iterator[Expression]:
    """The terms that are added over rows. Each needs a column, since MAX and INDEX do not work row by row in a sum."""
    if isinstance(expression, Operation):
        for argument in expression.arguments:
            yield from summands(argument)
        term = expression.arguments[0]
        if expression.name in ("sum_rows", "group_sum") and isinstance(term, Operation) and table_of(term).labels:
            yield term


def cell_formula(part: Expression, formula: Expression, cells: Cells, row: int) -> str:
    """For one row of `part`, which is the figure or the summand that has this formula."""
    return "=" + _Printer(cells, part, row).within(formula, _COMPARISON)


@dataclass(frozen=True)
class _Printer:
    cells: Cells
    part: Expression
    row: int

    def within(self, expression: Expression, weakest: int) -> str:
        text, binding = self._print(expression)
        return text if binding >= weakest else f"({text})"

    def _print(self, expression: Expression) -> tuple[str, int]:
        if isinstance(expression, Literal):
            value = float(expression.value)
            text = f'"{NOT_DEFINED}"' if math.isnan(value) else repr(value).removesuffix(".0").upper()
            return text, _SUM if value < 0 else _ATOM
        if isinstance(expression, Operand):
            return self.cells.values(expression, self.row if expression.rows else 0), _ATOM
        assert isinstance(expression, Operation)
        name, (first, *rest) = expression.name, expression.arguments
        if name in _SIGNS:
            sign, binding = _SIGNS[name]
            return sign.join([self.within(first, binding), *(self.within(term, binding + 1) for term in rest)]), binding
        if name == "negate":
            # A spreadsheet takes the sign before the power, so -A1^2 is positive.
            return "-" + self.within(first, _ATOM), _SUM
        if name in _FUNCTIONS:
            return f"{_FUNCTIONS[name]}({','.join(self.within(term, _COMPARISON) for term in (first, *rest))})", _ATOM
        return getattr(self, name)(first, *rest), _ATOM

    def round(self, term: Expression) -> str:
        return f"ROUND(ROUND({self.within(term, _COMPARISON)},9),0)"

    def interpolate(self, table: Expression, at: Expression) -> str:
        knots, last = self.cells.labels(table), len(table_of(table).labels) - 1
        lowest, highest = self.cells.labels(table, 0), self.cells.labels(table, last)
        inside = f"MEDIAN({lowest},{self.within(at, _COMPARISON)},{highest})"
        lower = f"MIN(MATCH({inside},{knots},1),{last})"
        pairs = (f"INDEX({column},{lower}):INDEX({column},{lower}+1)" for column in (self.cells.values(table), knots))
        return f"FORECAST({inside},{','.join(pairs)})"

    def lookup(self, table: Expression, labels: Expression) -> str:
        return f"INDEX({self.cells.values(table)},MATCH({self.within(labels, _ATOM)},{self.cells.labels(table)},0))"

    def sum_rows(self, term: Expression) -> str:
        return f"SUM({self.cells.values(term)})" if table_of(term).labels else "0"

    def group_sum(self, term: Expression, groups: Expression) -> str:
        if not table_of(term).labels:
            return "0"
        # SUMIF would read * and = in a user's name as a pattern.
        is_member = f"EXACT({self.cells.values(groups)},{self.cells.labels(self.part, self.row)})"
        return f"SUMPRODUCT({is_member}*{self.cells.values(term)})"

    def sum_other_rows(self, term: Expression) -> str:
        return f"SUMPRODUCT({self.within(term, _COMPARISON)})"

    def other_row(self, figure: Expression) -> str:
        return self.cells.values(figure)

    def aggregate(self, correlations: Expression, *risks: Expression) -> str:
        sizes = [
            replace(self, row=row).within(risk, _POWER)
            for risk in risks
            for row in range(len(table_of(risk).labels) if rows_of(risk) else 1)
        ]
        if is_by_row(correlations, risks):
            sizes = [self.within(risk, _POWER) for risk in risks]
        matrix = as_operand(correlations)
        lines = (
            f"{size}*({'+'.join(f'{self.cells.values(matrix, row, at)}*{other}' for at, other in enumerate(sizes))})"
            for row, size in enumerate(sizes)
        )
        return f"SQRT({'+'.join(lines)})"
