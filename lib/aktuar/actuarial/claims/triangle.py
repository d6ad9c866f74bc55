"""A triangle as a matrix."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aktuar.actuarial.claims.timeline import Timeline
from aktuar.engine.expression import Array, Column, Mask
from aktuar.engine.messages import worded

# Recoveries lower a cumulative amount, but seldom by a tenth in one period.
_CLEAR_FALL = 0.9


@dataclass(frozen=True)
class Triangle:
    timeline: Timeline
    # The first period of the first origin.
    first: int
    # Cumulative, with a row for each origin and a column for each age. The future is NaN, as old diagonals may be.
    amounts: Array
    # How many cells after the valuation date were left out, since they held no payment.
    padding: int = 0

    @cached_property
    def starts(self) -> Column:
        return np.asarray(self.first + self.timeline.origin_length * np.arange(len(self.amounts)))

    @cached_property
    def origins(self) -> tuple[str, ...]:
        return tuple(map(self.timeline.origin_label, self.starts))

    @cached_property
    def ages(self) -> Column:
        """Each origin's latest."""
        return np.asarray(self.amounts.shape[1] - 1 - np.argmax(~np.isnan(self.amounts[:, ::-1]), axis=1))

    @property
    def latest(self) -> Array:
        return self.amounts[np.arange(len(self.amounts)), self.ages]

    @property
    def periods(self) -> Column:
        """Each cell's calendar period."""
        return np.asarray(self.starts[:, np.newaxis] + np.arange(self.amounts.shape[1]))

    @property
    def last_period(self) -> int:
        return int(max(self.ages + self.starts))

    @property
    def lacks_old_diagonals(self) -> bool:
        return bool(np.isnan(self.amounts[:, 0]).any())

    @property
    def has_ratio(self) -> Mask:
        """By origin and step."""
        return np.asarray(~np.isnan(self.amounts[:, :-1] + self.amounts[:, 1:]))

    @property
    def ratios(self) -> Array:
        before = self.amounts[:, :-1]
        return self.amounts[:, 1:] / np.where(before == 0, np.nan, before)

    @property
    def increments(self) -> Array:
        return np.diff(self.amounts, axis=1, prepend=0)

    def row_of(self, origin: str) -> int | None:
        rows = np.flatnonzero(self.starts == self.timeline.start(origin))
        return int(rows[0]) if len(rows) else None

    def with_amounts(self, amounts: Array) -> "Triangle":
        return replace(self, amounts=amounts)

    def a_year_earlier(self) -> "Triangle":
        amounts = np.where(self.periods <= self.last_period - self.timeline.per_year, self.amounts, np.nan)
        rows, ages = np.nonzero(~np.isnan(amounts))
        return self.with_amounts(amounts[: rows.max(initial=-1) + 1, : ages.max(initial=-1) + 1])

    def cells_where(self, holds: Mask) -> list[str]:
        label = self.timeline.label
        return [
            worded("origin {origin} in {period}", origin=self.origins[row], period=label(self.starts[row] + age))
            for row, age in np.argwhere(holds)
        ]


def share_that_falls(amounts: Array) -> float | None:
    """Of the positive amounts that have a next one: the share after which it is clearly lower.

    Each period's own payments die away, while cumulative ones fall seldom and by little. This tells the two apart.
    """
    before, after = amounts[:, :-1], amounts[:, 1:]
    is_pair = (before > 0) & ~np.isnan(after)
    return float((after < _CLEAR_FALL * before)[is_pair].mean()) if is_pair.any() else None
