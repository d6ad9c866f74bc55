"""Sorts what was noticed when the members were valued into one check for each thing that was looked at."""

import numpy as np

from aktuar.actuarial.data_quality.check import Data, Found, check
from aktuar.actuarial.members.checks import BOOKED_SUM
from aktuar.engine.findings import Finding


def _topic(finding: Finding) -> str:
    if finding.text.startswith(BOOKED_SUM):
        return "booked"
    if finding.where == "members.experience":
        return "deaths" if finding.text.startswith("The deaths") else "new_disabled"
    return {"members.table": "rows", "members.cash_flows": "payments"}.get(finding.where, "bases")


def _on(data: Data, topic: str) -> list[Finding]:
    return [finding for finding in (data.study.findings if data.study else ()) if _topic(finding) == topic]


def _was_compared(data: Data, topic: str, figure: str) -> bool:
    return bool(_on(data, topic)) or any(np.isfinite(shown.value[-1]) for shown in data.model.present(figure))


@check(
    "Accuracy",
    "The members' ages, rates and benefits are plausible, and no row is repeated",
    needs=lambda data: data.case.keys.has_member_file,
    lacking="member file",
)
def _rows(data: Data) -> Found:
    yield from _on(data, "rows")


@check(
    "Accuracy",
    "The bases give usual life expectancies, and their scales are near 1",
    needs=lambda data: data.case.keys.has_member_file or _on(data, "bases"),
    lacking="member file",
)
def _bases(data: Data) -> Found:
    yield from _on(data, "bases")


@check(
    "Accuracy",
    "The rows that have a booked reserve add up to within 1 % of their calculated ones",
    needs=lambda data: _was_compared(data, "booked", "reconciled_gap") or (data.study and data.study.booked),
    lacking="`booked_reserve` in a member file",
)
def _booked_rows(data: Data) -> Found:
    yield from _on(data, "booked")


@check(
    "Accuracy",
    "Last year's deaths, over all ages, are within chance of the best estimate's",
    needs=lambda data: _was_compared(data, "deaths", "deaths_ratio"),
    lacking="deaths under `members.experience`",
)
def _deaths(data: Data) -> Found:
    yield from _on(data, "deaths")


@check(
    "Accuracy",
    "Last year's new cases of disability, over all ages, are within chance of the best estimate's",
    needs=lambda data: _was_compared(data, "new_disabled", "new_disabled_ratio"),
    lacking="`new_disabled` under `members.experience` to compare with a basis",
)
def _disability(data: Data) -> Found:
    yield from _on(data, "new_disabled")


@check(
    "Accuracy",
    "The projected payments are worth no less under a stress than on the best estimate",
    needs=lambda data: data.case.keys.members and data.case.keys.members.cash_flows,
    lacking="`members.cash_flows`",
)
def _payments(data: Data) -> Found:
    yield from _on(data, "payments")
