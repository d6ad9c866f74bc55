"""Works an asset list into a Norwegian case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.case.key_paths import Derived, filled_in
from aktuar.engine import Figure, Model, Title
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Unit
from aktuar.engine.findings import InputError, Problem
from aktuar.files.tree import dotted
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.holdings.derivation import derive, large_exposures, netting_sets
from aktuar.regimes.norway.holdings.hedges import Hedges
from aktuar.regimes.norway.holdings.mitigation import Mitigation
from aktuar.regimes.norway.holdings.profile import profile
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.inputs import derived_source
from aktuar.regimes.norway.market.conflicts import market_conflicts
from aktuar.regimes.norway.position import curve_figures, position_of

# Where the assets may move, so may a counterparty that is now this far below the threshold.
_ROOM_TO_MOVE = 0.1


@dataclass(frozen=True)
class Assets:
    treated: Treatment
    # The case with the derived keys filled in, and the figures that have no key.
    case: Case
    figures: list[Figure]
    mitigation: Mitigation


def with_assets(case: Case, parameters: Parameters, curves: Sequence[Curve], may_move: bool = False) -> Assets:
    assert case.holdings
    treated = Treatment(case.holdings.rows, case.keys, curves[0] if curves else None)
    source = derived_source(case, ("market",))
    derived, hedges = derive(treated, case.holdings.listed, parameters["safe_mortgage_share"]), Hedges(treated, source)
    _refuse_gaps(_filled(case, derived), treated)
    curve = curve_figures(curves[0]) if curves else []

    def model_so_far() -> Model:
        return position_of(_filled(case, derived), parameters, [*curve, *hedges.figures]).model(is_lazy=True)

    # Each model gives what the next step needs: first G.1, and then H.3.
    base = model_so_far()["concentration_base"].number
    room = _ROOM_TO_MOVE if may_move or case.keys.projection else 1
    threshold = base * min(parameters["concentration_thresholds"].values()) * room
    derived["market", "concentration"] = large_exposures(treated, threshold)
    model = model_so_far()
    mitigation = Mitigation(hedges, np.unique(treated.parties[0][treated.has_counterparty]))
    effects = dict(zip(mitigation.parties.tolist(), mitigation.of(model).tolist(), strict=True))
    derived["counterparty", "derivatives"] = netting_sets(treated, effects)
    figures = [*hedges.figures, *profile(treated, model, source)]
    if may_move:
        value = treated.total(treated.entered["B.25"] & treated.is_at_market_value)
        title = Title("WI.at_market", "V_M", "Bonds that are booked at market value")
        figures.append(Figure.of("bonds_at_market", title, Unit.AMOUNT, value, source))
    return Assets(treated, _filled(case, derived), figures, mitigation)


def _filled(case: Case, derived: Derived) -> Case:
    return replace(case, keys=filled_in(case.keys, derived), derived={**case.derived, **derived})


def _refuse_gaps(case: Case, treated: Treatment) -> None:
    problems = [Problem(case.place(*conflict.key), conflict.text) for conflict in market_conflicts(case.keys)]
    equity = case.keys.market.equity
    if treated.of("interest_swap").any() and case.keys.curve is None:
        problems.append(Problem(case.place("curve"), "the key is missing; the interest swaps are valued on it"))
    has_adjustment = equity.index or "symmetric_adjustment" in equity.model_fields_set
    if treated.of("equity_future").any() and not (has_adjustment or problems):
        place = case.place("market", "equity", "symmetric_adjustment")
        problems.append(Problem(place, "the key is missing; the futures need it"))
    for key, value in case.derived.items():
        if key[-1] in ("value", "duration") and value < 0:
            text = f"the rows give {value:,.6g} for {dotted(key)}; the rules know no net short position"
            short = (treated.value < 0) & ~treated.in_class("derivative", "deposit", "customers")
            problems.append(Problem(treated.place(short) if short.any() else case.place("holdings"), text))
    if problems:
        raise InputError(problems)
