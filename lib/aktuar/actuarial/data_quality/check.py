"""What a check of the data is, and what it is given."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Literal

from aktuar.actuarial.valuations import Valuations
from aktuar.engine import Model
from aktuar.engine.findings import Finding
from aktuar.engine.regime import Outcome

Dimension = Literal["Completeness", "Accuracy", "Consistency", "Legal limits"]
Find = Callable[[Any], Iterable[Finding]]
Needs = Callable[[Any], object]


@dataclass(frozen=True, eq=False, kw_only=True)
class Data(Valuations):
    """The valuations, with the model that the case gives before any move."""

    model: Model


@dataclass(frozen=True)
class Check:
    """It tests one thing, so that a pass never covers something that was not looked at."""

    dimension: Dimension
    text: str
    find: Find
    needs: Needs
    lacking: str
    rules: tuple[str, ...]


def check(
    dimension: Dimension, text: str, needs: Needs = bool, lacking: str = "", rules: tuple[str, ...] = ()
) -> Callable[[Find], Check]:
    """`lacking` ends the sentence "The case has no …", for a case in which `needs` finds nothing."""
    return lambda find: Check(dimension, text, find, needs, lacking, rules)


def checks_of(*modules: ModuleType) -> list[Check]:
    return [value for module in modules for value in vars(module).values() if isinstance(value, Check)]


def outcomes(checks: Iterable[Check], data: Data) -> list[Outcome]:
    """A check that names no rule sets is for all of its regime's."""
    return [
        Outcome(check.dimension, check.text, list(check.find(data)) if check.needs(data) else None, check.lacking)
        for check in checks
        if not check.rules or data.case.keys.rules in check.rules
    ]
