"""The heavy work that a case asks for, whatever its rules: the curves, the members and the guarantee."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from aktuar.actuarial.case import Case
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.curves.methods import build_curves
from aktuar.actuarial.guarantee.figures import guarantee_position
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.actuarial.members import aggregates
from aktuar.actuarial.members.cohorts import UNSTRESSED, Stress
from aktuar.actuarial.members.premium_position import with_premium
from aktuar.actuarial.members.study import Study, study_members
from aktuar.engine import Position, RuleSet
from aktuar.engine.constants import Change, Parameters
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding
from aktuar.engine.regime import Recorded
from aktuar.files.content import read_text


@dataclass(frozen=True, eq=False, kw_only=True)
class Valuations:
    # As it is written, and with the derived keys filled in.
    written: Case
    case: Case
    previous: Recorded | None
    # That of the findings, which are the same in every language.
    style: NumberStyle
    # The case's own curve first, then those that it is compared with.
    curves: Sequence[Curve]
    study: Study | None
    guarantee: Simulated | None = None
    # The rule set's constants, and where the user's own depart from them.
    parameters: Parameters | None = None
    changes: Sequence[Change] = ()
    findings: Sequence[Finding] = ()


def value_curves_and_members(
    case: Case, previous: Recorded | None, study: Study | None, stresses: Sequence[Stress] = ()
) -> Valuations:
    """A `study` is of members that are valued already. Rules that stress them also ask for each cover's part."""
    if case.aggregates:
        study, while_reading = aggregates.from_json(read_text(case.aggregates))
        case = replace(case, findings=while_reading)
    curves, style = build_curves(case), NumberStyle(case.keys.currency, case.keys.unit)
    if case.keys.members and not study:
        study = study_members(case, curves[0], style, stresses or (UNSTRESSED,) * 3, by_cover=bool(stresses))
    return Valuations(written=case, case=case, previous=previous, style=style, curves=curves, study=study)


def simulate_guarantee(case: Case, valuations: Valuations) -> Simulated | None:
    """`case` has the provisions that the members give."""
    keys = case.keys.guarantee
    return Simulated(case, keys, valuations.curves[0], valuations.study) if keys else None


def value_case(case: Case, previous: Recorded | None, study: Study | None, may_move: bool = False) -> Valuations:
    """For a regime that derives no keys."""
    valuations = value_curves_and_members(case, previous, study)
    return replace(valuations, guarantee=simulate_guarantee(case, valuations))


def shared_position(valuations: Valuations) -> Position:
    curves, study, members = valuations.curves, valuations.study, valuations.case.keys.members
    figures = [*(curves[0].figures() if curves else ()), *(study.figures if study else ())]
    features = {"members": members, "experience": members and members.experience}
    position = Position(RuleSet(), figures, {name: () for name, given in features.items() if given}, str)
    position = with_premium(position, valuations.case, study)
    return position.joined(guarantee_position(valuations.guarantee)) if valuations.guarantee else position
