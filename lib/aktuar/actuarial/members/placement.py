"""Places each member between two cohorts, so that a million members cost little more than a few.

A benefit that ends at an age is worth a simple function of the time left, times something smooth. It is the smooth
part that is interpolated, which keeps a member who is days from that age as exact as any.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aktuar.actuarial.members.cohorts import POINT_WEIGHT, STEP, Cohorts
from aktuar.actuarial.members.keys import SEXES
from aktuar.actuarial.members.member_file import Membership
from aktuar.engine.expression import Array, Column


@dataclass(frozen=True)
class Distinct:
    """A column's distinct values in order, and each row's place among them."""

    values: Array
    places: Column

    @staticmethod
    def of(column: Array) -> "Distinct":
        # Without the hint, pandas makes room for as many values as there are rows.
        places, values = pd.factorize(column, sort=True, size_hint=64)
        return Distinct(values, places)


@dataclass(frozen=True)
class Placement:
    """Some rows' amounts, each shared between a cell of a table and the next cohort's."""

    cell: Column
    on_cell: Array
    on_next: Array

    def interpolated(self, table: Array) -> Array:
        flat = table.ravel()
        return self.on_cell * flat.take(self.cell) + self.on_next * flat.take(self.cell + 1)

    def add_to(self, table: Array) -> None:
        np.add.at(table.ravel(), self.cell, self.on_cell)
        np.add.at(table.ravel(), self.cell + 1, self.on_next)

    def in_layer(self, layer: Column, size: int, share: Array | None) -> "Placement":
        """In a stack of tables of that size. Without a share, all of each row is in its layer."""
        if share is None:
            return Placement(self.cell + layer * size, self.on_cell, self.on_next)
        return Placement(self.cell + layer * size, self.on_cell * share, self.on_next * share)


@dataclass(frozen=True)
class Term:
    """How long an annuity runs: until each row's own end age, or without one."""

    cohorts: Cohorts
    ends: Distinct | None = None
    # That simple function, of the time that is left once `delay` has passed.
    rough_value: Callable[[Array], Array] = np.asarray
    delay: float = 0

    @property
    def shape(self) -> tuple[int, int, int]:
        """Of a table by end age, sex and cohort."""
        return len(self.ends.values) if self.ends else 1, len(SEXES), self.cohorts.count

    def place(self, members: Membership, rows: slice, amount: Array) -> Placement:
        age, table = members.age[rows], members.sex[rows].astype(np.intp)
        if self.ends:
            end = self.ends.places[rows]
            table += end * len(SEXES)
            amount = amount * self.rough_value(np.maximum(self.ends.values.take(end) - self.delay - age, 0))
        position = (age - self.cohorts.youngest) / STEP
        cohort = position.astype(np.intp)
        on_next = amount * (position - cohort)
        return Placement(table * self.cohorts.count + cohort, amount - on_next, on_next)

    def unit_payments(self, probability: Array) -> Iterator[Array]:
        """For each end age, the smooth part of the payments of one a year, by cohort and time."""
        if self.ends is None:
            yield probability * POINT_WEIGHT
        else:
            yield from (self._until(end, probability) for end in self.ends.values.tolist())

    def _until(self, end: float, probability: Array) -> Array:
        """Cohorts and times after the end age are left off."""
        quarters = (end - self.cohorts.youngest) / STEP
        # The last cohort with at least half a quarter left. Those after it are extrapolated.
        last = math.floor(quarters - self.delay / STEP - 0.5)
        if last < 1:
            return probability[:0, :0]
        part = (slice(math.ceil(quarters) + 1), slice(2 * math.ceil(quarters)))
        paid: Array = probability[part] * self.cohorts.until(end)[part]
        paid[: last + 1] /= self.rough_value(end - self.delay - self.cohorts.ages[: last + 1, np.newaxis])
        for cohort in range(last + 1, len(paid)):
            paid[cohort] = 2 * paid[cohort - 1] - paid[cohort - 2]
        return paid
