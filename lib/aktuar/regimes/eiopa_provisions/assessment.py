"""What the technical provisions simplify, what was checked, and which guidelines they meet."""

from dataclasses import dataclass

from aktuar.engine import Model, regime
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding
from aktuar.regimes.eiopa_provisions.checks import Checked, Review, outcomes
from aktuar.regimes.eiopa_provisions.materiality import Tolerance, tolerances
from aktuar.regimes.eiopa_provisions.register import Entry, register, register_findings
from aktuar.regimes.eiopa_provisions.validation import Simplification, simplifications
from aktuar.regimes.eiopa_provisions.valuation import Valuation


@dataclass(frozen=True)
class Assessment:
    valuation: Valuation
    model: Model
    simplifications: list[Simplification]
    tolerances: dict[str, Tolerance]
    checks: list[Checked]
    register: list[Entry]

    @property
    def findings(self) -> list[Finding]:
        of_checks = [finding for check in self.checks for finding in check.findings]
        return [*of_checks, *register_findings(self.valuation.case, self.register)]


def assess(valuation: Valuation, model: Model, style: NumberStyle) -> Assessment:
    simplified = list(simplifications(valuation, model))
    tolerated = tolerances(valuation, model, simplified)
    checks = outcomes(Review(valuation, model, style, tolerated))
    return Assessment(valuation, model, simplified, tolerated, checks, register(valuation.case, model, checks))


@dataclass(frozen=True, kw_only=True)
class ProvisionsReview(regime.Review):
    provisions: Assessment | None
