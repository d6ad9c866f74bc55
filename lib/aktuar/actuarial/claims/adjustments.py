"""What is done to a triangle before it is developed: large claims are taken out, and past inflation."""

from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.claims.keys import Claims, ClaimsInflation, LargeClaim
from aktuar.actuarial.claims.triangle import Triangle
from aktuar.engine.expression import Array, Column
from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.engine.messages import named
from aktuar.files.tree import Key


@dataclass(frozen=True)
class LargeClaims:
    names: tuple[str, ...]
    # Each claim's row in the triangle.
    origins: Column
    # Cumulative, by claim and age.
    paid: Array
    incurred: Array

    @property
    def reserves(self) -> Array:
        return self.incurred[:, -1] - self.paid[:, -1]

    def by_origin(self, amounts: Array, count: int) -> Array:
        return np.asarray((self.origins == np.arange(count)[:, np.newaxis]) @ amounts)


def large_claims(case: Case, claims: Claims, triangle: Triangle, key: Key) -> LargeClaims:
    histories: dict[str, dict[int, LargeClaim]] = {}
    origins, problems = dict[str, int](), []
    for at, row in enumerate(claims.large_claims):
        origin = triangle.row_of(row.origin)
        age = None if origin is None else triangle.timeline.age(triangle.starts[origin], row.development)
        if origin is None:
            column, text = "origin", f"the triangle has no origin {row.origin}"
        elif origins.setdefault(row.claim, origin) != origin:
            column, text = "origin", f"the claim's other rows have the origin {triangle.origins[origins[row.claim]]}"
        elif age is None or age < 0:
            column, text = (
                "development",
                f"found {row.development}; expected one of its origin's, as `paid` writes them",
            )
        elif age > triangle.ages[origin]:
            column, text = "development", f"found {row.development}, which is after the triangle's last for its origin"
        elif histories.setdefault(row.claim, {}).setdefault(age, row) is not row:
            column, text = "development", f"the claim has another row in that {triangle.timeline.word}"
        else:
            continue
        problems.append(Problem(case.place(*key, "large_claims", at, column), text))
    if problems:
        raise InputError(problems)
    names = tuple(sorted(histories, key=lambda name: (origins[name], name)))
    paid, incurred = np.zeros((2, len(names), triangle.amounts.shape[1]))
    for at, name in enumerate(names):
        for age, row in sorted(histories[name].items()):
            paid[at, age:], incurred[at, age:] = row.paid, row.incurred
    return LargeClaims(names, np.array([origins[name] for name in names], int), paid, incurred)


def in_todays_prices(triangle: Triangle, inflation: ClaimsInflation, place: str) -> Triangle:
    """Each payment is raised from the middle of its period to the end of the last."""
    per_year, periods = triangle.timeline.per_year, np.arange(triangle.first, triangle.last_period + 1)
    years, by_year = (periods // per_year).tolist(), {row.year: row.rate for row in inflation.past_by_year}
    if by_year and (lacking := sorted(set(years) - by_year.keys())):
        raise refusal(place, f"there is no rate for {named('year', lacking)}")
    growth = (1 + np.array([by_year.get(year, inflation.past or 0) for year in years])) ** (1 / per_year)
    raised = np.cumprod(growth[::-1])[::-1] / np.sqrt(growth)
    cells = np.minimum(triangle.periods, triangle.last_period) - triangle.first
    return triangle.with_amounts((triangle.increments * raised[cells]).cumsum(axis=1))


def coming_prices(inflation: ClaimsInflation, times: Array) -> Array:
    by_year = sorted(inflation.future_by_year, key=lambda row: row.year)
    rates, years = np.array([row.rate for row in by_year] or [inflation.future or 0]), times.astype(int)
    growth = 1 + rates[np.minimum(np.arange(years.max() + 1), len(rates) - 1)]
    return np.asarray(np.append(1, np.cumprod(growth))[years] * growth[years] ** (times - years))
