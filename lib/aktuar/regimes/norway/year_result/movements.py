"""Follows each row through the year: its opening reserve, what it was paid, and the reserve that is held for it.

Every event and every payment falls at mid-year. Only sums by portfolio leave this module.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from aktuar.actuarial.members.bases import Assumptions
from aktuar.actuarial.members.benefits import BENEFITS, COVERS, Benefit
from aktuar.actuarial.members.keys import EARNED
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.valuation import own_threads, reserves
from aktuar.engine import Figure, Title
from aktuar.engine.expression import Array, Column, Mask, Unit
from aktuar.engine.findings import Findings, rows_in, warning
from aktuar.regimes.norway.year_result.keys import PREFIX
from aktuar.regimes.norway.year_result.member_years import OPENING, MemberYears

# The parts of the risk result, in the order of the members' covers, each with its letter in the formulas.
PARTS = {"longevity": "O", "death": "D", "disability": "U"}
TITLES = {
    "opening": Title("RS.opening", "V_0", "Opening reserve", "Inngående premiereserve"),
    "closing": Title("RS.closing", "V_1", "Closing reserve", "Utgående premiereserve"),
    "paid": Title("RS.paid", "U", "Paid, as the member files imply"),
    "opening_interest": Title("RS.opening_interest", "I_0", "A year's interest on the opening reserve"),
    "paid_interest": Title("RS.paid_interest", "I_U", "Half a year's interest on what was paid"),
    **{
        f"{kind}_{part}": Title(f"RS.{kind}_{part}", f"{symbol}_{letter}", f"{label}, {part}")
        for part, letter in PARTS.items()
        for kind, symbol, label in (("rolled", "F", "Rolled forward"), ("held", "H", "Held today"))
    },
}


@dataclass(frozen=True)
class Year:
    tariff: Assumptions
    # The calendar times of the opening and of today, and how much older a member has become.
    then: float
    now: float
    length: float


@dataclass(frozen=True)
class _Movement:
    """Of one part of some rows."""

    part: str
    rows: Membership
    opening: Array | float
    paid: Array
    held: Array


def _benefits_of(cover: str) -> list[Benefit]:
    return [benefit for benefit in BENEFITS if benefit.cover == cover]


def _paid(at_opening: Membership, benefits: Sequence[Benefit], year: Year, start: float, end: Array | float) -> Array:
    """Between two times in the year, with no mortality, waiting or interest."""
    paid = np.zeros(len(at_opening))
    for benefit in benefits:
        if (yearly := benefit.yearly_amount(at_opening) * benefit.drawn(at_opening, year.tariff)).any():
            first, last = benefit.paying_ages(at_opening)
            time = np.minimum(last, at_opening.age + end) - np.maximum(first, at_opening.age + start)
            paid += yearly * np.maximum(time, 0)
    return paid


def _highest(values: Array, people: Column, count: int) -> Array:
    """By person; NaN for one who is not in the file."""
    highest = np.full(count, -np.inf)
    np.maximum.at(highest, people, values)
    return np.where(highest > -np.inf, highest, np.nan)


def _with_another_degree(years: MemberYears, closing: Membership) -> Mask:
    """By person: those in both files whose degree of disability has changed before their retirement age."""
    count = len(years.is_dead)
    before, retirement = (
        _highest(values, years.then, count) for values in (years.opening.degree, years.opening.retirement_age)
    )
    after, age = (_highest(values, years.now, count) for values in (closing.degree, closing.age))
    return np.asarray((np.abs(after - before) > 1e-9) & (age < retirement))


def _movements(years: MemberYears, layers: Membership, year: Year) -> Iterator[_Movement]:
    was_earned, is_earned = years.opening.layer == EARNED, layers.layer == EARNED
    old, then = years.opening.where(was_earned), years.then[was_earned]
    older, has_changed = replace(old, age=old.age + year.length), _with_another_degree(years, layers)

    def of_last_years_rows(part: str, cover: str) -> _Movement:
        benefits = _benefits_of(cover)
        has_ended = years.is_dead[then] | (has_changed[then] & (cover == "disability"))
        opening, today = (
            reserves(old, year.tariff, year.then, benefits),
            reserves(older, year.tariff, year.now, benefits),
        )
        paid = _paid(old, benefits, year, 0, np.where(has_ended, 0.5, 1))
        return _Movement(part, old, opening, paid, np.where(has_ended, 0, today))

    with own_threads() as threads:
        yield from threads.map(of_last_years_rows, PARTS, COVERS)

    was_a_survivor = np.bincount(then, old.retirement_age == 0, len(years.is_dead)) > 0
    is_new_survivor = (layers.retirement_age == 0) & ~was_a_survivor[years.now]
    for part, has_begun, benefits in (
        ("disability", has_changed[years.now], _benefits_of("disability")),
        ("death", is_new_survivor, BENEFITS),
    ):
        new = layers.where(is_earned & has_begun)
        paid = _paid(replace(new, age=new.age - year.length), benefits, year, 0.5, 1)
        yield _Movement(part, new, 0, paid, reserves(new, year.tariff, year.now, benefits))


def sums(
    years: MemberYears, layers: Membership, closing: Array, year: Year, portfolios: Sequence[str]
) -> dict[str, Array]:
    """By the names in TITLES, and then by portfolio. `closing` are the reserves of this year's earned rows."""
    totals = {name: np.zeros(len(portfolios)) for name in TITLES}
    totals["closing"] += np.bincount(layers.portfolio[layers.layer == EARNED], closing, len(portfolios))
    for movement in _movements(years, layers, year):
        rate, opening, paid = movement.rows.rate, movement.opening, movement.paid
        by_row = {
            "opening": opening + np.zeros(len(rate)),
            "paid": paid,
            "opening_interest": rate * opening,
            "paid_interest": rate / 2 * paid,
            f"rolled_{movement.part}": (1 + rate) * opening - (1 + rate / 2) * paid,
            f"held_{movement.part}": movement.held,
        }
        for name, values in by_row.items():
            totals[name] += np.bincount(movement.rows.portfolio, values, len(portfolios))
    return totals


def as_figures(totals: dict[str, Array], places: dict[str, int], source: str) -> list[Figure]:
    return [
        Figure.of(PREFIX + name, title, Unit.AMOUNT, totals[name][at], source, column=portfolio)
        for name, title in TITLES.items()
        for portfolio, at in places.items()
    ]


def other_people(years: MemberYears, layers: Membership, length: float) -> Findings:
    """An id that has been given to someone else, or a corrected birth date, ends up in the remainder."""
    count, opening = len(years.is_dead), years.opening
    gaps = [
        np.abs(_highest(before, years.then, count)[years.now] - after)
        for before, after in ((opening.age + length, layers.age), (opening.sex.astype(float), layers.sex))
    ]
    if (differs := (gaps[0] > 1e-6) | (gaps[1] > 0)).any():
        text = "Some ids have another birth date or sex than last year: {rows}."
        yield warning("other_person_last_year", OPENING, text, rows=rows_in(layers.source, layers.row[differs]))
