from math import exp, log

from pytest import approx

from support import by_age, member, posts, with_members, worked

FORCE = 0.02
K = FORCE + log(1.03)
BASIS = {"mortality": {"table": by_age(intensity=FORCE)}, "partner": {"probability": 0.5, "age_difference": 0}}
GROWTH = {"wage_growth": 0.05, "g_growth": 0.04, "pension_growth": 0.03, "loading": 0.1}
# Of a yearly 1 from 67 to 77, for a man of 64.
VALUE = exp(-3 * K) * (1 - exp(-10 * K)) / K


def pension(amount, **columns):
    return member(old_age_pension=amount, pension_end_age=77, **columns)


def keys(*rows, premium=GROWTH):
    case = with_members(*rows, basis=BASIS)
    case["members"]["premium"] = premium
    return case


def test_the_premium_is_accrual_and_regulation_with_a_loading():
    rows = [pension(100, regulation="wage"), pension(200, regulation="g"), pension(400), pension(7, layer="accrual")]
    result = posts(**keys(*rows))
    expected = {"B.1": 700, "PM.accrual": 7, "PM.wage": 5, "PM.g": 8, "PM.pension": 0, "PM.total": 1.1 * 20}
    assert {post: result[post] / VALUE for post in expected} == approx(expected, rel=5e-4)


def test_the_disabled_part_of_a_member_pays_no_accrual():
    result = posts(**keys(pension(1), pension(100, layer="accrual", disability_degree=0.25)))
    assert result["PM.accrual"] == approx(75 * VALUE, rel=5e-4)


def test_cover_costs_the_pensions_that_one_years_deaths_start():
    result = posts(**keys(pension(1), member(layer="cover", survivor_pension=1000, survivor_years=10)))
    dying, paid = FORCE * (1 - exp(-K)) / K, (1 - exp(-10 * K)) / K
    assert result["PM.risk"] == approx(1000 * 0.5 * dying * paid, rel=5e-3)


def test_a_small_employer_keeps_its_own_premium_with_a_warning():
    rows = [pension(100, id=str(at), regulation="wage", employer="Town" if at else "Port") for at in range(7)]
    calculation = worked(**keys(*rows))
    assert calculation.model.results["PM.wage.nyfleks.Port"] == approx(5 * VALUE, rel=5e-4)
    (said,) = (finding.text for finding in calculation.findings if finding.code == "small_employers")
    assert "Port" in said and "Town" not in said


def test_a_case_without_the_key_has_no_premium_and_hears_nothing_of_it():
    calculation = worked(**keys(pension(100), premium="none"))
    assert not [post for post in calculation.model.results if post.startswith(("PM.", "RS.", "AL."))]
    assert not [finding for finding in calculation.findings if finding.where.startswith("members.premium")]
