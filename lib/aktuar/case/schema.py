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
        """Where two regimes have a section, it has the keys of both. Any other key is as the first gives it."""
        every, sections = list(map(keys_type, self.regimes.values())), {}
        for name in dict.fromkeys(name for keys in every for name in keys_of(keys)):
            infos = [keys_of(keys)[name] for keys in every if name in keys_of(keys)]
            if len(kinds := list(dict.fromkeys(info.shape.section for info in infos if info.shape.section))) > 1:
                sections[name] = _joined(name, kinds), setting(infos[0].meaning.title.label)
        return _joined("EveryKey", every, **sections)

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
