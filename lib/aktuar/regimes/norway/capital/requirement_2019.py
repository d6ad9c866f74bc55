"""The posts that the regulation of 2019 adds, or calculates otherwise than the guide."""

from aktuar.engine import post, variant
from aktuar.engine.expression import (
    UNDEFINED,
    Amount,
    Columns,
    Number,
    Percent,
    Rate,
    Years,
    add,
    aggregate,
    interpolate,
    maximum,
    minimum,
    where,
)
from aktuar.regimes.norway.capital import own_funds, total
from aktuar.regimes.norway.counterparty import posts as counterparty
from aktuar.regimes.norway.insurance import posts as insurance
from aktuar.regimes.norway.liabilities import best_estimate as provisions
from aktuar.regimes.norway.liabilities import provisions as liabilities
from aktuar.regimes.norway.liabilities import run_off
from aktuar.regimes.norway.market import interest, risks

# The guide's posts that the regulation has no counterpart to.
DROPPED = (
    "repricing", "yearly_repricing", "run_off_repricing", "financing_loss_up", "financing_loss_down",
    "premium_volume", "segment_volume", "segment_deviation", "segment_sigma", "health_volume",
    "health_deviation", "health_sigma", "non_life_health_loss",
    "gross_provisions", "unit_linked_provisions", "unit_linked_costs", "ordinary_operational_loss",
    "unit_linked_operational_loss", "loss_with_insurance",
)  # fmt: skip


@liabilities.liability_value.revised()
def liability_value(guaranteed_benefits: Amount, future_bonuses: Amount) -> Amount:
    return guaranteed_benefits + future_bonuses


yearly_liability_value = run_off.yearly(liability_value, "β.6")


@run_off.yearly_market_rate.revised(name="yearly_market_rate")
def yearly_market_rate(spot: Rate, term: Years) -> Rate:
    return (interpolate(spot, term) + interpolate(spot, maximum(term - 1, 1))) / 2


bond_year_rate = interest.for_cash_flows(yearly_market_rate, "β.11.rate")


strengthened = provisions.strengthened.changed(only=None)


@provisions.guarantee_correction.revised(bind={"guarantee_premium": ("guarantee_premium", "nothing")})
def guarantee_correction(guarantee_premium: Amount) -> Amount:
    return guarantee_premium


@provisions.margins.revised(only=None)
def margins(
    asset_management_margin: Amount,
    biometric_margin: Amount,
    administration_margin: Amount,
    sponsor_contributions: Amount,
) -> Amount:
    return asset_management_margin + biometric_margin + administration_margin + sponsor_contributions


counted_correction = provisions.counted_correction.changed(only=None)


@provisions.buffers.revised()
def buffers(
    buffer_fund: Amount,
    additional_reserves_one_year: Amount,
    additional_reserves_other: Amount,
    market_value_reserve: Amount,
) -> Amount:
    return buffer_fund + additional_reserves_one_year + additional_reserves_other + market_value_reserve


investment_choice_estimate = provisions.one_year_estimate.changed(only=("invvalg",))
interest_loss_up = interest.interest_loss_up.changed(when="bonds_by_cash_flows", bind={"assets": "cash_flow_assets_up"})
interest_loss_down = interest.interest_loss_down.changed(
    name="interest_loss_down", when="bonds_by_cash_flows", bind={"assets": "cash_flow_assets_down"}
)


@risks.adjustment.revised()
def adjustment(raw_adjustment: Rate, adjustment_limit: Rate) -> Rate:
    return maximum(-adjustment_limit, minimum(raw_adjustment, adjustment_limit))


@risks.equity_fall.revised(only=("infrastructure",))
def infrastructure_fall(equity_base_fall: Rate, infrastructure_adjustment_share: Rate, adjustment: Rate) -> Rate:
    return equity_base_fall + infrastructure_adjustment_share * adjustment


@risks.equity_loss.revised(bind={"infrastructure": "equity_kind_loss.infrastructure"})
def equity_loss(equity_correlations: Number, type1: Amount, type2: Amount, infrastructure: Amount) -> Amount:
    return aggregate(equity_correlations, type1, type2 + infrastructure)


@risks.market_loss.revised()
def market_loss(
    interest_loss_up: Amount, interest_loss_down: Amount, market_loss_up: Amount, market_loss_down: Amount
) -> Amount:
    return where(interest_loss_up > interest_loss_down, market_loss_up, market_loss_down)


@counterparty.treaty_loss.revised()
def treaty_loss(
    reinsurance_loss_share: Rate,
    receivable: Amount,
    reinsurance_effect_share: Rate,
    treaty_mitigation: Amount,
    collateral_share: Rate,
    treaty_collateral: Amount,
) -> Amount:
    lost = reinsurance_loss_share * (receivable + reinsurance_effect_share * treaty_mitigation)
    return maximum(lost - collateral_share * treaty_collateral, 0)


