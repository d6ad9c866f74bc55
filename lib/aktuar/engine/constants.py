"""Reads the rules' constants, each with its source and the dates on which it holds."""

from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

import numpy as np
import yaml

from aktuar.engine import Figure, Kind, number_of
from aktuar.engine.expression import Table, Unit
from aktuar.engine.findings import Finding, warning
from aktuar.engine.messages import phrase
from aktuar.installation import rule_files

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Reading:
    """How a gap in the rules is read. A departure overrides the text on purpose."""

    number: int
    posts: tuple[str, ...]
    gap: str
    reading: str
    departure: bool = False


@cache
def read_rules(name: str) -> Any:
    """A file that `amends` another takes from it the constants and sources that it does not give."""
    own = yaml.load(rule_files()[name].read_text(encoding="utf-8"), _LOADER)
    if "amends" not in own:
        return own
    base = read_rules(own["amends"])
    sources = {post: _citation(base, place) for post, place in base["sources"].items()}
    constants = {name: one | {"source": _citation(base, one["source"])} for name, one in base["constants"].items()}
    changed = {name: constants.get(name, {}) | one for name, one in own.get("constants", {}).items()}
    return {**own, "sources": sources | own.get("sources", {}), "constants": constants | changed}


def _citation(file: dict[str, Any], place: str) -> str:
    # A place that opens with a capital names its own document.
    return place if place[0].isupper() else str(file.get("citation", "{}")).format(place)


def _with_shared(name: str, entry: dict[str, Any]) -> dict[str, Any]:
    """A constant that says `as_in` takes from that file what it does not give itself."""
    if "as_in" not in entry:
        return entry
    shared = read_rules(entry["as_in"])["constants"][name]
    value = entry.get("value", shared["value"])
    if isinstance(value, dict):
        value = {row: part for row, part in (shared["value"] | value).items() if row not in entry.get("without", ())}
    return {**shared, **entry, "value": value}


class Parameters:
    """One file of `parameters/rules/`, as it stands on a date."""

    def __init__(self, name: str, on: date) -> None:
        self.name = name
        self._on = on
        self._file = read_rules(name)
        self.title: str = self._file["title"]
        # The module of an amendment's own posts.
        self.posts: str | None = self._file.get("posts")
        self.constants = {
            key: self._in_force(_with_shared(key, entry)) for key, entry in self._file["constants"].items()
        }

    def _in_force(self, entry: dict[str, Any]) -> dict[str, Any]:
        periods = [{**self._file["dates"], **entry, **period} for period in entry.get("periods", [{}])]
        return min(periods, key=self._days_outside)

    def _days_outside(self, constant: dict[str, Any]) -> int:
        days: int = max((constant["from"] - self._on).days, (self._on - constant.get("to", date.max)).days, 0)
        return days

    def __getitem__(self, name: str) -> Any:
        return self.constants[name]["value"]

    def holds(self, name: str) -> bool:
        return not self._days_outside(self.constants[name])

    def period(self, name: str) -> tuple[date, date]:
        return self.constants[name]["from"], self.constants[name].get("to", date.max)

    def change(self, name: str, value: Any, source: str) -> None:
        self.constants[name] = {**self.constants[name], "value": value, "source": source, "is_own": True}

    def source(self, name: str) -> str:
        constant = self.constants[name]
        return str(constant["source"]) if constant.get("is_own") else _citation(self._file, constant["source"])

    def cite(self, post: str) -> str:
        """Where the rules define a post: by its id, its number or its letter."""
        places = self._file["sources"]
        return _citation(self._file, places.get(post) or places.get(number_of(post)) or places[post.partition(".")[0]])

    def findings(self) -> list[Finding]:
        """One finding for the constants that do not hold on the date."""
        outside = [name for name in self.constants if not self.holds(name)]
        if not outside:
            return []
        first = self.constants[outside[0]]
        period = phrase("from {start}", start=first["from"])
        if "to" in first:
            period = phrase("from {start} to {end}", start=first["from"], end=first["to"])
        which = phrase("The values of {names}", names=outside)
        if len(outside) == len(self.constants):
            which = phrase("The constants")
        text = "{which} in {rules} hold {period}, not on {day}. The nearest values are used."
        values = {"which": which, "rules": self.name, "period": period, "day": self._on}
        return [warning("constants_out_of_date", "valuation_date", text, **values)]

    @property
    def readings(self) -> list[Reading]:
        rules = self._file.get("amends", self.name)
        entries = [entry for entry in read_rules(read_rules(rules)["readings"]) if rules in entry.get("rules", [rules])]
        return [
            Reading(number, tuple(entry["posts"]), entry["gap"], entry["reading"], entry.get("departure", False))
            for number, entry in enumerate(entries, start=1)
        ]

    def figures(self) -> list[Figure]:
        """Apart from the tables that only a step reads."""
        names = (name for name, constant in self.constants.items() if not constant.get("is_for_a_step"))
        return [figure for name in names for figure in self._figures(name)]

    def _figures(self, name: str) -> list[Figure]:
        constant = self.constants[name]
        value = constant["value"]

        def figure(numbers: Any, rows: Table | None = None, column: str | None = None) -> Figure:
            return Figure(
                name=name,
                post=constant.get("post", ""),
                symbol=constant.get("symbol", ""),
                label=constant["label"],
                norwegian=constant.get("norwegian", ""),
                unit=Unit(constant.get("unit", "rate")),
                value=np.array(numbers, dtype=float),
                rows=rows,
                column=column,
                kind=Kind.PARAMETER,
                source=self.source(name),
            )

        if not isinstance(value, dict):
            return [figure([value])]
        if "rows" in constant:
            return [figure(list(value.values()), Table(constant["rows"], tuple(map(str, value))))]
        return [figure([number], column=column) for column, number in value.items()]


@dataclass(frozen=True)
class Change:
    name: str
    label: str
    # The row, and the column of a matrix, if the constant has several values.
    part: str
    unit: Unit
    lawful: float
    used: float
