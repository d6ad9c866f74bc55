"""From a case to its results."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from aktuar.case import Case, load_case
from aktuar.case.grid import without_collection
from aktuar.case.schema import Keys
from aktuar.case.sections import Shape, keys_of
from aktuar.case.walking import sections_of
from aktuar.curves import Curve, build_curves
from aktuar.curves.curve import working
from aktuar.expression import Table, Unit
from aktuar.expression.units import NumberStyle
from aktuar.findings import Finding, InputError, Problem, nearest, note, warning
from aktuar.holdings.hedges import TITLES
from aktuar.holdings.treatment import Treatment
from aktuar.model import Figure, Model, RuleSet, canonical, number_of
from aktuar.norway.assets import with_assets
from aktuar.norway.building import build_model
from aktuar.norway.checks import Checks
from aktuar.norway.data_quality import Data, Outcome, absent_risks, check_data
from aktuar.norway.obligations import Obligations, with_obligations
from aktuar.norway.own_parameters import Change, apply_own_parameters
from aktuar.norway.rule_sets import EVERY_POST
from aktuar.parameters import Parameters

RESULTS_FORMAT = 1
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
class Calculation:
    case: Case
    # The case's own curve first, then those that it is compared with.
    curves: list[Curve]
    model: Model
    style: NumberStyle
    findings: list[Finding]
    parameters: Parameters | None = None
    changes: list[Change] = field(default_factory=list)
    data_checks: list[Outcome] = field(default_factory=list)
    assets: Treatment | None = None
    obligations: Obligations | None = None

    @property
    def features(self) -> set[str]:
        """What a chapter's `if:` and `unless:` tags can ask about."""
        keys, curve = self.case.keys, self.case.keys.curve
        found = {"curve_only" if self.case.is_curve_only or keys.rules == "eiopa" else "full_report"}
        if "full_report" in found:
            found |= {keys.rules, *self.model.layout, *["own_parameters"] * bool(self.changes)}
        if self.case.members and keys.members:
            found |= {"member_file", *["booked_reserves"] * bool(self.model.present("reconciled_gap"))}
            found |= {"made_up_member"} if self.model.present("example_age") else set()
            found |= {"k2013" for _, section in sections_of(keys.members) if getattr(section, "basis", None)}
        found |= {"data_limitations"} if keys.data_limitations else set()
        if curve:
            found |= {"curve", f"method={curve.method}"}
            found |= {name for name in ("swaps", "compare_with", "lower_by", "shift") if getattr(curve, name)}
        return found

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
    case = load_case(path, overrides)
    keys, style = case.keys, NumberStyle(case.keys.currency, case.keys.unit)
    curves = build_curves(case)
    figures = curves[0].figures(keys.rules != "eiopa") if curves else []
    findings = [*case.findings, *(finding for curve in curves for finding in curve.findings)]
    if keys.rules == "eiopa":
        model = Model(RuleSet(), figures, {}, str)
        return Calculation(case, curves, model, style, _ordered([*findings, *_status(case, model)]))

    parameters = Parameters(keys.rules, keys.valuation_date)
    changes = apply_own_parameters(case.own_parameters, parameters) if case.own_parameters else []
    if changes:
        findings.append(warning("parameters", f"The calculation departs from the law: it uses {keys.parameters}."))
    elif keys.parameters:
        findings.append(note("parameters", f"{keys.parameters} changes none of the rules' constants."))
    treated = obligations = None
    if keys.members:
        obligations = with_obligations(case, parameters, curves[0], style)
        case, figures = obligations.case, [*figures, *obligations.figures]
    if case.holdings:
        assets = with_assets(case, parameters, curves)
        case, treated, figures = assets.case, assets.treated, [*figures, *assets.figures]
    model = build_model(case, parameters, [*figures, *_comparison(case, parameters, curves)])

    data = Data(case, model, style, treated, obligations.findings if obligations else None)
    if case.is_curve_only:
        return Calculation(
            case, curves, model, style, _ordered([*findings, *absent_risks(data), *_status(case, model)]), parameters
        )
    outcomes = check_data(data)
    of_the_data = [finding for outcome in outcomes for finding in outcome.findings or ()]
    findings = [
        *Checks(case, model, style).findings(),
        *of_the_data,
        *findings,
        *_status(case, model),
        *parameters.findings(),
    ]
    return Calculation(
        case, curves, model, style, _ordered(findings), parameters, changes, outcomes, treated, obligations
    )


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
        {"R.1", *posts, *of(Shape("section", section=Keys)), *(post.title.post for post in EVERY_POST)} - {""}
    )


def known_numbers() -> set[str]:
    return set(map(number_of, known_posts()))
