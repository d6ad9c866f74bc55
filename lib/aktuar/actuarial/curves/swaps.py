"""From swap quotes to the market's own curve, with each step recorded for the chapter."""

import numpy as np

from aktuar.actuarial.curves.curve import MATURITIES, forward_rates, spot_rates
from aktuar.actuarial.curves.fitting import bootstrap, par_rates
from aktuar.actuarial.curves.request import Request
from aktuar.engine.expression import Array, Unit

_SOURCE = "Bootstrapped from the adjusted swap rates"


def record_adjusted(request: Request, maturities: Array, quotes: Array, deduction: float | Array) -> Array:
    taken, adjusted = np.broadcast_to(deduction, quotes.shape), quotes - deduction
    source = "Swap rates less the deduction"
    request.column("deduction", "c", "Deduction", taken, Unit.RATE, maturities, source)
    request.column("adjusted", "par", "Adjusted rate", adjusted, Unit.RATE, maturities, source)
    return adjusted


def market_discount(request: Request, maturities: Array, par: Array, shown: int) -> Array:
    """The market's discount factors for every year. The first `shown` of them matter to the method."""
    discount = bootstrap(maturities, par)
    years = MATURITIES[: max(shown, int(maturities[-1]))]
    columns = (
        ("market_discount", "P_m", "Market discount factor", discount, Unit.NUMBER),
        ("market_spot", "z_m", "Market zero rate", spot_rates(discount), Unit.RATE),
        ("market_forward", "f_m", "Market forward rate", forward_rates(discount), Unit.RATE),
    )
    for name, symbol, label, values, unit in columns:
        request.column(name, symbol, label, values[: len(years)], unit, years, _SOURCE)
    annuities = np.cumsum(discount)[maturities.astype(int) - 1]
    request.column("annuity", "ΣP_m", "Sum of the discount factors", annuities, Unit.NUMBER, maturities, _SOURCE)
    label, repriced = "Rate that the market curve gives back", par_rates(discount, maturities)
    request.column("repriced", "par′", label, repriced, Unit.RATE, maturities, _SOURCE)
    return discount
