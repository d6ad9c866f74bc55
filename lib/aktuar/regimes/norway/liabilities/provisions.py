"""The provisions at market rates, and their interest risk, by duration: B.6 to B.22."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, Rate, Years, absolute, interpolate, maximum, minimum, round_half_away

# The duration at which the curve and the shocks are read.
_LOOKED_UP = {"term": ("rounded_duration", "duration")}


@post(
    "B.6", "FA", "Booked provisions", "Bokførte forsikringsmessige avsetninger",
    columns="portfolios", only=("nyfast", "nyfleks", "mod", "gammel", "invvalg"),
)  # fmt: skip
def booked(
    premium_reserve: Amount,
    premium_fund: Amount,
    pensioners_surplus_fund: Amount,
    claims_provision: Amount,
    other_provisions: Amount,
) -> Amount:
    return premium_reserve + premium_fund + pensioners_surplus_fund + claims_provision + other_provisions


@booked.revised(only=("ettar",))
def booked_one_year(premium_reserve: Amount, claims_provision: Amount, other_provisions: Amount) -> Amount:
    return premium_reserve + claims_provision + other_provisions


@post("B.7.nearest", "D_n", "Nearest listed maturity", columns="guaranteed", when="nearest")
def rounded_duration(duration: Years) -> Years:
    return maximum(1, round_half_away(duration))


@post("B.9", "r", "Market rate at the duration", "Markedsrente", columns="guaranteed", bind=_LOOKED_UP)
def market_rate(spot: Rate, term: Years) -> Rate:
    return interpolate(spot, term)


@post("B.10", "d", "Market rate less guaranteed rate", "Rentedifferanse", columns="guaranteed")
def rate_gap(market_rate: Rate, guaranteed_rate: Rate) -> Rate:
    return market_rate - guaranteed_rate


@post("B.11", "GY", "Guaranteed benefits", "Realistisk verdi av garanterte ytelser", columns="guaranteed")
def guaranteed_benefits(booked: Amount, guaranteed_rate: Rate, market_rate: Rate, duration: Years) -> Amount:
    return booked * ((1 + guaranteed_rate) / (1 + market_rate)) ** duration


@post("B.12", "FB", "Future bonuses", "Realistisk verdi av fremtidige bonuser", columns="guaranteed")
def future_bonuses(bonus_share: Rate, booked: Amount, guaranteed_benefits: Amount) -> Amount:
    return bonus_share * maximum(booked - guaranteed_benefits, 0)


@post(
    "B.13", "RP", "Higher guarantee premiums", "Realistisk verdi av fremtidig rentegarantipremie",
    columns="guaranteed",
)  # fmt: skip
def repricing(repricing_share: Rate, booked: Amount, guaranteed_benefits: Amount) -> Amount:
    return repricing_share * maximum(guaranteed_benefits - booked, 0)


@post("B.14", "FF", "Liabilities at market rates", "Realistisk verdi av forpliktelsene", columns="guaranteed")
def liability_value(guaranteed_benefits: Amount, future_bonuses: Amount, repricing: Amount) -> Amount:
    return guaranteed_benefits + future_bonuses - repricing


@post("B.19", "Δr_up", "Rise in the rate", "Stresstestfaktor ved renteoppgang", columns="guaranteed", bind=_LOOKED_UP)
def rate_rise(market_rate: Rate, rise_factors: Rate, term: Years) -> Rate:
    return absolute(market_rate) * interpolate(rise_factors, term)


@post("B.20", "Δr_down", "Fall in the rate", "Stresstestfaktor ved rentefall", columns="guaranteed", bind=_LOOKED_UP)
def rate_fall(market_rate: Rate, fall_factors: Rate, term: Years) -> Rate:
    return maximum(market_rate, 0) * interpolate(fall_factors, term)


@post(
    "B.21.below", "u_up", "Part of the rise that lies below the guarantee",
    columns="guaranteed", bind={"move": "rate_rise"},
)  # fmt: skip
def rise_below(rate_gap: Rate, move: Rate) -> Rate:
    return minimum(rate_gap + move, 0) - minimum(rate_gap, 0)


@post(
    "B.21.borne", "v_up", "Part of the rise that the fund bears",
    columns="guaranteed", bind={"move": "rate_rise", "below": "rise_below"},
)  # fmt: skip
def rise_borne(move: Rate, below: Rate, repricing_share: Rate, bonus_share: Rate) -> Rate:
    return (1 - repricing_share) * below + (1 - bonus_share) * (move - below)


@post(
    "B.21", "ΔFF_up", "Change in the liabilities when rates rise", "Endring i forpliktelsene ved renteoppgang",
    columns="guaranteed", bind={"borne": "rise_borne"},
)  # fmt: skip
def liability_change_up(guaranteed_benefits: Amount, duration: Years, market_rate: Rate, borne: Rate) -> Amount:
    return -guaranteed_benefits * (duration / (1 + market_rate)) * borne


fall_below = rise_below.again(
    "B.22.below", "u_down", "Part of the fall that lies below the guarantee", bind={"move": "rate_fall"}
)
fall_borne = rise_borne.again(
    "B.22.borne", "v_down", "Part of the fall that the fund bears", bind={"move": "rate_fall", "below": "fall_below"}
)
liability_change_down = liability_change_up.again(
    "B.22", "ΔFF_down", "Change in the liabilities when rates fall", "Endring i forpliktelsene ved rentefall",
    bind={"borne": "fall_borne"},
)  # fmt: skip
