from datetime import date, timedelta
from math import exp, log

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from support import by_age, member, posts, refused, with_members, worked

FORCE, INCIDENCE, RECOVERY, PARTNERED, RATE = 0.03, 0.02, 0.1, 0.6, 0.03
K = FORCE + log(1 + RATE)
BASIS = {
    "mortality": {"table": by_age(intensity=FORCE)},
    "partner": {"probability": PARTNERED, "age_difference": 0},
    "disability": {"table": by_age(incidence=INCIDENCE, recovery=RECOVERY)},
}


def keys(opening, closing, deaths=(), ledger=None, **result):
    case = with_members(*closing if isinstance(closing, list) else (), basis=BASIS)
    deaths = [{"id": id} for id in deaths] if isinstance(deaths, list | tuple) else deaths
    ledger = ledger or [{"portfolio": "nyfleks"}]
    case["members"] |= {"table": closing, "result": {"opening": opening, "deaths": deaths, "ledger": ledger} | result}
    return case


def pensioner(id):
    """He is 72 today, and is paid until 82."""
    return member(id=id, birth_date="1953-12-31", old_age_pension=100, pension_end_age=82)


def annuity(years):
    return 100 * (1 - exp(-K * years)) / K


def test_a_death_releases_the_reserve_and_a_survivor_costs_what_the_tariff_expected_back():
    ledger = [{"portfolio": "nyfleks", "benefits": 150, "return": 80, "administration_premiums": 9, "costs": 7}]
    result = posts(**keys([pensioner("a"), pensioner("b")], [pensioner("a")], ["b"], ledger))
    opening, closing, paid = 2 * annuity(11), annuity(10), 150
    guaranteed = RATE * (opening - paid / 2)
    expected = {"RS.opening": opening, "RS.closing": closing, "RS.paid": paid, "RS.guaranteed": guaranteed}
    expected |= {"RS.interest": 80 - guaranteed, "RS.longevity": opening + guaranteed - paid - closing}
    assert {post: result[post] for post in expected} == approx(expected, rel=5e-4)
    assert (result["RS.administration"], result["RS.remainder"]) == approx((2, 0), abs=1e-6)


def test_a_member_who_leaves_is_in_the_remainder_and_not_in_the_risk_result():
    stays, leaves = (posts(**keys([pensioner("a"), pensioner("b")], [*map(pensioner, ids)])) for ids in ("ab", "a"))
    assert leaves["RS.longevity"] == approx(stays["RS.longevity"])
    assert leaves["RS.remainder"] - stays["RS.remainder"] == approx(annuity(10), rel=5e-4)
    assert leaves["RS.remainder"] == approx(leaves["RS.premium_gap"] + leaves["RS.benefit_gap"])


def simulated_year(folder, seed, count=20_000):
    """Deaths, widowhoods and changes in disability are drawn from the tariff, and what falls due is booked."""
    dice, opened = np.random.default_rng(seed), date(2024, 12, 31)
    age = dice.choice([35, 50, 60, 70, 80], count)
    births = {years: opened - timedelta(round(years * 365.25)) for years in set(age.tolist())}
    was_disabled = (age < 67) & (dice.random(count) < 0.15)
    opening = pd.DataFrame(member(id=np.arange(count), birth_date=[births[years] for years in age], retirement_age=67))
    opening = opening.assign(old_age_pension=100, survivor_pension=60, disability_pension=80)
    opening["disability_degree"] = 1 * was_disabled

    death = dice.exponential(1 / FORCE, count)
    is_dead, moving = death < 1, INCIDENCE + RECOVERY
    chance = INCIDENCE / moving + (was_disabled - INCIDENCE / moving) * exp(-moving)
    is_disabled = (age < 67) & (dice.random(count) < chance)
    is_widowed = is_dead & (dice.random(count) < PARTNERED * np.exp(-FORCE * (1 - np.minimum(death, 1))))
    survivors = opening[is_widowed].assign(id=lambda rows: rows["id"] + count, sex="F", retirement_age=0)
    survivors = survivors.assign(old_age_pension=60, survivor_pension=0, disability_pension=0, disability_degree=0)
    closing = pd.concat([opening.assign(disability_degree=1 * is_disabled)[~is_dead], survivors])

    lived = np.minimum(death, 1)
    disabled_for = np.where(is_dead, was_disabled * lived, (1 * was_disabled + is_disabled) / 2)
    benefits = (100 * (age > 67) * lived + 80 * disabled_for + 60 * is_widowed * (1 - lived)).sum()
    tables = {"opening": opening, "closing": closing, "deaths": opening.loc[is_dead, ["id"]]}
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    ledger = [{"portfolio": "nyfleks", "benefits": float(benefits)}]
    return posts(**keys(*({"file": str(folder / f"{name}.csv")} for name in tables), ledger))


