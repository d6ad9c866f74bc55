from math import sqrt

import pytest
from pytest import approx

from aktuar.regimes.eiopa_provisions.presentation import lines as provisions
from aktuar.show.page import Page
from support import at_mid_year, paying, posts, quotes, reference, refused, with_lines, worked

GIVEN = {"method": "given", "table": [{"year": year, "scr": scr} for year, scr in enumerate((100, 60, 20))]}
LONG, SHORT = (
    {"cash_flows": paying(50, 50), "risk_margin_share": 0.04},
    {"cash_flows": paying(30), "risk_margin_share": 0.1},
)


def case(margin, **lines):
    return with_lines({"risk_margin": margin}, **(lines or {"a": LONG, "b": SHORT}))


@pytest.mark.parametrize(("day", "margin"), [("2027-01-29", 10.316758), ("2027-01-30", 7.991818)])
def test_the_known_values_hold_on_each_side_of_the_new_rule(day, margin):
    result = posts(**case(GIVEN) | {"valuation_date": day})
    assert result["TP.risk_margin"] == approx(margin, abs=5e-7)
    assert result.get("TP.margin_from_2027", 7.991818) == approx(7.991818, abs=5e-7)


def test_every_method_that_the_inputs_allow_stands_side_by_side():
    risks = [{"name": "Life", "scr": 30, "line": "a"}, {"name": "Other", "scr": 40, "line": "b"}]
    result = posts(**case({"method": 4, "scr": 60, "risks": risks, "correlation": [[1, 0.5], [0.5, 1]]}))
    a, b, later = at_mid_year(50, 50), at_mid_year(30), at_mid_year(50)
    duration = at_mid_year(0.5 * 80, 1.5 * 50) / 1.03 / (a + b)
    expected = {
        "TP.margin_1": 0.06 * (sqrt(3700) / 1.03 + 30 * later / a / 1.03**2),
        "TP.margin_2": 0.06 * 60 * (1 / 1.03 + later / (a + b) / 1.03**2),
        "TP.margin_3": 0.06 * duration * 60 / 1.03,
        "TP.risk_margin.a": 0.04 * a,
        "TP.risk_margin.b": 0.1 * b,
    }
    assert {id: result[id] for id in expected} == approx(expected)


def test_the_margin_is_allocated_by_the_cases_own_weights():
    result = posts(**case(GIVEN | {"allocation": {"a": 1, "b": 3}}))
    assert result["TP.risk_margin.b"] == approx(0.75 * 10.316758)


@pytest.mark.parametrize("method", [2, 4])
@pytest.mark.parametrize(
    "flows", [paying(9, column="premiums"), [{"year": 1, "benefits": 50}, {"year": 2, "premiums": 9}]]
)
def test_a_negative_best_estimate_refuses_methods_two_and_four(method, flows):
    keys = case({"method": method, "scr": 5}, a={"cash_flows": flows, "risk_margin_share": 0.1})
    if method == 4 and len(flows) == 2:
        assert "TP.margin_2" not in posts(**keys)
    else:
        assert "guideline 62" in refused(**keys)


def test_the_margin_is_discounted_without_the_volatility_adjustment():
    curve = {
        "method": "smith_wilson",
        "spots": quotes({1: 0.03, 2: 0.03, 3: 0.03, 10: 0.03}),
        "volatility_adjustment": 0.005,
    }
    assert posts(**case(GIVEN) | {"curve": curve})["TP.risk_margin"] == approx(10.316758)


def test_eiopas_workbook_gives_the_margin_its_unadjusted_curve():
    curve = {"method": "eiopa", "file": reference("data", "eiopa", "EIOPA_RFR_20251231_Term_Structures.xlsx")}
    plain, adjusted = (posts(**case(GIVEN) | {"curve": curve | {"volatility_adjustment": on}}) for on in (False, True))
    assert adjusted["TP.risk_margin"] == approx(plain["TP.risk_margin"]) and adjusted["TP.net"] < plain["TP.net"]


