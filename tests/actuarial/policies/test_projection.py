"""The projection against closed forms, and what must hold for any policy."""

import math
import random

import pytest
from pytest import approx

from support import BARE, by_age, policy, posts, quotes, refused, with_policies, worked


def mortality(q):
    return {"table": by_age(probability=q)}


def test_protection_is_worth_its_expected_claims_less_its_premiums():
    keys = with_policies(policy(premium=12, sum_assured=1000), mortality=mortality(0.01), lapse=0.05)
    results = posts(**keys)
    assert results["TP.cash_flows"] == approx(-13.541294, abs=1e-6)
    assert results["TP.stress_mortality"] == approx(10.175187, abs=1e-6)
    assert results["TP.stress_longevity"] == results["TP.units"] == results["TP.surrender_value"] == 0
    assert results["TP.capital_at_risk"] == approx(1000 - results["TP.cash_flows"])
    assert results["TP.expected_profit"] == approx(-results["TP.cash_flows"])
    assert results["TP.stress_lapse_mass"] == approx(0.4 * results["TP.expected_profit"])


def test_a_fee_is_all_that_a_unit_linked_account_loses():
    keys = with_policies(policy(account=1000), product="unit_linked", mortality=mortality(0), account_fee=0.01)
    results = posts(**keys)
    assert results["TP.cash_flows"] == results["TP.unit_exposure"] == approx(1000 * 0.99**10)
    assert results["TP.stress_lapse_mass"] == approx(0.4 * 1000 * (1 - 0.99**10))


def test_with_profit_splits_into_the_guarantee_and_the_bonuses():
    row = policy(account=1000, guaranteed_rate=0.02)
    results = posts(**with_policies(row, product="with_profit", mortality=mortality(0), profit_share=0.8))
    assert results["TP.cash_flows"] == approx(1000 * (1.028 / 1.03) ** 10)
    assert results["TP.cash_flows"] - results["TP.discretionary"] == approx(1000 * (1.02 / 1.03) ** 10)
    assert results["TP.option_floor"] == approx(0, abs=1e-9)


def test_a_guarantee_above_the_forward_rate_costs_the_difference():
    row = policy(account=1000, guaranteed_rate=0.04)
    results = posts(**with_policies(row, product="with_profit", mortality=mortality(0), profit_share=1))
    assert results["TP.discretionary"] == approx(0, abs=1e-9)
    assert results["TP.option_floor"] == approx(1000 * (1.04 / 1.03) ** 10 - 1000)


@pytest.mark.parametrize("seed", range(5))
def test_no_money_leaks_from_a_unit_linked_policy(seed):
    dice = random.Random(seed)

    def by_year():
        return [{"year": year, "rate": round(dice.uniform(0, 0.4), 4)} for year in range(1, dice.randint(2, 8))]

    rows = []
    for number in range(40):
        term = dice.choice([0, dice.randint(1, 35)])
        born = f"{dice.randint(1945, 2005)}-{dice.randint(1, 12):02}-15"
        terms = {"term": term, "annuity_years": dice.choice([5, 120] if term == 0 else [0, 5, 120])}
        amounts = {
            "premium": dice.randint(0, 2) * 70 * bool(term),
            "account": dice.randint(0, 900),
            "count": number % 4,
        }
        rows.append(
            policy(id=number, sex=dice.choice("MF"), birth_date=born, years_in_force=number % 9) | terms | amounts
        )
    keys = with_policies(*rows, product="unit_linked", lapse=by_year(), paid_up=by_year(), boundary=dice.randint(0, 20))
    spots = {maturity: round(dice.uniform(-0.005, 0.05), 5) for maturity in (1, 5, 20, 150)}
    results = posts(**keys | {"curve": {"method": "spot", "spots": quotes(spots)}})
    accounts = sum(row["count"] * row["account"] for row in rows)
    assert results["TP.cash_flows"] == approx(accounts, rel=1e-11) == results["TP.units"]
    assert [results[f"TP.{name}"] for name in ("rates_down", "stress_lapse_up")] == approx([0, 0], abs=1e-7)


