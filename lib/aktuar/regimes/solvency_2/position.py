"""Works a case's assets and provisions into the inputs of the standard formula, and joins those to its posts."""

from dataclasses import dataclass, replace
from typing import Any

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members.study import Study
from aktuar.actuarial.valuations import shared_position, simulate_guarantee, value_curves_and_members
from aktuar.engine import Figure, Kind, Position, RuleSet, Scenario
from aktuar.engine.constants import Parameters
from aktuar.engine.findings import refusal
from aktuar.engine.own_formulas import with_formulas
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions import position as eiopa
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.valuation import POSTS as OF_THE_PROVISIONS
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2 import business
from aktuar.regimes.solvency_2.business import Lines, among, business_number
from aktuar.regimes.solvency_2.capital import keys as capital
from aktuar.regimes.solvency_2.capital import risks
from aktuar.regimes.solvency_2.case import NAME, Case
from aktuar.regimes.solvency_2.default import posts as default
from aktuar.regimes.solvency_2.default.exposures import MITIGATION, default_steps
from aktuar.regimes.solvency_2.default.mitigation import Mitigation
from aktuar.regimes.solvency_2.figures import Steps
from aktuar.regimes.solvency_2.inputs import input_steps
from aktuar.regimes.solvency_2.market import posts as market
from aktuar.regimes.solvency_2.market.assets import Assets
from aktuar.regimes.solvency_2.market.exposures import market_steps
from aktuar.regimes.solvency_2.reference.drivers import driver_steps
from aktuar.regimes.solvency_2.reference.posts import PREFIX, reference_posts
from aktuar.regimes.solvency_2.templates import template_position
from aktuar.regimes.solvency_2.underwriting import line_posts
from aktuar.regimes.solvency_2.underwriting import posts as premium_and_reserve
from aktuar.regimes.solvency_2.underwriting.exposures import MATRICES, life_steps, member_stresses, segment_steps

POSTS = RuleSet((*risks.POSTS.posts, *line_posts.POSTS.posts, *capital.POSTS.posts)).with_posts_of(
    market, default, premium_and_reserve
)
_GROUPS = {
    "every": range(1, 37),
    "non_life_business": business.NON_LIFE_BUSINESS,
    "life_but_units": set(business.LIFE_BUSINESS) - set(business.UNIT_LINKED),
    "with_profit": business.WITH_PROFIT,
    "unit_linked": business.UNIT_LINKED,
    "other_life": set(business.LIFE_BUSINESS) - {*business.WITH_PROFIT, *business.UNIT_LINKED},
}


@dataclass(frozen=True)
class Formula:
    """The standard formula's own part of a case."""

    constants: Parameters
    lines: Lines
    assets: Assets | None
    steps: Steps
    mitigation: Mitigation | None = None

    def position(self) -> Position:
        figures, layout = self.steps.figures, self.steps.layout
        posts = POSTS.posts
        if "reference" in layout:
            titles = {figure.name: figure.title for figure in figures} | {post.name: post.title for post in posts}
            posts += reference_posts(layout, titles).posts
        return Position(RuleSet(posts), figures, layout, self._cite)

    def _cite(self, post: str) -> str:
        """A net twin stands where its gross figure does, and a copy in the run-off by article 38."""
        is_a_twin = post.endswith(risks.NET) and not post.startswith(f"SCR.{PREFIX}")
        source = self.constants.cite(
            "SCR.reference" if post.startswith(f"SCR.{PREFIX}") else post.removesuffix(risks.NET)
        )
        return f"{source}, with article 206(2)" if is_a_twin else source


@dataclass(frozen=True, eq=False, kw_only=True)
class Valuations(eiopa.Valuations):
    written: Case
    case: Case
    parameters: Parameters
    formula: Formula


