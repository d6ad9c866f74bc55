"""The over-dispersed Poisson bootstrap of the plain chain ladder."""

from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.claims.factors import averages, to_ultimate
from aktuar.actuarial.claims.triangle import Triangle
from aktuar.engine.expression import Array, Column
from aktuar.engine.steps import step

# Origins times simulations, so that the memory does not grow with either.
_CELLS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Residuals:
    # The fitted increments, by origin and age.
    fitted: Array
    ages: Column
    # Pearson's, scaled up for the parameters that were fitted.
    scaled: Array
    scale: float


def parameter_count(triangle: Triangle) -> int:
    return sum(triangle.amounts.shape) - 1


def residuals_of(triangle: Triangle) -> Residuals | None:
    """None if a step has no positive factor. There must be more cells than parameters."""
    factors, is_known = averages(triangle, triangle.has_ratio), ~np.isnan(triangle.amounts)
    if not (factors > 0).all():
        return None
    remaining = to_ultimate(factors, np.arange(len(factors) + 1))
    fitted = np.diff(np.outer(triangle.latest * remaining[triangle.ages], 1 / remaining), axis=1, prepend=0)
    sizes = np.sqrt(np.abs(fitted[is_known]))
    residuals = (triangle.increments - fitted)[is_known] / np.where(sizes > 0, sizes, np.inf)
    freedom = len(residuals) - parameter_count(triangle)
    scaled = residuals * np.sqrt(len(residuals) / freedom)
    return Residuals(fitted, triangle.ages, scaled, float(residuals @ residuals / freedom))


@step
def simulated_reserves(residuals: Residuals, count: int, seed: int) -> Array:
    dice = np.random.default_rng(seed)
    parts = np.array_split(np.arange(count), -(-count * len(residuals.ages) // _CELLS_AT_ONCE))
    return np.concatenate([_simulated(residuals, len(part), dice) for part in parts])


def _simulated(residuals: Residuals, count: int, dice: np.random.Generator) -> Array:
    """Age by age. The origins that have reached an age come first, and the others are projected."""
    cumulative = np.zeros((len(residuals.ages), count))
    rises, falls = np.zeros((2, count))
    for age, fitted in enumerate(residuals.fitted.T):
        known = int((residuals.ages >= age).sum())
        drawn = residuals.scaled[dice.integers(len(residuals.scaled), size=(known, count))]
        increments = fitted[:known, np.newaxis] + np.sqrt(np.abs(fitted[:known, np.newaxis])) * drawn
        before = cumulative[:known].sum(axis=0)
        coming = cumulative[known:] * (increments.sum(axis=0) / np.where(before == 0, np.inf, before))
        cumulative[:known] += increments
        cumulative[known:] += coming
        rises += np.maximum(coming, 0).sum(axis=0)
        falls += np.maximum(-coming, 0).sum(axis=0)
    if not (scale := residuals.scale):
        return np.asarray(rises - falls)
    # Gamma variables of one scale add up to a gamma variable, so each sign takes a single draw.
    return np.asarray(dice.gamma(rises / scale, scale) - dice.gamma(falls / scale, scale))
