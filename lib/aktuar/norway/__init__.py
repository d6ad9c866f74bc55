"""The Norwegian rules: the stress tests of 2018, and the requirement that followed them."""

from collections.abc import Iterable

from aktuar.case import Case
from aktuar.model import Figure, Model
from aktuar.norway.exposures import concentration_figures, counterparty_figures
from aktuar.norway.inputs import Inputs, layout_of
from aktuar.norway.rule_sets import rule_set
from aktuar.parameters import Parameters


def build_model(case: Case, parameters: Parameters, curve: Iterable[Figure]) -> Model:
    inputs = Inputs(case)
    given = [*curve, *inputs.figures(), *concentration_figures(inputs), *counterparty_figures(inputs)]
    return Model(rule_set(case.keys), [*given, *parameters.figures()], layout_of(case.keys), parameters.cite)
