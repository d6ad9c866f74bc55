"""Reads the member file. Its rows are personal data, so a refusal names them by number alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from aktuar.actuarial.keys import Keys
from aktuar.actuarial.members.keys import BENEFIT_COLUMNS, SEXES
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array, Column, Mask
from aktuar.engine.findings import Finding, InputError, Problem, note, warning
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid
from aktuar.files.layout import Expects
from aktuar.files.notation import Misread, month_of

USUAL_RETIREMENT_AGE = 67
DAYS_A_YEAR = 365.25
# Each distinct age costs a table of factors.
_MOST_DISTINCT_AGES = 1500
_BY_BENEFIT = {"benefit", "amount"}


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
    # By their names in BENEFIT_COLUMNS.
    amounts: Mapping[str, Array]
    degree: Array
    booked: Array

    def __len__(self) -> int:
        return len(self.row)

    @property
    def is_working(self) -> Mask:
        return self.age < self.retirement_age


def read_members(grid: Grid, keys: Keys, findings: list[Finding]) -> Membership:
    grid, problems = _without_half_a_pair(grid, findings), list[Problem]()
    columns = {**grid.layout.columns, "portfolio": _portfolios(grid.layout.columns["portfolio"], keys)}
    rows = checked_table(replace(grid, layout=replace(grid.layout, columns=columns)), problems)
    faults = list(_faults_of_benefits(grid, rows))
    if "benefit" in grid.texts:
        if (ending := ((rows["benefit"] == "survivor_pension") & rows["pension_end_age"].notna()).to_numpy()).any():
            text = "Some survivors' pensions have a `pension_end_age`, and are valued for the partner's whole life"
            text += ": {rows}."
            findings.append(warning("survivor_end_age_unused", "members.table", text, rows=grid.places(ending)))
        rows = _with_a_column_for_each_benefit(rows)

    def places_in(name: str, known: tuple[str, ...]) -> Column:
        return np.asarray(rows[name].cat.set_categories(known).cat.codes)

    def given(name: str, default: float) -> Array:
        return np.asarray(rows[name].fillna(default))

    members = Membership(
        source=grid.source,
        row=rows["row"].to_numpy(),
        contract=rows["id"].to_numpy(),
        portfolio=places_in("portfolio", keys.member_portfolios).astype(np.int16),
        sex=places_in("sex", SEXES),
        age=(pd.Timestamp(keys.valuation_date) - rows["birth_date"]).dt.days.to_numpy() / DAYS_A_YEAR,
        rate=rows["guaranteed_rate"].to_numpy(),
        retirement_age=given("retirement_age", USUAL_RETIREMENT_AGE),
        end_age=given("pension_end_age", OLDEST),
        amounts={name: given(name, 0) for name in BENEFIT_COLUMNS},
        degree=given("disability_degree", 0),
        booked=rows["booked_reserve"].to_numpy(),
    )
    problems += [Problem(grid.places(faulty), text) for faulty, text in (*faults, *_faults(members)) if faulty.any()]
    if not set(grid.texts) & {*BENEFIT_COLUMNS, "benefit"}:
        problems.append(Problem(grid.name, f"there is no {', '.join(BENEFIT_COLUMNS)}, and no benefit with an amount"))
    distinct_ages = sum(len(pd.unique(ages[ages % 1 > 0])) for ages in (members.retirement_age, members.end_age))
    if distinct_ages > _MOST_DISTINCT_AGES:
        text = f"there are over {_MOST_DISTINCT_AGES:,} retirement and end ages; round them to months"
        problems.append(Problem(grid.name, text))
    if problems:
        raise InputError(problems)
    if any(map(month_of, grid.texts["birth_date"][grid.texts["birth_date"].str.len() < 8].unique())):
        text = "A birth date that gives only the month is taken as the 15th."
        findings.append(note("birth_month_only", "members.table", text))
    return members


def _portfolios(any_portfolio: Expects, keys: Keys) -> Expects:
    known = keys.member_portfolios

    def read(text: str) -> str:
        name: str = any_portfolio.read(keys.usual_portfolio(text))
        if name not in known:
            raise Misread(text, f"the portfolio is unknown; expected one of {', '.join(known)}")
        return name

    return replace(any_portfolio, read=read, form="code")


def _without_half_a_pair(grid: Grid, findings: list[Finding]) -> Grid:
    """Beside a column for each benefit, a lone `benefit` or `amount` is something else."""
    lone = list(_BY_BENEFIT & set(grid.texts))
    if len(lone) != 1 or not set(BENEFIT_COLUMNS) & set(grid.texts):
        return grid
    text = "{table} has `{column}`, which is not read, since `benefit` and `amount` count only together."
    findings.append(warning("half_a_pair", "members.table", text, table=grid.name, column=lone[0]))
    return replace(grid, texts=grid.texts.drop(columns=lone), forms=grid.forms.drop(columns=lone))


def _faults_of_benefits(grid: Grid, rows: pd.DataFrame) -> Iterator[tuple[Mask, str]]:
    if not _BY_BENEFIT & set(grid.texts):
        return
    is_named, has_amount = (
        (grid.texts[name] != "").to_numpy() if name in grid.texts else np.zeros(len(grid), bool)
        for name in ("benefit", "amount")
    )
    yield is_named & ~has_amount, "the benefit has no `amount`; write 0 if there is none"
    yield has_amount & ~is_named, "the amount has no `benefit`"
    for name in BENEFIT_COLUMNS:
        yield ((rows["benefit"] == name) & (rows[name] > 0)).to_numpy(), f"both `amount` and `{name}` give that benefit"


def _with_a_column_for_each_benefit(rows: pd.DataFrame) -> pd.DataFrame:
    amounts = {name: rows["amount"].where(rows["benefit"] == name, rows[name]) for name in BENEFIT_COLUMNS}
    # On its own row, a disability pension ends at the first of the two ages. An age of 0 only says that it has begun.
    ends = np.fmin(rows["retirement_age"].where(rows["retirement_age"] > 0), rows["pension_end_age"])
    is_disability = (rows["benefit"] == "disability_pension") & ~(rows["old_age_pension"] > 0)
    return rows.assign(**amounts, retirement_age=rows["retirement_age"].mask(is_disability, ends))


def _faults(members: Membership) -> Iterator[tuple[Mask, str]]:
    yield members.age < 0, "the birth date is after the valuation date"
    yield members.age > OLDEST, f"the birth date is more than {OLDEST} years back"
    text = "pension_end_age is not above the retirement age. It is blank for life, and a child's retirement age is 0"
    yield (members.end_age <= members.retirement_age) & (members.amounts["old_age_pension"] > 0), text
    for name, values, is_read in (
        ("birth dates", members.age, ~np.isnan(members.age)),
        ("sexes", members.sex, members.sex >= 0),
    ):
        # The last place takes the rows without an id.
        of_contract, differs = np.empty(len(values) + 1, values.dtype), np.zeros(len(values) + 1, bool)
        contracts = members.contract[is_read]
        of_contract[contracts] = values[is_read]
        differs[contracts[of_contract[contracts] != values[is_read]]] = True
        yield differs[members.contract] & (members.contract >= 0), f"one id has two {name}"
