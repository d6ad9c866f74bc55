"""How the payments of a line, and next year's premium, follow from the members."""

from collections.abc import Iterator

from aktuar.calculate import Calculation
from aktuar.engine import Model
from aktuar.regimes.eiopa_provisions.presentation import policies
from aktuar.show.derivation import Derivation, is_derived, member_groups

_FORMULAS = {
    "benefits": r"\sum \text{yearly amount} \cdot \text{chance of payment}",
    "bonuses": "0",
    "expenses": r"\text{expense per member} \cdot \text{years lived} \cdot \text{prices}",
    "premiums": "0",
}
_METHOD = "The benefits that have been earned so far are projected on the best estimate, with no bonuses or premiums."
_OF_THE_PREMIUM = {
    "accrual": r"\sum (1 - j) \cdot V \quad \text{over the accrual rows}",
    "risk": r"\sum (1 - j) \cdot V_1 \quad \text{over the cover rows}",
    **{
        f"{name}_reserve": rf"\sum V \quad \text{{over the rows that name {name}}}" for name in ("wage", "g", "pension")
    },
}
_PREMIUM_METHOD = (
    "The sums are for each employer. V is a row's value on the tariff, at its own rate and with the administration "
    "reserve. Accrual and cover are valued as for a healthy member, and j is the row's degree of disability. V₁ counts "
    "only the claims that arise within a year."
)


def derivations(calculation: Calculation) -> Iterator[Derivation]:
    yield from _of_the_lines(calculation.model)
    yield from policies.derivations(calculation)
    yield from _of_the_premium(calculation.model)


def _of_the_premium(model: Model) -> Iterator[Derivation]:
    for portfolio in model.layout.get("pm_portfolios", ()):
        formulas = {model[f"pm_{name}.{portfolio}"]: latex for name, latex in _OF_THE_PREMIUM.items()}
        yield Derivation(formulas, _PREMIUM_METHOD, bases=("tariff",))


def _of_the_lines(model: Model) -> Iterator[Derivation]:
    groups = member_groups(model, "male", "female", "people", "best_estimate")
    for line in model.layout.get("tp_with_cash_flows", ()):
        formulas = {model[f"tp_{name}.{line}"]: latex for name, latex in _FORMULAS.items()}
        if all(map(is_derived, formulas)) and line not in model.layout.get("tp_policies", ()):
            yield Derivation(formulas, _METHOD, groups, ("best_estimate",))
