"""Builds a case's curves, each by the method that it names."""

from dataclasses import replace

import numpy as np

from aktuar.actuarial.case import WITHOUT_ADJUSTMENT, Case
from aktuar.actuarial.curves import extrapolated, given, swedish
from aktuar.actuarial.curves.conflicts import curves_of
from aktuar.actuarial.curves.curve import Curve, NoCurve
from aktuar.actuarial.curves.keys import CurveKeys
from aktuar.actuarial.curves.request import Request
from aktuar.engine.findings import InputError, Problem, collected
from aktuar.files.tree import Key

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
        with collected(problems):
            curves.append(_build(Request(case, key, keys)))
    if problems:
        raise InputError(problems)
    return curves


def further_curve(case: Case, key: Key, keys: CurveKeys, currency: str) -> Curve:
    """Its defaults are those of its own currency."""
    return _build(Request(replace(case, keys=case.keys.model_copy(update={"currency": currency})), key, keys))


def basic_curve(case: Case, own: Curve, key: Key = ("curve",)) -> Curve:
    """One of the case's curves without its volatility adjustment."""
    every = [(("curve",), case.keys.curve, case.keys.currency), *case.keys.further_curves]
    keys, currency = next((keys, currency) for place, keys, currency in every if place == key)
    assert keys
    if keys.method == "eiopa":
        return replace(own, spot=np.array(case.published_curves[*key, WITHOUT_ADJUSTMENT].spot) + keys.shift)
    if not keys.volatility_adjustment:
        return own
    return further_curve(case, key, keys.model_copy(update={"volatility_adjustment": None}), currency)


def _build(request: Request) -> Curve:
    if (highest := max((quote.rate for quote in request.quotes), default=0)) > _HIGHEST_USUAL_RATE:
        text = "A rate of {rate:g %} is unusually high. Is a % sign missing?"
        request.warn("high_quote", request.quotes_key, text, rate=highest)
    try:
        with np.errstate(all="ignore"):
            curve = _METHODS[request.keys.method](request)
        if not ((curve.spot > -0.5) & (curve.spot < 1)).all():
            raise NoCurve("the spot rates leave the range from −50 % to 100 %")
    except NoCurve as error:
        raise request.refusal(request.quotes_key, f"these rates admit no curve: {error}", error.maturity) from None
    return curve
