"""Puts each bond in its class and its band of durations, within which the stress is a straight line."""

from collections.abc import Iterator

import numpy as np

from aktuar.actuarial.holdings.asset_rows import UNRATED
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Mask, Table, Unit
from aktuar.regimes.solvency_2.figures import Maker, RowSum, Steps
from aktuar.regimes.solvency_2.market.assets import Assets

_BAND = 5
# For each table of stresses: which of its classes each rating has, from AAA to unrated.
_CLASS_BY_RATING = {
    "covered_stresses": (0, 1),
    "sovereign_stresses": (0, 0, 1, 2, 3, 4, 4),
    "municipal_stresses": (0,) * (UNRATED + 1),
    "infrastructure_stresses": (0, 1, 2, 3, None, None, None, 3),
    "bond_stresses": (0, 1, 2, 3, 4, 5, 5, 6),
}


def _classes(assets: Assets, constants: Parameters) -> Iterator[tuple[str, Mask, list[list[float]]]]:
    """Each class's name, rows and bands. A bond is in the first table that has its kind and its rating."""
    left = assets.classes["credit"]
    kinds = {
        "covered_stresses": assets.of("covered_bond"),
        "sovereign_stresses": assets.is_government_in_own_currency,
        "municipal_stresses": assets.of("municipal_bond") & assets.is_in_the_eea,
        "infrastructure_stresses": assets.of("infrastructure_bond"),
        "bond_stresses": left,
    }
    for table, of_its_kind in kinds.items():
        for at, (name, bands) in enumerate(constants[table].items()):
            ratings = [rating for rating, place in enumerate(_CLASS_BY_RATING[table]) if place == at]
            rows = left & of_its_kind & np.isin(assets.rating, ratings)
            left = left & ~rows
            yield f"{constants.constants[table]['label']}, {name}", rows, bands


def spread_steps(assets: Assets, constants: Parameters, source: str) -> Steps:
    duration = np.maximum(assets.spread_duration, constants["shortest_spread_duration"])
    losses, table = np.zeros(len(duration)), {}
    for name, rows, bands in _classes(assets, constants):
        if not rows.any():
            continue
        value, band = assets.value[rows], np.minimum(np.ceil(duration[rows] / _BAND).astype(int) - 1, len(bands) - 1)
        start, slope = np.array(bands)[band].T / 100
        years = duration[rows] - band * _BAND
        is_lost = start + slope * years > 1
        losses[rows] = value * np.minimum(start + slope * years, 1)
        for at in np.unique(band[~is_lost]).tolist():
            inside = (band == at) & ~is_lost
            span = f"over {at * _BAND}" if at == len(bands) - 1 else f"{at * _BAND} to {(at + 1) * _BAND}"
            table[f"{name}, {span} years"] = (
                value[inside].sum(),
                start[inside][0],
                slope[inside][0],
                (value * years)[inside].sum(),
            )
        if is_lost.any():
            table[f"{name}, all lost"] = value[is_lost].sum(), 1, 0, 0
    make, (values, starts, slopes, weighted) = (
        Maker(source, Table("Class", tuple(table), keyed=False)),
        np.reshape([*table.values()], (-1, 4)).T,
    )
    figures = [
        make("class_value", "V", "Value", values),
        make("class_start", "a", "Stress at the band's start", starts, Unit.RATE),
        make("class_slope", "b", "For each further year", slopes, Unit.RATE),
        make("class_years", "W", "Value times those years", weighted, Unit.NUMBER),
    ]
    return Steps(figures, sums=[RowSum(figures[0], assets.classes["credit"], losses, "Loss")])
