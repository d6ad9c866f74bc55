"""Values the members' benefits: each row under each stress, and each portfolio's payments over time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from aktuar.actuarial.members.bases import Assumptions
from aktuar.actuarial.members.benefits import BENEFITS, COVERS, Benefit
from aktuar.actuarial.members.cohorts import UNSTRESSED, Cohorts, Lives, Stress, Terms
from aktuar.actuarial.members.keys import SEXES
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.placement import Distinct, Placement, Term
from aktuar.engine.expression import Array, Column

Discount = Callable[[Array], Array]
Each = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
# With more rates than this, each row is shared between the two nearest on a grid, which costs 0.005 % at most.
_MOST_RATES, _RATE_STEP = 60, 0.0005
# Few enough for the processor's cache.
_ROWS_AT_ONCE = 32_768


@dataclass(frozen=True)
class Payments:
    """Expected payments by portfolio, guaranteed rate, cover and time."""

    times: Array
    rates: Array
    tariff: Array
    best_estimate: Array

    def at_guaranteed_rates(self, payments: Array) -> Array:
        return np.asarray(payments * ((1 + self.rates[:, np.newaxis]) ** -self.times)[:, np.newaxis])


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
class _Annuity:
    """Each row's yearly amount, paid with one probability from now until the end of its term."""

    cover: int
    amount: Array
    probability: Callable[[Assumptions, int, Stress], Array]
    term: Term
    # Of each row's amount. It is applied a block of rows at a time, so that no annuity needs a column of its own.
    share: Array

    def unit_payments(self, scenario: Scenario) -> Iterator[tuple[int, int, Array]]:
        """For each end age and sex, by cohort and time."""
        for sex in range(len(SEXES)):
            probability = self.probability(scenario.basis, sex, scenario.stress)
            for end, paid in enumerate(self.term.unit_payments(probability)):
                yield end, sex, paid

    def place(self, members: Membership, rows: slice) -> Placement:
        return self.term.place(members, rows, self.amount[rows] * self.share[rows])


def _remembered(
    probability: Callable[[Lives], Array], cohorts: Cohorts, terms: Terms
) -> Callable[[Assumptions, int, Stress], Array]:
    return cache(lambda basis, sex, stress: probability(Lives(cohorts, basis, sex, stress, terms)))


def _annuities(benefit: Benefit, members: Membership, cohorts: Cohorts) -> Iterator[_Annuity]:
    amount, cover = benefit.yearly_amount(members), list(COVERS).index(benefit.cover)
    if not amount.any():
        return
    starts, ends = (Distinct.of(age(members)) if age else None for age in (benefit.start_age, benefit.end_age))
    paid = cohorts.up_to(max(ages.values[-1] for ages in (starts, ends) if ages)) if ends else cohorts
    for state in benefit.paid_while(members):
        if not np.logical_and(amount, state.share).any():
            continue
        probability = _remembered(state.probability, paid, members.terms)
        until = partial(Term, cohorts, rough_value=state.rough_value, delay=state.delay)
        yield _Annuity(cover, amount, probability, until(ends), np.broadcast_to(state.share, len(amount)))
        if starts:
            # A deferred pension is one until its end, less one until its start.
            yield _Annuity(cover, amount, probability, until(starts), np.broadcast_to(-state.share, len(amount)))


