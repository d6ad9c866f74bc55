"""Takes policies through their years. Every array has one value for each policy, and everything is paid at mid-year.

`accounts` has a row for the policies' own accounts. Under profit sharing a second row earns the guaranteed rate alone,
and what that would pay is the guaranteed part of the benefits.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.policies.assumptions import Assumptions, lives_of
from aktuar.actuarial.policies.policy_file import Policies
from aktuar.engine.expression import Array

_OWN, _GUARANTEED = 0, -1


@dataclass(frozen=True)
class Year:
    """For each policy that is in force today."""

    number: int
    # At the year's start, and the mean account of those in force at its middle.
    in_force: Array
    account: Array
    premiums: Array
    expenses: Array
    # That part of the expenses which is an amount for each policy.
    policy_expenses: Array
    paid: Array
    guaranteed: Array


@dataclass(frozen=True)
class TermEnd:
    """The share in force and the accounts at the end of each policy's term. `term_years` fills them in as it goes."""

    survivors: Array
    reserves: Array

    @staticmethod
    def before(policies: Policies, basis: Assumptions) -> "TermEnd":
        """Right already for the annuities in payment."""
        return TermEnd((policies.term == 0).astype(float), opening_accounts(policies, basis))


def years_of(policies: Policies, basis: Assumptions) -> Iterator[Year]:
    """A year may come twice: for the policies in their term, and for those whose annuity has begun."""
    end = TermEnd.before(policies, basis)
    yield from term_years(policies, basis, end)
    if (has_annuity := policies.annuity_years > 0).any():
        yield from annuity_years(policies, basis, end.survivors * has_annuity, end.reserves)


def half_year_growth(policies: Policies, basis: Assumptions, credited: Array) -> Array:
    rates = [credited, policies.guaranteed_rate] if basis.product.shares_profits else [np.atleast_1d(credited)]
    return np.asarray(np.sqrt(1 + np.array(rates)))


def opening_accounts(policies: Policies, basis: Assumptions) -> Array:
    prices = basis.economy.unit_prices if basis.product.holds_units else 1
    return np.tile(policies.account * prices, (2 if basis.product.shares_profits else 1, 1))


def term_years(policies: Policies, basis: Assumptions, end: TermEnd) -> Iterator[Year]:
    lives, pays_premiums = lives_of(policies), policies.premium > 0
    accounts, paying = opening_accounts(policies, basis), np.ones(len(policies))
    saved_share = 1 - basis.premium_fee if basis.product.has_account else 0
    in_force = (policies.term > 0).astype(float)
    for year in range(1, policies.term.max() + 1):
        dying = basis.deaths[year - 1].take(lives)
        credited = basis.credited_rate(policies, year)
        growth, lapsing = half_year_growth(policies, basis, credited), basis.lapse_rate(policies, year, credited)

        # 1. The contract boundary.
        if year == basis.boundary + 1:
            paying = paying * ~pays_premiums
            in_force = in_force * ~pays_premiums if basis.product.ends_at_the_boundary else in_force

        # 2. Half a year's growth, and the premium.
        premium = paying * policies.premium
        accounts = accounts * growth + premium * saved_share

        # 3. Premiums and expenses.
        premiums, account = in_force * premium, accounts[_OWN]
        policy_expenses = in_force * (basis.expense_per_policy * basis.price_index(year))
        expenses = policy_expenses + basis.premium_expense * premiums + basis.account_expense * in_force * account

        # 4. Deaths and lapses. A paid-up policy has lost its sum assured.
        deaths = in_force * dying
        lapses = (in_force - deaths) * lapsing
        on_death, on_lapse = accounts + paying * policies.sum_assured, accounts * (1 - basis.charge(policies, year))
        paid = deaths * on_death + lapses * on_lapse

        # 5. The end of the year.
        remaining = in_force - deaths - lapses
        paying = paying * (1 - basis.paid_up_rate(policies, year))
        accounts = accounts * growth

        # 6. The end of the term. A lump sum is moved from the year's end to its middle.
        ending = np.flatnonzero(policies.term == year)
        end.survivors[ending], end.reserves[:, ending] = remaining[ending], accounts[:, ending]
        lump_sums = remaining[ending] * accounts[:, ending] * (policies.annuity_years[ending] == 0)
        paid[:, ending] += lump_sums / np.sqrt(1 + basis.economy.forward[year - 1])
        remaining[ending] = 0

        yield Year(year, in_force, account, premiums, expenses, policy_expenses, paid[_OWN], paid[_GUARANTEED])
        in_force = remaining


def annuity_factors(policies: Policies, basis: Assumptions) -> Array:
    """By year, from year 0: the tariff's value of a yearly unit from then on. It is 0 after the annuity's last year."""
    lives, last_year, discount = lives_of(policies), policies.last_year, 1 / (1 + policies.guaranteed_rate)
    factors = np.zeros((last_year.max() + 2, len(policies)))
    for year in range(last_year.max(), policies.term.min(), -1):
        dying = basis.tariff_deaths[year - 1].take(lives)
        factors[year] = (1 - dying / 2 + (1 - dying) * factors[year + 1] * discount) * (year <= last_year)
    return factors


def annuity_years(policies: Policies, basis: Assumptions, survivors: Array, reserves: Array) -> Iterator[Year]:
    lives, last_year, factors = lives_of(policies), policies.last_year, annuity_factors(policies, basis)
    in_force, accounts, no_premiums = np.zeros(len(policies)), np.zeros_like(reserves), np.zeros(len(policies))
    for year in range(policies.term.min() + 1, last_year.max() + 1):
        starting = np.flatnonzero(policies.term == year - 1)
        in_force[starting], accounts[:, starting] = survivors[starting], reserves[:, starting]
        dying = basis.deaths[year - 1].take(lives)
        growth = half_year_growth(policies, basis, basis.credited_rate(policies, year))

        # 1. Half a year's growth, and the expenses.
        accounts = accounts * growth
        account, policy_expenses = accounts[_OWN], in_force * (basis.expense_per_policy * basis.price_index(year))
        expenses = policy_expenses + basis.account_expense * in_force * account

        # 2. The year's annuity. Those who die get half of it. A factor is at least a half while it is paid.
        annuity = accounts / np.maximum(factors[year], 0.5)
        paid = in_force * (1 - dying / 2) * annuity

        yield Year(year, in_force, account, no_premiums, expenses, policy_expenses, paid[_OWN], paid[_GUARANTEED])

        # 3. The end of the year.
        in_force = in_force * (1 - dying) * (year < last_year)
        accounts = annuity * growth * (factors[year + 1] / (1 + policies.guaranteed_rate))
