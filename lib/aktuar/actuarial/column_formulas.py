"""Evaluates a case's formulas for many scenarios at once."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from aktuar.engine import Figure, Kind, Model, Scenario, canonical
from aktuar.engine.expression import Array, Mask
from aktuar.engine.trail import no_such_post
from aktuar.files.tree import Key

# Few enough for a year-by-year table to stay in the processor's cache.
_AT_ONCE = 500
# With long tables of counterparties, fewer scenarios are taken at once, so that a figure keeps to this many values.
_MOST_VALUES, _FEWEST_AT_ONCE = 100_000, 20


class ColumnFormulas:
    """They serve the keys that a case gives as single numbers, and that none of the regime's heavy steps reads."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._slots = {
            ".".join(map(str, key)): (figure, row)
            for figure in model.figures
            if figure.kind in (Kind.INPUT, Kind.DEFAULT)
            for row, key in enumerate(figure.keys)
            if not self.is_read_by_a_step(key) and not any(isinstance(step, int) for step in key)
        }

    def is_read_by_a_step(self, key: Key) -> bool:
        return False

    def follows_the_formulas(self, id: str) -> bool:
        return True

    def completed(self, scenario: Scenario) -> Scenario:
        """With the steps that can follow a scenario too."""
        return scenario

    def impossible(self, scenario: Scenario) -> Iterator[Mask]:
        yield from ()

    def conflicting(self, columns: Mapping[str, Array]) -> list[int]:
        """Some of the scenarios that would be refused, if any are."""
        return []

    def is_refused(self, values: Mapping[str, float]) -> bool:
        return False

    def serves(self, keys: Sequence[str], posts: Sequence[str] = ()) -> bool:
        return all(key in self._slots for key in keys) and all(
            canonical(id) in self.model.places and self.follows_the_formulas(id) for id in posts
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
        return self.completed(Scenario(values)) if values else Scenario({})

    def values(self, columns: Mapping[str, Array], posts: Sequence[str]) -> Array:
        """A row for each scenario, and a column for each post. One that is impossible gives NaN."""
        if missing := [id for id in posts if canonical(id) not in self.model.places]:
            raise no_such_post(self.model, missing[0])
        places, count = [self.model.places[canonical(id)] for id in posts], len(next(iter(columns.values())))

        longest = max(figure.value.shape[-1] for figure in self.model.figures)
        at_once = int(np.clip(_MOST_VALUES // longest, _FEWEST_AT_ONCE, _AT_ONCE))

        def chunk(start: int) -> Array:
            scenario = self.scenario({key: column[start : start + at_once] for key, column in columns.items()})
            size = min(at_once, count - start)
            values = np.column_stack([np.broadcast_to(scenario[figure][..., row], size) for figure, row in places])
            for is_impossible in self.impossible(scenario):
                values[np.broadcast_to(is_impossible.ravel(), size)] = np.nan
            return values

        if count <= at_once:
            return chunk(0)
        with ThreadPoolExecutor(2) as threads:
            return np.concatenate(list(threads.map(chunk, range(0, count, at_once))))
