"""Works an asset list into a Norwegian case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from aktuar.case import Case
from aktuar.case.consistency import market_conflicts
from aktuar.case.walking import Derived, filled_in
from aktuar.curves import Curve
from aktuar.expression import Array, Column
from aktuar.files.tree import dotted
from aktuar.findings import InputError, Problem
from aktuar.holdings.derivation import derive, large_exposures, netting_sets
from aktuar.holdings.hedges import Hedges
from aktuar.holdings.profile import profile
from aktuar.holdings.treatment import Treatment
from aktuar.model import Figure, Model, Scenario
from aktuar.norway.building import parts_of
from aktuar.norway.inputs import derived_source
from aktuar.norway.moving import bonds_at_market
from aktuar.norway.posts.moves import UNMOVED
from aktuar.parameters import Parameters

_HEDGES = (
    "rate_hedge_up",
    "rate_hedge_down",
    "equity_hedge",
    "currency_hedge_up",
    "currency_hedge_down",
    "credit_hedge",
)
_SCENARIOS_AT_ONCE = 100
# Where the assets may move, so may a counterparty that is now this far below the threshold.
_ROOM_TO_MOVE = 0.1


@dataclass(frozen=True)
class Assets:
    treated: Treatment
    # The case with the derived keys filled in, and the figures that have no key.
    case: Case
    figures: list[Figure]
    mitigation: "Mitigation"


def with_assets(case: Case, parameters: Parameters, curves: Sequence[Curve], may_move: bool = False) -> Assets:
    assert case.holdings
    treated, source = (
        Treatment(case.holdings.rows, case.keys, curves[0] if curves else None),
        derived_source(case, ("market",)),
    )
    derived, hedges = derive(treated, case.holdings.listed, parameters["safe_mortgage_share"]), Hedges(treated, source)
    _refuse_gaps(_filled(case, derived), treated)
    curve = curves[0].figures() if curves else []

    def model_so_far() -> Model:
        return parts_of(_filled(case, derived), parameters, [*curve, *hedges.figures]).model(is_lazy=True)

    # Each model gives what the next step needs: first G.1, and then H.3.
    base = model_so_far()["concentration_base"].number
    derived["market", "concentration"] = large_exposures(
        treated, base * min(parameters["concentration_thresholds"].values()) * (_ROOM_TO_MOVE if may_move else 1)
    )
    model = model_so_far()
    mitigation = Mitigation(hedges, np.unique(treated.parties[0][treated.has_counterparty]))
    effects = dict(zip(mitigation.parties.tolist(), mitigation.of(model).tolist(), strict=True))
    derived["counterparty", "derivatives"] = netting_sets(treated, effects)
    figures = [*hedges.figures, *profile(treated, model, source), *[bonds_at_market(treated, source)] * may_move]
    return Assets(treated, _filled(case, derived), figures, mitigation)


def _filled(case: Case, derived: Derived) -> Case:
    return replace(case, keys=filled_in(case.keys, derived), derived={**case.derived, **derived})


def _refuse_gaps(case: Case, treated: Treatment) -> None:
    problems = [Problem(case.place(*conflict.key), conflict.text) for conflict in market_conflicts(case.keys)]
    equity = case.keys.market.equity
    if treated.of("interest_swap").any() and case.keys.curve is None:
        problems.append(Problem(case.place("curve"), "the key is missing; the interest swaps are valued on it"))
    if treated.of("equity_future").any() and not (
        equity.index or "symmetric_adjustment" in equity.model_fields_set or problems
    ):
        problems.append(
            Problem(case.place("market", "equity", "symmetric_adjustment"), "the key is missing; the futures need it")
        )
    for key, value in case.derived.items():
        if key[-1] in ("value", "duration") and value < 0:
            text = f"the rows give {value:,.6g} for {dotted(key)}; the rules know no net short position"
            short = (treated.value < 0) & ~treated.in_class("derivative", "deposit", "customers")
            problems.append(Problem(treated.place(short) if short.any() else case.place("holdings"), text))
    if problems:
        raise InputError(problems)


@dataclass(frozen=True)
class Mitigation:
    """What market risk would rise by without each counterparty's derivatives."""

    hedges: Hedges
    parties: Column

    def of(self, model: Model, scenario: Scenario | None = None) -> Array:
        """The last axis runs over the counterparties."""
        market, with_all = model["market_loss"], Scenario({}, scenario, _HEDGES)
        rises = [np.zeros(0)]
        # The counterparties are the leading axis, unless the scenarios have taken it.
        at_once = 1 if scenario else _SCENARIOS_AT_ONCE
        for start in range(0, len(self.parties), at_once):
            some = self.parties[start : start + at_once]
            left = {_in(model, hedge.figure): hedge.without(some) for hedge in self.hedges.exposures}
            without = Scenario({figure: one[0] if scenario else one for figure, one in left.items()}, with_all, _HEDGES)
            rise = np.maximum(without[market] - with_all[market], 0)
            rises.append(rise if scenario else np.broadcast_to(rise.ravel(), len(some)))
        leading = np.broadcast_shapes(*(one.shape[:-1] for one in rises))
        return np.concatenate([np.broadcast_to(one, (*leading, one.shape[-1])) for one in rises], axis=-1)


def _in(model: Model, exposure: Figure) -> Figure:
    unmoved = model.find(UNMOVED + exposure.name, exposure.column)
    return exposure if unmoved is None else unmoved
