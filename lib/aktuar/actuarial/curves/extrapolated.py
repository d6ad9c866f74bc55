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
        text = "EIOPA's credit adjustment is built in up to {day}, so the usual {usual:g bp} is assumed. "
        text += "Give this month's as `credit_adjustment`."
        request.note("credit_adjustment_assumed", "credit_adjustment", text, day=last_known, usual=adjustment)
    return adjustment


def _first_day_of_new_method(request: Request) -> date:
    return request.parameters("eiopa-2027").period("alpha")[0]


def smith_wilson(request: Request) -> Curve:
    keys, defaults = request.keys, request.parameters("eiopa-curve")
    if request.case.keys.valuation_date >= (replaced_on := _first_day_of_new_method(request)):
        text = "From {day}, EIOPA's curve is no longer extrapolated by Smith-Wilson. "
        text += "Read EIOPA's workbook with `method: eiopa`, or use `method: eiopa-2027`."
        request.warn("smith_wilson_replaced", "method", text, day=replaced_on)
    ufr = _ufr(request, defaults)
    liquid, point = (request.setting(name, defaults) for name in ("last_liquid_point", "convergence_point"))
    if point <= liquid:
        raise request.refusal("convergence_point", f"found {point:g}; expected more than the last liquid point")
    maturities, rates = request.sorted_quotes(up_to=liquid)
    if len(maturities) < len(request.quotes):
        text = "Rates beyond the last liquid point, {point:g} years, are not used."
        request.note("beyond_liquid_point", request.quotes_key, text, point=liquid)
    if maturities[-1] < liquid:
        text = "The rates stop at {years:g} years, short of the last liquid point, {point:g} years."
        request.warn("short_of_liquid_point", request.quotes_key, text, years=maturities[-1], point=liquid)
    if keys.swaps:
        rates = record_adjusted(request, maturities, rates, _credit_adjustment(request))
    elif keys.credit_adjustment:
        text = "Spot rates are fitted as they are, so the adjustment is not used."
        request.warn("credit_adjustment_unused", "credit_adjustment", text)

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
        text = "With this alpha, the forward rate is {gap:.1f bp} from the UFR."
        request.warn("slow_convergence", "alpha", text, gap=fitted.gap)
    return request.curve(spot_rates(fitted.discount), "Smith-Wilson curve", ufr)


def from_2027(request: Request) -> Curve:
    defaults = request.parameters("eiopa-2027")
    if request.case.keys.valuation_date < (first_day := _first_day_of_new_method(request)):
        text = "This extrapolation applies from {day}. Until then, EIOPA uses Smith-Wilson."
        request.warn("extrapolation_not_in_force", "method", text, day=first_day)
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
        request.note("example_weights", "weights", "The weights are those of EIOPA's worked example. Give this year's.")
    if abs(sum(weights.values()) - 1) > 1e-6:
        raise request.refusal("weights", f"the weights add up to {sum(weights.values()):g}; expected 1")
    if min(weights) < start:
        expected = f"{start}, the first smoothing point, or more"
        raise request.refusal("weights", f"found {min(weights)} years; expected {expected}")
    longest = max(quote.maturity for quote in request.quotes)
    if needed := [maturity for maturity in (start, *weights) if maturity > longest and weights.get(maturity, 1)]:
        text = "The swaps stop at {years} years, and the method reads the market at {needed}. "
        text += "The last forward rate is carried on."
        request.warn("short_of_weights", "swaps", text, years=longest, needed=max(needed))
    return weights
