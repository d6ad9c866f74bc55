"""The keys of a what-if."""

from aktuar.case.sections import Section, entry
from aktuar.case.values import Amount, Move, Spread


class WhatIf(Section):
    equity: Move = entry("WI.equity", "x_A", "Change in equity prices", name="equity_move")
    property: Move = entry("WI.property", "x_E", "Change in property prices", name="property_move")
    currency: Move = entry("WI.currency", "x_V", "Change in the price of foreign currency", name="exchange_move")
    rates: Spread = entry("WI.rates", "x_R", "Change in all spot rates", name="rate_move")
    spreads: Spread = entry("WI.spreads", "x_S", "Change in credit spreads", name="spread_move")
    equity_purchase: Amount = entry("WI.equity_purchase", "k_A", "Type 1 equities bought for bonds")
    property_purchase: Amount = entry("WI.property_purchase", "k_E", "Property bought for bonds")
