"""The numerical work behind the methods: filling gaps, bootstrapping swaps, and Smith-Wilson."""

import math
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.curves.curve import MATURITIES, NoCurve, with_constant_forwards
from aktuar.actuarial.thresholds import first_where
from aktuar.engine import step
from aktuar.engine.expression import Array

_ALPHA_STEP = 0.01
_HIGHEST_ALPHA = 2.0
# Bounds on one year's discount factor: forward rates from −50 % to 100 %.
_YEARLY_DISCOUNT = (0.5, 2.0)


def bootstrap(maturities: Array, par: Array) -> Array:
    """The discount factors for every year that price each swap at par."""
    known: list[float] = []
    for maturity, rate in zip(maturities.astype(int).tolist(), par.tolist(), strict=True):
        known += _next_factors(known, maturity, rate)
    return with_constant_forwards(maturities, np.array(known)[maturities.astype(int) - 1])


def _next_factors(known: list[float], maturity: int, rate: float) -> list[float]:
    from scipy.optimize import brentq

    start, annuity = known[-1] if known else 1.0, math.fsum(known)

    def factors(yearly: float) -> list[float]:
        return [start * yearly**years for years in range(1, maturity - len(known) + 1)]

    def above_par(yearly: float) -> float:
        new = factors(yearly)
        return rate * (annuity + math.fsum(new)) + new[-1] - 1

    if above_par(_YEARLY_DISCOUNT[0]) >= 0 or above_par(_YEARLY_DISCOUNT[1]) < 0:
        text = f"no forward rate from −50 % to 100 % prices the {maturity}-year swap at par, given the shorter ones"
        raise NoCurve(text, maturity)
    return factors(brentq(above_par, *_YEARLY_DISCOUNT, xtol=1e-16))


def par_rates(discount: Array, maturities: Array) -> Array:
    """The swap rates that a curve implies."""
    at = maturities.astype(int) - 1
    return np.asarray((1 - discount[at]) / np.cumsum(discount)[at])


@dataclass(frozen=True)
class SmithWilson:
    discount: Array
    alpha: float
    # How far the forward intensity at the convergence point is from the ultimate one.
    gap: float


@dataclass(frozen=True)
class Convergence:
    ufr: float
    point: float
    lowest_alpha: float
    tolerance: float


@step
def smith_wilson(
    maturities: Array, rates: Array, are_swaps: bool, target: Convergence, alpha: float | None
) -> SmithWilson:
    intensity = math.log1p(target.ufr)
    years = MATURITIES[: int(maturities[-1]), np.newaxis]
    # One column of payments for each instrument.
    payments = (years == maturities) + (rates * (years <= maturities) if are_swaps else 0.0)
    prices = np.ones(len(rates)) if are_swaps else (1 + rates) ** -maturities
    discounted = np.exp(-intensity * years) * payments

    def heart(speed: float, at: Array) -> Array:
        shorter, longer = np.minimum(years, at), np.maximum(years, at)
        decay = np.exp(-speed * (longer - shorter)) - np.exp(-speed * (longer + shorter))
        return np.asarray(speed * shorter - decay / 2)

    def fit(speed: float) -> SmithWilson:
        system = discounted.T @ heart(speed, years[:, 0]) @ discounted
        weights = discounted @ np.linalg.solve(system, prices - discounted.sum(axis=0))
        level = 1 + weights @ heart(speed, MATURITIES)
        fading = np.exp(-speed * (target.point - years[:, 0])) - np.exp(-speed * (target.point + years[:, 0]))
        gap = abs(weights @ (speed * fading / 2) / level[int(target.point) - 1])
        return SmithWilson(np.exp(-intensity * MATURITIES) * level, speed, float(gap))

    def converges(speed: float) -> bool:
        fitted = fit(speed)
        return fitted.gap <= target.tolerance and bool((fitted.discount > 0).all())

    if alpha is None:
        tried = np.arange(target.lowest_alpha, _HIGHEST_ALPHA, _ALPHA_STEP).tolist()
        alpha = next(filter(converges, tried), None)
        if alpha is None:
            raise NoCurve(f"no alpha up to {_HIGHEST_ALPHA:g} brings the forward rate to the UFR in time")
        if alpha > target.lowest_alpha:
            alpha = first_where(converges, alpha - _ALPHA_STEP, alpha)
    fitted = fit(alpha)
    if not (fitted.discount > 0).all():
        raise NoCurve("the fitted curve has discount factors below zero")
    return fitted
