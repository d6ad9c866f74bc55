"""Reads a formula that a user has typed. The text is parsed as arithmetic, and nothing in it is ever run."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from inspect import signature
from typing import Any

from aktuar.engine.expression import nodes
from aktuar.engine.expression.nodes import UNDEFINED, Expression, Literal
from aktuar.engine.findings import nearest

_LONGEST, _DEEPEST = 1000, 50
FUNCTIONS: dict[str, Callable[..., Expression]] = {
    function.__name__: function
    for function in (
        nodes.maximum, nodes.minimum, nodes.absolute, nodes.sqrt, nodes.where, nodes.round_half_away, nodes.interpolate,
        nodes.lookup, nodes.sum_rows, nodes.group_sum, nodes.aggregate,
    )
}  # fmt: skip
_SHORT_NAMES = {"max": "maximum", "min": "minimum", "abs": "absolute"}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}  # fmt: skip
# The engine has only > and ≤, so the other two swap their sides.
_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Gt: operator.gt, ast.LtE: operator.le, ast.Lt: lambda a, b: b > a, ast.GtE: lambda a, b: b <= a,
}  # fmt: skip
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "^": "**", "≤": "<=", "≥": ">="})
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*(?:\.\w+)*")
_EXPECTED = "expected arithmetic on figures' names, as in `maximum(0.3 * property_value - property_hedge, 0)`"
_PERCENT = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?) *%")


@dataclass(frozen=True)
class Parsed:
    # Of the figures that it takes, as they are written.
    names: tuple[str, ...]
    build: Callable[[Mapping[str, Expression]], Expression]


def parse(text: str) -> Parsed:
    """Raises a ValueError that says what is wrong."""
    if len(text) > _LONGEST:
        raise ValueError(f"the formula is longer than {_LONGEST:,} characters; split it into posts that start with X.")
    if comma := re.search(r"(?<![\w.])\d+,\d+", text):
        raise ValueError(f"“{comma[0]}” could be one number or two; use a point, or a space after the comma")
    words: list[str] = []

    def stand_in(word: re.Match[str]) -> str:
        """An id such as X.1 is no name in Python's grammar."""
        words.append(word[0])
        return f"_{len(words) - 1}"

    arithmetic = _PERCENT.sub(r"\1e-2", text.strip().removeprefix("=").strip().translate(_SIGNS))
    try:
        if re.search(r"[^\w\s.,()+\-*/<>=]", arithmetic):
            raise SyntaxError
        tree = ast.parse(_NAME.sub(stand_in, arithmetic), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise ValueError(_EXPECTED) from None
    names: dict[str, None] = {}
    # Built once on no figures, to find its faults and its names.
    _built(tree, words, lambda name: names.setdefault(name) or Literal(1))
    return Parsed(tuple(names), lambda figures: _built(tree, words, figures.__getitem__))


def _built(tree: ast.expr, words: list[str], figure: Callable[[str], Expression]) -> Expression:
    def term(node: ast.expr, depth: int) -> Any:
        if depth > _DEEPEST:
            raise ValueError(f"the formula is more than {_DEEPEST} steps deep; split it into posts that start with X.")
        match node:
            case ast.Constant(int() | float() as number) if number < 1e300 and math.isfinite(number):
                return Literal(float(number))
            case ast.Name(name):
                return UNDEFINED if words[int(name[1:])] == "UNDEFINED" else figure(words[int(name[1:])])
            case ast.UnaryOp(ast.UAdd(), operand):
                return term(operand, depth + 1)
            case ast.UnaryOp(ast.USub(), operand):
                inner = term(operand, depth + 1)
                return Literal(-inner.value) if isinstance(operand, ast.Constant) else -inner
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](term(left, depth + 1), term(right, depth + 1))
            case ast.Call(ast.Name(name), arguments, []):
                return called(words[int(name[1:])], arguments, depth + 1)
            case ast.Compare():
                raise ValueError("a comparison can only be the first part of `where(condition, then, otherwise)`")
        raise ValueError(_EXPECTED)

    def condition(node: ast.expr, depth: int) -> Any:
        match node:
            case ast.Compare(left, [sign], [right]) if type(sign) in _COMPARISONS:
                return _COMPARISONS[type(sign)](term(left, depth), term(right, depth))
        raise ValueError("the first part of `where` must be one comparison, with <, <=, > or >=")

    def called(written: str, arguments: list[ast.expr], depth: int) -> Expression:
        name = _SHORT_NAMES.get(written.lower(), written.lower())
        if name not in FUNCTIONS:
            raise ValueError(f"there is no function {written}; the nearest is {nearest(name, FUNCTIONS)}")
        parts = [(condition if (name, at) == ("where", 0) else term)(part, depth) for at, part in enumerate(arguments)]
        takes = signature(FUNCTIONS[name]).parameters
        is_open = name in ("maximum", "minimum", "aggregate")
        if len(parts) < 2 if is_open else len(parts) != len(takes):
            raise ValueError(f"{name} takes {'two or more figures' if is_open else ', '.join(takes)}")
        return FUNCTIONS[name](*parts)

    expression: Expression = term(tree, 0)
    return expression
