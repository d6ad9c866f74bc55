"""A what-if: trades, then moves in the markets, and what they gain or lose."""

from aktuar.engine import Reference, or_nothing, post, together, variant
from aktuar.engine.expression import Amount, Number, Rate, Years, interpolate, maximum, minimum, sum_rows, where
from aktuar.regimes.norway.liabilities import best_estimate
from aktuar.regimes.norway.market_moves.unmoved import (
    BONDS,
    EQUITIES,
    FORWARDS,
    PROPERTY,
    UNMOVED,
    moved_alike,
    moving,
    unmoved,
)


@moving("spot")
def spot(before: Rate, rate_move: Rate) -> Rate:
    return before + rate_move


@post("WI.kept", "k_B", "Share of the bonds that is kept", bind={"bonds": BONDS})
def kept_bonds(bonds: Amount, equity_purchase: Amount, property_purchase: Amount) -> Number:
    return where(bonds > 0, 1 - (equity_purchase + property_purchase) / bonds, 1)


@post("WI.bond_rate", "r", "Rate before the move", columns="bonds", bind={"term": "bond_duration"})
def rate_before(unmoved_spot: Rate, term: Years) -> Rate:
    return interpolate(unmoved_spot, term)


@post(
    "WI.bond_factor", "f_R", "Bonds' factor for the rates", columns="bonds",
    bind={"rate": "rate_before", "term": "bond_duration"},
)  # fmt: skip
def rate_factor(rate: Rate, rate_move: Rate, term: Years) -> Number:
    return ((1 + rate) / (1 + rate + rate_move)) ** term


@post("WI.bonds_at_rates", "V_R", "Bonds that are kept, at the new rates", columns="bonds", bind={"bonds": BONDS})
def bonds_at_rates(kept_bonds: Number, bonds: Amount, rate_factor: Number) -> Amount:
    return kept_bonds * bonds * rate_factor


@post("WI.class_factor", "f_i", "Factor for the spreads", bind={"term": "credit_duration"})
def class_factor(spread_move: Rate, term: Years) -> Number:
    return (1 + spread_move) ** -term


@post(
    "WI.spread_factor", "f_S", "Bonds' factor for the spreads",
    bind={"bonds": BONDS, "classes": unmoved("credit_value")},
)  # fmt: skip
def spread_factor(classes: Amount, class_factor: Number, bonds: Amount) -> Number:
    return where(bonds > 0, maximum(1 + sum_rows(classes * (class_factor - 1)) / bonds, 0), 1)


@post("WI.bonds", "V_B", "Bonds at the new prices", columns="bonds")
def priced_bonds(bonds_at_rates: Amount, spread_factor: Number) -> Amount:
    return bonds_at_rates * spread_factor


@post("WI.equities", "V_A", "Equities at the new prices", columns="equity", bind={"before": EQUITIES})
def priced_equities(before: Amount, equity_move: Rate) -> Amount:
    return before * (1 + equity_move)


@priced_equities.revised(only=("type1",), bind={"purchase": "equity_purchase"})
def with_purchase(before: Amount, purchase: Amount, equity_move: Rate) -> Amount:
    return (before + purchase) * (1 + equity_move)


property_value = moved_alike(with_purchase, "property_value", purchase="property_purchase", equity_move="property_move")
_FOREIGN: dict[str, Reference] = {
    "position": UNMOVED + "currency_position",
    "bonds": (UNMOVED + "bond_value.foreign", "nothing"),
    "equities": EQUITIES,
}


@post("WI.foreign_bonds", "s_B", "Share of the foreign bonds in the position", bind=_FOREIGN)
def bonds_abroad(position: Amount, bonds: Amount) -> Rate:
    return where(bonds > 0, minimum(maximum(position, 0) / bonds, 1), 0)


@post("WI.foreign_equities", "s_A", "Share of the equities in the position", bind=_FOREIGN)
def equities_abroad(position: Amount, bonds: Amount, equities: Amount) -> Rate:
    return where(equities > 0, minimum(maximum(position - bonds, 0) / equities, 1), 0)


