"""Each section of the regulations that differs from the guide."""

from math import sqrt

import pytest
from pytest import approx

import support
from aktuar.calculate import work_out
from support import GUIDE_CASE, IN_FORCE, flat, quotes, refused

AT_PAR = {"premium_reserve": 1000, "duration": 10, "guaranteed_rate": 0.02}
RISING = {"method": "spot", "spots": quotes({1: 0.01, 2: 0.02, 3: 0.04})}


def posts(**keys):
    return support.posts(**{**IN_FORCE, "curve": flat(0.02), "health": "none", **keys})


def findings(**keys):
    return support.findings(**{**IN_FORCE, "curve": flat(0.02), "health": "none", **keys})


def test_2_has_no_old_portfolio():
    assert "portfolios.gammel" in refused(**IN_FORCE, curve=flat(0.02), portfolios={"gammel": AT_PAR})
    assert "portfolios.gammel" in refused(
        **IN_FORCE, curve=flat(0.02), portfolios={"gammel": {"strengthening_need": 4}}
    )


def test_3_and_9_add_the_buffer_fund_to_the_best_estimate_and_the_margin():
    result = posts(portfolios={"mod": AT_PAR}, capital={"buffer_fund": 200})
    assert (result["P.10"], result["P.11"]) == approx((1200, 36))


@pytest.mark.parametrize(
    ("date", "key", "is_odd"),
    [
        ("2021-12-31", "buffer_fund", True),
        ("2022-01-01", "buffer_fund", False),
        ("2023-12-31", "market_value_reserve", False),
        ("2024-01-01", "market_value_reserve", True),
    ],
)
def test_a_buffer_that_does_not_fit_the_date_is_a_finding(date, key, is_odd):
    assert any(where.startswith("capital") for where in findings(valuation_date=date, capital={key: 5})) == is_odd


def test_4_counts_strengthening_and_15_has_no_add_on_for_it():
    result = posts(portfolios={"mod": AT_PAR | {"strengthening_need": 50, "strengthening_by_customers": -30}})
    assert result["P.10"] == approx(1020)
    assert result["H.3"] == result["B.39"] and "H.1a" not in result


def test_5_has_no_repricing_and_no_time_value():
    portfolio = AT_PAR | {"guaranteed_rate": 0.03, "guarantee_premium": -40, "guarantee_time_value": 25}
    result = posts(portfolios={"nyfast": portfolio})
    assert result["P.10"] == approx(1000 * (1.03 / 1.02) ** 10 - 40)
    assert "B.13" not in result


def test_5_and_18_value_a_year_at_the_mean_of_two_rates_with_its_own_shock():
    rows = [{"portfolio": "mod", "year": year, "provisions": 500, "guaranteed_rate": 0.06} for year in (1, 3)]
    result = posts(curve=RISING, portfolios={"mod": AT_PAR}, run_off=rows)
    first, third = 500 * (1.06 / 1.01) ** 0.5, 500 * (1.06 / 1.03) ** 2.5
    assert result["B.15"] == approx(first + third)
    assert result["B.24"] == approx(first * 0.5 / 1.01 * 0.01 * 0.75 + third * 2.5 / 1.03 * 0.03 * 0.56)


@pytest.mark.parametrize(("value", "is_required"), [(9_990, False), (9_991, True)])
def test_5_requires_cash_flows_above_ten_billion(value, is_required):
    deposits = [{"counterparty": "X", "rating": "A", "amount": 10}]
    found = findings(
        portfolios={"mod": AT_PAR}, market={"property": {"value": value}}, counterparty={"deposits": deposits}
    )
    assert ("run_off" in found) == is_required


def test_6_gives_paid_up_policies_every_margin_and_adds_agreed_contributions():
    margins = {"asset_management_margin": -5, "biometric_margin": -3, "sponsor_contributions": -20}
    assert posts(portfolios={"mod": AT_PAR | margins})["P.10"] == approx(972)
    assert "portfolios.sponsor_contributions" not in findings(portfolios={"mod": AT_PAR | margins})
    assert "portfolios.sponsor_contributions" in findings(portfolios={"mod": AT_PAR | margins, "nyfast": AT_PAR})


