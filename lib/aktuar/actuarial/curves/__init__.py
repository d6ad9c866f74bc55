"""Risk-free curves, by the method that a case names."""

from dataclasses import replace

import numpy as np

from aktuar.actuarial.curves import extrapolated, given, swedish
from aktuar.actuarial.curves.curve import MATURITIES, Curve, NoCurve
from aktuar.actuarial.curves.request import Request
from aktuar.case import Case
from aktuar.case.consistency import curves_of
from aktuar.case.loading import BASIC_CURVE
from aktuar.engine.findings import InputError, Problem

__all__ = ["MATURITIES", "Curve", "basic_curve", "build_curves"]

_METHODS = {
    "spot": given.spot,
    "eiopa": given.eiopa,
    "smith_wilson": extrapolated.smith_wilson,
    "eiopa-2027": extrapolated.from_2027,
    "fffs-2013-23": swedish.fffs_2013_23,
    "fffs-2019-21": swedish.fffs_2019_21,
}
_HIGHEST_USUAL_RATE = 0.12


def build_curves(case: Case) -> list[Curve]:
    """The case's own curve, and then those that it is compared with."""
    curves: list[Curve] = []
    problems: list[Problem] = []
    for key, keys in curves_of(case.keys):
        try:
            curves.append(_build(Request(case, key, keys)))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return curves


def basic_curve(case: Case, own: Curve) -> Curve:
    """The case's own curve without its volatility adjustment."""
    keys = case.keys.curve
    assert keys
    if keys.method == "eiopa":
        return replace(own, spot=np.array(case.published_curves[BASIC_CURVE].spot) + keys.shift)
    return (
        _build(Request(case, ("curve",), keys.model_copy(update={"volatility_adjustment": None})))
        if keys.volatility_adjustment
        else own
    )


def _build(request: Request) -> Curve:
    if (highest := max((quote.rate for quote in request.quotes), default=0)) > _HIGHEST_USUAL_RATE:
        request.warn(request.quotes_key, f"A rate of {highest * 100:g} % is unusually high. Is a % sign missing?")
    try:
        with np.errstate(all="ignore"):
            curve = _METHODS[request.keys.method](request)
        if not ((curve.spot > -0.5) & (curve.spot < 1)).all():
            raise NoCurve("the spot rates leave the range from −50 % to 100 %")
    except NoCurve as error:
        raise request.refusal(request.quotes_key, f"these rates admit no curve: {error}", error.maturity) from None
    return curve
