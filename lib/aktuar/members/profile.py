"""What the liabilities chapter shows. It holds sums over groups, and row numbers, but no one's data."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from aktuar.case.frames import Column
from aktuar.case.member_file import USUAL_RETIREMENT_AGE, Membership
from aktuar.case.schema.members import SEXES, Observation
from aktuar.case.values import OLDEST
from aktuar.expression import Array, Table, Unit
from aktuar.members.bases import Assumptions
from aktuar.members.cohorts import Cohorts, Projection
from aktuar.members.derivation import by_year
from aktuar.members.valuation import Payments, Valuer
from aktuar.model import Figure, workings

_BAND_STARTS = (0, 30, 40, 50, 60, 70, 80, 90)
_BANDS = ("Under 30", *(f"{start} to {start + 9}" for start in _BAND_STARTS[1:-1]), "90 and over")
_STATUSES = ("Not yet retired", "Disabled", "Retired", "Survivors and children")
_BENEFITS = {"old_age": "Old-age pensions", "survivor": "Survivors' pensions", "disability": "Disability pensions"}
_STRESSES = {
    "higher_mortality": "Mortality, I.4",
    "lower_mortality": "Longevity, I.7",
    "higher_disability": "Disability, I.9",
}
_LARGEST_GAPS = 10
_CONFIDENCE = 0.95
# The made-up member of the worked example, whose amounts are in whole units of the currency.
_EXAMPLE_AGE, _EXAMPLE_RATE, _EXAMPLE_PENSIONS = 55.0, 0.025, (100_000, 60_000, 100_000)


def _grouped(
    name: str,
    heading: str,
    labels: Sequence[str],
    groups: Column,
    columns: Mapping[str, tuple[str, Unit, Column]],
    source: str,
) -> Iterator[Figure]:
    present = np.bincount(groups, minlength=len(labels)) > 0
    table = Table(heading, tuple(np.array(labels, object)[present]), keyed=False)
    sums = {
        part: (label, unit, np.bincount(groups, values, len(labels))[present])
        for part, (label, unit, values) in columns.items()
    }
    return workings("MB", name, table, source, sums, with_totals=True)


def membership(members: Membership, reserve: Array, losses: Mapping[str, Array], source: str) -> Iterator[Figure]:
    band = np.clip(members.age // 10 - 2, 0, len(_BANDS) - 1).astype(np.intp)
    status = np.where(
        members.age < members.retirement_age, members.degree > 0, np.where(members.retirement_age > 0, 2, 3)
    )
    # A contract is counted once, in one of its rows.
    one_row, counts = np.empty(members.contract.max() + 1, np.intp), np.zeros(len(band))
    one_row[members.contract] = np.arange(len(band))
    counts[one_row[members.contract]] = 1
    people = {
        sex: (label, Unit.NUMBER, counts * (members.sex == at))
        for at, (sex, label) in enumerate(zip(SEXES, ("Men", "Women"), strict=True))
    }
    columns = (
        people
        | {"reserve": ("Reserve", Unit.AMOUNT, reserve)}
        | {name: (_STRESSES[name], Unit.AMOUNT, loss) for name, loss in losses.items()}
    )
    yield from _grouped("age", "Age", _BANDS, band, columns, source)
    yield from _grouped("status", "Status", _STATUSES, status, columns, source)


def reconciliation(members: Membership, reserve: Array, source: str) -> Iterator[Figure]:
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
        "largest",
        rows,
        source,
        {
            "gap": ("Booked less calculated", Unit.AMOUNT, gaps[largest]),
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
    cohorts = Cohorts.covering(ages[0], ages[-1], now)
    at = np.searchsorted(cohorts.ages, ages)
    lives = {}
    for name, basis in bases.items():
        lives[name] = basis
        if basis.death_mortality != basis.mortality:
            lives[f"{name}, death"] = replace(basis, mortality=basis.death_mortality)
    years = np.array(
        [
            [(Projection(cohorts, basis, sex).alive() * cohorts.until(OLDEST)).sum(axis=1)[at] for sex in (0, 1)]
            for basis in lives.values()
        ]
    )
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


def worked_example(tariff: Assumptions, now: float) -> Iterator[Figure]:
    source = "A made-up member"
    facts = {"age": ("Age", _EXAMPLE_AGE), "retirement": ("Retirement age", USUAL_RETIREMENT_AGE)}
    amounts = {
        name: (label.removesuffix("s"), Unit.NUMBER, np.array([amount]))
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
    (paid,) = valuer.payments(valuer.matrices(tariff))
    values = np.add.reduceat(paid[0, 0] * (1 + _EXAMPLE_RATE) ** -times, np.searchsorted(times, starts), axis=1).round()
    columns = {
        name: (label.removesuffix("s"), Unit.NUMBER, found)
        for (name, label), found in zip(_BENEFITS.items(), values, strict=True)
    }
    yield from workings(
        "MB", "value", table, source, columns | {"all": ("Together", Unit.NUMBER, values.sum(axis=0))}, with_totals=True
    )


def experience(rows: Sequence[Observation], best: Assumptions, now: float, source: str) -> Iterator[Figure]:
    """Last year's cases against those expected at the middle of each age and of that year."""
    from scipy.special import gammaincinv

    def deaths(sex: int, age: Array) -> Array:
        return best.mortality(sex, age, now - 0.5)

    for name, label, expected_rate in (("deaths", "Deaths", deaths), ("new_disabled", "New cases", best.incidence)):
        if not (given := [row for row in rows if getattr(row, name) is not None]):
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
        low, high = (
            np.where(actual > 0, gammaincinv(np.maximum(actual, 1e-9), tail), 0),
            gammaincinv(actual + 1, 1 - tail),
        )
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
            "MB", name, Table("Age", (*(_BANDS[at] for at in present), "All ages"), keyed=False), source, columns
        )