@pytest.mark.parametrize("name", ["ettar", "invvalg"])
@pytest.mark.parametrize(("correction", "estimate"), [(-9, 100), (9, 109)])
def test_7_floors_the_biometric_correction_of_every_portfolio(name, correction, estimate):
    assert posts(portfolios={name: {"premium_reserve": 100, "biometric_correction": correction}})["P.10"] == approx(
        estimate
    )


def test_11_sorts_the_capital_into_three_tiers():
    capital = {
        "contributed_equity": 500,
        "unpaid_capital": 30,
        "risk_equalisation_fund": 40,
        "intangibles": 5,
        "deferred_tax_asset": 15,
        "dated_loans": 60,
        "ancillary_tier_2": 25,
        "other_tier_3": 10,
    }
    result = posts(market={"property": {"value": 4000}}, capital=capital)
    assert (result["Q.14"], result["Q.16"], result["Q.17"]) == approx((450, 125, 25))


def test_12_limits_the_lower_tiers_by_the_requirement_after_tax():
    result = posts(market={"property": {"value": 4000}}, capital={"dated_loans": 400, "other_tier_3": 400})
    assert (result["A.8"], result["Q.16"], result["Q.17"]) == approx((850, 400, 25))


def test_13_adds_the_negative_corrections_only_and_caps_them_after_operational_risk_and_tax():
    def counted(correction):
        portfolios = {"nyfast": {"biometric_correction": correction}, "ettar": {"biometric_correction": 30}}
        return posts(portfolios=portfolios, life={"best_estimate": 0, "lower_mortality": 100})["Q.24"]

    assert counted(-20) == approx(20)
    assert counted(-500) == approx(0.85 * (100 + 0.0045 * 30))


def test_14_33_and_34_add_operational_risk_on_all_provisions_and_take_off_tax():
    result = posts(
        portfolios={"invvalg": {"premium_reserve": 2000}},
        market={"property": {"value": 400}},
        capital={"retained_earnings": 200},
    )
    assert (result["A.7"], result["SK.tax"], result["A.8"]) == approx((9, 16.35, 92.65))
    assert result["SK.coverage"] == approx((200 - 60 * (1 - 7 / 16)) / 92.65 * 100)
    assert posts(portfolios={"invvalg": {"premium_reserve": 2000}}, market={"property": {"value": 40}})[
        "A.7"
    ] == approx(3)


@pytest.mark.parametrize(
    ("date", "share"),
    [("2019-01-01", 0.8125), ("2025-12-31", 7 / 16), ("2031-12-31", 1 / 16), ("2032-01-01", 0), ("2040-01-01", 0)],
)
def test_the_transitional_rule_runs_out_in_equal_steps(date, share):
    result = posts(valuation_date=date, portfolios={"invvalg": {"premium_reserve": 1000}})
    assert (result["SK.transitional"], result["Q.8"]) == approx((30 * share, -30 * (1 - share)))


def test_there_is_no_relief_where_the_provisions_fall():
    assert (
        posts(portfolios={"invvalg": {"premium_reserve": 1000, "asset_management_margin": -100}})["SK.transitional"]
        == 0
    )


def test_coverage_without_the_transitional_rule_finds_the_room_for_hybrids_again():
    result = posts(
        portfolios={"invvalg": {"premium_reserve": 16_000}},
        market={"property": {"value": 40}},
        capital={"retained_earnings": 880, "hybrid_bonds": 500},
    )
    requirement = 0.85 * 13
    assert result["SK.coverage"] == approx((1.25 * 610 + requirement / 2) / requirement * 100)
    assert result["SK.coverage_without_transitional"] == approx((1.25 * 400 + requirement / 2) / requirement * 100)


def test_without_a_requirement_there_is_no_coverage():
    assert posts(capital={"retained_earnings": 5})["SK.coverage"] is None


