"""From a case to its results: valuations, then the position, then the posts and their review."""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from aktuar.actuarial.case import Case
from aktuar.actuarial.previous_period import left_over
from aktuar.actuarial.valuations import Valuations
from aktuar.case.acceptance import open_and_accepted
from aktuar.case.assembly import RESULTS
from aktuar.case.formulas import departures
from aktuar.case.key_paths import sections_of
from aktuar.case.keys import STATEMENTS
from aktuar.case.statements import missing_statements, status
from aktuar.engine import Model, Position, canonical
from aktuar.engine.findings import Finding, InputError, Problem, refusal
from aktuar.engine.own_formulas import with_formulas
from aktuar.engine.regime import Recorded, Review
from aktuar.installation import __version__
from aktuar.regimes.registry import known_posts
from aktuar.runs.loading import Overrides, is_run, load_case, load_file, load_run
from aktuar.runs.manifest import MANIFEST, RESULTS_FORMAT, StoredRun, read_results

_LONGEST_CHAIN = 12


class Results(dict[str, float | None]):
    """Each post's value by its id. `beta.3` finds `β.3`."""

    def __missing__(self, id: str) -> float | None:
        if canonical(id) == id:
            raise KeyError(id)
        return self[canonical(id)]

    def __contains__(self, id: object) -> bool:
        return isinstance(id, str) and super().__contains__(canonical(id))

    def get(self, id: str, default: float | None = None) -> float | None:  # type: ignore[override]
        return super().get(canonical(id), default)


@dataclass(frozen=True)
class Period:
    recorded: Recorded
    # None if there is nothing but its results.
    calculation: "Calculation | None" = None


@dataclass(frozen=True, eq=False)
class Calculation:
    valuations: Valuations
    position: Position
    model: Model
    review: Review
    # The open ones. Those that the case accepts are in `accepted`, each with its reason.
    findings: list[Finding]
    previous: Period | None
    accepted: list[tuple[Finding, str]]

    @property
    def case(self) -> Case:
        """With the derived keys filled in."""
        return self.valuations.case

    @property
    def features(self) -> set[str]:
        """What a chapter's `if:` and `unless:` tags can ask about."""
        case, keys, curve, previous = self.case, self.case.keys, self.case.keys.curve, self.previous
        entries = (name for name in self.model.layout if ":" not in name)
        features = {"curve_only"} if case.is_curve_only else {keys.rules, case.rules, *entries}
        has = {name: getattr(keys, name) for name in STATEMENTS} | {"before_solvency_2": keys.is_before_solvency_2}
        if keys.members and keys.has_member_file:
            features.add("member_file")
            has["booked_reserves"] = self.model.present("reconciled_gap")
            has["made_up_member"] = self.model.present("example_age")
            has["k2013"] = any(getattr(section, "basis", None) for _, section in sections_of(keys.members))
        if previous and set(self.headline) & previous.recorded.posts.keys():
            has |= {"previous": True, "previous_case": previous.calculation}
        if curve:
            features |= {"curve", f"method={curve.method}"}
            has |= {name: getattr(curve, name) for name in ("swaps", "compare_with", "lower_by", "shift")}
        return {*features, *self.review.features, f"language={keys.language}", *filter(has.get, has)}

    @property
    def headline(self) -> list[str]:
        return [id for id in self.case.regime.headlines[self.case.keys.rules] if id in self.model.results]

    def shown_for(self, varied_keys: Iterable[str]) -> list[str]:
        """The headline posts, and beside them what a market move costs if there is one."""
        moves = self.case.regime.moves
        is_moved = self.case.keys.is_moved or any(key.partition(".")[0] == "what_if" for key in varied_keys)
        return [*self.headline, *moves.cost] if is_moved and moves else self.headline

    @property
    def recorded(self) -> Recorded:
        keys = self.case.keys
        return Recorded(keys.undertaking, keys.valuation_date, keys.currency, keys.unit, keys.rules, self.model.results)

    def as_json(self) -> str:
        keys = self.case.keys
        document = {
            "format": RESULTS_FORMAT,
            "undertaking": keys.undertaking,
            "valuation_date": keys.valuation_date.isoformat(),
            "currency": keys.currency,
            "unit": int(keys.unit) if keys.unit.is_integer() else keys.unit,
            "rules": self.case.rules,
            "posts": self.model.results,
            "findings": [
                *(finding.as_result() for finding in self.findings),
                *(finding.as_result() | {"accepted": reason} for finding, reason in self.accepted),
            ],
        }
        return json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1) + "\n"


