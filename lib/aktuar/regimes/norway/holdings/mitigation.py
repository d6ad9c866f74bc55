"""The risk mitigation of each counterparty's derivatives: what market risk would rise by without them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.engine import Figure, Model, Scenario
from aktuar.engine.expression import Array, Column
from aktuar.engine.expression.numeric import sum_by_group
from aktuar.regimes.norway.holdings.hedges import Hedges
from aktuar.regimes.norway.market_moves.unmoved import UNMOVED

_HEDGES = (
    "rate_hedge_up", "rate_hedge_down", "equity_hedge", "currency_hedge_up", "currency_hedge_down", "credit_hedge",
)  # fmt: skip
# For a table of contracts: each post that adds its rows up, the column that it adds, and that column's sign.
_SUMS_OF_CONTRACTS = {
    "swap_exposure": (("rate_hedge_up", "swap_change_up", 1), ("rate_hedge_down", "swap_change_down", 1)),
    "protection_sold": (("credit_hedge", "protection_loss", -1),),
}


@dataclass(frozen=True)
class Mitigation:
    hedges: Hedges
    # In rising order, as places in the asset list's names.
    parties: Column

    @cached_property
    def _places(self) -> list[Column]:
        """For each hedge, its contracts' places in `parties`. Those on an exchange come last."""
        return [
            np.where(hedge.parties < 0, len(self.parties), np.searchsorted(self.parties, hedge.parties))
            for hedge in self.hedges.exposures
        ]

    def of(self, model: Model, scenario: Scenario | None = None) -> Array:
        """The last axis runs over the counterparties.

        Each one's part is taken off the hedges' totals. Valuing all the other contracts again for each would take
        time in the square of their number.
        """
        market, with_all = model["market_loss"], Scenario({}, scenario, _HEDGES)
        left: dict[Figure, Array] = {}
        for hedge, places in zip(self.hedges.exposures, self._places, strict=True):
            if hedge.figure.rows is None:
                exposure = model.find(UNMOVED + hedge.figure.name, hedge.figure.column)
                exposure = hedge.figure if exposure is None else exposure
                left[exposure] = exposure.value - self._by_party(hedge.exposures, places)
                continue
            for total, column, sign in _SUMS_OF_CONTRACTS[hedge.figure.name]:
                own = self._by_party(with_all[model[column]], places)
                left[model[total]] = with_all[model[total]] - sign * own
        without = Scenario(left, with_all, _HEDGES)[market]
        rises = np.maximum(without - with_all[market], 0)
        rises = np.broadcast_to(rises, np.broadcast_shapes(rises.shape, (len(self.parties), 1, 1)))
        by_scenario: Array = rises[..., 0].T
        return by_scenario if scenario else by_scenario[0]

    def _by_party(self, contracts: Array, places: Column) -> Array:
        """Its axes are the counterparties, the scenarios, and the one row of a total."""
        sums = sum_by_group(np.atleast_2d(contracts), places, len(self.parties) + 1)
        return sums.T[:-1, :, np.newaxis]
