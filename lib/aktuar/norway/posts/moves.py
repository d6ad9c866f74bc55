"""A what-if: trades, then moves in the markets, and who bears the loss. `unmoved_x` is x as the case has it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Unpack

from aktuar.expression import (
    Amount,
    Number,
    Rate,
    Years,
    interpolate,
    maximum,
    minimum,
    sum_rows,
    where,
)
from aktuar.model import Post, Reference, or_nothing, post, together, variant
from aktuar.model.posts import Formula, Options
from aktuar.norway.posts import best_estimate

UNMOVED = "unmoved_"


def _unmoved(name: str) -> Reference:
    """A figure that the case has no rows or columns for is not moved, and keeps its name."""
    return (UNMOVED + name, name, "nothing")


def _moving(figure: str, **options: Unpack[Options]) -> Callable[[Formula], Post]:
    """A post that takes the place and the title of the figure that it moves, which it takes as `before`."""
    options["bind"] = {"before": UNMOVED + figure, **options.get("bind", {})}
    return lambda formula: replace(post("", "", "", **options)(formula), name=figure)


def _alike(moving: Post, name: str, columns: str | None = None, **bind: Reference) -> Post:
    return _moving(name, columns=columns, bind={**moving.bind, "before": UNMOVED + name, **bind})(moving.formula)


_BONDS, _EQUITIES = _unmoved("bond_value"), _unmoved("equity_value")
_PROPERTY, _FORWARDS = _unmoved("property_value"), _unmoved("forward_exposure")


@_moving("spot")
def spot(before: Rate, rate_move: Rate) -> Rate:
    return before + rate_move


@post("WI.kept", "k_B", "Share of the bonds that is kept", bind={"bonds": _BONDS})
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


@post("WI.bonds_at_rates", "V_R", "Bonds that are kept, at the new rates", columns="bonds", bind={"bonds": _BONDS})
def bonds_at_rates(kept_bonds: Number, bonds: Amount, rate_factor: Number) -> Amount:
    return kept_bonds * bonds * rate_factor


@post("WI.class_factor", "f_i", "Factor for the spreads", bind={"term": "credit_duration"})
def class_factor(spread_move: Rate, term: Years) -> Number:
    return (1 + spread_move) ** -term


@post(
    "WI.spread_factor", "f_S", "Bonds' factor for the spreads",
    bind={"bonds": _BONDS, "classes": _unmoved("credit_value")},
)  # fmt: skip
def spread_factor(classes: Amount, class_factor: Number, bonds: Amount) -> Number:
    return where(bonds > 0, maximum(1 + sum_rows(classes * (class_factor - 1)) / bonds, 0), 1)


@post("WI.bonds", "V_B", "Bonds at the new prices", columns="bonds")
def priced_bonds(bonds_at_rates: Amount, spread_factor: Number) -> Amount:
    return bonds_at_rates * spread_factor


@post("WI.equities", "V_A", "Equities at the new prices", columns="equity", bind={"before": _EQUITIES})
def priced_equities(before: Amount, equity_move: Rate) -> Amount:
    return before * (1 + equity_move)


@priced_equities.revised(only=("type1",), bind={"purchase": "equity_purchase"})
def with_purchase(before: Amount, purchase: Amount, equity_move: Rate) -> Amount:
    return (before + purchase) * (1 + equity_move)


property_value = _alike(with_purchase, "property_value", purchase="property_purchase", equity_move="property_move")
_FOREIGN: dict[str, Reference] = {
    "position": UNMOVED + "currency_position",
    "bonds": (UNMOVED + "bond_value.foreign", "nothing"),
    "equities": _EQUITIES,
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


@_moving("currency_position", bind={"before": "priced_position", "move": "exchange_move"})
def currency_position(before: Amount, move: Rate) -> Amount:
    return before * (1 + move)


@_moving("equity_value", columns="equity", bind={"priced": "priced_equities", "abroad": "equities_abroad"})
def equity_value(priced: Amount, abroad: Rate, exchange_move: Rate) -> Amount:
    return priced * (1 + abroad * exchange_move)


bond_value = _alike(equity_value, "bond_value", "bonds", priced="priced_bonds", abroad="bonds_abroad")


@_moving("bond_value", columns="bonds", only=("domestic",))
def domestic_bonds(priced_bonds: Amount) -> Amount:
    return priced_bonds


forward_exposure = _alike(currency_position, "forward_exposure")
future_exposure = _alike(currency_position, "future_exposure", "futures", move="equity_move")


@post("WI.all_bonds", "f_B", "Bonds' factor in all", bind={"now": "bond_value", "before": _BONDS})
def bond_factor(now: Amount, before: Amount) -> Number:
    return where(before > 0, now / before, 1)


equity_factor = bond_factor.again(
    "WI.all_equities", "f_A", "Equities' factor in all", bind={"now": "equity_value", "before": _EQUITIES}
)


@_moving("credit_value")
def credit_value(before: Amount, class_factor: Number, bond_factor: Number, spread_factor: Number) -> Amount:
    return where(spread_factor > 0, before * class_factor * bond_factor / spread_factor, 0)


@_moving("row_exposure")
def row_exposure(before: Amount, row_is_equity: Number, equity_factor: Number, bond_factor: Number) -> Amount:
    return before * where(row_is_equity > 0, equity_factor, bond_factor)


@_moving("bond_cash_flow")
def bond_cash_flow(before: Amount, kept_bonds: Number, bond_value: Amount, bonds_at_rates: Amount) -> Amount:
    return where(bonds_at_rates > 0, before * kept_bonds * bond_value / bonds_at_rates, before * kept_bonds)


@_moving("book_bond_value", columns="book_bonds", bind={"factor": "bond_factor"})
def book_bond_value(before: Amount, factor: Number) -> Amount:
    return before * factor


book_credit_value = _alike(book_bond_value, "book_credit_value")
swap_rate_before = rate_before.again(
    "WI.swap_rate", "r", "Rate before the move", columns=None, when="swap_exposure", bind={"term": "swap_duration"}
)
swap_factor = rate_factor.again(
    "WI.swap_factor", "f_R", "Factor for the rates", columns=None, when="swap_exposure",
    bind={"rate": "swap_rate_before", "term": "swap_duration"},
)  # fmt: skip
swap_exposure = _alike(book_bond_value, "swap_exposure", factor="swap_factor")
protection_factor = class_factor.again(
    "WI.protection_factor",
    "f_i",
    "Factor for the spreads",
    when="protection_sold",
    bind={"term": "protection_duration"},
)


@post("WI.adjustment", "SA_1", "Symmetric adjustment after the move, before limits")
def moved_adjustment(raw_adjustment: Rate, equity_move: Rate, index_weight: Number, index_trend: Rate) -> Rate:
    return raw_adjustment + equity_move * (raw_adjustment + index_weight * (1 + index_trend))


@post("WI.bond_gain", "G_B", "Gain on bonds", bind={"bonds": _BONDS})
def bond_gain(priced_bonds: Amount, kept_bonds: Number, bonds: Amount) -> Amount:
    return priced_bonds - kept_bonds * bonds


@post(
    "WI.equity_gain", "G_A", "Gain on equities",
    bind={"move": "equity_move", "held": _EQUITIES, "added": "equity_purchase", "hedges": _unmoved("future_exposure")},
)  # fmt: skip
def equity_gain(move: Rate, held: Amount, added: Amount, hedges: Amount) -> Amount:
    return move * together(held, added, hedges)


property_gain = equity_gain.again(
    "WI.property_gain", "G_E", "Gain on property",
    bind={"move": "property_move", "held": _PROPERTY, "added": "property_purchase", "hedges": "nothing"},
)  # fmt: skip
currency_gain = equity_gain.again(
    "WI.currency_gain", "G_V", "Gain on currency",
    bind={"move": "exchange_move", "held": "priced_position", "added": "nothing", "hedges": _FORWARDS},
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


@post(
    "WI.unbooked", "G_U", "Of which on bonds at amortised cost",
    bind={"bonds": _BONDS, "booked": (UNMOVED + "book_bond_value", "book_bond_value", "bonds_at_market", *_BONDS)},
)  # fmt: skip
def unbooked_gain(bond_gain: Amount, booked: Amount, bonds: Amount) -> Amount:
    return where(bonds > booked, bond_gain * (1 - booked / bonds), 0)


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


@post("WI.booked_loss", "L_0", "Loss in the accounts")
def booked_loss(asset_gain: Amount, unbooked_gain: Amount) -> Amount:
    return maximum(unbooked_gain - asset_gain, 0)


booked_gain = booked_loss.again(
    "WI.booked_gain", "G_0", "Gain in the accounts", bind={"asset_gain": "unbooked_gain", "unbooked_gain": "asset_gain"}
)


@post(
    "WI.after_value_reserve", "L_1", "Loss left after the market value reserve",
    bind={"loss": "booked_loss", "buffer": UNMOVED + "market_value_reserve"},
)  # fmt: skip
def after_value_reserve(loss: Amount, buffer: Amount) -> Amount:
    return maximum(loss - buffer, 0)


after_fund = after_value_reserve.again(
    "WI.after_fund", "L_2", "Loss left after the buffer fund", when="buffer_fund",
    bind={"loss": "after_value_reserve", "buffer": UNMOVED + "buffer_fund"},
)  # fmt: skip
from_equity = after_value_reserve.again(
    "WI.from_equity", "L_E", "Loss left for the equity",
    bind={"loss": ("after_fund", "after_value_reserve"), "buffer": UNMOVED + "additional_reserves_one_year"},
)  # fmt: skip


@_moving("market_value_reserve", bind={"loss": "booked_loss"})
def market_value_reserve(before: Amount, loss: Amount, booked_gain: Amount) -> Amount:
    return maximum(before - loss, 0) + booked_gain


buffer_fund = _alike(market_value_reserve, "buffer_fund", loss="after_value_reserve")


@_moving("additional_reserves_one_year", bind={"loss": ("after_fund", "after_value_reserve")})
def additional_reserves_one_year(before: Amount, loss: Amount) -> Amount:
    return maximum(before - loss, 0)


old_value_reserve = replace(
    _alike(additional_reserves_one_year, "market_value_reserve", loss="booked_loss"), when="buffer_fund"
)


@_moving("retained_earnings")
def retained_earnings(before: Amount, from_equity: Amount) -> Amount:
    return before - from_equity


regulatory_capital, margin_capital, core_equity, core_capital_margin = (
    _alike(retained_earnings, name)
    for name in ("regulatory_capital", "margin_capital", "core_equity", "core_capital_margin")
)


@_moving("unrecognised_asset_gains", bind={"change": "unbooked_gain"})
def unrecognised_asset_gains(before: Amount, change: Amount) -> Amount:
    return before + change


# P.4 adds B.13 back, since P.2 holds it. The rise in B.13 is income that the typed P.2 does not hold.
repricing_before = variant(
    "WI.repricing", "RP_0", "Higher guarantee premiums before the move", columns="guaranteed", when="repriced",
    of=("run_off_repricing", "repricing"), replacing={"spot": UNMOVED + "spot"},
)  # fmt: skip
guarantee_correction = best_estimate.guarantee_correction.changed(
    when="repriced", bind={"repricing": "repricing_before"}
)

payment_rate = rate_before.again(
    "WI.payment_rate", "r", "Rate before the move", columns=None, when="moved_members", bind={"term": "member_time"}
)
payment_factor = rate_factor.again(
    "WI.payment_factor", "f_R", "Factor for the rates", columns=None, when="moved_members",
    bind={"rate": "payment_rate", "term": "member_time"},
)  # fmt: skip
estimate_change = swap_gain.again(
    "WI.estimate_change", "ΔBE_G", "Change in the members' best estimate", when="moved_estimate",
    bind={"amounts": "valued_best_estimate", "factor": "payment_factor"},
)  # fmt: skip
guaranteed_estimate = _alike(unrecognised_asset_gains, "guaranteed_estimate", change="estimate_change")


@_moving("higher_mortality", bind={"loss": "valued_higher_mortality", "change": ("estimate_change", "nothing")})
def higher_mortality(before: Amount, change: Amount, loss: Amount, payment_factor: Number) -> Amount:
    return before + change + sum_rows(loss * (payment_factor - 1))


lower_mortality = _alike(higher_mortality, "lower_mortality", loss="valued_lower_mortality")
higher_disability = _alike(higher_mortality, "higher_disability", loss="valued_higher_disability")
