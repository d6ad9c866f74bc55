"""Checks against the previous period: the roll-forward, the payments, and the change in the best estimate."""

from collections.abc import Iterator

from aktuar.engine.findings import Findings, note, warning
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, checked_where_possible, where

# Our own limits, since the guidelines give none.
_LARGEST_DEVIATION, _LARGEST_UNEXPLAINED = 0.1, 0.02


def checks(review: Review) -> Iterator[Checked]:
    valuation, layout = review.valuation, review.model.layout
    rolled, changed = layout.get("tp_rolled", ()), layout.get("tp_changed", ())
    if rolled:
        yield checked("Each line that is rolled forward gives its `volume`", _volumes(review), "51")
    if lines := list(dict.fromkeys([*layout.get("tp_lines", ()), *changed])):
        experience = {line: payments for line in lines if (payments := _actual_and_expected(review, line))}
        yield checked_where_possible(
            f"Payments were within {_LARGEST_DEVIATION * 100:g} % of those expected",
            _experience(review, experience),
            "87",
            tested=list(experience),
            among=lines,
            lacking="that takes `actual` and a previous period, or a triangle of three years",
        )
    text = f"In each line, at most {_LARGEST_UNEXPLAINED * 100:g} % of the best estimate is an unexplained change"
    if valuation.previous:
        yield checked_where_possible(
            text,
            _explained(review),
            tested=[line for line in changed if line not in rolled and line in valuation.previous.lines],
            among=changed,
            lacking="the change in a line that is new or rolled forward always adds up",
        )
    elif valuation.recorded:
        reason = "The previous period has no earlier technical provisions, so there is no analysis of change."
        yield checked(text, [warning("no_earlier_provisions", "previous", reason)])


def _volumes(review: Review) -> Findings:
    for line in review.valuation.lines:
        if "rolled" in line.features and "volume" not in line.keys.model_fields_set:
            text = "{line} is rolled forward without new business. Give its `volume`, as 1 if that is right."
            yield warning("no_volume", where(line.name), text, line=line.name)


def _actual_and_expected(review: Review, line: str) -> tuple[float, float] | None:
    """Since the previous period if that is known, and else on the triangle's last diagonal."""
    previous = review.valuation.previous
    if previous and line in previous.lines and line not in review.model.layout.get("tp_without_actual", ()):
        return review.amount("actual", line), review.amount("expected", line)
    if review.has("diagonal_paid", line):
        return review.amount("diagonal_paid", line), review.amount("diagonal_expected", line)
    return None


def _experience(review: Review, experience: dict[str, tuple[float, float]]) -> Findings:
    for line, (actual, expected) in experience.items():
        if abs(actual - expected) > _LARGEST_DEVIATION * abs(expected):
            amounts = {"actual": review.money(actual), "expected": review.money(expected)}
            text = "{line} paid {actual}, and {expected} was expected."
            yield warning("payments_deviate", where(line), text, line=line, **amounts)
    for line in review.model.layout.get("tp_without_actual", ()):
        if review.amount("expected", line):
            text = "{line} has no `actual`, so expected payments stand in for actual ones in the analysis of change."
            yield note("no_actual", where(line), text, line=line)


def _explained(review: Review) -> Findings:
    before = review.valuation.previous.lines if review.valuation.previous else ()
    for line in review.model.layout.get("tp_changed", ()):
        size = max(abs(review.amount(part, line)) for part in ("opening", "best_estimate", "expected"))
        if abs(left := review.amount("unexplained", line)) > _LARGEST_UNEXPLAINED * size:
            text = "{amount} of the change in {line} is not explained."
            yield warning("change_unexplained", "TP.unexplained", text, line=line, amount=review.money(left))
        if abs(other := review.amount("other_change", line)) > _LARGEST_DEVIATION * size and line in before:
            text = "The parts of {line} that have no payments moved by {amount}, which is not analysed."
            yield warning("change_not_analysed", "TP.other_change", text, line=line, amount=review.money(other))
