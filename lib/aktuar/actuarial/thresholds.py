"""Finds where a condition starts to hold, which a root finder may leave just on the wrong side of."""

from bisect import bisect_left
from collections.abc import Callable

_STEPS = 2**44


def first_where(holds: Callable[[float], bool], low: float, high: float) -> float:
    """It must hold from some point between the two, and all the way up from there."""
    width = (high - low) / _STEPS
    return low + width * bisect_left(range(_STEPS), True, key=lambda step: holds(low + width * step))
