"""Hands the simulated guarantee to the rules that take it."""

from dataclasses import replace

from aktuar.actuarial.guarantee.figures import time_values
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.calculate.calculation import Calculation
from aktuar.case import Case


def simulate_guarantee(found: Calculation) -> Simulated | None:
    if keys := found.case.keys.guarantee:
        found.guarantee = Simulated(found.case, keys, found.curves[0], found.study)
    return found.guarantee


def with_time_values(found: Calculation) -> Case:
    """The case, with what is derived for each line that names a portfolio as its guarantee."""
    section, values = found.case.keys.technical_provisions, time_values(found.guarantee) if found.guarantee else {}
    derived = {
        ("technical_provisions", "lines", name, "guarantee"): values[line.guarantee]
        for name, line in (section.lines.items() if section else ())
        if isinstance(line.guarantee, str)
    }
    return replace(found.case, derived={**found.case.derived, **derived})  # type: ignore[dict-item]
