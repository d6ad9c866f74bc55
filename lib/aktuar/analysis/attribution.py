"""Splits the move between two periods among its causes."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import combinations, pairwise, permutations

from aktuar.calculate import Calculation, Period
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Unit
from aktuar.engine.findings import RowsNotKept, refusal
from aktuar.engine.regime import CAUSES

# A smaller share of the figure is rounding.
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Move:
    """Amounts are in the new period's unit. A cause is None where a ratio is not defined on the way."""

    old: float | None
    new: float | None
    causes: dict[str, float | None]


def moves(old: Period, new: Period) -> dict[str, Move]:
    """For each headline post that both have. Without the old period's inputs, there are no causes."""
    assert new.calculation
    if old.recorded.currency != new.recorded.currency:
        currencies = f"{old.recorded.currency} and {new.recorded.currency}"
        raise refusal("currency", f"the periods are in {currencies}; expected one")
    ids = [id for id in new.calculation.headline if id in old.recorded.posts and id in new.recorded.posts]
    if not ids or new.calculation.case.is_curve_only:
        raise refusal("rules", "the periods have no headline figure in common")
    figures = {id: new.calculation.model.places[id][0] for id in ids}

    def values(posts: Mapping[str, float | None], unit: float) -> dict[str, float]:
        factors = {id: unit / new.recorded.unit if figure.unit is Unit.AMOUNT else 1 for id, figure in figures.items()}
        return {id: math.nan if (value := posts[id]) is None else value * factors[id] for id in ids}

    first, last = (values(period.recorded.posts, period.recorded.unit) for period in (old, new))
    has_mix = new.calculation.case.regime.mix
    split = _split(old.calculation, new.calculation, ids) if old.calculation and has_mix else None
    if old.calculation is None or split is None:
        return {id: Move(_defined(first[id]), _defined(last[id]), {}) for id in ids}
    before, after = (
        values(period.model.results, period.case.keys.unit) for period in (old.calculation, new.calculation)
    )
    moved = {}
    for id in ids:
        causes = split[id]
        is_moved = any("what_if" in period.features for period in (old.calculation, new.calculation))
        # Without a move, all that can be left is what other constants did to a derived figure.
        rest, left = "what_if" if is_moved else "rules", after[id] - before[id] - sum(causes.values())
        causes[rest] = causes.get(rest, 0) + left
        # A run's stored results stand, even if this version would calculate others.
        causes["recalculation"] = before[id] - first[id] + last[id] - after[id]
        size = _NEGLIGIBLE * max(abs(first[id]), abs(last[id]))
        named = {name: _defined(share) for name, share in causes.items() if name in CAUSES or abs(share) > size}
        moved[id] = Move(_defined(first[id]), _defined(last[id]), named)
    return moved


def as_json(moved: Mapping[str, Move]) -> str:
    return json.dumps({id: asdict(move) for id, move in moved.items()}, allow_nan=False, indent=1) + "\n"


def _defined(value: float) -> float | None:
    return None if math.isnan(value) else value + 0.0


def _split(old: Calculation, new: Calculation, ids: Sequence[str]) -> dict[str, dict[str, float]] | None:
    """The earlier period is first put under the later rules, which have a place for all that it holds."""
    keys = old.case.keys, new.case.keys
    is_backwards = (new.case.rules, keys[1].valuation_date) < (old.case.rules, keys[0].valuation_date)
    pair, sign = ((new, old), -1) if is_backwards else ((old, new), 1)
    assert new.case.regime.mix
    if (mix := new.case.regime.mix(pair[0].valuations, pair[1].valuations, keys[1].unit)) is None:
        return None
    changed = mix.changed
    models: dict[frozenset[str], Model] = {}
    for some in (some for count in range(len(changed) + 1) for some in combinations(changed, count)):
        # A run cannot project its policies on the other period's curve.
        with suppress(RowsNotKept):
            models[frozenset(some)] = mix.position(some).model(is_lazy=True)
    orders = [order for order in permutations(changed) if all(step in models for step in _steps(order))]
    if not orders:
        return None
    start, end, as_it_was = models[frozenset()], models[frozenset(changed)], mix.under_old_rules().model(is_lazy=True)

    def shares(name: str) -> dict[str, float]:
        return dict.fromkeys(CAUSES, 0.0) | _mean_over_orders(orders, lambda some: models[some][name].number)

    split = {}
    for id in ids:
        figure = end[new.model.places[id][0].name]
        # A user's own formula for a ratio may be of any form.
        is_ratio = figure.unit is Unit.PERCENT and id not in {*old.case.keys.formulas, *new.case.keys.formulas}
        causes = _of_a_ratio(figure, start, shares) if is_ratio else shares(figure.name)
        causes["rules"] = start[figure.name].number - as_it_was[figure.name].number
        split[id] = {name: sign * value for name, value in causes.items()}
    return split


def _steps(order: Sequence[str]) -> list[frozenset[str]]:
    return [frozenset(order[:count]) for count in range(len(order) + 1)]


def _mean_over_orders(orders: Sequence[Sequence[str]], value: Callable[[frozenset[str]], float]) -> dict[str, float]:
    """What each cause adds, on average. Over every order in which the causes could come, these are Shapley values."""
    added: dict[str, list[float]] = {cause: [] for cause in orders[0]}
    for order in orders:
        for cause, (before, after) in zip(order, pairwise(_steps(order)), strict=True):
            added[cause].append(value(after) - value(before))
    return {cause: math.fsum(changes) / len(orders) for cause, changes in added.items()}


def _of_a_ratio(ratio: Figure, start: Model, shares: Callable[[str], dict[str, float]]) -> dict[str, float]:
    """From the causes of its two amounts, since a mix of the periods may have next to no denominator."""
    below, above = ratio.operands
    above_before, below_before = start[above.name].number, start[below.name].number
    if min(below_before, below.number) <= 0:
        return dict.fromkeys(CAUSES, math.nan)
    of_above, of_below = shares(above.name), shares(below.name)
    mean_above, mean_below = (above_before + above.number) / 2, (below_before + below.number) / 2
    return {
        cause: 100 * (of_above[cause] * mean_below - mean_above * of_below[cause]) / (below_before * below.number)
        for cause in CAUSES
    }
