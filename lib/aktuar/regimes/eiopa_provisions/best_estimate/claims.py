"""From a triangle to the claims that are still to be paid."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.claims.chain_ladder import ChainLadder
from aktuar.actuarial.claims.keys import Claims
from aktuar.actuarial.claims.triangle import Triangle, share_that_falls
from aktuar.actuarial.claims.triangle_cells import triangle_of
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.findings import InputError, refusal
from aktuar.engine.messages import named
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import Maker

METHODS = {
    "chain_ladder": "Chain ladder",
    "bornhuetter_ferguson": "Bornhuetter-Ferguson",
    "average_cost": "Average cost",
}
# Our own limits for the share of amounts that fall from one year to the next.
_FEWEST_FALLS_OF_INCREMENTS, _MOST_FALLS_OF_CUMULATIVE = 0.2, 0.05


def by_origin(triangle: Triangle, given: Mapping[int, float], future: Array, default: float, place: str) -> Array:
    """A value for each origin year. Only those with nothing left to pay may go without."""
    still_open = [triangle.origins[row] for row in np.flatnonzero(future.any(axis=1))]
    if missing := [origin for origin in still_open if origin not in given]:
        raise refusal(place, f"there is no row for {named('origin', missing)}")
    return np.array([given.get(origin, default) for origin in triangle.origins], float)


@dataclass
class Reserving:
    case: Case
    keys: Claims
    key: Key

    def __post_init__(self) -> None:
        self.triangle: Triangle = triangle_of(self.case, self.keys, self.key)
        self.ladder = ChainLadder(self.triangle, self.keys.factors)
        steps = len(self.ladder.factors)
        if max(self.keys.factors, default=0) > steps:
            raise self._refusal("factors", f"the triangle has {steps} steps; give the rest as `tail`")
        needed = range(self.triangle.lags.min(), steps)
        if lacking := [step + 1 for step in needed if not self.ladder.factors[step] > 0]:
            advice = (
                "its amounts fall as yearly payments do, so write `cumulative: false` if that is what they are"
                if self.looks_like_increments
                else "check the amounts, and if they are right, give your own under `factors`"
            )
            raise self._refusal("paid", f"the triangle gives no positive factor for {named('step', lacking)}; {advice}")

    def _refusal(self, name: str, text: str) -> InputError:
        return refusal(self.case.place(*self.key, name), text)

    @property
    def looks_like_increments(self) -> bool:
        """Although the case says that the amounts are cumulative."""
        falling = share_that_falls(self.triangle.paid)
        return self.keys.cumulative and falling is not None and falling >= _FEWEST_FALLS_OF_INCREMENTS

    @property
    def looks_cumulative(self) -> bool:
        """Although the case says that the amounts are each year's own."""
        falling = share_that_falls(self.triangle.increments)
        return not self.keys.cumulative and falling is not None and falling <= _MOST_FALLS_OF_CUMULATIVE

    @property
    def negative_cells(self) -> list[str]:
        # Increments that cancel may leave a rounding error below zero.
        return self.triangle.cells_where(self.triangle.paid < -1e-12 * np.nanmax(np.abs(self.triangle.paid)))

    def _by_origin(self, name: str, given: Mapping[int, float]) -> Array:
        return by_origin(self.triangle, given, self.growth, 0, self.case.place(*self.key, name))

    @cached_property
    def growth(self) -> Array:
        """By origin and year ahead: the chain ladder's payment for each unit that has been paid."""
        factors = self.ladder.factors if self.keys.tail == 1 else np.append(self.ladder.factors, self.keys.tail)
        growth = np.zeros((len(self.triangle.paid), max(1, len(factors) - self.triangle.lags.min())))
        for row, lag in zip(growth, self.triangle.lags, strict=True):
            row[: len(factors) - lag] = np.diff(np.cumprod([1, *factors[lag:]]))
        return growth

    @property
    def by_chain_ladder(self) -> Array:
        return self.triangle.latest[:, np.newaxis] * self.growth

    @cached_property
    def future(self) -> Array:
        """Payments by origin and year ahead."""
        keys, left = self.keys, self.growth.sum(axis=1)
        if keys.method == "bornhuetter_ferguson":
            premiums = self._by_origin("premiums", {row.origin: row.premium for row in keys.premiums})
            return np.asarray((premiums * (keys.loss_ratio or 0) / (1 + left))[:, np.newaxis] * self.growth)
        if keys.method == "average_cost":
            costs = {row.origin: row.number * row.average_cost for row in keys.counts}
            ultimate = self._by_origin("counts", costs)
            unpaid = np.where(np.isin(self.triangle.origins, list(costs)), ultimate - self.triangle.latest, 0)
            # Where the triangle expects nothing more, the rest is paid at once.
            pattern = self.growth / np.where(left > 0, left, np.inf)[:, np.newaxis]
            pattern[left <= 0, 0] = 1
            return unpaid[:, np.newaxis] * pattern
        return self.by_chain_ladder

    @property
    def pattern(self) -> Array | None:
        """The share of a new year's claims that is paid in each year."""
        levels = np.cumprod([1, *self.ladder.factors, self.keys.tail])
        return np.diff(levels, prepend=0) / levels[-1] if np.isfinite(levels).all() and levels[-1] > 0 else None

    def last_diagonal(self) -> tuple[float, float] | None:
        """What was paid in the last year, and what the triangle of a year earlier would have expected."""
        if self.triangle.paid.shape[1] < 3:
            return None
        earlier = self.triangle.a_year_earlier()
        factors = ChainLadder(earlier, {}).factors
        rows = np.flatnonzero(earlier.lags < len(factors))
        before = earlier.latest[rows]
        paid = float((self.triangle.latest[rows] - before).sum())
        expected = float(before @ (factors[earlier.lags[rows]] - 1))
        return (paid, expected) if len(rows) and np.isfinite(expected) else None

    def figures(self, make: Maker) -> Iterator[Figure]:
        ladder, latest, reserve = self.ladder, self.triangle.latest, self.future.sum(axis=1)
        make = make.of(f"{METHODS[self.keys.method]} on {self.case.place(*self.key, 'paid')}")
        with np.errstate(all="ignore"):
            (errors, error), one_year, sigmas = ladder.mack_error(), ladder.one_year_error(), np.sqrt(ladder.variances)
        # In Mack's model the variance is in proportion to the cumulative amount, which rules out a negative one.
        has_errors = not self.negative_cells
        steps = make.over(Table("Step", tuple(map(str, range(1, len(ladder.factors) + 1)))))
        yield steps("estimated_factor", "f_est", "Estimated factor", Unit.NUMBER, ladder.estimated)
        yield steps("factor", "f", "Factor used", Unit.NUMBER, ladder.factors)
        yield steps("sigma", "σ", "Deviation", Unit.NUMBER, sigmas)
        origins = make.over(Table("Origin", tuple(map(str, self.triangle.origins))))
        yield from origins.with_sum("origin_paid", "Paid so far", latest)
        yield from origins.with_sum("origin_reserve", "Still to pay", reserve)
        yield from origins.with_sum("origin_ultimate", "Ultimate", latest + reserve)
        if has_errors and np.isfinite(error):
            yield origins("origin_error", "", "Mack's error", Unit.AMOUNT, errors)
            yield make("mack_error", "", "Mack's standard error", Unit.AMOUNT, error)
        if has_errors and np.isfinite(one_year):
            yield make("one_year_error", "", "One-year error", Unit.AMOUNT, one_year)
        count, mean, deviation = ladder.calendar_test()
        if deviation:
            yield make("calendar_count", "Z", "Count", Unit.NUMBER, count)
            yield make("calendar_low", "", "Lowest usual", Unit.NUMBER, mean - 2 * deviation)
            yield make("calendar_high", "", "Highest usual", Unit.NUMBER, mean + 2 * deviation)
        if diagonal := self.last_diagonal():
            yield make("diagonal_paid", "", "Paid in the last year", Unit.AMOUNT, diagonal[0])
            yield make("diagonal_expected", "", "Expected a year earlier", Unit.AMOUNT, diagonal[1])
