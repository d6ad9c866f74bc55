"""What the Norwegian rules ask of the members' rows besides their values. A run keeps it with the members' sums."""

from dataclasses import replace

from aktuar.actuarial.members.bases import assumptions_of, calendar_time
from aktuar.actuarial.members.study import Study, source_of
from aktuar.actuarial.members.sum_at_risk import sum_at_risk
from aktuar.engine import Figure, Title
from aktuar.engine.expression import Unit
from aktuar.engine.findings import rows_in, warning
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.year_result.position import constants

AT_RISK = "members_at_risk"


def with_sum_at_risk(case: Case, study: Study) -> Study:
    """Also for members that were valued for another case, which may have had no `solvency_margin`."""
    keys, layers, on = case.keys.members, case.member_layers, case.keys.valuation_date
    is_needed = case.keys.solvency_margin and not any(figure.name == AT_RISK for figure in study.figures)
    if not (is_needed and keys and keys.tariff and layers and study.rows):
        return study
    value = sum_at_risk(layers, study.rows.reserve, assumptions_of(keys.tariff, keys.tariff, on), calendar_time(on))
    figure = Figure.of(AT_RISK, Title("", "", "Sum at risk"), Unit.AMOUNT, value, source_of(case))
    return replace(study, figures=[*study.figures, figure])


def with_legal_checks(case: Case, study: Study) -> Study:
    layers, shortest = case.member_layers, constants(case.keys.valuation_date)["rs_shortest_survivor_years"]
    if (
        not layers
        or not (is_short := (layers.survivor_years < shortest) & (layers.amounts["survivor_pension"] > 0)).any()
    ):
        return study
    text = "Some survivors' pensions last under the {years:g} years of the Occupational Pensions Act, § 7-2: {rows}."
    rows = rows_in(layers.source, layers.row[is_short])
    finding = warning("short_survivor_pension", "members.table", text, years=shortest, rows=rows)
    return replace(study, findings=[*study.findings, finding])
