"""Divides the future into periods that each rest on at least five people.

It is not enough that five people are paid in a year. The step from one year to the next rests only on those whose
pension starts or ends then, and on those who die. A lone step gives the day of a retirement, and so a birth date.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from aktuar.actuarial.members.groups import FEWEST_PEOPLE, People, are_few, joined, people_in, together
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array, Column, Mask

# The same for every fund, since an axis that ended with the youngest member's life would give that member's age.
YEARS = 150
# A Gompertz law that stands in for the case's bases, so that a change of basis does not move the periods.
_USUAL_AGE_AT_DEATH, _SPREAD_OF_DEATHS = 90, 10


def log_survival(age: Array | float, years: Array) -> Array:
    return np.asarray(-np.exp((age - _USUAL_AGE_AT_DEATH) / _SPREAD_OF_DEATHS) * np.expm1(years / _SPREAD_OF_DEATHS))


@cache
def _chances_of_dying() -> Array:
    """By today's whole age, and the year of death."""
    alive = np.exp(log_survival(np.arange(OLDEST + 1.0)[:, np.newaxis], np.arange(YEARS + 1.0)))
    return -np.diff(alive)


@dataclass(frozen=True)
class Pensions:
    """One value for each pension that is still to be paid."""

    contract: Column
    rate: Array
    age: Array
    start_age: Array
    end_age: Array

    def where(self, chosen: Mask) -> "Pensions":
        rows = np.flatnonzero(chosen)
        return Pensions(*(column.take(rows) for column in vars(self).values()))


def period_starts(pensions: Pensions, groups: Column, count: int) -> list[list[int]]:
    """For each of `count` groups of pensions, the first year of each period, counted from zero."""
    first, last = (np.maximum(age - pensions.age, 0).astype(np.intp) for age in (pensions.start_age, pensions.end_age))
    starts, ends = pensions.start_age > pensions.age, pensions.end_age < OLDEST
    changing = people_in(
        np.concatenate([(groups * YEARS + first)[starts], (groups * YEARS + last)[ends]]),
        np.concatenate([pensions.contract[starts], pensions.contract[ends]]),
        count * YEARS,
    )
    # A contract is one person, however many pensions it has.
    heads = 1 / np.bincount(pensions.contract)[pensions.contract]
    cohorts, size = (groups * (OLDEST + 1) + pensions.age.astype(np.intp)) * YEARS, count * (OLDEST + 1) * YEARS
    entering = np.bincount(cohorts + first, heads, size) - np.bincount(cohorts + last, heads, size)
    deaths = (entering.reshape(count, OLDEST + 1, YEARS).cumsum(axis=2) * _chances_of_dying()).sum(axis=1)
    return [_starts(changing[group * YEARS : (group + 1) * YEARS], deaths[group].tolist()) for group in range(count)]


def _starts(changing: list[People], deaths: list[float]) -> list[int]:
    """A period holds the start or end of five people's pensions, or else none of those and five expected deaths."""
    if are_few(together(changing)):
        return [0]
    last_years = {years[0]: years[-1] for years in joined(changing)}
    starts, year, dead = [0], 0, 0.0
    while year < YEARS:
        dead += deaths[year]
        is_complete = year in last_years or dead >= FEWEST_PEOPLE
        year = last_years.get(year, year) + 1
        if is_complete:
            starts.append(year)
            dead = 0
    # The years that are left over join the last complete period.
    return starts[:-1] or [0]
