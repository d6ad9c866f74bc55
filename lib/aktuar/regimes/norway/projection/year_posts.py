"""One projected year: from the opening figures, the flows and the shocks to the closing figures. Our own method."""

from aktuar.engine import carried, post
from aktuar.engine.expression import ZERO, Amount, Number, Rate, Years, interpolate, maximum, minimum, sum_rows, where
from aktuar.regimes.norway.market import risks
from aktuar.regimes.norway.market_moves import prices

_EACH, _BOOKS = "portfolios", "books"
_CUSTOMERS, _PAID_UP = ("customers",), ("mod",)


@post("PY.rate_shift", "X", "All the shocks to the rates so far")
def rate_shift(opening_rate_shift: Rate, rate_move: Rate) -> Rate:
    return opening_rate_shift + rate_move


spread_shift = rate_shift.again(
    "PY.spread_shift", "S", "All the shocks to the spreads so far",
    bind={"opening_rate_shift": "opening_spread_shift", "rate_move": "spread_move"},
)  # fmt: skip


@post("PY.spot", "y", "Spot rate at the year's end")
def spot(forward_spot: Rate, rate_shift: Rate) -> Rate:
    return forward_spot + rate_shift


@post("PY.provisions", "FA_0", "Opening provisions", columns=_EACH)
def provisions(opening_reserve: Amount, opening_fund: Amount, opening_other: Amount) -> Amount:
    return opening_reserve + opening_fund + opening_other


@post("PY.reserve_flow", "f_PR", "Flow to the premium reserve", columns=_EACH)
def reserve_flow(premiums: Amount, regulation: Rate, opening_reserve: Amount, benefits: Amount) -> Amount:
    return premiums + regulation * opening_reserve - minimum(benefits, opening_reserve / 2)


@post("PY.fund_flow", "f_PF", "Flow to the premium fund", columns=_EACH)
def fund_flow(refund: Rate, opening_fund: Amount) -> Amount:
    return -refund * opening_fund


@post("PY.net_flow", "N", "Net flow", columns=_EACH)
def net_flow(reserve_flow: Amount, fund_flow: Amount) -> Amount:
    return reserve_flow + fund_flow


@post("PY.guaranteed", "G", "Guaranteed interest", columns=_EACH)
def guaranteed(guaranteed_rate: Rate, provisions: Amount, net_flow: Amount) -> Amount:
    return guaranteed_rate * (provisions + net_flow / 2)


@post("PY.weight", "W", "Average funds", columns=_EACH)
def weight(provisions: Amount, opening_buffer: Amount, net_flow: Amount) -> Amount:
    return provisions + opening_buffer + net_flow / 2


all_flows = carried("PY.all_flows", "ΣN", "Net flows, in all", of="net_flow")
all_weights = carried("PY.all_weights", "ΣW", "Average funds, in all", of="weight")


@post("PY.carry", "k", "Bonds' factor for the year's interest")
def carry(
    short_rate: Rate, bond_excess: Rate, opening_spread_shift: Rate, credit_value: Amount, bonds: Amount
) -> Number:
    return 1 + short_rate + bond_excess + opening_spread_shift * where(bonds > 0, sum_rows(credit_value) / bonds, 0)


@post("PY.class_rate", "r_D", "Rate before the year's shock")
def class_rate(spot: Rate, duration: Years, rate_move: Rate) -> Rate:
    return interpolate(spot, duration) - rate_move


# The same prices as in a what-if.
rate_factor = prices.rate_factor.again(
    "PY.rate_factor", "f_R", "Factor for the rates", columns=None, bind={"rate": "class_rate", "term": "duration"}
)
class_factor = prices.class_factor.renumbered("PY.class_factor")
spread_factor = prices.spread_factor.renumbered("PY.spread_factor", bind={"bonds": "bonds", "classes": "credit_value"})


@post("PY.equity_factor", "f_A", "Equities' factor", bind={"excess": "equity_excess", "move": "equity_move"})
def equity_factor(short_rate: Rate, excess: Rate, move: Rate) -> Number:
    return (1 + short_rate + excess) * (1 + move)


property_factor = equity_factor.again(
    "PY.property_factor", "f_E", "Property's factor", bind={"excess": "property_excess", "move": "property_move"}
)


@post("PY.factor", "f", "Factor for the year")
def factor(
    is_bond: Number,
    carry: Number,
    rate_factor: Number,
    spread_factor: Number,
    is_equity: Number,
    equity_factor: Number,
    property_factor: Number,
) -> Number:
    return where(is_bond > 0, carry * rate_factor * spread_factor, where(is_equity > 0, equity_factor, property_factor))


@post("PY.grown", "V_1", "After the returns", columns=_BOOKS)
def grown(opening_classes: Amount, factor: Number) -> Amount:
    return opening_classes * factor


@post("PY.currency_gain", "G_V", "Gain on currency", columns=_BOOKS)
def currency_gain(exchange_move: Rate, unhedged: Rate, is_abroad: Number, grown: Amount) -> Amount:
    return exchange_move * unhedged * sum_rows(is_abroad * grown)


@post("PY.gain", "G_A", "Gain on the assets", columns=_BOOKS)
def gain(
    grown: Amount, opening_classes: Amount, short_rate: Rate, opening_cash: Amount, currency_gain: Amount
) -> Amount:
    return sum_rows(grown - opening_classes) + short_rate * opening_cash + currency_gain


