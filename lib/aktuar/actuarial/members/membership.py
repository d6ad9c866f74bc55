"""The tables of the members by age and status, and of their booked reserves. Each row rests on at least five people."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from aktuar.actuarial.members.cohorts import Stress
from aktuar.actuarial.members.groups import People, are_few, everyone, joined, people_in, together
from aktuar.actuarial.members.keys import SEXES
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.valuation import RowValues
from aktuar.engine import Figure, workings
from aktuar.engine.expression import Array, Table, Unit

BAND_STARTS = (0, 30, 40, 50, 60, 70, 80, 90)
_STATUSES = ("Not yet retired", "Disabled", "Retired", "Survivors and children")
_SHAPE = (len(BAND_STARTS), len(_STATUSES), len(SEXES))
_LABELS = {
    "male": "Men",
    "female": "Women",
    "people": "Members",
    "reserve": "Reserve",
    "best_estimate": "Best estimate",
    "higher_mortality": "Mortality",
    "lower_mortality": "Longevity",
    "higher_disability": "Disability",
}
_LARGEST_GAPS = 10


def ages(bands: Sequence[int]) -> str:
    start, end = BAND_STARTS[bands[0]], (*BAND_STARTS, 0)[bands[-1] + 1]
    if start and end:
        return f"{start} to {end - 1}"
    return f"{start} and over" if start else f"Under {end}" if end else "All ages"


def _statuses(groups: Sequence[int]) -> str:
    return "All members" if len(groups) == len(_STATUSES) else "; ".join(_STATUSES[at] for at in groups).capitalize()


def _without_gaps(runs: Sequence[Sequence[int]], count: int) -> list[list[int]]:
    """The empty groups are named too, or a row's label would tell where its one odd member is."""
    return [list(range(start, end)) for start, end in pairwise([0, *(run[0] for run in runs[1:]), count])]


def _tables(
    columns: Mapping[str, tuple[Unit, Array]], labels: Mapping[str, str], kinds: Sequence[Sequence[People]], source: str
) -> Iterator[Figure]:
    """`columns` are by age and status, and `kinds` are the people behind them in each cell of _SHAPE."""
    namings: dict[str, Callable[[Sequence[int]], str]] = {"Age": ages, "Status": _statuses}
    for axis, (heading, named) in enumerate(namings.items()):
        cells = np.moveaxis(np.arange(math.prod(_SHAPE)).reshape(_SHAPE), axis, 0)
        by_group = [[together(people[cell] for cell in own.ravel().tolist()) for own in cells] for people in kinds]
        groups = _without_gaps(joined(*by_group), len(cells))
        sums = {
            name: (labels[name], unit, [values.sum(axis=1 - axis)[group].sum() for group in groups])
            for name, (unit, values) in columns.items()
        }
        table = Table(heading, tuple(map(named, groups)), keyed=False)
        yield from workings("MB", heading.lower(), table, source, sums, with_totals=True)


def membership(
    members: Membership, values: RowValues, losses: Mapping[str, Array], stresses: Mapping[str, Stress], source: str
) -> Iterator[Figure]:
    band = np.clip((members.age * 0.1).astype(np.int8) - 2, 0, len(BAND_STARTS) - 1)
    is_disabled = np.bincount(members.contract, members.degree).take(members.contract) > 0
    status = np.where(members.is_working, is_disabled, np.int8(2) + (members.retirement_age == 0))
    cells, size = ((band * _SHAPE[1] + status) * _SHAPE[2] + members.sex).astype(np.intp), math.prod(_SHAPE)

    def amounts(values: Array) -> tuple[Unit, Array]:
        return Unit.AMOUNT, np.bincount(cells, values, size).reshape(_SHAPE).sum(axis=2)

    def people_with(values: Array) -> list[People]:
        rows = np.flatnonzero(values)
        return people_in(cells[rows], members.contract[rows], size)

    # A contract is counted once, in one of its rows.
    of_contracts = np.empty(members.contract.max() + 1, np.intp)
    of_contracts[members.contract] = cells
    counts = np.bincount(of_contracts, minlength=size).reshape(_SHAPE).astype(float)
    counted = people_in(of_contracts, np.arange(len(of_contracts)), size)
    by_sex = [
        [people if cell % len(SEXES) == sex else frozenset() for cell, people in enumerate(counted)]
        for sex in range(len(SEXES))
    ]
    if any(are_few(together(people)) for people in by_sex):
        heads, kinds = {"people": (Unit.NUMBER, counts.sum(axis=2))}, [counted]
    else:
        heads, kinds = {sex: (Unit.NUMBER, counts[..., at]) for at, sex in enumerate(SEXES)}, by_sex
    worth = {"reserve": amounts(values.reserve), "best_estimate": amounts(values.best_estimate)}
    kinds += [people_with(values.reserve), people_with(values.best_estimate)]
    yield from _tables(heads | worth, _LABELS, kinds, source)
    labels = {name: f"{_LABELS[name]}, {stress.post}" for name, stress in stresses.items() if stress.post}
    columns = {name: amounts(loss) for name, loss in losses.items()}
    yield from _tables(columns, _LABELS | labels, [people_with(loss) for loss in losses.values()], source)


def may_show_booked_sums(members: Membership) -> bool:
    """The sums of all rows are the portfolios' totals. Other sums give away the rest too, by subtraction."""
    is_booked = ~np.isnan(members.booked)
    return bool(is_booked.all()) or not any(
        are_few(everyone(members.contract[rows])) for rows in (is_booked, ~is_booked)
    )


def reconciliation(
    members: Membership, reserve: Array, unit: float, source: str, with_row_values: bool
) -> Iterator[Figure]:
    given = np.flatnonzero(~np.isnan(members.booked))
    if not len(given):
        return
    gaps = members.booked[given] - reserve[given]
    sums = {
        "booked": ("Booked", members.booked[given].sum()),
        "calculated": ("Calculated", reserve[given].sum()),
        "gap": ("Gap", gaps.sum()),
    }
    if not (with_row_values or may_show_booked_sums(members)):
        shown = () if are_few(everyone(members.contract[given])) else ("gap",)
        sums = {part: (label, total if part in shown else np.nan) for part, (label, total) in sums.items()}
    table = Table("Rows", (f"{len(given):,} with a booked reserve",), keyed=False)
    totals = {part: (label, Unit.AMOUNT, [total]) for part, (label, total) in sums.items()}
    yield from workings("MB", "reconciled", table, source, totals)

    count = min(_LARGEST_GAPS, len(given))
    largest = np.argpartition(-np.abs(gaps), count - 1)[:count]
    largest = largest[np.argsort(-np.abs(gaps[largest]), kind="stable")]
    columns = {"place": ("Place, from the largest gap", Unit.NUMBER, np.arange(1.0, count + 1))}
    if with_row_values:
        columns = {
            "gap": ("Booked less calculated, in whole units", Unit.NUMBER, (gaps[largest] * unit).round()),
            "share": ("Share of all gaps", Unit.PERCENT, 100 * gaps[largest] / (np.abs(gaps).sum() or np.nan)),
        }
    rows = Table("Row", tuple(map(str, members.row[given[largest]])), keyed=False)
    yield from workings("MB", "outlier", rows, source, columns)
