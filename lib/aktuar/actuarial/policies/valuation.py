"""Sums a projection: the payments by year, and the figures that are floored policy by policy."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

import numpy as np

from aktuar.actuarial.policies.assumptions import Assumptions, Economy, assumptions_of
from aktuar.actuarial.policies.keys import PolicyKeys
from aktuar.actuarial.policies.policy_file import Policies
from aktuar.actuarial.policies.projection import TermEnd, annuity_years, opening_accounts, term_years, years_of
from aktuar.actuarial.policies.variants import VARIANTS, Shocks, stresses
from aktuar.engine import step
from aktuar.engine.expression import Array

# Few enough for a year's arrays to stay in the processor's cache.
_AT_ONCE = 4096
FLOWS = ("benefits", "discretionary", "expenses", "premiums", "policy_expenses", "in_force", "accounts")


def _chunks(policies: Policies) -> Iterator[Policies]:
    return (policies[start : start + _AT_ONCE] for start in range(0, len(policies), _AT_ONCE))


def discount_to_mid_year(economy: Economy) -> Array:
    return np.asarray(np.sqrt(1 + economy.forward) / np.cumprod(1 + economy.forward))


@step
def yearly_sums(
    policies: Policies, keys: PolicyKeys, on: date, economy: Economy, variant: str, years: int
) -> dict[str, Array]:
    """Each of FLOWS, by year."""
    basis, sums = VARIANTS[variant](assumptions_of(keys, on, economy)), np.zeros((len(FLOWS), years))
    for chunk in _chunks(policies):
        for year in years_of(chunk, basis):
            outgo = year.guaranteed, year.paid - year.guaranteed, year.expenses
            columns = *outgo, year.premiums, year.policy_expenses, year.in_force, year.in_force * year.account
            sums[:, year.number - 1] += [chunk.count @ column for column in columns]
    return dict(zip(FLOWS, sums, strict=True))


def annuity_values(policies: Policies, basis: Assumptions) -> Array:
    """Today's value of the annuity of one who reaches it with accounts of 1.

    The rows are its guaranteed payments, all its payments, the expenses on its account, and those for each policy.
    """
    discount, values = discount_to_mid_year(basis.economy), np.zeros((4, len(policies)))
    has_annuity, accounts = policies.annuity_years > 0, np.ones_like(opening_accounts(policies, basis))
    for year in annuity_years(policies, basis, has_annuity.astype(float), accounts) if has_annuity.any() else ():
        parts = year.guaranteed, year.paid, year.expenses - year.policy_expenses, year.policy_expenses
        values += discount[year.number - 1] * np.array(parts)
    return values


def present_values(policies: Policies, basis: Assumptions, annuities: Array) -> Array:
    """Each policy's provision, in two rows: without its discretionary benefits, and with them.

    `annuities` are the policies' `annuity_values`.
    """
    discount, values = discount_to_mid_year(basis.economy), np.zeros((2, len(policies)))
    term = TermEnd.before(policies, basis)
    for year in term_years(policies, basis, term):
        costs = year.expenses - year.premiums
        values[0] += discount[year.number - 1] * (year.guaranteed + costs)
        values[1] += discount[year.number - 1] * (year.paid + costs)
    guaranteed, paid, on_the_account, for_the_policy = annuities
    own, at_the_guaranteed_rate = term.reserves[0], term.reserves[-1]
    benefits = np.array([guaranteed * at_the_guaranteed_rate, paid * own])
    return np.asarray(values + term.survivors * (benefits + on_the_account * own + for_the_policy))


@step
def floored_sums(policies: Policies, keys: PolicyKeys, on: date, economy: Economy, shocks: Shocks) -> dict[str, Array]:
    """A stress has two values: with the bonuses held fixed, and with them recalculated."""
    basis, sums = assumptions_of(keys, on, economy), Counter[str]()
    stressed = {name: stress(basis) for name, stress in stresses(shocks).items()}
    bases = {"expected": basis, "no_premiums": VARIANTS["no_premiums"](basis), **stressed}
    # An annuity's value is linear in the account that buys it, so like annuities are projected only once.
    distinct, places = policies.annuities()
    annuities = {
        name: np.hstack([annuity_values(chunk, each) for chunk in _chunks(distinct)]) for name, each in bases.items()
    }
    for start in range(0, len(policies), _AT_ONCE):
        chunk, own = policies[start : start + _AT_ONCE], places[start : start + _AT_ONCE]
        under = {name: present_values(chunk, each, annuities[name][:, own]) for name, each in bases.items()}
        values, in_its_term = under["expected"], chunk.term > 0
        account = opening_accounts(chunk, basis)[0]
        surrender_value = (1 - basis.charge(chunk, 1)) * account * in_its_term * keys.may_lapse
        worst_exit = np.maximum(surrender_value, under["no_premiums"])
        by_policy = {
            "surrender_value": surrender_value,
            "capital_at_risk": (chunk.sum_assured + account) * in_its_term - values[1],
            "units": account * basis.product.holds_units,
            "stress_lapse_mass": keys.mass_lapse * (worst_exit - values),
            **{f"stress_{name}": under[name] - values for name in stressed},
        }
        sums.update({name: np.maximum(figure, 0) @ chunk.count for name, figure in by_policy.items()})
    return {name: np.atleast_1d(total).astype(float) for name, total in sums.items()}
