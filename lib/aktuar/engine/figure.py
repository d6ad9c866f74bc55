"""A figure: one named value, with what it is and where it came from."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from aktuar.engine.expression import Expression, Operand, Table, Unit
from aktuar.engine.expression.nodes import operands_of


@dataclass(frozen=True)
class Title:
    """What a figure is called. `post` is the rules' number, then a part if the number has several."""

    post: str
    symbol: str
    label: str
    norwegian: str = ""


def number_of(post: str) -> str:
    """The rules' own number in an id: `X.1` in `X.1.part`."""
    return ".".join(post.split(".")[:2])


def is_working(post: str) -> bool:
    """Those of the curve, the assets, the members and the guarantee have ids, but no numbers of the rules."""
    return post.startswith(("RC.", "HL.", "MB.", "GV."))


def is_provision(post: str) -> bool:
    """The guidelines number no posts, so these have words for ids."""
    return post.startswith("TP.")


def canonical(id: str) -> str:
    """Keyboards lack β, so a user may spell it out."""
    return "β." + id[5:] if id.lower().startswith("beta.") else id


class Kind(Enum):
    INPUT = "input"
    DEFAULT = "not given"
    PARAMETER = "parameter"
    STEP = "step"
    CALCULATED = "calculated"


@dataclass(frozen=True, eq=False, kw_only=True)
class Figure(Operand):
    # What posts call it in their arguments.
    name: str
    post: str
    label: str
    norwegian: str = ""
    kind: Kind
    # An input's file and key, a parameter's or a formula's place in the rules, or a step's name.
    source: str
    # The case key of each of its values, if a case can type them.
    keys: tuple[tuple[str | int, ...], ...] = ()
    expression: Expression | None = None
    # The calculated figure that this typed one stands in for.
    derived: Figure | None = None
    # The post that a variant has calculated again as this figure.
    copy_of: str = ""
    # Set on the sum of a figure's columns or rows, which is printed under them and not on its own.
    is_total: bool = False
    # What its column is one of, where that is not a portfolio, a line or a kind of asset.
    column_kind: str = ""

    @staticmethod
    def of(
        name: str,
        title: Title,
        unit: Unit,
        value: ArrayLike,
        source: str,
        rows: Table | None = None,
        column: str | None = None,
        kind: Kind = Kind.STEP,
        **others: Any,
    ) -> Figure:
        """From one number, or from one for each of the rows."""
        value, others = np.atleast_1d(np.asarray(value, float)), vars(title) | others
        return Figure(name=name, unit=unit, value=value, source=source, rows=rows, column=column, kind=kind, **others)

    @property
    def title(self) -> Title:
        return Title(self.post, self.symbol, self.label, self.norwegian)

    @property
    def id(self) -> str:
        return f"{self.post}.{self.column}" if self.column else self.post

    @property
    def ids(self) -> list[str]:
        """Of its values, if they are in the results."""
        if not self.post or self.unit is Unit.TEXT or self.value.ndim > 1:
            return []
        if self.rows is None:
            return [self.id]
        return [f"{self.id}.{label}" for label in self.rows.labels] if self.rows.keyed else []

    @property
    def number(self) -> float:
        """The value of a figure without rows."""
        return float(self.value.item())

    @cached_property
    def operands(self) -> list[Figure]:
        operands = operands_of(self.expression) if self.expression is not None else ()
        return [operand for operand in dict.fromkeys(operands) if isinstance(operand, Figure)]

    def in_place_of(self, derived: Figure) -> Figure:
        """This typed figure, with what would have been used without it."""
        set_aside = replace(derived, post=f"{derived.post}.derived", label=f"{derived.label}, as derived")
        return replace(self, derived=set_aside)

    def summed(self) -> Figure:
        """The sum of its rows, to print under them."""
        return replace(self, name=f"{self.name}_total", value=self.value.sum(keepdims=True), rows=None, is_total=True)

    def published(self) -> dict[str, float | None]:
        """This figure's entries in the results."""
        # Adding zero turns −0.0 into 0.0.
        values = (None if math.isnan(value) else value + 0.0 for value in self.value.tolist())
        return dict(zip(self.ids, values, strict=False))


def workings(
    prefix: str,
    name: str,
    rows: Table,
    source: str,
    columns: Mapping[str, tuple[str, Unit, Any]],
    with_totals: bool = False,
) -> Iterator[Figure]:
    """A table that a step has made for a chapter: each column's label, unit and values."""
    for part, (label, unit, values) in columns.items():
        figure = Figure.of(f"{name}_{part}", Title(f"{prefix}.{name}_{part}", "", label), unit, values, source, rows)
        yield figure
        if with_totals and unit is not Unit.PERCENT:
            yield figure.summed()


def labels_figure(
    name: str, title: Title, rows: Table, labels: Iterable[str], source: str, groups: Table | None = None
) -> Figure:
    """A column of labels, for `lookup`, or for `group_sum` if they are the rows of `groups`."""
    return Figure.of(name, title, Unit.TEXT, (), source, rows, kind=Kind.INPUT, text=tuple(labels), groups=groups)


def scaled(figure: Figure, factor: float) -> Figure:
    """In another unit of amounts."""
    if figure.unit is not Unit.AMOUNT or factor == 1:
        return figure
    derived = None if figure.derived is None else scaled(figure.derived, factor)
    return replace(figure, value=figure.value * factor, derived=derived)
