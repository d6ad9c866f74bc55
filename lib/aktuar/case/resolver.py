"""Walks a case beside the schema: refuses what has no place in it, and reads the files that it names."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from aktuar.case.overrides import why_unknown
from aktuar.case.sections import Section, Shape, is_table_row, keys_of
from aktuar.case.tables.sources import Sources, as_grid, as_rows
from aktuar.case.tables.table_file import has_mapping
from aktuar.case.values import ANY_PORTFOLIO, PROSE
from aktuar.engine.findings import InputError, Problem, nearest, refusal
from aktuar.files.content import read_text
from aktuar.files.file_lookup import Finder
from aktuar.files.grid import Grid
from aktuar.files.notation import number
from aktuar.files.tree import Key, Node, dotted, quoted
from aktuar.files.triangles import long_rows


@dataclass
class Resolver:
    """What cannot be used is taken out of the tree, so that the rest can still be checked."""

    sources: Sources
    problems: list[Problem]
    usual_portfolio: Callable[[str], str]
    withholds: Callable[[str], bool]
    # In a run's copy of a case: what stands in for the withheld tables, by their keys.
    summaries: Mapping[str, Any]
    # Each with the folder that the file names in it are relative to.
    long_tables: dict[Key, tuple[Grid, Path]] = field(default_factory=dict)
    refused: set[Key] = field(default_factory=set)
    declared_none: set[Key] = field(default_factory=set)

    def resolve(self, node: Node, shape: Shape, key: Key = ()) -> Node | None:
        if shape.kind != "value" and says_none(node):
            self.declared_none.add(key)
            return None
        try:
            return self._resolve(node, shape, key)
        except InputError as error:
            self.problems += error.problems
            self.refused.add(key)
            return None

    def is_refused(self, *keys: Key) -> bool:
        """Whether one of them is refused, lies within one that is, or holds one."""
        return any(key[: len(refused)] == refused[: len(key)] for key in keys for refused in self.refused)

    def _resolve(self, node: Node, shape: Shape, key: Key) -> Node:
        def expected(words: str) -> InputError:
            described = "" if self.withholds(dotted(key)) else f"found {node.describe()}; "
            return refusal(f"{node.place}, {dotted(key)}", f"{described}expected {words}")

        if shape.expects:
            if not isinstance(node.value, str):
                raise expected(shape.expects.words)
            if shape.expects.words == PROSE and _names_markdown(node, self.sources.finder):
                path = self.sources.file(node, key)
                return Node(read_text(path), path.name, path.parent)
            if shape.expects.words == PROSE and re.fullmatch(r"(?i)\S+\.(docx?|odt|rtf|pdf|txt)", node.value.strip()):
                raise expected(PROSE)
            if shape.expects.words.endswith(ANY_PORTFOLIO):
                return replace(node, value=self.usual_portfolio(node.value))
            return node
        if shape.kind == "list":
            assert shape.item
            row_type = shape.item.section
            fits_a_file = row_type and (is_table_row(row_type) or row_type.has_plain_columns)
            if row_type and fits_a_file and (isinstance(node.value, str) or node.child("file")):
                return self._table(node, row_type, key)
            if has_mapping(node):
                text = "the table has a mapping and no `file`; name one, or `none`"
                raise refusal(f"{node.place}, {dotted(key)}", text)
            if not isinstance(node.value, list):
                raise expected("a list of rows, a file's name or `none`" if fits_a_file else "a list")
            node = long_rows(node) if row_type and row_type.laid_out_as == "triangle" else node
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
        is_spot = method is not None and str(method.value).lower() == "spot" and "spots" in shapes.keys() - node.value
        children = {}
        for written, child in node.value.items():
            name = self.usual_portfolio(written) if key[-1:] == ("portfolios",) else written
            if written not in shapes:
                self.problems.append(_unknown(name, child, shape, key))
                self.refused.add((*key, nearest(name, shapes)))
            elif shape.section and name in shape.section.may_be_blank and _is_blank(child):
                continue
            elif shape.section and (others := shape.section.table_keys.get(name)) and _is_table(child):
                kind = "section" if isinstance(child.value, dict) else "list"
                kept = next((other for other in others if shapes[other].kind == kind), others[0])
                if table := self.resolve(child, shapes[kept], (*key, kept)):
                    children[kept] = table
            elif name == "file" and is_spot:
                if table := self.resolve(child, shapes["spots"], (*key, name)):
                    children["spots"] = table
            elif resolved := self.resolve(child, shapes[written], (*key, name)):
                children[name] = resolved
        return Node(children, node.place, node.folder)

    def _table(self, node: Node, row_type: type[Section], key: Key) -> Node:
        grid, path = self.sources.table(node, row_type, key)
        if not row_type.is_long:
            rows = as_rows(grid, path.parent, key)
            for row in rows.value:
                if cell := row.child("portfolio"):
                    cell.value = self.usual_portfolio(cell.value)
            return rows
        self.long_tables[key] = grid, path.parent
        return Node([], grid.name, path.parent)


def says_none(node: Node) -> bool:
    return isinstance(node.value, str) and node.value.lower() == "none"


def unit_of(node: Node) -> float | None:
    with suppress(ValueError):
        if isinstance(node.value, str) and number(node.value) > 0:
            return number(node.value)
    return None


def _is_blank(node: Node) -> bool:
    return node.value is None or (isinstance(node.value, str) and not node.value.strip())


def _is_table(node: Node) -> bool:
    return isinstance(node.value, dict | list) or bool(re.search(r"(?i)\.(csv|txt|tsv|xls)", node.value or ""))


def _names_markdown(node: Node, finder: Finder) -> bool:
    text: str = node.value.strip()
    if "\n" in text or not text.lower().endswith(".md"):
        return False
    # A sentence may end in a file's name.
    return len(text.split()) <= 3 or (len(text) < 200 and bool(finder.find(node.folder, text)))


def _unknown(name: str, child: Node, shape: Shape, key: Key) -> Problem:
    # In a member's row, what stands in a key's place may be a date of birth or an id.
    may_be_personal = bool(shape.section and shape.section.person_column) and any(map(str.isdigit, name))
    place = f"{child.place}, {dotted(key if may_be_personal else (*key, name))}"
    if child.value is None and name[:1].isdigit():
        return Problem(place, "a comma inside braces ends the value; write the number with a point, or in quotes")
    which = "a key" if may_be_personal else f"the key {quoted(name)}"
    return Problem(place, f"{which} is unknown; {why_unknown(name, shape)}")
