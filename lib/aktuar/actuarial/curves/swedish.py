"""Finansinspektionen's curves: market forward rates, blended into the ultimate one."""

import numpy as np

from aktuar.actuarial.curves.curve import MATURITIES, Curve, forward_rates, spot_rates
from aktuar.actuarial.curves.request import Request
from aktuar.actuarial.curves.swaps import market_discount, record_adjusted
from aktuar.engine.expression import Array, Unit
from aktuar.engine.messages import phrase


def fffs_2013_23(request: Request) -> Curve:
    rules, valued_on = request.parameters("fffs-2013-23"), request.case.keys.valuation_date
    if not rules.holds("ufr"):
        first, last = rules.period("ufr")
        state = phrase("was repealed after {day}", day=last)
        if valued_on <= last:
            state = phrase("came into force on {day}", day=first)
        text = "FFFS 2013:23 {state}, and the case is for {day}."
        request.warn("fffs_2013_not_in_force", "method", text, state=state, day=valued_on)
    parts = ["deduction", "further_deduction"] if request.keys.insurance == "other" else ["deduction"]
    source = " and ".join(map(rules.source, parts))
    deduction = request.record("credit_adjustment", sum(rules[part] for part in parts), source)
    maturities, quotes = request.sorted_quotes()
    adjusted = record_adjusted(request, maturities, quotes, np.clip(quotes, 0, deduction))
    if len(capped := maturities[quotes < deduction]):
        text = "The deduction is cut to the quote, or to nothing, at these maturities: {maturities:g}."
        request.note("deduction_cut", "swaps", text, maturities=capped.tolist())
    kind = "occupational pensions" if request.keys.insurance == "occupational" else "other insurance"
    return _blended(request, maturities, adjusted, request.setting("ufr", rules), f"FFFS 2013:23 curve for {kind}")


def fffs_2019_21(request: Request) -> Curve:
    rules = request.parameters("fffs-2019-21")
    if not rules.holds("credit_adjustment"):
        first_day = rules.period("credit_adjustment")[0]
        request.warn("fffs_2019_not_in_force", "method", "FFFS 2019:21 applies from {day}.", day=first_day)
    maturities, quotes = request.sorted_quotes()
    adjusted = record_adjusted(request, maturities, quotes, request.setting("credit_adjustment", rules))
    return _blended(request, maturities, adjusted, request.setting("ufr"), "FFFS 2019:21 curve")


def _blended(request: Request, maturities: Array, par: Array, ufr: float, description: str) -> Curve:
    if request.key == ("curve",) and not request.case.is_curve_only:
        request.findings += request.case.keys.on_a_swedish_curve()
    annex = request.parameters("fffs-2013-23")
    liquid, point = (int(request.setting(name, annex)) for name in ("last_liquid_point", "convergence_point"))
    if request.case.keys.currency not in annex["last_liquid_point"]:
        text = "Annex 2 does not list {currency}, which takes the values for SEK."
        request.note("currency_not_in_annex_2", "method", text, currency=request.case.keys.currency)
    if maturities[-1] < point:
        text = "The swaps stop at {years:g} years, short of the convergence point, {point} years. "
        text += "The last forward rate is carried on."
        request.warn("short_of_convergence", "swaps", text, years=maturities[-1], point=point)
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
        text = "The rates are {gap:g bp} below the prescribed curve. "
        text += "Finansinspektionen must first be told so in writing."
        request.warn("curve_lowered", "lower_by", text, gap=request.keys.lower_by)
    return request.curve(spot, description, ufr)
