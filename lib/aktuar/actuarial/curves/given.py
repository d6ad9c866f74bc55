"""Curves that are read as they are: a table of spot rates, or EIOPA's workbook."""

import numpy as np

from aktuar.actuarial.curves.curve import Curve, spot_rates, with_constant_forwards
from aktuar.actuarial.curves.request import Request

_LONG_ENOUGH = 30


def spot(request: Request) -> Curve:
    maturities, rates = request.sorted_quotes()
    filled = spot_rates(with_constant_forwards(maturities, (1 + rates) ** -maturities))
    # The given rates to the last digit, which the way through the discount factors would blur.
    filled[maturities.astype(int) - 1] = rates
    if maturities[-1] < _LONG_ENOUGH:
        text = "The rates stop at {years:g} years. Every later year takes the last forward rate."
        request.warn("short_curve", "file", text, years=maturities[-1])
    return request.curve(filled, "Given spot rates")


def eiopa(request: Request) -> Curve:
    published = request.case.published_curves[request.key]
    stated, source = published.settings, published.source
    if published.date is None:
        request.warn("undated_curve", "file", "EIOPA's workbook does not give its date.")
    settings = {
        "ufr": stated["UFR"] / 100 if "UFR" in stated else None,
        "last_liquid_point": stated.get("LLP"),
        "convergence_point": stated.get("LLP", 0) + stated["Convergence"] if "Convergence" in stated else None,
        "alpha": stated.get("alpha"),
        "credit_adjustment": stated["CRA"] / 1e4 if "CRA" in stated else None,
        "volatility_adjustment": stated["VA"] / 1e4 if "VA" in stated and published.adjusted else None,
    }
    for name, value in settings.items():
        if value is not None:
            request.record(name, value, source)
    adjusted = "with" if published.adjusted else "without"
    description = f"EIOPA's curve for {published.country}, {adjusted} volatility adjustment"
    return request.curve(np.array(published.spot), description, settings["ufr"])
