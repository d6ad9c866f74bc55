"""Runs portfolios through the scenarios, and tests the scenarios on the way."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee.hull_white import HullWhite, black
from aktuar.actuarial.guarantee.scenarios import Generator, Source, Year
from aktuar.engine.expression import Array
from aktuar.engine.messages import worded

_TESTED_YEARS = (1, 2, 5, 10, 20, 30, 40, 50)
_BOND_OPTIONS = ((1, 6), (5, 15), (10, 20), (20, 30))
_ASSET_OPTIONS = (1, 10)
_SHARES_OF_THE_DRAWS = (64, 16, 4, 1)


@dataclass(frozen=True)
class Portfolio:
    # For each year from 1: the reserve that earns the return, and the interest that is guaranteed on it.
    reserve: Array
    interest: Array
    volatility: float
    buffer: float
    cap: float
    covers_negative_return: bool


def reserve_and_interest(years: Array, provisions: Array, rates: Array) -> tuple[Array, Array]:
    """What is paid in a year is paid in its middle, and so earns for half of it."""
    now = np.arange(1, years.max() + 1)[:, np.newaxis]
    terms = provisions * (1 + rates) ** (now - 1) * ((years > now) + (years == now) / 2)
    return terms.sum(axis=1), terms @ rates


class Account:
    """One portfolio's buffer, and its deflated draws on equity, in a batch of scenarios."""

    def __init__(self, portfolio: Portfolio, like: Array) -> None:
        self.portfolio, self.buffer, self.drawn = portfolio, np.full_like(like, portfolio.buffer), np.zeros_like(like)

    def earn(self, at: int, growth: Array, deflator: Array) -> None:
        terms = self.portfolio
        if at >= len(terms.reserve):
            return
        reserve, interest = terms.reserve[at], terms.interest[at]
        if not (terms.buffer or terms.cap):
            shortfall = reserve + interest - reserve * growth
        else:
            # In place, since this is where the time goes.
            surplus = growth - 1
            surplus *= self.buffer + reserve
            surplus -= interest
            wanted = self.buffer + surplus
            lowest = 0 if terms.covers_negative_return else (self.buffer - max(interest, 0)).clip(0)
            self.buffer = np.maximum(np.minimum(wanted, self.buffer.clip(terms.cap * reserve)), lowest)
            shortfall = np.subtract(self.buffer, wanted, out=wanted)
        shortfall.clip(0, out=shortfall)
        shortfall *= deflator
        self.drawn += shortfall


@dataclass
class Estimate:
    """A mean and its standard error, gathered a batch at a time. An antithetic pair is one observation."""

    count: int = 0
    mean: float = 0
    _squares: float = 0

    def add(self, values: Array) -> None:
        if added := values.shape[1]:
            observed = values.mean(axis=0)
            gap, whole = float(observed.mean()) - self.mean, self.count + added
            self._squares += float(observed.var()) * added + gap**2 * self.count * added / whole
            self.mean, self.count = self.mean + gap * added / whole, whole

    @property
    def error(self) -> float:
        return math.sqrt(self._squares / (self.count - 1) / self.count) if self.count > 1 else 0


@dataclass(frozen=True)
class Test:
    kind: str
    label: str
    target: float
    years: int


@dataclass
class Outcome:
    # For each portfolio, the mean draw over ever more of the scenarios. The last has them all.
    draws: list[list[Estimate]]
    tests: dict[Test, Estimate] = field(default_factory=dict)


