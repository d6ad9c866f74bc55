"""Joins a case's figures, the rules' constants and their posts."""

from collections.abc import Sequence

from aktuar.actuarial.guarantee import figures as guarantee
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.case import Case
from aktuar.engine import Figure, Parts
from aktuar.engine.constants import Parameters
from aktuar.regimes.norway.exposures import concentration_figures, counterparty_figures
from aktuar.regimes.norway.holdings.hedges import TITLES
from aktuar.regimes.norway.inputs import Inputs, layout_of
from aktuar.regimes.norway.rule_sets import rule_set


def parts_of(case: Case, parameters: Parameters, steps: Sequence[Figure], simulated: Simulated | None = None) -> Parts:
    """`steps` are the figures of the curve and of the asset list."""
    inputs = Inputs(case)
    given = [*steps, *inputs.figures(), *concentration_figures(inputs), *counterparty_figures(inputs)]
    hedges = dict.fromkeys((figure.name for figure in steps if figure.name in TITLES), ())
    derived = {f"derived_{key[1]}": () for key in case.derived if key[0] == "life" and not case.tree.find(key)}
    layout = {**layout_of(case.keys), **hedges, **derived}
    parts = Parts(rule_set(case.keys, parameters.posts), [*given, *parameters.figures()], layout, parameters.cite)
    return parts.joined(guarantee.parts_of(simulated, case.keys.rules)) if simulated else parts
