"""Each benefit that a member can have: how much it pays, between which ages, and with what probability.

A probability is a matrix, with a row for each cohort's age today and a column for each time t from now.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from aktuar.actuarial.members.bases import Assumptions
from aktuar.actuarial.members.cohorts import POINT_WEIGHT, Lives, decayed
from aktuar.actuarial.members.member_file import Membership
from aktuar.case.values import OLDEST
from aktuar.engine.expression import Array

# The kinds of risk that payments are summed, shown and stored by. A new benefit joins one of them.
COVERS = {"old_age": "Old-age pensions", "survivor": "Survivors' pensions", "disability": "Disability pensions"}
ByRow = Callable[[Membership], Array]


@dataclass(frozen=True)
class State:
    """One in which a benefit is paid."""

    probability: Callable[[Lives], Array]
    # Of each row's amount.
    share: Array | float = 1
    # Roughly how the value goes with the time that is left until the end age, once `delay` has passed.
    rough_value: Callable[[Array], Array] = np.asarray
    delay: float = 0


@dataclass(frozen=True)
class Benefit:
    cover: str
    # The keys of a basis that must have rates for those who hold it.
    needs: tuple[str, ...]
    yearly_amount: ByRow
    paid_while: Callable[[Membership], Sequence[State]]
    # The member's ages. A benefit that outlasts the member has no end age, and its probabilities must end it.
    end_age: ByRow | None
    start_age: ByRow | None = None
    # The share of the amount that a living member draws between those ages, as long as nothing happens.
    drawn: Callable[[Membership, Assumptions], Array | float] = lambda members, basis: 0

    def paying_ages(self, members: Membership) -> tuple[Array, Array]:
        start = self.start_age(members) if self.start_age else np.zeros(len(members))
        return start, self.end_age(members) if self.end_age else np.full(len(members), float(OLDEST))


def alive(lives: Lives) -> Array:
    """p(t) = exp(−∫ μ)"""
    return lives.survival(lives.basis.mortality)


OLD_AGE_PENSION = Benefit(
    cover="old_age",
    needs=("mortality",),
    yearly_amount=lambda members: members.amounts["old_age_pension"],
    paid_while=lambda members: [State(alive)],
    start_age=lambda members: members.retirement_age,
    end_age=lambda members: members.end_age,
    drawn=lambda members, basis: 1,
)

# Påslag, in the public service schemes from 2020. The file's balance has been divided by its divisor.
SUPPLEMENT = replace(OLD_AGE_PENSION, yearly_amount=lambda members: members.amounts["balance"])


def drawing_afp(lives: Lives) -> Array:
    return lives.basis.afp_take_up * alive(lives)


AFP = replace(
    OLD_AGE_PENSION,
    needs=("mortality", "afp_take_up"),
    yearly_amount=lambda members: members.amounts["afp_pension"],
    paid_while=lambda members: [State(drawing_afp)],
    drawn=lambda members, basis: basis.afp_take_up,
)


def dying(lives: Lives) -> Array:
    """The density of the member's death, p(t) · μ(t), on the mortality for death cover."""
    life = lives.basis.death_mortality
    density = lives.survival(life) * lives.force_of_mortality(life) * lives.below_highest_age()
    return density * lives.cohorts.within(1) if lives.terms.is_for_one_year else density


def widowed(lives: Lives, years: float = np.inf) -> Array:
    """The member has died within the last so many years, and left a partner who has survived since."""
    leaving_a_partner = dying(lives) * lives.at_attained_age(lives.basis.partner_probability)
    partner_alive = alive(lives.partners)
    bereaved = lives.integral(leaving_a_partner / partner_alive)
    if years < np.inf:
        bereaved -= lives.cohorts.earlier(bereaved, years)
    return bereaved * partner_alive * lives.partners.below_highest_age()


def for_each_duration(probability: Callable[..., Array], members: Membership) -> list[State]:
    """Of the survivors' pensions in the file."""
    durations = pd.unique(members.survivor_years).tolist()
    return [
        State(partial(probability, years=years), share=1.0 * (members.survivor_years == years)) for years in durations
    ]


