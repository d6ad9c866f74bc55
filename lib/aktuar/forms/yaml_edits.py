"""Changes single keys in a YAML text, and leaves its comments and its layout as they are."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import yaml

from aktuar.files.tree import Key


def as_yaml(keys: object, rows_on_one_line: bool = False) -> str:
    flow = None if rows_on_one_line else False
    return yaml.dump(keys, Dumper=_AsTyped, allow_unicode=True, sort_keys=False, default_flow_style=flow, width=120)


class _AsTyped(yaml.SafeDumper):
    """A case reads every value as text, so numbers need no quotes."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]


def _root(text: str) -> Any:
    # A case may have these as spaces. One character for another keeps every place in the text.
    return yaml.compose(text.replace("\xa0", " ").replace("\t", " "), yaml.SafeLoader)


def _entry(mapping: Any, name: str | int) -> tuple[Any, Any] | None:
    entries = mapping.value if isinstance(mapping, yaml.MappingNode) else ()
    return next(((key, value) for key, value in entries if key.value == name), None)


def _node_at(text: str, key: Sequence[str | int]) -> Any:
    node = _root(text)
    for name in key:
        node = entry[1] if (entry := _entry(node, name)) else None
    return node


def _end(node: Any, text: str) -> int:
    """Of its last word. YAML's own end of a block lies beyond the comments that open the next key."""
    if isinstance(node, yaml.ScalarNode) or node.flow_style:
        return len(text[: node.end_mark.index].rstrip())
    parts = node.value if isinstance(node, yaml.SequenceNode) else [part for entry in node.value for part in entry]
    return max(_end(part, text) for part in parts)


def _end_of_line(text: str, at: int) -> int:
    return text.find("\n", at) + 1 or len(text)


def _on_one_line(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def without_key(text: str, key: Key) -> str:
    """A section goes with its last key, since a key without a value is refused."""
    section = _node_at(text, key[:-1])
    if not (entry := _entry(section, key[-1])):
        return text
    if len(section.value) == 1 and key[:-1]:
        return without_key(text, key[:-1])
    start, end = entry[0].start_mark.index, max(_end(part, text) for part in entry)
    if section.flow_style:
        return text[:start] + text[end:].lstrip().removeprefix(",").lstrip(" ")
    return text[: text.rfind("\n", 0, start) + 1] + text[_end_of_line(text, end) :]


def with_key(text: str, key: Key, value: object, after: str = "") -> str:
    """It replaces the key if the text has it. In its section it stands `after` another key, or else last."""
    text = without_key(text, key).rstrip("\n") + "\n"
    while not isinstance(section := _node_at(text, key[:-1]), yaml.MappingNode):
        key, value = key[:-1], {key[-1]: value}
        text = without_key(text, key)
    if section.flow_style:
        at = text.index("{", section.start_mark.index) + 1
        return f"{text[:at]}{key[-1]}: {_on_one_line(value)}, {text[at:]}"
    before = _entry(section, after) or section.value[-1]
    at = _end_of_line(text, max(_end(part, text) for part in before))
    return text[:at] + textwrap.indent(as_yaml({key[-1]: value}), " " * before[0].start_mark.column) + text[at:]


def _values(node: Any) -> Iterator[Any]:
    if isinstance(node, yaml.ScalarNode):
        yield node
    elif node:
        for part in node.value:
            yield from _values(part[1] if isinstance(node, yaml.MappingNode) else part)


def with_file_renamed(text: str, old: str, new: str) -> str:
    """Wherever it is a whole value, with or without a sheet's name after it."""
    for node in sorted(set(_values(_root(text))), key=lambda node: -node.start_mark.index):
        name, mark, sheet = node.value.strip().replace("\\", "/").partition("#")
        if name == old != new:
            text = text[: node.start_mark.index] + _on_one_line(new + mark + sheet) + text[_end(node, text) :]
    return text
