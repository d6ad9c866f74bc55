"""Joins a case file, the files it extends and the overrides into one tree."""

from collections.abc import Mapping
from pathlib import Path

from aktuar.case.keys import put
from aktuar.case.resolving import unit_of
from aktuar.case.schema import HEADER, STATEMENTS
from aktuar.case.stored import MANIFEST
from aktuar.case.workbook import read_workbook
from aktuar.files.lookup import Finder
from aktuar.files.sheets import WORKBOOKS
from aktuar.files.tree import Node, read_yaml
from aktuar.findings import InputError, Problem, refusal

CASE_FILE, CASE_WORKBOOK = "case.yaml", "case.xlsx"


def is_run(path: Path) -> bool:
    return (path / MANIFEST).is_file() and not any((path / name).is_file() for name in (CASE_FILE, CASE_WORKBOOK))


def case_file(path: Path) -> Path:
    candidates = [path / CASE_FILE, path / CASE_WORKBOOK] if path.is_dir() else [path]
    found = [candidate for candidate in candidates if candidate.is_file()]
    if len(found) > 1:
        raise refusal(path, f"the folder has both {CASE_FILE} and {CASE_WORKBOOK}; name the one to use")
    if not found:
        raise refusal(
            candidates[0], f"there is no such file; expected a folder with {CASE_FILE}, that file, or a workbook"
        )
    return found[0].resolve()


def assemble(
    file: Path, overrides: Mapping[str, object], problems: list[Problem], files: list[Path], finder: Finder
) -> Node:
    tree = _with_ancestors(file, problems, files, finder)
    for key, value in overrides.items():
        try:
            if key == "extends":
                raise refusal("--set, extends", "`extends` can only be written in the case file")
            put(tree, key, value, "--set", problems)
        except InputError as error:
            problems += error.problems
    return tree


def _with_ancestors(file: Path, problems: list[Problem], files: list[Path], finder: Finder) -> Node:
    files.append(file)
    tree = read_workbook(file, problems) if file.suffix.lower() in WORKBOOKS else read_yaml(file, problems)
    if not isinstance(tree.value, dict):
        raise refusal(file.name, f"found {tree.describe()}; expected keys, as in `undertaking: …`")
    extends = tree.child("extends")
    if extends is None or not isinstance(extends.value, str):
        return tree
    parent = finder.find(file.parent, extends.value)
    if parent is None or parent in files:
        cause = f"{parent} extends this file in turn" if parent else f"{file.parent / extends.value} is not a file"
        raise InputError([*problems, Problem(f"{extends.place}, extends", cause)])
    shared = _with_ancestors(parent, problems, files, finder)
    # A signature covers the case that it was put on, and no case built on that one.
    shared.value.pop("signed", None)
    units = {unit_of(unit) for node in (shared, tree) if (unit := node.child("unit"))}
    if len(units) > 1 and shared.value.keys() - {*HEADER, "curve", *STATEMENTS, "parameters", "duration_lookup"}:
        text = f"{parent.name} has another unit, and its amounts would be read in this one; expected the same"
        problems.append(Problem(tree.locate(("unit",)), text))
    return _merged(shared, tree)


def _merged(shared: Node, own: Node) -> Node:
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
