"""The nodes of a formula, and the primitives that posts are written with."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Column = NDArray[Any]
Mask = NDArray[np.bool_]


class Unit(Enum):
    AMOUNT = "amount"
    RATE = "rate"
    PERCENT = "percent"
    YEARS = "years"
    CALENDAR_YEAR = "year"
    NUMBER = "number"
    TEXT = "text"


@dataclass(frozen=True)
class Table:
    """The rows that a figure has one value for. They are fixed before any formula is recorded."""

    heading: str
    labels: tuple[str, ...]
    # Years and rating classes name a row for good, and so enter post ids. Users' names do not.
    keyed: bool = True

    @cached_property
    def numbers(self) -> Array:
        return np.array([float(label) for label in self.labels])

    def positions(self, labels: Iterable[str]) -> NDArray[np.intp]:
        position = {label: index for index, label in enumerate(self.labels)}
        return np.array([position[label] for label in labels], dtype=np.intp)


class Expression:
    """Arithmetic on an expression records the operation and calculates nothing."""

    def __add__(self, other: Term) -> Expression:
        return _record("add", self, other)

    def __radd__(self, other: Term) -> Expression:
        return _record("add", other, self)

    def __sub__(self, other: Term) -> Expression:
        return _record("subtract", self, other)

    def __rsub__(self, other: Term) -> Expression:
        return _record("subtract", other, self)

    def __mul__(self, other: Term) -> Expression:
        return _record("multiply", self, other)

    def __rmul__(self, other: Term) -> Expression:
        return _record("multiply", other, self)

    def __truediv__(self, other: Term) -> Expression:
        return _record("divide", self, other)

    def __rtruediv__(self, other: Term) -> Expression:
        return _record("divide", other, self)

    def __pow__(self, other: Term) -> Expression:
        return _record("power", self, other)

    def __neg__(self) -> Expression:
        return _record("negate", self)

    def __gt__(self, other: Term) -> Expression:
        return _record("greater", self, other)

    def __le__(self, other: Term) -> Expression:
        return _record("at_most", self, other)

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula cannot branch on a figure with `if`, `max` or `min`: use `where`")


Term = Expression | float


@dataclass(frozen=True, eq=False)
class Literal(Expression):
    value: float


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Operand(Expression):
    """A named value in a formula.

    The last axis of `value` runs over `rows`, and has length one without them, so that a leading axis of
    scenarios broadcasts through every operation. A correlation matrix has `rows` on both axes.
    """

    symbol: str
    unit: Unit
    value: Array
    column: str | None = None
    rows: Table | None = None
    # A column of labels has these in place of numbers. With `groups`, each is a row of that table.
    text: tuple[str, ...] = ()
    groups: Table | None = None


ZERO = Literal(0)
UNDEFINED = Literal(math.nan)


def _record(name: str, *terms: Term) -> Operation:
    return Operation(name, tuple(term if isinstance(term, Expression) else Literal(term) for term in terms))


def add(terms: Iterable[Expression]) -> Expression:
    first, *rest = list(terms) or [ZERO]
    return _record("add", first, *rest) if rest else first


def maximum(*terms: Term) -> Expression:
    return _record("maximum", *terms)


def minimum(*terms: Term) -> Expression:
    return _record("minimum", *terms)


def absolute(term: Term) -> Expression:
    return _record("absolute", term)


def sqrt(term: Term) -> Expression:
    return _record("sqrt", term)


def where(condition: Expression, then: Term, otherwise: Term) -> Expression:
    return _record("where", condition, then, otherwise)


def round_half_away(term: Term) -> Expression:
    """The nearest whole number, with halves going away from zero."""
    return _record("round", term)


def interpolate(table: Expression, at: Term) -> Expression:
    """Linear between the table's numbered rows, and flat outside them."""
    return _record("interpolate", table, at)


def lookup(table: Expression, labels: Expression) -> Expression:
    """The table's value for each row's label."""
    return _record("lookup", table, labels)


def sum_rows(term: Expression) -> Expression:
    return _record("sum_rows", term)


def group_sum(term: Expression, groups: Expression) -> Expression:
    """One sum for each group, over the rows that `groups` puts in it."""
    return _record("group_sum", term, groups)


def sum_other_rows(term: Expression) -> Expression:
    """For each row j, the sum over all rows k, j included. `other_row` marks the figures of row k.

    The term takes one figure of row j, and must be smooth in it: a long table is summed by interpolation.
    """
    return _record("sum_other_rows", term)


def other_row(figure: Expression) -> Expression:
    return _record("other_row", figure)


def aggregate(correlations: Expression, *risks: Expression) -> Expression:
    """The square root of the correlated sum of squares, over several risks or over one table's rows.

    Where there is one risk for each row of the matrix, risks that have other rows are aggregated row by row.
    """
    return _record("aggregate", correlations, *risks)


def is_by_row(correlations: Expression, risks: Sequence[Expression]) -> bool:
    """Whether each of the risks in an aggregate is one row of its matrix."""
    matrix = as_operand(correlations)
    return len(risks) == len(matrix.value) and not (matrix.rows and matrix.rows in map(rows_of, risks))


def as_operand(expression: Expression) -> Operand:
    if not isinstance(expression, Operand):
        raise TypeError("a table, a grouping or a matrix must be a named figure, not a formula")
    return expression


def table_of(expression: Expression) -> Table:
    rows = rows_of(expression)
    if rows is None:
        raise TypeError("expected a figure with rows")
    return rows


def operands_of(expression: Expression) -> Iterator[Operand]:
    if isinstance(expression, Operand):
        yield expression
    elif isinstance(expression, Operation):
        for argument in expression.arguments:
            yield from operands_of(argument)


def rows_of(expression: Expression) -> Table | None:
    """The rows of the result. Mixing two tables raises, where numpy might broadcast in silence."""
    if isinstance(expression, Operand):
        return expression.rows
    if not isinstance(expression, Operation):
        return None
    if expression.name in ("interpolate", "lookup"):
        return rows_of(expression.arguments[1])
    arguments = expression.arguments
    if expression.name == "aggregate":
        arguments = arguments[1:] if is_by_row(arguments[0], arguments[1:]) else ()
    tables = {rows for argument in arguments if (rows := rows_of(argument))}
    if len(tables) > 1:
        raise TypeError(f"`{expression.name}` mixes the rows of different tables")
    if expression.name == "group_sum":
        return as_operand(expression.arguments[1]).groups
    return None if expression.name == "sum_rows" else next(iter(tables), None)
