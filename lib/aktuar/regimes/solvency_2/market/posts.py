"""The market risks."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import Amount, Columns, Number, Rate, absolute, add, maximum, sqrt, sum_rows
from aktuar.regimes.solvency_2.capital.risks import twin_of
from aktuar.regimes.solvency_2.figures import deriving

_LISTED = "holdings"


@deriving("interest_up", bind={"provisions": "provisions_up", "bonds": "bonds_up", "swaps": "swaps_up"})
def interest_up(provisions: Amount, bonds: Amount, swaps: Amount) -> Amount:
    return sum_rows(maximum(provisions - bonds - swaps, 0))


interest_down = deriving(
    "interest_down", bind={"provisions": "provisions_down", "bonds": "bonds_down", "swaps": "swaps_down"}
)(interest_up.formula)
interest_up_net = twin_of(interest_up, "interest_up", provisions="provisions_up_net").changed(
    when="bonuses_follow_rates"
)
interest_down_net = twin_of(interest_down, "interest_down", provisions="provisions_down_net").changed(
    when="bonuses_follow_rates"
)


@deriving("equity_type1")
def equity_type1(type1_fall: Rate, symmetric_adjustment: Rate, type1_value: Amount, type1_futures: Amount) -> Amount:
    return maximum((type1_fall + symmetric_adjustment) * (type1_value + type1_futures), 0)


@post("SCR.unit_stake", "V_ul", "The insurer's stake in the units", when="units_and_holdings")
def unit_stake(tp_units: Amount, tp_unit_exposure: Amount) -> Amount:
    return tp_units - tp_unit_exposure


@deriving("equity_type2", bind=or_nothing("unit_stake"))
def equity_type2(
    type2_fall: Rate, symmetric_adjustment: Rate, type2_value: Amount, type2_futures: Amount, unit_stake: Amount
) -> Amount:
    return maximum((type2_fall + symmetric_adjustment) * together(type2_value, type2_futures, unit_stake), 0)


@deriving("equity_infrastructure")
def equity_infrastructure(
    infrastructure_fall: Rate, infrastructure_adjustment: Rate, symmetric_adjustment: Rate, infrastructure_value: Amount
) -> Amount:
    return maximum((infrastructure_fall + infrastructure_adjustment * symmetric_adjustment) * infrastructure_value, 0)


@deriving("property")
def property_risk(property_shock: Rate, property_value: Amount) -> Amount:
    return maximum(property_shock * property_value, 0)


@post("SCR.class_loss", "L", "Loss", when=_LISTED)
def class_loss(class_start: Rate, class_value: Amount, class_slope: Rate, class_years: Number) -> Amount:
    return class_start * class_value + class_slope * class_years


@deriving("spread_bonds")
def spread_bonds(class_loss: Amount) -> Amount:
    return maximum(sum_rows(class_loss), 0)


@post("SCR.name_loss", "Conc", "Loss", when=_LISTED)
def name_loss(name_exposure: Amount, name_threshold: Rate, concentration_base: Amount, name_factor: Rate) -> Amount:
    return name_factor * maximum(name_exposure - name_threshold * concentration_base, 0)


@deriving("concentration")
def concentration(name_loss: Amount) -> Amount:
    return sqrt(sum_rows(name_loss**2))


@deriving("currency", columns="currency:foreign")
def currency(
    currency_shock: Rate,
    currency_assets: Amount,
    currency_forwards: Amount,
    currency_provisions: Amount,
    foreign_liabilities: Amount,
) -> Amount:
    return currency_shock * absolute(currency_assets + currency_forwards - currency_provisions - foreign_liabilities)


@deriving("currency")
def all_currencies(currency: Columns) -> Amount:
    return add(currency)
