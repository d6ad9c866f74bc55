"""The technical provisions beside a case's other valuations, and as a part of its position."""

from dataclasses import dataclass, replace

from aktuar.actuarial import valuations as shared
from aktuar.actuarial.guarantee.figures import time_values
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.actuarial.members.study import Study
from aktuar.engine import Position, Post, RuleSet
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.validation import sensitivities
from aktuar.regimes.eiopa_provisions.valuation import POSTS, Valuation


@dataclass(frozen=True, eq=False, kw_only=True)
class Valuations(shared.Valuations):
    written: Case
    case: Case
    provisions: Valuation | None


def value(case: Case, previous: Recorded | None, study: Study | None, may_move: bool = False) -> Valuations:
    others = shared.value_case(case, previous, study)
    return Valuations(**vars(others), provisions=value_provisions(case, others, others.guarantee))


def value_provisions(case: Case, others: shared.Valuations, guarantee: Simulated | None) -> Valuation | None:
    if (section := case.keys.technical_provisions) is None:
        return None
    values = time_values(guarantee) if guarantee else {}
    derived = {
        ("technical_provisions", "lines", name, "guarantee"): values[line.guarantee]
        for name, line in section.lines.items()
        if isinstance(line.guarantee, str)
    }
    case = replace(case, derived={**case.derived, **derived})  # type: ignore[dict-item]
    return Valuation(case, section, others.curves[0], others.study, others.previous)


def with_provisions(position: Position, valuation: Valuation | None, *further: Post) -> Position:
    if valuation is None:
        return position
    figures = [*valuation.figures, *sensitivities(valuation)]
    return position.joined(
        Position(RuleSet(POSTS.posts + further), figures, valuation.layout, valuation.parameters.cite)
    )


def position(valuations: Valuations) -> Position:
    return with_provisions(shared.shared_position(valuations), valuations.provisions)
