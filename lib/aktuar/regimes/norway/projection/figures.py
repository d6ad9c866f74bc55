"""The projection's results, as figures with a column for each scenario and a row for each year."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from aktuar.engine import Figure, Title
from aktuar.engine.expression import Array, Table, Unit
from aktuar.regimes.norway.projection.keys import MEAN, PERCENTILES, Simulation
from aktuar.regimes.norway.projection.paths import FULL_COVERAGE, Projector
from aktuar.regimes.norway.projection.shocks import named_shocks, scenario_names, simulated_shocks

RESULT = "PR."
# The case's own figures that are followed, by their ids.
FOLLOWED = {
    "A.1": "market_module",
    "A.8": "total_loss",
    "A.9": "capital_at_hand",
    "B.6": "booked",
    "C.2.type1": "equity_fall.type1",
    "Q.23": "unrecognised_asset_gains",
    "SK.transitional": "transitional_relief",
    "SK.coverage": "coverage",
    "SK.coverage_without_transitional": "coverage_without_transitional",
    "SM.capital": "available_margin",
    "SM.coverage": "margin_coverage",
    "buffer": "buffers",
}
OWN = {
    "assets": ("Assets, with cash", Unit.AMOUNT),
    "return": ("The customers' booked return", Unit.RATE),
    "result": ("The company's result", Unit.AMOUNT),
    "sold": ("Equities sold", Unit.AMOUNT),
    "call": ("Paid by the sponsor", Unit.AMOUNT),
    "before_sale": ("Coverage before any action", Unit.PERCENT),
    "before_call": ("Coverage before the sponsor pays", Unit.PERCENT),
    "breach": ("Chance of a breach so far, before any action", Unit.RATE),
}
# Few enough for a year-by-year table to stay near the processor's cache, and enough to outweigh the calls.
_PATHS_AT_ONCE = 2000


def name_of(post: str) -> str:
    return "pr_" + post.replace(".", "_")


def _figure(projector: Projector, post: str, column: str | None, values: Array, source: str) -> Figure:
    """The values end in the last year."""
    if post in FOLLOWED:
        followed = projector.opening.today.model[FOLLOWED[post]]
        label, unit = followed.label, followed.unit
    else:
        label, unit = OWN[post]
    last = projector.keys.years
    years = Table("Year", tuple(str(year) for year in range(last + 1 - len(values), last + 1)))
    title = Title(RESULT + post, "", label)
    return Figure.of(name_of(post), title, unit, values, source, years, column, column_kind="scenario")


def _by_path(years: Sequence[Array | float], count: int) -> Array:
    return np.hstack([np.broadcast_to(value, (count, 1)) for value in years])


def of_the_scenarios(projector: Projector) -> Iterator[Figure]:
    names, opening = scenario_names(projector.keys), projector.opening
    years, model = list(projector.years(named_shocks(projector.keys))), opening.today.model
    series: dict[str, Sequence[Array | float]] = {
        post: [scenario[model[name]] for scenario in (opening.today.scenario, *(year.closing for year in years))]
        for post, name in FOLLOWED.items()
        if "solvency_margin" in model.layout or not post.startswith("SM.")
    }
    series |= {
        "assets": [sum(opening.totals.values()), *(sum(year.books.values()) for year in years)],
        "return": [year.rate_of_return for year in years],
        "result": [year.result for year in years],
        "sold": [year.sold for year in years],
        "call": [year.call for year in years],
        "before_sale": [projector.coverage(year.before_sale) for year in years],
        "before_call": [projector.coverage(year.before_call) for year in years],
    }
    for post, values in series.items():
        for name, path in zip(names, _by_path(values, len(names)), strict=True):
            yield _figure(projector, post, name, path, "Projected year by year, with the posts PY and today's rules")


def of_the_simulation(projector: Projector, keys: Simulation) -> Iterator[Figure]:
    def rolled(shocks: Array) -> Array:
        by_year = []
        for year in projector.years(shocks):
            lowest = np.fmin(projector.coverage(year.before_sale), projector.margin_coverage(year.before_sale))
            coverages = projector.coverage(year.closing), projector.margin_coverage(year.closing)
            values = (*coverages, projector.coverage(year.before_call), year.call, lowest)
            by_year.append(_by_path(values, len(shocks)))
        return np.stack(by_year, axis=1)

    shocks = simulated_shocks(keys, projector.keys.years)
    with ThreadPoolExecutor(2) as threads:
        parts = threads.map(rolled, np.array_split(shocks, -(-keys.count // _PATHS_AT_ONCE)))
        coverage, margin, before_call, calls, lowest = np.moveaxis(np.concatenate(list(parts)), -1, 0)
    source = f"Projected along {keys.count:,} random paths"
    for post, paths in (("SK.coverage", coverage), ("SM.coverage", margin), ("before_call", before_call)):
        if "solvency_margin" in projector.opening.today.model.layout or post != "SM.coverage":
            for name, values in zip(PERCENTILES, np.percentile(paths, [*PERCENTILES.values()], axis=0), strict=True):
                yield _figure(projector, post, name, values, source)
    yield _figure(projector, "call", MEAN, calls.mean(axis=0), source)
    has_breached = np.logical_or.accumulate(lowest < FULL_COVERAGE, axis=1)
    yield _figure(projector, "breach", None, has_breached.mean(axis=0), source)
