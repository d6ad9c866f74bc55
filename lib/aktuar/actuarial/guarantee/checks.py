"""Whether the scenarios pass their tests, and what else is odd about a simulation."""

import math
from collections.abc import Iterator, Mapping

from aktuar.actuarial.guarantee.simulation import Estimate, Test
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, note, warning
from aktuar.engine.messages import lowered, phrase

# With some twenty tests, a sound set of scenarios then fails one about once in a hundred.
ERRORS_ALLOWED = 3.5
# For each year, since a file's figures are rounded.
_ROUNDING = 2e-5
_LARGEST_ERROR, _LARGEST_MISFIT = 0.02, 0.15
_FAILURES = {
    "deflator": phrase("The mean deflators do not reprice the curve"),
    "assets": phrase("The deflated assets are no martingale"),
    "option": phrase("The options are not repriced"),
}


def margin_of(test: Test, estimate: Estimate) -> float:
    return ERRORS_ALLOWED * estimate.error + _ROUNDING * test.years * test.target


def fails(test: Test, estimate: Estimate) -> bool:
    return not abs(estimate.mean - test.target) <= margin_of(test, estimate)


def findings(simulated: Simulated, values: Mapping[str, float], style: NumberStyle) -> Iterator[Finding]:
    where, keys, tests = "guarantee.scenarios", simulated.keys.scenarios, simulated.outcome.tests
    for kind, failure in _FAILURES.items():
        if failed := [lowered(test.label) for test in tests if test.kind == kind and fails(test, tests[test])]:
            text = "{failure} ({tests:;}), so the guarantee's value is not market-consistent."
            yield warning("scenarios_fail", where, text, failure=failure, tests=failed)
    for name, estimates in simulated.draws.items():
        value, error = values[name], estimates[-1].error
        if error > _LARGEST_ERROR * value and error > 1e-12 * simulated.portfolios[name].reserve[0]:
            advice = phrase("More scenarios would tell whether it is above zero.")
            if value:
                needed = _rounded_up(simulated.source.size * (error / (_LARGEST_ERROR * value)) ** 2)
                advice = phrase("An error of 2 % needs about {count:,} scenarios.", count=needed)
            text = "The time value of {portfolio} is {value}, with a standard error of {error}. {advice}"
            amounts = {"value": style.quantity(value), "error": style.quantity(error)}
            yield warning("too_few_scenarios", f"{where}.count", text, portfolio=name, advice=advice, **amounts)
    if missed := [label for label, quoted, fitted in simulated.misfits if abs(fitted / quoted - 1) > _LARGEST_MISFIT]:
        text = "The model misses these volatilities by over {limit:g %}: {swaptions}."
        yield warning("swaptions_missed", f"{where}.swaptions", text, limit=_LARGEST_MISFIT, swaptions=missed)
    has_volatilities = any(portfolio.asset_volatility for portfolio in simulated.keys.portfolios.values())
    if simulated.case.scenarios and (keys.model_fields_set - {"file"} or has_volatilities):
        text = "The scenarios are the file's, so the generator's settings and the volatilities are not used."
        yield note("generator_unused", where, text)


def _rounded_up(count: float) -> int:
    """To two digits."""
    unit = 10 ** (len(str(int(count))) - 2)
    return int(math.ceil(count / unit) * unit)
