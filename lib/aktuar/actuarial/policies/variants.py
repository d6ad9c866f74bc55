"""Other assumptions to project the policies on: the life stresses, and the policies without each of their options."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from aktuar.actuarial.members.study import LIGHTER_MORTALITY
from aktuar.actuarial.policies.assumptions import Assumptions, with_a_last_year
from aktuar.actuarial.policies.products import bonus_in_both_directions
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array

Variant = Callable[[Assumptions], Assumptions]
# The constants of `life-stresses`, by their names.
Shocks = Mapping[str, float]


def stresses(shocks: Shocks) -> dict[str, Variant]:
    """Those of articles 137 to 143 of Regulation 2015/35 that are projections. The mass lapse is not."""

    def mortality(basis: Assumptions) -> Assumptions:
        return _with_deaths(basis, basis.deaths * (1 + shocks["mortality_rise"]))

    def longevity(basis: Assumptions) -> Assumptions:
        return _with_deaths(basis, basis.deaths * (1 - shocks["mortality_fall"]))

    def catastrophe(basis: Assumptions) -> Assumptions:
        return _with_deaths(basis, np.vstack([basis.deaths[0] + shocks["catastrophe_deaths"], basis.deaths[1:]]))

    def more_lapses(rates: Array) -> Array:
        return np.minimum(rates * (1 + shocks["lapse_rise"]), 1)

    def fewer_lapses(rates: Array) -> Array:
        return np.maximum(rates * (1 - shocks["lapse_fall"]), rates - shocks["largest_lapse_fall"])

    def expense(basis: Assumptions) -> Assumptions:
        factor = 1 + shocks["expense_rise"]
        return replace(
            basis,
            economy=replace(basis.economy, inflation=basis.economy.inflation + shocks["expense_inflation_rise"]),
            expense_per_policy=basis.expense_per_policy * factor,
            premium_expense=basis.premium_expense * factor,
            account_expense=basis.account_expense * factor,
        )

    return {
        "mortality": mortality,
        "longevity": longevity,
        "catastrophe": catastrophe,
        "lapse_up": lambda basis: replace(basis, lapse_stress=more_lapses),
        "lapse_down": lambda basis: replace(basis, lapse_stress=fewer_lapses),
        "expense": expense,
    }


def _with_deaths(basis: Assumptions, deaths: Array) -> Assumptions:
    return replace(basis, deaths=with_a_last_year(deaths))


VARIANTS: dict[str, Variant] = {
    "expected": lambda basis: basis,
    # As for the members, this sensitivity lowers the intensity.
    "lighter_mortality": lambda basis: _with_deaths(basis, 1 - (1 - basis.deaths) ** (1 - LIGHTER_MORTALITY)),
    "no_premiums": lambda basis: replace(basis, boundary=0),
    "no_boundary": lambda basis: replace(basis, boundary=OLDEST),
    "no_units": lambda basis: replace(basis, economy=replace(basis.economy, unit_prices=0)),
    "no_lapses": lambda basis: replace(basis, lapse=np.zeros(1)),
    "no_dynamic_lapses": lambda basis: replace(basis, dynamic_lapse=None),
    "no_paid_up": lambda basis: replace(basis, paid_up=np.zeros(1)),
    "no_floor": lambda basis: replace(basis, product=replace(basis.product, credited_rate=bonus_in_both_directions)),
}
