"""Values the members' benefits: each row under each stress, and each portfolio's payments over time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.case.frames import Column
from aktuar.case.member_file import Membership
from aktuar.case.schema.liabilities import GUARANTEED
from aktuar.expression import Array
from aktuar.members.bases import Assumptions
from aktuar.members.cohorts import Cohorts, Projection
from aktuar.members.placing import Placement, distinct, place

BENEFITS = ("old_age", "survivor", "disability")
Discount = Callable[[Array], Array]
# With more rates than this, each row is shared between the two nearest on a grid, which costs 0.005 % at most.
_MOST_RATES, _RATE_STEP = 60, 0.0005


@dataclass(frozen=True)
class Stresses:
    higher_mortality: float
    lower_mortality: float
    first_year_disability: float
    later_disability: float


@dataclass(frozen=True)
class Payments:
    """Expected payments by portfolio, guaranteed rate, benefit and time."""

    times: Array
    rates: Array
    tariff: Array
    best_estimate: Array

    def at_guaranteed_rates(self, payments: Array) -> Array:
        discounted: Array = payments * ((1 + self.rates[:, np.newaxis]) ** -self.times)[:, np.newaxis]
        return discounted


@dataclass(frozen=True)
class RowValues:
    """One value for each row: the reserve on the tariff, and the others on the curve."""

    reserve: Array
    best_estimate: Array
    higher_mortality: Array
    lower_mortality: Array
    higher_disability: Array


@dataclass(frozen=True)
class _Part:
    """A benefit, or a piece of one, whose value is linear in one matrix."""

    benefit: int
    matrix: str
    placement: Placement


def _parts(members: Membership, cohorts: Cohorts) -> list[_Part]:
    def part(benefit: int, matrix: str, amount: Array, end_age: Array | None, power: int = 1) -> _Part:
        return _Part(benefit, matrix, place(cohorts, members.sex, members.age, amount, end_age, power))

    retirement = members.retirement_age
    parts = [
        # A deferred pension is one until its end, less one until its start.
        part(0, "alive", members.old_age, members.end_age),
        part(0, "alive", -members.old_age, np.minimum(retirement, members.end_age)),
        part(1, "widowed", members.survivor, None),
        part(2, "still_disabled", members.disability * members.degree, retirement),
        part(2, "newly_disabled", members.disability, retirement, power=2),
    ]
    return [one for one in parts if len(one.placement.rows)]


class _Matrices(dict[str, Array]):
    """One sex's matrices under one stress, each made when it is first asked for."""

    def __init__(
        self, projection: Projection, mortality: float, shares: "dict[str, Array]", incidence: tuple[float, float]
    ) -> None:
        self._projection, self._mortality, self._shares, self._incidence = projection, mortality, shares, incidence

    def __missing__(self, name: str) -> Array:
        if name == "alive":
            self[name] = self._projection.alive(self._mortality)
        elif name == "widowed":
            self[name] = self._projection.widowed(self._mortality)
        else:
            if not self._shares:
                self._shares["still_disabled"], self._shares["newly_disabled"] = self._projection.disabled(
                    *self._incidence
                )
            self[name] = self._shares[name] * self["alive"]
        return self[name]


