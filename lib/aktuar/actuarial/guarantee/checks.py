"""Whether the scenarios pass their tests, and what else is odd about a simulation."""

import math
from collections.abc import Iterator, Mapping

from aktuar.actuarial.guarantee.simulation import Estimate, Test
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, note, warning

# With some twenty tests, a sound set of scenarios then fails one about once in a hundred.
ERRORS_ALLOWED = 3.5
# For each year, since a file's figures are rounded.
_ROUNDING = 2e-5
_LARGEST_ERROR, _LARGEST_MISFIT = 0.02, 0.15
_FAILURES = {
    "deflator": "The mean deflators do not reprice the curve",
    "assets": "The deflated assets are no martingale",
    "option": "The options are not repriced",
}


def margin_of(test: Test, estimate: Estimate) -> float:
    return ERRORS_ALLOWED * estimate.error + _ROUNDING * test.years * test.target


def fails(test: Test, estimate: Estimate) -> bool:
    return not abs(estimate.mean - test.target) <= margin_of(test, estimate)


def findings(simulated: Simulated, values: Mapping[str, float], style: NumberStyle) -> Iterator[Finding]:
    where, keys = "guarantee.scenarios", simulated.keys.scenarios
    for kind, text in _FAILURES.items():
        if failed := [
            test.label.lower()
            for test, found in simulated.outcome.tests.items()
            if test.kind == kind and fails(test, found)
        ]:
            yield warning(where, f"{text} ({'; '.join(failed)}), so the guarantee's value is not market-consistent.")
    for name, estimates in simulated.draws.items():
        value, error = values[name], estimates[-1].error
        if error > _LARGEST_ERROR * value and error > 1e-12 * simulated.portfolios[name].reserve[0]:
            said = [style.with_unit(amount, Unit.AMOUNT) for amount in (value, error)]
            text = f"The time value of {name} is {said[0]}, with a standard error of {said[1]}."
            needed = _rounded_up(simulated.source.size * (error / (_LARGEST_ERROR * value)) ** 2) if value else 0
            yield warning(
                f"{where}.count",
                f"{text} "
                + (
                    f"An error of 2 % needs about {needed:,} scenarios."
                    if needed
                    else "More scenarios would tell whether it is above zero."
                ),
            )
    if missed := [label for label, quoted, fitted in simulated.misfits if abs(fitted / quoted - 1) > _LARGEST_MISFIT]:
        yield warning(
            f"{where}.swaptions",
            f"The model misses these volatilities by over {_LARGEST_MISFIT * 100:g} %: {', '.join(missed)}.",
        )
    has_own = keys.model_fields_set - {"file"} or any(
        one.asset_volatility for one in simulated.keys.portfolios.values()
    )
    if simulated.case.scenarios and has_own:
        yield note(
            where, "The scenarios are the file's, so the generator's settings and the volatilities are not used."
        )


def _rounded_up(count: float) -> int:
    """To two digits."""
    unit = 10 ** (len(str(int(count))) - 2)
    return int(math.ceil(count / unit) * unit)
