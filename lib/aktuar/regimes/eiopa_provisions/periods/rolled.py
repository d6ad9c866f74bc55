"""A line that is rolled forward from the previous period."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Unit
from aktuar.engine.findings import refusal
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, own_market, timing
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker, years
from aktuar.regimes.eiopa_provisions.keys import Line
from aktuar.regimes.eiopa_provisions.periods.previous import Carried, PreviousLine


@dataclass(frozen=True)
class RolledLine:
    previous: PreviousLine
    name: str
    keys: Line
    curve: Curve
    features = ("lines", "rolled")

    def __post_init__(self) -> None:
        for post, key in (("exchange_rate", "exchange_rate"), ("spot", "curve")):
            if self.previous.has(post) and not getattr(self.keys, key):
                place = self.previous.period.case.place(*ROOT, "lines", self.name, key)
                raise refusal(place, "the key is missing; the line had its own, and that is not rolled forward")

    def figures(self, conditions: Conditions) -> Iterator[Figure]:
        previous, make = self.previous, Maker(self.previous.period.case, self.name)
        carried = previous.payments()
        remaining, times = _by_year(carried) if previous.has("period_claims") else (carried.amounts, carried.times)
        yield from own_market(make, self.keys, self.curve)
        yield from timing(make.over(years(len(times))), times, conditions.on(self.curve))
        yield make.typed((*ROOT, "lines", self.name, "volume"))("volume", "g", "Volume", Unit.NUMBER, self.keys.volume)
        make = make.of(previous.period.source)
        yield make.over(years(len(times)))("remaining", "Y_0", "What remains", Unit.AMOUNT, remaining)
        gross, ceded, lost = map(previous.amount, ("best_estimate", "recoverables", "default_adjustment"))
        yield make("opening_ceded", "q_0", "Previously ceded", Unit.RATE, ceded / gross if gross else 0)
        yield make("opening_default", "d_0", "Previous adjustment for default", Unit.RATE, lost / ceded if ceded else 0)


def _by_year(carried: Carried) -> tuple[Array, Array]:
    """Each year's payments, at their mean time."""
    year, sizes = carried.times.astype(int), np.abs(carried.amounts)
    weights, timed = np.bincount(year, sizes), np.bincount(year, sizes * carried.times)
    times = np.where(weights > 0, timed / np.where(weights > 0, weights, 1), np.arange(len(weights)) + 0.5)
    return np.asarray(np.bincount(year, carried.amounts), float), times
