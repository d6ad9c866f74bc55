"""Reads the member file. Its rows are personal data, so a refusal names them by number alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.case.frames import Frame, frame_of
from aktuar.case.grid import Grid
from aktuar.case.schema import Keys
from aktuar.case.schema.members import SEXES, Member
from aktuar.case.values import OLDEST
from aktuar.expression import Array, Column, Mask
from aktuar.findings import InputError, Problem

USUAL_RETIREMENT_AGE = 67
DAYS_A_YEAR = 365.25
# Each distinct age costs a table of factors.
_MOST_DISTINCT_AGES = 1500


@dataclass(frozen=True)
class Membership:
    """One value for each row, with the defaults filled in. It holds no id and no date."""

    source: str
    row: Column
    contract: Column
    # As places in the case's `member_portfolios` and in SEXES.
    portfolio: Column
    sex: Column
    age: Array
    rate: Array
    retirement_age: Array
    end_age: Array
    old_age: Array
    survivor: Array
    disability: Array
    degree: Array
    booked: Array


def read_members(grid: Grid, keys: Keys) -> Membership:
    problems: list[Problem] = []
    rows, today = frame_of(grid, Member, problems), keys.valuation_date.toordinal()

    known = keys.member_portfolios

    def given(name: str, default: float) -> Array:
        column = rows[name]
        column[np.isnan(column)] = default
        return column

    members = Membership(
        source=f"{grid.name}, {grid.row_word}",
        row=rows["row"],
        contract=rows["id"],
        portfolio=rows.mapped(
            "portfolio", lambda name: known.index(name) if name in known else -1 - bool(name), np.int16
        ),
        sex=rows.mapped("sex", lambda sex: SEXES.index(sex) if sex else -1, np.int8),
        age=rows.mapped("birth_date", lambda born: (today - born.toordinal()) / DAYS_A_YEAR if born else np.nan, float),
        rate=rows["guaranteed_rate"],
        retirement_age=given("retirement_age", USUAL_RETIREMENT_AGE),
        end_age=given("pension_end_age", OLDEST),
        old_age=given("old_age_pension", 0),
        survivor=given("survivor_pension", 0),
        disability=given("disability_pension", 0),
        degree=given("disability_degree", 0),
        booked=rows["booked_reserve"],
    )
    problems += [Problem(rows.place(faulty), text) for faulty, text in _faults(members, rows, keys) if faulty.any()]
    if not grid.columns.keys() & {"old_age_pension", "survivor_pension", "disability_pension"}:
        problems.append(Problem(grid.name, "there is no old_age_pension, survivor_pension or disability_pension"))
    if (
        sum(len(set(ages[ages != np.rint(ages)].tolist())) for ages in (members.retirement_age, members.end_age))
        > _MOST_DISTINCT_AGES
    ):
        problems.append(
            Problem(grid.name, f"there are over {_MOST_DISTINCT_AGES:,} retirement and end ages; round them to months")
        )
    if problems:
        raise InputError(problems)
    return members


def _faults(members: Membership, rows: Frame, keys: Keys) -> Iterator[tuple[Mask, str]]:
    yield members.age < 0, "the birth date is after the valuation date"
    yield members.age > OLDEST, f"the birth date is more than {OLDEST} years back"
    is_empty = (members.end_age <= members.retirement_age) & (members.old_age > 0)
    yield (
        is_empty,
        "pension_end_age is not above the retirement age. It is blank for life, and a child's retirement age is 0",
    )
    yield members.portfolio < -1, f"the portfolio is unknown; expected one of {', '.join(keys.member_portfolios)}"
    if members.contract.max() + 1 == len(rows):
        return
    for name, values, is_read in (
        ("birth dates", members.age, ~np.isnan(members.age)),
        ("sexes", members.sex, members.sex >= 0),
    ):
        one, differs = np.empty(len(rows) + 1, values.dtype), np.zeros(len(rows) + 1, bool)
        contracts = members.contract[is_read]
        one[contracts] = values[is_read]
        differs[contracts[one[contracts] != values[is_read]]] = True
        yield differs[members.contract] & (members.contract >= 0), f"one id has two {name}"
