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


def crossings(
    function: Callable[[Array], Array], target: float, points: Array, start: float, width: int
) -> Iterator[Crossing]:
    """Nearest the start first. `width` is how many points the function takes at about the cost of one."""
    gaps = function(points) - target
    tolerance = _TOLERANCE * max(abs(target), float(np.nanmedian(np.abs(gaps))) if np.isfinite(gaps).any() else 0)
    pairs = [(at, at) for at in np.flatnonzero(gaps == 0)]
    # A ratio runs off to infinity just before it stops being defined.
    is_edge = np.isnan(gaps[:-1]) != np.isnan(gaps[1:])
    pairs += [(at, at + 1) for at in np.flatnonzero((gaps[:-1] * gaps[1:] < 0) | is_edge)]
    pairs.sort(key=lambda pair: min(abs(points[at] - start) for at in pair))
    found: list[Crossing] = []
    for low, high in pairs:
        nearest = min(abs(points[at] - start) for at in (low, high))
        yield from (one for one in found if abs(one.at - start) <= nearest)
        found = [one for one in found if abs(one.at - start) > nearest]
        crossing = _narrowed(lambda at: function(at) - target, points[[low, high]], gaps[[low, high]], tolerance, width)
        if crossing:
            jump = crossing.jump and (crossing.jump[0] + target, crossing.jump[1] + target)
            found = sorted([*found, Crossing(crossing.at, jump)], key=lambda one: abs(one.at - start))
    yield from found


def _narrowed(
    gap_at: Callable[[Array], Array], ends: Array, gaps: Array, tolerance: float, width: int
) -> Crossing | None:
    for _ in range(_MOST_ROUNDS):
        if np.nanmin(np.abs(gaps)) <= tolerance * 1e-3 or ends[1] - ends[0] <= 4 * np.spacing(np.abs(ends).max()):
            break
        inner = np.linspace(ends[0], ends[1], width + 2)[1:-1]
        if np.isfinite(gaps).all():
            inner = np.unique([*inner, ends[0] - gaps[0] * (ends[1] - ends[0]) / (gaps[1] - gaps[0])])
        points, values = np.array([ends[0], *inner, ends[1]]), np.array([gaps[0], *gap_at(inner), gaps[1]])
        changes = np.flatnonzero(values[:-1] * values[1:] <= 0)
        at = changes[0] if len(changes) else np.flatnonzero(np.isnan(values[:-1]) != np.isnan(values[1:]))[0]
        ends, gaps = points[at : at + 2], values[at : at + 2]
    best = int(np.nanargmin(np.abs(gaps)))
    if abs(gaps[best]) <= tolerance:
        return Crossing(float(ends[best]))
    return Crossing(float(ends[best]), (float(gaps[0]), float(gaps[1]))) if np.isfinite(gaps).all() else None
