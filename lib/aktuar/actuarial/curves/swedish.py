"""Finansinspektionen's curves: market forward rates, blended into the ultimate one."""

from datetime import date

import numpy as np

from aktuar.actuarial.curves.curve import MATURITIES, Curve, forward_rates, spot_rates
from aktuar.actuarial.curves.request import Request
from aktuar.actuarial.curves.swaps import market_discount, record_adjusted
from aktuar.engine.expression import Array, Unit

_SOLVENCY_2 = date(2016, 1, 1)


def fffs_2013_23(request: Request) -> Curve:
    rules, valued_on = request.parameters("fffs-2013-23"), request.case.keys.valuation_date
    if not rules.holds("ufr"):
        first, last = rules.period("ufr")
        state = f"was repealed after {last}" if valued_on > last else f"came into force on {first}"
        request.warn("method", f"FFFS 2013:23 {state}, and the case is for {valued_on}.")
    parts = ["deduction", "further_deduction"] if request.keys.insurance == "other" else ["deduction"]
    source = " and ".join(map(rules.source, parts))
    deduction = request.record("credit_adjustment", sum(rules[part] for part in parts), source)
    maturities, quotes = request.sorted_quotes()
    adjusted = record_adjusted(request, maturities, quotes, np.clip(quotes, 0, deduction))
    if len(capped := maturities[quotes < deduction]):
        listed = ", ".join(f"{maturity:g}" for maturity in capped)
        request.note("swaps", f"The deduction is cut to the quote, or to nothing, at these maturities: {listed}.")
    kind = "occupational pensions" if request.keys.insurance == "occupational" else "other insurance"
    return _blended(request, maturities, adjusted, request.setting("ufr", rules), f"FFFS 2013:23 curve for {kind}")


def fffs_2019_21(request: Request) -> Curve:
    rules = request.parameters("fffs-2019-21")
    if not rules.holds("credit_adjustment"):
        request.warn("method", f"FFFS 2019:21 applies from {rules.period('credit_adjustment')[0]}.")
    maturities, quotes = request.sorted_quotes()
    adjusted = record_adjusted(request, maturities, quotes, request.setting("credit_adjustment", rules))
    return _blended(request, maturities, adjusted, request.setting("ufr"), "FFFS 2019:21 curve")


def _warn_if_another_curve_is_prescribed(request: Request) -> None:
    keys = request.case.keys
    if request.key != ("curve",) or request.case.is_curve_only:
        return
    if keys.rules != "eiopa":
        request.warn("method", "This is a Swedish curve, and not the one that the Norwegian rules prescribe.")
    elif keys.technical_provisions and keys.valuation_date >= _SOLVENCY_2:
        request.warn(
            "method",
            "This is a Swedish curve, but technical provisions under Solvency II are discounted on EIOPA's. "
            "Unless the undertaking is outside Solvency II, use `method: eiopa`.",
        )


def _blended(request: Request, maturities: Array, par: Array, ufr: float, description: str) -> Curve:
    _warn_if_another_curve_is_prescribed(request)
    annex = request.parameters("fffs-2013-23")
    liquid, point = (int(request.setting(name, annex)) for name in ("last_liquid_point", "convergence_point"))
    if request.case.keys.currency not in annex["last_liquid_point"]:
        request.note("method", f"Annex 2 does not list {request.case.keys.currency}, which takes the values for SEK.")
    if maturities[-1] < point:
        text = f"The swaps stop at {maturities[-1]:g} years, short of the convergence point, {point} years."
        request.warn("swaps", f"{text} The last forward rate is carried on.")
    market = forward_rates(market_discount(request, maturities, par, point + 1))
    weight = np.clip((MATURITIES - liquid) / (point - liquid + 1), 0, 1)
    forward = (1 - weight) * market + weight * ufr
    shown = max(point + 1, int(maturities[-1]))
    source = "FFFS 2013:23, annex 1"
    request.column("weight", "w", "Weight of the UFR", weight[:shown], Unit.NUMBER, MATURITIES[:shown], source)
    request.column("blended", "f", "Blended forward rate", forward[:shown], Unit.RATE, MATURITIES[:shown], source)
    spot = spot_rates(1 / np.cumprod(1 + forward))
    if request.keys.lower_by:
        spot = spot - request.setting("lower_by")
        text = f"The rates are {request.keys.lower_by * 1e4:g} bp below the prescribed curve."
        request.warn("lower_by", f"{text} Finansinspektionen must first be told so in writing.")
    return request.curve(spot, description, ufr)
