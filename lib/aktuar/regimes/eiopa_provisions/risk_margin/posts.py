"""The risk margin by each method, its allocation, and the technical provisions."""

from aktuar.engine import carried, or_nothing, post, together, variant
from aktuar.engine.expression import Amount, Number, Rate, Years, maximum, sum_rows


@post("TP.weight", "w", "Weight of the year", when="projected")
def weight(decay: Number, elapsed: Number, lowest_weight: Number) -> Number:
    return maximum(decay**elapsed, lowest_weight)


@post(
    "TP.margin_given", "RM_0", "Risk margin from a full projection",
    when="method_given", bind={"requirement": "scr_given"},
)  # fmt: skip
def margin_given(cost_of_capital: Rate, weight: Number, requirement: Amount, basic_discount: Number) -> Amount:
    return cost_of_capital * sum_rows(weight * requirement * basic_discount)


margin_1 = margin_given.again(
    "TP.margin_1", "RM_1", "Risk margin by method 1", when="method_1", bind={"requirement": "scr_1"}
)


@post("TP.scr_2", "SCR_2", "Requirement by method 2", when="method_2")
def scr_2(scr: Amount, run_off: Amount, net: Amount) -> Amount:
    return scr * (run_off / net)


margin_2 = margin_given.again(
    "TP.margin_2", "RM_2", "Risk margin by method 2", when="method_2", bind={"requirement": "scr_2"}
)


@post("TP.margin_3", "RM_3", "Risk margin by method 3", when="method_3")
def margin_3(cost_of_capital: Rate, net_duration: Years, scr: Amount, first_rate: Rate) -> Amount:
    return cost_of_capital * net_duration * scr / (1 + first_rate)


@post("TP.margin_4", "RM_4", "Risk margin by method 4", columns="method_4")
def margin_4(margin_share: Rate, net: Amount) -> Amount:
    return margin_share * net


_USED = ("TP.margin_used", "RM", "Risk margin, by the chosen method")
used_given = carried(*_USED, of="margin_given", name="margin_used", when="uses_given")
used_1 = carried(*_USED, of="margin_1", name="margin_used", when="uses_1")
used_2 = carried(*_USED, of="margin_2", name="margin_used", when="uses_2")
used_3 = carried(*_USED, of="margin_3", name="margin_used", when="uses_3")
used_4 = carried(*_USED, of="margin_4", name="margin_used", when="uses_4")


@post(*_USED, name="margin_used", when="uses_annex_6")
def used_between_year_ends(opening_margin: Amount, net: Amount, opening_net: Amount) -> Amount:
    return opening_margin * (net / opening_net)


margin_from_2027 = variant(
    "TP.margin_from_2027", "RM_2027", "Risk margin under the rule from 2027", when="before_2027",
    of="margin_used", replacing={"cost_of_capital": "coming_cost_of_capital", "decay": "coming_decay"},
)  # fmt: skip


@post("TP.risk_margin", "RM_line", "Risk margin", columns="allocated")
def risk_margin(margin_used: Amount, allocation: Rate) -> Amount:
    return allocation * margin_used


@post(
    "TP.total", "TP", "Technical provisions",
    columns="every_line", bind=or_nothing("best_estimate", "risk_margin", "as_a_whole"),
)  # fmt: skip
def total(best_estimate: Amount, risk_margin: Amount, as_a_whole: Amount) -> Amount:
    return together(best_estimate, risk_margin, as_a_whole)


@post("TP.margin_other", "ΔRM_O", "New business, requirements and rules", when="margin_changed")
def margin_other(
    margin_used: Amount, margin_before: Amount, margin_revaluation: Amount, margin_release: Amount
) -> Amount:
    return margin_used - (margin_before + margin_revaluation - margin_release)
