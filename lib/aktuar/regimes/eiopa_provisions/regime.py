"""The regime of `rules: eiopa`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from typing import Any

from aktuar.actuarial.data_quality import files, members, tiny_rates
from aktuar.actuarial.data_quality.check import Data, checks_of, outcomes
from aktuar.actuarial.review import on_the_data, on_the_guarantee
from aktuar.actuarial.unused_keys import unused_keys
from aktuar.engine import Model
from aktuar.engine.findings import Finding, warning
from aktuar.engine.regime import Moves, Outcome, Regime
from aktuar.installation import NOTEBOOKS
from aktuar.regimes.eiopa_provisions.assessment import ProvisionsReview, assess
from aktuar.regimes.eiopa_provisions.case import Keys
from aktuar.regimes.eiopa_provisions.conflicts import conflicts
from aktuar.regimes.eiopa_provisions.corrections import corrections
from aktuar.regimes.eiopa_provisions.mixed_periods import ProvisionsMix
from aktuar.regimes.eiopa_provisions.position import Valuations, position
from aktuar.regimes.eiopa_provisions.valuation import POSTS
from aktuar.regimes.eiopa_provisions.what_if import moves as what_if
from aktuar.regimes.eiopa_provisions.what_if.keys import MovableCase


def review(
    valuations: Valuations,
    model: Model,
    with_cost: Model,
    further_checks: Sequence[Outcome] = (),
    further_findings: Sequence[Finding] = (),
    further_unused: Iterable[tuple[str, str]] = (),
) -> ProvisionsReview:
    """The last three arguments are for rules that build on these."""
    case, shared = valuations.written, {part.name: getattr(valuations, part.name) for part in fields(Data)[:-1]}
    checks = [] if case.is_curve_only else outcomes(checks_of(files, members, tiny_rates), Data(**shared, model=model))
    checks = [*further_checks, *checks]
    provisions = assess(valuations.provisions, model, valuations.style) if valuations.provisions else None
    reason = "it belongs to the Norwegian portfolios; each line has its own `assumptions`"
    own = [("narrative.assumptions", reason)] if case.keys.narrative.assumptions else []
    unused = unused_keys(case.keys, valuations.study, [*own, *further_unused])
    return ProvisionsReview(
        leading=list(what_if.findings(valuations, with_cost)) if case.keys.is_moved else (),
        findings=[*further_findings, *on_the_data(valuations, checks), *(provisions.findings if provisions else ())],
        closing=[*on_the_guarantee(valuations), *_guarantees_in_no_line(case.keys), *unused],
        checks=checks,
        provisions=provisions,
    )


def _guarantees_in_no_line(keys: Keys) -> Iterator[Finding]:
    if keys.guarantee and keys.technical_provisions:
        named = {line.guarantee for line in keys.technical_provisions.lines.values()}
        for name in (name for name in keys.guarantee.portfolios if name not in named):
            text = "No line says `guarantee: {portfolio}`, so this value is not in the provisions."
            yield warning("guarantee_unused", f"guarantee.portfolios.{name}", text, portfolio=name)


def _presentation() -> Any:
    from aktuar.regimes.eiopa_provisions.presentation import PRESENTATION

    return PRESENTATION


EIOPA_PROVISIONS = Regime(
    headlines={"eiopa": ("TP.best_estimate", "TP.risk_margin", "TP.total", "TP.net")},
    posts=lambda: ((post.title.post, post.name) for post in (*POSTS.posts, *what_if.POSTS.posts)),
    notebooks={"eiopa": (NOTEBOOKS / "common", NOTEBOOKS / "eiopa")},
    case=MovableCase,
    conflicts=conflicts,
    value=what_if.value_moved,
    position=position,
    review=review,
    presentation=_presentation,
    moves=Moves("WI.", what_if.COST_OF_A_MOVE, what_if.with_cost),
    mix=ProvisionsMix,
    corrections=corrections,
    changing_amounts=("TP.best_estimate", "TP.as_a_whole"),
    sizes=("TP.total",),
)
