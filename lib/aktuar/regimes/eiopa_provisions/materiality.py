"""Sets the errors of each line's simplifications against the threshold that the case allows it."""

from collections.abc import Sequence
from dataclasses import dataclass

from aktuar.engine import Model
from aktuar.regimes.eiopa_provisions.validation import Simplification
from aktuar.regimes.eiopa_provisions.valuation import Valuation


@dataclass(frozen=True)
class Tolerance:
    line: str
    provisions: float
    share: float
    is_set_by_the_case: bool
    # By simplification: what it gives, less what the fuller method gives.
    errors: dict[str, float]
    # How many of the line's simplifications have no fuller method at hand.
    unmeasured: int

    @property
    def limit(self) -> float:
        return self.share * abs(self.provisions)

    @property
    def error(self) -> float:
        """Without signs, since errors that cancel this year need not do so the next."""
        return sum(map(abs, self.errors.values()))

    @property
    def is_exceeded(self) -> bool:
        return self.error > self.limit


def tolerances(valuation: Valuation, model: Model, simplifications: Sequence[Simplification]) -> dict[str, Tolerance]:
    """For each line that has a best estimate. It bears its share of an error in the risk margin."""
    section, by_line = valuation.keys, {}
    for line in valuation.lines:
        if "lines" not in line.features:
            continue
        errors, unmeasured = {}, 0
        for simplification in (simplified for simplified in simplifications if simplified.line in (line.name, None)):
            part = 1 if simplification.line else model[f"tp_allocation.{line.name}"].number
            if part and simplification.fuller is None:
                unmeasured += 1
            elif part and simplification.fuller is not None:
                errors[simplification.what] = part * (simplification.used - simplification.fuller)
        own = line.keys.materiality
        by_line[line.name] = Tolerance(
            line=line.name,
            provisions=model[f"tp_total.{line.name}"].number,
            share=section.materiality if own is None else own,
            is_set_by_the_case=own is not None or "materiality" in section.model_fields_set,
            errors=errors,
            unmeasured=unmeasured,
        )
    return by_line
