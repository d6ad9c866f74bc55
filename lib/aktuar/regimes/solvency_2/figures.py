"""What the topics of the standard formula hand to its position."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Unpack

from numpy.typing import ArrayLike

from aktuar.engine import Figure, Kind, Layout, Post, Title
from aktuar.engine.expression import Array, Mask, Table, Unit
from aktuar.engine.findings import Finding
from aktuar.engine.posts import Formula, Options
from aktuar.regimes.solvency_2.capital.risks import SUB_MODULES


def deriving(risk: str, **options: Unpack[Options]) -> Callable[[Formula], Post]:
    """The post of a sub-module, for a case that has what it is derived from."""
    return lambda formula: Post(SUB_MODULES[risk], formula, risk, when=f"derived:{risk}").changed(**options)


def derived(risks: Iterable[str]) -> Layout:
    return {f"derived:{risk}": () for risk in risks}


@dataclass(frozen=True)
class Maker:
    """Makes figures that have the name `x` and the post `SCR.x`."""

    source: str
    rows: Table | None = None
    kind: Kind = Kind.STEP

    def __call__(
        self, name: str, symbol: str, label: str, value: ArrayLike, unit: Unit = Unit.AMOUNT, **others: Any
    ) -> Figure:
        title = Title(f"SCR.{name}", symbol, label)
        return Figure.of(name, title, unit, value, self.source, self.rows, kind=self.kind, **others)


@dataclass(frozen=True)
class RowSum:
    """A figure that adds up an amount over some rows of the asset list, for the trail."""

    figure: Figure
    rows: Mask
    amounts: Array
    what: str = "Value"


@dataclass(frozen=True)
class Steps:
    figures: Sequence[Figure] = ()
    layout: Layout = field(default_factory=dict)
    findings: Sequence[Finding] = ()
    sums: Sequence[RowSum] = ()
    # For each figure of derivatives: what each row of the asset list adds to each of its own rows.
    hedges: Mapping[Figure, Array] = field(default_factory=dict)

    def __add__(self, other: "Steps") -> "Steps":
        return Steps(
            [*self.figures, *other.figures],
            {**self.layout, **other.layout},
            [*self.findings, *other.findings],
            [*self.sums, *other.sums],
            {**self.hedges, **other.hedges},
        )
