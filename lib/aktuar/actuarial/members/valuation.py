"""Values the members' benefits: each row under each stress, and each portfolio's payments over time."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from aktuar.actuarial.members.bases import Assumptions
from aktuar.actuarial.members.cohorts import UNSTRESSED, Cohorts, Projection, Stress
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.placement import Distinct, Position, Term
from aktuar.engine.expression import Array, Column

BENEFITS = ("old_age", "survivor", "disability")
Discount = Callable[[Array], Array]
Each = Callable[[Callable[[Any], None], Iterable[Any]], Iterable[None]]
_SEXES = (0, 1)
# With more rates than this, each row is shared between the two nearest on a grid, which costs 0.005 % at most.
_MOST_RATES, _RATE_STEP = 60, 0.0005
# Few enough for the processor's cache.
_ROWS_AT_ONCE = 32_768


@dataclass(frozen=True)
class Payments:
    """Expected payments by portfolio, guaranteed rate, benefit and time."""

    times: Array
    rates: Array
    tariff: Array
    best_estimate: Array

    def at_guaranteed_rates(self, payments: Array) -> Array:
        discounted: Array = payments * ((1 + self.rates[:, np.newaxis]) ** -self.times)[:, np.newaxis]
        return discounted


@dataclass(frozen=True)
class RowValues:
    """One value for each row: the reserve on the tariff, and the others on the curve."""

    best_estimate: Array
    higher_mortality: Array
    lower_mortality: Array
    higher_disability: Array
    reserve: Array


@dataclass(frozen=True)
class Scenario:
    """A basis under a stress, discounted on a curve or else at each row's guaranteed rate."""

    basis: Assumptions
    discount: Discount | None = None
    stress: Stress = UNSTRESSED


@dataclass(frozen=True)
class _Part:
    """A benefit, or a piece of one, whose value is linear in one matrix of chances."""

    benefit: int
    chances: str
    term: Term
    amount: Array
    sign: int = 1


def _parts(members: Membership, cohorts: Cohorts) -> Iterator[_Part]:
    retirement = Distinct.of(members.retirement_age)
    if members.old_age.any():
        # A deferred pension is one until its end, less one until its start.
        yield _Part(0, "alive", Term(cohorts, Distinct.of(members.end_age)), members.old_age)
        yield _Part(0, "alive", Term(cohorts, retirement), members.old_age, sign=-1)
    if members.survivor.any():
        yield _Part(1, "widowed", Term(cohorts), members.survivor)
    if members.disability.any():
        yield _Part(2, "still_disabled", Term(cohorts, retirement), members.disability * members.degree)
        yield _Part(2, "newly_disabled", Term(cohorts, retirement, power=2), members.disability)


