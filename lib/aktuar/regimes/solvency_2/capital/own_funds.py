"""The balance sheet, the own funds that count, and the two coverages."""

from aktuar.engine import or_nothing, post, together
from aktuar.engine.expression import UNDEFINED, Amount, Percent, Rate, maximum, minimum, where


@post(
    "OF.recoverable", "R", "Recoverables, less the expected default",
    columns="line:every", bind=or_nothing("tp_recoverables", "tp_default_adjustment"),
)  # fmt: skip
def recoverable(tp_recoverables: Amount, tp_default_adjustment: Amount) -> Amount:
    return together(tp_recoverables, tp_default_adjustment)


@post("OF.assets", "A", "Assets", bind=or_nothing("investments"))
def assets(investments: Amount, recoverable: Amount, other_assets: Amount) -> Amount:
    return together(investments, recoverable, other_assets)


@post("OF.liabilities", "L", "Liabilities", bind=or_nothing("tp_total"))
def liabilities(tp_total: Amount, other_liabilities: Amount) -> Amount:
    return together(tp_total, other_liabilities)


@post("OF.excess", "EAL", "Excess of assets over liabilities")
def excess(assets: Amount, liabilities: Amount) -> Amount:
    return assets - liabilities


@post("OF.unrestricted", "U", "Unrestricted tier 1")
def unrestricted(excess: Amount, deductions: Amount, tier3: Amount) -> Amount:
    return excess - deductions - tier3


@post("OF.restricted_counted", "H", "Restricted tier 1 within its limit")
def restricted_counted(restricted: Amount, restricted_limit: Rate, unrestricted: Amount) -> Amount:
    return minimum(restricted, restricted_limit / (1 - restricted_limit) * maximum(unrestricted, 0))


@post("OF.second_tier", "T", "Tier 2, with the rest of the restricted tier 1")
def second_tier(tier2: Amount, restricted: Amount, restricted_counted: Amount) -> Amount:
    return tier2 + restricted - restricted_counted


@post("OF.eligible", "OF_SCR", "Own funds that count for the SCR")
def eligible(
    unrestricted: Amount,
    restricted_counted: Amount,
    second_tier: Amount,
    ancillary: Amount,
    tier3: Amount,
    tier3_limit: Rate,
    lower_tiers_limit: Rate,
    scr: Amount,
) -> Amount:
    lower_tiers = second_tier + ancillary + minimum(tier3, tier3_limit * scr)
    return unrestricted + restricted_counted + minimum(lower_tiers, lower_tiers_limit * scr)


@post("OF.eligible_mcr", "OF_MCR", "Own funds that count for the MCR")
def eligible_mcr(
    unrestricted: Amount, restricted_counted: Amount, second_tier: Amount, tier2_mcr_limit: Rate, mcr: Amount
) -> Amount:
    return unrestricted + restricted_counted + minimum(second_tier, tier2_mcr_limit * mcr)


@post("SCR.coverage", "C_SCR", "Coverage of the SCR", bind={"requirement": "scr", "funds": "eligible"})
def scr_coverage(requirement: Amount, funds: Amount) -> Percent:
    return where(requirement > 0, 100 * funds / requirement, UNDEFINED)


mcr_coverage = scr_coverage.again(
    "MCR.coverage", "C_MCR", "Coverage of the MCR", bind={"requirement": "mcr", "funds": "eligible_mcr"}
)
