"""Counts the people behind a figure, and joins groups that have too few of them to be shown."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from aktuar.engine.expression import Column

FEWEST_PEOPLE = 5
# The contracts in a group. A large group has only as many listed as it takes to show that it is large enough.
People = frozenset[int]
_FIRST_ROWS = 100
_MANY = frozenset(range(-FEWEST_PEOPLE, 0))


def people_in(groups: Column, contracts: Column, count: int) -> list[People]:
    """Of each of `count` groups, from each row's group and contract."""
    most_rows = np.bincount(contracts, minlength=1).max()
    is_large = np.bincount(groups, minlength=count) > (FEWEST_PEOPLE - 1) * most_rows
    listed, rows = defaultdict(set), np.flatnonzero(~is_large[groups])
    for group, contract in zip(groups[rows].tolist(), contracts[rows].tolist(), strict=True):
        listed[group].add(contract)
    return [_MANY if large else frozenset(listed.get(group, ())) for group, large in enumerate(is_large.tolist())]


def everyone(contracts: Column) -> People:
    # The first rows nearly always settle it, which spares a large file the counting.
    if len(set(contracts[:_FIRST_ROWS].tolist())) >= FEWEST_PEOPLE:
        return _MANY
    return frozenset(contracts.tolist())


def together(groups: Iterable[People]) -> People:
    return frozenset().union(*groups)


def are_few(people: People) -> bool:
    """A figure that rests on nobody gives nobody away."""
    return 0 < len(people) < FEWEST_PEOPLE


def joined(*kinds: Sequence[People]) -> list[list[int]]:
    """The occupied groups, with neighbours joined until each has nobody or enough people of every kind.

    If there are too few people of some kind in all, the groups become one.
    """

    def is_too_small(groups: list[int]) -> bool:
        return any(are_few(together(people[group] for group in groups)) for people in kinds)

    runs: list[list[int]] = []
    for group, people in enumerate(zip(*kinds, strict=True)):
        if not any(people):
            continue
        if not runs or not is_too_small(runs[-1]):
            runs.append([])
        runs[-1].append(group)
    while len(runs) > 1 and is_too_small(runs[-1]):
        runs[-2:] = [runs[-2] + runs[-1]]
    return runs
