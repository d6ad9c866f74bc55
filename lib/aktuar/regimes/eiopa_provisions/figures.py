"""Makes the figures of the technical provisions. Each has the name `tp_x` and the post `TP.x`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.actuarial.curves import Curve
from aktuar.engine import Figure, Kind, Title
from aktuar.engine.expression import Array, Table, Unit
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.case import Case

PREFIX = "tp_"
ROOT = ("technical_provisions",)


def years(count: int, first: int = 1) -> Table:
    return Table("Year", tuple(map(str, range(first, first + count))))


def periods(reserving: Reserving) -> Table:
    return Table("Period", tuple(map(str, range(1, len(reserving.times) + 1))))


def modified_duration(times: Array, payments: Array, curve: Curve) -> float:
    """Zero for payments that are worth nothing."""
    discount = curve.discount_at(times)
    return float((times * payments) @ discount ** (1 + 1 / times) / (payments @ discount or np.inf))


@dataclass(frozen=True)
class Maker:
    case: Case
    line: str | None = None
    source: str = ""
    kind: Kind = Kind.STEP
    rows: Table | None = None

    def of(self, step: str) -> "Maker":
        return replace(self, source=step, kind=Kind.STEP)

    def typed(self, key: Key) -> "Maker":
        if self.case.tree.find(key) is None:
            return replace(self, source="Not given", kind=Kind.DEFAULT)
        return replace(self, source=self.case.place(*key), kind=Kind.INPUT)

    @property
    def _is_converted(self) -> bool:
        section = self.case.keys.technical_provisions
        return bool(section and self.line in section.lines and section.lines[self.line].exchange_rate)

    def over(self, rows: Table | None) -> "Maker":
        return replace(self, rows=rows)

    def __call__(self, name: str, symbol: str, label: str, unit: Unit, value: ArrayLike) -> Figure:
        title = Title(f"TP.{name}", symbol, label)
        is_converted = self.kind is Kind.INPUT and unit is Unit.AMOUNT and self._is_converted
        source = f"{self.source}, times the exchange rate" if is_converted else self.source
        return Figure.of(PREFIX + name, title, unit, value, source, self.rows, self.line, self.kind)

    def with_sum(self, name: str, label: str, values: Array) -> Iterator[Figure]:
        yield (figure := self(name, "", label, Unit.AMOUNT, values))
        yield figure.summed()


def helper(name: str, value: float | Array, symbol: str = "", label: str = "", rows: Table | None = None) -> Figure:
    """A figure that formulas need, and that is no post."""
    source, kind = ("Counted along the rows", Kind.STEP) if rows else ("Not given", Kind.DEFAULT)
    return Figure.of(PREFIX + name, Title("", symbol, label), Unit.NUMBER, value, source, rows, kind=kind)
