"""A triangle of payments as a matrix."""

from dataclasses import dataclass

import numpy as np

from aktuar.engine.expression import Array, Column, Mask

# Recoveries lower a cumulative amount, but seldom by a tenth in one year.
_CLEAR_FALL = 0.9


@dataclass(frozen=True)
class Triangle:
    first_origin: int
    # Cumulative, with a row for each origin year and a column for each lag. The future is NaN.
    paid: Array
    # Whether the ratio from a cell to the next counts towards the factor.
    included: Mask
    # How many cells after the valuation date were left out, since they held no payment.
    padding: int = 0

    @property
    def origins(self) -> range:
        return range(self.first_origin, self.first_origin + len(self.paid))

    @property
    def lags(self) -> Column:
        """Each origin's latest."""
        return np.asarray((~np.isnan(self.paid)).sum(axis=1) - 1)

    @property
    def latest(self) -> Array:
        return self.paid[np.arange(len(self.paid)), self.lags]

    @property
    def last_year(self) -> int:
        return int(max(self.lags + self.origins))

    def a_year_earlier(self) -> "Triangle":
        rows, columns = np.indices(self.paid.shape)
        paid = np.where(self.first_origin + rows + columns < self.last_year, self.paid, np.nan)
        count, width = (~np.isnan(paid)).any(axis=1).sum(), (~np.isnan(paid)).any(axis=0).sum()
        included = self.included & ~np.isnan(paid[:, 1:])
        return Triangle(self.first_origin, paid[:count, :width], included[:count, : width - 1])

    @property
    def increments(self) -> Array:
        return np.diff(self.paid, axis=1, prepend=0)

    def cells_where(self, holds: Mask) -> list[str]:
        return [f"origin {self.origins[row]} in {self.origins[row] + lag}" for row, lag in np.argwhere(holds)]


def share_that_falls(amounts: Array) -> float | None:
    """Of the positive amounts that have a next one: the share after which it is clearly lower.

    Yearly payments die away, while cumulative ones fall seldom and by little. This tells the two apart.
    """
    before, after = amounts[:, :-1], amounts[:, 1:]
    is_pair = (before > 0) & ~np.isnan(after)
    return float((after < _CLEAR_FALL * before)[is_pair].mean()) if is_pair.any() else None
