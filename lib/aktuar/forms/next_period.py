"""The keys that change when a case is carried into the next period."""

from dataclasses import dataclass, replace

from aktuar.actuarial.case import Case
from aktuar.actuarial.previous_period import LEFT_OVER
from aktuar.case.acceptance import KEY as ACCEPTED
from aktuar.case.narrative import FollowUp
from aktuar.case.recommendations import to_follow_up
from aktuar.forms.yaml_edits import with_key, without_key


@dataclass(frozen=True)
class NextPeriod:
    source: Case
    # The source, as the new case names it.
    previous: str

    def as_case(self) -> Case:
        """For a form, which leaves out the signature and names the previous period by itself."""
        keys = self.source.keys
        rows = [FollowUp.model_construct(recommendation=text) for text in to_follow_up(keys.narrative)]
        narrative = keys.narrative.model_copy(update={"recommendations": None, "follow_up": rows})
        still_accepted = [row for row in keys.accepted_findings if row.code not in LEFT_OVER]
        keys = keys.model_copy(update={"narrative": narrative, ACCEPTED: still_accepted})
        return replace(self.source, keys=keys, declared_none=self.source.declared_none - {("narrative", "follow_up")})

    def as_text(self, text: str) -> str:
        """The text of the source's own file, with these changes."""
        old, new = self.source.keys, self.as_case().keys
        for key in (("signed",), ("technical_provisions", "previous"), ("narrative", "recommendations")):
            text = without_key(text, key)
        text = with_key(text, ("previous",), self.previous, after="valuation_date")
        if new.narrative.follow_up or old.narrative.follow_up:
            rows = [{"recommendation": row.recommendation, "outcome": "TODO"} for row in new.narrative.follow_up]
            text = with_key(text, ("narrative", "follow_up"), rows, after="opinion")
        if new.accepted_findings != old.accepted_findings:
            text = with_key(text, (ACCEPTED,), [row.model_dump(exclude_none=True) for row in new.accepted_findings])
        return text
