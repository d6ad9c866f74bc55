"""Calculates a case for many values of some of its keys, with the results that `--set` would give."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from aktuar.calculate import Calculation, calculation_of
from aktuar.calculate.catalogue import no_such_post
from aktuar.case import Case
from aktuar.case.consistency import conflicts, market_conflicts, provision_conflicts
from aktuar.case.key_paths import with_value
from aktuar.case.loading import BEHIND_THE_MEMBERS, load_file
from aktuar.engine import Figure, Kind, Scenario, canonical, is_working
from aktuar.engine.expression import Array
from aktuar.regimes.eiopa_provisions.figures import is_provision
from aktuar.regimes.norway.market_moves.position import impossible_trades

# Few enough for a year-by-year table to stay in the processor's cache.
_AT_ONCE = 500
# With long tables of counterparties, fewer scenarios are taken at once, so that a figure keeps to this many values.
_MOST_VALUES, _FEWEST_AT_ONCE = 100_000, 20
# A derived run-off, and so a simulated guarantee, is scaled to these.
_BEHIND_THE_RUN_OFF = (
    "premium_reserve", "premium_fund", "pensioners_surplus_fund", "claims_provision", "other_provisions",
    "strengthening_need",
)  # fmt: skip


def reloaded(case: Case, overrides: Mapping[str, object]) -> Case:
    return load_file(case.file, {**case.overrides, **overrides}, False, case.stored)


def is_of_a_move(id: str) -> bool:
    return id.startswith("WI.")


def varied(calculation: Calculation, overrides: Mapping[str, object], movable: bool = False) -> Calculation:
    """The members are valued again only if an override bears on them."""
    is_apart = any(key.partition(".")[0] in (*BEHIND_THE_MEMBERS, "previous") for key in overrides)
    case = reloaded(calculation.written, overrides) if overrides else calculation.written
    return calculation_of(case, like=None if is_apart else calculation, movable=movable)


@dataclass(frozen=True)
class _Slot:
    figure: Figure
    row: int


class Formulas:
    """A Norwegian case's formulas, to be evaluated on whole columns of values.

    They serve the keys that the case gives as single numbers, and that no heavy step reads.
    """

    def __init__(self, calculation: Calculation) -> None:
        self.calculation, self.model = calculation, calculation.model
        keys = calculation.case.keys
        self._slots = {
            ".".join(map(str, key)): _Slot(figure, row)
            for figure in self.model.figures
            if figure.kind in (Kind.INPUT, Kind.DEFAULT)
            for row, key in enumerate(figure.keys)
            if not (keys.members and key[0] == "portfolios" and key[-1] in _BEHIND_THE_RUN_OFF)
            and not any(isinstance(step, int) for step in key)
        }

    @cached_property
    def _at_once(self) -> int:
        longest = max(figure.value.shape[-1] for figure in self.model.figures)
        return int(np.clip(_MOST_VALUES // longest, _FEWEST_AT_ONCE, _AT_ONCE))

    def serves(self, keys: Sequence[str], posts: Sequence[str] = ()) -> bool:
        return all(key in self._slots for key in keys) and not any(is_provision(id) or is_working(id) for id in posts)

    def today(self, key: str) -> float:
        return float(self._slots[key].figure.value[self._slots[key].row])

    def scenario(self, columns: Mapping[str, Array]) -> Scenario:
        values: dict[Figure, Array] = {}
        for key, column in columns.items():
            slot = self._slots[key]
            if (column != self.today(key)).any():
                values.setdefault(slot.figure, np.tile(slot.figure.value, (len(column), 1)))[:, slot.row] = column
        scenario = Scenario(values)
        if self.calculation.mitigation and len(self.calculation.mitigation.parties) and values:
            effects = self.calculation.mitigation.of(self.model, scenario)
            return Scenario({self.model["derivative_mitigation"]: effects}, scenario)
        return scenario

    def values(self, columns: Mapping[str, Array], posts: Sequence[str]) -> Array:
        """A row for each scenario, and a column for each post. A trade that cannot be carried out gives NaN."""
        if missing := [id for id in posts if canonical(id) not in self.model.places]:
            raise no_such_post(self.model, missing[0])
        places, count = [self.model.places[canonical(id)] for id in posts], len(next(iter(columns.values())))

        at_once = self._at_once

        def chunk(start: int) -> Array:
            scenario, size = (
                self.scenario({key: one[start : start + at_once] for key, one in columns.items()}),
                min(at_once, count - start),
            )
            found = np.column_stack([np.broadcast_to(scenario[figure][..., row], size) for figure, row in places])
            for _, is_impossible, _ in impossible_trades(self.model, scenario):
                found[np.broadcast_to(is_impossible.ravel(), size)] = np.nan
            return found

        if count <= at_once:
            return chunk(0)
        with ThreadPoolExecutor(2) as threads:
            return np.concatenate(list(threads.map(chunk, range(0, count, at_once))))

    def conflicting(self, columns: Mapping[str, Array]) -> list[int]:
        """Some of the scenarios that would be refused, if any are. The limits are linear, so the extremes decide."""
        return [
            row
            for row in sorted(set(_extremes(columns)))
            if self.is_refused({key: one[row] for key, one in columns.items()})
        ]

    def is_refused(self, values: Mapping[str, float]) -> bool:
        keys = self.calculation.case.keys
        for key, value in values.items():
            keys = with_value(keys, tuple(key.split(".")), float(value))
        keys = keys.model_copy(update={"members": None, "technical_provisions": None, "guarantee": None})
        return any(any(find(keys)) for find in (conflicts, provision_conflicts, market_conflicts))


def _extremes(columns: Mapping[str, Array]) -> Iterator[int]:
    sections: dict[str, list[Array]] = {}
    for key, column in columns.items():
        if not key.startswith("what_if."):
            sections.setdefault(key.rpartition(".")[0], []).append(column)
    for section in sections.values():
        total = np.sum(section, axis=0)
        for line in (
            *section,
            total,
            *(total - 2 * one for one in section),
            *(a - b for a, b in combinations(section, 2)),
        ):
            yield from (int(line.argmin()), int(line.argmax()))


def formulas_for(calculation: Calculation, typed: Mapping[str, object]) -> Formulas | None:
    """`typed` has a value for each key that is to vary, so that the case is read as giving them all."""
    if calculation.parts is None:
        return None
    formulas = Formulas(
        varied(calculation, {key: one for key, one in typed.items() if not key.startswith("what_if.")}, movable=True)
    )
    return formulas if formulas.serves(list(typed)) else None
