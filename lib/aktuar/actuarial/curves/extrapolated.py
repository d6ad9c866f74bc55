"""EIOPA's two ways from market rates to a whole curve: Smith-Wilson, and the method from 2027."""

import math
from datetime import date, timedelta

import numpy as np

from aktuar.actuarial.curves import fitting
from aktuar.actuarial.curves.curve import MATURITIES, Curve, spot_rates
from aktuar.actuarial.curves.request import Request
from aktuar.actuarial.curves.swaps import market_discount, record_adjusted
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Unit


def _ufr(request: Request, defaults: Parameters) -> float:
    if request.keys.ufr is None and not defaults.holds("ufr"):
        year = request.case.keys.valuation_date.year
        raise request.refusal("ufr", f"the key is missing; the ultimate forward rate for {year} is not built in")
    if request.keys.ufr is None and request.case.keys.currency not in defaults["last_liquid_point"]:
        return request.setting("ufr")
    return request.setting("ufr", defaults)


def _credit_adjustment(request: Request) -> float:
    defaults = request.parameters("eiopa-curve")
    adjustment = request.setting("credit_adjustment", defaults)
    if request.keys.credit_adjustment is None and defaults.constants["credit_adjustment"].get("is_assumed"):
        last_known = defaults.period("credit_adjustment")[0] - timedelta(days=1)
        request.note(
            "credit_adjustment",
            f"EIOPA's credit adjustment is built in up to {last_known}, so the usual {adjustment * 1e4:g} bp is "
            "assumed. Give this month's as `credit_adjustment`.",
        )
    return adjustment


def _first_day_of_new_method(request: Request) -> date:
    return request.parameters("eiopa-2027").period("alpha")[0]


def smith_wilson(request: Request) -> Curve:
    keys, defaults = request.keys, request.parameters("eiopa-curve")
    if request.case.keys.valuation_date >= (replaced_on := _first_day_of_new_method(request)):
        text = f"From {replaced_on}, EIOPA's curve is no longer extrapolated by Smith-Wilson."
        request.warn("method", f"{text} Read EIOPA's workbook with `method: eiopa`, or use `method: eiopa-2027`.")
    ufr = _ufr(request, defaults)
    liquid, point = (request.setting(name, defaults) for name in ("last_liquid_point", "convergence_point"))
    if point <= liquid:
        raise request.refusal("convergence_point", f"found {point:g}; expected more than the last liquid point")
    maturities, rates = request.sorted_quotes(up_to=liquid)
    if len(maturities) < len(request.quotes):
        request.note(request.quotes_key, f"Rates beyond the last liquid point, {liquid:g} years, are not used.")
    if maturities[-1] < liquid:
        text = f"The rates stop at {maturities[-1]:g} years, short of the last liquid point, {liquid:g} years."
        request.warn(request.quotes_key, text)
    if keys.swaps:
        rates = record_adjusted(request, maturities, rates, _credit_adjustment(request))
    elif keys.credit_adjustment:
        request.warn("credit_adjustment", "Spot rates are fitted as they are, so the adjustment is not used.")

    target = fitting.Convergence(ufr, point, defaults["lowest_alpha"], defaults["convergence_tolerance"])
    fitted = fitting.smith_wilson(maturities, rates, bool(keys.swaps), target, keys.alpha)
    refitted = fitting.par_rates(fitted.discount, maturities)
    if not keys.swaps:
        refitted = spot_rates(fitted.discount)[maturities.astype(int) - 1]
    request.column("repriced", "q′", "Rate that the fit gives back", refitted, Unit.RATE, maturities, "Smith-Wilson")
    if keys.volatility_adjustment:
        added = request.setting("volatility_adjustment")
        raised = spot_rates(fitted.discount)[: int(liquid)] + added
        fitted = fitting.smith_wilson(MATURITIES[: int(liquid)], raised, False, target, keys.alpha)
    if keys.alpha:
        request.setting("alpha")
    else:
        request.record("alpha", fitted.alpha, "The smallest that converges in time")
    request.record("gap", fitted.gap, "Smith-Wilson")
    if fitted.gap > target.tolerance:
        request.warn("alpha", f"With this alpha, the forward rate is {fitted.gap * 1e4:.1f} bp from the UFR.")
    return request.curve(spot_rates(fitted.discount), "Smith-Wilson curve", ufr)


def from_2027(request: Request) -> Curve:
    defaults = request.parameters("eiopa-2027")
    if request.case.keys.valuation_date < (first_day := _first_day_of_new_method(request)):
        request.warn("method", f"This extrapolation applies from {first_day}. Until then, EIOPA uses Smith-Wilson.")
    ufr, alpha = _ufr(request, request.parameters("eiopa-curve")), request.setting("alpha", defaults)
    start = int(request.setting("first_smoothing_point", defaults))
    weights = _weights(request, defaults, start)
    maturities, quotes = request.sorted_quotes()
    deduction = _credit_adjustment(request)
    market = market_discount(request, maturities, record_adjusted(request, maturities, quotes, deduction), start)

    logs = np.concatenate(([0.0], np.log(market)))
    weighted = np.array(sorted(weights))
    since = np.where(weighted == start, start - 1, start)
    forwards = (logs[since] - logs[weighted]) / (weighted - since)
    shares = np.array([weights[maturity] for maturity in weighted.tolist()])
    source = defaults.title
    at = weighted.astype(float)
    request.column("liquid_forward", "f", "Forward rate, continuous", forwards, Unit.RATE, at, source)
    request.column("liquid_weight", "w", "Weight", shares, Unit.NUMBER, at, source)
    last_liquid = request.record("last_liquid_forward", float(shares @ forwards), source)

    beyond, ultimate = MATURITIES[start:] - start, math.log1p(ufr)
    average = ultimate + (last_liquid - ultimate) * -np.expm1(-alpha * beyond) / (alpha * beyond)
    request.column("mean_forward", "f", "Mean forward rate from F", average, Unit.RATE, MATURITIES[start:], source)
    discount = np.concatenate((market[:start], market[start - 1] * np.exp(-average * beyond)))
    return request.curve(spot_rates(discount), "EIOPA's extrapolation from 2027", ufr)


def _weights(request: Request, defaults: Parameters, start: int) -> dict[int, float]:
    weights = request.keys.weights
    if not weights:
        weights = defaults["euro_weights"]
        if request.case.keys.currency != "EUR" or start != min(weights):
            raise request.refusal("weights", "the key is missing; only the euro's usual curve has a default")
        request.note("weights", "The weights are those of EIOPA's worked example. Give this year's.")
    if abs(sum(weights.values()) - 1) > 1e-6:
        raise request.refusal("weights", f"the weights add up to {sum(weights.values()):g}; expected 1")
    if min(weights) < start:
        expected = f"{start}, the first smoothing point, or more"
        raise request.refusal("weights", f"found {min(weights)} years; expected {expected}")
    longest = max(quote.maturity for quote in request.quotes)
    if needed := [maturity for maturity in (start, *weights) if maturity > longest and weights.get(maturity, 1)]:
        text = f"The swaps stop at {longest} years, and the method reads the market at {max(needed)}."
        request.warn("swaps", f"{text} The last forward rate is carried on.")
    return weights
