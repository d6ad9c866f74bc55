"""The technical provisions of a case, from its keys to the register of guidelines."""

from dataclasses import dataclass

from aktuar.expression.style import NumberStyle
from aktuar.findings import Finding
from aktuar.model import Model, Parts, RuleSet
from aktuar.provisions.checks import Checked, Review
from aktuar.provisions.register import Entry, register
from aktuar.provisions.validation import Simplification, sensitivities, simplifications
from aktuar.provisions.valuation import BESIDE_NORWAY, POSTS, Valuation


@dataclass(frozen=True)
class Assessment:
    valuation: Valuation
    model: Model
    simplifications: list[Simplification]
    checks: list[Checked]
    register: list[Entry]

    @property
    def findings(self) -> list[Finding]:
        return [finding for check in self.checks for finding in check.findings]


def assess(valuation: Valuation, style: NumberStyle, others: Parts) -> Assessment:
    """Its model has the case's `others` too."""
    rules = RuleSet(POSTS.posts + (BESIDE_NORWAY.posts if valuation.case.keys.rules != "eiopa" else ()))
    figures = [*valuation.figures, *sensitivities(valuation)]
    model = others.joined(Parts(rules, figures, valuation.layout, valuation.parameters.cite)).model()
    simplified = simplifications(valuation, model)
    checks = Review(valuation, model, style, simplified).outcomes()
    return Assessment(valuation, model, simplified, checks, register(valuation.case, model, checks))
