"""What the liabilities chapter shows. It holds sums over groups, and row numbers, but no one's data."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from aktuar.case.member_file import USUAL_RETIREMENT_AGE, Membership
from aktuar.case.schema.members import SEXES, Observation
from aktuar.case.values import OLDEST
from aktuar.expression import Array, Table, Unit
from aktuar.members.bases import Assumptions
from aktuar.members.cohorts import STEP, Cohorts, Projection
from aktuar.members.derivation import by_year
from aktuar.members.valuation import Payments, Scenario, Valuer
from aktuar.model import Figure, workings

_BAND_STARTS = (0, 30, 40, 50, 60, 70, 80, 90)
_STATUSES = ("Not yet retired", "Disabled", "Retired", "Survivors and children")
_BENEFITS = {"old_age": "Old-age pensions", "survivor": "Survivors' pensions", "disability": "Disability pensions"}
_FEWEST_PEOPLE = 5
_AMOUNTS = {
    "reserve": "Reserve",
    "higher_mortality": "Mortality, I.4",
    "lower_mortality": "Longevity, I.7",
    "higher_disability": "Disability, I.9",
}
_LARGEST_GAPS = 10
_CONFIDENCE = 0.95
# The made-up member of the worked example, whose amounts are in whole units of the currency.
_EXAMPLE_AGE, _EXAMPLE_RATE, _EXAMPLE_PENSIONS = 55.0, 0.025, (100_000, 60_000, 100_000)


def _large_enough(people: Array) -> list[list[int]]:
    """Neighbouring groups are joined until each has so many people that no one can be picked out."""
    joined: list[list[int]] = []
    for at in np.flatnonzero(people).tolist():
        if not joined or people[joined[-1]].sum() >= _FEWEST_PEOPLE:
            joined.append([])
        joined[-1].append(at)
    if len(joined) > 1 and people[joined[-1]].sum() < _FEWEST_PEOPLE:
        joined[-2:] = [joined[-2] + joined[-1]]
    return joined


def _ages(bands: Sequence[int]) -> str:
    start, end = _BAND_STARTS[bands[0]], (*_BAND_STARTS, 0)[bands[-1] + 1]
    if start and end:
        return f"{start} to {end - 1}"
    return f"{start} and over" if start else f"Under {end}" if end else "All ages"


def _statuses(groups: Sequence[int]) -> str:
    return "; ".join(_STATUSES[at] for at in groups).capitalize()


def membership(members: Membership, reserve: Array, losses: Mapping[str, Array], source: str) -> Iterator[Figure]:
    band = np.clip((members.age * 0.1).astype(np.int8) - 2, 0, len(_BAND_STARTS) - 1)
    is_working = members.age < members.retirement_age
    status = np.where(is_working, members.degree > 0, np.int8(2) + (members.retirement_age == 0))
    shape = (len(_BAND_STARTS), len(_STATUSES), len(SEXES))
    cells = ((band * shape[1] + status) * shape[2] + members.sex).astype(np.intp)
    # A contract is counted once, in one of its rows.
    of_contracts = np.empty(members.contract.max() + 1, np.intp)
    of_contracts[members.contract] = cells
    people = np.bincount(of_contracts, minlength=math.prod(shape)).reshape(shape)
    sums = {
        sex: (label, Unit.NUMBER, people[..., at])
        for at, (sex, label) in enumerate(zip(SEXES, ("Men", "Women"), strict=True))
    }
    for name, values in {"reserve": reserve, **losses}.items():
        sums[name] = _AMOUNTS[name], Unit.AMOUNT, np.bincount(cells, values, people.size).reshape(shape).sum(axis=2)
    # A group of second layers alone has amounts and no people.
    size = people.sum(axis=2) + 1e-6 * (sums["reserve"][2] != 0)
    for heading, other_axis, named in (("Age", 1, _ages), ("Status", 0, _statuses)):
        groups = _large_enough(size.sum(axis=other_axis))
        columns = {
            part: (label, unit, [values.sum(axis=other_axis)[group].sum() for group in groups])
            for part, (label, unit, values) in sums.items()
        }
        table = Table(heading, tuple(map(named, groups)), keyed=False)
        yield from workings("MB", heading.lower(), table, source, columns, with_totals=True)


def reconciliation(members: Membership, reserve: Array, unit: float, source: str) -> Iterator[Figure]:
    given = np.flatnonzero(~np.isnan(members.booked))
    if not len(given):
        return
    gaps = members.booked[given] - reserve[given]
    count = min(_LARGEST_GAPS, len(given))
    largest = np.argpartition(-np.abs(gaps), count - 1)[:count]
    largest = largest[np.argsort(-np.abs(gaps[largest]), kind="stable")]
    sums = {
        "booked": ("Booked", members.booked[given]),
        "calculated": ("Calculated", reserve[given]),
        "gap": ("Gap", gaps),
    }
    table = Table("Rows", (f"{len(given):,} with a booked reserve",), keyed=False)
    yield from workings(
        "MB",
        "reconciled",
        table,
        source,
        {part: (label, Unit.AMOUNT, values.sum(keepdims=True)) for part, (label, values) in sums.items()},
    )
    # A row's own reserve would say something about one person, so only its gap is shown.
    rows = Table("Row", tuple(map(str, members.row[given[largest]])), keyed=False)
    share = 100 * gaps[largest] / (np.abs(gaps).sum() or np.nan)
    yield from workings(
        "MB",
        "outlier",
        rows,
        source,
        {
            "gap": ("Booked less calculated, in whole units", Unit.NUMBER, (gaps[largest] * unit).round()),
            "share": ("Share of all gaps", Unit.PERCENT, share),
        },
    )


def yearly_payments(payments: Payments, source: str) -> Iterator[Figure]:
    yearly = np.maximum(by_year(payments, payments.best_estimate.sum(axis=(0, 1))), 0)
    years = int(np.flatnonzero(yearly.sum(axis=0) >= 1e-4 * yearly.sum(axis=0).max())[-1]) + 1
    names = _BENEFITS if len(yearly) > 1 else {"all": "All benefits"}
    columns = {
        name: (label, Unit.AMOUNT, values[:years]) for (name, label), values in zip(names.items(), yearly, strict=True)
    }
    return workings("MB", "paid", Table("Year", tuple(map(str, range(1, years + 1)))), source, columns)


def life_expectancies(bases: Mapping[str, Assumptions], now: float, source: str) -> Iterator[Figure]:
    ages = (40, USUAL_RETIREMENT_AGE, 80)
    cohorts = [Cohorts(age, 1, math.ceil((OLDEST - age) / STEP), now) for age in ages]
    lives = {}
    for name, basis in bases.items():
        lives[name] = basis
        if basis.death_mortality != basis.mortality:
            lives[f"{name}, death"] = replace(basis, mortality=basis.death_mortality)
    years = np.array(
        [
            [[(Projection(one, basis, sex).alive() * one.until(OLDEST)).sum() for one in cohorts] for sex in (0, 1)]
            for basis in lives.values()
        ]
    )
    is_covered = [[[one.mortality.covers(sex, age) for age in ages] for sex in (0, 1)] for one in lives.values()]
    years = np.where(is_covered, years, np.nan)
    columns = {
        f"{sex}_{age}": (f"{word} of {age}", Unit.YEARS, years[:, one, other])
        for one, (sex, word) in enumerate(zip(SEXES, ("Man", "Woman"), strict=True))
        for other, age in enumerate(ages)
    }
    return workings(
        "MB",
        "expectancy",
        Table("Basis", tuple(lives), keyed=False),
        source,
        {part: (label, unit, values.round(2)) for part, (label, unit, values) in columns.items()},
    )


def worked_example(tariff: Assumptions, covered: Collection[str], now: float) -> Iterator[Figure]:
    """`covered` are the benefits that the tariff has a basis for."""
    source = "A made-up member"
    lives = ((tariff.mortality, 1, 0), (tariff.death_mortality, 1, 0), (tariff.mortality, 0, tariff.age_difference))
    if not all(life.covers(sex, _EXAMPLE_AGE + older_by) for life, sex, older_by in lives):
        return
    facts = {"age": ("Age", _EXAMPLE_AGE), "retirement": ("Retirement age", USUAL_RETIREMENT_AGE)}
    amounts = {
        name: (label.removesuffix("s"), Unit.NUMBER, np.array([amount * (name in covered)]))
        for (name, label), amount in zip(_BENEFITS.items(), _EXAMPLE_PENSIONS, strict=True)
    }
    columns = {name: (label, Unit.YEARS, np.array([value])) for name, (label, value) in facts.items()}
    columns |= {"rate": ("Guaranteed rate", Unit.RATE, np.array([_EXAMPLE_RATE]))} | amounts
    yield from workings("MB", "example", Table("Member", ("A woman",), keyed=False), source, columns)

    numbers = (_EXAMPLE_AGE, _EXAMPLE_RATE, USUAL_RETIREMENT_AGE, OLDEST, *_EXAMPLE_PENSIONS, 0, np.nan)
    member = Membership(
        source, *(np.array([code]) for code in (1, 0, 0, 1)), *(np.array([float(number)]) for number in numbers)
    )
    valuer = Valuer(member, now, abs(tariff.age_difference))
    cohorts, times = valuer.cohorts, valuer.cohorts.times
    projection, own = Projection(cohorts, tariff, 1), int(np.searchsorted(cohorts.ages, _EXAMPLE_AGE))
    starts = np.array([0, 5, 10, 12, 15, 20, 25, 30, 35, 40, 45], float)
    middles = starts + np.diff(starts, append=50) / 2
    table = Table("Years ahead", (*(f"{low:g} to {high:g}" for low, high in pairwise(starts)), "45 on"), keyed=False)
    widowed = projection.widowed()[own] / cohorts.until(np.inf)[own]
    is_working = middles < USUAL_RETIREMENT_AGE - _EXAMPLE_AGE
    chances = {
        "time": ("Middle, t", Unit.YEARS, middles),
        "intensity": ("Mortality, μ", Unit.NUMBER, tariff.mortality(1, _EXAMPLE_AGE + middles, now + middles)),
        "alive": ("Alive, p", Unit.NUMBER, np.interp(middles, times, projection.alive()[own])),
        "widowed": ("Partner left, s", Unit.NUMBER, np.interp(middles, times, widowed)),
        "disabled": ("Disabled, j", Unit.NUMBER, np.interp(middles, times, projection.disabled()[1][own]) * is_working),
        "discount": ("Discount, v", Unit.NUMBER, (1 + _EXAMPLE_RATE) ** -middles),
    }
    yield from workings(
        "MB",
        "step",
        table,
        source,
        {part: (label, unit, values.round(5)) for part, (label, unit, values) in chances.items()},
    )
    (paid,) = valuer.payments(Scenario(tariff))
    values = np.add.reduceat(paid[0, 0] * (1 + _EXAMPLE_RATE) ** -times, np.searchsorted(times, starts), axis=1).round()
    columns = {
        name: (label.removesuffix("s"), Unit.NUMBER, found)
        for (name, label), found in zip(_BENEFITS.items(), values, strict=True)
    }
    yield from workings(
        "MB", "value", table, source, columns | {"all": ("Together", Unit.NUMBER, values.sum(axis=0))}, with_totals=True
    )


def _poisson_mean(count: int, probability: float) -> float:
    """The mean at which at most `count` cases have that probability. scipy takes too long to import."""
    cases = np.arange(count + 1)
    factorials, low, high = np.cumsum(np.log(np.maximum(cases, 1))), 0.0, 2.0 * count + 20
    for _ in range(45):
        mean = (low + high) / 2
        low, high = (
            (mean, high) if np.exp(cases * math.log(mean) - mean - factorials).sum() > probability else (low, mean)
        )
    return low


def experience(rows: Sequence[Observation], best: Assumptions, now: float, source: str) -> Iterator[Figure]:
    """Last year's cases against those expected at the middle of each age and of that year."""

    def deaths(sex: int, age: Array) -> Array:
        return best.mortality(sex, age, now - 0.5)

    for name, label, expected_rate in (("deaths", "Deaths", deaths), ("new_disabled", "New cases", best.incidence)):
        given = [row for row in rows if getattr(row, name) is not None]
        # No one becomes disabled at the ages that the table leaves out.
        given = [row for row in given if name == "deaths" or best.incidence.has_row(SEXES.index(row.sex), row.age)]
        if not given:
            continue
        band = np.digitize([row.age for row in given], _BAND_STARTS[1:])
        each = [
            (
                row.exposure,
                getattr(row, name),
                row.exposure * expected_rate(SEXES.index(row.sex), np.array([row.age + 0.5]))[0],
            )
            for row in given
        ]
        present = np.unique(band)
        years, actual, expected = (
            np.append(np.bincount(band, column)[present], sum(column)) for column in zip(*each, strict=True)
        )
        tail = (1 - _CONFIDENCE) / 2
        low, high = np.array(
            [(_poisson_mean(count - 1, 1 - tail), _poisson_mean(count, tail)) for count in actual.astype(int)]
        ).T
        per_expected = 100 / np.where(expected > 0, expected, np.nan)
        columns = {
            "years": ("Years lived", Unit.NUMBER, years.round()),
            "actual": (label, Unit.NUMBER, actual),
            "expected": ("Expected", Unit.NUMBER, expected.round(1)),
            "ratio": ("Actual ÷ expected", Unit.PERCENT, actual * per_expected),
            "low": (f"{_CONFIDENCE * 100:g} % from", Unit.PERCENT, low * per_expected),
            "high": ("to", Unit.PERCENT, high * per_expected),
        }
        yield from workings(
            "MB", name, Table("Age", (*(_ages([at]) for at in present), "All ages"), keyed=False), source, columns
        )
