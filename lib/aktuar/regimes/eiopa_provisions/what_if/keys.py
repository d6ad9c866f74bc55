"""The keys of a what-if, for the rules whose technical provisions it reaches."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from aktuar.case.sections import Section, entry, setting
from aktuar.case.values import Move, Spread
from aktuar.regimes.eiopa_provisions.case import Case, Keys


class WhatIf(Section):
    rates: Spread = entry("WI.rates", "x_R", "Change in all spot rates", name="rate_move")
    equity: Move = entry("WI.equity", "x_A", "Change in equity prices", name="equity_move")
    unit_prices: Move = entry(
        "WI.unit_prices", "x_U", "Change in unit prices; by default that in equity prices", name="unit_move"
    )


class MovableKeys(Keys):
    smallest_usual: ClassVar[Mapping[str, float]] = {
        **Keys.smallest_usual,
        "what_if.rates": 0.0004,
        "what_if.equity": 0.008,
        "what_if.unit_prices": 0.008,
    }

    what_if: WhatIf = setting("Market moves, carried through the provisions", WhatIf)

    @property
    def is_moved(self) -> bool:
        return any(vars(self.what_if).values())

    @property
    def unit_price_move(self) -> float:
        return self.what_if.unit_prices if "unit_prices" in self.what_if.model_fields_set else self.what_if.equity


@dataclass(frozen=True, kw_only=True)
class MovableCase(Case):
    keys: MovableKeys
