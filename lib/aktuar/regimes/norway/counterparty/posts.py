"""Counterparty risk: M."""

from aktuar.actuarial import default_risk
from aktuar.engine import post
from aktuar.engine.expression import (
    Amount,
    Expression,
    Number,
    Rate,
    aggregate,
    group_sum,
    lookup,
    maximum,
    sum_rows,
    where,
)


@post("M.3.share", "a", "Share of all receivables")
def treaty_share(receivable: Amount) -> Rate:
    return where(sum_rows(receivable) > 0, receivable / sum_rows(receivable), 0)


@post("M.3.effect", "RE", "Risk mitigation", "Risikoreduserende effekt")
def treaty_mitigation(
    has_own_mitigation: Number,
    own_mitigation: Amount,
    loss_without_reinsurance: Amount,
    loss_with_reinsurance: Amount,
    treaty_share: Rate,
) -> Amount:
    shared_out = (loss_without_reinsurance - loss_with_reinsurance) * treaty_share
    return where(has_own_mitigation > 0, own_mitigation, shared_out)


@post("M.3", "LGD_re", "Loss on a treaty", "Antatt kostnad ved mislighold")
def treaty_loss(
    reinsurance_loss_share: Rate,
    receivable: Amount,
    treaty_mitigation: Amount,
    collateral_share: Rate,
    treaty_collateral: Amount,
) -> Amount:
    return maximum(reinsurance_loss_share * (receivable + treaty_mitigation - collateral_share * treaty_collateral), 0)


@post("M.4", "LGD_der", "Loss on a derivative", "Antatt kostnad ved mislighold")
def derivative_loss(
    derivative_loss_share: Rate,
    derivative_value: Amount,
    derivative_mitigation: Amount,
    collateral_share: Rate,
    derivative_collateral: Amount,
) -> Amount:
    at_stake = maximum(derivative_value, 0) + derivative_mitigation - collateral_share * derivative_collateral
    return maximum(derivative_loss_share * at_stake, 0)


@post("M.6.lgd", "LGD", "Loss given default", "Antatt kostnad ved mislighold")
def default_loss(
    treaty_loss: Amount,
    treaty_party: Expression,
    derivative_loss: Amount,
    derivative_party: Expression,
    deposit: Amount,
    deposit_party: Expression,
) -> Amount:
    treaties, derivatives = group_sum(treaty_loss, treaty_party), group_sum(derivative_loss, derivative_party)
    return treaties + derivatives + group_sum(deposit, deposit_party)


@post("M.6.expected", "EL", "Expected loss")
def expected_loss(
    default_probabilities: Rate,
    treaty_loss: Amount,
    treaty_rating: Expression,
    treaty_party: Expression,
    derivative_loss: Amount,
    derivative_rating: Expression,
    derivative_party: Expression,
    deposit: Amount,
    deposit_rating: Expression,
    deposit_party: Expression,
) -> Number:
    return (
        group_sum(lookup(default_probabilities, treaty_rating) * treaty_loss, treaty_party)
        + group_sum(lookup(default_probabilities, derivative_rating) * derivative_loss, derivative_party)
        + group_sum(lookup(default_probabilities, deposit_rating) * deposit, deposit_party)
    )


@post("M.6.pd", "p", "Probability of default", "Misligholdssannsynlighet")
def default_probability(
    expected_loss: Number, default_loss: Amount, default_probabilities: Rate, worst_rating: Expression
) -> Rate:
    # A counterparty with nothing to lose adds nothing, but the double sum must not divide by zero.
    return where(default_loss > 0, expected_loss / default_loss, lookup(default_probabilities, worst_rating))


default_weight = post("M.6.weight", "w", "Weight")(default_risk.default_weight)
shared_variance = post("M.6.shared", "v", "Shared variance")(default_risk.shared_variance)
own_variance = post("M.6.own", "u", "Own variance")(default_risk.own_variance)


@post("M.6.inter", "V_inter", "Variance from defaults that come together", bind={"parts": "shared_variance"})
def inter_variance(parts: Number) -> Number:
    return sum_rows(parts)


intra_variance = inter_variance.again(
    "M.6.intra", "V_intra", "Variance from single defaults", bind={"parts": "own_variance"}
)


@post("M.7", "V", "Variance of the loss", "Varians til tapsfordelingen")
def default_variance(inter_variance: Number, intra_variance: Number) -> Number:
    return inter_variance + intra_variance


default_sigma = post("M.8.sigma", "σ", "Standard deviation of the loss", "Standardavvik")(default_risk.default_sigma)


@post("M.8.lgd", "TLGD", "Loss if all default")
def total_default_loss(default_loss: Amount) -> Amount:
    return sum_rows(default_loss)


type_1_loss = post("M.8", "K_1", "Type 1 exposures", "Samlet tapspotensial for type 1-eksponering")(
    default_risk.type_1_loss
)


@post("M.14", "K_2", "Type 2 exposures", "Samlet tapspotensial for type 2-eksponering")
def type_2_loss(
    ordinary_exposure_factor: Rate,
    other_exposures: Amount,
    mortgages_above_60: Amount,
    overdue_factor: Rate,
    overdue_from_intermediaries: Amount,
    premiums_not_due_factor: Rate,
    premiums_not_due: Amount,
) -> Amount:
    return (
        ordinary_exposure_factor * (other_exposures + mortgages_above_60)
        + overdue_factor * overdue_from_intermediaries
        + premiums_not_due_factor * premiums_not_due
    )


@post("M.15", "T_K", "Counterparty risk", "Samlet tapspotensial for motpartsrisiko")
def counterparty_loss(counterparty_correlations: Number, type_1_loss: Amount, type_2_loss: Amount) -> Amount:
    return aggregate(counterparty_correlations, type_1_loss, type_2_loss)