class Valuer:
    def __init__(self, members: Membership, now: float, partner_gap: float = 0) -> None:
        self._members = members
        self.cohorts = Cohorts.covering(float(members.age.min()), float(members.age.max()), now, partner_gap)
        self._parts = _parts(members, self.cohorts)
        self.rates, self._layers = self._rate_layers()
        self._projections: dict[Assumptions, list[Projection]] = {}
        self._shares: dict[object, dict[str, Array]] = {}

    def _rate_layers(self) -> tuple[Array, list[tuple[Column, Array | None]]]:
        rates, places = distinct(self._members.rate)
        if len(rates) <= _MOST_RATES:
            return rates, [(places, None)]
        position = (self._members.rate - rates[0]) / _RATE_STEP
        lower = position.astype(np.intp)
        grid = rates[0] + _RATE_STEP * np.arange(lower.max() + 2, dtype=float)
        return grid, [(lower, lower + 1 - position), (lower + 1, position - lower)]

    def matrices(
        self, basis: Assumptions, mortality: float = 1, incidence: tuple[float, float] = (1, 1)
    ) -> list[_Matrices]:
        projections = self._projections.setdefault(basis, [Projection(self.cohorts, basis, sex) for sex in (0, 1)])
        return [
            _Matrices(projection, mortality, self._shares.setdefault((basis, sex, incidence), {}), incidence)
            for sex, projection in enumerate(projections)
        ]

    def _weighted(self, part: _Part, matrices: list[_Matrices]) -> Iterator[tuple[int, int, Array]]:
        for sex, of_sex in enumerate(matrices):
            for at, end_age in enumerate(part.placement.end_ages):
                matrix = of_sex[part.matrix]
                yield sex, at, matrix if end_age is None else matrix * self.cohorts.until(end_age)

    def _factors(self, part: _Part, matrices: list[_Matrices], discount: Array) -> Array:
        """For each of the discount's rows."""
        factors = np.empty((len(discount), *part.placement.shape))
        for sex, at, weighted in self._weighted(part, matrices):
            factors[:, sex, at] = discount @ weighted.T
        return factors

    def on_curve(self, matrices: list[_Matrices], discount: Discount, benefits: tuple[int, ...] = (0, 1, 2)) -> Array:
        values, factors = np.zeros(len(self._members.age)), discount(self.cohorts.times)[np.newaxis]
        for part in self._parts:
            if part.benefit in benefits:
                values[part.placement.rows] += part.placement.values(self._factors(part, matrices, factors))
        return np.maximum(values, 0)

    def at_guaranteed_rates(self, matrices: list[_Matrices]) -> Array:
        values, discount = np.zeros(len(self._members.age)), (1 + self.rates[:, np.newaxis]) ** -self.cohorts.times
        for part in self._parts:
            factors, rows = self._factors(part, matrices, discount), part.placement.rows
            for layers, shares in self._layers:
                found = part.placement.values(factors, layers)
                values[rows] += found if shares is None else found * shares[rows]
        return np.maximum(values, 0)

    def payments(self, *bases: list[_Matrices]) -> list[Array]:
        groups = len(GUARANTEED) * len(self.rates)
        found = [np.zeros((groups, len(BENEFITS), len(self.cohorts.times))) for _ in bases]
        for part in self._parts:
            first = self._members.portfolio * len(self.rates)
            weights = np.sum(
                [part.placement.weights(first + layers, groups, shares) for layers, shares in self._layers], axis=0
            )
            for payments, matrices in zip(found, bases, strict=True):
                for sex, at, weighted in self._weighted(part, matrices):
                    payments[:, part.benefit] += weights[:, sex, at] @ weighted
        return [payments.reshape(len(GUARANTEED), len(self.rates), len(BENEFITS), -1) for payments in found]


def value_members(
    members: Membership, tariff: Assumptions, best: Assumptions, stresses: Stresses, now: float, discount: Discount
) -> tuple[Payments, RowValues]:
    valuer = Valuer(members, now, max(abs(tariff.age_difference), abs(best.age_difference)))
    on_tariff, expected = valuer.matrices(tariff), valuer.matrices(best)
    payments = Payments(valuer.cohorts.times, valuer.rates, *valuer.payments(on_tariff, expected))
    pensions, disability = valuer.on_curve(expected, discount, (0, 1)), valuer.on_curve(expected, discount, (2,))
    more_disabled = valuer.matrices(best, incidence=(stresses.first_year_disability, stresses.later_disability))
    return payments, RowValues(
        reserve=valuer.at_guaranteed_rates(on_tariff),
        best_estimate=pensions + disability,
        higher_mortality=valuer.on_curve(valuer.matrices(best, stresses.higher_mortality), discount),
        lower_mortality=valuer.on_curve(valuer.matrices(best, stresses.lower_mortality), discount),
        higher_disability=pensions + valuer.on_curve(more_disabled, discount, (2,)),
    )


def counted_losses(contracts: Column, stressed: Array, best_estimate: Array) -> Array:
    """Each row's change under a stress, or nothing if its contract as a whole would become cheaper."""
    change = stressed - best_estimate
    losses: Array = change * (np.bincount(contracts, change) > 0)[contracts]
    return losses
