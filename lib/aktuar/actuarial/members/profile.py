"""What the liabilities chapter shows of the payments, the bases and the experience."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from aktuar.actuarial.members.bases import Assumptions
from aktuar.actuarial.members.benefits import COVERS, alive, new_disability, widowed
from aktuar.actuarial.members.cohorts import STEP, Cohorts, Lives
from aktuar.actuarial.members.derivation import by_year
from aktuar.actuarial.members.groups import FEWEST_PEOPLE
from aktuar.actuarial.members.keys import BENEFIT_COLUMNS, EARNED, FEMALE, MALE, SEXES, Observation
from aktuar.actuarial.members.member_file import USUAL_RETIREMENT_AGE, Membership
from aktuar.actuarial.members.membership import BAND_STARTS, ages
from aktuar.actuarial.members.valuation import Payments, Scenario, Valuer
from aktuar.case.values import OLDEST
from aktuar.engine import Figure, workings
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.messages import phrase, worded

_CONFIDENCE = 0.95
_EXPECTANCY_AGES = (40, USUAL_RETIREMENT_AGE, 80)
# The made-up member of the worked example, whose amounts are in whole units of the currency.
_EXAMPLE_AGE, _EXAMPLE_RATE = 55.0, 0.025
_EXAMPLE_PENSIONS = {"old_age_pension": 100_000, "survivor_pension": 60_000, "disability_pension": 100_000}


def yearly_payments(payments: Payments, source: str) -> Iterator[Figure]:
    yearly = np.maximum(by_year(payments, payments.best_estimate.sum(axis=(0, 1))), 0)
    years = int(np.flatnonzero(yearly.sum(axis=0) >= 1e-4 * yearly.sum(axis=0).max())[-1]) + 1
    names = COVERS if len(yearly) > 1 else {"all": "All benefits"}
    columns = {
        name: (label, Unit.AMOUNT, values[:years]) for (name, label), values in zip(names.items(), yearly, strict=True)
    }
    return workings("MB", "paid", Table("Year", tuple(map(str, range(1, years + 1)))), source, columns)


def _life_expectancy(basis: Assumptions, sex: int, age: int, now: float) -> float:
    if not basis.mortality.covers(sex, age):
        return np.nan
    cohort = Cohorts(age, 1, math.ceil((OLDEST - age) / STEP), now)
    return float((alive(Lives(cohort, basis, sex)) * cohort.until(OLDEST)).sum().round(2))


def life_expectancies(bases: Mapping[str, Assumptions], now: float, source: str) -> Iterator[Figure]:
    shown = {}
    for name, basis in bases.items():
        shown[name] = basis
        if basis.death_mortality != basis.mortality:
            shown[worded("{basis}, death", basis=phrase(name))] = replace(basis, mortality=basis.death_mortality)
    columns = {}
    for sex, word in ((MALE, "Man"), (FEMALE, "Woman")):
        for age in _EXPECTANCY_AGES:
            years = [_life_expectancy(basis, sex, age, now) for basis in shown.values()]
            columns[f"{SEXES[sex]}_{age}"] = f"{word} of {age}", Unit.YEARS, years
    return workings("MB", "expectancy", Table("Basis", tuple(shown), keyed=False), source, columns)


def _example_member(source: str) -> Membership:
    return Membership(
        source,
        row=np.array([1]),
        contract=np.array([0]),
        portfolio=np.array([0]),
        sex=np.array([FEMALE]),
        age=np.array([_EXAMPLE_AGE]),
        rate=np.array([_EXAMPLE_RATE]),
        retirement_age=np.array([USUAL_RETIREMENT_AGE], float),
        end_age=np.array([OLDEST], float),
        amounts={name: np.array([_EXAMPLE_PENSIONS.get(name, 0)], float) for name in BENEFIT_COLUMNS},
        degree=np.zeros(1),
        booked=np.array([np.nan]),
        survivor_years=np.array([np.inf]),
        layer=np.array([EARNED]),
        regulation=np.array([-1]),
        employer=np.array([0]),
    )


def worked_example(tariff: Assumptions, covered: Collection[str], now: float) -> Iterator[Figure]:
    """`covered` are the covers that the tariff has a basis for."""
    source = "A made-up member"
    has_woman = all(life.covers(FEMALE, _EXAMPLE_AGE) for life in (tariff.mortality, tariff.death_mortality))
    if not (has_woman and tariff.mortality.covers(MALE, _EXAMPLE_AGE + tariff.age_difference)):
        return
    names = {name: label.removesuffix("s") for name, label in COVERS.items()}
    facts = {
        "age": ("Age", Unit.YEARS, _EXAMPLE_AGE),
        "retirement": ("Retirement age", Unit.YEARS, USUAL_RETIREMENT_AGE),
        "rate": ("Guaranteed rate", Unit.RATE, _EXAMPLE_RATE),
    }
    for name, amount in zip(names, _EXAMPLE_PENSIONS.values(), strict=True):
        facts[name] = names[name], Unit.NUMBER, amount if name in covered else 0
    yield from workings("MB", "example", Table("Member", ("A woman",), keyed=False), source, facts)

    valuer = Valuer(_example_member(source), now, abs(tariff.age_difference))
    cohorts, times = valuer.cohorts, valuer.cohorts.times
    women, own = Lives(cohorts, tariff, FEMALE), int(np.searchsorted(cohorts.ages, _EXAMPLE_AGE))
    starts = np.array([0, 5, 10, 12, 15, 20, 25, 30, 35, 40, 45], float)
    middles = starts + np.diff(starts, append=50) / 2
    table = Table("Years ahead", (*(f"{low:g} to {high:g}" for low, high in pairwise(starts)), "45 on"), keyed=False)
    is_working = middles < USUAL_RETIREMENT_AGE - _EXAMPLE_AGE
    chances = {
        "time": ("Middle, t", Unit.YEARS, middles),
        "intensity": ("Mortality, μ", Unit.NUMBER, tariff.mortality(FEMALE, _EXAMPLE_AGE + middles, now + middles)),
        "alive": ("Alive, p", Unit.NUMBER, np.interp(middles, times, alive(women)[own])),
        "widowed": ("Partner left, s", Unit.NUMBER, np.interp(middles, times, widowed(women)[own])),
        "disabled": ("Disabled, j", Unit.NUMBER, np.interp(middles, times, new_disability(women)[own]) * is_working),
        "discount": ("Discount, v", Unit.NUMBER, (1 + _EXAMPLE_RATE) ** -middles),
    }
    columns = {part: (label, unit, values.round(5)) for part, (label, unit, values) in chances.items()}
    yield from workings("MB", "step", table, source, columns)
    (paid,) = valuer.payments(Scenario(tariff))
    values = np.add.reduceat(paid[0, 0] * (1 + _EXAMPLE_RATE) ** -times, np.searchsorted(times, starts), axis=1).round()
    columns = {name: (names[name], Unit.NUMBER, value) for name, value in zip(names, values, strict=True)}
    columns["all"] = "Together", Unit.NUMBER, values.sum(axis=0)
    yield from workings("MB", "value", table, source, columns, with_totals=True)


def _poisson_interval(counts: Array) -> tuple[Array, Array]:
    """Garwood's exact interval for the mean behind each count."""
    from scipy.special import gammaincinv

    tail = (1 - _CONFIDENCE) / 2
    return np.where(counts > 0, gammaincinv(counts, tail), 0), gammaincinv(counts + 1, 1 - tail)