@dataclass
class _Tester:
    """What each test observes in one batch. The assets are those of the most volatile portfolio."""

    model: HullWhite | None
    curve: Curve
    years: int
    volatility: float
    swaptions: Sequence[tuple[int, int]]
    # The product and the sum of the assets' deflated growth in the years so far.
    _assets: Any = 1.0
    _growths: Any = 0.0

    def observed(self, time: int, year: Year) -> Iterator[tuple[Test, Array]]:
        deflated = year.growth[-1] / year.bank
        self._assets *= deflated
        self._growths += deflated
        if time in _TESTED_YEARS or time == self.years < _TESTED_YEARS[-1]:
            discount = float(self.curve.discount_at(np.array([time]))[0])
            label = worded("Year {year}", year=time)
            yield Test("deflator", label, discount, time), year.deflator
            yield Test("assets", label, 1, time), self._assets
        if time == self.years:
            # Far sharper than the tests above, since every year of every scenario adds to it.
            yield Test("assets", worded("One year's growth, over all years"), 1, 1), self._growths / time
        if self.model and self.volatility and time in _ASSET_OPTIONS:
            price = black(1, 1, self.volatility * math.sqrt(time))
            label = worded("{expiry}-year put on the assets", expiry=time)
            yield Test("option", label, price, time), (1 - self._assets).clip(0)
        if self.model and self.model.volatility and year.factor is not None:
            for label, price, payoff in self._rate_options(self.model, time, year.factor):
                yield Test("option", label, price, time), year.deflator * payoff.clip(0)

    def _rate_options(self, model: HullWhite, time: int, factor: Array) -> Iterator[tuple[str, float, Array]]:
        """Those that expire now: each one's name, its price today, and what exercising it would give."""
        for maturity in (maturity for expiry, maturity in _BOND_OPTIONS if expiry == time):
            first, last = self.curve.discount_at(np.array([time, maturity]))
            prices, strike = model.bonds(time, np.array([maturity]), np.array([factor, -factor]))[..., 0], last / first
            label = worded("{expiry}-year call on the {maturity}-year bond", expiry=time, maturity=maturity)
            yield label, model.bond_call(time, maturity, strike), prices - strike
        for tenor in (tenor for expiry, tenor in self.swaptions if expiry == time):
            times, payments, _ = model.swap(time, tenor)
            prices = model.bonds(time, times, np.array([factor, -factor])) @ payments
            label = worded("Swaption {expiry} × {tenor}", expiry=time, tenor=tenor)
            yield label, model.swaption(time, tenor), prices - 1


def simulate(
    source: Source,
    portfolios: Sequence[Portfolio],
    tested_on: Curve | None = None,
    swaptions: Sequence[tuple[int, int]] = (),
) -> Outcome:
    years = max(len(portfolio.reserve) for portfolio in portfolios)
    volatilities = sorted({portfolio.volatility for portfolio in portfolios})
    counts = sorted({max(source.draws // share, min(source.draws, 50)) for share in _SHARES_OF_THE_DRAWS})
    outcome, done = Outcome([[Estimate() for _ in counts] for _ in portfolios]), 0
    model = source.model if isinstance(source, Generator) else None
    for batch in source.batches(years, volatilities):
        tester = tested_on and _Tester(model, tested_on, years, volatilities[-1], swaptions)
        for at, year in enumerate(batch):
            if not at:
                accounts = [Account(portfolio, year.deflator) for portfolio in portfolios]
            for account in accounts:
                account.earn(at, year.growth[volatilities.index(account.portfolio.volatility)], year.deflator)
            for test, values in tester.observed(at + 1, year) if tester else ():
                outcome.tests.setdefault(test, Estimate()).add(values)
        for account, estimates in zip(accounts, outcome.draws, strict=True):
            for count, estimate in zip(counts, estimates, strict=True):
                estimate.add(account.drawn[:, : max(count - done, 0)])
        done += year.deflator.shape[1]
    return outcome


def without_volatility(curve: Curve, mean_reversion: float = 0) -> Generator:
    return Generator(HullWhite(curve, mean_reversion, 0), 0, 2, 0)


def certain_draws(curve: Curve, portfolios: Sequence[Portfolio]) -> list[float]:
    """In the one scenario in which every return is the forward rate."""
    outcome = simulate(without_volatility(curve), [replace(portfolio, volatility=0) for portfolio in portfolios])
    return [estimates[-1].mean for estimates in outcome.draws]
