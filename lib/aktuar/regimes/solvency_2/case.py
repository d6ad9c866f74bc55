"""A case under the standard formula. Each topic's folder has its own keys."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from aktuar.actuarial.holdings.asset_list import read_asset_list
from aktuar.case.keys import RULES
from aktuar.case.resolver import Resolver
from aktuar.case.sections import REQUIRED, entry, setting
from aktuar.case.values import Move, Spread, choice
from aktuar.engine.findings import collected
from aktuar.files.tree import Node
from aktuar.regimes.eiopa_provisions.what_if import keys as movable
from aktuar.regimes.solvency_2.capital.keys import Mcr, OwnFunds, Scr
from aktuar.regimes.solvency_2.market.assets import Holding
from aktuar.regimes.solvency_2.underwriting.keys import TechnicalProvisions

NAME = "solvency-2"


class WhatIf(movable.WhatIf):
    property: Move = entry("WI.property", "x_E", "Change in property prices", name="property_move")
    currency: Move = entry("WI.currency", "x_V", "Change in the price of foreign currency", name="exchange_move")
    spreads: Spread = entry("WI.spreads", "x_S", "Change in credit spreads", name="spread_move")


class Keys(movable.MovableKeys):
    first_keys = ("curve", "holdings", "technical_provisions.lines", "scr", "mcr", "own_funds")
    smallest_usual: ClassVar[Mapping[str, float]] = {
        **movable.MovableKeys.smallest_usual,
        "scr.symmetric_adjustment": 0.00105,
        "scr.tax_rate": 0.01,
        "what_if.property": 0.008,
        "what_if.currency": 0.004,
        "what_if.spreads": 0.0004,
    }

    rules: Annotated[str, choice(NAME)] = setting(RULES, REQUIRED)
    holdings: list[Holding] = setting("The asset list, from which the market and default risks are derived", list)
    technical_provisions: TechnicalProvisions | None = setting("A valuation under EIOPA's guidelines")
    scr: Scr = setting("The solvency capital requirement. Any of its posts can be typed", Scr, rules=NAME)
    mcr: Mcr = setting("The minimum capital requirement", Mcr, rules=NAME)
    own_funds: OwnFunds = setting("The rest of the balance sheet, and the own funds by tier", OwnFunds, rules=NAME)
    what_if: WhatIf = setting("Market moves, carried through the whole balance sheet", WhatIf)

    @property
    def derives_scr(self) -> bool:
        return True

    @property
    def derives_run_off(self) -> bool:
        return True

    @property
    def stresses_provisions(self) -> bool:
        return self.has_provisions

    @property
    def needs_basic_curves(self) -> bool:
        return True

    @property
    def needs_tariff(self) -> bool:
        return bool(self.guarantee or (self.members and self.members.premium))


@dataclass(frozen=True, kw_only=True)
class Case(movable.MovableCase):
    keys: Keys

    @classmethod
    def read_files(cls, keys: Any, tree: Node, resolver: Resolver) -> dict[str, Any]:
        read = super().read_files(keys, tree, resolver)
        if table := resolver.long_tables.get(("holdings",)):
            with collected(resolver.problems):
                read["holdings"] = read_asset_list(
                    *table, Holding, resolver.sources, keys.currency, keys.valuation_date
                )
        return read
