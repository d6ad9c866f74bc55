"""The keys of a policy file, and of the assumptions that it is projected on."""

from typing import Annotated, ClassVar

from aktuar.actuarial.members.keys import Mortality, Sex
from aktuar.actuarial.policies.products import PRODUCTS
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import (
    BirthDate,
    Elapsed,
    GuaranteedRate,
    Id,
    Intensity,
    Maturity,
    Plus,
    Share,
    ShareOrNone,
    Spread,
    choice,
)

BY_POLICY_YEAR = ("lapse", "paid_up", "surrender_charge")
_NORDIC_HEADINGS = {
    "id": "policy policy_number polisenummer polisenr försäkringsnummer avtalsnummer",
    "count": "antall antal",
    "sum_assured": "forsikringssum försäkringsbelopp",
    "account": "saldo försäkringskapital",
}


class Policy(Section):
    is_long: ClassVar[bool] = True
    person_column: ClassVar[str | None] = "birth_date"
    needs_one_of: ClassVar[tuple[str, ...]] = ("premium", "sum_assured", "account")
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = tuple(
        (heading, name) for name, headings in _NORDIC_HEADINGS.items() for heading in headings.split()
    )

    id: Id = setting("The policy's number. Each row has its own", REQUIRED)
    sex: Sex = setting("Also M/F, M/K, mann/kvinne or 1/2", REQUIRED)
    birth_date: BirthDate = setting("Date of birth", REQUIRED)
    term: Elapsed = setting("Years left of cover or saving; 0 for an annuity in payment", REQUIRED)
    count: Intensity | None = setting("How many policies the row stands for; by default 1")
    years_in_force: Elapsed | None = setting("Whole years since the policy was written")
    premium: Plus | None = setting("Yearly, for each policy")
    sum_assured: Plus | None = setting("What death pays on top of the account")
    account: Plus | None = setting("Today, with past bonuses; for an annuity in payment, its reserve")
    annuity_years: Elapsed | None = setting("Years of annuity after the term: 120 for life, 0 for a lump sum")
    guaranteed_rate: GuaranteedRate | None = setting("With-profit only. It is also the annuity's tariff rate")


class PolicyYear(Section):
    year: Maturity = setting("The policy year, from 1. The last rate holds on", REQUIRED)
    rate: Share = setting("That year's rate", REQUIRED)


class DynamicLapse(Section):
    slope: Intensity = setting("The rise in lapses, as a factor, for each unit of the shortfall", REQUIRED)
    gap: Spread = setting("How far the credited rate may be below the forward rate without effect", 0.0)


class PolicyKeys(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {name: (f"{name}_by_year",) for name in BY_POLICY_YEAR}

    table: list[Policy] = setting("The policy file", REQUIRED)
    product: Annotated[str, choice(*PRODUCTS)] = setting("What the policies are", REQUIRED)
    mortality: Mortality = setting("The best estimate's", REQUIRED)
    annuity_mortality: Mortality | None = setting("The tariff's, which sets the annuities; by default `mortality`")
    lapse: ShareOrNone | None = setting("Required. Surrenders and transfers: a rate, a table as below, or `none`")
    lapse_by_year: list[PolicyYear] = setting("Lapses, by policy year", list)
    dynamic_lapse: DynamicLapse | None = setting("With-profit only: more lapses when the market pays more")
    paid_up: Share | None = setting("The share who stop paying each year: a rate, or a table as below")
    paid_up_by_year: list[PolicyYear] = setting("That share, by policy year", list)
    surrender_charge: Share | None = setting("What a lapse loses of its account: a rate, or a table as below")
    surrender_charge_by_year: list[PolicyYear] = setting("That charge, by policy year", list)
    premium_fee: Share = setting("The share of each premium that the insurer keeps", 0.0)
    account_fee: Share = setting("The share of the account that it keeps each year", 0.0)
    profit_share: Share | None = setting("With-profit only, and required there: the policies' share of the surplus")
    expense_per_policy: Plus = setting("Yearly, in the case's unit; it grows with inflation", 0.0)
    premium_expense: Share = setting("Expenses as a share of the premiums", 0.0)
    account_expense: Share = setting("Yearly expenses as a share of the accounts", 0.0)
    boundary: Elapsed | None = setting("Years of premiums within the contract, from today; by default all")
    mass_lapse: Share = setting("The share that lapses at once in that stress", 0.4)

    def by_policy_year(self, name: str) -> list[float]:
        """One of BY_POLICY_YEAR, from policy year 1."""
        rate, rows = getattr(self, name), sorted(getattr(self, f"{name}_by_year"), key=lambda row: row.year)
        return [row.rate for row in rows] or [rate if isinstance(rate, float) else 0.0]

    @property
    def may_lapse(self) -> bool:
        return not isinstance(self.lapse, str)
