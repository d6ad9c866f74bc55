"""Joins a case's figures, the rules' constants and their posts."""

from collections.abc import Sequence

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.engine import Figure, Position
from aktuar.engine.constants import Parameters
from aktuar.engine.own_formulas import with_formulas
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.exposures import concentration_figures, counterparty_figures
from aktuar.regimes.norway.holdings.hedges import TITLES
from aktuar.regimes.norway.inputs import Inputs, layout_of
from aktuar.regimes.norway.liabilities.guarantee import simulated_position
from aktuar.regimes.norway.rule_sets import rule_set


def position_of(
    case: Case, parameters: Parameters, steps: Sequence[Figure], simulated: Simulated | None = None
) -> Position:
    """`steps` are the figures of the curve and of the asset list."""
    inputs = Inputs(case)
    given = [*steps, *inputs.figures(), *concentration_figures(inputs), *counterparty_figures(inputs)]
    hedges = dict.fromkeys((figure.name for figure in steps if figure.name in TITLES), ())
    derived = {f"derived_{key[1]}": () for key in case.derived if key[0] == "life" and not case.tree.find(key)}
    layout = {**layout_of(case.keys), **hedges, **derived}
    position = Position(rule_set(case.keys, parameters.posts), [*given, *parameters.figures()], layout, parameters.cite)
    if simulated:
        position = position.joined(simulated_position(simulated, case.keys.rules))
    # Here already, so that what is derived through a model of its own follows them too.
    return with_formulas(position, case.formulas)


def curve_figures(curve: Curve) -> list[Figure]:
    return curve.figures(norwegian="Nullkupongrente")
