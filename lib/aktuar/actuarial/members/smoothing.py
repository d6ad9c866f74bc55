"""Replaces a period's yearly payments by a smooth curve that has their present value, and their moments in time."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from aktuar.actuarial.members.periods import YEARS, log_survival
from aktuar.engine.expression import Array

# The years that a period needs to keep its mean time, its variance and its skewness. With fewer, those would give
# each year's payments back.
_YEARS_FOR_A_MOMENT = (3, 8, 20)
# A usual rate, and not the case's curve, so that a change of curve changes no payment.
_DISCOUNT = 1.03 ** -np.arange(0.5, YEARS)
# The last period has no end, so its curve is made to die out as the life of someone of this age does.
_YOUNG = 10
_SPREAD = 2
_NEGLIGIBLE, _MOST_STEPS, _MOST_HALVINGS = 1e-12, 200, 40


def smoothed(payments: Array, starts: Sequence[int]) -> Array:
    """`starts` are the first year of each period."""
    smooth, values = payments.copy(), payments * _DISCOUNT
    for start, end in pairwise([*starts, YEARS]):
        if end - start > 1:
            shares = _shares(np.maximum(values[start:end], 0), start, end)
            smooth[start:end] = values[start:end].sum() * shares / _DISCOUNT[start:end]
    return smooth


def _shares(values: Array, start: int, end: int) -> Array:
    years = np.arange(start, end, dtype=float)
    if len(years) < _YEARS_FOR_A_MOMENT[0] or not values.any():
        return np.full(len(years), 1 / len(years))
    shares = values / values.sum()
    years_paid = np.count_nonzero(shares > _NEGLIGIBLE)
    moments = max(1, sum(years_paid >= needed for needed in _YEARS_FOR_A_MOMENT))
    # In decades from the mean, which keeps the powers of a like size.
    powers = ((years - shares @ years) / 10) ** np.arange(1, moments + 1)[:, np.newaxis]
    powers -= (powers @ shares)[:, np.newaxis]
    exponents = log_survival(_YOUNG, years) if end == YEARS else np.zeros(len(years))
    if years_paid < _YEARS_FOR_A_MOMENT[1] <= len(years):
        # A few years' payments in a long period stay near their time, with a spread that is not their own.
        exponents = -0.5 * ((years - shares @ years) / _SPREAD) ** 2
    return _tilted(exponents, powers)


def _tilted(exponents: Array, powers: Array) -> Array:
    """The shares nearest to exp(exponents) under which each of `powers` has the mean zero, by Newton's method."""
    level = np.logaddexp.reduce(exponents)
    # Keeps the equations solvable when all is paid in one year.
    floor = _NEGLIGIBLE * np.eye(len(powers))
    for _ in range(_MOST_STEPS):
        shares = np.exp(exponents - level)
        means = powers @ shares
        deviations = powers - means[:, np.newaxis]
        step = np.linalg.solve((deviations * shares) @ deviations.T + floor, means)
        if step @ means < _NEGLIGIBLE:
            break
        # The level is lowest at the answer, so a step that raises it has gone too far.
        for halvings in range(_MOST_HALVINGS):
            tried = exponents - 0.5**halvings * step @ powers
            if (lower := np.logaddexp.reduce(tried)) < level:
                exponents, level = tried, lower
                break
        else:
            break
    return np.asarray(np.exp(exponents - level))


def in_proportion(values: Array, pattern: Array, degree: int) -> Array:
    """The pattern times the polynomial that gives it the moments of `values`, which may have either sign."""
    powers = np.polynomial.legendre.legvander(np.linspace(-1, 3, len(pattern)), degree).T
    return np.asarray(pattern * (np.linalg.lstsq((powers * pattern) @ powers.T, powers @ values)[0] @ powers))
