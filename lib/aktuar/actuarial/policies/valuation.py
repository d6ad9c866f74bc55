"""Sums a projection: the payments by year, and the figures that are floored policy by policy."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

import numpy as np

from aktuar.actuarial.policies.assumptions import Assumptions, Economy, assumptions_of
from aktuar.actuarial.policies.keys import PolicyKeys
from aktuar.actuarial.policies.policy_file import Policies
from aktuar.actuarial.policies.projection import opening_accounts, years_of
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


def present_values(policies: Policies, basis: Assumptions) -> Array:
    """Each policy's provision, in two rows: without its discretionary benefits, and with them."""
    discount, values = discount_to_mid_year(basis.economy), np.zeros((2, len(policies)))
    for year in years_of(policies, basis):
        costs = year.expenses - year.premiums
        values[0] += discount[year.number - 1] * (year.guaranteed + costs)
        values[1] += discount[year.number - 1] * (year.paid + costs)
    return values


@step
def floored_sums(policies: Policies, keys: PolicyKeys, on: date, economy: Economy, shocks: Shocks) -> dict[str, Array]:
    """A stress has two values: with the bonuses held fixed, and with them recalculated."""
    basis, sums = assumptions_of(keys, on, economy), Counter[str]()
    stressed = {name: stress(basis) for name, stress in stresses(shocks).items()}
    without_premiums = VARIANTS["no_premiums"](basis)
    for chunk in _chunks(policies):
        values, in_its_term = present_values(chunk, basis), chunk.term > 0
        account = opening_accounts(chunk, basis)[0]
        surrender_value = (1 - basis.charge(chunk, 1)) * account * in_its_term * keys.may_lapse
        worst_exit = np.maximum(surrender_value, present_values(chunk, without_premiums))
        by_policy = {
            "surrender_value": surrender_value,
            "capital_at_risk": (chunk.sum_assured + account) * in_its_term - values[1],
            "units": account * basis.product.holds_units,
            "stress_lapse_mass": keys.mass_lapse * (worst_exit - values),
            **{f"stress_{name}": present_values(chunk, other) - values for name, other in stressed.items()},
        }
        sums.update({name: np.maximum(figure, 0) @ chunk.count for name, figure in by_policy.items()})
    return {name: np.atleast_1d(total).astype(float) for name, total in sums.items()}
