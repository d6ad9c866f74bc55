"""Sorts what was noticed when the members were valued into one check for each thing that was looked at."""

from collections.abc import Callable

import numpy as np

from aktuar.actuarial.data_quality.check import Check, Data, check
from aktuar.engine.findings import Finding

_TOPIC_BY_CODE = {
    "booked_sum_differs": "booked",
    "hidden_booked_sum_differs": "booked",
    "odd_deaths": "deaths",
    "odd_new_disabled": "new_disabled",
}
_TOPIC_BY_PLACE = {"members.table": "rows", "members.cash_flows": "payments"}


def _topic(finding: Finding) -> str:
    return _TOPIC_BY_CODE.get(finding.code) or _TOPIC_BY_PLACE.get(finding.where, "bases")


def _check(topic: str, text: str, needs: Callable[[Data], object], lacking: str) -> Check:
    def findings(data: Data) -> list[Finding]:
        return [finding for finding in (data.study.findings if data.study else ()) if _topic(finding) == topic]

    return check("Accuracy", text, lambda data: findings(data) or needs(data), lacking)(findings)


def _was_compared(data: Data, figure: str) -> bool:
    return any(np.isfinite(shown.value[-1]) for shown in data.model.present(figure))


rows = _check(
    "rows",
    "The members' ages, rates and benefits are plausible, and no row is repeated",
    needs=lambda data: data.case.keys.has_member_file,
    lacking="member file",
)
bases = _check(
    "bases",
    "The bases give usual life expectancies, and their scales are near 1",
    needs=lambda data: data.case.keys.has_member_file,
    lacking="member file",
)
booked_rows = _check(
    "booked",
    "The rows that have a booked reserve add up to within 1 % of their calculated ones",
    needs=lambda data: _was_compared(data, "reconciled_gap") or (data.study and data.study.booked),
    lacking="`booked_reserve` in a member file",
)
deaths = _check(
    "deaths",
    "Last year's deaths, over all ages, are within chance of the best estimate's",
    needs=lambda data: _was_compared(data, "deaths_ratio"),
    lacking="deaths under `members.experience`",
)
disability = _check(
    "new_disabled",
    "Last year's new cases of disability, over all ages, are within chance of the best estimate's",
    needs=lambda data: _was_compared(data, "new_disabled_ratio"),
    lacking="`new_disabled` under `members.experience` to compare with a basis",
)
payments = _check(
    "payments",
    "The projected payments are worth no less under a stress than on the best estimate",
    needs=lambda data: data.case.keys.members and data.case.keys.members.cash_flows,
    lacking="`members.cash_flows`",
)
