"""Walks a case beside the schema: refuses what has no place in it, and reads the files that it names."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from aktuar.case.grid import Grid
from aktuar.case.schema.curve import CurveKeys, Quote
from aktuar.case.schema.provisions import Payment
from aktuar.case.sections import Section, Shape, keys_of
from aktuar.case.tables import Sources, as_grid, as_rows
from aktuar.case.values import PROSE
from aktuar.case.wide_triangle import long_rows
from aktuar.files.content import read_text
from aktuar.files.lookup import Finder
from aktuar.files.notation import number
from aktuar.files.tree import Key, Node, dotted, quoted
from aktuar.findings import InputError, Problem, nearest, refusal


@dataclass
class Resolver:
    """What cannot be used is taken out of the tree, so that the rest can still be checked."""

    sources: Sources
    problems: list[Problem]
    # Each with the folder that the file names in it are relative to.
    long_tables: dict[Key, tuple[Grid, Path]] = field(default_factory=dict)
    refused: set[Key] = field(default_factory=set)
    declared_none: set[Key] = field(default_factory=set)

    def resolve(self, node: Node, shape: Shape, key: Key = ()) -> Node | None:
        if shape.kind != "value" and isinstance(node.value, str) and node.value.lower() == "none":
            self.declared_none.add(key)
            return None
        try:
            return self._resolve(node, shape, key)
        except InputError as error:
            self.problems += error.problems
            self.refused.add(key)
            return None

    def _resolve(self, node: Node, shape: Shape, key: Key) -> Node:
        def expected(words: str) -> InputError:
            found = "" if key[:2] == ("members", "table") else f"found {node.describe()}; "
            return refusal(f"{node.place}, {dotted(key)}", f"{found}expected {words}")

        if shape.expects:
            if not isinstance(node.value, str):
                raise expected(shape.expects.words)
            if shape.expects.words == PROSE and _names_markdown(node, self.sources.finder):
                path = self.sources.file(node, key)
                return Node(read_text(path), path.name, path.parent)
            if shape.expects.words == PROSE and re.fullmatch(r"(?i)\S+\.(docx?|odt|rtf|pdf|txt)", node.value.strip()):
                raise expected(PROSE)
            return node
        if shape.kind == "list":
            assert shape.item
            row_type = shape.item.section
            if row_type and row_type is not CurveKeys and (isinstance(node.value, str) or node.child("file")):
                return self._table(node, row_type, key)
            if not isinstance(node.value, list):
                raise expected("a list of rows, a file's name or `none`" if row_type else "a list")
            node = long_rows(node) if row_type is Payment else node
            rows = [self.resolve(row, shape.item, (*key, at)) for at, row in enumerate(node.value)]
            kept = Node([row for row in rows if row], node.place, node.folder)
            if row_type and row_type.is_long and kept.value:
                self.long_tables[key] = as_grid(kept, row_type), node.folder
                return Node([], node.place, node.folder)
            return kept
        if key[-1:] == ("factors",) and isinstance(node.value, list):
            steps = {str(step): factor for step, factor in enumerate(node.value, start=1) if factor.value}
            node = Node(steps, node.place, node.folder)
        if not isinstance(node.value, dict):
            raise expected("keys under it, or `none`")
        return self._keys(node, shape, key)

    def _keys(self, node: Node, shape: Shape, key: Key) -> Node:
        if shape.section:
            shapes = {name: info.shape for name, info in keys_of(shape.section).items()}
        else:
            assert shape.item
            shapes = dict.fromkeys(shape.names or node.value, shape.item)
        method = node.child("method")
        is_spot = method is not None and str(method.value).lower() == "spot" and "spots" not in node.value
        children = {}
        for name, child in node.value.items():
            if name not in shapes:
                self.problems.append(Problem(f"{child.place}, {dotted((*key, name))}", _unknown(name, child, shapes)))
                self.refused.add((*key, nearest(name, shapes)))
            elif shape.section and (kept := shape.section.table_keys.get(name)) and _is_table(child):
                if table := self.resolve(child, shapes[kept], (*key, kept)):
                    children[kept] = table
            elif name == "file" and is_spot:
                if table := self.resolve(child, Shape("list", item=Shape("section", section=Quote)), (*key, name)):
                    children["spots"] = table
            elif resolved := self.resolve(child, shapes[name], (*key, name)):
                children[name] = resolved
        return Node(children, node.place, node.folder)

    def _table(self, node: Node, row_type: type[Section], key: Key) -> Node:
        grid, path = self.sources.table(node, row_type, key)
        if not row_type.is_long:
            return as_rows(grid, path.parent)
        self.long_tables[key] = grid, path.parent
        return Node([], grid.name, path.parent)


def unit_of(node: Node) -> float | None:
    with suppress(ValueError):
        if isinstance(node.value, str) and number(node.value) > 0:
            return number(node.value)
    return None


def _is_table(node: Node) -> bool:
    return isinstance(node.value, dict | list) or bool(re.search(r"(?i)\.(csv|txt|tsv|xls)", node.value or ""))


def _names_markdown(node: Node, finder: Finder) -> bool:
    text: str = node.value.strip()
    if "\n" in text or not text.lower().endswith(".md"):
        return False
    # A sentence may end in a file's name.
    return len(text.split()) <= 3 or (len(text) < 200 and bool(finder.find(node.folder, text)))


def _unknown(name: str, child: Node, known: dict[str, Shape]) -> str:
    if child.value is None and name[:1].isdigit():
        return "a comma inside braces ends the value; write the number with a point, or in quotes"
    return f"the key {quoted(name)} is unknown; the nearest is {nearest(name, known)}"
