"""From a case to its results."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from aktuar.case import Case, load_case
from aktuar.case.earlier import RESULTS, RESULTS_FORMAT, Recorded, read_results
from aktuar.case.grid import without_collection
from aktuar.case.schema import STATEMENTS, Keys
from aktuar.case.sections import Shape, keys_of
from aktuar.case.walking import sections_of
from aktuar.curves import Curve, build_curves
from aktuar.curves.curve import working
from aktuar.expression import Table, Unit
from aktuar.expression.units import NumberStyle
from aktuar.findings import Finding, InputError, Problem, nearest, note, refusal, warning
from aktuar.holdings.hedges import TITLES
from aktuar.holdings.treatment import Treatment
from aktuar.members.cohorts import UNSTRESSED, Stress
from aktuar.members.study import Study, study_members
from aktuar.model import Figure, Model, Parts, RuleSet, canonical, number_of
from aktuar.norway.assets import with_assets
from aktuar.norway.building import build_model, parts_of
from aktuar.norway.checks import Checks
from aktuar.norway.data_quality import Data, Outcome, absent_risks, check_data
from aktuar.norway.obligations import life_stresses, with_obligations
from aktuar.norway.own_parameters import Change, apply_own_parameters
from aktuar.norway.rule_sets import EVERY_POST
from aktuar.parameters import Parameters
from aktuar.provisions.assessment import Assessment, assess
from aktuar.provisions.validation import LIGHTER_MORTALITY
from aktuar.provisions.valuation import POSTS, Valuation

_LONGEST_CHAIN = 12
Overrides = Mapping[str, object] | None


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


@dataclass
class Calculation:
    case: Case
    # The case's own curve first, then those that it is compared with.
    curves: list[Curve]
    model: Model
    style: NumberStyle
    findings: list[Finding] = field(default_factory=list)
    parameters: Parameters | None = None
    changes: list[Change] = field(default_factory=list)
    data_checks: list[Outcome] = field(default_factory=list)
    assets: Treatment | None = None
    study: Study | None = None
    provisions: Assessment | None = None
    previous: Period | None = None

    @property
    def features(self) -> set[str]:
        """What a chapter's `if:` and `unless:` tags can ask about."""
        keys, curve = self.case.keys, self.case.keys.curve
        found = {"curve_only"}
        if not self.case.is_curve_only:
            found = {
                keys.rules,
                *["full_report"] * (keys.rules != "eiopa"),
                *self.model.layout,
                *["own_parameters"] * bool(self.changes),
            }
        if keys.members and keys.has_member_file:
            found |= {"member_file", *["booked_reserves"] * bool(self.model.present("reconciled_gap"))}
            found |= {"made_up_member"} if self.model.present("example_age") else set()
            found |= {"k2013" for _, section in sections_of(keys.members) if getattr(section, "basis", None)}
        found |= {name for name in STATEMENTS if getattr(keys, name)}
        if curve:
            found |= {"curve", f"method={curve.method}"}
            found |= {name for name in ("swaps", "compare_with", "lower_by", "shift") if getattr(curve, name)}
        return found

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
            "rules": keys.rules,
            "posts": self.model.results,
            "findings": [asdict(finding) for finding in self.findings],
        }
        return json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1) + "\n"


def calculate(path: str | Path, overrides: Overrides = None) -> Results:
    """Every post of the case at `path`, with the dotted keys in `overrides` replaced."""
    return Results(work_out(path, overrides).model.results)


@without_collection()
def work_out(path: str | Path, overrides: Overrides = None) -> Calculation:
    return calculation_of(load_case(path, overrides))


def calculation_of(case: Case, later: tuple[Path, ...] = ()) -> Calculation:
    """`later` are the cases that this one is the previous period of."""
    case, previous = _with_previous(case, later)
    keys, style = case.keys, NumberStyle(case.keys.currency, case.keys.unit)
    curves = build_curves(case)
    found = Calculation(case, curves, Model(RuleSet(), [], {}, str), style, previous=previous)
    figures = curves[0].figures(keys.rules != "eiopa") if curves else []
    findings = [*case.findings, *(finding for curve in curves for finding in curve.findings)]
    if keys.rules == "eiopa":
        of_members = _study(found, (UNSTRESSED,) * 3)
        layout = {"members": (), **({"experience": ()} if keys.members.experience else {})} if keys.members else {}
        parts = Parts(RuleSet(), [*figures, *(found.study.figures if found.study else ())], layout, str)
    else:
        parts, of_members = _norwegian_parts(found, figures)
    if section := keys.technical_provisions:
        valuation = Valuation(found.case, section, curves[0], found.study, previous.recorded if previous else None)
        found.provisions = assess(valuation, style, parts.model)
    found.model = model = found.provisions.model if found.provisions else parts.model()

    data = Data(found.case, model, style, found.assets, of_members)
    if case.is_curve_only:
        findings += absent_risks(data) if found.parameters else ()
    else:
        found.data_checks = check_data(data)
        findings[:0] = [finding for outcome in found.data_checks for finding in outcome.findings or ()]
    findings += [*found.findings, *(found.provisions.findings if found.provisions else ()), *_status(case, model)]
    if found.parameters and not case.is_curve_only:
        findings = [*Checks(found.case, model, style).findings(), *findings, *found.parameters.findings()]
    found.findings = _ordered(findings)
    return found


def _study(found: Calculation, stresses: Sequence[Stress]) -> list[Finding] | None:
    if found.case.keys.members is None:
        return None
    lighter_by = LIGHTER_MORTALITY if found.case.keys.technical_provisions else 0
    found.study = study_members(found.case, found.curves[0], found.style, stresses, lighter_by)
    return found.study.findings