@pytest.mark.slow
def test_in_years_that_follow_the_tariff_each_risk_result_and_the_remainder_average_zero(tmp_path):
    sources = ["RS.longevity", "RS.death", "RS.disability", "RS.remainder"]
    results = (simulated_year(tmp_path, seed) for seed in range(16))
    shares = pd.DataFrame([{post: year[post] / year["RS.opening"] for post in sources} for year in results])
    assert (shares.mean().abs() < 3 * shares.sem()).all(), shares.describe()
    assert (shares.sem() < 4e-4).all()


def test_all_bad_ids_are_refused_at_once_by_their_rows_and_never_by_name():
    said = refused(**keys([pensioner("anna"), pensioner("bo")], [pensioner("anna")], ["anna", "unknown"]))
    assert "is still in" in said and "last year's file" in said
    assert "anna" not in said and "unknown" not in said


@pytest.mark.parametrize(
    ("ledger", "result", "words"),
    [
        ([{"portfolio": "nyfleks"}] * 2, {}, "portfolio"),
        ([{"portfolio": "gammel"}], {}, "other rules for its surplus"),
        ([{"portfolio": "mod", "profit_share": 0.25}], {}, "§ 3-16 allows up to 0.2"),
        ([{"portfolio": "mod", "costs": -1}], {}, "costs"),
        (None, {"equalisation_share": 0.6}, "§ 3-14 allows up to 0.5"),
    ],
)
def test_a_choice_outside_the_law_is_refused(ledger, result, words):
    assert words in refused(**keys([pensioner("a")], [pensioner("a")], (), ledger, **result))


@pytest.mark.parametrize("header", [{"valuation_date": "2023-12-31"}, {"rules": "eiopa"}])
def test_the_result_is_refused_under_other_rules(header):
    assert "result" in refused(**keys([pensioner("a")], [pensioner("a")]) | header)


def test_a_booked_result_that_is_far_from_the_calculated_one_is_a_warning():
    case = keys([pensioner("a")], [pensioner("a")], ledger=[{"portfolio": "nyfleks", "benefits": 100, "costs": 5}])
    case["year_result"] = [{"year": 2025, "portfolio": "nyfleks", "administration": -4, "to_equity": -4}]
    said = [finding.text for finding in worked(**case).findings if finding.code == "result_off_the_books"]
    assert any(text.startswith("Administration in nyfleks") for text in said)
    assert not any(text.startswith("Death") for text in said)


def test_the_sum_at_risk_is_the_survivors_pension_less_the_reserve_unless_it_is_typed():
    row = member(survivor_pension=100, survivor_years=10)
    case = with_members(row, basis=BASIS, solvency_margin={"capital": 50})
    result = posts(**case)
    assert result["SM.at_risk"] == approx(PARTNERED * annuity(10) - result["B.1"], rel=2e-3)
    case["solvency_margin"]["sum_at_risk"] = {"gross": 7, "net": 7}
    assert posts(**case)["SM.at_risk"] == 7