def calculate(path: str | Path, overrides: Overrides = None) -> Results:
    """Every post of the case at `path`, with the dotted keys in `overrides` replaced."""
    return Results(work_out(path, overrides).model.results)


def work_out(path: str | Path, overrides: Overrides = None) -> Calculation:
    return calculation_of(load_case(path, overrides))


def calculation_of(
    case: Case,
    later: tuple[Path, ...] = (),
    like: Calculation | None = None,
    movable: bool = False,
    wanted: Collection[str] | None = None,
) -> Calculation:
    """`later` are the cases that this one is the previous period of. `like` lends its members and previous period.

    A `movable` one has the posts of a what-if even if every move is zero. With `wanted`, later years are projected only
    as far as those posts need.
    """
    case, previous = (case, like.previous) if like else _with_previous(case, later)
    regime, may_move = case.regime, movable or case.keys.is_moved
    valuations = regime.value(case, previous.recorded if previous else None, like and like.valuations.study, may_move)
    position = as_given = with_formulas(regime.position(valuations), case.formulas)
    if may_move and regime.moves:
        position = with_formulas(regime.moves.moved(valuations, position), case.formulas)
    if regime.forecast:
        position = regime.forecast.added(valuations, position, wanted)
    model = position.model()
    unmoved = as_given.model() if may_move and regime.moves else model
    review = regime.review(valuations, unmoved, model)
    earlier = previous.calculation.valuations if previous and previous.calculation else None
    findings = [*review.leading, *departures(case.formulas, unmoved, model, known_posts, valuations.style)]
    findings += [*missing_statements(case), *review.findings, *status(case, model, known_posts)]
    findings += [*left_over(valuations, unmoved, earlier), *review.closing]
    findings, accepted = open_and_accepted(list(dict.fromkeys(findings)), case.keys.accepted_findings)
    warnings_first = sorted(findings, key=lambda finding: finding.level != "warning")
    return Calculation(valuations, position, model, review, warnings_first, previous, accepted)


def period_at(path: Path, overrides: Overrides = None) -> Period:
    """A case, or a run with the results that it stored."""
    if not overrides and (results := path / RESULTS if is_run(path) else path).name == RESULTS:
        return _period(results.resolve())
    calculation = work_out(path, overrides)
    return Period(calculation.recorded, calculation)


def _period(file: Path, later: tuple[Path, ...] = (), run_folder: Path | None = None) -> Period:
    """From a case's file, or from the results in a run's folder. `run_folder` holds such a case."""
    if file.name != RESULTS:
        calculation = calculation_of(load_file(file, None, True, run_folder), later, wanted=())
        return Period(calculation.recorded, calculation)
    recorded, manifest = read_results(file), file.with_name(MANIFEST)
    if not manifest.is_file():
        return Period(recorded)
    run = StoredRun.read(file.parent)
    run.refuse_changes([file])
    try:
        case = load_run(run, is_previous=True)
        return Period(recorded, calculation_of(replace(case, files=(*case.files, manifest)), later, wanted=()))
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
    is_stored = case.run_folder and case.previous.is_relative_to(case.run_folder)
    try:
        previous = _period(case.previous, (*later, case.file), case.run_folder if is_stored else None)
    except InputError as error:
        raise InputError(
            Problem(f"The previous period, {problem.place}", problem.text) for problem in error.problems
        ) from None
    if (currency := previous.recorded.currency) != case.keys.currency:
        raise refusal(case.place("previous"), f"it is in {currency}; expected {case.keys.currency}")
    earlier = previous.calculation.case.files if previous.calculation else ()
    return replace(case, files=tuple(dict.fromkeys([*case.files, *earlier])), earlier_files=earlier), previous
