"""Puts a user's own constants in the place of the rules'."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aktuar.actuarial.curves.keys import CurveKeys
from aktuar.engine import canonical
from aktuar.engine.constants import Change, Parameters
from aktuar.engine.expression import Unit
from aktuar.engine.findings import InputError, Problem, nearest, refusal
from aktuar.files.notation import fraction, number
from aktuar.files.tree import Key, Node, quoted

# So that a copy of a file in `parameters/rules/` can be edited and used as it is.
_FILE_KEYS = ("title", "citation", "dates", "readings", "sources")
_CONSTANT_KEYS = (
    "value", "source", "label", "norwegian", "symbol", "post", "unit", "rows", "from", "to", "as_in", "without",
)  # fmt: skip


def apply_own_parameters(file: Node, parameters: Parameters) -> list[Change]:
    reader = _Reader(file, parameters)
    if not isinstance(file.value, dict):
        raise refusal(file.place, f"found {file.describe()}; expected constants, as in `property_fall: 30 %`")
    keys: list[Key] = [(name,) for name in file.value if name not in (*_FILE_KEYS, "constants")]
    if nested := file.child("constants"):
        keys += [("constants", name) for name in nested.value] if isinstance(nested.value, dict) else [("constants",)]
    for key in keys:
        reader.read(key)
    if reader.problems:
        raise InputError(reader.problems)
    return reader.changes


def apply_typed_constants(typed: Node | None, parameters: Parameters) -> list[Change]:
    """The case names each by its name or its post, and a row after a point."""
    if typed is None:
        return []
    names = {constant["post"]: name for name, constant in parameters.constants.items() if "post" in constant}
    file = Node({}, typed.place, typed.folder)
    for written, node in typed.value.items():
        name, _, row = names.get(canonical(written), written).rpartition(".")
        if name := names.get(name, name):
            file.value.setdefault(name, Node({}, node.place, node.folder)).value[row] = node
        else:
            file.value[row] = node
    return apply_own_parameters(file, parameters)


def merged(changes: Sequence[Change]) -> list[Change]:
    """A constant that is changed twice goes from the law's value to the last one."""
    by_place: dict[tuple[str, str], Change] = {}
    for change in changes:
        first = by_place.get((change.name, change.part), change)
        by_place[change.name, change.part] = replace(change, lawful=first.lawful)
    return list(by_place.values())


class _Reader:
    def __init__(self, file: Node, parameters: Parameters) -> None:
        self.file, self.parameters = file, parameters
        self.problems: list[Problem] = []
        self.changes: list[Change] = []

    def refuse(self, key: Key, text: str) -> None:
        self.problems.append(Problem(self.file.locate(key), text))

    def read(self, key: Key) -> None:
        name, node, known = str(key[-1]), self.file.find(key), self.parameters.constants
        assert node
        if name in CurveKeys.model_fields:
            return self.refuse(key, f"this is a setting of the curve; write it in the case, as `curve.{name}`")
        if name not in known:
            closest = nearest(name, known)
            return self.refuse(key, f"{self.parameters.name} has no such constant; the nearest is {closest}")
        source = None
        if isinstance(node.value, dict) and node.value.keys() & {"value", "as_in"}:
            for unknown in node.value.keys() - set(_CONSTANT_KEYS):
                self.refuse((*key, unknown), f"the key is unknown; the nearest is {nearest(unknown, _CONSTANT_KEYS)}")
            if "value" not in node.value:
                return None
            source, key = node.child("source"), (*key, "value")
        before = len(self.changes)
        value = self.value(name, key, self.parameters[name], ())
        if len(self.changes) > before:
            self.check_matrix(key, value)
            reason = f": {source.value}" if source and isinstance(source.value, str) else ""
            self.parameters.change(name, value, f"{self.file.place}{reason}")
        return None

    def value(self, name: str, key: Key, lawful: Any, part: tuple[str, ...]) -> Any:
        node = self.file.find(key)
        assert node
        if isinstance(lawful, dict) and isinstance(node.value, dict):
            rows = {str(row): row for row in lawful}
            for unknown in node.value.keys() - rows.keys():
                text = f"there is no row {quoted(unknown)}; the nearest is {nearest(unknown, rows)}"
                self.refuse((*key, unknown), text)
            changed = {rows[row]: row for row in node.value if row in rows}
            return lawful | {own: self.value(name, (*key, row), lawful[own], (row,)) for own, row in changed.items()}
        if isinstance(lawful, list) and isinstance(node.value, list) and len(node.value) == len(lawful):
            columns = list(self.parameters[name])
            return [self.value(name, (*key, at), cell, (*part, columns[at])) for at, cell in enumerate(lawful)]
        if isinstance(lawful, dict | list) or not isinstance(node.value, str):
            expected = f"a list of {np.size(lawful)} numbers" if isinstance(lawful, list) else "a number"
            if isinstance(lawful, dict):
                expected = "a value for each row that changes"
            self.refuse(key, f"found {node.describe()}; expected {expected}")
            return lawful
        return self.number(name, key, node.value, lawful, " and ".join(part))

    def number(self, name: str, key: Key, text: str, lawful: float, part: str) -> float:
        constant = self.parameters.constants[name]
        unit = Unit(constant.get("unit", "rate"))
        try:
            # A rate of 1 is a whole share; above that, percent has been typed without its sign.
            used = fraction(text, 1 + 1e-12) if unit is Unit.RATE else number(text)
        except ValueError as error:
            self.refuse(key, str(error) or f"found {quoted(text)}; expected a number")
            return lawful
        if (used > 0 if name == "fall_factors" else used < 0) and not name.endswith(("correlations", "_up", "_down")):
            self.refuse(key, f"found {quoted(text)}; expected the sign of the rule's own value, {lawful:g}")
        elif unit is Unit.RATE and abs(used) > 1 and name != "rise_factors":
            self.refuse(key, f"found {quoted(text)}; expected at most 100 %")
        elif used != lawful:
            self.changes.append(Change(name, constant["label"], part, unit, lawful, used))
        return used

    def check_matrix(self, key: Key, value: Any) -> None:
        if not isinstance(value, dict) or not isinstance(next(iter(value.values())), list):
            return
        matrix = np.array(list(value.values()), dtype=float)
        if (matrix != matrix.T).any() or (np.diag(matrix) != 1).any() or np.linalg.eigvalsh(matrix).min() < -1e-12:
            text = "expected a correlation matrix: symmetric, with 1 on the diagonal and no negative eigenvalue"
            self.refuse(key, text)
