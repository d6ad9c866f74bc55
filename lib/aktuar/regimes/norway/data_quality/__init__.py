"""The checks of the data, each with its outcome. A slipped digit or a forgotten file shows here."""

from aktuar.regimes.norway.data_quality import accuracy, completeness, consistency, members, sponsors
from aktuar.regimes.norway.data_quality.check import Check, Data, Outcome
from aktuar.regimes.norway.data_quality.completeness import ABSENT_RISKS, absent_risks
from aktuar.regimes.norway.data_quality.tiny_rates import tiny_rates

__all__ = ["ABSENT_RISKS", "Data", "Outcome", "absent_risks", "check_data", "tiny_rates"]

_CHECKS = [
    value
    for module in (completeness, members, accuracy, consistency, sponsors)
    for value in vars(module).values()
    if isinstance(value, Check)
]


def check_data(data: Data) -> list[Outcome]:
    return [check.outcome(data) for check in _CHECKS if data.keys.rules in check.rules]