def test_a_simplification_that_is_materially_off_is_a_finding():
    said = " ".join(finding.text for finding in worked(**case(GIVEN | {"method": 3, "scr": 10})).findings)
    assert "Risk margin by method 3 is" in said and "below the fuller method" in said


@pytest.mark.parametrize(
    ("margin", "said"),
    [
        ({"method": 2}, "method 2 needs it"),
        ({"method": "given", "table": [{"year": 1, "scr": 1}]}, "each year from 0"),
        ({"method": 1, "risks": [{"name": "A", "scr": 1, "line": "c"}]}, "expected one of a, b"),
        ({"method": 1, "risks": [{"name": "A", "scr": 1}] * 2}, "aggregated with it"),
        ({"method": 1, "risks": [{"name": "A", "scr": 1}] * 3, "correlation": -0.9}, "no risks can be correlated"),
    ],
)
def test_a_method_without_sound_inputs_is_refused(margin, said):
    assert said in refused(**case(margin))


def test_premiums_and_benefits_that_nearly_cancel_do_not_blow_the_run_off_up():
    flows = [{"year": 1, "premiums": 100}, {"year": 2, "benefits": 103.2}]
    found = worked(**with_lines({"risk_margin": {"method": 2, "scr": 10}}, a={"cash_flows": flows, "guarantee": 50}))
    # The benefit, and the half of the guarantee that goes with it.
    assert found.model.results["TP.run_off.1"] == approx(103.2 / 1.03**0.5 + 25 * 1.03, rel=1e-3)
    assert any("nearly cancel" in finding.text for finding in found.findings)


@pytest.mark.parametrize(("day", "cost", "decay"), [("2025-12-31", 0.06, 1), ("2027-12-31", 0.0475, 0.96)])
def test_method_one_gives_each_line_what_its_risks_contribute(day, cost, decay):
    risks = [{"name": "Life", "scr": 30, "line": "a"}, {"name": "Other", "scr": 40, "line": "b"}]
    result = posts(**case({"method": 1, "risks": risks, "correlation": 0.5}) | {"valuation_date": day})
    second_year = decay * 30 * at_mid_year(50) / at_mid_year(50, 50) / 1.03**2
    assert result["TP.risk_margin.a"] == approx(cost * (30 * (30 + 20) / sqrt(3700) / 1.03 + second_year))
    assert result["TP.risk_margin.b"] == approx(cost * 40 * (40 + 15) / sqrt(3700) / 1.03)


def test_a_line_with_a_negative_best_estimate_bears_its_own_risk_but_no_common_one():
    risks = [{"name": "Lapse", "scr": 30, "line": "a"}, {"name": "Operational", "scr": 40}]
    lines = {"a": {"cash_flows": paying(5, column="premiums")}, "b": {"cash_flows": paying(90)}}
    result = posts(**case({"method": 1, "risks": risks, "correlation": 0}, **lines))
    assert (result["TP.risk_margin.a"], result["TP.risk_margin.b"]) == approx((0.06 * 18 / 1.03, 0.06 * 32 / 1.03))


@pytest.mark.parametrize(("day", "level"), [("2026-12-31", "note"), ("2027-01-30", "warning")])
def test_method_three_is_said_to_be_too_high_under_the_rule_from_2027(day, level):
    calculation = worked(**case({"method": 3, "scr": 10}) | {"valuation_date": day})
    assert [finding.level for finding in calculation.findings if "too high" in finding.text] == [level]
    assert ("Too high" in provisions.methods(Page(calculation))) == (level == "warning")


def test_the_weights_from_2027_are_cited_from_the_delegated_regulation():
    model = worked(**case(GIVEN) | {"valuation_date": "2027-01-30"}).model
    assert "2026/269, from secondary sources" in model["tp_decay"].source
    assert "2026/269" in model["tp_lowest_weight"].source and "2025/2" in model["tp_cost_of_capital"].source


def test_a_matrix_must_fit_even_a_single_risk():
    margin = {"method": 1, "risks": [{"name": "A", "scr": 1}], "correlation": [[1, 0], [0, 1]]}
    assert "one for each risk" in refused(**case(margin))
