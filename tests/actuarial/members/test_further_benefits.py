from math import exp, log

import pytest
from pytest import approx

from aktuar import calculate
from support import by_age, member, posts, reference, refused, with_members, worked

FORCE, INCIDENCE, RECOVERY, RATE = 0.02, 0.03, 0.1, 0.03
K = FORCE + log(1 + RATE)
BASIS = {
    "mortality": {"table": by_age(intensity=FORCE)},
    "partner": {"probability": 1, "age_difference": 0},
    "disability": {"table": by_age(incidence=INCIDENCE, recovery=RECOVERY)},
    "children": {"table": by_age(range(18, 52), number=lambda age: 2 * (age <= 50), years=5)},
    "afp_take_up": 0.6,
}
FORTY = "1985-12-31"


def annuity(force, years):
    return (1 - exp(-force * years)) / force


def keys(*rows, basis=BASIS, **of_the_members):
    case = with_members(*rows, basis=basis)
    case["members"] |= of_the_members
    return case


def reserve(row, **of_the_members):
    return worked(**keys(row, **of_the_members)).valuations.study.rows.reserve.sum()


def test_a_balance_is_an_old_age_pension_of_the_balance_over_its_divisor():
    assert reserve(member(balance=1800, divisor=18)) == approx(reserve(member(old_age_pension=100)))


def test_afp_is_an_old_age_pension_times_the_take_up():
    row = member(afp_pension=100, retirement_age=65, pension_end_age=67)
    assert reserve(row) == approx(0.6 * 100 * exp(-K) * annuity(K, 2), rel=5e-4)


@pytest.mark.parametrize("waiting", [0, 0.5, 2])
def test_a_waiver_after_a_waiting_period_has_its_closed_form(waiting):
    years, moving = 27 - waiting, INCIDENCE + RECOVERY
    value = exp(-(K + RECOVERY) * waiting) * INCIDENCE / moving * (annuity(K, years) - annuity(K + moving, years))
    row = member(birth_date=FORTY, waived_premium=1000)
    assert reserve(row, waiting_period=waiting) == approx(1000 * value, rel=5e-4)


def test_a_childs_pension_pays_the_tables_children_for_the_tables_years():
    value = FORCE * annuity(K, 11) * 2 * annuity(log(1 + RATE), 5)
    assert reserve(member(birth_date=FORTY, child_pension=1000)) == approx(1000 * value, rel=1e-3)


def test_a_temporary_survivors_pension_ends_so_long_after_the_death():
    # The partner is alive at the death by the table's probability, and nobody outlives 120.
    value = FORCE * annuity(K, 80) * annuity(K, 10)
    assert reserve(member(birth_date=FORTY, survivor_pension=1000, survivor_years=10)) == approx(1000 * value, rel=0.01)


def test_the_loading_raises_every_post_and_stress():
    row = member(birth_date=FORTY, old_age_pension=50, child_pension=10, waived_premium=20)
    plain, loaded = posts(**keys(row)), posts(**keys(row, loading={"nyfleks": 0.04}))
    for post in ("B.1", "I.1", "I.3", "I.6", "I.8"):
        assert loaded[post] == approx(1.04 * plain[post])


@pytest.mark.parametrize(
    ("columns", "value", "as_cover"),
    [
        ({"survivor_pension": 1000, "survivor_years": 10}, 2308.9, 5.61),
        ({"child_pension": 1000}, 140.74, 12.99),
        ({"waived_premium": 1000}, 1380.1, 57.46),
    ],
)
def test_the_known_values_for_a_man_of_45(columns, value, as_cover):
    man = member(birth_date="1980-12-31", guaranteed_rate=0.02, **columns)
    changes = {"members.table": [man, man | {"layer": "cover"}], "members.result": "none", "members.loading": "none"}
    changes |= {"portfolios": {"nyfleks": {}}, "year_result": "none"}
    result = calculate(reference("cases", "pension-year"), changes)
    assert (result["B.1"], result["PM.risk"]) == approx((value, as_cover), rel=2e-3)


@pytest.mark.parametrize(
    ("columns", "lacking", "words"),
    [
        ({"balance": 100}, None, "the balance has no `divisor`"),
        ({"balance": 100, "divisor": 0}, None, "divisor"),
        ({"survivor_pension": 1, "survivor_years": 0}, None, "survivor_years"),
        ({"afp_pension": 1}, "afp_take_up", "afp_take_up"),
        ({"child_pension": 1}, "children", "children's pensions need its table"),
        ({"child_pension": 1, "birth_date": "2009-12-31"}, None, "children"),
        ({"old_age_pension": 1, "layer": "cover"}, None, "a cover row has only benefits on death and disability"),
        ({"old_age_pension": 1, "layer": "accrual", "regulation": "g"}, None, "only an earned row has a `regulation`"),
    ],
)
def test_a_benefit_without_what_it_needs_is_refused(columns, lacking, words):
    basis = {name: part for name, part in BASIS.items() if name != lacking}
    assert words in refused(**keys(member(id="0", old_age_pension=1), member(**columns), basis=basis))
