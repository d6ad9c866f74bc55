"""All that a projection assumes, and the rates that it gives a policy in a year."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np

from aktuar.actuarial.members.bases import Life, calendar_time, life_of
from aktuar.actuarial.members.keys import SEXES
from aktuar.actuarial.policies.keys import DynamicLapse, PolicyKeys
from aktuar.actuarial.policies.policy_file import Policies
from aktuar.actuarial.policies.products import PRODUCTS, Product
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array, Column


def unstressed(rates: Array) -> Array:
    return rates


@dataclass(frozen=True)
class Economy:
    """The rates are by year, from year 1 and for as long as anyone lives."""

    forward: Array
    inflation: Array
    # Today's accounts are multiplied by this, if they are held in units.
    unit_prices: float = 1


@dataclass(frozen=True)
class Assumptions:
    """A table of deaths is by year, sex and age today. The other arrays are by policy year."""

    product: Product
    economy: Economy
    deaths: Array
    tariff_deaths: Array
    lapse: Array
    dynamic_lapse: DynamicLapse | None
    paid_up: Array
    surrender_charge: Array
    premium_fee: float
    account_fee: float
    profit_share: float
    expense_per_policy: float
    premium_expense: float
    account_expense: float
    boundary: int
    # It acts on the lapses after the dynamic rule, and on those who stop paying.
    lapse_stress: Callable[[Array], Array] = unstressed

    def credited_rate(self, policies: Policies, year: int) -> Array:
        earned = (1 + self.economy.forward[year - 1]) * (1 - self.account_fee) - 1
        return self.product.credited_rate(earned, policies.guaranteed_rate, self.profit_share)

    def lapse_rate(self, policies: Policies, year: int, credited: Array) -> Array:
        rate = _in_policy_year(self.lapse, policies, year)
        if dynamic := self.dynamic_lapse:
            shortfall = self.economy.forward[year - 1] - credited - dynamic.gap
            rate = np.minimum(rate * np.maximum(1 + dynamic.slope * shortfall, 0), 1)
        return self.lapse_stress(rate)

    def paid_up_rate(self, policies: Policies, year: int) -> Array:
        return self.lapse_stress(_in_policy_year(self.paid_up, policies, year)) * (policies.premium > 0)

    def charge(self, policies: Policies, year: int) -> Array:
        return _in_policy_year(self.surrender_charge, policies, year)

    def price_index(self, year: int) -> float:
        """In the middle of the year."""
        rises = 1 + self.economy.inflation[:year]
        return float(rises.prod() / np.sqrt(rises[-1]))


def _in_policy_year(rates: Array, policies: Policies, year: int) -> Array:
    if year >= len(rates):
        return np.asarray(rates[-1])
    return np.asarray(rates.take(policies.years_in_force + year - 1, mode="clip"))


def lives_of(policies: Policies) -> Column:
    """Each policy's place in a year of a table of deaths."""
    return np.asarray(policies.sex.astype(np.intp) * OLDEST + policies.age)


def death_probabilities(life: Life, on: date) -> Array:
    elapsed, age = np.arange(0.5, OLDEST)[:, np.newaxis], np.arange(OLDEST)
    # No one is older, and an intensity that grows with age would overflow.
    middle = np.minimum(age + elapsed, OLDEST)
    intensities = [life(sex, middle, calendar_time(on) + elapsed) for sex in range(len(SEXES))]
    return with_a_last_year(-np.expm1(-np.hstack(intensities)))


def with_a_last_year(deaths: Array) -> Array:
    """Everyone dies in the year of reaching the oldest age, whatever the stress."""
    age_at_the_end = np.arange(1, OLDEST + 1)[:, np.newaxis] + np.tile(np.arange(OLDEST), len(SEXES))
    return np.where(age_at_the_end >= OLDEST, 1, np.minimum(deaths, 1))


def assumptions_of(keys: PolicyKeys, on: date, economy: Economy) -> Assumptions:
    deaths = death_probabilities(life_of(keys.mortality, on), on)
    tariff = keys.annuity_mortality
    return Assumptions(
        product=PRODUCTS[keys.product],
        economy=economy,
        deaths=deaths,
        tariff_deaths=death_probabilities(life_of(tariff, on), on) if tariff else deaths,
        lapse=np.array(keys.by_policy_year("lapse")),
        dynamic_lapse=keys.dynamic_lapse,
        paid_up=np.array(keys.by_policy_year("paid_up")),
        surrender_charge=np.array(keys.by_policy_year("surrender_charge")),
        premium_fee=keys.premium_fee,
        account_fee=keys.account_fee,
        profit_share=keys.profit_share or 0,
        expense_per_policy=keys.expense_per_policy,
        premium_expense=keys.premium_expense,
        account_expense=keys.account_expense,
        boundary=OLDEST if keys.boundary is None else keys.boundary,
    )
