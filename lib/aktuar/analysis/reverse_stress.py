"""Reverse stress: the value of one key at which a post meets a target."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from aktuar.analysis.roots import crossings, grid
from aktuar.analysis.variants import formulas_for, is_of_a_move, varied
from aktuar.calculate import Calculation
from aktuar.case.key_paths import value_at
from aktuar.case.overrides import unknown_key
from aktuar.engine import canonical
from aktuar.engine.expression import Array, Unit
from aktuar.engine.findings import InputError, Problem, RunError, refusal
from aktuar.engine.trail import no_such_post
from aktuar.files.layout import Expects
from aktuar.files.notation import fraction, number
from aktuar.regimes.registry import schema

_RATE_RANGE = 0.0999
_POINTS_IF_FAST, _POINTS_IF_SLOW = 2000, 40


@dataclass(frozen=True)
class Solution:
    value: float
    today: float
    # Jumps across the target that lie nearer.
    remarks: list[str]
    # Where a market moves: `posts`, with the headline figures and the move's cost at the solution.
    cost: dict[str, dict[str, float | None]]


def _expects(key: str) -> Expects:
    if fault := unknown_key(schema(), key):
        raise refusal("--vary", fault)
    shape = schema().shape_of(key.split("."))
    if shape is None or shape.expects is None or shape.expects.unit is Unit.TEXT:
        raise refusal("--vary", f"{key} is no single number")
    return shape.expects


def _target(calculation: Calculation, until: str) -> tuple[str, float]:
    id, _, text = (part.strip() for part in until.partition("="))
    if is_of_a_move(calculation, id):
        calculation = varied(calculation, {}, movable=True, wanted=())
    if canonical(id) not in calculation.model.places:
        raise no_such_post(calculation.model, id)
    unit = calculation.model.places[canonical(id)][0].unit
    read = fraction if unit is Unit.RATE else number
    try:
        return canonical(id), read(text.removesuffix("%") if unit is Unit.PERCENT else text)
    except ValueError as error:
        raise refusal("--until", str(error) or f"found “{until}”; expected POST=VALUE, as {id}=100") from None


def _is_allowed(expects: Expects, value: float) -> bool:
    with suppress(ValueError):
        expects.read(_typed(value))
        return True
    return False


def _typed(value: float) -> str:
    # With an exponent, since 1.234 could be read two ways in some places.
    return f"{value:.17e}"


def _range(calculation: Calculation, expects: Expects, today: float) -> tuple[float, float]:
    sizes = [abs(value or 0) for id, value in calculation.model.results.items() if id in calculation.case.regime.sizes]
    reach = {Unit.AMOUNT: 10 * max(abs(today), *sizes, 1), Unit.YEARS: 100}.get(expects.unit, 10 * max(abs(today), 1))
    ends = (1, 0.999, 0.2499, _RATE_RANGE, 0.0499, 0) if expects.unit is Unit.RATE else (reach, 10, 0)
    low, high = (
        next((side * end for end in ends if _is_allowed(expects, side * end)), today / 1000) for side in (-1, 1)
    )
    return min(low, today), max(high, today)


def _function(calculation: Calculation, key: str, id: str, today: float) -> tuple[Callable[[Array], Array], bool]:
    """The post for each value of the key, NaN where the case is refused, and whether that is fast."""
    formulas = formulas_for(calculation, {key: _typed(today)})
    if formulas and formulas.serves([], [id]):

        def together(values: Array) -> Array:
            outcomes = formulas.values({key: values}, [id])[:, 0]
            if formulas.conflicting({key: values}):
                outcomes[[formulas.is_refused({key: value}) for value in values]] = np.nan
            return outcomes

        return together, True

    def singly(value: float) -> float:
        with suppress(InputError, RunError):
            changed = varied(calculation, {key: _typed(value)}, is_of_a_move(calculation, id), [id])
            result = changed.model.results.get(id)
            return np.nan if result is None else result
        return np.nan

    return lambda values: np.array([singly(value) for value in values]), False


def solve(calculation: Calculation, key: str, until: str, between: tuple[str, str] | None = None) -> Solution:
    expects, (id, target) = _expects(key), _target(calculation, until)
    try:
        today = value_at(calculation.case.keys, tuple(key.split(".")))
    except (AttributeError, KeyError, TypeError):
        today = None
    if not isinstance(today, float):
        raise refusal("--vary", f"the case has no number for {key} to start from; give it one with --set")
    try:
        low, high = sorted(map(expects.read, between)) if between else _range(calculation, expects, today)
    except ValueError as error:
        raise refusal("--between", str(error)) from None
    function, is_fast = _function(calculation, key, id, today)
    jumps: list[str] = []
    points = grid(today, low, high, _POINTS_IF_FAST if is_fast else _POINTS_IF_SLOW)
    for crossing in crossings(function, target, points, today):
        if crossing.jump is None:
            return Solution(crossing.at + 0.0, today, jumps, _cost(calculation, key, crossing.at))
        (before, after), where = crossing.jump, f"{key} = {crossing.at:.10g}"
        jumps.append(f"The rules jump across {id} = {target:g} at {where}, from {before:.6g} to {after:.6g}.")
    if jumps:
        raise RunError("\n".join(jumps))
    values = function(points)
    if np.isfinite(values).sum() <= 1:
        _refuse_as_the_case_does(calculation, key, high if high != today else low)
    raise RunError("\n".join(_none(values, key, id, target, low, high)))


def _refuse_as_the_case_does(calculation: Calculation, key: str, value: float) -> None:
    """A key that can take no other value has a reason, which says more than that there is no solution."""
    try:
        varied(calculation, {key: _typed(value)}, wanted=())
    except InputError as error:
        problems = (Problem(each.place.replace("--set", "--vary", 1), each.text) for each in error.problems)
        raise InputError(problems) from None


def _cost(calculation: Calculation, key: str, value: float) -> dict[str, dict[str, float | None]]:
    shown = calculation.shown_for([key])
    if shown == calculation.headline:
        return {}
    results = varied(calculation, {key: _typed(value)}, movable=True, wanted=()).model.results
    return {"posts": {id: results[id] for id in shown}}


def _none(values: Array, key: str, id: str, target: float, low: float, high: float) -> Iterator[str]:
    yield f"There is no solution: {id} is not {target:g} for any {key} from {low:.6g} to {high:.6g}."
    if np.isfinite(values).sum() > 1:
        yield f"It lies between {np.nanmin(values):.6g} and {np.nanmax(values):.6g} there; see --between."
    else:
        yield "The case is refused, or the post is not defined, when that key alone is changed."
