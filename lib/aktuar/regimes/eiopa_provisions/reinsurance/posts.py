"""The recoverables, and the adjustment for the reinsurers' default."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import (
    ZERO,
    Amount,
    Expression,
    Number,
    Rate,
    Years,
    absolute,
    group_sum,
    maximum,
    sum_rows,
    where,
)

_REINSURED = ("cash_flows", "indexation", "claims", "premium_provision")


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


@recoverables.revised(columns="by_payments")
def recoverables_by_payments(recoverables_claims: Amount, recoverables_premium: Amount) -> Amount:
    return recoverables_claims + recoverables_premium


@post(
    "TP.recoverables_premium", "REC_PP", "Recoverables on the premium provision", columns="reinsurance",
    bind={"share": ("ceded_share", "coming_share", "nothing")} | or_nothing("premium_provision"),
)  # fmt: skip
def recoverables_premium(share: Rate, premium_provision: Amount) -> Amount:
    return ZERO if any(together(part) is ZERO for part in (share, premium_provision)) else share * premium_provision


@recoverables_premium.revised(columns="by_ratio")
def premium_by_ratio(net_to_gross: Rate, premium_provision: Amount) -> Amount:
    return ZERO if together(premium_provision) is ZERO else (1 - net_to_gross) * premium_provision


@recoverables_premium.revised(columns="by_treaty")
def premium_by_treaty(treaty_coming_claims: Amount, treaty_coming_premiums: Amount) -> Amount:
    return sum_rows(treaty_coming_claims - treaty_coming_premiums)


@post("TP.recoverables_claims", "REC_C", "Recoverables on claims and cash flows", columns="reinsurance")
def recoverables_claims(recoverables: Amount, recoverables_premium: Amount) -> Amount:
    return recoverables - recoverables_premium


@recoverables_claims.revised(columns="by_payments")
def claims_by_payments(ceded_payments: Amount, discount: Number) -> Amount:
    return sum_rows(ceded_payments * discount)


@recoverables_claims.revised(columns="ceded_by_period")
def claims_by_period(yearly_ceded: Amount, discount: Number, period_ceded: Amount, period_discount: Number) -> Amount:
    return sum_rows(yearly_ceded * discount) + sum_rows(period_ceded * period_discount)


@post("TP.ceded_payments", "X", "Ceded payments", columns="ceded_by_period")
def ceded_payments(yearly_ceded: Amount, period_ceded: Amount, period_year: Expression) -> Amount:
    return yearly_ceded + group_sum(period_ceded, period_year)


@post(
    "TP.duration", "Dur", "Modified duration",
    columns="may_default", bind={"paid": "payments", "value": ("payments_value", "nothing")},
)  # fmt: skip
def duration(time: Years, paid: Amount, discount: Number, rate: Rate, value: Amount) -> Years:
    return where(absolute(value) > 0, sum_rows(time * paid * discount * (1 + rate) ** -1) / value, 0)


@duration.revised(columns="defaults_by_period", bind={"claims": "period_claims"} | or_nothing("outgo", "indexed"))
def duration_by_period(
    time: Years,
    outgo: Amount,
    indexed: Amount,
    discount: Number,
    rate: Rate,
    period_time: Years,
    claims: Amount,
    period_discount: Number,
    period_rate: Rate,
    value: Amount,
) -> Years:
    timed = sum_rows(period_time * claims * period_discount * (1 + period_rate) ** -1)
    if (yearly := together(outgo, indexed)) is not ZERO:
        timed = sum_rows(time * yearly * discount * (1 + rate) ** -1) + timed
    return where(absolute(value) > 0, timed / value, 0)


@duration.revised(columns="defaults_at_once", bind={"rate": "half_year_rate"})
def duration_without_payments(rate: Rate) -> Years:
    return 0.5 / (1 + rate)


@duration.revised(columns="by_reinsurer")
def duration_of_what_is_ceded(reinsurer_duration: Years, reinsurer_claims: Amount) -> Years:
    whole = sum_rows(reinsurer_claims)
    return where(absolute(whole) > 0, sum_rows(reinsurer_duration * reinsurer_claims) / whole, 0)


@post("TP.default_adjustment", "Adj", "Adjustment for default", columns="may_default")
def default_adjustment(lost_share: Number, default_probability: Rate, duration: Years, recoverables: Amount) -> Amount:
    return -maximum(lost_share * (default_probability / (1 - default_probability)) * duration * recoverables, 0)


@post(
    "TP.reinsurer_loss", "L", "Expected loss", columns="by_reinsurer",
    bind={"chance": "reinsurer_default", "claims": "reinsurer_claims", "premium": "reinsurer_premium"},
)  # fmt: skip
def reinsurer_loss(
    lost_share: Number,
    chance: Rate,
    reinsurer_duration: Years,
    claims: Amount,
    premium_duration: Years,
    premium: Amount,
) -> Amount:
    owed = maximum(reinsurer_duration * claims, 0) + maximum(premium_duration * premium, 0)
    return lost_share * (chance / (1 - chance)) * owed


@default_adjustment.revised(columns="by_reinsurer")
def adjustment_by_reinsurer(reinsurer_loss: Amount) -> Amount:
    return -sum_rows(reinsurer_loss)


@post("TP.net", "BE_net", "Net best estimate", columns="lines", bind=or_nothing("recoverables", "default_adjustment"))
def net(best_estimate: Amount, recoverables: Amount, default_adjustment: Amount) -> Amount:
    ceded = together(recoverables, default_adjustment)
    return best_estimate if ceded is ZERO else best_estimate - ceded
