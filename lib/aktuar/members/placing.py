"""Places each member between two cohorts, so that a million members cost little more than a few."""

from dataclasses import dataclass

import numpy as np

from aktuar.case.frames import Column
from aktuar.expression import Array
from aktuar.members.cohorts import STEP, Cohorts


def distinct(values: Array) -> tuple[Array, Column]:
    """The distinct values in order, and each row's place among them. Sorting a million rows would be slower."""
    found = np.unique(values[:: max(1, len(values) // 2000)])
    places = np.searchsorted(found, values)
    missed = found.take(places, mode="clip") != values
    if missed.any():
        found = np.union1d(found, values[missed])
        places = np.searchsorted(found, values)
    return found, places


@dataclass(frozen=True)
class Placement:
    """Rows' amounts as weights on two neighbouring cohorts, in a table by sex, end age and cohort."""

    cohorts: Cohorts
    # None for a benefit that no age of the member's ends.
    end_ages: list[float] | list[None]
    rows: Column
    cells: Column
    below: Array
    above: Array

    @property
    def shape(self) -> tuple[int, int, int]:
        return 2, len(self.end_ages), self.cohorts.count

    def values(self, factors: Array, layers: Column | None = None) -> Array:
        """Each row's value, from factors of `shape`, or from the layer of them that each row names."""
        flat = factors.ravel()
        cells = self.cells if layers is None else self.cells + layers[self.rows] * int(np.prod(self.shape))
        values: Array = self.below * flat[cells] + self.above * flat[1:][cells]
        return values

    def weights(self, groups: Column, count: int, shares: Array | None = None) -> Array:
        """The weights added up for each group, with `shape` after it."""
        size = int(np.prod(self.shape))
        cells, share = self.cells + groups[self.rows] * size, 1 if shares is None else shares[self.rows]
        summed = np.bincount(cells, self.below * share, count * size) + np.bincount(
            cells + 1, self.above * share, count * size
        )
        return summed.astype(float).reshape(count, *self.shape)


def place(cohorts: Cohorts, sex: Column, age: Array, amount: Array, end_age: Array | None, power: int = 1) -> Placement:
    """A benefit that ends at an age is worth about the time left to the `power`, times something smooth.

    It is the smooth part that is interpolated, which keeps a member who is days from that age as exact as any.
    """
    rows = np.flatnonzero(amount if end_age is None else (amount != 0) & (end_age > age))
    age, amount = age[rows], amount[rows]
    position = (age - cohorts.youngest) / STEP
    cohort = position.astype(np.intp)
    if end_age is None:
        above = (position - cohort) * amount
        return Placement(cohorts, [None], rows, sex[rows] * cohorts.count + cohort, amount - above, above)
    ends, which = distinct(end_age[rows])
    last = (ends - cohorts.youngest) / STEP
    # Both cohorts must have at least half a quarter left.
    np.minimum(cohort, (np.floor(last - 0.5).astype(np.intp) - 1)[which], out=cohort)
    position -= cohort
    quarters = last[which] - cohort
    scaled = amount * (quarters - position) ** power
    below, above = scaled * (1 - position) / quarters**power, scaled * position / (quarters - 1) ** power
    return Placement(
        cohorts, ends.tolist(), rows, (sex[rows] * len(ends) + which) * cohorts.count + cohort, below, above
    )