class Valuer:
    def __init__(self, members: Membership, now: float, partner_gap: float = 0) -> None:
        self._members = members
        self.cohorts = Cohorts.covering(float(members.age.min()), float(members.age.max()), now, partner_gap)
        self._working = self.cohorts.up_to(float(members.retirement_age.max()))
        self._parts = list(_parts(members, self.cohorts))
        self._rates = Distinct.of(members.rate)
        self.rates = self._rates.values
        if len(self.rates) > _MOST_RATES:
            self.rates = np.arange(self.rates[0], self.rates[-1] + 2 * _RATE_STEP, _RATE_STEP, dtype=float)
        self._projections: dict[tuple[Assumptions, int], Projection] = {}

    def _layers(self, rows: slice) -> list[tuple[Column, Array | None]]:
        """Each row's place among the rates, and its share there if it is between two."""
        if self.rates is self._rates.values:
            return [(self._rates.places[rows].astype(np.intp), None)]
        position = (self._members.rate[rows] - self.rates[0]) / _RATE_STEP
        lower = position.astype(np.intp)
        return [(lower, lower + 1 - position), (lower + 1, position - lower)]

    def _blocks(self) -> Iterator[slice]:
        return (slice(start, start + _ROWS_AT_ONCE) for start in range(0, len(self._members.age), _ROWS_AT_ONCE))

    def _placed(self, rows: slice) -> Iterator[tuple[int, Column, Array, Array]]:
        position = Position.of(self.cohorts, rows, self._members.sex, self._members.age)
        for at, part in enumerate(self._parts):
            yield at, *part.term.place(position, part.amount[rows])

    def _weighted(self, scenario: Scenario, part: _Part, sex: int) -> Iterator[tuple[int, Array]]:
        projection = self._projections.setdefault(
            (scenario.basis, sex), Projection(self.cohorts, scenario.basis, sex, self._working)
        )
        chances = projection.chances(part.chances, scenario.stress)
        for end in range(part.term.shape[0]):
            yield end, part.term.weighted(chances, end)

    def _factors(self, scenarios: Sequence[Scenario], each: Each) -> list[list[Array]]:
        """By part and scenario, the value of one unit in each cell."""
        times = self.cohorts.times
        discounts = [
            one.discount(times)[np.newaxis] if one.discount else (1 + self.rates[:, np.newaxis]) ** -times
            for one in scenarios
        ]
        factors = [[np.zeros((len(discount), *part.term.shape)) for discount in discounts] for part in self._parts]

        def fill(sex: int) -> None:
            for part, tables in zip(self._parts, factors, strict=True):
                for scenario, discount, table in zip(scenarios, discounts, tables, strict=True):
                    for end, weighted in self._weighted(scenario, part, sex):
                        table[:, end, sex, : len(weighted)] = part.sign * discount[:, : weighted.shape[1]] @ weighted.T

        list(each(fill, _SEXES))
        return [[table.ravel() for table in tables] for tables in factors]

    def values(self, *scenarios: Scenario, each: Each = map) -> Array:
        """Each row's value in each scenario. `each` may share the work among threads, and changes no digit."""
        factors, found = self._factors(scenarios, each), np.zeros((len(scenarios), len(self._members.age)))

        def fill(rows: slice) -> None:
            layers = self._layers(rows)
            for at, cells, below, above in self._placed(rows):
                size = math.prod(self._parts[at].term.shape)
                by_rate = [(cells + layer * size, share) for layer, share in layers]
                for values, scenario, table in zip(found, scenarios, factors[at], strict=True):
                    for places, share in [(cells, None)] if scenario.discount else by_rate:
                        value, upper = table.take(places), table[1:].take(places)
                        # In place, since new memory costs more here than the arithmetic does.
                        value *= below
                        value += np.multiply(upper, above, out=upper)
                        values[rows] += value if share is None else value * share
            np.maximum(found[:, rows], 0, out=found[:, rows])

        list(each(fill, self._blocks()))
        return found

    def payments(self, *scenarios: Scenario, count: int = 1) -> Array:
        """By scenario, portfolio, guaranteed rate, benefit and time, for `count` portfolios."""
        portfolios = np.flatnonzero(np.bincount(self._members.portfolio))
        first_groups, groups = np.zeros(count, np.intp), len(portfolios) * len(self.rates)
        first_groups[portfolios] = np.arange(0, groups, len(self.rates))
        weights = [np.zeros((groups, *part.term.shape)) for part in self._parts]
        for rows in self._blocks():
            first = first_groups.take(self._members.portfolio[rows])
            layers = [(first + layer, share) for layer, share in self._layers(rows)]
            for at, cells, below, above in self._placed(rows):
                flat = weights[at].ravel()
                for group, share in layers:
                    places = cells + group * weights[at][0].size
                    np.add.at(flat, places, below if share is None else below * share)
                    np.add.at(flat[1:], places, above if share is None else above * share)
        found = np.zeros((len(scenarios), count, len(self.rates), len(BENEFITS), len(self.cohorts.times)))
        for payments, scenario in zip(found, scenarios, strict=True):
            for (part, table), sex in product(zip(self._parts, weights, strict=True), _SEXES):
                for end, weighted in self._weighted(scenario, part, sex):
                    paid = part.sign * table[:, end, sex, : len(weighted)] @ weighted
                    payments[portfolios, :, part.benefit, : paid.shape[1]] += paid.reshape(
                        len(portfolios), len(self.rates), paid.shape[1]
                    )
        return found


@contextmanager
def own_threads() -> Iterator[ThreadPoolExecutor]:
    """In place of BLAS's, for which the matrices are too small, so that they would only spin on the other cores."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1), ThreadPoolExecutor(3) as threads:
        yield threads


def value_members(
    members: Membership,
    tariff: Assumptions,
    best: Assumptions,
    stresses: Sequence[Stress],
    now: float,
    discount: Discount,
    portfolios: int,
) -> tuple[Payments, RowValues]:
    """`stresses` are in the order of RowValues."""
    valuer = Valuer(members, now, max(abs(tariff.age_difference), abs(best.age_difference)))
    on_curve = (Scenario(best, discount, stress) for stress in (UNSTRESSED, *stresses))
    with own_threads() as threads:
        payments = threads.submit(valuer.payments, Scenario(tariff), Scenario(best), count=portfolios)
        values = RowValues(*valuer.values(*on_curve, Scenario(tariff), each=threads.map))
    return Payments(valuer.cohorts.times, valuer.rates, *payments.result()), values


def counted_losses(contracts: Column, stressed: Array, best_estimate: Array) -> Array:
    """Each row's change under a stress, or nothing if its contract as a whole would become cheaper."""
    change: Array = stressed - best_estimate
    if contracts.max() + 1 == len(contracts):
        return np.maximum(change, 0, out=change)
    change *= (np.bincount(contracts, change) > 0).take(contracts)
    return change
