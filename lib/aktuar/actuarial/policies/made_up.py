"""A made-up policy of each product, year by year, for a reader to follow."""

from dataclasses import replace
from datetime import date

import numpy as np

from aktuar.actuarial.members.bases import life_of
from aktuar.actuarial.members.keys import FEMALE, MALE
from aktuar.actuarial.policies.assumptions import Economy, assumptions_of, lives_of
from aktuar.actuarial.policies.keys import PolicyKeys
from aktuar.actuarial.policies.policy_file import Policies
from aktuar.actuarial.policies.products import PRODUCTS
from aktuar.actuarial.policies.projection import annuity_factors, years_of
from aktuar.actuarial.policies.valuation import discount_to_mid_year
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array

_AGE, _TERM = 60, 5
# In whole units of the currency. Each product has those of them that it takes.
_AMOUNTS = {"premium": 6_000.0, "sum_assured": 500_000.0}
_OPTIONAL = {"account": 200_000.0, "annuity_years": 3, "guaranteed_rate": 0.02}


def made_up_policy(keys: PolicyKeys, on: date) -> Policies:
    """A new policy on a woman of 60, or on the nearest life that the case's tables cover."""
    tables = [life_of(mortality, on) for mortality in (keys.mortality, keys.annuity_mortality) if mortality]
    lives = ((sex, age) for age in range(_AGE, OLDEST - 2 * _TERM) for sex in (FEMALE, MALE))
    sex, age = next((life for life in lives if all(table.covers(*life) for table in tables)), (FEMALE, _AGE))
    optional = {name: value * (name in PRODUCTS[keys.product].columns) for name, value in _OPTIONAL.items()}
    facts = {"count": 1.0, "sex": sex, "age": age, "term": _TERM, "years_in_force": 0, "is_new": True}
    return Policies(**{name: np.array([value]) for name, value in (facts | _AMOUNTS | optional).items()})


def worked_through(policy: Policies, keys: PolicyKeys, on: date, economy: Economy, unit: float) -> dict[str, Array]:
    """Each year's rates and payments."""
    basis = assumptions_of(keys, on, replace(economy, unit_prices=1))
    basis = replace(basis, expense_per_policy=basis.expense_per_policy * unit)
    factors, discount, table = annuity_factors(policy, basis), discount_to_mid_year(economy), []
    for year in years_of(policy, basis):
        number, in_its_term = year.number, year.number <= _TERM
        credited = basis.credited_rate(policy, number)
        rates = {
            "dying": basis.deaths[number - 1].take(lives_of(policy)),
            "lapsing": basis.lapse_rate(policy, number, credited) * in_its_term,
            "stopping": basis.paid_up_rate(policy, number) * in_its_term,
            "charge": basis.charge(policy, number) * in_its_term,
            "credited": credited * basis.product.has_account,
            "factor": factors[number] * (not in_its_term),
            "prices": basis.price_index(number),
            "discount": discount[number - 1],
        }
        flows = {name: getattr(year, name) for name in ("in_force", "account", "premiums", "expenses", "paid")}
        table.append({name: np.asarray(value).item() for name, value in (rates | flows).items()})
    return {name: np.array([year[name] for year in table]) for name in table[0]}
