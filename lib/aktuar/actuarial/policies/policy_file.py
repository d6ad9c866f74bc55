"""Reads a policy file. Its rows are personal data, so a refusal names them by number alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from aktuar.actuarial.members.bases import life_of
from aktuar.actuarial.members.keys import SEXES
from aktuar.actuarial.members.member_file import DAYS_A_YEAR
from aktuar.actuarial.policies.keys import BY_POLICY_YEAR, PolicyKeys
from aktuar.actuarial.policies.products import OPTIONAL_COLUMNS, PRODUCTS
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array, Column, Mask
from aktuar.engine.findings import Finding, InputError, Problem, warning
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid

_AMOUNTS = ("premium", "sum_assured", "account")


@dataclass(frozen=True)
class Policies:
    """One value for each row, with the defaults filled in. Amounts are for one policy. It holds no id and no date."""

    count: Array
    # As places in SEXES.
    sex: Column
    age: Column
    term: Column
    years_in_force: Column
    premium: Array
    sum_assured: Array
    account: Array
    annuity_years: Column
    guaranteed_rate: Array
    # The file says that it was written within the last year.
    is_new: Mask

    def __len__(self) -> int:
        return len(self.count)

    def __getitem__(self, rows: slice | Column) -> "Policies":
        return Policies(**{name: column[rows] for name, column in vars(self).items()})

    @property
    def last_year(self) -> Column:
        return np.asarray(np.minimum(self.term + self.annuity_years, OLDEST - self.age))

    def in_order(self) -> "Policies":
        """Policies that end together stand together, so that a chunk of them has few idle years."""
        return self[np.lexsort((self.term, self.last_year))]

    def annuities(self) -> tuple["Policies", Column]:
        """A policy for each annuity that differs in more than its size, and each policy's place among those."""
        alike = ["sex", "age", "term", "annuity_years", "guaranteed_rate"]
        group = pd.DataFrame({name: getattr(self, name) for name in alike}).groupby(alike, sort=False).ngroup()
        return self[np.flatnonzero(~group.duplicated())], group.to_numpy()

    def merged(self) -> "Policies":
        """Policies that differ only in their amounts, as one with the mean amounts. The sums of payments stay exact."""
        alike = {name: column for name, column in vars(self).items() if name not in ("count", *_AMOUNTS)}
        group = pd.DataFrame({**alike, "pays": self.premium > 0}).groupby([*alike, "pays"], sort=False).ngroup()
        count, first = np.bincount(group, self.count), np.flatnonzero(~group.duplicated())
        means = {name: np.bincount(group, self.count * getattr(self, name)) / count for name in _AMOUNTS}
        columns: dict[str, Any] = {"count": count, **means, **{name: column[first] for name, column in alike.items()}}
        return Policies(**columns)


def read_policies(grid: Grid, keys: PolicyKeys, on: date, where: str, findings: list[Finding]) -> Policies:
    """With the ages on that day. `where` is the table's key."""
    problems: list[Problem] = []
    rows = checked_table(grid, problems)
    age = (pd.Timestamp(on) - rows["birth_date"]).dt.days / DAYS_A_YEAR
    rows["is_unborn"], rows["age"] = age < 0, age.round()
    problems += [
        Problem(grid.places(np.asarray(faulty)), text) for faulty, text in _faults(rows, keys, on) if faulty.any()
    ]
    if problems:
        raise InputError(problems)
    for name in PRODUCTS[keys.product].expected_columns:
        if (is_blank := rows[name].isna().to_numpy()).any():
            text = "Some policies have no `{column}`, which counts as 0: {rows}. Write 0 if that is right."
            findings.append(warning("blank_in_policies", where, text, column=name, rows=grid.places(is_blank)))
    longest_table = max(len(keys.by_policy_year(name)) for name in BY_POLICY_YEAR)
    policies = Policies(
        count=rows["count"].fillna(1).to_numpy(),
        sex=np.asarray(rows["sex"].cat.set_categories(SEXES).cat.codes),
        # Past the tables' last year, all policy years are alike.
        years_in_force=rows["years_in_force"].fillna(0).clip(upper=longest_table - 1).to_numpy(np.int16),
        is_new=(rows["years_in_force"] == 0).to_numpy(),
        **{name: rows[name].fillna(0).to_numpy(np.int16) for name in ("age", "term", "annuity_years")},
        **{name: rows[name].fillna(0).to_numpy() for name in (*_AMOUNTS, "guaranteed_rate")},
    )
    if not policies.count.any():
        raise InputError([Problem(grid.name, "every `count` is 0, so there is no policy to value")])
    return policies[policies.count > 0].in_order()


def _faults(rows: pd.DataFrame, keys: PolicyKeys, on: date) -> Iterator[tuple["pd.Series[bool]", str]]:
    age, term = rows["age"], rows["term"]
    yield rows["id"].duplicated(keep=False) & (rows["id"] >= 0), "these rows repeat an `id`; expected one for each"
    yield rows["is_unborn"], "the birth date is after the valuation date"
    yield age + term >= OLDEST, f"the age and the `term` come to more than {OLDEST - 1} years"
    for name in (name for name in OPTIONAL_COLUMNS if name not in PRODUCTS[keys.product].columns):
        yield rows[name] > 0, f"the product {keys.product} takes no `{name}`; expected a blank or 0"
    is_an_annuity = (rows["annuity_years"] > 0) & ~(rows["premium"] > 0) & ~(rows["sum_assured"] > 0)
    text = "a `term` of 0 is an annuity in payment, which has `annuity_years`, and no `premium` or `sum_assured`"
    yield (term == 0) & ~is_an_annuity, text
    # The tariff's mortality is first needed when the annuity begins.
    first_ages = {"mortality": age, "annuity_mortality": (age + term).where(rows["annuity_years"] > 0)}
    for name, first_age in first_ages.items():
        if (mortality := getattr(keys, name)) and mortality.table:
            life = life_of(mortality, on)
            for place, sex in enumerate(SEXES):
                lacking = [year for year in range(OLDEST) if not life.covers(place, year)]
                yield (rows["sex"] == sex) & first_age.isin(lacking), f"the table of `{name}` lacks this age and sex"
