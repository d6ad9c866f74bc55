"""Walks the sections and keys of a case that has been read, and fills in those that are derived."""

from collections.abc import Iterator
from typing import Any, TypeVar

from aktuar.case.sections import KeyInfo, Section, keys_of
from aktuar.files.tree import Key

Derived = dict[Key, Any]
_Section = TypeVar("_Section", bound=Section)


def sections_of(section: Section, key: Key = ()) -> Iterator[tuple[Key, Section]]:
    """The section and every one inside it, except the rows of tables."""
    yield key, section
    for name in keys_of(type(section)):
        value = getattr(section, name)
        inside = {(name, part): item for part, item in value.items()} if isinstance(value, dict) else {(name,): value}
        for steps, child in inside.items():
            if isinstance(child, Section):
                yield from sections_of(child, (*key, *steps))


def value_at(root: Section, key: Key) -> Any:
    value: Any = root
    for step in key:
        value = getattr(value, str(step)) if isinstance(value, Section) else value[step]
    return value


def with_value(within: Any, key: Key, value: object) -> Any:
    """A copy of a section, or of a map of sections, with one key replaced."""
    changed = {str(key[0]): with_value(value_at(within, key[:1]), key[1:], value) if key[1:] else value}
    return within.model_copy(update=changed) if isinstance(within, Section) else within | changed


def given_keys(root: Section) -> Iterator[tuple[Key, KeyInfo, Any]]:
    """Every key that was written, with its value."""
    for key, section in sections_of(root):
        for name, info in keys_of(type(section)).items():
            if name in section.model_fields_set:
                yield (*key, name), info, getattr(section, name)


def filled_in(section: _Section, derived: Derived, key: Key = ()) -> _Section:
    """The section with the derived value for each key that it does not give."""
    below = [path[len(key) :] for path in derived if path[: len(key)] == key]
    changes: dict[str, Any] = {}
    for name in dict.fromkeys(str(steps[0]) for steps in below):
        shape = keys_of(type(section))[name].shape
        given: Any = getattr(section, name, None)
        if shape.section:
            changes[name] = filled_in(given or shape.section.model_construct(), derived, (*key, name))
        elif shape.kind == "map" and shape.item and shape.item.section:
            empty, entries = shape.item.section.model_construct(), {steps[1] for steps in below if steps[0] == name}
            changes[name] = given | {
                entry: filled_in(given.get(entry, empty), derived, (*key, name, entry)) for entry in entries
            }
        elif name not in section.model_fields_set or given == []:
            changes[name] = derived[*key, name]
    return section.model_copy(update=changes)
