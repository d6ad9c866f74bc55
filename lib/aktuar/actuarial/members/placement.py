"""Places each member between two cohorts, so that a million members cost little more than a few.

A benefit that ends at an age is worth about the time left, to some power, times something smooth. It is the smooth
part that is interpolated, which keeps a member who is days from that age as exact as any.
"""

import math
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.members.cohorts import STEP, Cohorts
from aktuar.engine.expression import Array, Column

_FEW = 20


@dataclass(frozen=True)
class Distinct:
    """A column's distinct values in order, and each row's place among them."""

    values: Array
    places: Column

    @staticmethod
    def of(column: Array) -> "Distinct":
        # Sorting a million rows would be slower than trying a sample's values.
        found = np.array(sorted(set(column[:: max(1, len(column) // 2000)].tolist())))
        if len(found) <= _FEW:
            places, is_known = np.zeros(len(column), np.uint8), column == found[0]
            for at, value in enumerate(found[1:], start=1):
                is_value = column == value
                places += is_value.view(np.uint8) * np.uint8(at)
                is_known |= is_value
            if is_known.all():
                return Distinct(found, places)
        return Distinct(*np.unique(column, return_inverse=True))


@dataclass(frozen=True)
class Position:
    """Some rows' places in a table by sex and cohort."""

    rows: slice
    age: Array
    cell: Column
    # How far each row is towards the next cohort.
    fraction: Array

    @staticmethod
    def of(cohorts: Cohorts, rows: slice, sex: Column, age: Array) -> "Position":
        position = (age[rows] - cohorts.youngest) * (1 / STEP)
        cohort = position.astype(np.intp)
        return Position(rows, age[rows], sex[rows] * np.intp(cohorts.count) + cohort, position - cohort)


@dataclass(frozen=True)
class Term:
    """How long a benefit runs: until each row's own end age, or without one."""

    cohorts: Cohorts
    ends: Distinct | None = None
    power: int = 1

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.ends.values) if self.ends else 1, 2, self.cohorts.count

    def place(self, position: Position, amount: Array) -> tuple[Column, Array, Array]:
        """Each row's cell in a table of `shape`, and its weights on that cell and the next."""
        cells = position.cell
        if self.ends:
            ends = self.ends.values
            if len(ends) > 1:
                which = self.ends.places[position.rows].astype(np.intp)
                cells, ends = cells + which * (2 * self.cohorts.count), ends.take(which)
            left = np.maximum(ends - position.age, 0)
            amount = amount * (left if self.power == 1 else left**self.power)
        above = amount * position.fraction
        return cells, amount - above, above

    def weighted(self, chances: Array, at: int) -> Array:
        """The smooth part of each payment. Cohorts and times after the end age are left off."""
        if self.ends is None:
            return chances
        end = float(self.ends.values[at])
        quarters = (end - self.cohorts.youngest) / STEP
        # The last cohort with at least half a quarter left. Those after it are extrapolated.
        last = math.floor(quarters - 0.5)
        if last < 1:
            return chances[:0, :0]
        part = (slice(math.ceil(quarters) + 1), slice(2 * math.ceil(quarters)))
        found: Array = chances[part] * self.cohorts.until(end)[part]
        found[: last + 1] *= (end - self.cohorts.ages[: last + 1, np.newaxis]) ** -self.power
        for cohort in range(last + 1, len(found)):
            found[cohort] = 2 * found[cohort - 1] - found[cohort - 2]
        return found
