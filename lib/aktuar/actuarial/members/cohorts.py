"""Cohorts a quarter of a year apart, and their mortality over time.

A matrix has a row for each cohort and a column for each time. Each quarter has two Gauss points, so that whole
ages and whole years, where tables and the curve change, fall between the quarters and cost no accuracy.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aktuar.actuarial.members.bases import AgeTable, Assumptions, Life
from aktuar.actuarial.members.keys import FEMALE
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array

STEP = 0.25
_POINTS = np.array([0.5 - math.sqrt(3) / 6, 0.5 + math.sqrt(3) / 6])
# What each point counts for in an integral over whole quarters.
POINT_WEIGHT = STEP / 2
# Keeps the reciprocal of a survival probability finite.
_LARGEST_EXPONENT = 600


def _weights_up_to(part: Array) -> tuple[Array, Array]:
    """What the two points count for in an integral over the first part of their quarter."""
    first, second = _POINTS
    return (second - part / 2) * part / (second - first) * STEP, (part / 2 - first) * part / (second - first) * STEP


@dataclass(frozen=True)
class Hazards:
    intensity: Array
    cumulative: Array


@dataclass(frozen=True)
class Cohorts:
    youngest: float
    count: int
    quarters: int
    # The calendar time of the valuation.
    now: float
    _hazards: dict[tuple[Life, int, float], Hazards] = field(default_factory=dict, compare=False, repr=False)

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
        return np.ravel(STEP * (np.arange(quarters)[:, np.newaxis] + _POINTS))

    def spread(self, by_age: Array) -> Array:
        return sliding_window_view(by_age, 2 * self.quarters)[::2]

    def until(self, age: float) -> Array:
        """The weights of an integral from now until the age is reached."""
        return self.spread(self.weights_until(age))

    def weights_until(self, age: float) -> Array:
        """Those weights, by attained age."""
        starts = self.youngest + STEP * np.arange(self.count + self.quarters - 1)
        return np.column_stack(_weights_up_to(np.clip((age - starts) / STEP, 0, 1))).ravel()

    @staticmethod
    def integral(values: Array) -> Array:
        """From now until each point."""
        to_end_of_quarter = np.cumsum(values[:, ::2] + values[:, 1::2], axis=1) * POINT_WEIGHT
        # Less the part of the quarter that lies after the point.
        weights = np.array(_weights_up_to(_POINTS)) - POINT_WEIGHT
        integral: Array = (values.reshape(-1, 2) @ weights).reshape(values.shape)
        integral[:, ::2] += to_end_of_quarter
        integral[:, 1::2] += to_end_of_quarter
        return integral

    def earlier(self, values: Array, years: float, at_first: float = 0) -> Array:
        """The values as they were so many years before each point. Until now, they were `at_first`."""
        times = np.concatenate(([0.0], self.times))
        position = np.interp(self.times - years, times, np.arange(len(times)))
        before = np.minimum(position.astype(np.intp), len(times) - 2)
        from_now = np.hstack([np.full((len(values), 1), at_first), values])
        return np.asarray((before + 1 - position) * from_now[:, before] + (position - before) * from_now[:, before + 1])

    def within(self, years: float) -> Array:
        """1 at the times before that, and 0 after. Each point stands for half a quarter, and may count in part."""
        return np.clip(years / POINT_WEIGHT - np.arange(len(self.times)), 0, 1)

    def lasting(self, starting: Array, years: Array) -> Array:
        """How much is being paid, if what starts at each attained age is paid for that age's number of years."""
        cohorts = np.arange(self.count)[:, np.newaxis]
        cells = cohorts, 2 * cohorts + np.arange(len(self.times))
        by_age = np.zeros((self.count, len(self.attained)))
        by_age[cells] = starting * POINT_WEIGHT
        starts = np.flatnonzero(by_age.any(axis=0))
        # For a start at each age, the part of each later half quarter in which it is paid.
        edges = self.youngest + POINT_WEIGHT * np.arange(len(self.attained))
        begun, ended = (
            np.clip((edges + POINT_WEIGHT - age[starts, np.newaxis]) / POINT_WEIGHT, 0, 1)
            for age in (self.attained, self.attained + years)
        )
        return np.asarray((by_age[:, starts] @ (begun - ended))[cells])

    def hazards(self, life: Life, sex: int, older_by: float) -> Hazards:
        """Without the life's scale. Bases and stresses often differ in that alone, and then share the work."""
        key = (replace(life, scale=1), sex, older_by)
        if key not in self._hazards:
            intensity = self._intensity(*key)
            self._hazards[key] = Hazards(intensity, self.integral(intensity))
        return self._hazards[key]

    def _intensity(self, life: Life, sex: int, older_by: float) -> Array:
        age = self.attained + older_by
        level, trend = life.parts(sex, np.minimum(age, OLDEST))
        # Nothing is paid after the highest age, and ever smaller numbers there would be slow to work with.
        level = np.where(age < OLDEST + STEP, level, 0)
        return self.spread(level) * np.exp(self.spread(trend) * (self.now + self.times - life.base_year))


def decayed(hazard: Array, scale: float = 1) -> Array:
    """What is left after a cumulative hazard."""
    exponent: Array = -scale * hazard
    # In place, since new memory costs more here than the arithmetic does.
    return np.exp(np.maximum(exponent, -_LARGEST_EXPONENT, out=exponent), out=exponent)


@dataclass(frozen=True)
class Stress:
    """Factors on every mortality, on the incidence of disability in the first year and after it, and on recovery."""

    mortality: float = 1
    incidence: tuple[float, float] = (1, 1)
    recovery: float = 1
    # The regime's name for its loss, which the tables print in their heading.
    post: str = ""


UNSTRESSED = Stress()


@dataclass(frozen=True)
class Terms:
    """What holds for all the rows that are valued together."""

    waiting_period: float = 0
    # A risk premium pays for the claims of one year alone.
    is_for_one_year: bool = False


@dataclass(frozen=True)
class Lives:
    """The cohorts of one sex, on one basis and under one stress. A benefit's probabilities are written with these."""

    cohorts: Cohorts
    basis: Assumptions
    sex: int
    stress: Stress = UNSTRESSED
    terms: Terms = field(default_factory=Terms)
    older_by: float = 0

    @property
    def partners(self) -> "Lives":
        gap = self.basis.age_difference
        return replace(self, sex=1 - self.sex, older_by=gap if self.sex == FEMALE else -gap)

    def force_of_mortality(self, life: Life) -> Array:
        return self.stress.mortality * life.scale * self.cohorts.hazards(life, self.sex, self.older_by).intensity

    def survival(self, life: Life) -> Array:
        hazards = self.cohorts.hazards(life, self.sex, self.older_by)
        return decayed(hazards.cumulative, self.stress.mortality * life.scale)

    def at_attained_age(self, table: AgeTable) -> Array:
        return self.cohorts.spread(table(self.sex, self.cohorts.attained + self.older_by))

    def below_highest_age(self) -> Array:
        """1 before it and 0 after. In the quarter that it falls in, the values make an integral end there."""
        return self.cohorts.spread(self.cohorts.weights_until(OLDEST - self.older_by) / POINT_WEIGHT)

    def integral(self, values: Array) -> Array:
        return self.cohorts.integral(values)
