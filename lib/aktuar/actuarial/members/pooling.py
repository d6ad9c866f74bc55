"""Turns the members' exact payments into yearly ones that rest on at least five people.

Everything that goes year by year is calculated from these, so a run can store all that it needs to be verified.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from aktuar.actuarial.members.benefits import BENEFITS, COVERS, Benefit
from aktuar.actuarial.members.derivation import by_year
from aktuar.actuarial.members.groups import are_few, everyone, joined, people_in
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.periods import YEARS, Pensions, period_starts
from aktuar.actuarial.members.placement import Distinct
from aktuar.actuarial.members.smoothing import in_proportion, smoothed
from aktuar.actuarial.members.valuation import Discount, Payments
from aktuar.actuarial.thresholds import first_where
from aktuar.engine.expression import Array, Column
from aktuar.engine.findings import Finding, warning

MID_YEARS: Array = np.arange(0.5, YEARS, dtype=float)
_RATE_STEP = 0.0005
_LARGEST_SHIFT = 0.25
# Enough for a stress's loss to follow a move of the curve.
_DEGREE_OF_A_LOSS = 3
# The falls in rates under which pooling is tested, and the share of the reserve by which it may move the result.
_FALLS, _LARGEST_GAP = np.array([0, 0.01, 0.02]), 0.0001


@dataclass(frozen=True)
class _Pool:
    """Pensions whose payments are added up: those of one portfolio, some covers and some neighbouring rates."""

    portfolio: int
    covers: slice
    rates: list[int]
    period_starts: list[int]


def _pensions(benefit: Benefit, members: Membership, portfolios: int) -> list[Pensions]:
    """By portfolio."""
    start, end = benefit.paying_ages(members)
    is_due = (benefit.yearly_amount(members) > 0) & (end > members.age)
    every = Pensions(members.contract, members.rate, members.age, start, end)
    return [every.where(is_due & (members.portfolio == portfolio)) for portfolio in range(portfolios)]


def _all_of(benefits: Sequence[Pensions]) -> Pensions:
    if len(held := [benefit for benefit in benefits if len(benefit.age)]) == 1:
        return held[0]
    return Pensions(*map(np.concatenate, zip(*(vars(benefit).values() for benefit in benefits), strict=True)))


def _pools_by_rate(pensions: Pensions, rates: Array, portfolio: int, covers: slice) -> Iterator[_Pool]:
    # With very many rates, a pension is shared between the two nearest, and counts at both.
    own = Distinct.of(pensions.rate)
    places: Column = np.searchsorted(rates, own.values).take(own.places)
    if (between := rates[places] != pensions.rate).any():
        pensions, places = _all_of([pensions, pensions.where(between)]), np.append(places, places[between] - 1)
    runs = joined(people_in(places, pensions.contract, len(rates)))
    groups = np.searchsorted([run[-1] for run in runs], np.arange(len(rates)))[places]
    for run, starts in zip(runs, period_starts(pensions, groups, len(runs)), strict=True):
        yield _Pool(portfolio, covers, run, starts)


def _common_rates(tariffs: Sequence[Array], rates: Sequence[Array], times: Array) -> list[float]:
    """One rate for each of a portfolio's pools of several rates, such that the portfolio keeps its reserve.

    A rate for each year would show when the owner of a rare rate is paid, and each pool's exact mean what each of that
    member's benefits is worth. So the means are rounded, and then all moved by the same amount.
    """
    values = [tariff * (1 + own[:, np.newaxis]) ** -times for tariff, own in zip(tariffs, rates, strict=True)]
    means = [own @ value @ times / ((value @ times).sum() or 1) for value, own in zip(values, rates, strict=True)]
    common = np.round(np.array(means) / _RATE_STEP) * _RATE_STEP
    reserve, paid = sum(value.sum() for value in values), np.array([tariff.sum(axis=0) for tariff in tariffs])

    def is_within_the_reserve(shift: float) -> bool:
        return bool((paid * (1 + shift + common[:, np.newaxis]) ** -times).sum() <= reserve)

    if reserve > 0:
        common += first_where(is_within_the_reserve, -_LARGEST_SHIFT, _LARGEST_SHIFT)
    return list(map(float, common))


class Pooling:
    """`exact` are the payments as they were projected, and `discount` is the case's curve."""

    def __init__(self, members: Membership, exact: Payments, discount: Discount) -> None:
        self._exact, self._discount = exact, discount
        held = [(benefit.cover, _pensions(benefit, members, len(exact.tariff))) for benefit in BENEFITS]
        by_portfolio = [
            [_all_of([pensions[portfolio] for own, pensions in held if own == cover]) for cover in COVERS]
            for portfolio in range(len(exact.tariff))
        ]
        self._is_by_cover = not any(are_few(everyone(paid.contract)) for covers in by_portfolio for paid in covers)
        self._pools: list[_Pool] = []
        for portfolio, covers in enumerate(by_portfolio):
            for at, paid in enumerate(covers if self._is_by_cover else [_all_of(covers)]):
                columns = slice(at, at + 1 if self._is_by_cover else None)
                self._pools += _pools_by_rate(paid, exact.rates, portfolio, columns) if len(paid.age) else ()

    def _by_year(self, paid: Array) -> Array:
        yearly = by_year(self._exact, paid)
        return np.pad(yearly, (0, YEARS - len(yearly)))

    def _smoothed(self, paid: Array, starts: Sequence[int]) -> Array:
        return smoothed(self._by_year(paid), starts)

    def _of(self, pool: _Pool, payments: Array) -> Array:
        """By rate and time."""
        return np.asarray(payments[pool.portfolio, pool.rates, pool.covers].sum(axis=1))

    def _rates(self) -> list[float]:
        exact = self._exact
        rates = [float(exact.rates[pool.rates[0]]) for pool in self._pools]
        for portfolio in range(len(exact.tariff)):
            mixed = {at: pool for at, pool in enumerate(self._pools) if pool.portfolio == portfolio and pool.rates[1:]}
            tariffs = [self._of(pool, exact.tariff) for pool in mixed.values()]
            common = _common_rates(tariffs, [exact.rates[pool.rates] for pool in mixed.values()], exact.times)
            for at, rate in zip(mixed, common, strict=True):
                rates[at] = rate
        return rates

    def payments(self) -> Payments:
        exact, rates = self._exact, self._rates()
        distinct = sorted(set(rates)) or [0.0]
        covers = exact.tariff.shape[2] if self._is_by_cover else 1
        tariff, best = np.zeros((2, len(exact.tariff), len(distinct), covers, YEARS))
        for pool, rate in zip(self._pools, rates, strict=True):
            cell = (pool.portfolio, distinct.index(rate), pool.covers.start)
            # Moved to mid-year with interest, so that the year keeps its reserve.
            interest = (1 + rate) ** (0.5 - exact.times % 1)
            tariff[cell] += self._smoothed(self._of(pool, exact.tariff).sum(axis=0) * interest, pool.period_starts)
            best[cell] += self._smoothed(self._of(pool, exact.best_estimate).sum(axis=0), pool.period_starts)
        return Payments(MID_YEARS, np.array(distinct), tariff, best)

    def by_portfolio(self, payments: Array) -> Array:
        """The same members' payments on another basis, by portfolio and year."""
        yearly = np.zeros((len(payments), YEARS))
        for pool in self._pools:
            yearly[pool.portfolio] += self._smoothed(self._of(pool, payments).sum(axis=0), pool.period_starts)
        return yearly

    def years_lived(self, members: Membership, heads: Benefit, lived: Array) -> Array:
        """By portfolio and year. `heads` pays for as long as each member counts."""
        yearly = np.zeros((len(lived), YEARS))
        for portfolio, pensions in enumerate(_pensions(heads, members, len(lived))):
            (starts,) = period_starts(pensions, np.zeros(len(pensions.age), np.intp), 1)
            yearly[portfolio] = self._smoothed(lived[portfolio], starts)
        return yearly

    def yearly_values(self, pooled: Payments) -> Array:
        """The best estimate on the curve, by year of payment."""
        values = pooled.best_estimate.sum(axis=(0, 1, 2)) * self._discount(MID_YEARS)
        exact = self._exact.best_estimate.sum(axis=(0, 1, 2)) @ self._discount(self._exact.times)
        return np.asarray(values * exact / (values.sum() or 1))

    def yearly_loss(self, added: Array | float, best_estimate: Array, contracts: Column) -> Array:
        """What a stress adds, on the curve. If few `contracts` count in it, only its total is its own."""
        values = self._by_year(added * self._discount(self._exact.times))
        return in_proportion(values, best_estimate, 0 if self.hides_timing(contracts) else _DEGREE_OF_A_LOSS)

    def hides_timing(self, contracts: Column) -> bool:
        return are_few(everyone(contracts))


