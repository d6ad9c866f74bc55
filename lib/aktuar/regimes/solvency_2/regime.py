"""The regime of `rules: solvency-2`."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

import numpy as np

from aktuar.actuarial.column_formulas import ColumnFormulas
from aktuar.actuarial.data_quality.check import checks_of, outcomes
from aktuar.engine import Model, Scenario
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array
from aktuar.engine.regime import Moves, Regime
from aktuar.files.tree import Key
from aktuar.installation import NOTEBOOKS
from aktuar.regimes.eiopa_provisions.assessment import ProvisionsReview
from aktuar.regimes.eiopa_provisions.regime import EIOPA_PROVISIONS
from aktuar.regimes.eiopa_provisions.regime import review as review_with
from aktuar.regimes.solvency_2 import checks, what_if
from aktuar.regimes.solvency_2.case import NAME, Case
from aktuar.regimes.solvency_2.conflicts import conflicts
from aktuar.regimes.solvency_2.default.exposures import MITIGATION
from aktuar.regimes.solvency_2.mixed_periods import mix
from aktuar.regimes.solvency_2.position import POSTS, Valuations, position
from aktuar.regimes.solvency_2.reference.posts import reference_posts


def review(valuations: Valuations, model: Model, with_cost: Model) -> ProvisionsReview:
    if valuations.written.is_curve_only:
        return review_with(valuations, model, with_cost)
    data = checks.Data(**vars(valuations), model=model)
    own = outcomes(checks_of(checks), data)
    findings = [
        *checks.on_the_results(data, model),
        *valuations.formula.steps.findings,
        *valuations.parameters.findings(),
    ]
    return review_with(valuations, model, with_cost, own, findings, checks.unused(data))


class Formulas(ColumnFormulas):
    def __init__(self, valuations: Valuations, model: Model) -> None:
        self._valuations = valuations
        super().__init__(model)

    def is_read_by_a_step(self, key: Key) -> bool:
        return self._valuations.case.keys.is_moved

    def conflicting(self, columns: Mapping[str, Array]) -> list[int]:
        is_refused = np.zeros(len(next(iter(columns.values()))), bool)
        for name in ("earned", "earned_before"):
            given = getattr(self._valuations.case.keys.scr, name)
            life, units = (columns.get(f"scr.{name}.{part}", getattr(given, part)) for part in ("life", "unit_linked"))
            is_refused |= units > life
        return np.flatnonzero(is_refused).tolist()

    def is_refused(self, values: Mapping[str, float]) -> bool:
        return bool(self.conflicting({key: np.array([value]) for key, value in values.items()}))

    def follows_the_formulas(self, id: str) -> bool:
        return not id.startswith("WI.")

    def completed(self, scenario: Scenario) -> Scenario:
        mitigation = self._valuations.formula.mitigation
        return Scenario({self.model[MITIGATION]: mitigation.effects(scenario)}, scenario) if mitigation else scenario


def _posts() -> Iterator[tuple[str, str]]:
    yield from EIOPA_PROVISIONS.posts()
    in_run_off = reference_posts({}, {post.name: post.title for post in POSTS.posts})
    yield from ((post.title.post, post.name) for post in (*POSTS.posts, *in_run_off.posts, *what_if.POSTS.posts))
    yield from (("", name) for name in Parameters(NAME, date.min).constants)


def _presentation() -> Any:
    from aktuar.regimes.solvency_2.presentation import PRESENTATION

    return PRESENTATION


SOLVENCY_2 = Regime(
    headlines={NAME: ("SCR.total", "OF.eligible", "SCR.coverage", "MCR.total", "MCR.coverage", "TP.total")},
    posts=_posts,
    notebooks={NAME: tuple(NOTEBOOKS / name for name in ("common", "eiopa", NAME))},
    case=Case,
    conflicts=conflicts,
    value=what_if.value_moved,
    position=position,
    review=review,
    presentation=_presentation,
    moves=Moves("WI.", what_if.COST_OF_A_MOVE, what_if.with_cost, Formulas),
    mix=mix,
    changing_amounts=("OF.investments", "SCR.earned_life", "SCR.earned_non_life", *EIOPA_PROVISIONS.changing_amounts),
    sizes=("OF.assets", "SCR.total", "OF.eligible"),
)
