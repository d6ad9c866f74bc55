"""Checks of the risk margin, and of what the simplifications cost."""

from collections.abc import Iterator

from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.materiality import Tolerance
from aktuar.regimes.eiopa_provisions.periods.previous import Previous
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, checked_where_possible, where
from aktuar.regimes.eiopa_provisions.risk_margin.allocation import shares_by_positive_net
from aktuar.regimes.eiopa_provisions.risk_margin.margin import KEY, Margin
from aktuar.regimes.eiopa_provisions.risk_margin.run_off import net_payments
from aktuar.regimes.eiopa_provisions.valuation import NEW_RULE

_WHERE = ".".join(KEY)
# Our own limits, since the guidelines give none.
_LARGEST_GAP, _USUAL_SCALE, _LARGEST_SHIFT = 0.1, 3, 0.01


def checks(review: Review) -> Iterator[Checked]:
    valuation, layout = review.valuation, review.model.layout
    if valuation.margin:
        text = "The risk margin's method meets those of its conditions that figures can show"
        yield checked(text, _margin(review, valuation.margin), "62")
    elif valuation.previous and "tp_uses_annex_6" in layout:
        text = "The margin that is rolled forward keeps its cost of capital and its allocation"
        yield checked(text, _rolled_margin(review, valuation.previous), "50")
    elif "tp_lines" in layout:
        level = note if KEY in valuation.case.declared_none else warning
        yield checked("There is a risk margin", [level("no_margin", _WHERE, "The provisions have no risk margin.")])
    tolerances = review.tolerances.values()
    if simplified := [tolerance for tolerance in tolerances if tolerance.errors or tolerance.unmeasured]:
        shares = {tolerance.share for tolerance in simplified}
        threshold = f"{shares.pop() * 100:g} %" if len(shares) == 1 else "its own threshold, as a share"
        yield checked_where_possible(
            f"In each line, the simplifications' measured errors come to at most {threshold} of its provisions",
            _materiality(review, simplified),
            "49",
            tested=[tolerance.line for tolerance in simplified if tolerance.errors],
            among=[tolerance.line for tolerance in simplified],
            lacking="no fuller method is at hand",
        )


def _margin(review: Review, margin: Margin) -> Findings:
    keys = review.valuation.case.keys
    for condition in margin.conditions:
        if condition.method == margin.keys.method and not condition.holds:
            text = "This condition of method {method} does not hold: {condition}"
            yield note("margin_condition", _WHERE, text, method=condition.method, condition=phrase(condition.text))
    if margin.keys.method in ("2", "3") or "tp_uses_risks" in review.model.layout:
        yield from _run_offs(review)
    risks, scr = review.model.find("tp_scr_1"), margin.keys.scr
    if risks is not None and scr and abs(risks.value[0] - scr) > _LARGEST_GAP * scr:
        text = "The risks come to {risks}, and `scr` is {scr}."
        yield warning("risks_off_scr", _WHERE, text, risks=review.money(risks.value[0]), scr=review.money(scr))
    curve = keys.curve
    if keys.asks_for_adjusted_curve and curve and curve.method != "eiopa" and not curve.volatility_adjustment:
        text = "Any volatility adjustment in the given rates cannot be taken out for the risk margin."
        yield note("adjustment_in_margin", _WHERE, text)
    if margin.keys.method == "3":
        reason = "Method 3 takes the lower cost of capital from 2027, but not the weights that fall with time"
        if keys.valuation_date >= NEW_RULE:
            text = reason + ", so the risk margin is too high. Methods 1 and 2 apply them."
            yield warning("method_3_unweighted", _WHERE, text)
        else:
            text = reason + ", so the margin that is shown for that rule is too high."
            yield note("method_3_unweighted_later", "TP.margin_from_2027", text)
    yield from review.valuation.parameters.findings()


def _run_offs(review: Review) -> Findings:
    for line in review.model.layout["tp_lines"]:
        schedule = net_payments(review.model, line)
        payments, value = schedule.amounts, schedule.value
        scale = review.amount("net", line) / value if value else 1
        if payments.min() < 0 < payments.max() and not 0 <= scale <= _USUAL_SCALE:
            reason = phrase("The payments to and from {line} nearly cancel", line=line)
        elif scale < 0:
            reason = phrase("The net payments of {line} and its net best estimate have opposite signs", line=line)
        else:
            continue
        text = "{reason}, so its run-off in the risk margin is unreliable. Give its other parts a line of their own."
        yield warning("unreliable_run_off", _WHERE, text, reason=reason)


def _rolled_margin(review: Review, previous: Previous) -> Findings:
    if previous.recorded.valuation_date < NEW_RULE <= review.valuation.case.keys.valuation_date:
        text = "The risk margin is rolled forward from before {day}. It keeps the old cost of capital and has no "
        text += "weights that fall with time, so it is too high. A full valuation applies the new rule."
        yield warning("margin_rolled_on_old_rule", _WHERE, text, day=NEW_RULE)
    keys, by_net = review.valuation.keys.risk_margin, shares_by_positive_net(previous.under("TP.net"))
    shifts = (abs(share - by_net.get(line, 0)) for line, share in previous.under("TP.allocation").items())
    if not (keys and keys.allocation) and max(shifts, default=0) > _LARGEST_SHIFT:
        text = "The risk margin is now shared out by the positive net best estimates, which it was not in the previous "
        text += "period. To keep the lines' shares, give them as `risk_margin.allocation`."
        yield warning("allocation_changed", _WHERE, text)


def _materiality(review: Review, tolerances: list[Tolerance]) -> Findings:
    for tolerance in tolerances:
        if not tolerance.is_exceeded:
            continue
        what, error = max(tolerance.errors.items(), key=lambda entry: abs(entry[1]))
        text = "The simplifications in {line} are off by {total}, which is more than {limit:g %} of its provisions. "
        text += "{what} is {error} {side} the fuller method."
        values = {"total": review.money(tolerance.error), "limit": tolerance.share, "error": review.money(abs(error))}
        line, side = tolerance.line, phrase("above" if error > 0 else "below")
        yield warning("material_error", where(line), text, line=line, what=phrase(what), side=side, **values)
