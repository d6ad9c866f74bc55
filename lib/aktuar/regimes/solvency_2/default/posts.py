"""The loss from counterparties that default."""

from aktuar.actuarial import default_risk
from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import Amount, Expression, Number, Rate, group_sum, maximum, sum_rows, where
from aktuar.regimes.solvency_2.figures import deriving

_NAMED = "counterparties"


@post("SCR.reinsurer_lgd", "LGD_re", "Loss on the reinsurer", when=_NAMED)
def reinsurer_lgd(
    reinsurance_lost: Rate,
    reinsurer_recoverables: Amount,
    mitigation_share: Rate,
    reinsurer_mitigation: Amount,
    reinsurer_collateral: Amount,
) -> Amount:
    exposure = reinsurer_recoverables + mitigation_share * reinsurer_mitigation - reinsurer_collateral
    return maximum(reinsurance_lost * exposure, 0)


@post("SCR.derivative_lgd", "LGD_der", "Loss on the derivatives", when=_NAMED)
def derivative_lgd(
    derivatives_lost: Rate,
    netting_value: Amount,
    mitigation_share: Rate,
    netting_mitigation: Amount,
    collateral_share: Rate,
    netting_collateral: Amount,
) -> Amount:
    exposure = netting_value + mitigation_share * netting_mitigation - collateral_share * netting_collateral
    return maximum(derivatives_lost * exposure, 0)


@post("SCR.lgd.banks", "LGD_b", "Loss on deposits and derivatives", when=_NAMED)
def bank_loss(
    deposit_value: Amount, deposit_name: Expression, derivative_lgd: Amount, netting_name: Expression
) -> Amount:
    return group_sum(deposit_value, deposit_name) + group_sum(derivative_lgd, netting_name)


@post("SCR.pd.banks", "EL_b", "Expected loss on those", when=_NAMED)
def bank_expected(
    deposit_pd: Rate,
    deposit_value: Amount,
    deposit_name: Expression,
    netting_pd: Rate,
    derivative_lgd: Amount,
    netting_name: Expression,
) -> Number:
    return group_sum(deposit_pd * deposit_value, deposit_name) + group_sum(netting_pd * derivative_lgd, netting_name)


@post("SCR.lgd", "LGD", "Loss given default", when=_NAMED)
def default_loss(reinsurer_lgd: Amount, reinsurer_name: Expression, bank_loss: Amount) -> Amount:
    return group_sum(reinsurer_lgd, reinsurer_name) + bank_loss


@post("SCR.pd", "p", "Probability of default", when=_NAMED)
def default_probability(
    reinsurer_pd: Rate,
    reinsurer_lgd: Amount,
    reinsurer_name: Expression,
    bank_expected: Number,
    default_loss: Amount,
    unrated_default: Rate,
) -> Rate:
    expected = group_sum(reinsurer_pd * reinsurer_lgd, reinsurer_name) + bank_expected
    # A name with nothing to lose adds nothing, but the double sum must not divide by zero.
    return where(default_loss > 0, expected / default_loss, unrated_default)


default_weight = post("SCR.variance.weight", "w", "Weight", when=_NAMED)(default_risk.default_weight)
shared_variance = post("SCR.variance.shared", "v", "Shared variance", when=_NAMED)(default_risk.shared_variance)
own_variance = post("SCR.variance.own", "u", "Own variance", when=_NAMED)(default_risk.own_variance)


@post("SCR.variance", "V", "Variance of the loss", when=_NAMED)
def default_variance(shared_variance: Number, own_variance: Number) -> Number:
    return sum_rows(shared_variance) + sum_rows(own_variance)


default_sigma = post("SCR.sigma", "σ", "Standard deviation of the loss", when=_NAMED)(default_risk.default_sigma)


@post("SCR.lgd.total", "TLGD", "Loss if all default", when=_NAMED)
def total_default_loss(default_loss: Amount) -> Amount:
    return sum_rows(default_loss)


default_type1 = deriving("default_type1")(default_risk.type_1_loss)


@deriving("default_type2", bind=or_nothing("unsecured_mortgages"))
def default_type2(
    overdue_fall: Rate,
    overdue_receivables: Amount,
    receivable_fall: Rate,
    receivables: Amount,
    unsecured_mortgages: Amount,
) -> Amount:
    return overdue_fall * overdue_receivables + receivable_fall * together(receivables, unsecured_mortgages)
