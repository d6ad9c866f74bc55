"""From a case to its results."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from aktuar.actuarial.curves import build_curves
from aktuar.actuarial.guarantee.checks import findings as guarantee_findings
from aktuar.actuarial.guarantee.figures import parts_of, time_values
from aktuar.actuarial.members import aggregates
from aktuar.actuarial.members.cohorts import UNSTRESSED
from aktuar.actuarial.members.study import Study, study_members
from aktuar.calculate.calculation import Calculation, Period, Results
from aktuar.calculate.norwegian import moved_model, norwegian_parts, take_parameters
from aktuar.calculate.simulated import simulate_guarantee, with_time_values
from aktuar.calculate.statements import missing_statements
from aktuar.calculate.status import left_over, status
from aktuar.case import Case, load_case
from aktuar.case.assembly import is_run
from aktuar.case.loading import load_file, load_run
from aktuar.engine import Model, Parts, RuleSet
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.files.content import read_text
from aktuar.garbage import without_collection
from aktuar.installation import __version__
from aktuar.regimes.norway.checks import Checks
from aktuar.regimes.norway.data_quality import Data, absent_risks, check_data, tiny_rates
from aktuar.regimes.norway.liabilities.obligations import life_stresses
from aktuar.regimes.norway.market_moves import findings as move_findings
from aktuar.regimes.norway.overrides import remarks_on_overrides
from aktuar.regimes.norway.unused_keys import unused_keys
from aktuar.runs.manifest import MANIFEST, RESULTS, StoredRun, read_results

__all__ = ["Calculation", "Overrides", "Period", "calculate", "calculation_of", "period_at", "work_out"]

_LONGEST_CHAIN = 12
Overrides = Mapping[str, object] | None


def calculate(path: str | Path, overrides: Overrides = None) -> Results:
    """Every post of the case at `path`, with the dotted keys in `overrides` replaced."""
    return Results(work_out(path, overrides).model.results)


@without_collection()
def work_out(path: str | Path, overrides: Overrides = None) -> Calculation:
    return calculation_of(load_case(path, overrides))


def calculation_of(
    case: Case, later: tuple[Path, ...] = (), like: Calculation | None = None, movable: bool = False
) -> Calculation:
    """`later` are the cases that this one is the previous period of. `like` lends its members and previous period.

    A `movable` one has the posts of a what-if even if every move is zero.
    """
    case, previous = (case, like.previous) if like else _with_previous(case, later)
    study = like.study if like else None
    if case.aggregates:
        study, while_reading = aggregates.from_json(read_text(case.aggregates))
        case = replace(case, findings=while_reading)
    keys, style = case.keys, NumberStyle(case.keys.currency, case.keys.unit)
    curves = build_curves(case)
    found = Calculation(case, case, curves, Model(RuleSet(), [], {}, str), style, previous=previous)
    parameters = take_parameters(found) if keys.rules != "eiopa" else None
    found.study = study = study or _study(found)
    figures = [*(curves[0].figures(keys.rules != "eiopa") if curves else ()), *(study.figures if study else ())]
    if parameters:
        found.parts = norwegian_parts(found, parameters, figures, movable or keys.is_moved)
    layout = {"members": (), **({"experience": ()} if keys.members.experience else {})} if keys.members else {}
    parts = found.parts or Parts(RuleSet(), figures, layout, str)
    if not parameters and (simulated := simulate_guarantee(found)):
        parts = parts.joined(parts_of(simulated, keys.rules))
    if section := keys.technical_provisions:
        # Imported here, so that a case without technical provisions starts faster.
        from aktuar.regimes.eiopa_provisions.assessment import assess
        from aktuar.regimes.eiopa_provisions.valuation import Valuation

        valuation = Valuation(
            with_time_values(found), section, curves[0], study, previous.recorded if previous else None
        )
        found.provisions = assess(valuation, style, parts)
    found.model = found.provisions.model if found.provisions else parts.model()
    # The data are checked as the case gives them, and the results as they end.
    data = Data(found.case, found.model, style, found.assets, study, found.reserves, found.changes, keys)
    if found.parts and (movable or keys.is_moved):
        found.model = moved_model(found)
    _add_findings(found, data)
    return found


def _add_findings(found: Calculation, data: Data) -> None:
    case, model = found.written, found.model
    findings = [*case.findings, *(finding for curve in found.curves for finding in curve.findings)]
    if case.is_curve_only:
        findings += absent_risks(data) if found.parameters else ()
        findings += tiny_rates(case.keys)
    else:
        found.data_checks = check_data(data)
        findings[:0] = [finding for outcome in found.data_checks for finding in outcome.findings or ()]
    findings += [*found.findings, *(found.provisions.findings if found.provisions else ()), *status(case, model)]
    findings += left_over(found, data.model, found.previous) if found.previous else ()
    findings += (
        guarantee_findings(found.guarantee, time_values(found.guarantee), found.style) if found.guarantee else ()
    )
    findings += remarks_on_overrides(case.keys, case.overrides, found.reserves)
    findings += unused_keys(case, found.study)
    if found.parameters and not case.is_curve_only:
        findings = [*Checks(found.case, model, found.style).findings(), *findings, *found.parameters.findings()]
    findings[:0] = missing_statements(case)
    if case.keys.is_moved:
        findings[:0] = move_findings.findings(model, found.style)
    found.findings = sorted(dict.fromkeys(findings), key=lambda finding: finding.level != "warning")


def _study(found: Calculation) -> Study | None:
    if found.case.keys.members is None:
        return None
    stresses = life_stresses(found.parameters) if found.parameters else (UNSTRESSED,) * 3
    return study_members(found.case, found.curves[0], found.style, stresses, by_cover=bool(found.parameters))


def period_at(path: Path, overrides: Overrides = None) -> Period:
    """A case, or a run with the results that it stored."""
    if not overrides and (results := path / RESULTS if is_run(path) else path).name == RESULTS:
        return _period(results.resolve())
    calculation = work_out(path, overrides)
    return Period(calculation.recorded, calculation)


def _period(file: Path, later: tuple[Path, ...] = (), stored: StoredRun | None = None) -> Period:
    """From a case's file, or from the results in a run's folder. `stored` is the run that holds such a case."""
    if file.name != RESULTS:
        calculation = calculation_of(load_file(file, None, True, stored), later)
        return Period(calculation.recorded, calculation)
    recorded, manifest = read_results(file), file.with_name(MANIFEST)
    if not manifest.is_file():
        return Period(recorded)
    run = StoredRun.read(file.parent)
    run.refuse_changes([file])
    try:
        case = load_run(run, is_previous=True)
        return Period(recorded, calculation_of(replace(case, files=(*case.files, manifest)), later))
    except InputError:
        # An earlier version may have taken what is now refused. The results that it reported still stand.
        if run.manifest.aktuar == __version__ or run.changed(
            name for name in run.manifest.outputs if name in run.manifest.inputs
        ):
            raise
        return Period(recorded)


def _with_previous(case: Case, later: tuple[Path, ...]) -> tuple[Case, Period | None]:
    if case.previous is None:
        return case, None
    if case.previous in later or len(later) > _LONGEST_CHAIN:
        raise refusal(case.place("previous"), "the cases are rolled forward from each other without end")
    is_stored = case.stored and case.previous.is_relative_to(case.stored.folder)
    try:
        previous = _period(case.previous, (*later, case.file), case.stored if is_stored else None)
    except InputError as error:
        raise InputError(Problem(f"The previous period, {one.place}", one.text) for one in error.problems) from None
    if (currency := previous.recorded.currency) != case.keys.currency:
        raise refusal(case.place("previous"), f"it is in {currency}; expected {case.keys.currency}")
    earlier = previous.calculation.case.files if previous.calculation else ()
    return replace(case, files=tuple(dict.fromkeys([*case.files, *earlier])), earlier_files=earlier), previous
