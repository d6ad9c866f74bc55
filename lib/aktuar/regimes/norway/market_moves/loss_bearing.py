"""Who bears a what-if's loss: the year's result, the customers' buffers, or the equity."""

from dataclasses import replace

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import ZERO, Amount, Number, maximum, sum_rows
from aktuar.regimes.norway.market_moves.unmoved import UNMOVED, moved_alike, moving


@post("WI.unbooked", "G_U", "Of which on bonds at amortised cost", when="bond_books")
def unbooked_gain(is_amortised: Number, part_gain: Amount) -> Amount:
    return sum_rows(is_amortised * part_gain)


@unbooked_gain.revised(when=None, unless="bond_books")
def nothing_at_amortised_cost() -> Amount:
    return ZERO


@post("WI.customers_gain", "G_K", "The customers' gain in the accounts")
def customers_gain(asset_gain: Amount, unbooked_gain: Amount, company_gain: Amount) -> Amount:
    return asset_gain - unbooked_gain - company_gain


@post("WI.loss", "L", "Loss on the assets", bind={"gain": "asset_gain"})
def asset_loss(gain: Amount) -> Amount:
    return maximum(-gain, 0)


booked_loss = asset_loss.again("WI.booked_loss", "L_0", "The customers' loss", bind={"gain": "customers_gain"})


@post("WI.booked_gain", "G_0", "Gain that goes to the buffer")
def booked_gain(customers_gain: Amount) -> Amount:
    return maximum(customers_gain, 0)


@post(
    "WI.after_interim_result", "L_D", "Loss left after the interim result",
    bind={"result": UNMOVED + "interim_result"},
)  # fmt: skip
def after_interim_result(booked_loss: Amount, result: Amount) -> Amount:
    return maximum(booked_loss - maximum(result, 0), 0)


@post(
    "WI.after_value_reserve", "L_1", "Loss left after the market value reserve",
    bind={"loss": "after_interim_result", "buffer": UNMOVED + "market_value_reserve"},
)  # fmt: skip
def after_value_reserve(loss: Amount, buffer: Amount) -> Amount:
    return maximum(loss - buffer, 0)


after_fund = after_value_reserve.again(
    "WI.after_fund", "L_2", "Loss left after the buffer fund", when="buffer_fund",
    bind={"loss": "after_value_reserve", "buffer": UNMOVED + "buffer_fund"},
)  # fmt: skip
from_equity = after_value_reserve.again(
    "WI.from_equity", "L_E", "The customers' loss that is left for the equity",
    bind={"loss": ("after_fund", "after_value_reserve"), "buffer": UNMOVED + "additional_reserves_one_year"},
)  # fmt: skip


@post("WI.equity_change", "ΔEK", "Change in the equity")
def change_in_equity(company_gain: Amount, from_equity: Amount) -> Amount:
    return company_gain - from_equity


@moving("interim_result")
def interim_result(before: Amount, booked_loss: Amount, after_interim_result: Amount) -> Amount:
    return before - (booked_loss - after_interim_result)


@moving("market_value_reserve", bind={"loss": "after_interim_result"})
def market_value_reserve(before: Amount, loss: Amount, booked_gain: Amount) -> Amount:
    return maximum(before - loss, 0) + booked_gain


buffer_fund = moved_alike(market_value_reserve, "buffer_fund", loss="after_value_reserve")


@moving("additional_reserves_one_year", bind={"loss": ("after_fund", "after_value_reserve")})
def additional_reserves_one_year(before: Amount, loss: Amount) -> Amount:
    return maximum(before - loss, 0)


old_value_reserve = replace(
    moved_alike(additional_reserves_one_year, "market_value_reserve", loss="after_interim_result"), when="buffer_fund"
)


@post("WI.buffer_left", "B", "Buffer that is left", bind=or_nothing("buffer_fund"))
def buffer_left(market_value_reserve: Amount, buffer_fund: Amount, additional_reserves_one_year: Amount) -> Amount:
    return together(market_value_reserve, buffer_fund, additional_reserves_one_year)


@moving("retained_earnings", bind={"change": "change_in_equity"})
def retained_earnings(before: Amount, change: Amount) -> Amount:
    return before + change


regulatory_capital, margin_capital, core_equity, core_capital_margin = (
    moved_alike(retained_earnings, name)
    for name in ("regulatory_capital", "margin_capital", "core_equity", "core_capital_margin")
)
unrecognised_asset_gains = moved_alike(retained_earnings, "unrecognised_asset_gains", change="unbooked_gain")
