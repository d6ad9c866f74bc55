"""What is checked about the technical provisions. A check says what it tested, and what it could not."""

from aktuar.regimes.eiopa_provisions import unused_keys
from aktuar.regimes.eiopa_provisions.best_estimate import line_checks, triangle_checks
from aktuar.regimes.eiopa_provisions.periods import checks as between_periods
from aktuar.regimes.eiopa_provisions.policies import checks as policy_checks
from aktuar.regimes.eiopa_provisions.reinsurance import checks as reinsurance_checks
from aktuar.regimes.eiopa_provisions.review import Checked, Review
from aktuar.regimes.eiopa_provisions.risk_margin import checks as risk_margin

__all__ = ["Checked", "Review", "outcomes"]

_TOPICS = (triangle_checks, line_checks, policy_checks, reinsurance_checks, risk_margin, between_periods, unused_keys)


def outcomes(review: Review) -> list[Checked]:
    """Of the checks whose subject the case has."""
    return [check for topic in _TOPICS for check in topic.checks(review)]
