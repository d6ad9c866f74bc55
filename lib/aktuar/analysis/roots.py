"""Finds where a function that may jump, or be undefined in places, meets a target."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.engine.expression import Array

_TOLERANCE, _MOST_ROUNDS = 1e-9, 80


@dataclass(frozen=True)
class Crossing:
    at: float
    # The values on either side, where the function jumps across the target.
    jump: tuple[float, float] | None = None


def grid(start: float, low: float, high: float, count: int) -> Array:
    """Points that lie closest around the start."""
    start, steps = min(max(start, low), high), np.linspace(0, 1, count // 2) ** 3
    return np.unique(np.clip([*(start + (low - start) * steps), *(start + (high - start) * steps)], low, high))


def crossings(function: Callable[[Array], Array], target: float, points: Array, start: float) -> Iterator[Crossing]:
    """Nearest the start first."""
    gaps = function(points) - target
    tolerance = _TOLERANCE * max(abs(target), float(np.nanmedian(np.abs(gaps))) if np.isfinite(gaps).any() else 0)
    pairs = [[at, at] for at in np.flatnonzero(gaps == 0)]
    # A ratio runs off to infinity just before it stops being defined.
    is_edge = np.isnan(gaps[:-1]) != np.isnan(gaps[1:])
    pairs += [[at, at + 1] for at in np.flatnonzero((gaps[:-1] * gaps[1:] < 0) | is_edge)]
    distances = np.abs(points - start)
    # A crossing waits until no pair that is left could hold a nearer one.
    waiting: list[Crossing] = []
    for pair in sorted(pairs, key=lambda pair: distances[pair].min()):
        while waiting and abs(waiting[0].at - start) <= distances[pair].min():
            yield waiting.pop(0)
        if crossing := _narrowed(function, target, points[pair], gaps[pair], tolerance):
            waiting = sorted([*waiting, crossing], key=lambda crossing: abs(crossing.at - start))
    yield from waiting


def _narrowed(
    function: Callable[[Array], Array], target: float, ends: Array, gaps: Array, tolerance: float
) -> Crossing | None:
    from scipy.optimize.elementwise import find_root

    # Where the function is undefined it counts as past the target, so the search ends at a crossing or at that edge.
    past_the_target = -gaps[0] if np.isnan(gaps[1]) else -gaps[1] if np.isnan(gaps[0]) else gaps[1]

    def gap_at(points: Array) -> Array:
        return np.nan_to_num(function(points) - target, nan=past_the_target)

    if gaps.all():
        search = find_root(gap_at, (ends[:1], ends[1:]), tolerances={"fatol": tolerance * 1e-3}, maxiter=_MOST_ROUNDS)
        ends = np.concatenate(search.bracket)
    values = function(ends)
    nearest = int(np.nanargmin(np.abs(values - target)))
    if abs(values[nearest] - target) <= tolerance:
        return Crossing(float(ends[nearest]))
    return Crossing(float(ends[nearest]), (float(values[0]), float(values[1]))) if np.isfinite(values).all() else None
