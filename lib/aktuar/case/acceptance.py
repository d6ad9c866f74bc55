"""Findings that the actuary has dealt with, and has accepted with a reason."""

from collections.abc import Sequence
from typing import ClassVar

from aktuar.case.placeholders import is_placeholder
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Name
from aktuar.engine import canonical
from aktuar.engine.findings import Finding, note, warning

KEY = "accepted_findings"
# A warning on one of these says that the figures are not the real position, not the law's, or not what was signed.
_DEPARTURES = ("what_if", "formulas", "constants", "parameters", "signed")


class Acceptance(Section):
    may_be_blank: ClassVar[tuple[str, ...]] = ("reason",)

    code: Name = setting("The finding's code, as `aktuar check` prints it", REQUIRED)
    where: Name = setting("Its place, as `aktuar check` prints it", REQUIRED)
    reason: Name | None = setting("Why it needs no action. Without a reason, nothing is accepted")

    def matches(self, finding: Finding) -> bool:
        return (self.code, canonical(self.where)) == (finding.code, canonical(finding.where))


def _stays_on_page_one(finding: Finding) -> bool:
    is_departure = finding.level == "warning" and finding.where.partition(".")[0] in _DEPARTURES
    return is_departure or finding.where == "--set"


def open_and_accepted(
    findings: Sequence[Finding], acceptances: Sequence[Acceptance]
) -> tuple[list[Finding], list[tuple[Finding, str]]]:
    """The open ones include those on the acceptances themselves, which cannot be accepted in turn."""
    reasons: dict[Finding, str] = {}
    remarks = []
    for acceptance in acceptances:
        matching = list(filter(acceptance.matches, findings))
        values = {"code": acceptance.code, "place": acceptance.where}
        if not matching:
            text = "The case accepts `{code}` at `{place}`, but there is no such finding. Correct or remove the row."
            remarks.append(warning("acceptance_unmatched", KEY, text, **values))
        elif not acceptance.reason or is_placeholder(acceptance.reason):
            text = "`{code}` at `{place}` is not accepted, since no reason is given."
            remarks.append(warning("acceptance_without_reason", KEY, text, **values))
        elif any(map(_stays_on_page_one, matching)):
            text = "`{code}` at `{place}` stays on page one, since it changes what the figures mean. "
            text += "The reason for accepting it: “{reason}”"
            remarks.append(note("acceptance_of_departure", KEY, text, **values, reason=acceptance.reason))
        else:
            for finding in matching:
                reasons[finding] = f"{reasons.get(finding, '')} {acceptance.reason}".lstrip()
    still_open = [finding for finding in findings if finding not in reasons]
    return [*still_open, *dict.fromkeys(remarks)], list(reasons.items())
