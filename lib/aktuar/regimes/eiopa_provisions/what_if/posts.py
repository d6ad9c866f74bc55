"""What a market move does to the technical provisions, and to the units that are held for them."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, Rate


@post("WI.provisions_change", "ΔTP", "Change in the technical provisions", bind={"provisions": ("tp_total", "nothing")})
def provisions_change(provisions: Amount, provisions_before: Amount) -> Amount:
    return provisions - provisions_before


@post("WI.units_change", "ΔU", "Change in the units that are held")
def units_change(unit_move: Rate, units_before: Amount) -> Amount:
    return unit_move * units_before
