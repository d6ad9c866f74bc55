"""The technical provisions of a case, from its keys to the register of guidelines."""

from dataclasses import dataclass

from aktuar.engine import Model, Parts, RuleSet
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding
from aktuar.regimes.eiopa_provisions.checks import Checked, Review, outcomes
from aktuar.regimes.eiopa_provisions.materiality import Tolerance, tolerances
from aktuar.regimes.eiopa_provisions.register import Entry, register, register_findings
from aktuar.regimes.eiopa_provisions.validation import Simplification, sensitivities, simplifications
from aktuar.regimes.eiopa_provisions.valuation import BESIDE_NORWAY, POSTS, Valuation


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


def assess(valuation: Valuation, style: NumberStyle, others: Parts) -> Assessment:
    """Its model has the case's `others` too."""
    rules = RuleSet(POSTS.posts + (BESIDE_NORWAY.posts if valuation.case.keys.rules != "eiopa" else ()))
    figures = [*valuation.figures, *sensitivities(valuation)]
    model = others.joined(Parts(rules, figures, valuation.layout, valuation.parameters.cite)).model()
    simplified = simplifications(valuation, model)
    tolerated = tolerances(valuation, model, simplified)
    checks = outcomes(Review(valuation, model, style, tolerated))
    return Assessment(valuation, model, simplified, tolerated, checks, register(valuation.case, model, checks))
