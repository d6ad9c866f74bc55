"""From the basic requirement to the SCR: operational risk and the two adjustments."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import Amount, Columns, Number, Rate, add, maximum, minimum


@post(
    "SCR.gross_provisions", "TP_g", "Provisions without the risk margin",
    columns="line:every", bind=or_nothing("tp_best_estimate", "tp_as_a_whole"),
)  # fmt: skip
def gross_provisions(tp_best_estimate: Amount, tp_as_a_whole: Amount) -> Amount:
    return together(tp_best_estimate, tp_as_a_whole)


@post("SCR.life_provisions", "TP_life", "Life provisions, apart from unit-linked", within="line:life_but_units")
def life_provisions(gross_provisions: Columns) -> Amount:
    return add(gross_provisions)


non_life_provisions = life_provisions.again(
    "SCR.non_life_provisions", "TP_nl", "Non-life provisions", within="line:non_life_business"
)


@post("SCR.by_provisions", "Op_TP", "Operational risk, by the provisions")
def by_provisions(
    life_provision_factor: Rate, life_provisions: Amount, non_life_provision_factor: Rate, non_life_provisions: Amount
) -> Amount:
    return life_provision_factor * maximum(life_provisions, 0) + non_life_provision_factor * maximum(
        non_life_provisions, 0
    )


@post("SCR.by_premiums", "Op_P", "Operational risk, by the premiums")
def by_premiums(
    life_premium_factor: Rate,
    earned_life: Amount,
    earned_unit_linked: Amount,
    earlier_life: Amount,
    earlier_unit_linked: Amount,
    non_life_premium_factor: Rate,
    earned_non_life: Amount,
    earlier_non_life: Amount,
    usual_growth: Number,
) -> Amount:
    life, earlier = earned_life - earned_unit_linked, earlier_life - earlier_unit_linked
    of_life = life + maximum(life - usual_growth * earlier, 0)
    of_non_life = earned_non_life + maximum(earned_non_life - usual_growth * earlier_non_life, 0)
    return life_premium_factor * of_life + non_life_premium_factor * of_non_life


@post("SCR.operational", "SCR_op", "Operational risk")
def operational(
    operational_cap: Rate,
    basic: Amount,
    by_premiums: Amount,
    by_provisions: Amount,
    unit_linked_factor: Rate,
    unit_linked_expenses: Amount,
) -> Amount:
    return (
        minimum(operational_cap * basic, maximum(by_premiums, by_provisions))
        + unit_linked_factor * unit_linked_expenses
    )


@post("SCR.kept_discretionary", "FDB_k", "Discretionary benefits that are kept", columns="line:with_bonuses")
def kept_discretionary(kept_costs: Rate, tp_discretionary: Amount) -> Amount:
    return kept_costs * tp_discretionary


@post("SCR.discretionary", "FDB", "Future discretionary benefits")
def discretionary(kept_discretionary: Columns) -> Amount:
    return add(kept_discretionary)


@post("SCR.adjustment_provisions", "Adj_TP", "Loss absorbed by the bonuses")
def adjustment_provisions(basic: Amount, basic_net: Amount, discretionary: Amount) -> Amount:
    return -maximum(minimum(basic - basic_net, discretionary), 0)


@post("SCR.adjustment_tax", "Adj_DT", "Loss absorbed by deferred tax")
def adjustment_tax(
    tax_rate: Rate, basic: Amount, adjustment_provisions: Amount, operational: Amount, tax_capacity: Amount
) -> Amount:
    return -minimum(tax_rate * maximum(basic + adjustment_provisions + operational, 0), tax_capacity)


@post("SCR.total", "SCR", "Solvency capital requirement")
def scr(
    basic: Amount, operational: Amount, adjustment_provisions: Amount, adjustment_tax: Amount, add_on: Amount
) -> Amount:
    return basic + operational + adjustment_provisions + adjustment_tax + add_on
