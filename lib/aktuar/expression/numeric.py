"""Evaluates a formula with numpy."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import attrgetter
from typing import Any

import numpy as np

from aktuar.expression.nodes import Array, Expression, Literal, Operand, Operation, Table, Unit, as_operand, table_of

ValueOf = Callable[[Operand], Array]


def _round_half_away(value: Array) -> Array:
    # (115/100 − 1.08)/2 is 3.4999999999999996 points in floating point, and 3.5 to anyone else.
    rounded: Array = np.copysign(np.floor(np.round(np.abs(value), 9) + 0.5), value)
    return rounded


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
        values: Array = _evaluate(expression, value_of)
    return values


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
        return _group_sum(first, as_operand(arguments[1]), table_of(expression))
    rest = [_evaluate(argument, value_of) for argument in arguments[1:]]
    if name == "interpolate":
        return _interpolate(table_of(arguments[0]).numbers, first, rest[0])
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
    """Rows whose own figures are alike get the same sum, so thousands of them cost no more than a few."""
    own = [value_of(operand) for operand in _own_operands(term) if operand.rows]
    first: Any = slice(None)
    alike: Any = slice(None)
    if own and all(value.ndim == 1 for value in own):
        _, first, alike = np.unique(np.array(own), axis=1, return_index=True, return_inverse=True)

    def laid_out(operand: Operand) -> Array:
        if isinstance(operand, _OtherRow):
            return value_of(operand.of)[..., np.newaxis, :]
        return value_of(operand)[..., first if operand.rows else slice(None), np.newaxis]

    return _evaluate(term, laid_out).sum(axis=-1)[..., alike]


def _own_operands(term: Expression) -> list[Operand]:
    if isinstance(term, Operation) and term.name != "other_row":
        return [operand for argument in term.arguments for operand in _own_operands(argument)]
    return [term] if isinstance(term, Operand) else []


def _group_sum(values: Array, grouping: Operand, groups: Table) -> Array:
    sums = np.zeros((*values.shape[:-1], len(groups.labels)))
    np.add.at(sums.T, groups.positions(grouping.text), values.T)
    return sums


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
    result: Array = (1 - weight) * below + weight * above
    return result
