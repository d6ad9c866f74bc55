"""The best estimate of each line, gross of reinsurance."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import (
    Amount,
    Expression,
    Number,
    Rate,
    group_sum,
    maximum,
    sum_rows,
    where,
)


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
claims_by_period = claims.changed(
    name="claims", columns="by_period", bind={"paid": "period_claims", "discount": "period_discount"}
)


@post("TP.claim_payments", "C", "Claims", columns="by_period")
def claim_payments(period_claims: Amount, period_year: Expression) -> Amount:
    return group_sum(period_claims, period_year)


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


_PARTS = ("cash_flows", "indexation", "claims", "premium_provision")


@post(
    "TP.best_estimate", "BE", "Best estimate",
    columns="lines", bind=or_nothing(*_PARTS, "ulae", "overheads", "guarantee"),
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
    "TP.payments_value",
    "V_Y",
    "Value of the payments",
    name="payments_value",
    columns="with_payments",
    bind={"paid": "payments"},
)


@payments_value.revised(columns="by_period", bind=or_nothing("cash_flows", "indexation"))
def value_of_the_parts(cash_flows: Amount, indexation: Amount, claims: Amount) -> Amount:
    return together(cash_flows, indexation, claims)
