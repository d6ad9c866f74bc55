"""Each benefit that a member can have: how much it pays, between which ages, and with what probability.

A probability is a matrix, with a row for each cohort's age today and a column for each time t from now.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.members.cohorts import Lives, decayed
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
    # Nobody is in it today, so the value near the end age goes as the square of the time left.
    starts_empty: bool = False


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
)


def dying(lives: Lives) -> Array:
    """The density of the member's death, p(t) · μ(t), on the mortality for death cover."""
    life = lives.basis.death_mortality
    return lives.survival(life) * lives.force_of_mortality(life) * lives.below_highest_age()


def widowed(lives: Lives) -> Array:
    """The member has died, and left a partner who has survived since."""
    leaving_a_partner = dying(lives) * lives.at_attained_age(lives.basis.partner_probability)
    partner_alive = alive(lives.partners)
    return lives.integral(leaving_a_partner / partner_alive) * partner_alive * lives.partners.below_highest_age()


SURVIVOR_PENSION = Benefit(
    cover="survivor",
    needs=("death_mortality", "partner"),
    yearly_amount=lambda members: members.amounts["survivor_pension"],
    paid_while=lambda members: [State(widowed)],
    end_age=None,
)


# The share j of the living who are disabled follows j′ = incidence · (1 − j) − recovery · j, from today's degree.
# So j(t) = degree · persistence(t) + new_disability(t).
def incidence(lives: Lives) -> Array:
    first_year, later = lives.stress.incidence
    return lives.at_attained_age(lives.basis.incidence) * np.where(lives.cohorts.times < 1, first_year, later)


def persistence(lives: Lives) -> Array:
    return decayed(lives.integral(incidence(lives) + lives.at_attained_age(lives.basis.recovery)))


def new_disability(lives: Lives) -> Array:
    persisting = persistence(lives)
    return persisting * lives.integral(incidence(lives) / persisting)


def still_disabled(lives: Lives) -> Array:
    return alive(lives) * persistence(lives)


def newly_disabled(lives: Lives) -> Array:
    return alive(lives) * new_disability(lives)


DISABILITY_PENSION = Benefit(
    cover="disability",
    needs=("mortality", "disability"),
    yearly_amount=lambda members: np.where(members.is_working, members.amounts["disability_pension"], 0),
    paid_while=lambda members: [State(still_disabled, share=members.degree), State(newly_disabled, starts_empty=True)],
    end_age=lambda members: members.retirement_age,
)

BENEFITS = [OLD_AGE_PENSION, SURVIVOR_PENSION, DISABILITY_PENSION]
