"""Scenarios, year by year and a batch at a time, so that memory does not grow with their count.

An array's first axis holds the scenarios that were drawn together: an antithetic pair, or a single one.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.guarantee.hull_white import HullWhite, integral_of_faded
from aktuar.actuarial.guarantee.scenario_file import ScenarioFile
from aktuar.engine.expression import Array

# Few enough for a year's arrays to stay in the processor's cache.
_AT_ONCE = 4096


@dataclass(frozen=True)
class Year:
    deflator: Array
    # The bank account's growth in the year, and the portfolio's for each volatility that was asked for.
    bank: Array
    growth: Sequence[Array]
    # The model's x at the year's end, in the first scenario of each pair.
    factor: Array | None = None


def _both_ways(level: float, exponent: Array) -> Array:
    """The level times exp(exponent), and then times exp(−exponent)."""
    pair = np.empty((2, len(exponent)))
    np.exp(exponent, out=pair[0])
    np.divide(level, pair[0], out=pair[1])
    pair[0] *= level
    return pair


@dataclass(frozen=True)
class Generator:
    model: HullWhite
    correlation: float
    count: int
    seed: int

    @property
    def draws(self) -> int:
        return -(-self.count // 2)

    @property
    def size(self) -> int:
        return 2 * self.draws

    def batches(self, years: int, volatilities: Sequence[float]) -> Iterator[Iterator[Year]]:
        times = np.arange(years + 1.0)
        levels = self.model.curve.discount_at(times) * np.exp(-self.model.variance(times) / 2)
        for number, start in enumerate(range(0, self.draws, _AT_ONCE)):
            dice = np.random.default_rng([self.seed, number])
            yield self._years(dice, min(_AT_ONCE, self.draws - start), levels[:-1] / levels[1:], volatilities)

    def _years(
        self, dice: np.random.Generator, pairs: int, drifts: Array, volatilities: Sequence[float]
    ) -> Iterator[Year]:
        speed, sigma, rho = self.model.mean_reversion, self.model.volatility, self.correlation
        shared, squared = (float(integral_of_faded(speed, 1.0, power)) for power in (1, 2))
        own, kept = math.sqrt(squared - shared**2), math.exp(-speed)
        # From three independent draws, of which the first is the rate's Brownian increment: what the year adds to the
        # integral of x, what it adds to x, and the assets' shock.
        mixing = np.array(
            [
                [sigma * shared, sigma * own, 0],
                [sigma * (1 - speed * shared), -sigma * speed * own, 0],
                [rho, 0, math.sqrt(1 - rho**2)],
            ]
        )
        factor, deflator, draws = np.zeros(pairs), np.ones((2, pairs)), np.empty((3, pairs))
        for drift in drifts:
            integral, step, shock = mixing @ dice.standard_normal(out=draws)
            integral += (1 - speed * shared) * factor
            factor = kept * factor + step
            bank = _both_ways(drift, integral)
            deflator = deflator / bank
            growth = [_both_ways(drift * math.exp(-(vol**2) / 2), integral + vol * shock) for vol in volatilities]
            yield Year(deflator, bank, growth, factor)


@dataclass(frozen=True)
class FromFile:
    file: ScenarioFile

    @property
    def draws(self) -> int:
        return int(self.file.deflators.shape[1])

    size = draws

    def batches(self, years: int, volatilities: Sequence[float]) -> Iterator[Iterator[Year]]:
        for start in range(0, self.draws, _AT_ONCE):
            batch = np.s_[:years, np.newaxis, start : start + _AT_ONCE]
            deflators, returns = self.file.deflators[batch], self.file.returns[batch]
            banks = np.concatenate([np.ones_like(deflators[:1]), deflators[:-1]]) / deflators
            growths = ([1 + earned] * len(volatilities) for earned in returns)
            yield map(Year, deflators, banks, growths)


Source = Generator | FromFile
