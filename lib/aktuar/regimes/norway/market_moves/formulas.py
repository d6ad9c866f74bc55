"""What a Norwegian case adds when its formulas are evaluated for many scenarios at once."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from aktuar.actuarial.column_formulas import ColumnFormulas
from aktuar.case.key_paths import with_value
from aktuar.engine import Model, Scenario, is_provision, is_working
from aktuar.engine.expression import Array, Mask
from aktuar.files.tree import Key
from aktuar.regimes.norway.conflicts import conflicts
from aktuar.regimes.norway.liabilities.conflicts import provision_conflicts
from aktuar.regimes.norway.market.conflicts import market_conflicts
from aktuar.regimes.norway.market_moves.position import impossible_trades
from aktuar.regimes.norway.projection.position import may_be_projected
from aktuar.regimes.norway.valuations import Valuations

# A derived run-off, and so a simulated guarantee, is scaled to these.
_BEHIND_THE_RUN_OFF = (
    "premium_reserve", "premium_fund", "pensioners_surplus_fund", "claims_provision", "other_provisions",
    "strengthening_need",
)  # fmt: skip


class Formulas(ColumnFormulas):
    def __init__(self, valuations: Valuations, model: Model) -> None:
        self.valuations, self._keys = valuations, valuations.case.keys
        super().__init__(model)

    def is_read_by_a_step(self, key: Key) -> bool:
        is_behind_the_run_off = key[0] == "portfolios" and key[-1] in _BEHIND_THE_RUN_OFF
        return key[0] == "technical_provisions" or bool(self._keys.members and is_behind_the_run_off)

    def follows_the_formulas(self, id: str) -> bool:
        return not (is_provision(id) or is_working(id) or (self._keys.projection and may_be_projected(id)))

    def completed(self, scenario: Scenario) -> Scenario:
        if self.valuations.mitigation and len(self.valuations.mitigation.parties):
            effects = self.valuations.mitigation.of(self.model, scenario)
            return Scenario({self.model["derivative_mitigation"]: effects}, scenario)
        return scenario

    def impossible(self, scenario: Scenario) -> Iterator[Mask]:
        return (is_impossible for _, is_impossible, _ in impossible_trades(self.model, scenario))

    def conflicting(self, columns: Mapping[str, Array]) -> list[int]:
        """The limits are linear, so the extremes decide."""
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
