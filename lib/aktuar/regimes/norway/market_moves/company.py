"""What a what-if gains or loses on the company's own assets, which are the asset list's rows marked `company`."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import ZERO, Amount, Number, Rate, maximum, minimum, sum_rows, where
from aktuar.regimes.norway.market_moves.unmoved import BONDS, EQUITIES, PROPERTY, UNMOVED


@post("WI.company_bond_gain", "G_B,C", "The company's gain on bonds at market value", when="company_bonds")
def company_bond_gain(is_company: Number, is_amortised: Number, part_gain: Amount) -> Amount:
    return sum_rows(is_company * (1 - is_amortised) * part_gain)


@post("WI.company_share", "s_C", "The company's share of a purchase", when="company_bonds", bind={"bonds": BONDS})
def company_share(is_company: Number, part_total: Amount, bonds: Amount) -> Rate:
    return where(bonds > 0, sum_rows(is_company * part_total) / bonds, 0)


@post(
    "WI.company_equities", "V_A,C", "The company's equities after the trades", when="company",
    bind={"listed": "listed_company_equities", "whole": EQUITIES, "purchase": "equity_purchase"}
    | or_nothing("company_share"),
)  # fmt: skip
def company_equities(listed: Amount, whole: Amount, company_share: Rate, purchase: Amount) -> Amount:
    # A sale takes no more from either book than it holds.
    return maximum(minimum(minimum(listed, whole) + company_share * purchase, whole + purchase), minimum(listed, 0))


company_property = company_equities.again(
    "WI.company_property", "V_E,C", "The company's property after the trades",
    bind={"listed": "listed_company_property", "whole": PROPERTY, "purchase": "property_purchase"},
)  # fmt: skip


@post(
    "WI.company_foreign_bonds", "ΔV_C", "Change in the company's foreign bonds", when="company_bonds",
    bind={"priced": ("priced_part.foreign", "nothing"), "before": ("part_value.foreign", "nothing")},
)  # fmt: skip
def company_foreign_change(is_company: Number, priced: Amount, before: Amount) -> Amount:
    return sum_rows(is_company * (priced - before))


@post(
    "WI.company_position", "V_V,C", "The company's currency position at the new prices", when="company",
    bind=or_nothing("company_foreign_change", "company_share"),
)  # fmt: skip
def company_position(
    listed_company_position: Amount,
    company_foreign_change: Amount,
    equity_move: Rate,
    company_foreign_equities: Amount,
    equities_abroad: Rate,
    company_share: Rate,
    equity_purchase: Amount,
) -> Amount:
    bought = equities_abroad * company_share * equity_purchase * (1 + equity_move)
    return together(listed_company_position, company_foreign_change, equity_move * company_foreign_equities, bought)


@post(
    "WI.company_equity_gain", "G_A,C", "The company's gain on equities", when="company",
    bind={"move": "equity_move", "held": "company_equities", "hedges": "company_futures"},
)  # fmt: skip
def company_equity_gain(move: Rate, held: Amount, hedges: Amount) -> Amount:
    return move * together(held, hedges)


company_property_gain = company_equity_gain.again(
    "WI.company_property_gain", "G_E,C", "The company's gain on property",
    bind={"move": "property_move", "held": "company_property", "hedges": "nothing"},
)  # fmt: skip
company_currency_gain = company_equity_gain.again(
    "WI.company_currency_gain", "G_V,C", "The company's gain on currency",
    bind={"move": "exchange_move", "held": "company_position", "hedges": "company_forwards"},
)  # fmt: skip


@post(
    "WI.company_swap_gain", "G_sw,C", "The company's gain on interest swaps", when="company_swaps",
    bind={"is_company": "swap_is_company", "amounts": UNMOVED + "swap_exposure", "factor": "swap_factor"},
)  # fmt: skip
def company_swap_gain(is_company: Number, amounts: Amount, factor: Number) -> Amount:
    return sum_rows(is_company * amounts * (factor - 1))


company_protection_gain = company_swap_gain.again(
    "WI.company_protection_gain", "G_cds,C", "The company's gain on credit derivatives", when="company_protection",
    bind={"is_company": "protection_is_company", "amounts": "protection_sold", "factor": "protection_factor"},
)  # fmt: skip


@post(
    "WI.company_gain", "G_C", "Gain on the company's own assets", when="company",
    bind=or_nothing("company_bond_gain", "company_swap_gain", "company_protection_gain"),
)  # fmt: skip
def company_gain(
    company_bond_gain: Amount,
    company_equity_gain: Amount,
    company_property_gain: Amount,
    company_currency_gain: Amount,
    company_swap_gain: Amount,
    company_protection_gain: Amount,
) -> Amount:
    on_assets = (company_bond_gain, company_equity_gain, company_property_gain, company_currency_gain)
    return together(*on_assets, company_swap_gain, company_protection_gain)


@company_gain.revised(when=None, unless="company")
def no_company_assets() -> Amount:
    return ZERO