def test_19_may_measure_bonds_by_cash_flows_and_24_still_uses_their_value():
    bonds = {
        "method": "cash_flows",
        "domestic": {"value": 95, "duration": 1},
        "derivatives_up": 1,
        "cash_flows": [{"year": 3, "amount": 100}],
    }
    result = posts(curve=RISING, market={"bonds": bonds})
    assert result["B.38"] == approx(100 / 1.03**2.5 - 100 / (1 + 0.03 * 1.64) ** 2.5 - 1)
    assert result["G.1"] == 95


def test_20_does_not_round_the_adjustment_and_adds_infrastructure_to_type_2():
    kinds = {kind: {"value": 100} for kind in ("type1", "type2", "infrastructure")}
    result = posts(market={"equity": {"symmetric_adjustment": 0.024, **kinds}})
    first, rest = 41.4, 51.4 + 30 + 0.77 * 2.4
    assert (result["C.7"], result["G.1"]) == approx((sqrt(first**2 + 1.5 * first * rest + rest**2), 300))
    hedged = {
        "symmetric_adjustment": -0.2,
        "type2": {"value": 100},
        "infrastructure": {"value": 100, "derivatives": 90},
    }
    assert posts(market={"equity": hedged})["C.7"] == approx(39)


@pytest.mark.parametrize(
    ("rating", "widening", "longest"), [("AAA", 0.64, 156), ("AA", 0.78, 128), ("A", 1, 100), ("BBB", 1.67, 60)]
)
def test_23_has_classes_for_infrastructure(rating, widening, longest):
    def spread(duration):
        return {"spread": {"classes": {f"infrastructure_{rating}": {"value": 100, "duration": duration}}}}

    assert posts(market=spread(5))["F.3"] == approx(5 * widening)
    assert posts(market=spread(200))["F.3"] == approx(min(100, longest * widening))
    assert ("F.1" in findings(market=spread(200))) == (rating == "BBB")


def test_26_deducts_collateral_after_the_loss_share_and_keeps_a_negative_value():
    treaty = {"counterparty": "X", "rating": "A", "receivable": 40, "risk_mitigation": 20, "collateral": 8}
    derivative = {"counterparty": "X", "rating": "A", "value": -20, "risk_mitigation": 120, "collateral": 40}
    assert posts(counterparty={"reinsurance": [treaty]})["M.8.lgd"] == approx(0.5 * 50 - 6)
    assert posts(counterparty={"derivatives": [derivative]})["M.8.lgd"] == approx(90 - 30)


def test_26_ends_the_first_band_at_seven_per_cent():
    rows = [
        {"counterparty": "X", "rating": "unrated_bank", "amount": 98},
        {"counterparty": "X", "rating": "BBB", "amount": 2},
    ]
    sigma = 100 * sqrt(0.004948 * (1 - 0.004948))
    assert posts(counterparty={"deposits": rows})["M.8"] == approx(5 * sigma)
    assert support.posts(counterparty={"deposits": rows})["M.8"] == approx(3 * sigma)


def test_27_counts_premiums_not_due_as_ordinary_exposures():
    assert posts(counterparty={"premiums_not_due": 100, "overdue_from_intermediaries": 10})["M.14"] == approx(24)


def test_32_has_only_the_disability_stress():
    health = {"higher_disability": 60, "segments": {"income": {"premium_last": 100}}}
    assert posts(life={"best_estimate": 50}, health=health)["L.2"] == approx(10)


def margin(**keys):
    portfolios = {"mod": AT_PAR | {"premium_fund": 100, "claims_provision": 77}}
    capital = {"buffer_fund": 200, "risk_equalisation_fund": 20}
    return posts(portfolios=portfolios, capital=capital, solvency_margin={"capital": 10, **keys})


