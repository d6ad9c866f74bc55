"""The derivatives' exposures, as figures for the posts that revalue them."""

from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.engine import Figure, Title, labels_figure
from aktuar.engine.expression import Array, Column, Mask, Table, Unit
from aktuar.regimes.norway.holdings.treatment import Treatment

TITLES = {
    "swap_exposure": Title("B.32.exposure", "V_sw", "Fixed leg"),
    "swap_duration": Title("B.32.duration", "D", "Duration"),
    "future_exposure": Title("C.4.exposure", "V_fut", "Exposure through equity futures"),
    "forward_exposure": Title("E.3.exposure", "V_fwd", "Foreign legs of currency forwards"),
    "protection_sold": Title("F.2.exposure", "MV", "Protection sold"),
    "protection_duration": Title("F.2.duration", "dur", "Duration"),
}


@dataclass(frozen=True)
class Hedge:
    """A figure of exposures, and the rows of the asset list behind it."""

    figure: Figure
    exposures: Array
    # Each row's counterparty; −1 for a contract on an exchange.
    parties: Column


class Hedges:
    def __init__(self, treated: Treatment, source: str) -> None:
        self._treated, self._source, entered = treated, source, treated.entered
        self.exposures: list[Hedge] = []
        details = []
        if (swaps := entered["B.32"] & (treated.column("exposure") != 0)).any():
            table = self._add_contracts("swap_exposure", swaps, "Swap")
            details.append(self._figure("swap_duration", treated.duration[swaps], Unit.YEARS, table))
        if (futures := entered["C.4"]).any():
            self._add("future_exposure", futures & treated.is_in_developed_market, column="type1")
            self._add("future_exposure", futures & ~treated.is_in_developed_market, column="type2")
        if entered["E.3"].any():
            self._add("forward_exposure", entered["E.3"])
        if (sold := entered["F.2"]).any():
            table = self._add_contracts("protection_sold", sold, "Contract")
            details.append(self._figure("protection_duration", treated.spread_duration[sold], Unit.YEARS, table))
            classes = (RATINGS[at] for at in treated.reference_rating[sold])
            details.append(labels_figure("protection_class", Title("", "class", "Class"), table, classes, source))
        self.figures = [*(hedge.figure for hedge in self.exposures), *details]

    def _add_contracts(self, name: str, rows: Mask, heading: str) -> Table:
        table = Table(heading, tuple(self._treated.column("name")[rows]), keyed=False)
        self._add(name, rows, table)
        return table

    def _add(self, name: str, rows: Mask, table: Table | None = None, column: str | None = None) -> None:
        exposures = self._treated.column("exposure")[rows]
        figure = self._figure(name, exposures if table else exposures.sum(keepdims=True), Unit.AMOUNT, table, column)
        parties = np.where(self._treated.has_counterparty, self._treated.parties[0], -1)
        self.exposures.append(Hedge(figure, exposures, parties[rows]))

    def _figure(self, name: str, value: Array, unit: Unit, table: Table | None, column: str | None = None) -> Figure:
        return Figure.of(name, TITLES[name], unit, value, self._source, table, column)