def _norwegian_parts(found: Calculation, figures: list[Figure]) -> tuple[Parts, list[Finding] | None]:
    """Fills in what the members and the asset list give. It returns the findings on the members too."""
    case, keys = found.case, found.case.keys
    found.parameters = parameters = Parameters(keys.rules, keys.valuation_date)
    found.changes = apply_own_parameters(case.own_parameters, parameters) if case.own_parameters else []
    if found.changes:
        found.findings.append(
            warning("parameters", f"The calculation departs from the law: it uses {keys.parameters}.")
        )
    elif keys.parameters:
        found.findings.append(note("parameters", f"{keys.parameters} changes none of the rules' constants."))
    of_members = _study(found, life_stresses(parameters))
    if found.study:
        obligations = with_obligations(case, found.study, found.curves[0], found.style)
        case, of_members = obligations.case, [*found.study.findings, *obligations.findings]
        figures = [*figures, *found.study.figures, *obligations.figures]
    if case.holdings:
        assets = with_assets(case, parameters, found.curves)
        case, found.assets, figures = assets.case, assets.treated, [*figures, *assets.figures]
    found.case = case
    return parts_of(case, parameters, [*figures, *_comparison(case, parameters, found.curves)]), of_members


def _with_previous(case: Case, later: tuple[Path, ...]) -> tuple[Case, Period | None]:
    if case.previous is None:
        return case, None
    if case.previous.name == RESULTS:
        previous = Period(read_results(case.previous))
    elif case.previous.resolve() in later or len(later) > _LONGEST_CHAIN:
        raise refusal(case.place("previous"), "the cases are rolled forward from each other without end")
    else:
        try:
            earlier = calculation_of(load_case(case.previous, is_previous=True), (*later, case.file))
        except InputError as error:
            raise InputError(Problem(f"The previous period, {one.place}", one.text) for one in error.problems) from None
        previous = Period(earlier.recorded, earlier)
        case = replace(
            case, files=tuple(dict.fromkeys([*case.files, *earlier.case.files])), earlier_files=earlier.case.files
        )
    if (currency := previous.recorded.currency) != case.keys.currency:
        raise refusal(case.place("previous"), f"it is in {currency}; expected {case.keys.currency}")
    return case, previous


def _ordered(findings: list[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.level != "warning")


def _comparison(case: Case, parameters: Parameters, curves: list[Curve]) -> list[Figure]:
    """The provisions, calculated again on each curve."""
    if len(curves) < 2 or not case.keys.portfolios:
        return []
    models = [build_model(case, parameters, curve.figures()) for curve in curves]
    rows = Table("Curve", tuple(str(number) for number in range(1, len(curves) + 1)))
    guaranteed, estimate, margin = (
        np.array([model[name].number for model in models])
        for name in ("guaranteed_benefits", "best_estimate", "risk_margin")
    )
    provisions = estimate + margin
    columns = (
        ("guaranteed_benefits", "GY", "Guaranteed benefits, B.11", guaranteed),
        ("provisions", "BE+RM", "Best estimate and risk margin", provisions),
        ("provisions_change", "Δ", "Change from curve 1", provisions - provisions[0]),
    )
    source = "The whole case, calculated on each curve"
    figures = [
        working(name, symbol, label, values, Unit.AMOUNT, source, rows) for name, symbol, label, values in columns
    ]
    return [replace(figure, post=figure.post.replace("RC.", "RC.compared_")) for figure in figures]


def _status(case: Case, model: Model) -> list[Finding]:
    """Findings on overrides, on the signature and on comments. A comment on no known post is refused."""
    keys, findings, problems = case.keys, [], []
    if changed := [key for key in case.overrides if key.partition(".")[0] != "signed"]:
        text = f"This run replaces the case's own {', '.join(f'`{key}`' for key in changed)}."
        findings.append(
            warning("signed", f"{text} The signature was not given for that.") if keys.signed else note("--set", text)
        )
    if keys.signed and keys.signed.date < keys.valuation_date:
        findings.append(warning("signed.date", "The signature is dated before the valuation date."))
    here = {name for figure in model.figures for name in (figure.id, figure.post, number_of(figure.post))} - {""}
    for written in keys.narrative.comments:
        if canonical(written) in here:
            continue
        if number_of(canonical(written)) in known_numbers():
            text = f"This case has no post {written}, so the comment on it stands in the appendix only."
            findings.append(note(f"narrative.comments.{written}", text))
        else:
            place = case.place("narrative", "comments", written)
            problems.append(Problem(place, f"there is no such post; the nearest is {nearest(written, here)}"))
    if problems:
        raise InputError(problems)
    return findings


@cache
def known_posts() -> frozenset[str]:
    """Every post that some case can have, apart from the workings."""

    def of(shape: Shape) -> set[str]:
        if shape.section is None:
            return of(shape.item) if shape.item else set()
        return {post for info in keys_of(shape.section).values() for post in (info.meaning.title.post, *of(info.shape))}

    constants = [Parameters(rules, date.min).constants.values() for rules in ("no-2018", "no-2019")]
    posts = {constant.get("post", "") for file in constants for constant in file}
    posts |= {title.post for title in TITLES.values()}
    return frozenset(
        {"R.1", *posts, *of(Shape("section", section=Keys)), *(post.title.post for post in (*EVERY_POST, *POSTS.posts))}
        - {""}
    )


def known_numbers() -> set[str]:
    return set(map(number_of, known_posts()))
