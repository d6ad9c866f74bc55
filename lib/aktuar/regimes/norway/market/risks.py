"""Equity, property, currency, spread and concentration risk, and market risk as a whole: C to H."""

from aktuar.engine import post, summed_rows
from aktuar.engine.expression import (
    Amount,
    Expression,
    Number,
    Rate,
    Years,
    aggregate,
    group_sum,
    lookup,
    maximum,
    minimum,
    round_half_away,
    sqrt,
    sum_rows,
    where,
)


@post("C.2.published", "SA_0", "Symmetric adjustment before limits", "Symmetrisk justering", when="equity_index")
def raw_adjustment(index: Number, index_average: Number, index_weight: Number, index_trend: Rate) -> Rate:
    return index_weight * ((index - index_average) / index_average - index_trend)


@post("C.2.adjustment", "SA", "Symmetric adjustment", "Justeringsfaktor")
def adjustment(raw_adjustment: Rate, adjustment_limit: Rate) -> Rate:
    return maximum(-adjustment_limit, minimum(round_half_away(100 * raw_adjustment) / 100, adjustment_limit))


@post("C.2", "s", "Fall in equity prices", "Stresstestfaktor", columns="equity")
def equity_fall(equity_base_fall: Rate, adjustment: Rate) -> Rate:
    return equity_base_fall + adjustment


@post("C.3", "ΔV", "Change in the equities", "Verdiendring", columns="equity")
def equity_change(equity_fall: Rate, equity_value: Amount) -> Amount:
    return -equity_fall * equity_value


@post("C.5", "ΔA", "Change after derivatives", "Sum verdiendring", columns="equity")
def hedged_equity_change(equity_change: Amount, equity_hedge: Amount) -> Amount:
    return equity_change + equity_hedge


@post("C.7.loss", "T", "Loss on each kind of equity", columns="equity")
def equity_kind_loss(hedged_equity_change: Amount) -> Amount:
    return maximum(-hedged_equity_change, 0)


@post(
    "C.7", "M_A", "Equity risk", "Samlet tapspotensial for aksjerisiko",
    bind={"type1": "equity_kind_loss.type1", "type2": "equity_kind_loss.type2"},
)  # fmt: skip
def equity_loss(equity_correlations: Number, type1: Amount, type2: Amount) -> Amount:
    return aggregate(equity_correlations, type1, type2)


@post("D.4", "M_E", "Property risk", "Samlet tapspotensial for eiendomsrisiko")
def property_loss(property_value: Amount, property_fall: Rate, property_hedge: Amount) -> Amount:
    return maximum(property_fall * property_value - property_hedge, 0)


@post("E.5", "M_V", "Currency risk", "Samlet tapspotensial for valutarisiko")
def currency_loss(
    currency_position: Amount, currency_move: Rate, currency_hedge_up: Amount, currency_hedge_down: Amount
) -> Amount:
    move = currency_move * currency_position
    return maximum(-minimum(move + currency_hedge_up, -move + currency_hedge_down), 0)


total_credit_value = summed_rows("credit_value")


@post("F.1.m", "m", "Duration within its limits")
def limited_duration(
    credit_duration: Years, credit_class: Expression, shortest_spread_duration: Years, longest_spread_durations: Years
) -> Years:
    return maximum(shortest_spread_duration, minimum(credit_duration, lookup(longest_spread_durations, credit_class)))


@post("F.1.widening", "F_i", "Widening of the spread", "Kredittspreadendring")
def widening(spread_widenings: Rate, credit_class: Expression) -> Rate:
    return lookup(spread_widenings, credit_class)


@post("F.1.loss", "L", "Loss")
def credit_class_loss(credit_value: Amount, limited_duration: Years, widening: Rate) -> Amount:
    return credit_value * minimum(limited_duration * widening, 1)


@post("F.3", "M_S", "Spread risk", "Samlet tapspotensial for spreadrisiko")
def spread_loss(credit_class_loss: Amount, credit_hedge: Amount) -> Amount:
    return maximum(sum_rows(credit_class_loss) - credit_hedge, 0)


@post("G.1", "E_KR", "Assets in the base", "Beregningsgrunnlag for konsentrasjonsrisiko")
def concentration_base(bond_value: Amount, equity_value: Amount, property_value: Amount) -> Amount:
    return bond_value + equity_value + property_value


@post("G.2", "E", "Exposure", "Samlet eksponering")
def exposure(row_exposure: Amount, row_issuer: Expression) -> Amount:
    return group_sum(row_exposure, row_issuer)


@post("G.2.threshold", "CT_i", "Threshold", "Terskelverdi", bind={"by_class": "concentration_thresholds"})
def issuer_threshold(by_class: Rate, issuer_class: Expression) -> Rate:
    return lookup(by_class, issuer_class)


issuer_factor = issuer_threshold.again(
    "G.2.factor", "g_i", "Risk factor", "Risikofaktor", bind={"by_class": "concentration_factors"}
)


@post("G.2.excess", "XS", "Excess", "Overskytende eksponering")
def excess_exposure(exposure: Amount, issuer_threshold: Rate, concentration_base: Amount) -> Amount:
    return maximum(exposure - issuer_threshold * concentration_base, 0)


@post("G.2.loss", "Kons", "Loss")
def issuer_loss(excess_exposure: Amount, issuer_factor: Rate) -> Amount:
    return excess_exposure * issuer_factor


@post("G.3", "M_K", "Concentration risk", "Samlet tapspotensial for konsentrasjonsrisiko")
def concentration_loss(issuer_loss: Amount) -> Amount:
    return sqrt(sum_rows(issuer_loss**2))


@post(
    "H.1", "T_down", "Market risk when rates fall", "Tapspotensial ved rentenedgang",
    bind={"correlations": "market_correlations_down", "interest_loss": "interest_loss_down"},
)  # fmt: skip
def market_loss_down(
    correlations: Number,
    interest_loss: Amount,
    equity_loss: Amount,
    property_loss: Amount,
    currency_loss: Amount,
    spread_loss: Amount,
    concentration_loss: Amount,
) -> Amount:
    risks = (interest_loss, equity_loss, property_loss, currency_loss, spread_loss, concentration_loss)
    return aggregate(correlations, *risks)


market_loss_up = market_loss_down.again(
    "H.2", "T_up", "Market risk when rates rise", "Tapspotensial ved renteøkning",
    bind={"correlations": "market_correlations_up", "interest_loss": "interest_loss_up"},
)  # fmt: skip


@post(
    "H.1a", "O_down", "Customer financing lost when rates fall", "Tilleggseffekt ved rentenedgang",
    bind={"share": "financing_lost_down"},
)  # fmt: skip
def financing_loss_down(share: Rate, strengthening_by_customers: Amount) -> Amount:
    return -share * strengthening_by_customers


financing_loss_up = financing_loss_down.again(
    "H.2a", "O_up", "Customer financing lost when rates rise", "Tilleggseffekt ved renteøkning",
    bind={"share": "financing_lost_up"},
)  # fmt: skip


@post("H.3", "T_M", "Market risk", "Samlet tapspotensial for markedsrisiko")
def market_loss(
    interest_loss_up: Amount,
    interest_loss_down: Amount,
    market_loss_up: Amount,
    market_loss_down: Amount,
    financing_loss_up: Amount,
    financing_loss_down: Amount,
) -> Amount:
    rising = interest_loss_up > interest_loss_down
    return where(rising, market_loss_up + financing_loss_up, market_loss_down + financing_loss_down)
