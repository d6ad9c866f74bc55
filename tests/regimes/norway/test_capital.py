from math import sqrt

import pytest
from pytest import approx

from support import findings, posts

# A loss potential of 1,000, with no provisions and so no operational risk.
LOSS = {"property": {"value": 4000}}


def capital(**keys):
    return posts(market=LOSS, capital=keys)


@pytest.mark.parametrize(
    ("earnings", "hybrids", "tier_1", "tier_2"), [(400, 50, 450, 0), (400, 150, 500, 50), (-100, 150, -100, 150)]
)
def test_hybrid_bonds_are_at_most_a_fifth_of_tier_1_and_the_rest_is_tier_2(earnings, hybrids, tier_1, tier_2):
    result = capital(retained_earnings=earnings, hybrid_bonds=hybrids)
    assert (result["Q.14"], result["Q.15"]) == approx((tier_1, tier_2))


@pytest.mark.parametrize(
    ("loans", "calls", "tier_2", "tier_3"),
    [(100, 50, 100, 50), (100, 300, 100, 150), (450, 300, 450, 50), (900, 300, 500, 0)],
)
def test_the_lower_tiers_are_limited_by_the_loss_potential(loans, calls, tier_2, tier_3):
    result = capital(perpetual_loans=loans / 2, dated_loans=loans / 2, supplementary_calls=calls)
    assert (result["Q.16"], result["Q.17"], result["Q.18"]) == approx((tier_2, tier_3, tier_2 + tier_3))


def test_each_item_of_the_capital_counts_once():
    result = capital(
        contributed_equity=500,
        unpaid_capital=30,
        risk_equalisation_fund=40,
        retained_earnings=200,
        interim_result=7,
        intangibles=5,
        financial_subsidiaries=2,
        market_value_reserve=100,
        investment_choice_premium_fund=9,
        unrecognised_asset_gains=-20,
    )
    assert (result["Q.5"], result["Q.13"], result["Q.14"], result["Q.17"]) == approx((740, 714, 667, 30))
    assert result["A.9"] == approx(667 + 40 + 30 + 100 + 9 - 20)
    assert (result["A.10"], result["A.11"]) == approx((826 - 1000.45, 1000.45 / 826 * 100))


@pytest.mark.parametrize(("correction", "counted"), [(5, 0), (-5, 5), (-500, sqrt(1000**2 + 100**2 + 50_000) - 1000)])
def test_the_biometric_buffer_counts_up_to_what_insurance_risk_without_lapse_adds(correction, counted):
    portfolio = {"premium_reserve": 900, "biometric_correction": correction, "biometric_margin": -50}
    keys = {"market": LOSS, "portfolios": {"ettar": portfolio}, "life": {"best_estimate": 0, "lower_mortality": 100}}
    assert posts(**keys)["Q.24"] == approx(counted)
    assert ("portfolios.ettar.biometric_correction" in findings(**keys)) == (correction < 0)


@pytest.mark.parametrize(("property_value", "ordinary"), [(4000, 9), (40, 3)])
def test_operational_risk_is_capped_and_investment_choice_is_charged_on_costs(property_value, ordinary):
    result = posts(
        portfolios={"ettar": {"premium_reserve": 2000}, "invvalg": {"premium_reserve": 500}},
        market={"property": {"value": property_value}},
        operational={"unit_linked_cost_share": "0.8 %"},
    )
    assert (result["N.4"], result["N.5"], result["A.8"]) == approx((ordinary, 1, property_value / 4 + ordinary + 1))


@pytest.mark.parametrize("earnings", [0, -50])
def test_an_exhausted_buffer_has_no_utilisation(earnings):
    keys = {"market": LOSS, "capital": {"retained_earnings": earnings}, "stress_test_2": {"minimum_capital": 1}}
    assert posts(**keys)["A.11"] is None and posts(**keys)["a.9"] is None
    assert "exhausted" in findings(**keys)["A.11"] and "exhausted" in findings(**keys)["a.9"]


def test_an_empty_case_is_all_zeros_and_warns_of_each_absent_risk():
    result = posts()
    assert (result["A.8"], result["A.9"], result["A.11"]) == (0, 0, None)
    assert {"portfolios", "market.spread", "market.currency", "life", "health", "counterparty"} <= findings().keys()


def test_none_silences_the_warning_for_an_absent_risk():
    assert not {"life", "market.spread", "market.equity"} & findings(life="none", market="none").keys()
    assert {"market.equity"} == {"market.spread", "market.equity"} & findings(market={"spread": "none"}).keys()
