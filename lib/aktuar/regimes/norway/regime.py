"""The regime of `rules: no-2018` and `rules: no-2019`."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

from aktuar.actuarial.data_quality.check import outcomes
from aktuar.actuarial.members.premium_position import with_premium
from aktuar.actuarial.review import on_the_data, on_the_guarantee
from aktuar.actuarial.unused_keys import unused_keys
from aktuar.engine import Model, Position, RuleSet
from aktuar.engine.constants import Parameters
from aktuar.engine.findings import Finding
from aktuar.engine.regime import Forecast, Moves, Regime
from aktuar.installation import NOTEBOOKS
from aktuar.regimes.eiopa_provisions.assessment import ProvisionsReview, assess
from aktuar.regimes.eiopa_provisions.position import with_provisions
from aktuar.regimes.eiopa_provisions.regime import EIOPA_PROVISIONS
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.checks import CHECKS, on_the_results
from aktuar.regimes.norway.conflicts import conflicts
from aktuar.regimes.norway.corrections import corrections
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.data_quality.whole_case import absent_risks
from aktuar.regimes.norway.holdings.hedges import TITLES
from aktuar.regimes.norway.liabilities import guarantee, technical_provisions
from aktuar.regimes.norway.market_moves import findings as on_moves
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.market_moves.position import COST_OF_A_MOVE, POSTS, moved
from aktuar.regimes.norway.mixed_periods import NorwegianMix
from aktuar.regimes.norway.overrides import remarks_on_overrides
from aktuar.regimes.norway.position import position_of
from aktuar.regimes.norway.projection import checks as projection
from aktuar.regimes.norway.projection.as_case import as_case
from aktuar.regimes.norway.projection.position import KNOWN as OF_THE_PROJECTION
from aktuar.regimes.norway.projection.position import with_projection
from aktuar.regimes.norway.rule_sets import EVERY_POST
from aktuar.regimes.norway.unused_keys import unused
from aktuar.regimes.norway.valuations import Valuations, value
from aktuar.regimes.norway.year_result import checks as year_result
from aktuar.regimes.norway.year_result.position import KNOWN, with_result

_BESIDE_THE_PROVISIONS = RuleSet().with_posts_of(technical_provisions).posts
_PREMIUM_SOURCE = "Our own method, for § 4-5 of the Insurance Activity Act"
_TEST_1 = ("A.8", "A.9", "A.10", "A.11")
_MARGIN = ("SM.requirement", "SM.capital", "SM.coverage")
_CHANGING_AMOUNTS = ("B.1", "B.25", "C.1", "D.1", "I.1", "Q.4", "Q.19.fund", "Q.21")
_HEADLINES = {
    "no-2018": (*_TEST_1, "a.6", "a.7", "a.8", "a.9"),
    "no-2019": (*_TEST_1, "SK.coverage", "SK.coverage_without_transitional", *_MARGIN),
}


def position(valuations: Valuations) -> Position:
    own = position_of(valuations.case, valuations.parameters, valuations.steps, valuations.guarantee)
    own = with_result(with_premium(own, valuations.case, valuations.study, _PREMIUM_SOURCE), valuations.case)
    return with_provisions(own, valuations.provisions, *_BESIDE_THE_PROVISIONS)


def review(valuations: Valuations, unmoved: Model, model: Model) -> ProvisionsReview:
    """The data are checked as the case gives them, and the results as they end."""
    case, style, data = valuations.written, valuations.style, Data(**vars(valuations), model=unmoved)
    checks = [] if case.is_curve_only else outcomes(CHECKS, data)
    provisions = assess(valuations.provisions, unmoved, style) if valuations.provisions else None
    findings = on_the_data(valuations, checks, list(absent_risks.find(data)))
    findings += provisions.findings if provisions else []
    findings += year_result.on_the_result(
        case.keys, valuations.study.present if valuations.study else (), unmoved, style
    )
    findings += projection.on_the_projection(valuations, model)
    closing = on_the_guarantee(valuations)
    if valuations.guarantee:
        closing += guarantee.buffers_beyond_the_funds(valuations.guarantee, case.keys.capital, style)
    closing += remarks_on_overrides(case.keys, case.overrides, valuations.reserves)
    without_effect = [*unused(case), *year_result.unused(case.keys), *projection.unused(valuations.case.keys)]
    closing += unused_keys(case.keys, valuations.study, without_effect)
    features = {"sponsors": bool(case.keys.sponsors)}
    if not case.is_curve_only:
        findings = [*on_the_results(valuations.case.keys, model, style), *findings]
        closing += valuations.parameters.findings()
        is_at_risk = model["total_loss"].number > 0
        features |= {"full_report": True, "own_parameters": bool(valuations.changes), "at_risk": is_at_risk}
    return ProvisionsReview(
        leading=list(on_moves.findings(model, style)) if case.keys.is_moved else (),
        findings=findings,
        closing=closing,
        checks=checks,
        features=[name for name, has in features.items() if has],
        provisions=provisions,
    )


def _remarks(valuations: Valuations, model: Model, varied: Collection[str]) -> Iterator[Finding]:
    yield from remarks_on_overrides(valuations.case.keys, [*varied, *valuations.case.overrides], valuations.reserves)
    if any(key.startswith("what_if.") for key in varied):
        yield from on_moves.out_of_reach(model)


def _posts() -> Iterator[tuple[str, str]]:
    yield from [
        (guarantee.ERROR, ""),
        *KNOWN,
        *OF_THE_PROJECTION,
        *((title.post, name) for name, title in TITLES.items()),
    ]
    yield from ((post.title.post, post.name) for post in (*EVERY_POST, *POSTS, *_BESIDE_THE_PROVISIONS))
    for rules in _HEADLINES:
        yield from (
            (constant.get("post", ""), name) for name, constant in Parameters(rules, date.min).constants.items()
        )


def _presentation() -> Any:
    from aktuar.regimes.norway.presentation import PRESENTATION

    return PRESENTATION


NORWAY = Regime(
    headlines=_HEADLINES,
    posts=_posts,
    notebooks={rules: tuple(NOTEBOOKS / name for name in ("common", "eiopa", "norway", rules)) for rules in _HEADLINES},
    case=Case,
    conflicts=conflicts,
    value=value,
    position=position,
    review=review,
    presentation=_presentation,
    moves=Moves("WI.", COST_OF_A_MOVE, moved, Formulas),
    forecast=Forecast(with_projection, as_case, projection.REVIEWED),
    mix=NorwegianMix,
    remarks=_remarks,
    corrections=corrections,
    changing_amounts=(*_CHANGING_AMOUNTS, *EIOPA_PROVISIONS.changing_amounts),
    sizes=("B.6", "G.1", "Q.5", *EIOPA_PROVISIONS.sizes),
)
