"""The expected payments of one unit of each benefit, for cohorts a quarter of a year apart.

A matrix has a row for each cohort and a column for each time. Each quarter has two Gauss points, so that whole
ages and whole years, where tables and the curve change, fall between the quarters and cost no accuracy.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aktuar.actuarial.members.bases import Assumptions, Life
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array

STEP = 0.25
_POINTS = np.array([0.5 - math.sqrt(3) / 6, 0.5 + math.sqrt(3) / 6])
# Keeps the reciprocal of a survival probability finite.
_LARGEST_EXPONENT = 600


def _weights_up_to(part: Array) -> tuple[Array, Array]:
    """What the two points count for in an integral over the first part of their quarter."""
    first, second = _POINTS
    return (second - part / 2) * part / (second - first) * STEP, (part / 2 - first) * part / (second - first) * STEP


@dataclass(frozen=True)
class Cohorts:
    youngest: float
    count: int
    quarters: int
    # The calendar time of the valuation.
    now: float

    @staticmethod
    def covering(low: float, high: float, now: float, beyond: float = 0) -> "Cohorts":
        """`beyond` is how long a partner may outlive the member's last year."""
        # The oldest are extrapolated from two cohorts that still have time left.
        youngest = math.floor(low / STEP) * STEP - 2 * STEP
        return Cohorts(youngest, int((high - youngest) / STEP) + 2, math.ceil((OLDEST + beyond - youngest) / STEP), now)

    def up_to(self, age: float) -> "Cohorts":
        quarters = max(math.ceil((age - self.youngest) / STEP), 1)
        return Cohorts(self.youngest, min(self.count, quarters + 1), min(self.quarters, quarters), self.now)

    @cached_property
    def ages(self) -> Array:
        return self.youngest + STEP * np.arange(self.count, dtype=float)

    @cached_property
    def times(self) -> Array:
        return self._points(self.quarters)

    @cached_property
    def attained(self) -> Array:
        """Every age that some cohort has at some point. `spread` lays values at these out as a matrix."""
        return self.youngest + self._points(self.count + self.quarters - 1)

    @staticmethod
    def _points(quarters: int) -> Array:
        points: Array = (STEP * (np.arange(quarters)[:, np.newaxis] + _POINTS)).ravel()
        return points

    def spread(self, by_age: Array) -> Array:
        return sliding_window_view(by_age, 2 * self.quarters)[::2]

    def until(self, age: float) -> Array:
        """The weights of an integral from now until the age is reached."""
        starts = self.youngest + STEP * np.arange(self.count + self.quarters - 1)
        return self.spread(np.column_stack(_weights_up_to(np.clip((age - starts) / STEP, 0, 1))).ravel())

    @staticmethod
    def integral(values: Array) -> Array:
        """From now until each point."""
        first, second = values[:, ::2], values[:, 1::2]
        # Up to the end of each quarter, less the part of it that lies after the point.
        whole = np.add(first, second)
        np.cumsum(whole, axis=1, out=whole)
        whole *= STEP / 2
        found: Array = (values.reshape(-1, 2) @ (np.array(_weights_up_to(_POINTS)) - STEP / 2)).reshape(values.shape)
        found[:, ::2] += whole
        found[:, 1::2] += whole
        return found

    def intensity(self, life: Life, sex: int, older_by: float = 0) -> Array:
        age = self.attained + older_by
        level, trend = life.parts(sex, np.minimum(age, OLDEST))
        # Nothing is paid after the highest age, and ever smaller numbers there would be slow to work with.
        level *= age < OLDEST + STEP
        found: Array = self.spread(trend) * (self.now + self.times - life.base_year)
        np.exp(found, out=found)
        found *= self.spread(level)
        return found


def _surviving(exponent: Array, factor: float = 1) -> Array:
    # In place, since new memory costs more here than the arithmetic does.
    found: Array = exponent * -factor
    np.exp(np.maximum(found, -_LARGEST_EXPONENT, out=found), out=found)
    return found


@dataclass(frozen=True)
class Stress:
    """Factors on every mortality, and on the incidence of disability in the first year and after it."""

    mortality: float = 1
    incidence: tuple[float, float] = (1, 1)


UNSTRESSED = Stress()


class Projection:
    """One sex on one basis. `working` are those of the cohorts that may have a disability pension."""

    def __init__(self, cohorts: Cohorts, basis: Assumptions, sex: int, working: Cohorts | None = None) -> None:
        self.cohorts, self._basis, self._sex, self._working = cohorts, basis, sex, working or cohorts
        self.alive, self.widowed, self.disabled = cache(self._alive), cache(self._widowed), cache(self._disabled)
        # In Python 3.11, `cached_property` would have the two sexes' threads wait for each other.
        self._exposure, self._couple = cache(self._exposure_of_one), cache(self._exposures_of_a_couple)

    def chances(self, name: str, stress: Stress) -> Array:
        if name in ("alive", "widowed"):
            return (self.alive if name == "alive" else self.widowed)(stress.mortality)
        share = self.disabled(*stress.incidence)[name == "newly_disabled"]
        return share * self.alive(stress.mortality)[: len(share), : share.shape[1]]

    def _exposure_of_one(self) -> Array:
        return self.cohorts.integral(self.cohorts.intensity(self._basis.mortality, self._sex))

    def _alive(self, stress: float = 1) -> Array:
        return _surviving(self._exposure(), stress)

    def _exposures_of_a_couple(self) -> tuple[Array, Array, Array, Array]:
        cohorts, basis = self.cohorts, self._basis
        older_by = basis.age_difference * (1 if self._sex else -1)
        dying = cohorts.intensity(basis.death_mortality, self._sex)
        leaving = basis.partner_probability(self._sex, cohorts.attained) * (cohorts.attained < OLDEST)
        partner = cohorts.integral(cohorts.intensity(basis.mortality, 1 - self._sex, older_by))
        return dying * cohorts.spread(leaving), cohorts.integral(dying), partner, cohorts.until(OLDEST - older_by)

    def _widowed(self, stress: float = 1) -> Array:
        """The probability that the member has died and left a partner who is still alive, times the points' weights."""
        leaving, own, partner, weights = self._couple()
        partner_alive, leaves = _surviving(partner, stress), _surviving(own, stress)
        leaves *= leaving
        leaves /= partner_alive
        found = self.cohorts.integral(leaves)
        for factor in (stress, partner_alive, weights):
            found *= factor
        return found

    def _disabled(self, first_year: float = 1, later: float = 1) -> tuple[Array, Array]:
        """The share of the living who are disabled: what is left of today's degree, and what is added."""
        cohorts, basis = self._working, self._basis
        incidence = cohorts.spread(basis.incidence(self._sex, cohorts.attained)) * np.where(
            cohorts.times < 1, first_year, later
        )
        left = _surviving(cohorts.integral(incidence + cohorts.spread(basis.recovery(self._sex, cohorts.attained))))
        return left, left * cohorts.integral(incidence / left)
