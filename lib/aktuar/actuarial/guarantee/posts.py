"""The time value, from the simulated draws on equity."""

from aktuar.engine import carried, post
from aktuar.engine.expression import Amount, maximum


@post("GV.time_value", "TV", "Time value of the guarantee", columns="simulated", when="simulated")
def time_value(mean_draw: Amount, certain_draw: Amount) -> Amount:
    return maximum(mean_draw - certain_draw, 0)


guarantee_time_value = carried(
    "P.3", "NF_RG", "Time value of the guarantee", "Nåverdi av rentegaranti",
    of="time_value", columns="simulated", when="simulated_p3",
)  # fmt: skip
