"""What is checked about the technical provisions. A check says what it tested, and what it could not."""

from aktuar.provisions.checks import between_periods, lines, reinsurance, risk_margin, triangles, unused_keys
from aktuar.provisions.checks.review import Checked, Review

__all__ = ["Checked", "Review", "outcomes"]

_TOPICS = (triangles, lines, reinsurance, risk_margin, between_periods, unused_keys)


def outcomes(review: Review) -> list[Checked]:
    """Of the checks whose subject the case has."""
    return [check for topic in _TOPICS for check in topic.checks(review)]
