"""How a what-if's post takes the place of a figure. `unmoved_x` is x as the case has it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Unpack

from aktuar.engine import Post, Reference, post
from aktuar.engine.posts import Formula, Options

UNMOVED = "unmoved_"


def unmoved(name: str) -> Reference:
    """A figure that the case has no rows or columns for is not moved, and keeps its name."""
    return (UNMOVED + name, name, "nothing")


def moving(figure: str, **options: Unpack[Options]) -> Callable[[Formula], Post]:
    """A post that takes the place and the title of the figure that it moves, which it takes as `before`."""
    options["bind"] = {"before": UNMOVED + figure, **options.get("bind", {})}
    return lambda formula: replace(post("", "", "", **options)(formula), name=figure)


def moved_alike(other: Post, name: str, columns: str | None = None, **bind: Reference) -> Post:
    return moving(name, columns=columns, bind={**other.bind, "before": UNMOVED + name, **bind})(other.formula)


BONDS, EQUITIES = unmoved("bond_value"), unmoved("equity_value")
PROPERTY, FORWARDS = unmoved("property_value"), unmoved("forward_exposure")
