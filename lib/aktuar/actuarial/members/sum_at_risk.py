"""What the members' deaths today would cost beyond their reserves."""

from dataclasses import replace
from functools import partial

import numpy as np

from aktuar.actuarial.members.bases import AgeTable, Assumptions
from aktuar.actuarial.members.benefits import SURVIVOR_PENSION, alive, for_each_duration
from aktuar.actuarial.members.cohorts import Lives
from aktuar.actuarial.members.keys import EARNED, FEMALE, MALE
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.valuation import reserves
from aktuar.engine.expression import Array


def _partner_alive(lives: Lives, years: float) -> Array:
    return alive(lives.partners) * lives.partners.below_highest_age() * lives.cohorts.within(years)


_WIDOWED_TODAY = replace(SURVIVOR_PENSION, paid_while=partial(for_each_duration, _partner_alive))


def sum_at_risk(layers: Membership, earned: Array, tariff: Assumptions, now: float) -> float:
    """Every layer's benefits fall due on a death. `earned` are the reserves of the earned rows."""

    def today(table: AgeTable) -> Array:
        return np.where(layers.sex == MALE, table(MALE, layers.age), table(FEMALE, layers.age))

    due = today(tariff.partner_probability) * reserves(layers, tariff, now, [_WIDOWED_TODAY])
    if (child_pension := layers.amounts["child_pension"]).any():
        years, force = today(tariff.children_years), np.log1p(layers.rate)
        annuity = np.divide(-np.expm1(-force * years), force, out=years.copy(), where=force != 0)
        due += child_pension * today(tariff.children) * annuity
    due[layers.layer == EARNED] -= earned
    return float(np.maximum(np.bincount(layers.contract, due), 0).sum())