@post(
    "WI.position", "V_V", "Currency position at the new prices",
    bind=_FOREIGN | {"priced": ("priced_bonds.foreign", "nothing")},
)  # fmt: skip
def priced_position(
    position: Amount,
    bonds_abroad: Rate,
    priced: Amount,
    bonds: Amount,
    equities_abroad: Rate,
    priced_equities: Amount,
    equities: Amount,
) -> Amount:
    return position + bonds_abroad * (priced - bonds) + equities_abroad * (priced_equities - equities)


@moving("currency_position", bind={"before": "priced_position", "move": "exchange_move"})
def currency_position(before: Amount, move: Rate) -> Amount:
    return before * (1 + move)


@moving("equity_value", columns="equity", bind={"priced": "priced_equities", "abroad": "equities_abroad"})
def equity_value(priced: Amount, abroad: Rate, exchange_move: Rate) -> Amount:
    return priced * (1 + abroad * exchange_move)


bond_value = moved_alike(equity_value, "bond_value", "bonds", priced="priced_bonds", abroad="bonds_abroad")


@moving("bond_value", columns="bonds", only=("domestic",))
def domestic_bonds(priced_bonds: Amount) -> Amount:
    return priced_bonds


forward_exposure = moved_alike(currency_position, "forward_exposure")
future_exposure = moved_alike(currency_position, "future_exposure", "futures", move="equity_move")


@post("WI.all_bonds", "f_B", "Bonds' factor in all", bind={"now": "bond_value", "before": BONDS})
def bond_factor(now: Amount, before: Amount) -> Number:
    return where(before > 0, now / before, 1)


equity_factor = bond_factor.again(
    "WI.all_equities", "f_A", "Equities' factor in all", bind={"now": "equity_value", "before": EQUITIES}
)


@moving("credit_value")
def credit_value(before: Amount, class_factor: Number, bond_factor: Number, spread_factor: Number) -> Amount:
    return where(spread_factor > 0, before * class_factor * bond_factor / spread_factor, 0)


@moving("row_exposure")
def row_exposure(before: Amount, row_is_equity: Number, equity_factor: Number, bond_factor: Number) -> Amount:
    return before * where(row_is_equity > 0, equity_factor, bond_factor)


@moving("bond_cash_flow")
def bond_cash_flow(before: Amount, kept_bonds: Number, bond_value: Amount, bonds_at_rates: Amount) -> Amount:
    return where(bonds_at_rates > 0, before * kept_bonds * bond_value / bonds_at_rates, before * kept_bonds)


@moving("book_bond_value", columns="book_bonds", bind={"factor": ("market_bond_factor", "bond_factor")})
def book_bond_value(before: Amount, factor: Number) -> Amount:
    return before * factor


book_bond_factor = bond_factor.again(
    "WI.all_at_market", "f_M", "Factor in all of the bonds at market value", when="stress_test_2",
    bind={"now": "book_bond_value", "before": unmoved("book_bond_value")},
)  # fmt: skip
book_credit_value = moved_alike(book_bond_value, "book_credit_value", factor="book_bond_factor")
swap_rate_before = rate_before.renumbered(
    "WI.swap_rate", columns=None, when="swap_exposure", bind={"term": "swap_duration"}
)
swap_factor = rate_factor.again(
    "WI.swap_factor", "f_R", "Factor for the rates", columns=None, when="swap_exposure",
    bind={"rate": "swap_rate_before", "term": "swap_duration"},
)  # fmt: skip
swap_exposure = moved_alike(book_bond_value, "swap_exposure", factor="swap_factor")
protection_factor = class_factor.renumbered(
    "WI.protection_factor", when="protection_sold", bind={"term": "protection_duration"}
)


@post("WI.adjustment", "SA_1", "Symmetric adjustment after the move, before limits")
def moved_adjustment(raw_adjustment: Rate, equity_move: Rate, index_weight: Number, index_trend: Rate) -> Rate:
    return raw_adjustment + equity_move * (raw_adjustment + index_weight * (1 + index_trend))


