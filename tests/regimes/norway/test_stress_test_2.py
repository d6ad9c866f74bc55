from math import sqrt

import pytest
from pytest import approx

from support import findings, flat, posts


def test_without_its_section_there_is_no_stress_test_2():
    assert not {"a.6", "a.9", "q.31"} & posts().keys()


@pytest.mark.parametrize(("up", "down", "loss"), [(0, 0, 15), (40, -45, 30), (20, -10, 0)])
def test_interest_risk_is_the_worse_direction_of_a_fixed_shift(up, down, loss):
    bonds = {"domestic": {"value": 204, "duration": 5}, "derivatives_up": up, "derivatives_down": down}
    assert posts(curve=flat(0.02), stress_test_2={"bonds": bonds})["b.9"] == approx(loss)


def test_the_holdings_of_test_1_take_milder_shocks_and_their_own_hedges():
    market = {
        "equity": {"symmetric_adjustment": 0.05, "type1": {"value": 100, "derivatives": 30}, "type2": {"value": 50}},
        "property": {"value": 100},
        "currency": {"position": 100},
        "spread": {"derivatives": 1},
        "concentration": [{"counterparty": "X", "kind": "equity", "exposure": 50}],
    }
    second = {
        "equity_derivatives": 4,
        "property_derivatives": 2,
        "currency_derivatives_up": -7,
        "currency_derivatives_down": 7,
        "spread_classes": {"BBB": {"value": 110, "duration": 4}},
    }
    result = posts(market=market, stress_test_2=second)
    assert [result[id] for id in ("c.5", "d.4", "e.5", "f.3", "f.4")] == approx([26, 10, 5, 10, 6])
    pairs = 0.75 * 26 * 10 + 0.25 * 5 * (26 + 10 + 6) + 0.75 * 26 * 6 + 0.5 * 10 * 6
    assert result["h.1"] == approx(sqrt(26**2 + 10**2 + 5**2 + 6**2 + 2 * pairs))


def test_hedges_larger_than_the_losses_give_no_negative_loss():
    hedges = {
        "equity_derivatives": 9,
        "property_derivatives": 9,
        "currency_derivatives_up": 9,
        "currency_derivatives_down": 9,
    }
    assert posts(market={"spread": {"derivatives": 9}}, stress_test_2=hedges)["a.6"] == 0


@pytest.mark.parametrize(("fund", "counted"), [(10, 10), (500, sqrt(60**2 + 24**2 + 0.5 * 60 * 24) - 24)])
def test_the_risk_equalisation_fund_counts_up_to_what_insurance_risk_adds(fund, counted):
    result = posts(
        portfolios={"ettar": {"premium_reserve": 100, "biometric_margin": -50}},
        life={"best_estimate": 0, "lower_mortality": 100},
        counterparty={"deposits": [{"counterparty": "X", "rating": "B", "amount": 40}]},
        capital={"risk_equalisation_fund": fund},
        stress_test_2={"margin_capital": 1},
    )
    assert (result["i.2"], result["m.2"], result["q.29"]) == approx((60, 24, counted))
    assert (result["q.4"], result["q.4.minimum"]) == approx((fund / 2, (fund - counted) / 2))


@pytest.mark.parametrize(
    ("keys", "loans", "margin"),
    [
        ({"margin_requirement": 300}, 100, 1000 - (300 - 20 - 100)),
        ({"margin_requirement": 300, "core_deduction": 5, "supplementary_deduction": 5}, 400, 995),
        ({"core_deduction": 5, "supplementary_deduction": 30}, 10, 1000 - 5 - 20),
        ({"minimum_capital": 700}, 100, 400),
        ({"core_interim_items": 50, "core_hybrid_bonds": 30, "core_adjustments": -10}, 0, 1020),
        ({"margin_requirement": 1500, "supplementary_hybrid_bonds": 30, "non_counting_loans": -10}, 0, -460),
        ({"core_equity": 600}, 0, 600),
        ({"core_capital_margin": 77}, 0, 77),
    ],
)
def test_the_core_capital_margin_is_what_the_margin_and_the_minimum_leave(keys, loans, margin):
    capital = {
        "contributed_equity": 450,
        "unpaid_capital": 50,
        "retained_earnings": 600,
        "dated_loans": loans,
        "additional_reserves_other": 40,
    }
    assert posts(capital=capital, stress_test_2=keys)["q.23"] == approx(margin)


def test_the_buffer_adds_the_reserves_of_a_going_concern():
    capital = {
        "interim_result": 1,
        "additional_reserves_one_year": 2,
        "additional_reserves_other": 1000,
        "market_value_reserve": 4,
        "investment_choice_premium_fund": 8,
    }
    result = posts(
        market={"property": {"value": 100}},
        capital=capital,
        stress_test_2={"core_capital_margin": 16, "unrealised_gains": 32},
    )
    assert (result["a.7"], result["a.8"], result["a.9"]) == approx((63, 51, 12 / 63 * 100))


def test_the_departure_in_core_equity_is_a_finding_only_when_it_changes_the_figure():
    assert "Departing" in findings(capital={"retained_earnings": 5}, stress_test_2={"margin_capital": 1})["q.8"]
    assert "q.8" not in findings(capital={"retained_earnings": 5}, stress_test_2={"core_equity": 5})
    assert "q.8" not in findings(stress_test_2={"margin_capital": 1})
