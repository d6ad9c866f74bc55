"""How the payments of a line follow from its members."""

from collections.abc import Iterator

from aktuar.calculate import Calculation
from aktuar.show.derivation import Derivation, is_derived, member_groups

_FORMULAS = {
    "benefits": r"\sum \text{yearly amount} \cdot \text{chance of payment}",
    "bonuses": "0",
    "expenses": r"\text{expense per member} \cdot \text{years lived} \cdot \text{prices}",
    "premiums": "0",
}
_METHOD = "The benefits that have been earned so far are projected on the best estimate, with no bonuses or premiums."


def line_derivations(calculation: Calculation) -> Iterator[Derivation]:
    model = calculation.model
    groups = member_groups(model, "male", "female", "people", "best_estimate")
    for line in model.layout.get("tp_with_cash_flows", ()):
        formulas = {model[f"tp_{name}.{line}"]: latex for name, latex in _FORMULAS.items()}
        if all(map(is_derived, formulas)):
            yield Derivation(formulas, _METHOD, groups, ("best_estimate",))
