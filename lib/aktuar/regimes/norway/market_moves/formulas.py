"""Evaluates a Norwegian case's formulas for many scenarios at once."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import numpy as np

from aktuar.case.key_paths import with_value
from aktuar.engine import Figure, Kind, Model, Scenario, canonical, is_provision, is_working
from aktuar.engine.expression import Array
from aktuar.engine.trail import no_such_post
from aktuar.regimes.norway.conflicts import conflicts
from aktuar.regimes.norway.liabilities.conflicts import provision_conflicts
from aktuar.regimes.norway.market.conflicts import market_conflicts
from aktuar.regimes.norway.market_moves.position import impossible_trades
from aktuar.regimes.norway.projection.position import may_be_projected
from aktuar.regimes.norway.valuations import Valuations

# Few enough for a year-by-year table to stay in the processor's cache.
_AT_ONCE = 500
# With long tables of counterparties, fewer scenarios are taken at once, so that a figure keeps to this many values.
_MOST_VALUES, _FEWEST_AT_ONCE = 100_000, 20
# A derived run-off, and so a simulated guarantee, is scaled to these.
_BEHIND_THE_RUN_OFF = (
    "premium_reserve", "premium_fund", "pensioners_surplus_fund", "claims_provision", "other_provisions",
    "strengthening_need",
)  # fmt: skip


class Formulas:
    """A Norwegian case's formulas, to be evaluated on whole columns of values.

    They serve the keys that the case gives as single numbers, and that no heavy step reads.
    """

    def __init__(self, valuations: Valuations, model: Model) -> None:
        self.valuations, self.model = valuations, model
        keys = valuations.case.keys
        self._slots = {
            ".".join(map(str, key)): (figure, row)
            for figure in self.model.figures
            if figure.kind in (Kind.INPUT, Kind.DEFAULT)
            for row, key in enumerate(figure.keys)
            if not (keys.members and key[0] == "portfolios" and key[-1] in _BEHIND_THE_RUN_OFF)
            and not any(isinstance(step, int) for step in key)
        }

    def serves(self, keys: Sequence[str], posts: Sequence[str] = ()) -> bool:
        if self.valuations.case.keys.projection and any(map(may_be_projected, posts)):
            return False
        return all(key in self._slots for key in keys) and all(
            canonical(id) in self.model.places and not is_provision(id) and not is_working(id) for id in posts
        )

    def today(self, key: str) -> float:
        figure, row = self._slots[key]
        return float(figure.value[row])

    def scenario(self, columns: Mapping[str, Array]) -> Scenario:
        values: dict[Figure, Array] = {}
        for key, column in columns.items():
            figure, row = self._slots[key]
            if (column != self.today(key)).any():
                values.setdefault(figure, np.tile(figure.value, (len(column), 1)))[:, row] = column
        scenario = Scenario(values)
        if self.valuations.mitigation and len(self.valuations.mitigation.parties) and values:
            effects = self.valuations.mitigation.of(self.model, scenario)
            return Scenario({self.model["derivative_mitigation"]: effects}, scenario)
        return scenario

    def values(self, columns: Mapping[str, Array], posts: Sequence[str]) -> Array:
        """A row for each scenario, and a column for each post. A trade that cannot be carried out gives NaN."""
        if missing := [id for id in posts if canonical(id) not in self.model.places]:
            raise no_such_post(self.model, missing[0])
        places, count = [self.model.places[canonical(id)] for id in posts], len(next(iter(columns.values())))

        longest = max(figure.value.shape[-1] for figure in self.model.figures)
        at_once = int(np.clip(_MOST_VALUES // longest, _FEWEST_AT_ONCE, _AT_ONCE))

        def chunk(start: int) -> Array:
            scenario = self.scenario({key: column[start : start + at_once] for key, column in columns.items()})
            size = min(at_once, count - start)
            values = np.column_stack([np.broadcast_to(scenario[figure][..., row], size) for figure, row in places])
            for _, is_impossible, _ in impossible_trades(self.model, scenario):
                values[np.broadcast_to(is_impossible.ravel(), size)] = np.nan
            return values

        if count <= at_once:
            return chunk(0)
        with ThreadPoolExecutor(2) as threads:
            return np.concatenate(list(threads.map(chunk, range(0, count, at_once))))

    def conflicting(self, columns: Mapping[str, Array]) -> list[int]:
        """Some of the scenarios that would be refused, if any are. The limits are linear, so the extremes decide."""
        extremes = sorted(set(_extremes(columns)))
        return [row for row in extremes if self.is_refused({key: column[row] for key, column in columns.items()})]

    def is_refused(self, values: Mapping[str, float]) -> bool:
        keys = self.valuations.case.keys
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
        against_the_rest = (total - 2 * column for column in section)
        for line in (*section, total, *against_the_rest, *(a - b for a, b in combinations(section, 2))):
            yield from (int(line.argmin()), int(line.argmax()))
