"""Joins a case file, the files it extends and the overrides into one tree."""

from collections.abc import Mapping
from pathlib import Path

from aktuar.case.resolving import unit_of
from aktuar.case.schema import HEADER, Keys
from aktuar.case.sections import Shape, keys_of
from aktuar.case.tree import Node, from_python, parse_yaml, read_yaml
from aktuar.findings import InputError, Problem, refusal

CASE_FILE = "case.yaml"


def case_file(path: Path) -> Path:
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls") and not path.is_dir():
        raise refusal(path, f"this version cannot read a whole case from a workbook; expected {CASE_FILE}")
    found = path / CASE_FILE if path.is_dir() else path
    if not found.is_file():
        raise refusal(found, f"there is no such file; expected a folder with {CASE_FILE}, or that file")
    return found.resolve()


def assemble(file: Path, overrides: Mapping[str, object], problems: list[Problem], files: list[Path]) -> Node:
    tree = _with_ancestors(file, problems, files)
    for key, value in overrides.items():
        try:
            _override(tree, key, value, file.parent, problems)
        except InputError as error:
            problems += error.problems
    return tree


def _with_ancestors(file: Path, problems: list[Problem], files: list[Path]) -> Node:
    files.append(file)
    tree = read_yaml(file, problems)
    if not isinstance(tree.value, dict):
        raise refusal(file.name, f"found {tree.describe()}; expected keys, as in `undertaking: …`")
    extends = tree.child("extends")
    if extends is None or not isinstance(extends.value, str):
        return tree
    parent = (file.parent / extends.value.replace("\\", "/")).resolve()
    if parent in files or not parent.is_file():
        cause = "extends this file in turn" if parent in files else "is not a file"
        raise InputError([*problems, Problem(f"{extends.place}, extends", f"{parent} {cause}")])
    shared = _with_ancestors(parent, problems, files)
    # A signature covers the case that it was put on, and no case built on that one.
    shared.value.pop("signed", None)
    units = {unit_of(unit) for node in (shared, tree) if (unit := node.child("unit"))}
    if len(units) > 1 and shared.value.keys() - {*HEADER, "curve", "narrative", "parameters", "duration_lookup"}:
        text = f"{parent.name} has another unit, and its amounts would be read in this one; expected the same"
        problems.append(Problem(tree.locate(("unit",)), text))
    return _merged(shared, tree)


def _merged(shared: Node, own: Node) -> Node:
    if not isinstance(shared.value, dict) or not isinstance(own.value, dict):
        return own
    methods = {method.value for node in (shared, own) if (method := node.child("method"))}
    # One curve method's keys, or one table file's unit, mean nothing to another.
    if (len(methods) > 1 and not methods <= {"duration", "cash_flows"}) or own.value.keys() == {"file", "unit"}:
        return own
    children = {
        name: _merged(shared.value[name], child) if name in shared.value else child for name, child in own.value.items()
    }
    return Node(shared.value | children, own.place, own.folder)


def _takes_a_value(steps: list[str]) -> bool:
    shape: Shape | None = Shape("section", section=Keys)
    for step in steps:
        if shape and shape.section:
            shape = info.shape if (info := keys_of(shape.section).get(step)) else None
        elif shape:
            shape = shape.item
    return shape is not None and shape.kind == "value"


def _override(tree: Node, key: str, value: object, folder: Path, problems: list[Problem]) -> None:
    # A post's id has dots of its own.
    steps = key.split(".", 2) if key.startswith("narrative.comments.") else key.split(".")
    if steps == ["extends"]:
        raise refusal("--set, extends", "`extends` can only be written in the case file")
    if isinstance(value, str) and value.lstrip().startswith(("{", "[")) and not _takes_a_value(steps):
        new = parse_yaml(value, "--set", folder, problems)
    else:
        new = from_python(None if value == "" else value, "--set", folder)
    node = tree
    for depth, step in enumerate(steps[:-1], start=1):
        child = node.child(step)
        if child is None or child.value in (None, "none"):
            child = node.value[step] = Node({}, "--set", folder)
        if not isinstance(child.value, dict):
            whole = ".".join(steps[:depth])
            raise refusal(f"--set, {key}", f"{whole} is a table or a value, and can only be set as a whole")
        node = child
    node.value[steps[-1]] = new
