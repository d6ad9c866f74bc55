"""The last step of the trail: from a derived figure to the rows of the user's file, or to the groups of members."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from aktuar.engine import Figure, Kind, Model, is_working
from aktuar.engine.expression import Array, Unit


@dataclass(frozen=True)
class Parts:
    """What a figure is made of. The columns of amounts are summed."""

    caption: str
    # Of the columns of text, and the texts of one part. A long file's are only made for the parts that are shown.
    headings: Sequence[str]
    texts: Callable[[int], list[str]]
    numbers: Mapping[str, tuple[Unit, Array]]

    def largest(self, most: int) -> Iterator[tuple[list[str], list[float | None]]]:
        """The largest parts in their own order, then the others together, and last the total."""
        first = next(values for unit, values in self.numbers.values() if unit is Unit.AMOUNT)
        is_listed = np.zeros(len(first), bool)
        is_listed[np.argsort(-np.abs(first), kind="stable")[:most]] = True
        for at in np.flatnonzero(is_listed).tolist():
            yield self.texts(at), [float(values[at]) for _, values in self.numbers.values()]
        sums = {f"The other {(~is_listed).sum():,}": ~is_listed} if len(first) > most else {}
        for name, rows in (sums | {"Total": np.ones(len(first), bool)}).items():
            totals = [values[rows].sum() if unit is Unit.AMOUNT else None for unit, values in self.numbers.values()]
            yield [name, *[""] * (len(self.headings) - 1)], totals


@dataclass(frozen=True)
class Derivation:
    # The right side of each figure's formula, as LaTeX.
    formulas: Mapping[Figure, str]
    method: str
    parts: Sequence[Parts] = ()
    # Those of `members.tariff` and `members.best_estimate` that it rests on.
    bases: Sequence[str] = ()


def is_derived(figure: Figure) -> bool:
    """Whether it comes from the asset list or the members."""
    is_post = bool(figure.post) and not is_working(figure.post)
    return is_post and figure.kind is Kind.STEP and figure.source.startswith("Derived from")


def member_groups(model: Model, *columns: str) -> list[Parts]:
    """By age, from the tables that join groups of under five people. A stored run may lack a column."""
    figures = [figure for figure in model.present(*(f"age_{name}" for name in columns)) if figure.rows]
    if not any(figure.unit is Unit.AMOUNT for figure in figures):
        return []
    ages = figures[0].rows
    assert ages
    numbers = {figure.label: (figure.unit, figure.value) for figure in figures}
    return [Parts("The members of all portfolios", ["Age"], lambda at: [ages.labels[at]], numbers)]
