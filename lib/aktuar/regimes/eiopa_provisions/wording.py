"""Words that the findings and refusals of the technical provisions share."""

from collections.abc import Iterable

_MOST_NAMED = 4


def listed(items: Iterable[object]) -> str:
    """All of a few items, or the first few and a count of the rest: "2021, 2022 and 2023"."""
    words = [str(item) for item in items]
    if len(words) > _MOST_NAMED + 1:
        words[_MOST_NAMED:] = [f"{len(words) - _MOST_NAMED} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def named(noun: str, items: Iterable[object]) -> str:
    """As "origin 2021" or "origins 2021 and 2022"."""
    items = list(items)
    return f"{noun if len(items) == 1 else f'{noun}s'} {listed(items)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def percent(share: float) -> str:
    return f"{share * 100:g} %"