def test_an_annuity_at_its_tariff_rate_is_level_and_ends_with_its_years():
    row = policy(term=0, annuity_years=3, account=1000, guaranteed_rate=0.03)
    results = posts(**with_policies(row, product="with_profit", mortality=mortality(0), profit_share=0.8))
    level = 1000 / sum(1.03 ** -(year - 0.5) for year in (1, 2, 3))
    assert [results.get(f"TP.benefits.a.{year}") for year in (1, 2, 3, 4)] == [*[approx(level)] * 3, None]
    assert results["TP.surrender_value"] == results["TP.capital_at_risk"] == 0


def test_no_one_outlives_the_oldest_age_in_the_longevity_stress():
    row = policy(birth_date="1906-12-31", term=0, annuity_years=120, account=1000)
    results = posts(**with_policies(row, product="unit_linked", mortality=mortality(0.5)))
    assert (results["TP.cash_flows"], results["TP.stress_longevity"]) == approx((1000, 0))


def test_lapses_go_by_policy_year_and_follow_the_dynamic_rule():
    table = [{"year": 1, "rate": 0.3}, {"year": 2, "rate": 0.2}, {"year": 3, "rate": 0.1}]
    terms = {"profit_share": 0, "lapse": table, "dynamic_lapse": {"slope": 25, "gap": 0.005}}
    row = policy(account=1000, guaranteed_rate=0.01, years_in_force=1)
    results = posts(**with_policies(row, product="with_profit", mortality=mortality(0), **terms))
    factor = 1 + 25 * (0.03 - 0.01 - 0.005)
    assert results["TP.in_force.a.4"] == approx((1 - 0.2 * factor) * (1 - 0.1 * factor) ** 2)


def test_the_boundary_ends_protection_unless_it_has_no_premium():
    rows = policy(premium=12, sum_assured=1000), policy(id=2, sum_assured=500, term=4)
    results = posts(**with_policies(*rows, mortality=mortality(0.01), boundary=2))
    assert [results[f"TP.in_force.a.{year}"] for year in (2, 3)] == approx([2 * 0.99, 0.99**2])
    assert "TP.in_force.a.5" not in results


def test_expenses_grow_with_inflation_and_are_kept_in_the_expected_profit():
    keys = with_policies(policy(premium=30, sum_assured=0, term=2), mortality=mortality(0), expense_per_policy=10)
    results = posts(**keys, **{"technical_provisions.inflation": 0.02})
    assert results["TP.expenses.a.2"] == approx(10 * 1.02**1.5)
    assert results["TP.expected_profit"] == approx(30 * (1.03**-0.5 + 1.03**-1.5))
    stressed = sum(11 * (1.03 / 1.03) ** time - 10 * (1.02 / 1.03) ** time for time in (0.5, 1.5))
    assert results["TP.stress_expense"] == approx(stressed)


def test_a_stress_counts_only_the_policies_that_it_makes_dearer():
    rows = policy(account=1000, sum_assured=5000), policy(id=2, term=0, annuity_years=120, account=9000)
    both, *each = (posts(**with_policies(*some, product="unit_linked")) for some in (rows, rows[:1], rows[1:]))
    for risk, exposed in (("mortality", 0), ("longevity", 1)):
        assert both[f"TP.stress_{risk}"] == approx(each[exposed][f"TP.stress_{risk}"]) != 0


def test_many_policies_are_worth_what_each_is_worth_alone():
    rows = [
        policy(id=number, premium=number % 3 * 10, account=100 + number, term=5 + number % 2, annuity_years=number % 2)
        for number in range(5000)
    ]
    terms = {"product": "unit_linked", "account_fee": 0.01, "lapse": 0.1, "paid_up": 0.1, "expense_per_policy": 1}
    mean = [
        rows[kind]
        | {"count": len(rows[kind::6]), "account": sum(row["account"] for row in rows[kind::6]) / len(rows[kind::6])}
        for kind in range(6)
    ]
    whole, grouped = (posts(**with_policies(*some, **terms)) for some in (rows, mean))
    for post in ("TP.cash_flows", "TP.stress_expense", "TP.surrender_value"):
        assert whole[post] == approx(grouped[post])