SURVIVOR_PENSION = Benefit(
    cover="survivor",
    needs=("death_mortality", "partner"),
    yearly_amount=lambda members: members.amounts["survivor_pension"],
    paid_while=partial(for_each_duration, widowed),
    end_age=None,
)


def orphans(lives: Lives) -> Array:
    """The expected number of children who are being paid. The age at death decides how many, and for how long."""
    left_behind = dying(lives) * lives.at_attained_age(lives.basis.children)
    return lives.cohorts.lasting(left_behind, lives.basis.children_years(lives.sex, lives.cohorts.attained))


CHILD_PENSION = Benefit(
    cover="survivor",
    needs=("death_mortality", "children"),
    yearly_amount=lambda members: members.amounts["child_pension"],
    paid_while=lambda members: [State(orphans)],
    end_age=None,
)


# The share j of the living who are disabled follows j′ = incidence · (1 − j) − recovery · j, from today's degree.
# So j(t) = degree · persistence(t) + new_disability(t).
def incidence(lives: Lives) -> Array:
    first_year, later = lives.stress.incidence
    return lives.at_attained_age(lives.basis.incidence) * np.where(lives.cohorts.times < 1, first_year, later)


def recovery(lives: Lives) -> Array:
    return lives.at_attained_age(lives.basis.recovery) * lives.stress.recovery


def persistence(lives: Lives) -> Array:
    return decayed(lives.integral(incidence(lives) + recovery(lives)))


def new_disability(lives: Lives) -> Array:
    persisting = persistence(lives)
    entering = incidence(lives) / persisting
    if lives.terms.is_for_one_year:
        # After the year, only those who were disabled at its end can fall ill again: j(1) takes the place of 1.
        in_the_year = lives.cohorts.within(1)
        hazard = (incidence(lives) + recovery(lives)) @ in_the_year * POINT_WEIGHT
        at_its_end = decayed(hazard) * (entering @ in_the_year * POINT_WEIGHT)
        entering = entering * np.where(in_the_year, 1, at_its_end[:, np.newaxis])
    return persisting * lives.integral(entering)


def having_waited(lives: Lives, disabled: Array, today: float) -> Array:
    """Those who were disabled a waiting period ago, and have not recovered since."""
    if not (waiting := lives.terms.waiting_period):
        return disabled
    recovered = lives.integral(recovery(lives))
    not_recovered_since = decayed(recovered - lives.cohorts.earlier(recovered, waiting))
    return lives.cohorts.earlier(disabled, waiting, today) * not_recovered_since


def still_disabled(lives: Lives) -> Array:
    return alive(lives) * having_waited(lives, persistence(lives), today=1)


def newly_disabled(lives: Lives) -> Array:
    return alive(lives) * having_waited(lives, new_disability(lives), today=0)


def _of_one_years_claims(years: Array) -> Array:
    """They build up for a year, and are then paid."""
    return np.where(years < 1, years**2, 2 * years - 1)


def disabled(members: Membership) -> list[State]:
    building_up = _of_one_years_claims if members.terms.is_for_one_year else np.square
    return [
        State(still_disabled, share=members.degree),
        State(newly_disabled, rough_value=building_up, delay=members.terms.waiting_period),
    ]


def _of_those_working(column: str, members: Membership) -> Array:
    amount = members.amounts[column]
    return np.where(members.is_working, amount, 0) if amount.any() else amount


DISABILITY_PENSION = Benefit(
    cover="disability",
    needs=("mortality", "disability"),
    yearly_amount=partial(_of_those_working, "disability_pension"),
    paid_while=disabled,
    end_age=lambda members: members.retirement_age,
    drawn=lambda members, basis: members.degree,
)

PREMIUM_WAIVER = replace(DISABILITY_PENSION, yearly_amount=partial(_of_those_working, "waived_premium"))

BENEFITS = [OLD_AGE_PENSION, SUPPLEMENT, AFP, SURVIVOR_PENSION, CHILD_PENSION, DISABILITY_PENSION, PREMIUM_WAIVER]
