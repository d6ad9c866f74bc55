"""The single names that may be above their thresholds."""

import numpy as np
import pandas as pd

from aktuar.actuarial.holdings.asset_rows import UNRATED
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Table, Unit
from aktuar.regimes.solvency_2.figures import Maker, RowSum, Steps
from aktuar.regimes.solvency_2.market.assets import Assets

_ALWAYS_LISTED, _STEP_IF_UNRATED, _BEST_COVERED_STEP = 5, 5, 1
# A counterparty is a separate name for each of these.
_KINDS = ("", "covered bonds", "property", "state", "municipality")
_OTHER, _COVERED, _PROPERTY, _STATE, _MUNICIPAL = range(len(_KINDS))


def concentration_steps(assets: Assets, constants: Parameters, source: str) -> Steps:
    classes, (party, names) = assets.classes, assets.parties
    in_the_base = ~(classes["deposit"] | classes["mortgage"] | classes["derivative"] | classes["customers"])
    bears_it = in_the_base & ~(assets.of("commodity", "fund") | assets.column("diversified") | assets.is_riskless_state)
    special = {
        _COVERED: assets.of("covered_bond") & (assets.rating <= _BEST_COVERED_STEP),
        _PROPERTY: classes["property"],
        _STATE: assets.is_government_in_own_currency,
        _MUNICIPAL: assets.of("municipal_bond") & assets.is_in_the_eea,
    }
    steps = np.where(assets.rating == UNRATED, _STEP_IF_UNRATED, assets.rating)
    rows = {"party": party, "kind": np.select([*special.values()], [*special], _OTHER), "exposure": assets.value}
    by_name = pd.DataFrame(rows).assign(weighted=assets.value * steps)[bears_it].groupby(["party", "kind"]).sum()
    by_name = by_name[by_name["exposure"] > 0].reset_index().sort_values("exposure", ascending=False, kind="stable")

    thresholds, factors, of_states = (
        np.array([*constants[name].values()]) for name in ("step_thresholds", "step_factors", "sovereign_factors")
    )
    base = assets.total(in_the_base)
    is_listed = (by_name["exposure"] > thresholds.min() * base) | (np.arange(len(by_name)) < _ALWAYS_LISTED)
    by_name = by_name[is_listed]
    kind, exposure = by_name["kind"].to_numpy(), by_name["exposure"].to_numpy()
    # Rounded first, so that a mean of exactly 2 does not become 3 by its last digit.
    step = np.clip(np.ceil(np.round(by_name["weighted"].to_numpy() / exposure, 9)), 0, len(factors) - 1).astype(int)
    own_thresholds = {_COVERED: constants["covered_threshold"], _PROPERTY: constants["building_threshold"]}
    own_factors = {
        _PROPERTY: constants["building_factor"],
        _STATE: of_states[step],
        _MUNICIPAL: constants["municipal_factor"],
    }
    threshold, factor = (
        np.select([kind == special for special in own], [*own.values()], usual[step])
        for own, usual in ((own_thresholds, thresholds), (own_factors, factors))
    )

    labels = (
        ", ".join(filter(None, (names[at], _KINDS[sort]))) for at, sort in zip(by_name["party"], kind, strict=True)
    )
    make = Maker(source, Table("Name", tuple(labels), keyed=False))
    figures = [
        Maker(source)("concentration_base", "Assets", "Assets that the thresholds apply to", base),
        make("name_exposure", "E", "Exposure", exposure),
        make("name_step", "", "Credit quality step", step, Unit.NUMBER),
        make("name_threshold", "CT", "Threshold", threshold, Unit.RATE),
        make("name_factor", "g", "Risk factor", factor, Unit.RATE),
    ]
    is_named = bears_it & np.isin(party, by_name["party"])
    return Steps(
        figures, sums=[RowSum(figures[0], in_the_base, assets.value), RowSum(figures[1], is_named, assets.value)]
    )
