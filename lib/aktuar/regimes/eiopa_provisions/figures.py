"""Makes the figures of the technical provisions. Each has the name `tp_x` and the post `TP.x`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from aktuar.engine import Figure, Kind
from aktuar.engine.expression import Array, Table, Unit
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.case import Case

PREFIX = "tp_"
ROOT = ("technical_provisions",)


def years(count: int, first: int = 1) -> Table:
    return Table("Year", tuple(map(str, range(first, first + count))))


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
        is_given = self.case.tree.find(key) is not None
        return replace(
            self,
            source=self.case.place(*key) if is_given else "Not given",
            kind=Kind.INPUT if is_given else Kind.DEFAULT,
        )

    def over(self, rows: Table) -> "Maker":
        return replace(self, rows=rows)

    def __call__(self, name: str, symbol: str, label: str, unit: Unit, value: float | Array) -> Figure:
        return Figure(
            name=PREFIX + name,
            post=f"TP.{name}",
            symbol=symbol,
            label=label,
            unit=unit,
            value=np.atleast_1d(np.asarray(value, float)),
            column=self.line,
            rows=self.rows,
            kind=self.kind,
            source=self.source,
        )

    def with_sum(self, name: str, label: str, values: Array) -> Iterator[Figure]:
        yield (figure := self(name, "", label, Unit.AMOUNT, values))
        yield replace(figure, name=f"{figure.name}_total", value=values.sum(keepdims=True), rows=None, is_total=True)


def helper(name: str, value: float | Array, symbol: str = "", label: str = "", rows: Table | None = None) -> Figure:
    """A figure that formulas need, and that is no post."""
    number = np.atleast_1d(np.asarray(value, float))
    return Figure(
        name=PREFIX + name,
        post="",
        symbol=symbol,
        label=label,
        unit=Unit.NUMBER,
        value=number,
        rows=rows,
        kind=Kind.STEP if rows else Kind.DEFAULT,
        source="Counted along the rows" if rows else "Not given",
    )
