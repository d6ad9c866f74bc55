import json

import pytest
from pytest import approx

from aktuar.calculate import work_out
from aktuar.regimes.eiopa_provisions.presentation import checks as provision_checks
from aktuar.show.page import Page
from support import at_mid_year, paying, posts, quotes, refused, with_lines, worked

SPOTS = {1: 0.01, 2: 0.02, 3: 0.035}
FORWARDS = {year: ((1 + SPOTS[year + 1]) ** (year + 1) / 1.01) ** (1 / year) - 1 for year in (1, 2)}


def previous(folder, keys, **more):
    header = {"undertaking": "Fictional", "currency": "NOK", "unit": 1000000}
    (folder / "old.yaml").write_text(json.dumps(header | keys | {"valuation_date": "2024-12-31"} | more))
    return {"previous": folder / "old.yaml"}


def on(spots):
    return {"curve": {"method": "spot", "spots": quotes(spots)}}


def triangle(*rows):
    return {
        "paid": [{"origin": 2022 + at} | dict(enumerate(row, start=1)) for at, row in enumerate(rows)],
        "cumulative": True,
    }


def test_experience_as_expected_on_the_forward_curve_leaves_nothing_unexplained(tmp_path):
    claims = [
        triangle([100, 150, 165], [200, 300], [300]),
        triangle([100, 150, 165], [200, 300, 330], [300, 450], [80]),
    ]
    old = with_lines(a={"cash_flows": paying(50, 60, 70), "guarantee": 9}, b={"claims": claims[0]})
    new = with_lines(a={"cash_flows": paying(60, 70), "guarantee": 7, "actual": 50}, b={"claims": claims[1]})
    result = posts(**new | on(FORWARDS) | previous(tmp_path, old | on(SPOTS)))
    for name in ("unexplained", "curve_change", "actual_against_expected", "assumption_changes"):
        assert (result[f"TP.{name}.a"], result[f"TP.{name}.b"]) == approx((0, 0), abs=1e-9)
    assert (result["TP.other_change.a"], result["TP.actual.b"]) == approx((-2, 180))
    assert result["TP.unwinding.a"] == approx(0.01 * result["TP.opening_payments.a"] - 50 * (1.01**0.5 - 1))


def test_each_cause_of_a_change_is_told_apart(tmp_path):
    old = previous(tmp_path, with_lines(a={"cash_flows": paying(50, 60)}, gone={"cash_flows": paying(0, 5)}))
    line = {"cash_flows": paying(80), "actual": 58, "new_business": at_mid_year(15, rate=0.01)}
    calculation = worked(**with_lines(rate=0.01, a=line, new={"cash_flows": paying(3)}) | old)
    expected = {
        "TP.actual_against_expected.a": 8,
        "TP.curve_change.a": at_mid_year(60, rate=0.01) - at_mid_year(60),
        "TP.unexplained.a": at_mid_year(5, rate=0.01),
        "TP.new_business.new": at_mid_year(3, rate=0.01),
        "TP.unexplained.gone": -at_mid_year(5, rate=0.01),
    }
    assert {id: calculation.model.results[id] for id in expected} == approx(expected)
    assert any("change in a is not explained" in finding.text for finding in calculation.findings)


@pytest.mark.parametrize("as_results", [False, True])
def test_a_roll_forward_values_what_remains_and_scales_the_margin(tmp_path, as_results):
    line = {"cash_flows": paying(40_000, 60_000), "reinsurance": {"share": 0.25}}
    keys = previous(tmp_path, with_lines({"risk_margin": {"method": 2, "scr": 9000}}, a=line), unit=1000)
    old = work_out(keys["previous"])
    if as_results:
        (tmp_path / "results.json").write_text(old.as_json(), encoding="utf-8")
        keys = {"previous": tmp_path}
    rolled = with_lines({"roll_forward": True}, rate=0.02, a={"volume": 1.1}) | {"valuation_date": "2025-03-31"}
    result, left = posts(**rolled | keys), 1 - 90 / 365
    estimate = 1.1 * (40 * left / 1.02 ** (left / 2) + 60 / 1.02 ** (left + 0.5))
    margin = old.model.results["TP.risk_margin"] * estimate / old.model.results["TP.best_estimate"]
    found = [result[f"TP.{name}"] for name in ("best_estimate", "net", "risk_margin", "unexplained")]
    assert found == approx([estimate, 0.75 * estimate, margin, 0])


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ({"valuation_date": "2023-12-31"}, "up to a year older"),
        ({"currency": "SEK"}, "it is in SEK"),
        ({"technical_provisions": {"roll_forward": True}, "previous": "old.yaml"}, "without end"),
        ({"curve": None}, "The previous period, old.yaml"),
    ],
)
def test_a_previous_period_that_cannot_be_used_is_refused(tmp_path, more, said):
    old = previous(tmp_path, with_lines(a={"cash_flows": paying(1)}), **more)
    assert said in refused(**with_lines({"roll_forward": True}) | old)


def test_expected_payments_are_never_shown_as_paid(tmp_path):
    old = previous(tmp_path, with_lines(a={"cash_flows": paying(50, 60)}, b={"cash_flows": paying(7, 8)}))
    calculation = worked(**with_lines(a={"cash_flows": paying(60)}, b={"cash_flows": paying(8), "actual": 7}) | old)
    assert "Paid in the period" not in {figure.label for figure in calculation.model.figures}
    assert provision_checks.payments_against_expected(Page(calculation)).count("Not given") == 1
    (check,) = (check for check in calculation.review.provisions.checks if "87" in check.guidelines)
    assert "Not tested for a:" in check.untested and "a has no `actual`" in check.findings[0].text


def rolled_from(folder, margin, section=None, day="2025-03-31", **more):
    lines = {"a": {"cash_flows": paying(50, 60)}, "b": {"cash_flows": paying(7, 8)}}
    old = previous(folder, with_lines({"risk_margin": margin}, **lines), **more)
    return with_lines({"roll_forward": True} | (section or {})) | old | {"valuation_date": day}


def said(keys):
    return " ".join(finding.text for finding in worked(**keys).findings)


def test_a_margin_that_is_rolled_into_the_new_rule_is_said_to_be_too_high(tmp_path):
    for day, is_found in (("2027-01-29", False), ("2027-03-31", True)):
        keys = rolled_from(tmp_path, {"method": 2, "scr": 9}, day=day, valuation_date="2026-12-31")
        assert ("too high" in said(keys)) == is_found


def test_a_roll_forward_that_shares_the_margin_in_another_way_is_a_finding(tmp_path):
    by_risk = {"method": 1, "risks": [{"name": "Life", "scr": 9, "line": "b"}]}
    assert "risk_margin.allocation" in said(rolled_from(tmp_path, by_risk))
    assert "risk_margin.allocation" not in said(rolled_from(tmp_path, {"method": 2, "scr": 9}))


def test_a_roll_forward_loses_no_margin_to_an_unknown_line_and_names_the_keys_that_it_ignores(tmp_path):
    margin = {"method": 2, "scr": 9}
    assert "found c" in refused(**rolled_from(tmp_path, margin, {"risk_margin": {"allocation": {"a": 1, "c": 1}}}))
    lines = {"a": {"business": "32", "reinsurance": {"share": 0.5}}}
    text = said(rolled_from(tmp_path, margin, {"risk_margin": margin, "lines": lines}))
    assert "`method` and `scr` have no effect" in text and "not used: `reinsurance`" in text
