"""What a user is told: findings on a case that runs, and the refusal of one that cannot."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, Literal

from numpy.typing import NDArray

from aktuar.engine.messages import Message, worded

Level = Literal["warning", "note"]
_ROWS_NAMED, _SAID_ONCE_FROM = 5, 4
_ROW = re.compile(r"(, (?:row|line|position)) (\d+)")
_PARTICULARS = re.compile(r"“[^”]*”|-?\d[\d.,]*")
_LONGEST_WORD = 100
# By what a file's rows are called: the place of one, and of several.
_PLACES = {
    "row": ("{file}, row {numbers}", "{file}, rows {numbers}"),
    "line": ("{file}, line {numbers}", "{file}, lines {numbers}"),
    "position": ("{file}, position {numbers}", "{file}, positions {numbers}"),
}


@dataclass(frozen=True)
class Finding(Message):
    """Something possible but odd. `where` is a case key or a post. A `code` has one template, and never changes."""

    level: Level
    code: str
    where: str

    def as_result(self) -> dict[str, str]:
        return {"level": self.level, "code": self.code, "where": self.where, "text": self.text}

    def about(self, subject: str | Message) -> "Finding":
        """The same finding, opening with the rows or the curve that it concerns."""
        return replace(self, template="{subject}: {finding}", values={"subject": subject, "finding": self})


Findings = Iterator[Finding]


def warning(code: str, where: str, template: str, /, **values: object) -> Finding:
    return Finding(template, values, "warning", code, where)


def note(code: str, where: str, template: str, /, **values: object) -> Finding:
    return Finding(template, values, "note", code, where)


def stored_finding(level: Level, where: str, text: str, code: str) -> Finding:
    """From what `as_result` gave."""
    return Finding(text.replace("{", "{{").replace("}", "}}"), {}, level, code, where)


@dataclass(frozen=True)
class Problem:
    """One reason to refuse input: its place, then what was found and what is expected."""

    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


class InputError(Exception):
    """Input was refused. `problems` holds every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        problems = condensed(self.problems)
        heading = f"The input was refused ({len(problems)} problem{'' if len(problems) == 1 else 's'}):"
        return "\n".join([heading, *(f"  - {problem}" for problem in problems)])


class RowsNotKept(InputError):
    """A run was asked for a valuation that takes the personal rows, which it does not keep."""


def condensed(problems: Iterable[Problem]) -> list[Problem]:
    """A fault that repeats is said once, with its first few places and a count."""
    kinds: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        kinds.setdefault((_ROW.sub(r"\1", problem.place), _PARTICULARS.sub("", problem.text)), []).append(problem)
    return [said for alike in kinds.values() for said in (alike if len(alike) < _SAID_ONCE_FROM else [_once(alike)])]


def _once(alike: list[Problem]) -> Problem:
    first, rows = alike[0], [row for problem in alike if (row := _ROW.search(problem.place))]
    numbers = list(dict.fromkeys(row[2] for row in rows))
    place = _ROW.sub(lambda row: rows_in(row[1], numbers), first.place, 1) if rows else first.place
    is_the_same = all(problem.text == first.text for problem in alike)
    return Problem(place, first.text if is_the_same else f"{len(alike):,} faults like this one: {first.text}")


def rows_in(source: str, numbers: Sequence[object] | NDArray[Any], total: int | None = None) -> str:
    """Names the first few of the rows, and counts the rest. `source` is as "members.csv, row"."""
    name, _, word = source.rpartition(", ")
    file, _, sheet = name.partition(", sheet ")
    named = ", ".join(map(str, numbers[:_ROWS_NAMED]))
    others = (total or len(numbers)) - len(numbers[:_ROWS_NAMED])
    place = worded(_PLACES[word][len(numbers) > 1], file=sheet_in(file, sheet), numbers=named)
    return worded("{place} and {count:,} more", place=place, count=others) if others else place


def sheet_in(file: str, sheet: str | None) -> str:
    return worded("{file}, sheet {sheet}", file=file, sheet=sheet) if sheet else file


class RunError(Exception):
    """The input was accepted, but the work could not be finished."""


@contextmanager
def collected(problems: list[Problem]) -> Iterator[None]:
    """Adds a refusal's problems to the list, so that the checking can go on."""
    try:
        yield
    except InputError as error:
        problems += error.problems


def refusal(place: object, text: str) -> InputError:
    return InputError([Problem(str(place), text)])


def nearest(word: str, known: Iterable[str]) -> str:
    """The known word that a misspelt one most resembles."""
    # Of two that differ only in case, as posts may, the one that starts as the word does is the nearer.
    in_order = sorted(known, key=lambda candidate: (candidate[:1] == word[:1], candidate))
    by_lower_case = {candidate.lower(): candidate for candidate in in_order}
    return by_lower_case[get_close_matches(word.lower()[:_LONGEST_WORD], by_lower_case, n=1, cutoff=0)[0]]
