"""The risks together, operational risk, and the result: A and N."""

from aktuar.engine import carried, post
from aktuar.engine.expression import UNDEFINED, Amount, Number, Percent, Rate, aggregate, maximum, minimum, where

market_module = carried("A.1", "T_M", "Market risk", "Samlet tapspotensial for markedsrisiko", of="market_loss")
life_module = carried("A.2", "T_L", "Life risk", "Samlet tapspotensial for livsforsikringsrisiko", of="life_loss")
health_module = carried(
    "A.3", "T_H", "Health risk", "Samlet tapspotensial for helseforsikringsrisiko", of="health_loss"
)
counterparty_module = carried(
    "A.4", "T_K", "Counterparty risk", "Samlet tapspotensial for motpartsrisiko", of="counterparty_loss"
)


@post("A.6", "S", "Loss potential before operational risk", "Samlet tapspotensial før operasjonell risiko")
def basic_loss(
    module_correlations: Number,
    market_module: Amount,
    life_module: Amount,
    health_module: Amount,
    counterparty_module: Amount,
) -> Amount:
    return aggregate(module_correlations, market_module, life_module, health_module, counterparty_module)


gross_provisions = carried(
    "N.1", "BE_tot", "Provisions before the risk margin", "Brutto avsetning ekskl. risikomargin", of="best_estimate"
)
unit_linked_provisions = carried(
    "N.2", "BE_ul", "Of which with investment choice", "Brutto avsetning for investeringsvalg",
    of=("best_estimate.invvalg", "nothing"),
)  # fmt: skip


@post(
    "N.3", "KO_ul", "A year's costs with investment choice", "Kostnader siste 12 måneder for investeringsvalg",
    bind={"provisions": ("booked.invvalg", "nothing")},
)  # fmt: skip
def unit_linked_costs(unit_linked_cost_share: Rate, provisions: Amount) -> Amount:
    return unit_linked_cost_share * provisions


@post("N.4", "OR_ex", "Operational risk without investment choice", "Tapspotensial ekskl. investeringsvalg")
def ordinary_operational_loss(
    operational_cap: Rate,
    basic_loss: Amount,
    operational_factor: Rate,
    gross_provisions: Amount,
    unit_linked_provisions: Amount,
) -> Amount:
    on_provisions = operational_factor * maximum(gross_provisions - unit_linked_provisions, 0)
    return minimum(operational_cap * basic_loss, on_provisions)


@post("N.5", "OR_ul", "Operational risk with investment choice", "Tapspotensial for investeringsvalg")
def unit_linked_operational_loss(unit_linked_factor: Rate, unit_linked_costs: Amount) -> Amount:
    return unit_linked_factor * unit_linked_costs


@post("N.6", "T_O", "Operational risk", "Tapspotensial for operasjonell risiko")
def operational_loss(ordinary_operational_loss: Amount, unit_linked_operational_loss: Amount) -> Amount:
    return ordinary_operational_loss + unit_linked_operational_loss


operational_module = carried(
    "A.7", "T_O", "Operational risk", "Tapspotensial for operasjonell risiko", of="operational_loss"
)


@post("A.8", "T_tot", "Loss potential", "Samlet tapspotensial")
def total_loss(basic_loss: Amount, operational_module: Amount) -> Amount:
    return basic_loss + operational_module


capital_at_hand = carried("A.9", "BK", "Buffer capital", "Bufferkapital", of="buffer_capital")


@post("A.10", "OS", "Surplus of buffer capital", "Overskudd/underskudd av bufferkapital")
def surplus(capital_at_hand: Amount, total_loss: Amount) -> Amount:
    return capital_at_hand - total_loss


@post("A.11", "BKU", "Utilisation of the buffer", "Bufferkapitalutnyttelse")
def utilisation(total_loss: Amount, capital_at_hand: Amount) -> Percent:
    return where(capital_at_hand > 0, total_loss / capital_at_hand * 100, UNDEFINED)
