"""Refuses keys of the projection that do not fit together."""

import re
from collections.abc import Iterator

from aktuar.case.conflict import Conflict, repeated
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.projection.keys import BASE, KEY, MEAN, PERCENTILES
from aktuar.regimes.norway.year_result.position import constants

_MOST_SCENARIOS = 50


def projection_conflicts(keys: Keys) -> Iterator[Conflict]:
    if not (projection := keys.projection):
        return
    yield from repeated((*KEY, "flows"), [(row.portfolio, row.year) for row in projection.flows], "year")
    yield from repeated((*KEY, "scenarios"), [(row.name, row.year) for row in projection.scenarios], "year")
    for at, row in enumerate(projection.scenarios):
        if not re.fullmatch(r"\w+", row.name):
            yield Conflict((*KEY, "scenarios", at, "name"), f"found “{row.name}”; expected letters, digits and _")
        elif row.name in (BASE, MEAN, *PERCENTILES):
            yield Conflict((*KEY, "scenarios", at, "name"), f"the projection uses {row.name} itself; choose another")
    if (count := len({row.name for row in projection.scenarios})) > _MOST_SCENARIOS:
        yield Conflict((*KEY, "scenarios"), f"there are {count:,} scenarios; expected at most {_MOST_SCENARIOS}")
    if projection.profit_share > (highest := constants(keys.valuation_date)["rs_highest_profit_share"]):
        yield Conflict((*KEY, "profit_share"), f"found {projection.profit_share:g}; § 3-16 allows up to {highest:g}")
    if (call := projection.call) and call.target < call.below:
        text = f"found {call.target:g}; expected at least `below`, {call.below:g}"
        yield Conflict((*KEY, "call", "target"), text, ((*KEY, "call", "below"),))
