"""What a check of the data is, what it is given, and how it can end."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from aktuar.actuarial.members.study import Study
from aktuar.case import Case
from aktuar.case.schema import Keys
from aktuar.engine import Model
from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, warning
from aktuar.regimes.norway.holdings.sponsors import SponsorInvestments, sponsor_investments
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.liabilities.premium_reserve import PremiumReserve
from aktuar.regimes.norway.own_parameters import Change

Dimension = Literal["Completeness", "Accuracy", "Consistency", "Legal limits"]
Found = Iterator[Finding]
NORWEGIAN = ("no-2018", "no-2019")
EVERY_RULE_SET = (*NORWEGIAN, "eiopa")
_THOUSANDFOLD = (200, 5000)


@dataclass(frozen=True)
class Data:
    case: Case
    model: Model
    style: NumberStyle
    treated: Treatment | None
    study: Study | None
    reserves: Sequence[PremiumReserve]
    own_constants: Sequence[Change]
    # The keys as typed, before the derived ones were filled in.
    written: Keys

    @property
    def keys(self) -> Keys:
        return self.case.keys

    @cached_property
    def sponsor_investments(self) -> SponsorInvestments | None:
        return sponsor_investments(self.keys, self.treated)

    def total(self, *names: str) -> float:
        return sum(float(figure.value.sum()) for name in names for figure in self.model.present(name))

    def is_typed(self, *key: str) -> bool:
        node = self.case.tree.find(key)
        return bool(node and node.value)

    def said(self, amount: float) -> str:
        return self.style.with_unit(amount, Unit.AMOUNT)

    def mismatch(self, where: str, first: tuple[str, float], second: tuple[str, float]) -> Finding:
        text = f"{first[0]} {self.said(first[1])}, and {second[0]} {self.said(second[1])}."
        low, high = sorted((abs(first[1]), abs(second[1])))
        is_slip = _THOUSANDFOLD[0] * low < high < _THOUSANDFOLD[1] * low
        return warning(where, f"{text} That is about a factor of 1,000: is a unit wrong?" if is_slip else text)


@dataclass(frozen=True)
class Outcome:
    dimension: Dimension
    text: str
    # None if the case has nothing for the check to look at. `lacking` then says what it would need.
    findings: list[Finding] | None
    lacking: str


@dataclass(frozen=True)
class Check:
    """It tests one thing, so that a pass never covers something that was not looked at."""

    dimension: Dimension
    text: str
    find: Callable[[Data], Found]
    needs: Callable[[Data], object]
    lacking: str
    rules: tuple[str, ...]

    def outcome(self, data: Data) -> Outcome:
        return Outcome(self.dimension, self.text, list(self.find(data)) if self.needs(data) else None, self.lacking)


def check(
    dimension: Dimension,
    text: str,
    needs: Callable[[Data], object] = bool,
    lacking: str = "",
    rules: tuple[str, ...] = NORWEGIAN,
) -> Callable[[Callable[[Data], Found]], Check]:
    """`lacking` ends the sentence "The case has no …", for a case in which `needs` finds nothing."""
    return lambda find: Check(dimension, text, find, needs, lacking, rules)
