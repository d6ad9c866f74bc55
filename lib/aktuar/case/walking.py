"""Walks the sections and keys of a case that has been read."""

from collections.abc import Iterator
from typing import Any

from aktuar.case.sections import KeyInfo, Section, keys_of
from aktuar.case.tree import Key


def sections_of(section: Section, key: Key = ()) -> Iterator[tuple[Key, Section]]:
    """The section and every one inside it, except the rows of tables."""
    yield key, section
    for name in keys_of(type(section)):
        value = getattr(section, name)
        inside = {(name, part): one for part, one in value.items()} if isinstance(value, dict) else {(name,): value}
        for steps, child in inside.items():
            if isinstance(child, Section):
                yield from sections_of(child, (*key, *steps))


def given_keys(root: Section) -> Iterator[tuple[Key, KeyInfo, Any]]:
    """Every key that was written, with its value."""
    for key, section in sections_of(root):
        for name, info in keys_of(type(section)).items():
            if name in section.model_fields_set:
                yield (*key, name), info, getattr(section, name)
