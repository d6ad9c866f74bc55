"""Mack's model of the chain ladder: its errors, also over one year, and the tests of its assumptions."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.claims.factors import averages
from aktuar.actuarial.claims.triangle import Triangle
from aktuar.engine.expression import Array, Column, Mask


@dataclass(frozen=True)
class Mack:
    """What cannot be estimated is NaN."""

    triangle: Triangle
    # By origin and step: whether the ratio counts.
    included: Mask
    # By step, from 1.
    chosen: Mapping[int, float]

    @cached_property
    def _pairs(self) -> tuple[Array, Array]:
        paid, included = self.triangle.amounts, self.included
        return np.where(included, paid[:, :-1], 0), np.where(included, paid[:, 1:], 0)

    @cached_property
    def estimated(self) -> Array:
        return averages(self.triangle, self.included)

    @cached_property
    def factors(self) -> Array:
        return np.array([self.chosen.get(step, factor) for step, factor in enumerate(self.estimated, start=1)])

    @cached_property
    def completed(self) -> Array:
        paid = self.triangle.amounts.copy()
        for lag, factor in enumerate(self.factors):
            paid[:, lag + 1] = np.where(np.isnan(paid[:, lag + 1]), paid[:, lag] * factor, paid[:, lag + 1])
        return paid

    @property
    def reserve(self) -> float:
        """That which the errors refer to."""
        return float((self.completed[:, -1] - self.triangle.latest).sum())

    @cached_property
    def _deviations(self) -> Array:
        """A ratio from nothing, or from less, has no variance in Mack's model."""
        before, after = self._pairs
        return (after - self.estimated * before) / np.sqrt(np.where(before > 0, before, np.nan))

    @cached_property
    def variances(self) -> Array:
        counts = (~np.isnan(self._deviations)).sum(axis=0)
        variances = np.nansum(self._deviations**2, axis=0) / np.where(counts > 1, counts - 1, np.nan)
        for step in np.flatnonzero(counts < 2):
            if step >= 2:
                last, earlier = variances[step - 1], variances[step - 2]
                variances[step] = np.min([last**2 / earlier if earlier else 0, last, earlier])
        return np.asarray(variances)

    @property
    def residuals(self) -> Array:
        is_telling = (self.variances > 0) & ((~np.isnan(self._deviations)).sum(axis=0) > 1)
        return self._deviations / np.sqrt(np.where(is_telling, self.variances, np.nan))

    def _error(self, process: Array, estimation: Array) -> tuple[Array, float]:
        """From each origin's relative variances. Two origins share the older one's estimation error."""
        ultimate = self.completed[:, -1]
        own = np.where(ultimate == 0, 0, ultimate**2 * (process + estimation))
        younger = np.cumsum(ultimate[::-1])[::-1] - ultimate
        return np.sqrt(own), float(np.sqrt(own.sum() + 2 * (ultimate * estimation) @ younger))

    @cached_property
    def _ahead(self) -> tuple[Array, Array, Column]:
        """For each origin and step still to come: the process variance and the estimation variance, and the steps."""
        steps = np.arange(len(self.factors)) - self.triangle.ages[:, np.newaxis]
        relative = self.variances / self.factors**2
        process = relative / np.where(self.completed[:, :-1] < 0, np.nan, self.completed[:, :-1])
        return np.where(steps >= 0, process, 0), np.where(steps >= 0, relative / self._pairs[0].sum(axis=0), 0), steps

    def mack_error(self) -> tuple[Array, float]:
        process, estimation, _ = self._ahead
        return self._error(process.sum(axis=1), estimation.sum(axis=1))

    def one_year_error(self) -> float:
        process, estimation, steps = self._ahead
        newest = np.where(steps == 0, self.completed[:, :-1], 0).sum(axis=0)
        # Next year's diagonal changes a later factor by its share of that factor's volume.
        learnt = np.where(steps > 0, newest / (newest + self._pairs[0].sum(axis=0)), steps == 0)
        return self._error(np.where(steps == 0, process, 0).sum(axis=1), (learnt * estimation).sum(axis=1))[1]

    def calendar_test(self) -> tuple[float, float, float]:
        """Mack's count of the rarer of large and small ratios on each diagonal, with its mean and deviation."""
        before, after = self._pairs
        ratios = after / np.where(before > 0, before, np.nan)
        signs = np.zeros(ratios.shape)
        for step in np.flatnonzero(~np.isnan(ratios).all(axis=0)):
            signs[:, step] = np.nan_to_num(np.sign(ratios[:, step] - np.nanmedian(ratios[:, step])))
        diagonals, count, mean, variance = self.triangle.periods[:, :-1], 0, 0.0, 0.0
        for diagonal in np.unique(diagonals[signs != 0]):
            large, small = (int((signs[diagonals == diagonal] == sign).sum()) for sign in (1, -1))
            size = large + small
            middle = math.comb(size - 1, (size - 1) // 2) * size / 2**size
            expected = size / 2 - middle
            count, mean = count + min(large, small), mean + expected
            variance += size * (size - 1) / 4 - middle * (size - 1) + expected - expected**2
        return count, mean, math.sqrt(max(variance, 0))
