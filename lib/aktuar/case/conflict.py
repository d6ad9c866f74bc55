"""A reason to refuse keys that are each readable."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from aktuar.case.sections import Section
from aktuar.files.tree import Key


@dataclass(frozen=True)
class Conflict:
    key: Key
    text: str
    # If one of these was refused already, the conflict may be no more than an echo of that.
    rests_on: tuple[Key, ...] = ()


def needs(
    section: Section, key: Key, names: Iterable[str], reason: str, rests_on: tuple[Key, ...] = ()
) -> Iterator[Conflict]:
    for name in names:
        if name not in section.model_fields_set:
            yield Conflict((*key, name), f"the key is missing; {reason}", rests_on)


def repeated(key: Key, identities: Sequence[Hashable], column: str) -> Iterator[Conflict]:
    seen = set()
    for at, identity in enumerate(identities):
        if identity in seen:
            shown = " ".join(map(str, identity)) if isinstance(identity, tuple) else identity
            yield Conflict((*key, at, column), f"{shown} is repeated; expected one row for each")
        seen.add(identity)


def at_most(section: Section, key: Key, part: str, whole: str) -> Iterator[Conflict]:
    given, limit = getattr(section, part), getattr(section, whole)
    if given > limit:
        yield Conflict((*key, part), f"found {given:,.10g}; expected at most {whole}, {limit:,.10g}", ((*key, whole),))
