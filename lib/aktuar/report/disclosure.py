"""Tells the user when a run's folder says more about a member than the rule of five people allows."""

from collections.abc import Iterator

from aktuar.actuarial.members.groups import are_few, everyone
from aktuar.calculate import Calculation
from aktuar.engine.findings import Finding, warning


def disclosures(calculation: Calculation) -> Iterator[Finding]:
    case, earlier = calculation.case, calculation.previous.calculation if calculation.previous else None
    if case.keys.writes_member_values:
        return
    for at, name in enumerate(case.keys.member_portfolios):
        if case.members and are_few(everyone(case.members.contract[case.members.portfolio == at])):
            text = "{portfolio} has fewer than five members, so its totals can tell a reader of the run their ages."
            yield warning("few_members", "members.table", text, portfolio=name)
    if (
        earlier
        and earlier.case.aggregates
        and earlier.valuations.study
        and earlier.valuations.study.exact_totals is None
    ):
        text = (
            "The previous run is from aktuar 0.1.0, and its sums may give away a member's birth date. "
            "They are copied into this run. To avoid that, name last period's case, or run that case again."
        )
        yield warning("previous_sums_revealing", "previous", text)