class Valuer:
    """Projects one unit of each benefit for every cohort, and interpolates the members between the cohorts."""

    def __init__(
        self, members: Membership, now: float, partner_gap: float = 0, benefits: Sequence[Benefit] = BENEFITS
    ) -> None:
        self._members = members
        self.cohorts = Cohorts.covering(float(members.age.min()), float(members.age.max()), now, partner_gap)
        self._annuities = [annuity for benefit in benefits for annuity in _annuities(benefit, members, self.cohorts)]
        self._blocks = [slice(start, start + _ROWS_AT_ONCE) for start in range(0, len(members), _ROWS_AT_ONCE)]
        self._own_rates = Distinct.of(members.rate)
        self.rates = self._own_rates.values
        if len(self.rates) > _MOST_RATES:
            self.rates = np.arange(self.rates[0], self.rates[-1] + 2 * _RATE_STEP, _RATE_STEP, dtype=float)

    def _places_among_rates(self, rows: slice) -> list[tuple[Column, Array | None]]:
        """Each row's place, or its two nearest with its share in each."""
        if self.rates is self._own_rates.values:
            return [(self._own_rates.places[rows], None)]
        position = (self._members.rate[rows] - self.rates[0]) / _RATE_STEP
        lower = position.astype(np.intp)
        return [(lower, lower + 1 - position), (lower + 1, position - lower)]

    def _annuity_factors(self, annuity: _Annuity, scenario: Scenario) -> Array:
        """The present value of one a year, by guaranteed rate, end age, sex and cohort. A curve is like one rate."""
        times = self.cohorts.times
        discount = np.atleast_2d(
            scenario.discount(times) if scenario.discount else (1 + self.rates[:, np.newaxis]) ** -times
        )
        factors = np.zeros((len(discount), *annuity.term.shape))
        for end, sex, paid in annuity.unit_payments(scenario):
            factors[:, end, sex, : len(paid)] = discount[:, : paid.shape[1]] @ paid.T
        return factors

    def values(self, *scenarios: Scenario, each: Each = map) -> Array:
        """By scenario and row. `each` may share the work among threads, and changes no digit."""
        factors = [list(each(partial(self._annuity_factors, annuity), scenarios)) for annuity in self._annuities]
        every_value = np.zeros((len(scenarios), len(self._members)))

        def value_block(rows: slice) -> None:
            values, at_rates = every_value[:, rows], self._places_among_rates(rows)
            for annuity, tables in zip(self._annuities, factors, strict=True):
                placed = annuity.place(self._members, rows)
                for value, scenario, table in zip(values, scenarios, tables, strict=True):
                    if scenario.discount:
                        value += placed.interpolated(table)
                    else:
                        for rate, share in at_rates:
                            value += placed.in_layer(rate, table[0].size, share).interpolated(table)
            np.maximum(values, 0, out=values)

        list(each(value_block, self._blocks))
        return every_value

    def _amounts_by_cohort(self, annuity: _Annuity, portfolios: int) -> Array:
        """The rows' amounts, summed by portfolio, guaranteed rate, end age, sex and cohort."""
        amounts = np.zeros((portfolios, len(self.rates), *annuity.term.shape))
        for rows in self._blocks:
            placed, portfolio = annuity.place(self._members, rows), self._members.portfolio[rows].astype(np.intp)
            for rate, share in self._places_among_rates(rows):
                placed.in_layer(portfolio * len(self.rates) + rate, amounts[0, 0].size, share).add_to(amounts)
        return amounts

    def payments(self, *scenarios: Scenario, count: int = 1) -> Array:
        """By scenario, portfolio, guaranteed rate, cover and time, for `count` portfolios."""
        payments = np.zeros((len(scenarios), count, len(self.rates), len(COVERS), len(self.cohorts.times)))
        for annuity in self._annuities:
            amounts = self._amounts_by_cohort(annuity, count)
            for expected, scenario in zip(payments, scenarios, strict=True):
                for end, sex, paid in annuity.unit_payments(scenario):
                    expected[:, :, annuity.cover, : paid.shape[1]] += amounts[:, :, end, sex, : len(paid)] @ paid
        return payments


@contextmanager
def own_threads() -> Iterator[ThreadPoolExecutor]:
    """In place of BLAS's, for which the matrices are too small, so that they would only spin on the other cores."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1), ThreadPoolExecutor(3) as threads:
        yield threads


def value_members(
    valuer: Valuer, tariff: Assumptions, best: Assumptions, stresses: Sequence[Stress], discount: Discount, count: int
) -> tuple[Payments, RowValues]:
    """For `count` portfolios. `stresses` are in the order of RowValues."""
    on_curve = (Scenario(best, discount, stress) for stress in (UNSTRESSED, *stresses))
    with own_threads() as threads:
        payments = threads.submit(valuer.payments, Scenario(tariff), Scenario(best), count=count)
        values = RowValues(*valuer.values(*on_curve, Scenario(tariff), each=threads.map))
    return Payments(valuer.cohorts.times, valuer.rates, *payments.result()), values


def reserves(members: Membership, tariff: Assumptions, now: float, benefits: Sequence[Benefit] = BENEFITS) -> Array:
    """Each row's value on the tariff, at its own rate."""
    if not len(members):
        return np.zeros(0)
    with own_threads() as threads:
        valuer = Valuer(members, now, abs(tariff.age_difference), benefits)
        return np.asarray(valuer.values(Scenario(tariff), each=threads.map)[0])


def counted_losses(contracts: Column, rows: RowValues, stress: str) -> Array:
    """Each row's change under a stress, or nothing if its contract as a whole would become cheaper."""
    change: Array = getattr(rows, stress) - rows.best_estimate
    return np.where((np.bincount(contracts, change) > 0)[contracts], change, 0)
