"""The losses of stress test II, at book values: a to m."""

from aktuar.engine import carried, post, summed_rows
from aktuar.engine.expression import Amount, Rate, Years, maximum, minimum
from aktuar.regimes.norway.capital import total
from aktuar.regimes.norway.liabilities import provisions
from aktuar.regimes.norway.market import interest, risks


def _at_book(*names: str) -> dict[str, str]:
    """Each of these arguments takes stress test II's own figure."""
    return {name: f"book_{name}" for name in names}


_BONDS = _at_book("bond_value", "bond_duration", "bond_rate")
_CLASSES = _at_book(
    "credit_class", "credit_value", "credit_duration", "limited_duration", "widening", "credit_class_loss"
)
_RESULT = _at_book("capital_at_hand", "total_loss")

rounded_book_duration = provisions.rounded_duration.renumbered(
    "b.2.nearest", columns="book_bonds", bind={"duration": "book_bond_duration"}
)
book_bond_rate = interest.bond_rate.renumbered(
    "b.3", columns="book_bonds", bind={"term": ("rounded_book_duration", "book_bond_duration")}
)
book_bond_change_up = interest.bond_change_up.renumbered(
    "b.5", columns="book_bonds", bind=_BONDS | {"move": "rate_shift"}
)


@post(
    "b.6", "ΔV_down", "Change in the bonds when rates fall", "Endring i obligasjoner ved rentenedgang",
    columns="book_bonds", bind=_BONDS,
)  # fmt: skip
def book_bond_change_down(bond_value: Amount, bond_duration: Years, bond_rate: Rate, rate_shift: Rate) -> Amount:
    return bond_value * (bond_duration / (1 + bond_rate)) * rate_shift


@post("b.9", "M_R", "Interest risk", "Samlet tapspotensial for renterisiko")
def book_interest_loss(
    book_bond_change_up: Amount, book_rate_hedge_up: Amount, book_bond_change_down: Amount, book_rate_hedge_down: Amount
) -> Amount:
    return maximum(-minimum(book_bond_change_up + book_rate_hedge_up, book_bond_change_down + book_rate_hedge_down), 0)


book_equity_value = carried("c.1", "V_A", "Equities at market value", "Markedsverdi", of="equity_value")
book_equity_change = risks.equity_change.renumbered("c.3", columns=None, bind=_at_book("equity_fall", "equity_value"))


@post("c.5", "M_A", "Equity risk", "Samlet tapspotensial for aksjerisiko")
def book_equity_loss(book_equity_change: Amount, equity_derivatives: Amount) -> Amount:
    return maximum(-(book_equity_change + equity_derivatives), 0)


book_property_value = carried("d.1", "V_E", "Property at market value", "Markedsverdi", of="property_value")
book_property_loss = risks.property_loss.renumbered(
    "d.4", bind=_at_book("property_value", "property_fall") | {"property_hedge": "property_derivatives"}
)
book_currency_position = carried(
    "e.1", "V_V", "Net position in foreign currency", "Samlet netto valutaposisjon", of="currency_position"
)
_CURRENCY_HEDGES = {"currency_hedge_up": "currency_derivatives_up", "currency_hedge_down": "currency_derivatives_down"}
book_currency_loss = risks.currency_loss.renumbered(
    "e.5", bind=_at_book("currency_position", "currency_move") | _CURRENCY_HEDGES
)

total_book_credit_value = summed_rows("book_credit_value")
book_limited_duration = risks.limited_duration.renumbered("f.1.m", bind=_CLASSES)
book_widening = risks.widening.renumbered("f.1.widening", bind=_CLASSES)
book_credit_class_loss = risks.credit_class_loss.renumbered("f.1.loss", bind=_CLASSES)
book_credit_hedge = carried("f.2", "ΔD", "Credit derivatives when spreads widen", "Kredittderivater", of="credit_hedge")
unscaled_spread_loss = risks.spread_loss.again(
    "f.3", "M_S,0", "Spread risk before scaling", "Spreadrisiko før avkortning",
    bind=_CLASSES | _at_book("credit_hedge"),
)  # fmt: skip


@post("f.4", "M_S", "Spread risk", "Spreadrisiko etter avkortning", bind={"loss": "unscaled_spread_loss"})
def book_spread_loss(scaling: Rate, loss: Amount) -> Amount:
    return scaling * loss


book_market_loss = risks.market_loss_up.again(
    "h.1", "T_M", "Market risk", "Samlet tapspotensial for markedsrisiko",
    bind=_at_book("interest_loss", "equity_loss", "property_loss", "currency_loss", "spread_loss")
    | {"concentration_loss": "nothing"},
)  # fmt: skip

unscaled_life_loss = carried(
    "i.1", "T_L,0", "Life risk before scaling", "Livsforsikringsrisiko før avkortning", of="life_loss_without_lapse"
)
book_life_loss = book_spread_loss.again(
    "i.2", "T_L", "Life risk", "Livsforsikringsrisiko etter avkortning", bind={"loss": "unscaled_life_loss"}
)
unscaled_health_loss = carried(
    "l.1", "T_H,0", "Health risk before scaling", "Helseforsikringsrisiko før avkortning", of="health_loss"
)
book_health_loss = book_spread_loss.again(
    "l.2", "T_H", "Health risk", "Helseforsikringsrisiko etter avkortning", bind={"loss": "unscaled_health_loss"}
)
unscaled_counterparty_loss = carried(
    "m.1", "T_K,0", "Counterparty risk before scaling", "Motpartsrisiko før avkortning", of="counterparty_loss"
)
book_counterparty_loss = book_spread_loss.again(
    "m.2", "T_K", "Counterparty risk", "Motpartsrisiko etter avkortning", bind={"loss": "unscaled_counterparty_loss"}
)

book_market_module = total.market_module.renumbered("a.1", bind={"figure": "book_market_loss"})
book_life_module = total.life_module.renumbered("a.2", bind={"figure": "book_life_loss"})
book_health_module = total.health_module.renumbered("a.3", bind={"figure": "book_health_loss"})
book_counterparty_module = total.counterparty_module.renumbered("a.4", bind={"figure": "book_counterparty_loss"})
book_total_loss = total.basic_loss.again(
    "a.6", "S", "Loss potential", "Samlet tapspotensial",
    bind=_at_book("market_module", "life_module", "health_module", "counterparty_module"),
)  # fmt: skip
book_capital_at_hand = total.capital_at_hand.renumbered("a.7", bind={"figure": "book_buffer_capital"})
book_surplus = total.surplus.renumbered("a.8", bind=_RESULT)
book_utilisation = total.utilisation.renumbered("a.9", bind=_RESULT)
