"""The one-factor Hull-White model: its closed forms, and its calibration to swaptions.

The short rate is the curve's forward rate, a convexity term, and a factor x that starts at zero and reverts to it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.engine.expression import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_STARTING_POINT, _LOWEST, _HIGHEST = (0.05, 0.01), (0, 1e-7), (2, 0.1)
Quote = tuple[int, int, float]


def black(forward: float, strike: float, deviation: float) -> float:
    """An undiscounted call. `deviation` is that of the logarithm at expiry."""
    if deviation <= 0:
        return max(forward - strike, 0)
    above = math.log(forward / strike) / deviation + deviation / 2
    return forward * NormalDist().cdf(above) - strike * NormalDist().cdf(above - deviation)


def faded(speed: float, times: Array | float) -> Array:
    """(1 − exp(−speed · t)) ÷ speed, which is t without any speed."""
    return np.asarray(-np.expm1(-speed * np.asarray(times)) / speed if speed > 1e-12 else times, float)


def integral_of_faded(speed: float, times: Array | float, power: int) -> Array:
    """By quadrature, since the closed forms lose all their digits as the speed nears zero."""
    halves = np.asarray(times, float)[..., np.newaxis] / 2
    return np.asarray((faded(speed, halves * (_NODES + 1)) ** power * halves) @ _WEIGHTS)


@dataclass(frozen=True)
class HullWhite:
    curve: Curve
    mean_reversion: float
    volatility: float

    def variance(self, times: Array | float) -> Array:
        """Of the integral of x from now."""
        return self.volatility**2 * integral_of_faded(self.mean_reversion, times, 2)

    def bonds(self, time: float, maturities: Array, factor: Array | float) -> Array:
        """Prices at `time`, along the last axis, for each value of x."""
        today = self.curve.discount_at(maturities) / self.curve.discount_at(np.array([time]))
        convexity = (self.variance(maturities - time) - self.variance(maturities) + self.variance(time)) / 2
        slopes = faded(self.mean_reversion, maturities - time)
        return np.asarray(today * np.exp(convexity - np.multiply.outer(factor, slopes)))

    def bond_call(self, expiry: float, maturity: float, strike: float) -> float:
        first, last = self.curve.discount_at(np.array([expiry, maturity]))
        of_the_factor = self.volatility * math.sqrt(faded(2 * self.mean_reversion, expiry))
        deviation = of_the_factor * float(faded(self.mean_reversion, maturity - expiry))
        return float(first * black(last / first, strike, deviation))

    def swap(self, expiry: int, tenor: int) -> tuple[Array, Array, float]:
        """The times and payments of the bond that is at par at expiry, and today's value of one a year over them."""
        times = np.arange(expiry + 1.0, expiry + tenor + 1)
        discount = self.curve.discount_at(np.array([expiry, *times]))
        payments = np.full(tenor, (discount[0] - discount[-1]) / discount[1:].sum())
        payments[-1] += 1
        return times, payments, float(discount[1:].sum())

    def swaption(self, expiry: int, tenor: int) -> float:
        """At the money, as Jamshidian's sum of options on the single payments."""
        from scipy.optimize import newton

        times, payments, _ = self.swap(expiry, tenor)
        slopes, at_zero = faded(self.mean_reversion, times - expiry), self.bonds(expiry, times, 0.0)

        def log_price(factor: float) -> float:
            return math.log(payments @ (at_zero * np.exp(-slopes * factor)))

        # The prices at the x that makes the whole bond worth par.
        strikes = at_zero * np.exp(-slopes * newton(log_price, 0, tol=1e-12))
        return math.fsum(
            paid * self.bond_call(expiry, *option) for paid, *option in zip(payments, times, strikes, strict=True)
        )

    def normal_volatility(self, expiry: int, tenor: int) -> float:
        return self.swaption(expiry, tenor) / (self.swap(expiry, tenor)[2] * math.sqrt(expiry / (2 * math.pi)))


def calibrated(
    curve: Curve, quotes: Sequence[Quote], mean_reversion: float | None, volatility: float | None
) -> HullWhite:
    """Least squares on the normal volatilities, for the parameters that are not given."""
    if mean_reversion is not None and volatility is not None:
        return HullWhite(curve, mean_reversion, volatility)
    from scipy.optimize import least_squares

    def model(free: Array) -> HullWhite:
        speed = float(free[0]) if mean_reversion is None else mean_reversion
        return HullWhite(curve, speed, float(free[-1]) if volatility is None else volatility)

    def misses(free: Array) -> list[float]:
        return [1e4 * (model(free).normal_volatility(expiry, tenor) - quoted) for expiry, tenor, quoted in quotes]

    first, *bounds = np.array([_STARTING_POINT, _LOWEST, _HIGHEST])[:, [mean_reversion is None, volatility is None]]
    return model(least_squares(misses, first, bounds=bounds, x_scale=first, xtol=1e-12, ftol=1e-12, gtol=1e-12).x)
