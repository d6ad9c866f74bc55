"""Joins a case file, the files it extends and the overrides into one tree."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path

from aktuar.case.keys import HEADER, STATEMENTS
from aktuar.case.overrides import put, with_usual_portfolios
from aktuar.case.resolver import unit_of
from aktuar.case.schema import Schema
from aktuar.case.tables.table_file import MAPPINGS, has_mapping, with_layout_of
from aktuar.case.workbook import read_workbook
from aktuar.engine.findings import InputError, Problem, collected, refusal
from aktuar.files.file_lookup import Finder
from aktuar.files.sheets import WORKBOOKS
from aktuar.files.tree import Node, read_yaml

CASE_FILE, CASE_WORKBOOK, RESULTS = "case.yaml", "case.xlsx", "results.json"
_MOST_FILES = 100


def case_file(path: Path) -> Path:
    candidates = [path / CASE_FILE, path / CASE_WORKBOOK] if path.is_dir() else [path]
    existing = [candidate for candidate in candidates if candidate.is_file()]
    if len(existing) > 1:
        raise refusal(path, f"the folder has both {CASE_FILE} and {CASE_WORKBOOK}; name the one to use")
    if not existing:
        text = f"there is no such file; expected a folder with {CASE_FILE}, that file, or a workbook"
        raise refusal(candidates[0], text)
    return existing[0].resolve()


@dataclass(frozen=True)
class Assembly:
    schema: Schema
    problems: list[Problem]
    files: list[Path]
    finder: Finder
    is_lenient: bool

    def tree(self, file: Path, overrides: Mapping[str, object]) -> Node:
        tree = self._extended(file, ())
        for key, value in overrides.items():
            with collected(self.problems):
                if key == "extends":
                    raise refusal("--set, extends", "`extends` can only be written in the case file")
                put(self.schema, tree, key, value, "--set", self.problems)
        return tree

    def _extended(self, file: Path, descendants: tuple[Path, ...]) -> Node:
        """The file's keys over those that it extends. Of several, the later wins."""
        self.files.append(file)
        if len(self.files) > _MOST_FILES:
            raise refusal(file.name, f"the case extends more than {_MOST_FILES} files")
        if file.suffix.lower() in WORKBOOKS:
            tree = read_workbook(self.schema, file, self.problems, self.is_lenient)
        else:
            tree = read_yaml(file, self.problems)
        if not isinstance(tree.value, dict):
            raise refusal(file.name, f"found {tree.describe()}; expected keys, as in `undertaking: …`")
        with_usual_portfolios(self.schema, tree, self.problems)
        extends = tree.child("extends")
        names = [] if extends is None else extends.value if isinstance(extends.value, list) else [extends]
        if extends is None or not names or not all(isinstance(name.value, str) for name in names):
            return tree
        tree.value["extends"] = replace(extends, value=", ".join(name.value for name in names))
        ancestors = [self._ancestor(name, tree, (*descendants, file)) for name in names]
        return reduce(_merged, [*ancestors, tree])

    def _ancestor(self, name: Node, tree: Node, descendants: tuple[Path, ...]) -> Node:
        parent = self.finder.find(name.folder, name.value)
        if parent is None or parent in descendants:
            cause = f"{parent} extends this file in turn" if parent else f"{name.folder / name.value} is not a file"
            raise InputError([*self.problems, Problem(f"{name.place}, extends", cause)])
        shared = self._extended(parent, descendants)
        # A signature covers the case that it was put on, and no case built on that one.
        shared.value.pop("signed", None)
        units = {unit_of(unit) for node in (shared, tree) if (unit := node.child("unit"))}
        if len(units) > 1 and shared.value.keys() - {
            *HEADER,
            "curve",
            *STATEMENTS,
            "parameters",
            "constants",
            "formulas",
            "duration_lookup",
        }:
            text = f"{parent.name} has another unit, and its amounts would be read in this one; expected the same"
            self.problems.append(Problem(tree.locate(("unit",)), text))
        return shared


def _merged(shared: Node, own: Node) -> Node:
    names_a_file = own.child("file") or (isinstance(own.value, str) and own.value.lower() != "none")
    if isinstance(shared.value, dict) and has_mapping(shared) and names_a_file:
        table = with_layout_of(shared, own)
        both = (name for name in MAPPINGS if shared.child(name) and own.child(name))
        table.value |= {name: _merged_mapping(shared.value[name], own.value[name], name == "values") for name in both}
        return table
    if isinstance(shared.value, str) and has_mapping(own):
        return with_layout_of(own, shared) if "file" not in own.value else own
    if not isinstance(shared.value, dict) or not isinstance(own.value, dict):
        return own
    methods = {method.value for node in (shared, own) if (method := node.child("method"))}
    # One curve method's keys, or one table file's unit, mean nothing to another.
    if (len(methods) > 1 and not methods <= {"duration", "cash_flows"}) or ("file" in own.value and not methods):
        return own
    children = {
        name: _merged(shared.value[name], child) if name in shared.value else child for name, child in own.value.items()
    }
    return Node(shared.value | children, own.place, own.folder)


def _merged_mapping(shared: Node, own: Node, is_by_column: bool) -> Node:
    """The case's own headings and codes are added to the shared ones. Each replaces its namesake whole."""
    if not isinstance(shared.value, dict) or not isinstance(own.value, dict):
        return own
    both = shared.value.keys() & own.value.keys() if is_by_column else ()
    columns = {name: _merged_mapping(shared.value[name], own.value[name], False) for name in both}
    return replace(own, value=shared.value | own.value | columns)