def test_the_age_is_the_nearest_whole_year():
    table = {"table": by_age(intensity=lambda age: age / 1000)}
    for born, age in (("1975-07-10", 50), ("1975-06-25", 51)):
        results = posts(**with_policies(policy(birth_date=born, sum_assured=1), mortality=table))
        assert results["TP.benefits.a.1"] == approx(-math.expm1(-age / 1000))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"id": 1}, "repeat an `id`"),
        ({"birth_date": "2026-03-01"}, "after the valuation date"),
        ({"term": 70}, "more than 119 years"),
        ({"premium": -1}, "zero or more"),
        ({"term": 2.5}, "whole years"),
        ({"term": 0}, "an annuity in payment"),
        ({"account": 5}, "protection takes no `account`"),
        ({"guaranteed_rate": 0.02}, "protection takes no `guaranteed_rate`"),
    ],
)
def test_a_faulty_row_is_refused_by_its_number_and_without_its_person(row, cause, tmp_path):
    columns = {"account": "", "guaranteed_rate": "", "premium": ""}
    rows = [policy(sum_assured=1) | columns, policy(id=987654, sum_assured=1) | columns | row]
    lines = [rows[0].keys(), *(each.values() for each in rows)]
    (file := tmp_path / "policies.csv").write_text("\n".join(",".join(map(str, line)) for line in lines))
    message = refused(BARE, with_policies(table=str(file)))
    assert cause in message and "policies.csv, row" in message and "3" in message
    assert "987654" not in message and "1975" not in message and "2026" not in message


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"paid_up": 0.1}, "protection does not take this key"),
        ({"product": "unit_linked", "profit_share": 0.5}, "unit_linked does not take this key"),
        ({"product": "with_profit"}, "profit_share: the key is missing"),
        ({"lapse": 1.5}, "a share from 0 to 1"),
        ({"lapse": None}, "lapse: the key is missing"),
        ({"lapse": [{"year": 1, "rate": 0.1}, {"year": 3, "rate": 0.1}]}, "one row for each policy year"),
        ({"boundary": -1}, "whole years"),
        ({"mortality": {"table": by_age(range(60, 121), probability=0.1)}}, "lacks this age and sex"),
        ({"table": []}, "the table has no policies"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, cause):
    assert cause in refused(BARE, with_policies(policy(sum_assured=1), **keys))


@pytest.mark.parametrize("key", ["cash_flows", "paid_up_cash_flows", "indexation", "as_a_whole"])
def test_a_line_with_policies_has_no_other_payments(key):
    other = {"indexation": {"inflation": 0.02}, "as_a_whole": 5}.get(key, [{"year": 1, "benefits": 5}])
    keys = with_policies(policy(sum_assured=1)) | {f"technical_provisions.lines.a.{key}": other}
    assert f"technical_provisions.lines.a.{key}:" in refused(BARE, keys)


def test_what_is_odd_about_the_policies_is_a_finding():
    keys = with_policies(policy(premium=5), product="unit_linked", lapse="none", surrender_charge=0.01)
    codes = {finding.code for finding in worked(**keys).findings}
    assert {"no_contract_boundary", "blank_in_policies", "key_unused", "few_policies"} <= codes
    assert "product_in_other_business" in codes


def test_a_suppliers_file_is_read_through_a_mapping(tmp_path):
    text = "Avtale;Person;Født;År igjen;Sum\n7;Dam;31.12.1975;10;1 000,50\n"
    (file := tmp_path / "bestand.csv").write_text(text, encoding="cp1252")
    columns = {"Avtale": "id", "Person": "sex", "År igjen": "term", "Sum": "sum_assured"}
    table = {"file": str(file), "columns": columns, "values": {"sex": {"Dam": "female"}}}
    assert posts(**with_policies(table=table)) == posts(**with_policies(policy(sum_assured=1000.5)))
