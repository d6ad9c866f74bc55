"""The losses of stress test II, at book values: a to m."""

from aktuar.engine import Post, carried, post, summed_rows
from aktuar.engine.expression import Amount, Rate, Years, maximum, minimum
from aktuar.regimes.norway.capital import total
from aktuar.regimes.norway.liabilities import provisions
from aktuar.regimes.norway.market import interest, risks

_BONDS = {"bond_value": "book_bond_value", "bond_duration": "book_bond_duration", "bond_rate": "book_bond_rate"}
_CLASSES = {
    name: f"book_{name}"
    for name in ("credit_class", "credit_value", "credit_duration", "limited_duration", "widening", "credit_class_loss")
}


def _in_test_2(first: Post, id: str, **bind: str) -> Post:
    return first.again(id, first.title.symbol, first.title.label, first.title.norwegian, bind=bind)


rounded_book_duration = provisions.rounded_duration.again(
    "b.2.nearest", "D_n", "Nearest listed maturity", columns="book_bonds", bind={"duration": "book_bond_duration"}
)
book_bond_rate = interest.bond_rate.again(
    "b.3", "r", "Market rate at the bonds' duration", "Risikofri rente",
    columns="book_bonds", bind={"term": ("rounded_book_duration", "book_bond_duration")},
)  # fmt: skip
book_bond_change_up = interest.bond_change_up.again(
    "b.5", "ΔV_up", "Change in the bonds when rates rise", "Endring i obligasjoner ved renteøkning",
    columns="book_bonds", bind=_BONDS | {"move": "rate_shift"},
)  # fmt: skip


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
book_equity_change = risks.equity_change.again(
    "c.3", "ΔV", "Change in the equities", "Verdiendring",
    columns=None, bind={"equity_fall": "book_equity_fall", "equity_value": "book_equity_value"},
)  # fmt: skip


@post("c.5", "M_A", "Equity risk", "Samlet tapspotensial for aksjerisiko")
def book_equity_loss(book_equity_change: Amount, equity_derivatives: Amount) -> Amount:
    return maximum(-(book_equity_change + equity_derivatives), 0)


book_property_value = carried("d.1", "V_E", "Property at market value", "Markedsverdi", of="property_value")
book_property_loss = _in_test_2(
    risks.property_loss,
    "d.4",
    property_value="book_property_value",
    property_fall="book_property_fall",
    property_hedge="property_derivatives",
)
book_currency_position = carried(
    "e.1", "V_V", "Net position in foreign currency", "Samlet netto valutaposisjon", of="currency_position"
)
book_currency_loss = _in_test_2(
    risks.currency_loss,
    "e.5",
    currency_position="book_currency_position",
    currency_move="book_currency_move",
    currency_hedge_up="currency_derivatives_up",
    currency_hedge_down="currency_derivatives_down",
)

total_book_credit_value = summed_rows("book_credit_value")
book_limited_duration = _in_test_2(risks.limited_duration, "f.1.m", **_CLASSES)
book_widening = _in_test_2(risks.widening, "f.1.widening", **_CLASSES)
book_credit_class_loss = _in_test_2(risks.credit_class_loss, "f.1.loss", **_CLASSES)
book_credit_hedge = carried("f.2", "ΔD", "Credit derivatives when spreads widen", "Kredittderivater", of="credit_hedge")
unscaled_spread_loss = risks.spread_loss.again(
    "f.3", "M_S,0", "Spread risk before scaling", "Spreadrisiko før avkortning",
    bind=_CLASSES | {"credit_hedge": "book_credit_hedge"},
)  # fmt: skip


@post("f.4", "M_S", "Spread risk", "Spreadrisiko etter avkortning", bind={"loss": "unscaled_spread_loss"})
def book_spread_loss(scaling: Rate, loss: Amount) -> Amount:
    return scaling * loss


book_market_loss = risks.market_loss_up.again(
    "h.1", "T_M", "Market risk", "Samlet tapspotensial for markedsrisiko",
    bind={
        **{f"{risk}_loss": f"book_{risk}_loss" for risk in ("interest", "equity", "property", "currency", "spread")},
        "concentration_loss": "nothing",
    },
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

book_market_module = _in_test_2(total.market_module, "a.1", figure="book_market_loss")
book_life_module = _in_test_2(total.life_module, "a.2", figure="book_life_loss")
book_health_module = _in_test_2(total.health_module, "a.3", figure="book_health_loss")
book_counterparty_module = _in_test_2(total.counterparty_module, "a.4", figure="book_counterparty_loss")
book_total_loss = total.basic_loss.again(
    "a.6", "S", "Loss potential", "Samlet tapspotensial",
    bind={f"{risk}_module": f"book_{risk}_module" for risk in ("market", "life", "health", "counterparty")},
)  # fmt: skip
book_capital_at_hand = _in_test_2(total.capital_at_hand, "a.7", figure="book_buffer_capital")
book_surplus = _in_test_2(total.surplus, "a.8", capital_at_hand="book_capital_at_hand", total_loss="book_total_loss")
book_utilisation = _in_test_2(
    total.utilisation, "a.9", capital_at_hand="book_capital_at_hand", total_loss="book_total_loss"
)
