"""The Norwegian figures of a case, with what its members and its asset list give."""

from dataclasses import replace
from pathlib import PureWindowsPath

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.curves.curve import working
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.calculate.calculation import Calculation
from aktuar.calculate.simulated import simulate_guarantee
from aktuar.case import Case
from aktuar.engine import Figure, Model, Parts
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Table, Unit
from aktuar.engine.findings import note, warning
from aktuar.regimes.norway.holdings.assets import with_assets
from aktuar.regimes.norway.liabilities.obligations import with_obligations
from aktuar.regimes.norway.market_moves.position import moved, refuse_impossible_trades
from aktuar.regimes.norway.own_parameters import apply_own_parameters
from aktuar.regimes.norway.position import parts_of


def take_parameters(found: Calculation) -> Parameters:
    case, keys = found.case, found.case.keys
    found.parameters = parameters = Parameters(case.rules, keys.valuation_date)
    found.changes = apply_own_parameters(case.own_parameters, parameters) if case.own_parameters else []
    # Its name alone, since the folders are the user's own business.
    file = PureWindowsPath(keys.parameters or "").name
    if found.changes:
        text = "The calculation departs from the law: it uses {file}."
        found.findings.append(warning("own_constants", "parameters", text, file=file))
    elif keys.parameters:
        found.findings.append(note("parameters", f"{file} changes none of the rules' constants."))
    return parameters


def norwegian_parts(found: Calculation, parameters: Parameters, figures: list[Figure], may_move: bool) -> Parts:
    """Fills the derived keys in."""
    case = found.case
    if found.study:
        obligations = with_obligations(case, found.study, found.curves[0])
        case, figures, found.reserves = obligations.case, [*figures, *obligations.figures], obligations.reserves
        found.findings += obligations.findings
    found.case = case
    simulated = simulate_guarantee(found)
    if case.holdings:
        assets = with_assets(case, parameters, found.curves, may_move)
        if not case.keys.counterparty.derivatives:
            found.mitigation = assets.mitigation
        case, found.assets, figures = assets.case, assets.treated, [*figures, *assets.figures]
    found.case, found.steps = case, [*figures, *_comparison(case, parameters, found.curves, simulated)]
    return parts_of(case, parameters, found.steps, simulated)


def moved_model(found: Calculation) -> Model:
    assert found.parts
    parts = moved(found.parts, found.case, found.study, found.assets)
    refuse_impossible_trades(found.case, model := parts.model())
    if found.mitigation is None or not found.case.keys.is_moved:
        return model
    before = model["derivative_mitigation"]
    after = replace(before, value=found.mitigation.of(model))
    return replace(parts, figures=[after if one is before else one for one in parts.figures]).model()


def _comparison(case: Case, parameters: Parameters, curves: list[Curve], simulated: Simulated | None) -> list[Figure]:
    """The provisions, calculated again on each curve."""
    if len(curves) < 2 or not case.keys.portfolios:
        return []
    models = [parts_of(case, parameters, curve.figures(), simulated).model() for curve in curves]
    rows = Table("Curve", tuple(str(number) for number in range(1, len(curves) + 1)))
    guaranteed, estimate, margin = (
        np.array([model[name].number for model in models])
        for name in ("guaranteed_benefits", "best_estimate", "risk_margin")
    )
    provisions = estimate + margin
    columns = (
        ("guaranteed_benefits", "GY", "Guaranteed benefits, B.11", guaranteed),
        ("provisions", "BE+RM", "Best estimate and risk margin", provisions),
        ("provisions_change", "Δ", "Change from curve 1", provisions - provisions[0]),
    )
    source = "The whole case, calculated on each curve"
    figures = [
        working(name, symbol, label, values, Unit.AMOUNT, source, rows) for name, symbol, label, values in columns
    ]
    return [replace(figure, post=figure.post.replace("RC.", "RC.compared_")) for figure in figures]
