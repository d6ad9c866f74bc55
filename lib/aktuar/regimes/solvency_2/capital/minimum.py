"""The minimum capital requirement."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import Amount, Columns, Rate, add, maximum, minimum


@post(
    "MCR.net_provisions", "TP_n", "Net provisions without the risk margin",
    columns="line:every", bind=or_nothing("tp_net", "tp_as_a_whole"),
)  # fmt: skip
def net_provisions(tp_net: Amount, tp_as_a_whole: Amount) -> Amount:
    return together(tp_net, tp_as_a_whole)


@post(
    "MCR.provisions",
    "TP_s",
    "Net provisions",
    columns="segment:every",
    within="lines_of",
    bind={"parts": "net_provisions"},
)
def segment_provisions(parts: Columns) -> Amount:
    return maximum(add(parts), 0)


segment_premiums = segment_provisions.again("MCR.premiums", "P_s", "Net written premiums", bind={"parts": "written"})


@post("MCR.segment", "MCR_s", "The segment's part", columns="segment:every")
def mcr_of_segment(
    provision_factor: Rate, segment_provisions: Amount, premium_factor: Rate, segment_premiums: Amount
) -> Amount:
    return provision_factor * segment_provisions + premium_factor * segment_premiums


@post("MCR.non_life", "MCR_nl", "Linear requirement, non-life")
def mcr_non_life(mcr_of_segment: Columns) -> Amount:
    return add(mcr_of_segment)


@post("MCR.guaranteed", "TP_1", "Guaranteed benefits with profit", within="line:with_profit")
def mcr_guaranteed(net_provisions: Columns, kept_discretionary: Columns) -> Amount:
    return maximum(add(net_provisions) - add(kept_discretionary), 0)


mcr_discretionary = segment_provisions.again(
    "MCR.discretionary", "TP_2", "Discretionary benefits with profit",
    columns=None, within="line:with_profit", bind={"parts": "kept_discretionary"},
)  # fmt: skip
mcr_unit_linked = segment_provisions.again(
    "MCR.unit_linked", "TP_3", "Unit-linked provisions", columns=None, within="line:unit_linked"
)
mcr_other_life = mcr_unit_linked.again("MCR.other_life", "TP_4", "Other life provisions", within="line:other_life")


@post("MCR.capital_at_risk", "CAR", "Capital at risk", when="tp_policies")
def mcr_capital_at_risk(tp_capital_at_risk: Columns) -> Amount:
    return add(tp_capital_at_risk)


@post("MCR.life", "MCR_life", "Linear requirement, life")
def mcr_life(
    on_guaranteed: Rate,
    mcr_guaranteed: Amount,
    on_discretionary: Rate,
    mcr_discretionary: Amount,
    on_unit_linked: Rate,
    mcr_unit_linked: Amount,
    on_other_life: Rate,
    mcr_other_life: Amount,
    on_capital_at_risk: Rate,
    mcr_capital_at_risk: Amount,
) -> Amount:
    with_profit = on_guaranteed * mcr_guaranteed - on_discretionary * mcr_discretionary
    others = on_unit_linked * mcr_unit_linked + on_other_life * mcr_other_life
    return with_profit + others + on_capital_at_risk * mcr_capital_at_risk


@post("MCR.linear", "MCR_lin", "Linear requirement")
def mcr_linear(mcr_non_life: Amount, mcr_life: Amount) -> Amount:
    return mcr_non_life + mcr_life


@post("MCR.combined", "MCR_comb", "Within the corridor")
def mcr_combined(mcr_linear: Amount, corridor_floor: Rate, scr: Amount, corridor_cap: Rate) -> Amount:
    return minimum(maximum(mcr_linear, corridor_floor * scr), corridor_cap * scr)


@post("MCR.total", "MCR", "Minimum capital requirement")
def mcr(mcr_combined: Amount, absolute_floor: Amount) -> Amount:
    return maximum(mcr_combined, absolute_floor)
