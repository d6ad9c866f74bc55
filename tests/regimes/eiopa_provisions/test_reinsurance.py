"""What is ceded, and what that does to the risk margin."""

import pytest
from pytest import approx

from support import at_mid_year, paying, posts, with_lines, worked

METHOD_2 = {"risk_margin": {"method": 2, "scr": 30}}
TRIANGLE = {
    "paid": [{"origin": 2023, 1: 100, 2: 150, 3: 165}, {"origin": 2024, 1: 200, 2: 300}, {"origin": 2025, 1: 300}],
    "cumulative": True,
}
PREMIUMS = {"combined_ratio": 0.9, "unearned_premium": 100}
WHERE = "technical_provisions.lines.a.reinsurance"


def by_origin(ratios):
    return {"net_to_gross": [{"origin": origin, "ratio": ratio} for origin, ratio in ratios.items()]}


def about_reinsurance(**line):
    line["reinsurance"] |= {"default_probability": 0}
    return [finding for finding in worked(**with_lines(rate=0, a=line)).findings if finding.where == WHERE]


def test_a_late_payment_that_is_ceded_in_full_needs_no_capital():
    line = {"cash_flows": paying(100, 0, 0, 100), "reinsurance": {"cash_flows": [{"year": 4, "amount": 100}]}}
    result = posts(**with_lines(METHOD_2, a=line))
    assert result["TP.risk_margin"] == approx(0.06 * 30 / 1.03)
    assert result["TP.net_duration"] == approx(0.5 / 1.03)


def test_ratios_by_origin_shape_the_run_off():
    line = {"claims": TRIANGLE, "reinsurance": by_origin({2024: 1, 2025: 0.2})}
    result = posts(**with_lines(METHOD_2, rate=0, a=line))
    first, second = 30 + 0.2 * 150, 0.2 * 45
    assert result["TP.risk_margin"] == approx(0.06 * 30 * (1 + second / (first + second)))


def test_what_is_left_of_a_line_that_is_ceded_in_full_follows_its_gross_payments():
    ceded = {"cash_flows": paying(10, 30, column="amount")}
    result = posts(
        **with_lines(METHOD_2, rate=0, a={"cash_flows": paying(10, 30), "guarantee": 8, "reinsurance": ceded})
    )
    assert result["TP.run_off.1"] == approx(8 * 30 / 40)


def test_a_ceded_share_leaves_the_shape_of_the_run_off():
    result = posts(**with_lines(METHOD_2, a={"cash_flows": paying(10, 30), "reinsurance": {"share": 0.4}}))
    assert result["TP.run_off.1"] == approx(0.6 * at_mid_year(30))


@pytest.mark.parametrize("ceded", [{"share": 0.5}, {"net_to_gross": 0.5}])
def test_a_share_that_cedes_own_expenses_is_a_finding(ceded):
    flows = [{"year": 1, "benefits": 100, "discretionary": 20, "expenses": 30}]
    (finding,) = about_reinsurance(cash_flows=flows, reinsurance=dict(ceded))
    assert finding.level == "warning" and "expenses and discretionary benefits" in finding.text
    assert f"{0.5 * (20 + 30):g}" in finding.text
    assert not about_reinsurance(cash_flows=paying(100), reinsurance=dict(ceded))


def test_so_is_one_that_cedes_acquisition_costs():
    premiums = PREMIUMS | {"future_premiums": 50, "acquisition_ratio": 0.2}
    assert "acquisition expenses" in about_reinsurance(premium_provision=premiums, reinsurance={"share": 0.5})[0].text


def test_a_premium_provision_that_is_not_ceded_is_a_finding_until_next_year_has_a_ratio():
    line, ratios = {"claims": TRIANGLE, "premium_provision": PREMIUMS}, {2024: 0.5, 2025: 0.5}
    assert "no row for origin 2026" in about_reinsurance(**line, reinsurance=by_origin(ratios))[0].text
    assert not about_reinsurance(**line, reinsurance=by_origin(ratios | {2026: 0.5}))
    typed = {"cash_flows": paying(9, column="amount")}
    assert "None of the premium provision" in about_reinsurance(**line, reinsurance=typed)[0].text
