"""What the Norwegian rules do with a simulated guarantee."""

from collections.abc import Iterator
from dataclasses import replace

from aktuar.actuarial.guarantee.figures import guarantee_position
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.engine import Position, RuleSet, carried
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, warning
from aktuar.regimes.norway.capital.keys import Capital

ERROR = "P.3.error"
guarantee_time_value = carried(
    "P.3", "NF_RG", "Time value of the guarantee", "Nåverdi av rentegaranti",
    of="time_value", columns="simulated", when="simulated_p3",
)  # fmt: skip


def simulated_position(simulated: Simulated, rules: str) -> Position:
    """Only the guide has a P.3 for the value to enter."""
    position = guarantee_position(simulated)
    if rules != "no-2018":
        return position
    return replace(
        position,
        rules=RuleSet((*position.rules.posts, replace(guarantee_time_value, name="guarantee_time_value"))),
        figures=[replace(figure, post=ERROR) if figure.post == "GV.error" else figure for figure in position.figures],
        layout={**position.layout, "simulated_p3": ()},
    )


def buffers_beyond_the_funds(simulated: Simulated, capital: Capital, style: NumberStyle) -> Iterator[Finding]:
    additional = capital.additional_reserves_one_year + capital.additional_reserves_other
    held = capital.buffer_fund + additional + capital.market_value_reserve
    if (used := sum(portfolio.buffer for portfolio in simulated.portfolios.values())) > held * (1 + 1e-9):
        text = "The simulation starts with buffers of {used}, and the fund has {held}."
        amounts = {"used": style.quantity(used), "held": style.quantity(held)}
        yield warning("buffers_overstated", "guarantee.portfolios", text, **amounts)
