"""Premium and reserve risk, in non-life and in health alike."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, Columns, Number, Rate, add, aggregate, maximum, sqrt, where
from aktuar.regimes.solvency_2.figures import deriving


@post("SCR.premium_volume", "V_P", "Premium volume", columns="segment:every", within="lines_of")
def premium_volume(next_year: Columns, last_year: Columns, later: Columns) -> Amount:
    return maximum(add(next_year), add(last_year)) + add(later)


@post("SCR.segment_reserves", "V_R", "Reserve volume", columns="segment:every", within="lines_of")
def segment_reserves(reserve_volume: Columns) -> Amount:
    return maximum(add(reserve_volume), 0)


@post("SCR.regional_volume", "V_r", "Volume in the region", columns="region:every", within="lines_of")
def regional_volume(next_year: Columns, last_year: Columns, later: Columns, reserve_volume: Columns) -> Amount:
    return maximum(add(next_year), add(last_year)) + add(later) + maximum(add(reserve_volume), 0)


@post("SCR.diversification", "DIV", "Geographical concentration", columns="segment:spread", within="regions_of")
def diversification(regional_volume: Columns) -> Number:
    whole = add(regional_volume)
    return where(whole > 0, add(volume**2 for volume in regional_volume) / whole**2, 1)


@post("SCR.deviation", "σV", "Standard deviation of the result", columns="segment:every")
def deviation(
    premium_sigma: Rate,
    excess_of_loss_factor: Rate,
    premium_volume: Amount,
    reserve_sigma: Rate,
    segment_reserves: Amount,
) -> Amount:
    premiums, reserves = excess_of_loss_factor * premium_sigma * premium_volume, reserve_sigma * segment_reserves
    return sqrt(premiums**2 + premiums * reserves + reserves**2)


_in_one_region = deviation.formula


@deviation.revised(columns="segment:spread")
def deviation_in_regions(
    premium_sigma: Rate,
    excess_of_loss_factor: Rate,
    premium_volume: Amount,
    reserve_sigma: Rate,
    segment_reserves: Amount,
    undiversified_share: Rate,
    diversification: Number,
) -> Amount:
    whole = _in_one_region(premium_sigma, excess_of_loss_factor, premium_volume, reserve_sigma, segment_reserves)
    return whole * (undiversified_share + (1 - undiversified_share) * diversification)


@deriving("premium_reserve", within="segment:non_life", bind={"correlations": "non_life_segments"})
def premium_reserve(deviations_held: Number, correlations: Number, deviation: Columns) -> Amount:
    return deviations_held * aggregate(correlations, *deviation)


health_premium_reserve = deriving(
    "health_premium_reserve", within="segment:health", bind={"correlations": "health_segments"}
)(premium_reserve.formula)
