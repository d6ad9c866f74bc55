"""The best estimate and the risk margin: P."""

from aktuar.engine import carried, post
from aktuar.engine.expression import Amount, Columns, Rate, add, maximum

_GUARANTEED = ("nyfast", "nyfleks", "mod", "gammel")

provisions_brought_over = carried(
    "P.1a", "FA_T", "Booked provisions", "Sum bokførte forsikringsmessige avsetninger",
    of="booked", columns="portfolios",
)  # fmt: skip


@post(
    "P.1", "FA_new", "Provisions after strengthening", "Forpliktelser hensyntatt oppreservering",
    columns="portfolios", only=_GUARANTEED, bind={"booked": "provisions_brought_over"},
)  # fmt: skip
def strengthened(booked: Amount, strengthening_need: Amount, strengthening_by_customers: Amount) -> Amount:
    return booked + strengthening_need + strengthening_by_customers


@strengthened.revised(only=("ettar", "invvalg"))
def not_strengthened(booked: Amount) -> Amount:
    return booked


@post(
    "P.4", "NF_RN", "Net correction for the guarantee", "Netto korreksjon for rentegaranti",
    columns="guaranteed", bind={"repricing": ("run_off_repricing", "repricing")},
)  # fmt: skip
def guarantee_correction(guarantee_premium: Amount, guarantee_time_value: Amount, repricing: Amount) -> Amount:
    return guarantee_premium + guarantee_time_value + repricing


@post(
    "P.8", "RA", "Correction to market rates", "Korreksjon for overgang til markedsrente",
    columns="guaranteed", bind={"value": ("cash_flow_value", "liability_value")},
)  # fmt: skip
def rate_correction(value: Amount, booked: Amount) -> Amount:
    return value - booked


@post("P.7.margins", "NF", "Margins together", columns="portfolios", only=("nyfast", "nyfleks", "gammel"))
def margins(asset_management_margin: Amount, biometric_margin: Amount, administration_margin: Amount) -> Amount:
    return asset_management_margin + biometric_margin + administration_margin


@margins.revised(only=("mod",))
def paid_up_margins(administration_margin: Amount) -> Amount:
    return administration_margin


@margins.revised(only=("ettar",))
def one_year_margins(biometric_margin: Amount) -> Amount:
    return biometric_margin


@margins.revised(only=("invvalg",))
def investment_choice_margins(asset_management_margin: Amount, administration_margin: Amount) -> Amount:
    return asset_management_margin + administration_margin


@post("P.9.counted", "KA_BE", "Biometric correction in the best estimate", columns="biometric", only=_GUARANTEED)
def counted_correction(biometric_correction: Amount) -> Amount:
    return maximum(biometric_correction, 0)


@counted_correction.revised(only=("ettar",))
def one_year_correction(biometric_correction: Amount) -> Amount:
    return biometric_correction


@post("P.10.buffers", "B", "Customers' buffers", "Tilleggsavsetninger og kursreguleringsfond")
def buffers(
    additional_reserves_one_year: Amount, additional_reserves_other: Amount, market_value_reserve: Amount
) -> Amount:
    return additional_reserves_one_year + additional_reserves_other + market_value_reserve


@post("P.10", "BE", "Best estimate", "Beste estimat på forpliktelsene", columns="portfolios", only=_GUARANTEED)
def best_estimate(
    strengthened: Amount,
    guarantee_correction: Amount,
    rate_correction: Amount,
    margins: Amount,
    counted_correction: Amount,
) -> Amount:
    return strengthened + guarantee_correction + rate_correction + margins + counted_correction


@best_estimate.revised(only=("ettar",))
def one_year_estimate(strengthened: Amount, margins: Amount, counted_correction: Amount) -> Amount:
    return strengthened + margins + counted_correction


@best_estimate.revised(only=("invvalg",))
def investment_choice_estimate(strengthened: Amount, margins: Amount) -> Amount:
    return strengthened + margins


@best_estimate.revised(columns=None)
def total_estimate(best_estimate: Columns, buffers: Amount) -> Amount:
    return add([*best_estimate, buffers])


@post("P.11", "RM", "Risk margin", "Risikomargin", columns="portfolios", only=(*_GUARANTEED, "invvalg"))
def risk_margin(risk_margin_rate: Rate, best_estimate: Amount) -> Amount:
    return risk_margin_rate * best_estimate


@risk_margin.revised(only=("ettar",))
def one_year_risk_margin(
    one_year_margin_rate: Rate, best_estimate: Amount, one_year_margin_floor: Rate, booked: Amount
) -> Amount:
    return maximum(one_year_margin_rate * best_estimate, one_year_margin_floor * booked)


@risk_margin.revised(columns=None)
def total_risk_margin(risk_margin: Columns, risk_margin_rate: Rate, buffers: Amount) -> Amount:
    return add([*risk_margin, risk_margin_rate * buffers])
