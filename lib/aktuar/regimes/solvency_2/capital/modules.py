"""How the risks are aggregated into modules, and those into the basic requirement."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, Expression, Number, aggregate, sqrt, where


def _outweighs(net: Expression, gross: Expression, other_net: Expression, other_gross: Expression) -> Expression:
    """1 if the net loss is the larger, or if those are equal and the gross one is."""
    return where(net > other_net, 1, where(other_net > net, 0, where(gross > other_gross, 1, 0)))


@post("SCR.rise_binds", "δ", "1 if the rise in rates is the scenario that counts")
def rise_binds(
    interest_up_net: Amount, interest_up: Amount, interest_down_net: Amount, interest_down: Amount
) -> Number:
    return _outweighs(interest_up_net, interest_up, interest_down_net, interest_down)


@post("SCR.interest", "SCR_int", "Interest rate risk")
def interest(rise_binds: Number, interest_up: Amount, interest_down: Amount) -> Amount:
    return where(rise_binds > 0, interest_up, interest_down)


@post("SCR.equity", "SCR_eq", "Equity risk")
def equity(
    type_correlations: Number, equity_type1: Amount, equity_type2: Amount, equity_infrastructure: Amount
) -> Amount:
    return aggregate(type_correlations, equity_type1, equity_type2 + equity_infrastructure)


@post("SCR.spread", "SCR_spr", "Spread risk")
def spread(spread_bonds: Amount, securitisation: Amount) -> Amount:
    return spread_bonds + securitisation


@post("SCR.market", "SCR_mkt", "Market risk")
def market(
    rise_binds: Number,
    rise_correlations: Number,
    fall_correlations: Number,
    interest: Amount,
    equity: Amount,
    property: Amount,
    spread: Amount,
    concentration: Amount,
    currency: Amount,
) -> Amount:
    risks = interest, equity, property, spread, concentration, currency
    return where(rise_binds > 0, aggregate(rise_correlations, *risks), aggregate(fall_correlations, *risks))


@post("SCR.default", "SCR_def", "Counterparty default risk")
def default(type_correlations: Number, default_type1: Amount, default_type2: Amount) -> Amount:
    return aggregate(type_correlations, default_type1, default_type2)


@post("SCR.lapse_choice", "k", "The lapse scenario that counts: 1 for more, 2 for fewer, 3 for mass lapse")
def lapse_choice(
    lapse_up_net: Amount,
    lapse_up: Amount,
    lapse_down_net: Amount,
    lapse_down: Amount,
    lapse_mass_net: Amount,
    lapse_mass: Amount,
) -> Number:
    up, down, mass = (lapse_up_net, lapse_up), (lapse_down_net, lapse_down), (lapse_mass_net, lapse_mass)
    return where(_outweighs(*up, *down) * _outweighs(*up, *mass) > 0, 1, 3 - _outweighs(*down, *mass))


@post("SCR.lapse", "SCR_lapse", "Lapse risk")
def lapse(lapse_choice: Number, lapse_up: Amount, lapse_down: Amount, lapse_mass: Amount) -> Amount:
    return where(lapse_choice <= 1, lapse_up, where(lapse_choice <= 2, lapse_down, lapse_mass))


@post("SCR.life", "SCR_life", "Life risk")
def life(
    life_correlations: Number,
    mortality: Amount,
    longevity: Amount,
    disability: Amount,
    expense: Amount,
    revision: Amount,
    lapse: Amount,
    catastrophe: Amount,
) -> Amount:
    return aggregate(life_correlations, mortality, longevity, disability, expense, revision, lapse, catastrophe)


@post("SCR.health_nslt", "SCR_NSLT", "Health risk like non-life")
def health_nslt(health_premium_reserve: Amount, health_lapse: Amount) -> Amount:
    return sqrt(health_premium_reserve**2 + health_lapse**2)


@post("SCR.health", "SCR_health", "Health risk")
def health(
    health_module_correlations: Number, health_nslt: Amount, health_slt: Amount, health_catastrophe: Amount
) -> Amount:
    return aggregate(health_module_correlations, health_nslt, health_slt, health_catastrophe)


@post("SCR.non_life", "SCR_nl", "Non-life risk")
def non_life(
    non_life_correlations: Number, premium_reserve: Amount, non_life_catastrophe: Amount, non_life_lapse: Amount
) -> Amount:
    return aggregate(non_life_correlations, premium_reserve, non_life_catastrophe, non_life_lapse)


@post("SCR.basic", "BSCR", "Basic requirement")
def basic(
    basic_correlations: Number,
    market: Amount,
    default: Amount,
    life: Amount,
    health: Amount,
    non_life: Amount,
    intangible: Amount,
) -> Amount:
    return aggregate(basic_correlations, market, default, life, health, non_life) + intangible
