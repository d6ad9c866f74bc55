"""A triangle of payments as a matrix, or the reason why the rows are none."""

from dataclasses import dataclass

import numpy as np

from aktuar.case import Case
from aktuar.case.schema.provisions import Claims
from aktuar.case.values import LAST_MATURITY
from aktuar.expression import Array, Column, Mask
from aktuar.files.tree import Key
from aktuar.findings import InputError, Problem, refusal

_FIRST_CALENDAR_YEAR = 1900
_MOST_GAPS = 10


@dataclass(frozen=True)
class Triangle:
    first_origin: int
    # Cumulative, with a row for each origin year and a column for each lag. The future is NaN.
    paid: Array
    # Whether the ratio from a cell to the next counts towards the factor.
    included: Mask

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
        return Triangle(
            self.first_origin, paid[:count, :width], (self.included & ~np.isnan(paid[:, 1:]))[:count, : width - 1]
        )


def triangle_of(case: Case, claims: Claims, key: Key) -> Triangle:
    place = case.place(*key, "paid")
    given = [(at, row) for at, row in enumerate(claims.paid) if row.values is not None]
    if not given:
        raise refusal(place, "the triangle holds no amount")
    written = {row.development for row in claims.paid}
    is_in_months = 1 < max(written) < _FIRST_CALENDAR_YEAR and not any(one % 12 for one in written)
    if len(written) > 1 and min(written) > 1 and not is_in_months and min(written) < _FIRST_CALENDAR_YEAR:
        raise refusal(
            place, f"the developments start at {min(written)}; expected years from 0 or 1, or 12, 24, … months"
        )

    def lag_of(origin: int, development: int) -> int:
        if min(written) >= _FIRST_CALENDAR_YEAR:
            return development - origin
        return (development - min(written)) // 12 if is_in_months else development - min(min(written), 1)

    cells = {(row.origin, lag_of(row.origin, row.development)): row.values for _, row in given}
    if odd := [at for at, row in given if not 0 <= lag_of(row.origin, row.development) < LAST_MATURITY - 1]:
        raise refusal(case.place(*key, "paid", odd[0]), "this development is before its origin year, or is no year's")
    first, last = min(row.origin for row in claims.paid), max(row.origin for row in claims.paid)
    width, last_year = max(lag for _, lag in cells) + 1, max(origin + lag for origin, lag in cells)
    late = [value for (origin, lag), value in cells.items() if origin + lag == last_year]
    if last_year > case.keys.valuation_date.year and not any(late):
        raise refusal(place, f"the triangle has zeros up to {last_year}; leave the years after the valuation blank")
    gaps = [
        Problem(
            place, f"origin {origin} has no amount for {origin + lag}; write 0 if that is right, since blank is missing"
        )
        for origin in range(first, last + 1)
        for lag in range(max(1, min(width, last_year - origin + 1)))
        if (origin, lag) not in cells
    ]
    if gaps:
        raise InputError(gaps[:_MOST_GAPS])
    paid = np.full((last - first + 1, width), np.nan)
    for (origin, lag), value in cells.items():
        paid[origin - first, lag] = value
    paid = paid if claims.cumulative else paid.cumsum(axis=1)
    included = ~np.isnan(paid[:, 1:])
    for at, ratio in enumerate(claims.exclude):
        lag = lag_of(ratio.origin, ratio.development)
        if not {(ratio.origin, lag), (ratio.origin, lag + 1)} <= cells.keys():
            raise refusal(case.place(*key, "exclude", at), "the triangle has no ratio that starts there")
        included[ratio.origin - first, lag] = False
    return Triangle(first, paid, included)
