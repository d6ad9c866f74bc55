"""What is known about a case once it has been worked out."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.actuarial.members.study import Study
from aktuar.calculate.statements import is_before_solvency_2
from aktuar.case import Case
from aktuar.case.key_paths import sections_of
from aktuar.case.schema import STATEMENTS
from aktuar.engine import Figure, Model, Parts, canonical
from aktuar.engine.constants import Parameters
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding
from aktuar.regimes.norway.data_quality import Outcome
from aktuar.regimes.norway.holdings.mitigation import Mitigation
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.liabilities.premium_reserve import PremiumReserve
from aktuar.regimes.norway.market_moves.position import COST_OF_A_MOVE
from aktuar.regimes.norway.own_parameters import Change
from aktuar.runs.manifest import RESULTS_FORMAT, Recorded

if TYPE_CHECKING:
    from aktuar.regimes.eiopa_provisions.assessment import Assessment

_HEADLINE = {
    "no-2018": ("A.8", "A.9", "A.10", "A.11", "a.6", "a.7", "a.8", "a.9"),
    "no-2019": (
        "A.8",
        "A.9",
        "A.10",
        "A.11",
        "SK.coverage",
        "SK.coverage_without_transitional",
        "SM.requirement",
        "SM.capital",
        "SM.coverage",
    ),
    "eiopa": ("TP.best_estimate", "TP.risk_margin", "TP.total", "TP.net"),
}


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


@dataclass(eq=False)
class Calculation:
    # As it is written, and with the derived keys filled in.
    written: Case
    case: Case
    # The case's own curve first, then those that it is compared with.
    curves: list[Curve]
    model: Model
    # That of the findings, which are the same in every language.
    style: NumberStyle
    findings: list[Finding] = field(default_factory=list)
    parameters: Parameters | None = None
    changes: list[Change] = field(default_factory=list)
    data_checks: list[Outcome] = field(default_factory=list)
    assets: Treatment | None = None
    study: Study | None = None
    reserves: list[PremiumReserve] = field(default_factory=list)
    guarantee: Simulated | None = None
    provisions: "Assessment | None" = None
    previous: Period | None = None
    # What the Norwegian figures are made of, before any market move.
    parts: Parts | None = None
    mitigation: Mitigation | None = None
    steps: list[Figure] = field(default_factory=list)

    @property
    def features(self) -> set[str]:
        """What a chapter's `if:` and `unless:` tags can ask about."""
        keys, curve = self.case.keys, self.case.keys.curve
        found = {"curve_only"}
        if not self.case.is_curve_only:
            found = {
                keys.rules,
                self.case.rules,
                *["full_report"] * (keys.rules != "eiopa"),
                *self.model.layout,
                *["own_parameters"] * bool(self.changes),
            }
        if keys.members and keys.has_member_file:
            found |= {"member_file", *["booked_reserves"] * bool(self.model.present("reconciled_gap"))}
            found |= {"made_up_member"} if self.model.present("example_age") else set()
            found |= {"k2013" for _, section in sections_of(keys.members) if getattr(section, "basis", None)}
        found |= {name for name in STATEMENTS if getattr(keys, name)}
        found |= {"at_risk"} if "full_report" in found and self.model["total_loss"].number > 0 else set()
        found |= {"previous"} if self.previous and set(self.headline) & self.previous.recorded.posts.keys() else set()
        found |= {"previous_case"} if "previous" in found and self.previous and self.previous.calculation else set()
        if is_before_solvency_2(keys):
            found.add("before_solvency_2")
        if keys.sponsors:
            found.add("sponsors")
        found.add(f"language={keys.language}")
        if curve:
            found |= {"curve", f"method={curve.method}"}
            found |= {name for name in ("swaps", "compare_with", "lower_by", "shift") if getattr(curve, name)}
        return found

    @property
    def headline(self) -> list[str]:
        return [id for id in _HEADLINE[self.case.keys.rules] if id in self.model.results]

    def shown_for(self, varied_keys: Iterable[str]) -> list[str]:
        """The headline posts, and beside them what a market move costs if there is one."""
        is_moved = self.case.keys.is_moved or any(key.partition(".")[0] == "what_if" for key in varied_keys)
        return [*self.headline, *COST_OF_A_MOVE] if is_moved and self.parts else self.headline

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
            "findings": [finding.as_result() for finding in self.findings],
        }
        return json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1) + "\n"
