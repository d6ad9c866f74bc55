"""Policies among the provisions: other markets, other periods, and what a run keeps of them."""

import json

import pytest
from pytest import approx

import aktuar
from aktuar.analysis.attribution import moves
from aktuar.analysis.verification import verify
from aktuar.calculate import period_at, work_out
from aktuar.report import archive
from support import BARE, EXAMPLES, flat, paying, policy, posts, refused, with_lines, with_policies, worked

LIFE = EXAMPLES / "norwegian-life-2025"
FUNDS = with_policies(policy(account=1000), product="unit_linked")


def kept(case, folder, **overrides):
    """A run's folder, without its reports."""
    manifest, files = archive.archive(work_out(case, overrides), [], overrides)
    for name, content in archive.with_manifest(files, manifest).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(scope="module")
def life():
    return aktuar.calculate(LIFE)


def test_a_sensitivity_a_shift_and_a_what_if_all_project_again(life):
    shifted, moved = (aktuar.calculate(LIFE, {key: -0.01}) for key in ("curve.shift", "what_if.rates"))
    assert shifted["TP.best_estimate"] - life["TP.best_estimate"] == approx(life["TP.rates_down"])
    assert shifted["TP.discretionary"] < life["TP.discretionary"]
    assert moved["WI.provisions_change"] == approx(shifted["TP.total"] - life["TP.total"])


@pytest.mark.parametrize("key", ["what_if.unit_prices", "what_if.equity"])
def test_unit_prices_move_the_provision_by_its_exposure_and_the_assets_by_the_units(life, key):
    moved = aktuar.calculate(LIFE, {key: -0.3})
    assert moved["TP.best_estimate"] - life["TP.best_estimate"] == approx(-0.3 * life["TP.unit_exposure"])
    assert moved["WI.units_change"] == approx(-0.3 * life["TP.units"])
    assert moved["TP.cash_flows.traditional"] == life["TP.cash_flows.traditional"]


def test_a_what_if_moves_units_that_are_valued_as_a_whole_and_says_what_it_leaves():
    keys = with_lines(funds={"business": 31, "as_a_whole": 100}, typed={"business": 31, "cash_flows": paying(50)})
    calculation = worked(**keys, what_if={"unit_prices": -0.2})
    assert calculation.model.results["WI.provisions_change"] == approx(-20)
    codes = [finding.code for finding in calculation.findings]
    assert codes[0] == "insurer_what_if" and "typed_parts_not_moved" in codes
    assert "no `technical_provisions` to move" in refused(rules="eiopa", curve=flat(0.03), what_if={"rates": 0.01})


def test_typed_bonuses_are_said_not_to_follow_the_curve():
    findings = worked(**with_lines(a={"cash_flows": paying(50, column="discretionary")})).findings
    assert [finding.where for finding in findings if finding.code == "typed_bonuses"] == ["TP.rates_down"]


def test_a_line_in_another_currency_converts_its_policies_and_their_expenses():
    keys = with_policies(policy(premium=12, sum_assured=1000), expense_per_policy=2)
    abroad = {"currency": "EUR", "exchange_rate": 11, "curve": flat(0.03)}
    converted = posts(**keys, **{f"technical_provisions.lines.a.{key}": value for key, value in abroad.items()})
    for post, value in posts(**keys).items():
        if post in ("TP.cash_flows", "TP.stress_expense", "TP.capital_at_risk", "TP.expected_profit"):
            assert converted[post] == approx(11 * value)


def test_another_curve_does_not_change_what_is_owed_in_units(tmp_path):
    (tmp_path / "case.yaml").write_text(json.dumps({"extends": str(BARE / "case.yaml")} | FUNDS))
    rows = policy(account=1030, term=9, years_in_force=1), policy(id=2, account=10, count=7, years_in_force=0)
    later = with_policies(*rows, product="unit_linked") | {"valuation_date": "2026-12-31", "curve": flat(0.01)}
    results = posts(**later, previous=str(tmp_path))
    assert (results["TP.curve_change"], results["TP.new_business"]) == approx((0, 70), abs=1e-9)


def test_a_run_keeps_no_policy_and_is_verified_from_its_sums(tmp_path):
    run = kept(LIFE, tmp_path, **{"what_if.rates": 0.01})
    stored = "".join(path.read_text() for path in run.rglob("*") if path.is_file())
    for id, *cells in (line.split(",") for line in (LIFE / "with-profit.csv").read_text().splitlines()[1:]):
        assert id not in stored and cells[2] not in stored
    assert verify(run).differences == []
    assert "name the case instead" in refused(run, {"what_if.rates": 0.02})


def test_a_run_is_compared_in_the_order_that_its_sums_allow(tmp_path):
    old, new = period_at(kept(LIFE, tmp_path)), period_at(LIFE, {"curve.shift": 0.01})
    move = moves(old, new)["TP.best_estimate"]
    assert move.causes["curve"] == approx(move.new - move.old) and move.causes["liabilities"] == approx(0, abs=1e-6)
    other = period_at(kept(LIFE, tmp_path / "other", **{"curve.shift": 0.02}))
    assert moves(old, other)["TP.best_estimate"].causes == {}
