"""The keys of all regimes together, for as long as it is not known which rules a case has."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from typing import Any, get_type_hints

from pydantic import create_model

from aktuar.case.keys import Keys
from aktuar.case.sections import Shape, keys_of
from aktuar.engine.regime import Regime


@cache
def keys_type(regime: Regime[Any, Any]) -> type[Keys]:
    section: type[Keys] = get_type_hints(regime.case)["keys"]
    return section


class Schema:
    """`default` is the rule set of a case that names none."""

    def __init__(self, regimes: Iterable[Regime[Any, Any]], default: str) -> None:
        self.default = default
        self.regimes: Mapping[str, Regime[Any, Any]] = {name: regime for regime in regimes for name in regime.headlines}

    @cached_property
    def every_key(self) -> type[Keys]:
        """Where two regimes have a key, it has the shape that the first gives it."""
        every = dict.fromkeys(map(keys_type, self.regimes.values()))
        sections = tuple(own for own in every if not any(own in other.__mro__[1:] for other in every))
        return create_model("EveryKey", __base__=sections)

    def rules_with(self, key: str) -> list[str]:
        return [name for name, regime in self.regimes.items() if key in keys_of(keys_type(regime))]

    def shape_of(self, steps: list[str]) -> Shape | None:
        shape: Shape | None = Shape("section", section=self.every_key)
        for step in steps:
            if shape and shape.section:
                shape = info.shape if (info := keys_of(shape.section).get(step)) else None
            elif shape:
                shape = shape.item if shape.kind == "map" else None
        return shape
