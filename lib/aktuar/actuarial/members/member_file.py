"""Reads the member file. Its rows are personal data, so a refusal names them by number alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from aktuar.actuarial.keys import Keys
from aktuar.actuarial.members.cohorts import Terms
from aktuar.actuarial.members.keys import BENEFIT_COLUMNS, COVER, EARNED, LAYERS, REGULATIONS, SEXES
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
_MOST_DISTINCT_AGES, _MOST_DURATIONS = 1500, 60
_OLD_AGE_COLUMNS = ("old_age_pension", "balance", "afp_pension")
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
    # By their names in BENEFIT_COLUMNS. All are yearly, and have the administration reserve's loading on them.
    amounts: Mapping[str, Array]
    degree: Array
    booked: Array
    survivor_years: Array
    # As places in LAYERS, in REGULATIONS (−1 for none) and in `employers`.
    layer: Column
    regulation: Column
    employer: Column
    employers: tuple[str, ...] = ("",)
    terms: Terms = field(default_factory=Terms)

    def __len__(self) -> int:
        return len(self.row)

    @property
    def is_working(self) -> Mask:
        return self.age < self.retirement_age

    @property
    def has_old_age_pension(self) -> Mask:
        return np.asarray(np.any([self.amounts[name] > 0 for name in _OLD_AGE_COLUMNS], axis=0))

    def where(self, chosen: Mask) -> "Membership":
        """Those rows, with their contracts numbered anew."""
        if chosen.all():
            return self
        rows = np.flatnonzero(chosen)
        columns: dict[str, Any] = {
            name: column.take(rows) for name, column in vars(self).items() if isinstance(column, np.ndarray)
        }
        columns["contract"] = pd.factorize(columns["contract"])[0]
        return replace(self, **columns, amounts={name: amount.take(rows) for name, amount in self.amounts.items()})


def read_members(grid: Grid, keys: Keys, on: date, where: str, findings: list[Finding]) -> Membership:
    """All its layers, with the ages on that day. `where` is the table's key."""
    grid, problems = _without_half_a_pair(grid, where, findings), list[Problem]()
    columns = {**grid.layout.columns, "portfolio": _portfolios(grid.layout.columns["portfolio"], keys)}
    rows = checked_table(replace(grid, layout=replace(grid.layout, columns=columns)), problems)
    faults = list(_faults_of_benefits(grid, rows))
    if "benefit" in grid.texts:
        if (ending := ((rows["benefit"] == "survivor_pension") & rows["pension_end_age"].notna()).to_numpy()).any():
            text = "Some survivors' pensions have a `pension_end_age`, which is not used. They are valued for the "
            text += "partner's whole life, unless `survivor_years` ends them: {rows}."
            findings.append(warning("survivor_end_age_unused", where, text, rows=grid.places(ending)))
        rows = _with_a_column_for_each_benefit(rows)

    def places_in(name: str, known: tuple[str, ...]) -> Column:
        return np.asarray(rows[name].cat.set_categories(known).cat.codes)

    def given(name: str, default: float) -> Array:
        return np.asarray(rows[name].fillna(default))

    portfolio = places_in("portfolio", keys.member_portfolios).astype(np.int16)
    members = Membership(
        source=grid.source,
        row=rows["row"].to_numpy(),
        contract=rows["id"].to_numpy(),
        portfolio=portfolio,
        sex=places_in("sex", SEXES),
        age=(pd.Timestamp(on) - rows["birth_date"]).dt.days.to_numpy() / DAYS_A_YEAR,
        rate=given("guaranteed_rate", 0),
        retirement_age=given("retirement_age", USUAL_RETIREMENT_AGE),
        end_age=given("pension_end_age", OLDEST),
        amounts=_yearly_amounts(rows, keys.member_loadings, portfolio),
        degree=given("disability_degree", 0),
        booked=rows["booked_reserve"].to_numpy(),
        survivor_years=given("survivor_years", np.inf),
        layer=np.maximum(places_in("layer", LAYERS), EARNED),
        regulation=places_in("regulation", REGULATIONS),
        employer=np.asarray(rows["employer"].cat.codes),
        employers=tuple(rows["employer"].cat.categories),
        terms=Terms(keys.members.waiting_period if keys.members else 0),
    )
    if keys.members and keys.members.tariff and "guaranteed_rate" not in grid.layout.required:
        faults.append((~_is_filled(grid, "guaranteed_rate"), "there is no `guaranteed_rate`, which the tariff needs"))
    elif (
        keys.members
        and not keys.members.tariff
        and (unused := sorted({"guaranteed_rate", "booked_reserve"} & set(grid.texts)))
    ):
        findings.append(
            note("columns_need_tariff", where, "Without a `tariff`, {columns:code} is not used.", columns=unused)
        )
        members = replace(members, rate=np.zeros(len(members)), booked=np.full(len(members), np.nan))
    faults.append(((rows["balance"] > 0).to_numpy() & ~_is_filled(grid, "divisor"), "the balance has no `divisor`"))
    problems += [Problem(grid.places(faulty), text) for faulty, text in (*faults, *_faults(members)) if faulty.any()]
    if not set(grid.texts) & {*BENEFIT_COLUMNS, "benefit"}:
        problems.append(
            Problem(grid.name, "there is no old_age_pension or other benefit, and no benefit with an amount")
        )
    distinct_ages = sum(
        len(pd.unique(ages[ages > np.floor(ages)])) for ages in (members.retirement_age, members.end_age)
    )
    if distinct_ages > _MOST_DISTINCT_AGES:
        text = f"there are over {_MOST_DISTINCT_AGES:,} retirement and end ages; round them to months"
        problems.append(Problem(grid.name, text))
    if len(pd.unique(members.survivor_years)) > _MOST_DURATIONS:
        text = f"there are over {_MOST_DURATIONS} different `survivor_years`; round them to half years"
        problems.append(Problem(grid.name, text))
    if not (members.layer == EARNED).any():
        problems.append(Problem(grid.name, "no row's `layer` is earned, so there is no reserve to value"))
    if problems:
        raise InputError(problems)
    if (unread := ~np.isnan(members.booked) & (members.booked != 0) & (members.layer != EARNED)).any():
        text = "Only earned rows have a reserve, so the `booked_reserve` of some others is not used: {rows}."
        findings.append(warning("booked_reserve_unearned", where, text, rows=grid.places(unread)))
    if any(map(month_of, grid.texts["birth_date"][grid.texts["birth_date"].str.len() < 8].unique())):
        text = "A birth date that gives only the month is taken as the 15th."
        findings.append(note("birth_month_only", where, text))
    return members


