"""Sorts the lines into segments and regions, and stresses those that are valued from members."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from aktuar.actuarial.members.cohorts import Stress
from aktuar.actuarial.members.derivation import STRESSES
from aktuar.engine import Figure
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Table, Unit
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, ValuedLine
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2.business import LIFE, SEGMENTS, WITHOUT_REGIONS, Lines, among
from aktuar.regimes.solvency_2.capital.risks import NET
from aktuar.regimes.solvency_2.figures import Maker, Steps, derived
from aktuar.regimes.solvency_2.underwriting.line_posts import OF_MEMBERS, OF_POLICIES, line_title
from aktuar.regimes.solvency_2.underwriting.retention import kept_benefits, kept_costs

# The constants that hold a matrix of all segments, each with its layout's entry and its sub-module.
MATRICES = {
    "non_life_segments": ("non_life", "premium_reserve"),
    "health_segments": ("health", "health_premium_reserve"),
}


def member_stresses(constants: Parameters, on: date) -> tuple[Stress, ...]:
    """In the order of STRESSES."""
    shocks = Parameters("life-stresses", on)
    incidence = 1 + constants["first_year_disability"], 1 + constants["later_disability"]
    disability = Stress(incidence=incidence, recovery=1 - constants["recovery_fall"])
    return Stress(1 + shocks["mortality_rise"]), Stress(1 - shocks["mortality_fall"]), disability


def segment_steps(provisions: Valuation, lines: Lines, constants: Parameters) -> Steps:
    segments = {name: members for name, numbers in SEGMENTS.items() if (members := among(lines, numbers))}
    regions = {line.name: getattr(line.keys, "region", 1) for line in provisions.lines}
    layout = {"segment:every": tuple(segments), "segment:spread": (), "region:every": ()}
    for segment, members in segments.items():
        layout[f"lines_of:{segment}"] = members
        numbers = sorted({regions[line] for line in members})
        if len(numbers) > 1 and segment not in WITHOUT_REGIONS:
            parts = {
                f"{segment}-{number}": tuple(line for line in members if regions[line] == number) for number in numbers
            }
            layout |= {f"lines_of:{name}": part for name, part in parts.items()} | {
                f"regions_of:{segment}": tuple(parts)
            }
            layout["segment:spread"] += (segment,)
            layout["region:every"] += tuple(parts)
    figures = []
    for matrix in (figure for figure in constants.figures() if figure.name in MATRICES):
        assert matrix.rows
        if present := tuple(name for name in matrix.rows.labels if name in segments):
            places, (module, risk) = matrix.rows.positions(present), MATRICES[matrix.name]
            figures.append(replace(matrix, value=matrix.value[np.ix_(places, places)], rows=Table("Segment", present)))
            layout |= {f"segment:{module}": present, **derived([risk])}
    return Steps(figures, layout | ({"segments": ()} if segments else {}))


def life_steps(provisions: Valuation, lines: Lines) -> Steps:
    valued = [line for line in provisions.lines if isinstance(line, ValuedLine)]
    of_policies = [line for line in valued if line.portfolio and lines[line.name] in LIFE]
    of_members = [line for line in valued if has_stressed_members(line) and lines[line.name] in LIFE]
    with_bonuses = [
        line
        for line in valued
        if "with_cash_flows" in line.features and provisions.estimates[f"tp_discretionary.{line.name}"].number
    ]
    make, figures = Maker("The line's reinsurance"), []
    for line in valued:
        column = {"column": line.name, "column_kind": "line"}
        if line in of_policies:
            figures.append(
                make("kept_benefits", "k_B", "Share of benefits kept", kept_benefits(line), Unit.RATE, **column)
            )
        if line in of_policies or line in with_bonuses:
            figures.append(
                make("kept_costs", "k_E", "Share of expenses and bonuses kept", kept_costs(line), Unit.RATE, **column)
            )
    figures += (figure for line in of_members for figure in _of_members(line, provisions))
    risks = (*(OF_POLICIES if of_policies else ()), *(OF_MEMBERS if of_members else ()))
    layout = {
        "line:life_policies": tuple(line.name for line in of_policies),
        "line:with_bonuses": tuple(line.name for line in with_bonuses),
    }
    return Steps(figures, {**layout, **derived(risks), **({"life_losses": ()} if risks else {})})


def has_stressed_members(line: ValuedLine) -> bool:
    """Payments that were projected elsewhere cannot be stressed."""
    return bool(line.keys.members and line.study and line.study.others)


def untimed_risks(line: ValuedLine) -> list[str]:
    """The risks whose hidden timing changes the line's loss. Plain benefits on the case's curve keep their value."""
    needs_timing = any(map(line.keys.has, ("indexation", "expense_per_member", "curve", "reinsurance")))
    if not (needs_timing and line.study and line.keys.members):
        return []
    at, others = line.case.keys.member_portfolios.index(line.keys.members), line.study.others
    flags = {risk: others.get(f"untimed_{name}") for risk, name in zip(OF_MEMBERS, STRESSES, strict=False)}
    return [risk for risk, by_portfolio in flags.items() if by_portfolio is not None and by_portfolio[at]]


def _of_members(line: ValuedLine, provisions: Valuation) -> Iterator[Figure]:
    shocks = Parameters("life-stresses", line.case.keys.valuation_date)
    dearer = Conditions(
        expense_factor=1 + shocks["expense_rise"], more_expense_inflation=shocks["expense_inflation_rise"]
    )
    stresses = (*(Conditions(member_stress=name) for name in STRESSES), dearer)
    net, source = provisions.estimates[f"tp_net.{line.name}"].number, "The members, projected under the stress"
    for risk, conditions in zip(OF_MEMBERS, stresses, strict=True):
        loss = max(provisions.under(line, conditions)["tp_net"].number - net, 0)
        for name in (risk, risk + NET) if risk in OF_POLICIES else (risk,):
            yield Figure.of(
                f"line_{name}", line_title(name), Unit.AMOUNT, loss, source, column=line.name, column_kind="line"
            )
