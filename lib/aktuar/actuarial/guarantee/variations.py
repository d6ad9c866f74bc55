"""What the chapter shows beside the value: the spread of the scenarios, and the value under other assumptions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from aktuar.actuarial.guarantee.scenarios import Generator, Source
from aktuar.actuarial.guarantee.simulation import Account, Portfolio, certain_draws, simulate
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.engine.expression import Array

PERCENTILES = (5, 25, 50, 75, 95)
_LONGEST_FAN, MOST_SCENARIOS = 50, 10_000
_FACTORS, _BUFFER_SHARES = (0.5, 1, 1.5), (0, 0.05, 0.1)


def fans(simulated: Simulated) -> dict[str, Array]:
    """Percentiles by year of the bank account's rate, and of the largest portfolio's return and buffer."""
    portfolio = max(simulated.portfolios.values(), key=lambda portfolio: portfolio.reserve[0])
    percentiles: dict[str, list[Array]] = {"bank": [], "return": [], "buffer": []}
    years = next(simulated.source.batches(min(len(portfolio.reserve), _LONGEST_FAN), [portfolio.volatility]))
    for at, year in enumerate(years):
        if not at:
            account = Account(portfolio, year.deflator)
        account.earn(at, year.growth[0], year.deflator)
        for name, values in zip(percentiles, (year.bank - 1, year.growth[0] - 1, account.buffer), strict=True):
            percentiles[name].append(np.percentile(values, PERCENTILES))
    return {name: np.array(rows).T for name, rows in percentiles.items() if np.any(rows)}


def _fewer(source: Source) -> Source:
    return replace(source, count=min(source.count, MOST_SCENARIOS)) if isinstance(source, Generator) else source


def _values(simulated: Simulated, source: Source, portfolios: list[Portfolio]) -> Array:
    means = [estimates[-1].mean for estimates in simulate(source, portfolios).draws]
    return np.maximum(np.subtract(means, certain_draws(simulated.curve, portfolios)), 0)


def by_volatility_and_buffer(simulated: Simulated, name: str) -> tuple[list[float], list[float], Array]:
    """The volatilities, the buffers, and a row of values for each volatility, all on the same random numbers."""
    own = simulated.portfolios[name]
    volatilities = sorted({own.volatility * factor for factor in _FACTORS})
    buffers = sorted({own.buffer, *(share * float(own.reserve[0]) for share in _BUFFER_SHARES)})
    varied = [replace(own, volatility=volatility, buffer=buffer) for volatility in volatilities for buffer in buffers]
    return volatilities, buffers, _values(simulated, _fewer(simulated.source), varied).reshape(len(volatilities), -1)


def by_rate_model(simulated: Simulated) -> Iterator[tuple[float, float, Array]]:
    """The rate's volatility, its mean reversion, and each portfolio's value."""
    source = _fewer(simulated.source)
    if not isinstance(source, Generator) or not source.model.volatility:
        return
    own = source.model
    models = [replace(own, volatility=own.volatility * factor) for factor in _FACTORS]
    for model in (*models, replace(own, mean_reversion=own.mean_reversion + 0.05)):
        values = _values(simulated, replace(source, model=model), list(simulated.portfolios.values()))
        yield model.volatility, model.mean_reversion, values
