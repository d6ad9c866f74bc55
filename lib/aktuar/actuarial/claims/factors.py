"""A triangle's development factors and its tail. What cannot be estimated is NaN."""

from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.claims.triangle import Triangle
from aktuar.engine.expression import Array, Column, Mask

# A factor this close to 1 says nothing about the decay.
_LOWEST_FITTED = 1.00001


def youngest(has_ratio: Mask, count: int | None) -> Mask:
    """Of each step's ratios."""
    return has_ratio if count is None else has_ratio & (np.cumsum(has_ratio[::-1], axis=0)[::-1] <= count)


def averages(triangle: Triangle, counted: Mask, average: str = "volume") -> Array:
    before, after = (np.where(counted, part, 0) for part in (triangle.amounts[:, :-1], triangle.amounts[:, 1:]))
    if average == "simple":
        is_nothing = ~(before.any(axis=0) | after.any(axis=0))
        above, below = (after / np.where(before == 0, np.inf, before)).sum(axis=0), (before != 0).sum(axis=0)
    else:
        above, below = after.sum(axis=0), before.sum(axis=0)
        is_nothing = (above == 0) & (below == 0)
    return np.where(is_nothing & counted.any(axis=0), 1, above / np.where(below == 0, np.nan, below))


def to_ultimate(factors: Array, ages: Column) -> Array:
    """The product of the factors that an origin of each age has still to come."""
    return np.append(np.cumprod(factors[::-1])[::-1], 1)[ages]


@dataclass(frozen=True)
class FittedTail:
    """ln(f − 1) = a + b·x, where x is the step, or for an inverse power its logarithm."""

    is_power: bool
    steps: Column
    intercept: float
    slope: float

    def at(self, steps: Array) -> Array:
        return np.asarray(1 + np.exp(self.intercept + self.slope * (np.log(steps) if self.is_power else steps)))


def fitted_tail(factors: Array, curve: str, from_step: int) -> FittedTail | None:
    """None if fewer than two steps can be used."""
    steps, is_power = np.arange(1, len(factors) + 1), curve == "inverse_power"
    used = steps[(steps >= from_step) & (factors > _LOWEST_FITTED)]
    if len(used) < 2:
        return None
    slope, intercept = np.polyfit(np.log(used) if is_power else used, np.log(factors[used - 1] - 1), 1)
    return FittedTail(is_power, used, float(intercept), float(slope))