def _with_enough_exposure(years_lived: Array) -> list[list[int]]:
    """Age bands, joined until five years were lived in each. It takes five people to live them in one year."""
    runs: list[list[int]] = [[]]
    for band in range(len(BAND_STARTS)):
        if min(years_lived[runs[-1]].sum(), years_lived[band:].sum()) >= FEWEST_PEOPLE:
            runs.append([])
        runs[-1].append(band)
    return runs


def experience(rows: Sequence[Observation], best: Assumptions, now: float, source: str) -> Iterator[Figure]:
    """Last year's cases against those expected at the middle of each age and of that year."""

    def deaths(sex: int, age: Array) -> Array:
        return best.mortality(sex, age, now - 0.5)

    for name, label, expected_rate in (("deaths", "Deaths", deaths), ("new_disabled", "New cases", best.incidence)):
        given = [row for row in rows if getattr(row, name) is not None]
        # No one becomes disabled at the ages that the table leaves out.
        given = [row for row in given if name == "deaths" or best.incidence.has_row(SEXES.index(row.sex), row.age)]
        if sum(row.exposure for row in given) < FEWEST_PEOPLE:
            continue
        band = np.digitize([row.age for row in given], BAND_STARTS[1:])
        rates = [expected_rate(SEXES.index(row.sex), np.array([row.age + 0.5]))[0] for row in given]
        exposures, cases = np.array([(row.exposure, getattr(row, name)) for row in given]).T
        by_band = [np.bincount(band, column, len(BAND_STARTS)) for column in (exposures, cases, exposures * rates)]
        runs = _with_enough_exposure(by_band[0].astype(float))
        runs = [*runs, list(range(len(BAND_STARTS)))] if len(runs) > 1 else runs
        years, actual, expected = (np.array([column[run].sum() for run in runs]) for column in by_band)
        low, high = _poisson_interval(actual)
        per_expected = 100 / np.where(expected > 0, expected, np.nan)
        columns = {
            "years": ("Years lived", Unit.NUMBER, years.round()),
            "actual": (label, Unit.NUMBER, actual),
            "expected": ("Expected", Unit.NUMBER, expected.round(1)),
            "ratio": ("Actual ÷ expected", Unit.PERCENT, actual * per_expected),
            "low": (f"{_CONFIDENCE * 100:g} % from", Unit.PERCENT, low * per_expected),
            "high": ("to", Unit.PERCENT, high * per_expected),
        }
        yield from workings("MB", name, Table("Age", tuple(map(ages, runs)), keyed=False), source, columns)
