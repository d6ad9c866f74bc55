"""A benefit that is added to the list enters every figure, and nothing else needs to know of it."""

from math import exp, log

import pytest
from pytest import approx

from aktuar.actuarial.members import aggregates
from aktuar.actuarial.members.benefits import BENEFITS, Benefit, State, dying
from support import by_age, member, refused, with_members, worked

DYING, YEARS_TO_RETIREMENT = 0.02, 3
# Five times the old-age pension, paid at once on a death before the retirement age.
DEATH_GRANT = Benefit(
    cover="survivor",
    needs=("death_mortality",),
    yearly_amount=lambda members: 5 * members.amounts["old_age_pension"],
    paid_while=lambda members: [State(dying)],
    end_age=lambda members: members.retirement_age,
)


@pytest.fixture
def death_grant():
    BENEFITS.append(DEATH_GRANT)
    yield
    BENEFITS.remove(DEATH_GRANT)


def fund(first_age=0):
    basis = {
        "mortality": {"table": by_age([0], intensity=0.05)},
        "death_mortality": {"table": by_age([first_age], intensity=DYING)},
    }
    return with_members(*(member(id=str(at), old_age_pension=10) for at in range(6)), basis=basis)


def grants(stress=1):
    force = stress * DYING + log(1.03)
    return 6 * 50 * stress * DYING * (1 - exp(-force * YEARS_TO_RETIREMENT)) / force


def pensions(stress=1):
    force = stress * 0.05 + log(1.03)
    return 6 * 10 * (exp(-force * YEARS_TO_RETIREMENT) - exp(-force * 56)) / force


def test_a_new_benefit_enters_the_reserve_its_cover_and_the_stresses(death_grant):
    posts = worked(**fund()).model.results
    assert (posts["B.1"], posts["I.1a"], posts["I.1b"]) == approx((pensions() + grants(), pensions(), grants()))
    assert posts["I.7"] == approx(pensions(0.9) + grants(0.9) - pensions() - grants(), rel=1e-5)


def test_a_new_benefit_is_pooled_and_stored_with_its_cover(death_grant):
    study, _ = aggregates.from_json(aggregates.as_json(worked(**fund()).valuations.study, ()))
    by_cover = study.payments.at_guaranteed_rates(study.payments.tariff).sum(axis=(0, 1, 3))
    assert by_cover == approx([pensions(), grants(), 0]) and study.benefits == ("old_age", "survivor")


def test_a_basis_must_cover_those_who_hold_a_new_benefit(death_grant):
    assert "death_mortality: the table starts above the age of some members" in refused(**fund(first_age=70))
