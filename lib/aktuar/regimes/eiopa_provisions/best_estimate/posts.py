"""The best estimate of each line, gross and net of reinsurance."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import ZERO, Amount, Number, Rate, Years, absolute, maximum, sum_rows, where


@post("TP.outgo", "CF", "Net payments", columns="with_cash_flows")
def outgo(benefits: Amount, bonuses: Amount, expenses: Amount, premiums: Amount) -> Amount:
    return benefits + bonuses + expenses - premiums


@post("TP.cash_flows", "V_CF", "Cash flows", columns="with_cash_flows", bind={"paid": "outgo"})
def cash_flows(paid: Amount, discount: Number) -> Amount:
    return sum_rows(paid * discount)


discretionary = cash_flows.again("TP.discretionary", "FDB", "Of which discretionary", bind={"paid": "bonuses"})


@post("TP.indexed", "ΔB", "Added by indexation", columns="indexed")
def indexed(benefits: Amount, index: Number) -> Amount:
    return benefits * (index - 1)


indexation = cash_flows.again("TP.indexation", "V_I", "Indexation", columns="indexed", bind={"paid": "indexed"})
claims = cash_flows.again("TP.claims", "V_C", "Claims provision", columns="claims", bind={"paid": "claim_payments"})


@post("TP.claims_undiscounted", "U", "Claims, undiscounted", columns="claims")
def claims_undiscounted(claim_payments: Amount) -> Amount:
    return sum_rows(claim_payments)


@post("TP.ibnr", "IBNR", "Claims not yet reported", columns="ulae")
def ibnr(claims_undiscounted: Amount, reported: Amount) -> Amount:
    return claims_undiscounted - reported


@post("TP.ulae", "ULAE", "Settlement expenses", columns="ulae")
def ulae(
    ulae_ratio: Rate, ibnr: Amount, reported_share: Rate, reported: Amount, claims: Amount, claims_undiscounted: Amount
) -> Amount:
    undiscounted = ulae_ratio * (ibnr + reported_share * reported)
    return where(claims_undiscounted > 0, undiscounted * (claims / claims_undiscounted), undiscounted)


@post("TP.premium_provision", "PP", "Premium provision", columns="premium_provision")
def premium_provision(
    combined_ratio: Rate, unearned_premium: Amount, future_premiums: Amount, acquisition_ratio: Rate
) -> Amount:
    return (
        combined_ratio * unearned_premium + (combined_ratio - 1) * future_premiums + acquisition_ratio * future_premiums
    )


@post("TP.monthly_overheads", "ROA", "Overheads of the month", columns="overheads")
def monthly_overheads(
    last_overheads: Amount, next_overheads: Amount, settlement_months: Number, month: Number
) -> Amount:
    level = last_overheads * (next_overheads / last_overheads) ** (month / 12)
    return level * ((settlement_months + 13 - month) / (12 * (settlement_months + 12)))


@post("TP.overheads", "OH", "Overheads", columns="overheads")
def overheads(monthly_overheads: Amount) -> Amount:
    return sum_rows(monthly_overheads)


_REINSURED = ("cash_flows", "indexation", "claims", "premium_provision")


@post(
    "TP.best_estimate", "BE", "Best estimate",
    columns="lines", bind=or_nothing(*_REINSURED, "ulae", "overheads", "guarantee"),
)  # fmt: skip
def best_estimate(
    cash_flows: Amount,
    indexation: Amount,
    claims: Amount,
    ulae: Amount,
    premium_provision: Amount,
    overheads: Amount,
    guarantee: Amount,
) -> Amount:
    return together(cash_flows, indexation, claims, ulae, premium_provision, overheads, guarantee)


@post("TP.premium_profit", "EP_PP", "Profit in the premium provision's future premiums", columns="premium_provision")
def premium_profit(combined_ratio: Rate, acquisition_ratio: Rate, future_premiums: Amount) -> Amount:
    return (1 - combined_ratio - acquisition_ratio) * future_premiums


@post("TP.expected_profit", "EPIFP", "Expected profit in future premiums", columns="premium_provision")
def expected_profit(premium_profit: Amount) -> Amount:
    return maximum(premium_profit, 0)


@expected_profit.revised(columns="paid_up", bind=or_nothing("premium_profit"))
def profit_against_paid_up(paid_up: Amount, discount: Number, cash_flows: Amount, premium_profit: Amount) -> Amount:
    return maximum(together(sum_rows(paid_up * discount) - cash_flows, premium_profit), 0)


@expected_profit.revised(columns="indexed_paid_up", bind=or_nothing("premium_profit"))
def indexed_profit(
    paid_up: Amount,
    paid_up_benefits: Amount,
    index: Number,
    discount: Number,
    cash_flows: Amount,
    indexation: Amount,
    premium_profit: Amount,
) -> Amount:
    if_paid_up = sum_rows((paid_up + paid_up_benefits * (index - 1)) * discount)
    return maximum(together(if_paid_up - cash_flows - indexation, premium_profit), 0)


@post(
    "TP.payments", "Y", "All payments", columns="with_payments", bind=or_nothing("outgo", "indexed", "claim_payments")
)
def payments(outgo: Amount, indexed: Amount, claim_payments: Amount) -> Amount:
    return together(outgo, indexed, claim_payments)


payments_value = cash_flows.again(
    "TP.payments_value", "V_Y", "Value of the payments", columns="with_payments", bind={"paid": "payments"}
)


@post(
    "TP.duration", "Dur", "Modified duration",
    columns="may_default", bind={"paid": "payments", "value": ("payments_value", "nothing")},
)  # fmt: skip
def duration(time: Years, paid: Amount, discount: Number, rate: Rate, value: Amount) -> Years:
    return where(absolute(value) > 0, sum_rows(time * paid * discount * (1 + rate) ** -1) / value, 0)


@duration.revised(columns="defaults_at_once", bind={"rate": "half_year_rate"})
def duration_without_payments(rate: Rate) -> Years:
    return 0.5 / (1 + rate)


@post("TP.recoverables", "REC", "Recoverables", columns="by_share", bind=or_nothing(*_REINSURED))
def recoverables(
    ceded_share: Rate, cash_flows: Amount, indexation: Amount, claims: Amount, premium_provision: Amount
) -> Amount:
    return ceded_share * together(cash_flows, indexation, claims, premium_provision)


@recoverables.revised(columns="by_ratio")
def recoverables_by_ratio(
    net_to_gross: Rate, cash_flows: Amount, indexation: Amount, claims: Amount, premium_provision: Amount
) -> Amount:
    return (1 - net_to_gross) * together(cash_flows, indexation, claims, premium_provision)


@recoverables.revised(columns="by_payments", bind=or_nothing("coming_share"))
def recoverables_by_payments(
    ceded_payments: Amount, discount: Number, coming_share: Rate, premium_provision: Amount
) -> Amount:
    ceded = sum_rows(ceded_payments * discount)
    return ceded if together(coming_share) is ZERO else ceded + coming_share * premium_provision


@post("TP.default_adjustment", "Adj", "Adjustment for default", columns="may_default")
def default_adjustment(lost_share: Number, default_probability: Rate, duration: Years, recoverables: Amount) -> Amount:
    return -maximum(lost_share * (default_probability / (1 - default_probability)) * duration * recoverables, 0)


@post("TP.net", "BE_net", "Net best estimate", columns="lines", bind=or_nothing("recoverables", "default_adjustment"))
def net(best_estimate: Amount, recoverables: Amount, default_adjustment: Amount) -> Amount:
    ceded = together(recoverables, default_adjustment)
    return best_estimate if ceded is ZERO else best_estimate - ceded
