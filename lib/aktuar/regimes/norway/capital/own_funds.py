"""Buffer capital and its tiers: Q."""

from aktuar.engine import post, variant
from aktuar.engine.expression import Amount, Rate, maximum, minimum


@post("Q.5", "EK", "Equity", "Egenkapital ekskl. delårsresultat")
def equity(contributed_equity: Amount, risk_equalisation_fund: Amount, retained_earnings: Amount) -> Amount:
    return contributed_equity + risk_equalisation_fund + retained_earnings


@post("Q.8", "JA", "Revaluation of the provisions", "Justering i avsetninger")
def revaluation(booked: Amount, buffers: Amount, best_estimate: Amount, risk_margin: Amount) -> Amount:
    return booked + buffers - (best_estimate + risk_margin)


@post("Q.13", "EK_corr", "Corrected equity", "Korrigert egenkapital")
def corrected_equity(equity: Amount, unpaid_capital: Amount, revaluation: Amount, interim_result: Amount) -> Amount:
    return equity - unpaid_capital + revaluation + interim_result


@post("Q.14.core", "K_0", "Tier 1 before hybrid bonds", bind={"deducted": "financial_subsidiaries"})
def core_tier_1(
    corrected_equity: Amount, risk_equalisation_fund: Amount, intangibles: Amount, deducted: Amount
) -> Amount:
    return corrected_equity - risk_equalisation_fund - intangibles - deducted


@post("Q.14.limit", "FO_max", "Room for hybrid bonds in tier 1")
def hybrid_room(hybrid_limit: Rate, core_tier_1: Amount) -> Amount:
    return hybrid_limit / (1 - hybrid_limit) * maximum(core_tier_1, 0)


@post("Q.14.hybrid", "FO_K1", "Hybrid bonds that count in tier 1", "Fondsobligasjoner i kategori 1")
def tier_1_hybrids(hybrid_bonds: Amount, hybrid_room: Amount) -> Amount:
    return minimum(hybrid_bonds, hybrid_room)


@post("Q.14", "K_1", "Tier 1", "Kapital av kategori 1")
def tier_1(core_tier_1: Amount, tier_1_hybrids: Amount) -> Amount:
    return core_tier_1 + tier_1_hybrids


@post("Q.15", "K_2", "Tier 2", "Kapital av kategori 2")
def tier_2(
    perpetual_loans: Amount,
    dated_loans: Amount,
    hybrid_bonds: Amount,
    tier_1_hybrids: Amount,
    risk_equalisation_fund: Amount,
) -> Amount:
    return perpetual_loans + dated_loans + (hybrid_bonds - tier_1_hybrids) + risk_equalisation_fund


@post("Q.16.limit", "K_23,max", "Room for tiers 2 and 3")
def lower_tiers_room(lower_tiers_limit: Rate, total_loss: Amount) -> Amount:
    return lower_tiers_limit * total_loss


@post("Q.16", "K_2,counted", "Tier 2 that counts", "Tellende kapital av kategori 2")
def counted_tier_2(tier_2: Amount, lower_tiers_room: Amount) -> Amount:
    return minimum(tier_2, lower_tiers_room)


@post("Q.17.available", "K_3", "Tier 3", "Kapital av kategori 3")
def tier_3(unpaid_capital: Amount, supplementary_calls: Amount) -> Amount:
    return unpaid_capital + supplementary_calls


@post("Q.17.limit", "K_3,max", "Room for tier 3")
def tier_3_room(lower_tiers_room: Amount, tier_3_limit: Rate, total_loss: Amount, counted_tier_2: Amount) -> Amount:
    return minimum(lower_tiers_room - counted_tier_2, tier_3_limit * total_loss)


@post("Q.17", "K_3,counted", "Tier 3 that counts", "Tellende kapital av kategori 3")
def counted_tier_3(tier_3: Amount, tier_3_room: Amount) -> Amount:
    return minimum(tier_3, tier_3_room)


@post("Q.18", "K", "Capital in the three tiers", "Tilgjengelig solvenskapital")
def tiered_capital(tier_1: Amount, counted_tier_2: Amount, counted_tier_3: Amount) -> Amount:
    return tier_1 + counted_tier_2 + counted_tier_3


@post("Q.24.buffer", "KA_pos", "Biometric buffer in the provisions", "Forsikringsbuffer")
def biometric_buffer(biometric_correction: Amount) -> Amount:
    return maximum(-biometric_correction, 0)


loss_with_insurance = variant(
    "Q.24.with", "S_with", "A.6 without lapse risk",
    of="basic_loss", replacing={"life_module": "life_loss_without_lapse"},
)  # fmt: skip
loss_without_insurance = variant(
    "Q.24.without", "S_without", "A.6 without life and health risk",
    of="basic_loss", replacing={"life_module": None, "health_module": None},
)  # fmt: skip


@post("Q.24", "KA_counted", "Biometric buffer that counts", "Biometrisk korreksjon som kan medregnes")
def counted_biometric_buffer(
    biometric_buffer: Amount, loss_with_insurance: Amount, loss_without_insurance: Amount
) -> Amount:
    return minimum(biometric_buffer, loss_with_insurance - loss_without_insurance)


@post("Q.25", "BK", "Buffer capital", "Tilgjengelig bufferkapital")
def buffer_capital(
    tiered_capital: Amount,
    buffers: Amount,
    investment_choice_premium_fund: Amount,
    unrecognised_asset_gains: Amount,
    counted_biometric_buffer: Amount,
) -> Amount:
    other = investment_choice_premium_fund + unrecognised_asset_gains + counted_biometric_buffer
    return tiered_capital + buffers + other