@gain.revised(only=_CUSTOMERS)
def gain_with_flows(
    grown: Amount,
    opening_classes: Amount,
    short_rate: Rate,
    opening_cash: Amount,
    all_flows: Amount,
    currency_gain: Amount,
) -> Amount:
    return sum_rows(grown - opening_classes) + short_rate * (opening_cash + all_flows / 2) + currency_gain


@post("PY.unbooked_change", "Δ", "Change in the gains that are not booked")
def unbooked_change() -> Amount:
    return ZERO


@unbooked_change.revised(when="held", bind={"classes": "opening_classes.customers"})
def at_amortised_cost(
    is_held: Number,
    classes: Amount,
    factor: Number,
    carry: Number,
    opening_unbooked: Amount,
    held_duration: Years,
) -> Amount:
    return sum_rows(is_held * classes * (factor - carry)) - opening_unbooked / maximum(held_duration, 1)


@post("PY.booked_return", "Y", "The customers' booked return", bind={"gain": "gain.customers"})
def booked_return(gain: Amount, unbooked_change: Amount) -> Amount:
    return gain - unbooked_change


@post("PY.return", "y_K", "That return as a rate")
def rate_of_return(booked_return: Amount, all_weights: Amount) -> Rate:
    return where(all_weights > 0, booked_return / all_weights, 0)


@post("PY.interest", "R_I", "Interest result", columns=_EACH)
def interest(rate_of_return: Rate, weight: Amount, guaranteed: Amount) -> Amount:
    return rate_of_return * weight - guaranteed


@post("PY.buffer_release", "X_0", "Buffer fund above its target", columns=_EACH)
def buffer_release() -> Amount:
    return ZERO


@buffer_release.revised(when="targeted")
def above_the_target(opening_buffer: Amount, buffer_target: Rate, provisions: Amount) -> Amount:
    return maximum(opening_buffer - buffer_target * provisions, 0)


@post("PY.result", "R", "The company's result", bind={"gain": "gain.company"})
def result(equity: Amount, gain: Amount) -> Amount:
    return equity + gain


@post("PY.reserve", "PR", "Premium reserve", columns=_EACH, bind={"opening": "opening_reserve", "flow": "reserve_flow"})
def reserve(opening: Amount, flow: Amount, guaranteed_rate: Rate) -> Amount:
    return opening + flow + guaranteed_rate * (opening + flow / 2)


@reserve.revised(only=_PAID_UP)
def with_the_surplus(opening: Amount, flow: Amount, guaranteed_rate: Rate, customers: Amount) -> Amount:
    return opening + flow + guaranteed_rate * (opening + flow / 2) + customers


_OF_THE_FUND = {"opening": "opening_fund", "flow": "fund_flow"}
fund = with_the_surplus.again("PY.fund", "PF", "Premium fund", only=None, bind=_OF_THE_FUND)
fund_if_paid_up = reserve.again("PY.fund", "PF", "Premium fund", name="fund", only=_PAID_UP, bind=_OF_THE_FUND)


@post("PY.other", "AA", "Other provisions", columns=_EACH)
def other(opening_other: Amount, guaranteed_rate: Rate) -> Amount:
    return opening_other * (1 + guaranteed_rate)


@post("PY.buffer", "BF", "Buffer fund", columns=_EACH, bind={"opening": "opening_buffer", "change": "buffer_fund"})
def buffer(opening: Amount, change: Amount) -> Amount:
    return opening + change


unbooked = buffer.again(
    "PY.unbooked", "MV_E", "Gains that are not booked", columns=None,
    bind={"opening": "opening_unbooked", "change": "unbooked_change"},
)  # fmt: skip


@post("PY.transfer", "T_C", "Paid by the customers' book to the company's, besides the income")
def transfer(equity: Amount, administration: Amount) -> Amount:
    return equity - administration


@post("PY.book", "A", "The book, with its cash", columns=_BOOKS)
def book(opening_classes: Amount, opening_cash: Amount, result: Amount) -> Amount:
    return sum_rows(opening_classes) + opening_cash + result


@book.revised(only=_CUSTOMERS)
def customers_book(
    opening_classes: Amount, opening_cash: Amount, gain: Amount, all_flows: Amount, transfer: Amount
) -> Amount:
    return sum_rows(opening_classes) + opening_cash + gain + all_flows - transfer


@post("PY.classes", "V", "After the trades", columns=_BOOKS)
def classes(book: Amount, invested_share: Rate, mix: Rate) -> Amount:
    return maximum(book, 0) * invested_share * mix


@classes.revised(when="drifting")
def in_their_present_mix(book: Amount, invested_share: Rate, grown: Amount, mix: Rate) -> Amount:
    return maximum(book, 0) * invested_share * where(sum_rows(grown) > 0, grown / sum_rows(grown), mix)


@post("PY.cash", "C", "Cash", columns=_BOOKS)
def cash(book: Amount, classes: Amount) -> Amount:
    return book - sum_rows(classes)


@post("PY.index", "J", "Equity index")
def index(opening_index: Number, equity_factor: Number) -> Number:
    return opening_index * equity_factor


@post("PY.index_average", "M", "Its running average")
def index_average(opening_index_average: Number, index: Number) -> Number:
    # These weights give the average about the same lag as the rules' 36 months.
    return 0.6 * opening_index_average + 0.4 * index


raw_adjustment = risks.raw_adjustment.renumbered("PY.adjustment", when=None)