def _yearly_amounts(rows: pd.DataFrame, loadings: Array, portfolio: Column) -> dict[str, Array]:
    amounts = {name: rows[name].to_numpy() for name in BENEFIT_COLUMNS}
    amounts["balance"] = amounts["balance"] / rows["divisor"].to_numpy()
    loaded = (1 + loadings)[portfolio]
    # A benefit that nobody has takes no memory.
    nothing = np.broadcast_to(0.0, len(rows))
    return {
        name: np.where(amount > 0, amount * loaded, 0) if (amount > 0).any() else nothing
        for name, amount in amounts.items()
    }


def _is_filled(grid: Grid, name: str) -> Mask:
    return (grid.texts[name] != "").to_numpy() if name in grid.texts else np.zeros(len(grid), bool)


def _portfolios(any_portfolio: Expects, keys: Keys) -> Expects:
    known = keys.member_portfolios

    def read(text: str) -> str:
        name: str = any_portfolio.read(keys.usual_portfolio(text))
        if name not in known:
            raise Misread(text, f"the portfolio is unknown; expected one of {', '.join(known)}")
        return name

    return replace(any_portfolio, read=read, form="code")


def _without_half_a_pair(grid: Grid, where: str, findings: list[Finding]) -> Grid:
    """Beside a column for each benefit, a lone `benefit` or `amount` is something else."""
    lone = list(_BY_BENEFIT & set(grid.texts))
    if len(lone) != 1 or not set(BENEFIT_COLUMNS) & set(grid.texts):
        return grid
    text = "{table} has `{column}`, which is not read, since `benefit` and `amount` count only together."
    findings.append(warning("half_a_pair", where, text, table=grid.name, column=lone[0]))
    return replace(grid, texts=grid.texts.drop(columns=lone), forms=grid.forms.drop(columns=lone))


def _faults_of_benefits(grid: Grid, rows: pd.DataFrame) -> Iterator[tuple[Mask, str]]:
    if not _BY_BENEFIT & set(grid.texts):
        return
    is_named, has_amount = _is_filled(grid, "benefit"), _is_filled(grid, "amount")
    yield is_named & ~has_amount, "the benefit has no `amount`; write 0 if there is none"
    yield has_amount & ~is_named, "the amount has no `benefit`"
    for name in BENEFIT_COLUMNS:
        yield ((rows["benefit"] == name) & (rows[name] > 0)).to_numpy(), f"both `amount` and `{name}` give that benefit"


def _with_a_column_for_each_benefit(rows: pd.DataFrame) -> pd.DataFrame:
    amounts = {name: rows["amount"].where(rows["benefit"] == name, rows[name]) for name in BENEFIT_COLUMNS}
    # On its own row, a disability pension ends at the first of the two ages. An age of 0 only says that it has begun.
    ends = np.fmin(rows["retirement_age"].where(rows["retirement_age"] > 0), rows["pension_end_age"])
    is_disability = rows["benefit"].isin(("disability_pension", "waived_premium"))
    is_disability &= ~(rows[list(_OLD_AGE_COLUMNS)] > 0).any(axis=1)
    return rows.assign(**amounts, retirement_age=rows["retirement_age"].mask(is_disability, ends))


def _faults(members: Membership) -> Iterator[tuple[Mask, str]]:
    yield members.age < 0, "the birth date is after the valuation date"
    yield members.age > OLDEST, f"the birth date is more than {OLDEST} years back"
    text = "pension_end_age is not above the retirement age. It is blank for life, and a child's retirement age is 0"
    yield (members.end_age <= members.retirement_age) & members.has_old_age_pension, text
    text = "a cover row has only benefits on death and disability; an old-age pension is earned or accrual"
    yield (members.layer == COVER) & members.has_old_age_pension, text
    text = (
        'only an earned row has a `regulation`. If a code sets it, let a later code set `regulation: ""` on these rows'
    )
    yield (members.layer != EARNED) & (members.regulation >= 0), text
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
