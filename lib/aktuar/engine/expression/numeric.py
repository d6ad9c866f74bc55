"""Evaluates a formula with numpy."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from aktuar.engine.expression.nodes import (
    Array,
    Column,
    Expression,
    Literal,
    Operand,
    Operation,
    Unit,
    as_operand,
    is_by_row,
    table_of,
)

ValueOf = Callable[[Operand], Array]
# So many points give a double sum to rounding, over values that differ by up to this ratio.
_MOST_POINTS, _WIDEST_RATIO = 56, 1e4


def _round_half_away(value: Array) -> Array:
    # (115/100 − 1.08)/2 is 3.4999999999999996 points in floating point, and 3.5 to anyone else.
    return np.asarray(np.copysign(np.floor(np.round(np.abs(value), 9) + 0.5), value))


_PAIRWISE: dict[str, Callable[[Any, Any], Any]] = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "power": np.power,
    "maximum": np.maximum,
    "minimum": np.minimum,
    "greater": np.greater,
    "at_most": np.less_equal,
}
_ELEMENTWISE: dict[str, Callable[..., Any]] = {
    "negate": np.negative,
    "absolute": np.abs,
    "sqrt": np.sqrt,
    "round": _round_half_away,
    "where": np.where,
    "sum_rows": lambda value: np.sum(value, axis=-1, keepdims=True),
}


def evaluate(expression: Expression, value_of: ValueOf = attrgetter("value")) -> Array:
    # `where` evaluates both branches, and the one not taken may divide by zero.
    with np.errstate(all="ignore"):
        return np.asarray(_evaluate(expression, value_of))


def _evaluate(expression: Expression, value_of: ValueOf) -> Any:
    if isinstance(expression, Literal):
        return np.array([float(expression.value)])
    if isinstance(expression, Operand):
        return value_of(expression)
    assert isinstance(expression, Operation)
    name, arguments = expression.name, expression.arguments
    if name == "sum_other_rows":
        return _sum_other_rows(arguments[0], value_of)
    if name == "other_row":
        return value_of(_OtherRow(of=as_operand(arguments[0]), symbol="", unit=Unit.NUMBER, value=np.empty(0)))
    first = _evaluate(arguments[0], value_of)
    if name == "lookup":
        return first[..., table_of(arguments[0]).positions(as_operand(arguments[1]).text)]
    if name == "group_sum":
        groups = table_of(expression)
        return sum_by_group(first, groups.positions(as_operand(arguments[1]).text), len(groups.labels))
    rest = [_evaluate(argument, value_of) for argument in arguments[1:]]
    if name == "interpolate":
        return _interpolate(table_of(arguments[0]).numbers, first, rest[0])
    if name == "aggregate" and is_by_row(arguments[0], arguments[1:]):
        risks = np.stack(np.broadcast_arrays(*rest), axis=-1)
        return np.sqrt(np.sum((risks @ first) * risks, axis=-1))
    if name == "aggregate":
        risks = np.concatenate(np.broadcast_arrays(*rest), axis=-1)
        return np.sqrt(np.sum((risks @ first) * risks, axis=-1, keepdims=True))
    if name in _PAIRWISE:
        return reduce(_PAIRWISE[name], rest, first)
    return _ELEMENTWISE[name](first, *rest)


@dataclass(frozen=True, eq=False, kw_only=True)
class _OtherRow(Operand):
    of: Operand


def _sum_other_rows(term: Expression, value_of: ValueOf) -> Any:
    """A long table is summed at a few values of the row's own figure, so that the work grows only with its length."""
    (own,) = {operand for operand in _own_operands(term) if operand.rows}
    values = value_of(own)

    def summed_at(points: Array) -> Any:
        def laid_out(operand: Operand) -> Array:
            if isinstance(operand, _OtherRow):
                return value_of(operand.of)[..., np.newaxis, :]
            return (points if operand is own else value_of(operand))[..., np.newaxis]

        return _evaluate(term, laid_out).sum(axis=-1)

    def one_at_a_time(points: Array) -> Array:
        return np.concatenate([summed_at(points[..., [at]]) for at in range(points.shape[-1])], axis=-1)

    if values.shape[-1] <= _MOST_POINTS:
        return summed_at(values)
    distinct = np.unique(values)
    if len(distinct) > _MOST_POINTS:
        low, high = distinct[0], distinct[-1]
        return _smoothly(one_at_a_time, values, low, high) if 0 < high < _WIDEST_RATIO * low else one_at_a_time(values)
    sums, places = one_at_a_time(distinct), np.searchsorted(distinct, values)
    return sums[..., places] if places.ndim == 1 else np.take_along_axis(sums, places, axis=-1)


def _smoothly(function: Callable[[Array], Array], at: Array, low: float, high: float) -> Array:
    """Chebyshev interpolation in the logarithm. For the variance of defaults it is right to 12 digits."""
    # Never a range so narrow that rounding would put a value far outside it.
    middle, half = np.log(low * high) / 2, max(np.log(high / low) / 2, 0.01)
    nodes = chebyshev.chebpts1(_MOST_POINTS)
    coefficients = function(np.exp(middle + half * nodes)) @ chebyshev.chebvander(nodes, _MOST_POINTS - 1)
    coefficients *= 2 / _MOST_POINTS
    coefficients[..., 0] /= 2
    by_degree = np.moveaxis(coefficients, -1, 0)[..., np.newaxis]
    return np.asarray(chebyshev.chebval((np.log(at) - middle) / half, by_degree, tensor=False))


def _own_operands(term: Expression) -> list[Operand]:
    if isinstance(term, Operation) and term.name != "other_row":
        return [operand for argument in term.arguments for operand in _own_operands(argument)]
    return [term] if isinstance(term, Operand) else []


def sum_by_group(values: Array, places: Column, count: int) -> Array:
    """The last axis added up into `count` groups. `places` has each row's group."""
    leading = values.shape[:-1]
    size = math.prod(leading)
    cells = (places + count * np.arange(size)[:, np.newaxis]).ravel()
    return np.bincount(cells, values.ravel(), size * count).astype(float, copy=False).reshape(*leading, count)


def bracket(knots: Array, at: Array) -> tuple[Any, Array]:
    """The knot at or below each point, and how far the point lies towards the next one."""
    inside = np.clip(at, knots[0], knots[-1])
    lower = np.minimum(np.searchsorted(knots, inside, side="right") - 1, len(knots) - 2)
    return lower, (inside - knots[lower]) / (knots[lower + 1] - knots[lower])


def _interpolate(knots: Array, values: Array, at: Array) -> Array:
    if at.ndim == 1:
        # The same points in every scenario, which is many times faster.
        lower, weight = bracket(knots, at)
        return np.asarray((1 - weight) * values[..., lower] + weight * values[..., lower + 1])
    leading = np.broadcast_shapes(values.shape[:-1], at.shape[:-1])
    lower, weight = bracket(knots, np.broadcast_to(at, (*leading, at.shape[-1])))
    values = np.broadcast_to(values, (*leading, len(knots)))
    below, above = (np.take_along_axis(values, index, axis=-1) for index in (lower, lower + 1))
    return (1 - weight) * below + weight * above