class NoPooling(Pooling):
    """For a case that asks for each row's values, and so may keep every payment as it was projected."""

    def __init__(self, exact: Payments, discount: Discount) -> None:
        self._exact, self._discount = exact, discount

    def payments(self) -> Payments:
        return self._exact

    def by_portfolio(self, payments: Array) -> Array:
        return np.asarray(payments.sum(axis=(1, 2)))

    def years_lived(self, members: Membership, heads: Benefit, lived: Array) -> Array:
        return lived

    def yearly_values(self, pooled: Payments) -> Array:
        return by_year(pooled, pooled.best_estimate.sum(axis=(0, 1, 2)) * self._discount(pooled.times))

    def yearly_loss(self, added: Array | float, best_estimate: Array, contracts: Column) -> Array:
        return by_year(self._exact, added * self._discount(self._exact.times))

    def hides_timing(self, contracts: Column) -> bool:
        return False


def _value_above_the_reserve(payments: Payments, discount: Discount) -> Array:
    """By portfolio and fall in rates: what the years that are worth more than their reserve exceed it by."""
    reserves = by_year(payments, payments.at_guaranteed_rates(payments.tariff).sum(axis=(1, 2)))
    on_curves = discount(payments.times) * (1 + _FALLS[:, np.newaxis]) ** payments.times
    values = by_year(payments, payments.tariff.sum(axis=(1, 2))[:, np.newaxis] * on_curves)
    return np.asarray(np.maximum(values - reserves[:, np.newaxis], 0).sum(axis=2))


def pooling_findings(
    exact: Payments, pooled: Payments, discount: Discount, portfolios: Sequence[str]
) -> Iterator[Finding]:
    """Pooling keeps each reserve, but the cost of a guarantee depends on which rate holds in which year."""
    gaps = np.abs(_value_above_the_reserve(pooled, discount) - _value_above_the_reserve(exact, discount)).max(axis=1)
    reserves = exact.at_guaranteed_rates(exact.tariff).sum(axis=(1, 2, 3))
    if blurred := list(compress(portfolios, gaps > _LARGEST_GAP * reserves)):
        yield pooling_warning(blurred)


def pooling_warning(portfolios: list[str]) -> Finding:
    text = "Few members stand behind some rates or years in {portfolios}, so those payments are joined to protect "
    text += "them. Figures that go year by year, such as the loss when rates move, are then approximate. "
    text += "`write_values: true` gives the exact ones, in a run that must be treated as personal data."
    return warning("payments_pooled", "members.write_values", text, portfolios=portfolios)
