"""The roll-forward from the previous period, and the analysis of change since it."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import ZERO, Amount, Number, Rate
from aktuar.regimes.eiopa_provisions.best_estimate import posts as estimate
from aktuar.regimes.eiopa_provisions.reinsurance import posts as reinsurance


@estimate.payments.revised(columns="rolled")
def rolled_payments(volume: Number, remaining: Amount) -> Amount:
    return volume * remaining


rolled_payments_value = estimate.payments_value.changed(name="payments_value", columns="rolled")


@post("TP.exchange_change", "ΔX", "Exchange rates", columns="exchanged")
def exchange_change(exchange_move: Rate, opening: Amount) -> Amount:
    return exchange_move * opening


@estimate.best_estimate.revised(columns="rolled", bind=or_nothing("exchange_move"))
def rolled_estimate(
    payments_value: Amount, volume: Number, opening: Amount, exchange_move: Rate, opening_payments: Amount
) -> Amount:
    today = opening if together(exchange_move) is ZERO else opening * (1 + exchange_move)
    return payments_value + volume * (today - opening_payments)


@reinsurance.recoverables.revised(columns="rolled")
def rolled_recoverables(opening_ceded: Rate, best_estimate: Amount) -> Amount:
    return opening_ceded * best_estimate


@reinsurance.default_adjustment.revised(columns="rolled")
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
    columns="changed", bind=or_nothing("best_estimate", "payments_value", "exchange_change"),
)  # fmt: skip
def other_change(
    best_estimate: Amount, payments_value: Amount, opening: Amount, exchange_change: Amount, opening_payments: Amount
) -> Amount:
    return best_estimate - payments_value - (together(opening, exchange_change) - opening_payments)


@post("TP.explained", "BE_exp", "Explained", columns="changed", bind=or_nothing("exchange_change"))
def explained(
    opening: Amount,
    exchange_change: Amount,
    unwinding: Amount,
    actual: Amount,
    actual_against_expected: Amount,
    curve_change: Amount,
    assumption_changes: Amount,
    new_business: Amount,
    other_change: Amount,
) -> Amount:
    after_payments = together(opening, exchange_change) + unwinding - actual + actual_against_expected
    return after_payments + curve_change + assumption_changes + new_business + other_change


@post("TP.unexplained", "ε", "Unexplained", columns="changed", bind=or_nothing("best_estimate"))
def unexplained(best_estimate: Amount, explained: Amount) -> Amount:
    return best_estimate - explained


@post(
    "TP.gross_change", "ΔBE", "Change in the gross best estimate", columns="changed", bind=or_nothing("best_estimate")
)
def gross_change(best_estimate: Amount, opening: Amount) -> Amount:
    return best_estimate - opening


ceded_exchange = exchange_change.again(
    "TP.ceded_exchange", "ΔX_X", "Exchange rates, ceded", bind={"opening": "ceded_before"}
)


@post(
    "TP.ceded_other", "ΔX_O", "New business and re-estimates, ceded",
    columns="changed", bind=or_nothing("recoverables", "ceded_exchange"),
)  # fmt: skip
def ceded_other(
    recoverables: Amount,
    ceded_before: Amount,
    ceded_exchange: Amount,
    ceded_revaluation: Amount,
    ceded_expected: Amount,
) -> Amount:
    return recoverables - (together(ceded_before, ceded_exchange, ceded_revaluation) - ceded_expected)


default_change = gross_change.again(
    "TP.default_change", "ΔAdj", "Change in the adjustment for default",
    bind={"best_estimate": ("default_adjustment", "nothing"), "opening": "default_before"},
)  # fmt: skip
