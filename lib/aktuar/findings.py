"""What a user is told: findings on a case that runs, and the refusal of one that cannot."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """Something possible but odd. `where` is a case key or a post."""

    level: Literal["warning", "note"]
    where: str
    text: str


def warning(where: str, text: str) -> Finding:
    return Finding("warning", where, text)


def note(where: str, text: str) -> Finding:
    return Finding("note", where, text)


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
        count = len(self.problems)
        heading = f"The input was refused ({count} problem{'' if count == 1 else 's'}):"
        return "\n".join([heading, *(f"  - {problem}" for problem in self.problems)])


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
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    return by_lower_case[get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0)[0]]
