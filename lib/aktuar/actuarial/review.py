"""The findings that any regime gives on the curves, the guarantee and the files."""

from collections.abc import Sequence

from aktuar.actuarial.data_quality.tiny_rates import tiny_rates
from aktuar.actuarial.guarantee import checks
from aktuar.actuarial.guarantee.figures import time_values
from aktuar.actuarial.valuations import Valuations
from aktuar.engine.findings import Finding
from aktuar.engine.regime import Outcome


def on_the_data(valuations: Valuations, outcomes: Sequence[Outcome], absent: Sequence[Finding] = ()) -> list[Finding]:
    """A case with only a curve has no `outcomes`, but is still told of its tiny rates and what is `absent`."""
    findings = [finding for outcome in outcomes for finding in outcome.findings or ()]
    findings += [*valuations.written.findings, *(finding for curve in valuations.curves for finding in curve.findings)]
    if valuations.written.is_curve_only:
        findings += [*absent, *tiny_rates(valuations.written.keys)]
    return [*findings, *valuations.findings]


def on_the_guarantee(valuations: Valuations) -> list[Finding]:
    simulated = valuations.guarantee
    return list(checks.findings(simulated, time_values(simulated), valuations.style)) if simulated else []
