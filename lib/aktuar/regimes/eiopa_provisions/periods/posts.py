"""The roll-forward from the previous period, and the analysis of change since it."""

from aktuar.engine import or_nothing, post
from aktuar.engine.expression import Amount, Number, Rate
from aktuar.regimes.eiopa_provisions.best_estimate import posts as estimate


@estimate.payments.revised(columns="rolled")
def rolled_payments(volume: Number, remaining: Amount) -> Amount:
    return volume * remaining


rolled_payments_value = estimate.payments_value.changed(name="payments_value", columns="rolled")


@estimate.best_estimate.revised(columns="rolled")
def rolled_estimate(payments_value: Amount, volume: Number, opening: Amount, opening_payments: Amount) -> Amount:
    return payments_value + volume * (opening - opening_payments)


@estimate.recoverables.revised(columns="rolled")
def rolled_recoverables(opening_ceded: Rate, best_estimate: Amount) -> Amount:
    return opening_ceded * best_estimate


@estimate.default_adjustment.revised(columns="rolled")
def rolled_adjustment(opening_default: Rate, recoverables: Amount) -> Amount:
    return opening_default * recoverables


@post("TP.unwinding", "ΔU", "Unwinding", columns="changed")
def unwinding(on_forwards: Amount, expected: Amount, opening_payments: Amount) -> Amount:
    return on_forwards + expected - opening_payments


@post("TP.actual_against_expected", "ΔA", "Actual less expected", columns="changed")
def actual_against_expected(actual: Amount, expected: Amount) -> Amount:
    return actual - expected


@post("TP.curve_change", "ΔR", "The curve", columns="changed")
def curve_change(on_todays_curve: Amount, on_forwards: Amount) -> Amount:
    return on_todays_curve - on_forwards


@post(
    "TP.other_change", "ΔO", "Parts without payments",
    columns="changed", bind=or_nothing("best_estimate", "payments_value"),
)  # fmt: skip
def other_change(best_estimate: Amount, payments_value: Amount, opening: Amount, opening_payments: Amount) -> Amount:
    return best_estimate - payments_value - (opening - opening_payments)


@post("TP.explained", "BE_exp", "Explained", columns="changed")
def explained(
    opening: Amount,
    unwinding: Amount,
    actual: Amount,
    actual_against_expected: Amount,
    curve_change: Amount,
    assumption_changes: Amount,
    new_business: Amount,
    other_change: Amount,
) -> Amount:
    after_payments = opening + unwinding - actual + actual_against_expected
    return after_payments + curve_change + assumption_changes + new_business + other_change


@post("TP.unexplained", "ε", "Unexplained", columns="changed", bind=or_nothing("best_estimate"))
def unexplained(best_estimate: Amount, explained: Amount) -> Amount:
    return best_estimate - explained
