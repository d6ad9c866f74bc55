"""The shocks of the named scenarios and of the simulated paths. Their axes are path, year and kind of shock."""

import numpy as np

from aktuar.engine.expression import Array
from aktuar.regimes.norway.projection.keys import BASE, SHOCKS, Projection, Simulation


def scenario_names(keys: Projection) -> list[str]:
    return list(dict.fromkeys([BASE, *(row.name for row in keys.scenarios)]))


def named_shocks(keys: Projection) -> Array:
    names = scenario_names(keys)
    shocks = np.zeros((len(names), keys.years, len(SHOCKS)))
    for row in keys.scenarios:
        if row.year <= keys.years:
            shocks[names.index(row.name), row.year - 1] = [getattr(row, kind) for kind in SHOCKS]
    return shocks


def simulated_shocks(keys: Simulation, years: int) -> Array:
    """A common factor moves prices and rates one way and spreads the other. Currency moves on its own."""
    draws = np.random.default_rng(keys.seed).standard_normal((keys.count, years, 1 + len(SHOCKS)))
    common, own = draws[..., 0], dict(zip(SHOCKS, np.moveaxis(draws[..., 1:], -1, 0), strict=True))
    shocks = {}
    for kind in SHOCKS:
        correlation, volatility = 0 if kind == "currency" else keys.correlation, getattr(keys.volatility, kind)
        move = volatility * (np.sqrt(correlation) * common + np.sqrt(1 - correlation) * own[kind])
        if kind in ("rates", "spreads"):
            shocks[kind] = _reverting(move if kind == "rates" else -move, keys.mean_reversion)
        else:
            shocks[kind] = np.expm1(move - volatility**2 / 2)
    return np.stack(list(shocks.values()), axis=-1)


def _reverting(moves: Array, speed: float) -> Array:
    shocks, level = np.empty_like(moves), np.zeros(len(moves))
    for year in range(moves.shape[1]):
        shocks[:, year] = moves[:, year] - speed * level
        level += shocks[:, year]
    return shocks
