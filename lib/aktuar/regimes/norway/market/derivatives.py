"""The changes in value of the derivatives in an asset list."""

from aktuar.engine import Post, Reference, post
from aktuar.engine.expression import Amount, Rate, sum_rows
from aktuar.regimes.norway.liabilities import provisions
from aktuar.regimes.norway.market import interest, risks

_SWAPS: dict[str, Reference] = {
    "term": ("rounded_swap_duration", "swap_duration"),
    **dict.fromkeys(("duration", "bond_duration"), "swap_duration"),
    **dict.fromkeys(("market_rate", "bond_rate"), "swap_rate"),
    "bond_value": "swap_exposure",
}
_PROTECTION = {
    "credit_class": "protection_class",
    "credit_value": "protection_sold",
    "credit_duration": "protection_duration",
    "limited_duration": "protection_years",
    "widening": "protection_widening",
}


def for_swaps(of_bonds: Post, id: str, label: str, **bind: str) -> Post:
    return of_bonds.again(id, of_bonds.title.symbol, label, columns=None, when="swap_exposure", bind=_SWAPS | bind)


def _for_protection(of_bonds: Post, id: str) -> Post:
    return of_bonds.again(id, of_bonds.title.symbol, of_bonds.title.label, when="protection_sold", bind=_PROTECTION)


rounded_swap_duration = for_swaps(provisions.rounded_duration, "B.32.nearest", "Nearest listed maturity").changed(
    name="rounded_swap_duration", unless="interpolate"
)
swap_rate = for_swaps(interest.bond_rate, "B.32.rate", "Market rate")
swap_rise = for_swaps(interest.bond_rise, "B.32.move", "Rise in the rate")
swap_fall = for_swaps(interest.bond_fall, "B.33.move", "Fall in the rate")
swap_change_up = for_swaps(interest.bond_change_up, "B.32.change", "Change when rates rise", move="swap_rise")
swap_change_down = for_swaps(interest.bond_change_down, "B.33.change", "Change when rates fall", move="swap_fall")


@post(
    "B.32", "ΔD_up", "Rate derivatives when rates rise", "Rentederivater ved renteøkning",
    when="swap_exposure", bind={"changes": "swap_change_up"},
)  # fmt: skip
def rate_hedge_up(changes: Amount) -> Amount:
    return sum_rows(changes)


rate_hedge_down = rate_hedge_up.again(
    "B.33", "ΔD_down", "Rate derivatives when rates fall", "Rentederivater ved rentefall",
    bind={"changes": "swap_change_down"},
)  # fmt: skip


@post(
    "C.4", "ΔD", "Equity derivatives in the fall", "Aksjederivater",
    columns="equity", only=("type1", "type2"), when="future_exposure",
    bind={"fall": "equity_fall", "exposure": "future_exposure"},
)  # fmt: skip
def equity_hedge(fall: Rate, exposure: Amount) -> Amount:
    return -fall * exposure


@post(
    "E.3", "ΔD_up", "Derivatives when currencies rise", "Valutaderivater ved økning",
    when="forward_exposure", bind={"rise": "currency_move"},
)  # fmt: skip
def currency_hedge_up(rise: Rate, forward_exposure: Amount) -> Amount:
    return rise * forward_exposure


currency_hedge_down = equity_hedge.again(
    "E.4", "ΔD_down", "Derivatives when currencies fall", "Valutaderivater ved fall",
    columns=None, when="forward_exposure", bind={"fall": "currency_move", "exposure": "forward_exposure"},
)  # fmt: skip

protection_years = _for_protection(risks.limited_duration, "F.2.m")
protection_widening = _for_protection(risks.widening, "F.2.widening")
protection_loss = _for_protection(risks.credit_class_loss, "F.2.loss")


@post("F.2", "ΔD", "Credit derivatives when spreads widen", "Kredittderivater", when="protection_sold")
def credit_hedge(protection_loss: Amount) -> Amount:
    return -sum_rows(protection_loss)
