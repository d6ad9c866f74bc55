"""What a user wrote, as text, with the place of every piece. Nothing is interpreted here."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from aktuar.engine.findings import Problem, refusal
from aktuar.engine.messages import worded
from aktuar.files.content import LARGEST_YAML, read_text

Key = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# Far above any real case. They stop a file whose aliases or brackets multiply without end.
_DEEPEST = 30
_MOST_NODES = 300_000


@dataclass
class Node:
    """`value` is text, None where nothing was written, a list of nodes or a dict of them."""

    value: Any
    place: str
    # File names in the value are relative to this.
    folder: Path

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {name: child.plain() for name, child in self.value.items()}
        if isinstance(self.value, list):
            return [child.plain() for child in self.value]
        return self.value

    def child(self, step: str | int) -> Node | None:
        if isinstance(self.value, dict):
            return self.value.get(step)
        is_row = isinstance(self.value, list) and isinstance(step, int) and step < len(self.value)
        return self.value[step] if is_row else None

    def find(self, key: Iterable[str | int]) -> Node | None:
        node: Node | None = self
        for step in key:
            node = node.child(step) if node else None
        return node

    def matching(self, steps: list[str]) -> dict[Key, Node]:
        """The nodes at a key in which a star stands for any name."""
        if not steps:
            return {(): self}
        names = [name for name in self.value if steps[0] in ("*", name)] if isinstance(self.value, dict) else []
        return {(name, *key): node for name in names for key, node in self.value[name].matching(steps[1:]).items()}

    def locate(self, key: Key) -> str:
        """The file and line of the key, or of the nearest section that would hold it, and the key."""
        node = next(filter(None, (self.find(key[:end]) for end in range(len(key), -1, -1))))
        return f"{node.place}, {dotted(key)}" if key else node.place

    def describe(self) -> str:
        if isinstance(self.value, str):
            return quoted(self.value)
        return "nothing" if self.value is None else "a list" if isinstance(self.value, list) else "keys"


def dotted(key: Key) -> str:
    # A row is known by its line or its row in the file, which its place gives.
    return ".".join(step for step in key if isinstance(step, str))


def quoted(text: str) -> str:
    return worded("“{text}”", text=text if len(text) <= 60 else text[:57] + "…")


def quoted_path(name: str) -> str:
    """A long one loses its start, since the file's own name is at its end."""
    return f"“{name if len(name) <= 60 else '…' + name[-57:]}”"


def read_yaml(path: Path, problems: list[Problem]) -> Node:
    # A no-break space comes with text pasted from a document, and YAML does not take it for a space.
    text = re.sub(r"(?m)(?<=:)\xa0|^[ \xa0]+", lambda spaces: " " * len(spaces[0]), read_text(path, LARGEST_YAML))
    return parse_yaml(text, path.name, path.parent, problems)


def parse_yaml(text: str, name: str, folder: Path, problems: list[Problem]) -> Node:
    """Every scalar stays text, since YAML's own types read `NO` as false and `012` as ten."""
    remaining = _MOST_NODES

    def place(line: int) -> str:
        return f"{name}, line {line + 1}" if "\n" in text else name

    def convert(node: Any, line: int, depth: int) -> Node:
        nonlocal remaining
        remaining -= 1
        if depth > _DEEPEST or remaining < 0:
            raise refusal(place(line), "the keys are nested too deeply, or the aliases repeat without end")
        if isinstance(node, yaml.ScalarNode):
            return Node(None if node.tag.endswith(":null") else node.value, place(line), folder)
        if isinstance(node, yaml.SequenceNode):
            rows = [convert(row, row.start_mark.line, depth + 1) for row in node.value]
            return Node(rows, place(line), folder)
        shared: dict[str, Node] = {}
        own: dict[str, Node] = {}
        for key, value in node.value:
            child = convert(value, key.start_mark.line, depth + 1)
            if not isinstance(key, yaml.ScalarNode):
                problems.append(Problem(child.place, "found brackets where a key is expected"))
            elif key.tag.endswith(":merge") and isinstance(child.value, dict):
                shared |= child.value
            elif key.value in own:
                first = own[key.value].place
                problems.append(Problem(child.place, f"the key {quoted(key.value)} is repeated from {first}"))
            else:
                own[key.value] = child
        return Node(shared | own, place(line), folder)

    try:
        root = yaml.compose(str(text), _LOADER)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        advice = "Check the indentation (spaces, not tabs), and put text with `: ` or `#` in quotes"
        raise refusal(place(line), f"this is not valid YAML: {error.problem}. {advice}") from None
    except yaml.YAMLError:
        raise refusal(name, "the file holds control characters; expected plain text") from None
    return Node({}, name, folder) if root is None else replace(convert(root, 0, 0), place=name)


def from_python(value: object, place: str, folder: Path) -> Node:
    """A value from a program, as if it had been typed."""
    if isinstance(value, dict):
        return Node({str(key): from_python(part, place, folder) for key, part in value.items()}, place, folder)
    if isinstance(value, list | tuple):
        return Node([from_python(part, place, folder) for part in value], place, folder)
    return Node(value if value is None or isinstance(value, str) else str(value), place, folder)


def as_typed(overrides: Mapping[str, object]) -> dict[str, Any]:
    """As text, which is how a case reads them, and which a notebook and a manifest can hold."""
    return dict(from_python(dict(overrides), "", Path()).plain())