def value(case: Case, previous: Recorded | None, study: Study | None) -> Valuations:
    constants = Parameters(NAME, case.keys.valuation_date)
    shared = value_curves_and_members(case, previous, study, member_stresses(constants, case.keys.valuation_date))
    guarantee = simulate_guarantee(case, shared)
    provisions = eiopa.value_provisions(case, shared, guarantee)
    formula = worked_out(case, shared.curves[0] if shared.curves else None, provisions, constants)
    own: dict[str, Any] = {
        "guarantee": guarantee,
        "parameters": constants,
        "provisions": provisions,
        "formula": formula,
    }
    return Valuations(**vars(shared) | own)


def worked_out(case: Case, curve: Curve | None, provisions: Valuation | None, constants: Parameters) -> Formula:
    lines, assets = _lines(case, provisions), Assets(case.holdings.rows, case.keys, curve) if case.holdings else None
    layout = {f"line:{name}": among(lines, numbers) for name, numbers in _GROUPS.items()}
    steps = input_steps(case, provisions) + Steps(_constants(constants, lines), layout | {"standard_formula": ()})
    if assets:
        steps += market_steps(case, assets, curve, provisions, lines, constants)
    steps += default_steps(case, assets, provisions, constants)
    if provisions:
        steps += segment_steps(provisions, lines, constants) + life_steps(provisions, lines)
    if provisions and provisions.margin:
        steps += driver_steps(provisions, lines, steps.layout["line:with_bonuses"])
    formula = Formula(constants, lines, assets, steps)
    return _with_mitigation(formula, assets, case, provisions) if assets and assets.has_counterparty.any() else formula


def _lines(case: Case, provisions: Valuation | None) -> Lines:
    numbers = {line.name: business_number(line.keys.business) for line in provisions.lines} if provisions else {}
    for name in (name for name, number in numbers.items() if number is None):
        text = "the key is missing; a line that is rolled forward needs it too, for the standard formula"
        raise refusal(case.place(*ROOT, "lines", name, "business"), text)
    return {name: number for name, number in numbers.items() if number}


def _constants(constants: Parameters, lines: Lines) -> list[Figure]:
    """Of those by segment, only the case's own. The matrices of the segments are cut to size where those are known."""
    segments = {name for name, numbers in business.SEGMENTS.items() if among(lines, numbers)}
    return [
        replace(figure, column_kind="segment") if figure.column else figure
        for figure in constants.figures()
        if figure.name not in MATRICES and figure.column in (None, *segments)
    ]


def _with_mitigation(formula: Formula, assets: Assets, case: Case, provisions: Valuation | None) -> Formula:
    steps, of_the_market = (
        formula.steps,
        {name + twin for name in risks.with_parts("market") for twin in ("", risks.NET)},
    )
    untyped = [
        replace(figure, kind=Kind.DEFAULT, value=0 * figure.value) if figure.name in of_the_market else figure
        for figure in steps.figures
    ]
    layout = {
        name: columns for name, columns in steps.layout.items() if name.removeprefix("typed:") not in of_the_market
    }
    derived_only = with_bare_provisions(replace(formula, steps=Steps(untyped, layout)).position(), provisions)
    mitigation = Mitigation.of_parties(
        assets, steps.hedges, with_formulas(derived_only, case.formulas).model(is_lazy=True)
    )
    effects, source = (
        mitigation.effects(Scenario({}))[0],
        "Market risk without the counterparty's derivatives, less that with them",
    )
    figures = [
        replace(figure, value=effects, source=source) if figure.name == MITIGATION else figure
        for figure in steps.figures
    ]
    return replace(formula, steps=replace(steps, figures=figures), mitigation=mitigation)


def with_bare_provisions(position: Position, provisions: Valuation | None) -> Position:
    """Without their sensitivities, which no post takes."""
    if provisions is None:
        return position
    return Position(OF_THE_PROVISIONS, provisions.figures, provisions.layout, provisions.parameters.cite).joined(
        position
    )


def position(valuations: Valuations) -> Position:
    provisions = eiopa.with_provisions(shared_position(valuations), valuations.provisions)
    if valuations.written.is_curve_only:
        return provisions
    formula = valuations.formula
    return provisions.joined(formula.position()).joined(template_position(formula.lines, valuations.provisions))
