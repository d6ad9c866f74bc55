"""What the Norwegian checks of the data are given."""

from dataclasses import dataclass
from functools import cached_property

from aktuar.actuarial.data_quality import check as shared
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Finding, warning
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.holdings.sponsors import SponsorInvestments, sponsor_investments
from aktuar.regimes.norway.valuations import Valuations

_THOUSANDFOLD = (200, 5000)


@dataclass(frozen=True, eq=False, kw_only=True)
class Data(Valuations, shared.Data):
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