@counterparty.derivative_loss.revised()
def derivative_loss(
    derivative_loss_share: Rate,
    derivative_value: Amount,
    derivative_mitigation: Amount,
    collateral_share: Rate,
    derivative_collateral: Amount,
) -> Amount:
    lost = derivative_loss_share * (derivative_value + derivative_mitigation)
    return maximum(lost - collateral_share * derivative_collateral, 0)


@counterparty.type_2_loss.revised()
def type_2_loss(
    ordinary_exposure_factor: Rate,
    other_exposures: Amount,
    premiums_not_due: Amount,
    mortgages_above_60: Amount,
    overdue_factor: Rate,
    overdue_from_intermediaries: Amount,
) -> Amount:
    ordinary = other_exposures + premiums_not_due + mortgages_above_60
    return ordinary_exposure_factor * ordinary + overdue_factor * overdue_from_intermediaries


@insurance.health_loss.revised()
def health_loss(life_like_health_loss: Amount) -> Amount:
    return life_like_health_loss


@total.operational_loss.revised()
def operational_loss(
    operational_cap: Rate, basic_loss: Amount, operational_factor: Rate, best_estimate: Amount
) -> Amount:
    return minimum(operational_cap * basic_loss, operational_factor * maximum(best_estimate, 0))


@post("SK.tax", "TE_US", "Loss absorbed by deferred tax", "Tapsabsorberende evne til utsatt skatt")
def tax_relief(tax_rate: Rate, basic_loss: Amount, operational_module: Amount) -> Amount:
    return tax_rate * (basic_loss + operational_module)


@total.total_loss.revised()
def total_loss(basic_loss: Amount, operational_module: Amount, tax_relief: Amount) -> Amount:
    return basic_loss + operational_module - tax_relief


@post("SK.transitional_share", "a", "Share that the transitional rule still allows")
def transitional_share(transitional_end: Number, valuation_year: Number, transitional_years: Number) -> Rate:
    return maximum(0, minimum((transitional_end - valuation_year) / transitional_years, 1))


@post("SK.transitional", "OF", "Transitional relief", "Fradrag etter overgangsbestemmelsen")
def transitional_relief(
    transitional_share: Rate, best_estimate: Amount, risk_margin: Amount, booked: Amount, buffers: Amount
) -> Amount:
    return transitional_share * maximum(best_estimate + risk_margin - booked - buffers, 0)


@own_funds.revaluation.revised()
def revaluation(
    booked: Amount, buffers: Amount, best_estimate: Amount, risk_margin: Amount, transitional_relief: Amount
) -> Amount:
    return booked + buffers - (best_estimate + risk_margin - transitional_relief)


core_tier_1 = own_funds.core_tier_1.changed(bind={"deducted": "deferred_tax_asset"})


@own_funds.tier_2.revised()
def tier_2(
    perpetual_loans: Amount,
    dated_loans: Amount,
    hybrid_bonds: Amount,
    tier_1_hybrids: Amount,
    risk_equalisation_fund: Amount,
    ancillary_tier_2: Amount,
) -> Amount:
    return perpetual_loans + dated_loans + (hybrid_bonds - tier_1_hybrids) + risk_equalisation_fund + ancillary_tier_2


@own_funds.tier_3.revised()
def tier_3(deferred_tax_asset: Amount, other_tier_3: Amount) -> Amount:
    return deferred_tax_asset + other_tier_3


@own_funds.biometric_buffer.revised()
def biometric_buffer(biometric_correction: Columns) -> Amount:
    return add(maximum(-correction, 0) for correction in biometric_correction)


loss_without_insurance = variant(
    "Q.24.without", "SK_without", "A.8 without life and health risk",
    of="total_loss", replacing={"life_module": None, "health_module": None},
)  # fmt: skip
counted_biometric_buffer = own_funds.counted_biometric_buffer.changed(bind={"loss_with_insurance": "total_loss"})


@post("SK.coverage", "SKD", "Coverage of the requirement", "Solvenskapitaldekning")
def coverage(capital_at_hand: Amount, total_loss: Amount) -> Percent:
    return where(total_loss > 0, capital_at_hand / total_loss * 100, UNDEFINED)


capital_without_transitional = variant(
    "SK.own_funds_without_transitional", "AK_0", "Own funds without the transitional rule",
    of="buffer_capital", replacing={"transitional_relief": None},
)  # fmt: skip
coverage_without_transitional = coverage.again(
    "SK.coverage_without_transitional", "SKD_0", "Coverage without the transitional rule",
    "Solvenskapitaldekning uten overgangsregel", bind={"capital_at_hand": "capital_without_transitional"},
)  # fmt: skip