@post("WI.bond_gain", "G_B", "Gain on bonds", bind={"bonds": BONDS})
def bond_gain(priced_bonds: Amount, kept_bonds: Number, bonds: Amount) -> Amount:
    return priced_bonds - kept_bonds * bonds


@post(
    "WI.equity_gain", "G_A", "Gain on equities",
    bind={"move": "equity_move", "held": EQUITIES, "added": "equity_purchase", "hedges": unmoved("future_exposure")},
)  # fmt: skip
def equity_gain(move: Rate, held: Amount, added: Amount, hedges: Amount) -> Amount:
    return move * together(held, added, hedges)


property_gain = equity_gain.again(
    "WI.property_gain", "G_E", "Gain on property",
    bind={"move": "property_move", "held": PROPERTY, "added": "property_purchase", "hedges": "nothing"},
)  # fmt: skip
currency_gain = equity_gain.again(
    "WI.currency_gain", "G_V", "Gain on currency",
    bind={"move": "exchange_move", "held": "priced_position", "added": "nothing", "hedges": FORWARDS},
)  # fmt: skip


@post(
    "WI.swap_gain", "G_sw", "Gain on interest swaps", when="swap_exposure",
    bind={"amounts": UNMOVED + "swap_exposure", "factor": "swap_factor"},
)  # fmt: skip
def swap_gain(amounts: Amount, factor: Number) -> Amount:
    return sum_rows(amounts * (factor - 1))


protection_gain = swap_gain.again(
    "WI.protection_gain", "G_cds", "Gain on credit derivatives", when="protection_sold",
    bind={"amounts": "protection_sold", "factor": "protection_factor"},
)  # fmt: skip


@post("WI.gain", "G", "Gain on all the assets", bind=or_nothing("swap_gain", "protection_gain"))
def asset_gain(
    bond_gain: Amount,
    equity_gain: Amount,
    property_gain: Amount,
    currency_gain: Amount,
    swap_gain: Amount,
    protection_gain: Amount,
) -> Amount:
    return together(bond_gain, equity_gain, property_gain, currency_gain, swap_gain, protection_gain)


# P.4 adds B.13 back, since P.2 holds it. The rise in B.13 is income that the typed P.2 does not hold.
repricing_before = variant(
    "WI.repricing", "RP_0", "Higher guarantee premiums before the move", columns="guaranteed", when="repriced",
    of=("run_off_repricing", "repricing"), replacing={"spot": UNMOVED + "spot"},
)  # fmt: skip
guarantee_correction = best_estimate.guarantee_correction.changed(
    when="repriced", bind={"repricing": "repricing_before"}
)

payment_rate = swap_rate_before.renumbered("WI.payment_rate", when="moved_members", bind={"term": "member_time"})
payment_factor = swap_factor.renumbered(
    "WI.payment_factor", when="moved_members", bind={"rate": "payment_rate", "term": "member_time"}
)
estimate_change = swap_gain.again(
    "WI.estimate_change", "ΔBE_G", "Change in the members' best estimate", when="moved_estimate",
    bind={"amounts": "valued_best_estimate", "factor": "payment_factor"},
)  # fmt: skip


@moving("guaranteed_estimate", bind={"change": "estimate_change"})
def guaranteed_estimate(before: Amount, change: Amount) -> Amount:
    return before + change


@moving("higher_mortality", bind={"loss": "valued_higher_mortality", "change": ("estimate_change", "nothing")})
def higher_mortality(before: Amount, change: Amount, loss: Amount, payment_factor: Number) -> Amount:
    return before + change + sum_rows(loss * (payment_factor - 1))


lower_mortality = moved_alike(higher_mortality, "lower_mortality", loss="valued_lower_mortality")
higher_disability = moved_alike(higher_mortality, "higher_disability", loss="valued_higher_disability")
