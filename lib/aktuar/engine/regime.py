"""What a regime is: all that the rest of the library knows about a family of rules."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from aktuar.engine.expression import Array
from aktuar.engine.findings import Finding
from aktuar.engine.graph import Model, Position

# A regime's own kinds of case and of valuations.
C = TypeVar("C")
V = TypeVar("V")


@dataclass(frozen=True)
class Recorded:
    """The results of a period."""

    undertaking: str
    valuation_date: date
    currency: str
    unit: float
    rules: str
    posts: Mapping[str, float | None]


@dataclass(frozen=True)
class Outcome:
    """Of one check of the data."""

    dimension: str
    text: str
    # None if the case has nothing for the check to look at. `lacking` then says what it would need.
    findings: list[Finding] | None
    lacking: str


@dataclass(frozen=True, kw_only=True)
class Review:
    """What a regime makes of its results."""

    findings: Sequence[Finding] = ()
    # These stand before and after the findings that every case can get.
    leading: Sequence[Finding] = ()
    closing: Sequence[Finding] = ()
    checks: Sequence[Outcome] = ()
    # For the chapters' tags.
    features: Collection[str] = ()


@dataclass(frozen=True)
class Correction:
    """Of a result that an earlier version got wrong."""

    # The first version that has it.
    version: tuple[int, ...]
    text: str
    # The starts of the ids that it changes directly. One of them must differ for it to be named.
    posts: tuple[str, ...] = ()


CAUSES = ("curve", "assets", "liabilities", "capital")


class Mix(Protocol):
    """Positions between an old and a new period."""

    changed: list[str]

    def under_old_rules(self) -> Position: ...

    def position(self, are_new: Collection[str]) -> Position:
        """Under the new rules, with these causes as in the new period and the others as in the old."""


class Formulas(Protocol):
    """A model that is evaluated on whole columns of values for some keys."""

    def serves(self, keys: Sequence[str], posts: Sequence[str] = ()) -> bool: ...

    def values(self, columns: Mapping[str, Array], posts: Sequence[str]) -> Array: ...

    def conflicting(self, columns: Mapping[str, Array]) -> list[int]: ...

    def is_refused(self, values: Mapping[str, float]) -> bool: ...


@dataclass(frozen=True)
class Moves(Generic[V]):
    """The market moves that a case asks for under `what_if`."""

    # The start of their posts' ids, and those that are shown beside the headline.
    prefix: str
    cost: tuple[str, ...]
    moved: Callable[[V, Position], Position]
    formulas: Callable[[V, Model], Formulas] | None = None


@dataclass(frozen=True)
class Forecast(Generic[V]):
    """What a regime calculates for later years, from the finished position."""

    # It may leave out what none of the wanted posts needs. None stands for all of them.
    added: Callable[[V, Position, Collection[str] | None], Position]
    # The keys of a case for one scenario and year.
    as_case: Callable[[V, Position, str, int], dict[str, Any]]
    # With these posts among the wanted, the review has all that its findings rest on.
    reviewed: tuple[str, ...] = ()


def _nothing(*_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Regime(Generic[C, V]):
    # For each of its rule sets.
    headlines: Mapping[str, tuple[str, ...]]
    # The id and the name of every post and constant that one of its cases can have, apart from workings and keys.
    posts: Callable[[], Iterable[tuple[str, str]]]
    # For each of its rule sets, the folders of the chapters. Of two with one name, the later is used.
    notebooks: Mapping[str, tuple[Path, ...]]

    # The stages, in their order. `value` also takes the previous period, members that are valued already, and
    # whether the markets may move. `review` takes the model as the case gives it, and then after any move.
    case: type[C]
    conflicts: Callable[[Any], Iterable[Any]] = _nothing
    value: Callable[[C, Recorded | None, Any, bool], V]
    position: Callable[[V], Position]
    review: Callable[[V, Model, Model], Review]
    # It gives a `Presentation`, and is a function so that a calculation need not import the charts.
    presentation: Callable[[], Any]

    moves: Moves[V] | None = None
    forecast: Forecast[V] | None = None
    # Takes the old and the new period, and the unit to use. It gives None for periods that it cannot mix.
    mix: Callable[[V, V, float], Mix | None] | None = None
    # On keys that a scenario or a reverse stress varies.
    remarks: Callable[[V, Model, Collection[str]], Iterable[Finding]] = _nothing
    corrections: Callable[[V, Model], Iterable[Correction]] = _nothing
    # Amounts that all but never stay the same from one period to the next.
    changing_amounts: tuple[str, ...] = ()
    # Amounts that tell the undertaking's size, and so how far a reverse stress need look.
    sizes: tuple[str, ...] = ()
