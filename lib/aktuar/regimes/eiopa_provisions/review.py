"""What a check looks at, and what it comes to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from aktuar.engine import Model
from aktuar.engine.expression.style import NumberStyle, Quantity
from aktuar.engine.findings import Finding
from aktuar.engine.messages import listed
from aktuar.files.tree import dotted
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.materiality import Tolerance
from aktuar.regimes.eiopa_provisions.valuation import Valuation


@dataclass(frozen=True)
class Checked:
    # The guidelines that the check bears on. It seldom covers all that one of them asks.
    guidelines: tuple[str, ...]
    text: str
    findings: list[Finding]
    # A sentence on the lines that it could not test, and why.
    untested: str = ""
    is_made: bool = True

    @property
    def verdict(self) -> str:
        """What stands in place of findings, or after them."""
        if self.findings or not self.is_made:
            return self.untested
        return f"Passed where it could be tested. {self.untested}" if self.untested else "Passed"


def checked(text: str, findings: Iterable[Finding], *guidelines: str) -> Checked:
    return Checked(guidelines, text, list(findings))


def checked_where_possible(
    text: str, findings: Iterable[Finding], *guidelines: str, tested: Sequence[str], among: Sequence[str], lacking: str
) -> Checked:
    """For a check that needs something which not every line has."""
    left_out = [line for line in among if line not in tested]
    untested = f"Not tested for {listed(left_out)}: {lacking}." if left_out else ""
    return Checked(guidelines, text, list(findings), untested, is_made=bool(tested))


def where(line: str, *keys: str) -> str:
    return dotted((*ROOT, "lines", line, *keys))


@dataclass(frozen=True)
class Review:
    valuation: Valuation
    model: Model
    style: NumberStyle
    tolerances: dict[str, Tolerance]

    @property
    def lines(self) -> list[ValuedLine]:
        """Those that are valued from their own keys, and not rolled forward."""
        return [line for line in self.valuation.lines if isinstance(line, ValuedLine)]

    def has(self, name: str, line: str) -> bool:
        return self.model.find(f"tp_{name}", line) is not None

    def amount(self, name: str, line: str | None = None) -> float:
        """A figure's value or the sum of its rows, and zero if the line has none."""
        figure = self.model.find(f"tp_{name}", line)
        return 0 if figure is None else float(figure.value.sum())

    def money(self, amount: float) -> Quantity:
        return self.style.quantity(amount)
