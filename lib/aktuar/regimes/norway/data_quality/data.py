"""What the Norwegian checks of the data are given."""

from dataclasses import dataclass
from functools import cached_property

from aktuar.actuarial.data_quality import check as shared
from aktuar.engine.findings import Finding, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.holdings.sponsors import SponsorInvestments, sponsor_investments
from aktuar.regimes.norway.valuations import Valuations

# Between two figures that should be the same.
EXACT_GAP = 0.01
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

    def mismatch(self, where: str, first: str, amount: float, second: str, other: float) -> Finding:
        """`first` and `second` are the words that lead up to each amount."""
        text = "{first} {amount}, and {second} {other}."
        money = self.style.quantity
        values = {"first": phrase(first), "amount": money(amount), "second": phrase(second), "other": money(other)}
        low, high = sorted((abs(amount), abs(other)))
        if _THOUSANDFOLD[0] * low < high < _THOUSANDFOLD[1] * low:
            return warning("unit_slip", where, text + " That is about a factor of 1,000: is a unit wrong?", **values)
        return warning("amounts_disagree", where, text, **values)
