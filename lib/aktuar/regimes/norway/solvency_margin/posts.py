"""The solvency margin of §§ 4 to 10 of the main regulation."""

from aktuar.engine import post
from aktuar.engine.expression import ZERO, Amount, Number, Rate, maximum, minimum, sum_rows, where
from aktuar.regimes.norway.capital import requirement_2019


def _basis(base: str, kind: str) -> dict[str, str]:
    return {"base": base, "limit": f"{kind}_limit", "below": f"{kind}_margin_below", "above": f"{kind}_margin_above"}


@post("SM.fund", "F", "Insurance fund", "Brutto forsikringsfond")
def insurance_fund(
    premium_reserve: Amount, premium_fund: Amount, pensioners_surplus_fund: Amount, buffers: Amount
) -> Amount:
    return premium_reserve + premium_fund + pensioners_surplus_fund + buffers


@post("SM.fund_retention", "e_F", "Share of the fund that is retained")
def fund_retention(insurance_fund: Amount, reinsured_fund: Amount, least_fund_retention: Rate) -> Rate:
    retained = maximum((insurance_fund - reinsured_fund) / insurance_fund, least_fund_retention)
    return where(insurance_fund > 0, retained, 1)


@post("SM.first", "R_1", "Margin on the fund", "Første resultat")
def first_result(
    fund_margin: Rate, insurance_fund: Amount, buffer_deduction: Rate, buffers: Amount, fund_retention: Rate
) -> Amount:
    return fund_margin * (insurance_fund - buffer_deduction * buffers) * fund_retention


@post("SM.risk_retention", "e_R", "Share of the sum at risk that is retained")
def risk_retention(gross_at_risk: Amount, net_at_risk: Amount, least_risk_retention: Rate) -> Rate:
    return where(gross_at_risk > 0, maximum(net_at_risk / gross_at_risk, least_risk_retention), 1)


@post("SM.second", "R_2", "Margin on the sum at risk", "Annet resultat")
def second_result(
    gross_at_risk: Amount,
    term_3_years: Amount,
    term_5_years: Amount,
    at_risk_margin: Rate,
    three_year_margin: Rate,
    five_year_margin: Rate,
    risk_retention: Rate,
) -> Amount:
    longer = at_risk_margin * (gross_at_risk - term_3_years - term_5_years)
    return (longer + three_year_margin * term_3_years + five_year_margin * term_5_years) * risk_retention


@post("SM.claims_ratio", "e_E", "Share of claims that is retained", when="non_life")
def claims_retention(gross_claims: Amount, net_claims: Amount, least_claims_retention: Rate) -> Rate:
    gross = sum_rows(gross_claims)
    return where(gross > 0, maximum(sum_rows(net_claims) / gross, least_claims_retention), 1)


@post("SM.premium_limit", "P_step", "The step in the premiums", when="non_life", bind={"step": "premium_step"})
def premium_limit(step: Number, euro_rate: Number, case_unit: Number) -> Amount:
    return step * euro_rate / case_unit


@post(
    "SM.by_premiums", "R_P", "Margin by premiums", "Beregningsmetode nr. 1", when="non_life",
    bind=_basis("premiums", "premium"),
)  # fmt: skip
def by_premiums(base: Amount, limit: Amount, below: Rate, above: Rate, claims_retention: Rate) -> Amount:
    return (below * minimum(base, limit) + above * maximum(base - limit, 0)) * claims_retention


@post("SM.average_claims", "E_avg", "Average claims", when="non_life")
def average_claims(gross_claims: Amount) -> Amount:
    return sum_rows(gross_claims) / 3


claims_limit = premium_limit.again("SM.claims_limit", "E_step", "The step in the claims", bind={"step": "claims_step"})
by_claims = by_premiums.again(
    "SM.by_claims", "R_E", "Margin by claims", "Beregningsmetode nr. 2",
    bind=_basis("average_claims", "claims"),
)  # fmt: skip


@post("SM.third", "R_3", "Margin on other cover", "Tredje resultat", when="non_life")
def third_result(by_premiums: Amount, by_claims: Amount) -> Amount:
    return maximum(by_premiums, by_claims)


@third_result.revised(when=None, unless="non_life")
def no_other_cover() -> Amount:
    return ZERO


@post("SM.requirement", "SMK", "Solvency margin requirement", "Solvensmarginkrav")
def required_margin(first_result: Amount, second_result: Amount, third_result: Amount) -> Amount:
    return first_result + second_result + third_result


@post("SM.capital", "SM", "Solvency margin capital", "Solvensmarginkapital")
def available_margin(
    regulatory_capital: Amount, margin_share: Rate, risk_equalisation_fund: Amount, buffers: Amount
) -> Amount:
    return regulatory_capital + margin_share * (risk_equalisation_fund + buffers)


margin_coverage = requirement_2019.coverage.again(
    "SM.coverage", "SMD", "Coverage of the solvency margin", "Solvensmargindekning",
    bind={"capital_at_hand": "available_margin", "total_loss": "required_margin"},
)  # fmt: skip
