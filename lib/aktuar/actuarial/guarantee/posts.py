"""The time value, from the simulated draws on equity."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, maximum


@post("GV.time_value", "TV", "Time value of the guarantee", columns="simulated", when="simulated")
def time_value(mean_draw: Amount, certain_draw: Amount) -> Amount:
    return maximum(mean_draw - certain_draw, 0)