@pytest.mark.parametrize(("reinsured", "retained"), [(0, 1), (130, 0.9), (600, 0.85)])
def test_the_margin_on_the_fund_leaves_out_half_the_buffer(reinsured, retained):
    result = margin(reinsured_fund=reinsured)
    assert (result["SM.requirement"], result["SM.capital"]) == approx((48 * retained, 120))
    assert result["SM.coverage"] == approx(250 / retained)


@pytest.mark.parametrize(("net", "retained"), [(800, 0.8), (100, 0.5)])
def test_the_margin_on_sums_at_risk_is_lower_for_short_terms(net, retained):
    result = margin(sum_at_risk={"gross": 1000, "net": net, "term_3_years": 100, "term_5_years": 200})
    assert result["SM.second"] == approx((2.1 + 0.1 + 0.3) * retained)


@pytest.mark.parametrize(
    ("premiums", "gross", "net", "expected"),
    [(100, 30, 24, 18 * 0.8), (600, 30, 3, (90 + 16) * 0.5), (100, 450, 450, 91 + 23), (100, 0, 0, 18)],
)
def test_other_cover_takes_the_higher_of_the_margins_by_premiums_and_by_claims(premiums, gross, net, expected):
    other = {"premiums": premiums, "gross_claims": [gross] * 3, "net_claims": [net] * 3, "euro_rate": 10}
    assert margin(non_life=other)["SM.third"] == approx(expected)


def test_a_missing_or_uncovered_solvency_margin_is_a_warning():
    assert "solvency_margin" in findings()
    assert "SM.coverage" in findings(portfolios={"mod": AT_PAR}, solvency_margin={"capital": 39})


def test_a_case_of_2018_runs_with_a_finding_for_each_unused_key():
    found = {finding.where for finding in work_out(GUIDE_CASE, {"rules": "no-2019"}).findings}
    assert {
        "portfolios.nyfast.guarantee_time_value",
        "portfolios.mod.guarantee_premium",
        "health.segments",
        "operational.unit_linked_cost_share",
        "capital.supplementary_calls",
        "capital.financial_subsidiaries",
        "stress_test_2",
        "valuation_date",
    } <= found


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("capital.buffer_fund", 1),
        ("market.equity.infrastructure.value", 1),
        ("market.bonds.method", "cash_flows"),
        ("market.spread.classes.infrastructure_A", {"value": 1, "duration": 1}),
        ("portfolios.mod.sponsor_contributions", -1),
        ("solvency_margin.capital", 1),
    ],
)
def test_the_guide_refuses_the_regulations_keys(key, value):
    assert "belongs to `rules: no-2019`" in refused(GUIDE_CASE, {key: value})


def test_a_years_result_is_summed_by_year_and_must_be_allocated():
    row = {
        "year": 2025,
        "portfolio": "mod",
        "interest": 50,
        "risk_death": -4,
        "administration": 2,
        "to_customers": 30,
        "to_equity": 18,
    }
    result = posts(year_result=[row, row | {"portfolio": "nyfast"}])
    assert (result["YR.4.year.2025"], result["YR.2.year.2025"]) == (96, -8)
    assert "is 48; 49 is allocated" in refused(**IN_FORCE, year_result=[row | {"to_buffers": 1}])


def test_readings_that_may_flatter_the_solvency_margin_are_warnings():
    found = findings(capital={"market_value_reserve": 5}, solvency_margin={"capital": 9, "reinsured_fund": 1})
    assert {"solvency_margin.reinsured_fund", "SM.capital"} <= found.keys()


@pytest.mark.parametrize(
    ("rules", "keys", "is_odd"),
    [
        ("no-2019", {}, True),
        ("no-2019", {"volatility_adjustment": "30 bp"}, False),
        ("no-2018", {}, False),
        ("no-2018", {"volatility_adjustment": "30 bp"}, True),
    ],
)
def test_1_asks_for_the_volatility_adjustment_and_the_guide_does_not(rules, keys, is_odd):
    curve = {"method": "smith_wilson", "swaps": quotes({1: 0.02, 10: 0.03}), **keys}
    assert ("curve.volatility_adjustment" in findings(rules=rules, curve=curve)) == is_odd
