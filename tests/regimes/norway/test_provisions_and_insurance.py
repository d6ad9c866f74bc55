from math import sqrt

import pytest
from pytest import approx

from support import findings, flat, posts

AT_PAR = {"premium_reserve": 1000, "duration": 10, "guaranteed_rate": 0.02}


def fund(name, **keys):
    return posts(curve=flat(0.02), portfolios={name: keys}, operational={"unit_linked_cost_share": 0.01})


@pytest.mark.parametrize(("biometric", "counted"), [(7, 7), (-7, 0)])
def test_the_best_estimate_adds_each_correction_and_only_a_biometric_shortfall(biometric, counted):
    corrections = {
        "premium_fund": 40,
        "pensioners_surplus_fund": 3,
        "claims_provision": 2,
        "other_provisions": 1,
        "strengthening_need": 50,
        "strengthening_by_customers": -20,
        "guarantee_premium": -30,
        "guarantee_time_value": 12,
        "asset_management_margin": -9,
        "biometric_margin": -4,
        "administration_margin": 5,
    }
    result = fund("nyfleks", **AT_PAR, **corrections, biometric_correction=biometric)
    expected = 1000 + sum(corrections.values()) + counted
    assert (result["P.10"], result["P.11"]) == approx((expected, 0.03 * expected))


@pytest.mark.parametrize(("margin", "risk_margin"), [(-5, 9.3), (-30, 8)])
def test_one_year_cover_takes_its_biometric_correction_whole_and_has_a_floor_on_its_margin(margin, risk_margin):
    result = fund("ettar", premium_reserve=60, claims_provision=40, biometric_margin=margin, biometric_correction=-2)
    assert (result["P.10.ettar"], result["P.11.ettar"]) == approx((98 + margin, risk_margin))


def test_the_totals_include_the_customers_buffers():
    capital = {"additional_reserves_one_year": 10, "additional_reserves_other": 20, "market_value_reserve": 70}
    result = posts(curve=flat(0.02), portfolios={"mod": AT_PAR}, capital=capital)
    assert (result["P.10"], result["P.11"], result["Q.8"]) == approx((1100, 33, -33))


@pytest.mark.parametrize(
    ("name", "share"), [("nyfast", 0.7), ("nyfleks", 0.7), ("mod", 0.4), ("gammel", 0.4), ("invvalg", 0.4)]
)
def test_lapse_risk_is_a_share_of_the_profit_that_was_counted_on(name, share):
    base = {"premium_reserve": 1000} if name == "invvalg" else AT_PAR
    assert fund(name, **base, administration_margin=-10)["I.10"] == approx(10 * share)
    assert fund(name, **base, administration_margin=10)["I.10"] == 0


def test_life_risks_are_aggregated_with_and_without_lapse():
    life = {
        "best_estimate": 900,
        "one_year_risk_premium": 20,
        "higher_mortality": 907,
        "lower_mortality": 940,
        "higher_disability": 920,
    }
    result = posts(portfolios={"ettar": {"premium_reserve": 100, "biometric_margin": -50}}, life=life)
    without_lapse = 10**2 + 40**2 + 20**2 - 0.5 * 10 * 40 + 0.5 * 10 * 20
    assert (result["I.5"], result["I.13"]) == approx((10, sqrt(without_lapse)))
    assert result["I.12"] == approx(sqrt(without_lapse + 20**2 + 0.5 * 40 * 20))


def test_a_stress_that_is_left_out_or_lowers_the_provision_gives_no_loss():
    life = {"best_estimate": 900, "higher_mortality": 890}
    result = posts(life=life)
    assert [result[id] for id in ("I.2", "I.4", "I.7", "I.9", "J.2", "K.5", "L.2")] == [0] * 7
    assert {"I.3", "life.lower_mortality"} <= findings(life=life).keys()


def test_a_typed_one_year_loss_wins_over_the_premium():
    life = {"one_year_risk_premium": 20, "one_year_mortality_loss": 5}
    assert (posts(life=life)["I.5"], posts(life=life)["I.2.derived"]) == approx((5, 3))
    assert "I.2" in findings(life=life)
    assert "I.2" not in findings(life=life | {"one_year_mortality_loss": 3.02})


def test_health_segments_are_three_standard_deviations_of_the_larger_premium_and_the_reserve():
    segments = {
        "income": {"premium_last": 100, "premium_next": 80, "claims_provision": 50},
        "non_proportional": {"premium_next": 10},
    }
    result = posts(life={"best_estimate": 50}, health={"higher_disability": 60, "segments": segments})
    income, other = sqrt(8.5**2 + 7**2 + 8.5 * 7), 1.7
    non_life = 3 * sqrt(income**2 + other**2 + income * other)
    assert (result["K.5"], result["L.2"]) == approx((non_life, sqrt(non_life**2 + 10 * non_life + 100)))


def test_segments_without_volume_give_no_loss():
    assert posts(health={"segments": {"medical": {"premium_last": 0}}})["K.5"] == 0
