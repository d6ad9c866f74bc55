"""The buffer capital of stress test II: q."""

from aktuar.engine import carried, post, variant
from aktuar.engine.expression import Amount, Rate, maximum, minimum


@post("q.4", "RF_SM", "Risk equalisation fund in the margin capital", "Risikoutjevningsfond medregnet")
def margin_fund(margin_share: Rate, risk_equalisation_fund: Amount) -> Amount:
    return margin_share * risk_equalisation_fund


@post("q.4.minimum", "RF_min", "What is left of it after the stress")
def remaining_margin_fund(margin_share: Rate, risk_equalisation_fund: Amount, counted_fund: Amount) -> Amount:
    return margin_share * (risk_equalisation_fund - counted_fund)


@post("q.5", "TA_SM", "Additional reserves in the margin capital", "Tilleggsavsetninger medregnet")
def margin_reserves(
    margin_share: Rate, additional_reserves_one_year: Amount, additional_reserves_other: Amount
) -> Amount:
    return margin_share * (additional_reserves_one_year + additional_reserves_other)


@post("q.5.minimum", "TA_min", "What is left of them after the stress")
def remaining_margin_reserves(margin_share: Rate, additional_reserves_other: Amount) -> Amount:
    return margin_share * additional_reserves_other


@post("q.6", "SM", "Solvency margin capital", "Solvensmarginkapital")
def total_margin_capital(margin_capital: Amount, margin_fund: Amount, margin_reserves: Amount) -> Amount:
    return margin_capital + margin_fund + margin_reserves


@post("q.7", "AK_min", "Least capital that the margin needs (reconstructed)", "Minstekrav til ansvarlig kapital")
def least_capital(
    margin_requirement: Amount,
    remaining_margin_fund: Amount,
    remaining_margin_reserves: Amount,
    core_deduction: Amount,
    supplementary_deduction: Amount,
) -> Amount:
    uncovered = maximum(margin_requirement - remaining_margin_fund - remaining_margin_reserves, 0)
    return uncovered + core_deduction + supplementary_deduction


@post("q.8", "EK_core", "Equity in core capital", "Bokført egenkapital i kjernekapitalen")
def core_equity(contributed_equity: Amount, unpaid_capital: Amount, retained_earnings: Amount) -> Amount:
    return contributed_equity - unpaid_capital + retained_earnings


@post("q.12", "KK_0", "Core capital before the deduction", "Kjernekapital før 50/50-fradrag")
def gross_core_capital(
    core_equity: Amount, core_hybrid_bonds: Amount, core_interim_items: Amount, core_adjustments: Amount
) -> Amount:
    return core_equity + core_hybrid_bonds + core_interim_items + core_adjustments


@post("q.14", "KK", "Core capital", "Kjernekapital")
def core_capital(gross_core_capital: Amount, core_deduction: Amount) -> Amount:
    return gross_core_capital - core_deduction


book_perpetual_loans = carried(
    "q.15", "AL_perp", "Perpetual subordinated loans", "Evigvarende ansvarlig lånekapital", of="perpetual_loans"
)
book_dated_loans = carried(
    "q.17", "AL_dated", "Dated subordinated loans", "Tidsbegrenset ansvarlig lånekapital", of="dated_loans"
)


@post("q.19", "TK_0", "Supplementary capital before the deduction", "Tilleggskapital før 50/50-fradrag")
def gross_supplementary_capital(
    book_perpetual_loans: Amount,
    supplementary_hybrid_bonds: Amount,
    book_dated_loans: Amount,
    non_counting_loans: Amount,
) -> Amount:
    return book_perpetual_loans + supplementary_hybrid_bonds + book_dated_loans + non_counting_loans


@post("q.21", "TK", "Supplementary capital", "Tilleggskapital")
def supplementary_capital(gross_supplementary_capital: Amount, supplementary_deduction: Amount) -> Amount:
    return gross_supplementary_capital - supplementary_deduction


@post(
    "q.22", "KKM_0", "Equity that can be lost within the margin (reconstructed)", "Maksimal reduksjon i egenkapitalen"
)
def room_above_margin(
    gross_core_capital: Amount,
    core_interim_items: Amount,
    least_capital: Amount,
    gross_supplementary_capital: Amount,
    core_deduction: Amount,
    supplementary_capital: Amount,
) -> Amount:
    deductions = core_deduction + maximum(-supplementary_capital, 0)
    return gross_core_capital - core_interim_items - maximum(least_capital - gross_supplementary_capital, deductions)


@post("q.23", "KKM", "Core capital margin (reconstructed)", "Kjernekapitalmargin")
def core_capital_margin(
    room_above_margin: Amount,
    core_capital: Amount,
    supplementary_capital: Amount,
    core_interim_items: Amount,
    minimum_capital: Amount,
) -> Amount:
    return minimum(room_above_margin, core_capital + supplementary_capital - core_interim_items - minimum_capital)


book_interim_result = carried("q.24", "DR", "Interim result", "Delårsresultat", of="interim_result")
book_reserves = carried(
    "q.25", "TA_1", "Additional reserves usable in one year", "Tilleggsavsetninger", of="additional_reserves_one_year"
)
book_value_reserve = carried("q.26", "KF", "Market value reserve", "Kursreguleringsfond", of="market_value_reserve")
book_fund = carried("q.28", "RF", "Risk equalisation fund", "Risikoutjevningsfond", of="risk_equalisation_fund")
book_loss_without_insurance = variant(
    "q.29.without", "S_without", "a.6 without life and health risk",
    of="book_total_loss", replacing={"book_life_module": None, "book_health_module": None},
)  # fmt: skip


@post("q.29", "RF_counted", "Risk equalisation fund that counts", "Risikoutjevningsfond som kan medregnes")
def counted_fund(book_fund: Amount, book_total_loss: Amount, book_loss_without_insurance: Amount) -> Amount:
    return minimum(book_fund, book_total_loss - book_loss_without_insurance)


book_premium_fund = carried(
    "q.30", "PF_YI", "Premium fund of defined-benefit schemes with investment choice",
    "Premiefond med investeringsvalg", of="investment_choice_premium_fund",
)  # fmt: skip


@post("q.31", "BK", "Buffer capital", "Tilgjengelig bufferkapital")
def book_buffer_capital(
    core_capital_margin: Amount,
    book_interim_result: Amount,
    book_reserves: Amount,
    book_value_reserve: Amount,
    unrealised_gains: Amount,
    counted_fund: Amount,
    book_premium_fund: Amount,
) -> Amount:
    reserves = book_reserves + book_value_reserve + unrealised_gains + counted_fund + book_premium_fund
    return core_capital_margin + book_interim_result + reserves
