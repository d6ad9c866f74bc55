"""A basis as functions of sex, age and time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from aktuar.actuarial.members.keys import SEXES, Basis, ByAgeAndSex, DisabilityRate, Mortality, MortalityRate
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array

# A table's last probability is often 1. At this intensity, one in 20,000 outlives that year.
_HIGHEST_INTENSITY = 10
_NEVER = 999


def calendar_time(day: date) -> float:
    """The end of the day, in years: 2026.0 for the last of 2025."""
    start = date(day.year, 1, 1)
    return day.year + ((day - start).days + 1) / (date(day.year + 1, 1, 1) - start).days


@dataclass(frozen=True)
class AgeTable:
    """Constant within each year of age. Above the last age, its value holds."""

    # Above the highest age for a sex that the table lacks.
    first_ages: tuple[int, ...]
    values: tuple[tuple[float, ...], ...]

    @staticmethod
    def of(rows: Sequence[ByAgeAndSex], values: Sequence[float]) -> "AgeTable":
        by_sex = [
            sorted((row.age, value) for row, value in zip(rows, values, strict=True) if row.sex == sex) for sex in SEXES
        ]
        # A sex that the table lacks is refused if any member needs it.
        filled = [pairs or [(_NEVER, 0.0)] for pairs in by_sex]
        return AgeTable(
            tuple(pairs[0][0] for pairs in filled), tuple(tuple(value for _, value in pairs) for pairs in filled)
        )

    def has_row(self, sex: int, age: int) -> bool:
        return 0 <= age - self.first_ages[sex] < len(self.values[sex])

    def covers(self, sex: int, age: float) -> bool:
        return age >= self.first_ages[sex]

    def __call__(self, sex: int, age: Array) -> Array:
        values = np.array(self.values[sex])
        return np.asarray(values[np.clip(np.floor(age).astype(int) - self.first_ages[sex], 0, len(values) - 1)])


@dataclass(frozen=True)
class Makeham:
    """K2013's intensity in its base year."""

    pairs: tuple[tuple[float, ...], ...]
    growth: float

    def __call__(self, sex: int, age: Array) -> Array:
        constant, factor = self.pairs[sex]
        return (constant + factor * np.power(10, self.growth * age)) / 1000


@dataclass(frozen=True)
class Improvement:
    """K2013's yearly fall in mortality, which is never a rise."""

    coefficients: tuple[tuple[float, ...], ...]

    def __call__(self, sex: int, age: Array) -> Array:
        level, slope, curvature = self.coefficients[sex]
        return -np.minimum(0, level + slope * age + curvature * age**2) / 100


@dataclass(frozen=True)
class Life:
    """A mortality: the intensity at an age in the base year, and its yearly fall."""

    level: AgeTable | Makeham
    improvement: AgeTable | Improvement
    base_year: float
    scale: float

    def covers(self, sex: int, age: float) -> bool:
        return isinstance(self.level, Makeham) or self.level.covers(sex, age)

    def parts(self, sex: int, age: Array) -> tuple[Array, Array]:
        """The intensity in the base year, and the logarithm of its yearly factor."""
        age = np.maximum(age, 0)
        return self.scale * self.level(sex, age), np.log1p(-self.improvement(sex, age))

    def __call__(self, sex: int, age: Array, time: float | Array) -> Array:
        level, trend = self.parts(sex, age)
        return level * np.exp(trend * (time - self.base_year))


@dataclass(frozen=True)
class Assumptions:
    mortality: Life
    death_mortality: Life
    partner_probability: AgeTable
    age_difference: float
    incidence: AgeTable
    recovery: AgeTable


def life_of(keys: Mortality, on: date) -> Life:
    if keys.basis:
        basis = Parameters("k2013", on)
        pairs, trend = (tuple(tuple(basis[name][sex]) for sex in SEXES) for name in (keys.basis, "improvement"))
        return Life(Makeham(pairs, basis["growth"]), Improvement(trend), basis["base_year"], keys.scale)
    level = AgeTable.of(keys.table, [_intensity(row) for row in keys.table])
    improvement = AgeTable.of(keys.table, [row.improvement or 0 for row in keys.table])
    return Life(level, improvement, keys.base_year or calendar_time(on), keys.scale)


def _intensity(row: MortalityRate) -> float:
    with np.errstate(divide="ignore"):
        intensity = row.intensity or 0 if row.probability is None else -np.log1p(-row.probability)
    return min(float(intensity), _HIGHEST_INTENSITY)


def disability_rates(basis: Basis, tariff: Basis) -> list[DisabilityRate]:
    """A basis may give a scale alone, on the tariff's table."""
    return next((keys.table for keys in (basis.disability, tariff.disability) if keys and keys.table), [])


def assumptions_of(basis: Basis, tariff: Basis, on: date) -> Assumptions:
    """A benefit whose assumptions are missing is refused before this, if any member has it."""
    partner, disability = basis.partner or tariff.partner, basis.disability or tariff.disability
    at_every_age = (partner.probability or 0 if partner else 0,)
    probability = AgeTable((0, 0), (at_every_age, at_every_age))
    if partner and partner.table:
        probability = AgeTable.of(partner.table, [row.probability for row in partner.table])
    rates = disability_rates(basis, tariff) or (tariff.disability.table if tariff.disability else [])
    scale = disability.scale if disability else 1
    return Assumptions(
        mortality=life_of(basis.mortality, on),
        death_mortality=life_of(basis.death_mortality or basis.mortality, on),
        partner_probability=probability,
        age_difference=partner.age_difference if partner else 0,
        incidence=AgeTable.of(rates, [scale * row.incidence for row in rates]),
        recovery=AgeTable.of(rates, [row.recovery for row in rates]),
    )
