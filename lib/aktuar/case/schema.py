"""The keys of all regimes together, for as long as it is not known which rules a case has."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, TypeVar, get_type_hints

from pydantic import create_model

from aktuar.case.keys import Keys
from aktuar.case.sections import Section, Shape, keys_of, setting
from aktuar.engine.regime import Regime

_Section = TypeVar("_Section", bound=Section)


@cache
def keys_type(regime: Regime[Any, Any]) -> type[Keys]:
    section: type[Keys] = get_type_hints(regime.case)["keys"]
    return section


def _joined(name: str, sections: Sequence[type[_Section]], **fields: Any) -> type[_Section]:
    bases = (own for own in dict.fromkeys(sections) if not any(own in other.__mro__[1:] for other in sections))
    return create_model(name, __base__=tuple(bases), **fields)


class Schema:
    """`default` is the rule set of a case that names none."""

    def __init__(self, regimes: Iterable[Regime[Any, Any]], default: str) -> None:
        self.default = default
        self.regimes: Mapping[str, Regime[Any, Any]] = {name: regime for regime in regimes for name in regime.headlines}

    @cached_property
    def every_key(self) -> type[Keys]:
        """Where two regimes have a key, it has the shape that the first gives it. `what_if` has the moves of all."""
        sections = list(map(keys_type, self.regimes.values()))
        infos = [keys_of(section)["what_if"] for section in sections if "what_if" in keys_of(section)]
        moves = _joined("EveryMove", [info.shape.section for info in infos if info.shape.section])
        return _joined("EveryKey", sections, what_if=(moves, setting(infos[0].meaning.title.label, moves)))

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
