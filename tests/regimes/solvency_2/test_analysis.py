"""What-ifs, scenarios, reverse stress, two periods and stored runs."""

import random

import pytest
from pytest import approx

from aktuar import InputError, calculate
from aktuar.analysis import scenarios, variants
from aktuar.analysis.attribution import moves
from aktuar.analysis.reverse_stress import solve
from aktuar.analysis.scenario_table import read_scenarios
from aktuar.analysis.verification import verify
from aktuar.calculate import period_at, work_out
from aktuar.report import archive, output
from regimes.solvency_2.insurers import (
    DEPOSIT,
    bond,
    drawn,
    figures,
    insurer,
    pensioners,
    premiums,
    said,
    unit_linked,
    written,
)
from support import at_mid_year, flat, paying

CUSTOMERS = {"kind": "fund", "value": 400, "portfolio": "unit_linked"}
NO_ADJUSTMENT = {"symmetric_adjustment": 0}
MEMBERS = {"members": pensioners(), "lines": {"a": {"business": 32, "members": "nyfleks"}}}


@pytest.mark.parametrize(
    ("move", "gain"),
    [
        ({"rates": 0.01}, 100 * ((1.03 / 1.04) ** 5 - 1)),
        ({"spreads": 0.01}, 100 * (1.01**-5 - 1)),
        ({"equity": -0.2}, -0.2 * (50 - 10)),
        ({"property": -0.1}, -3),
        ({"currency": 0.1}, 0.1 * (50 - 20 - 5)),
    ],
)
def test_a_move_changes_the_own_funds_by_what_is_exposed_to_it(move, gain):
    rows = [
        bond(),
        {"kind": "equity", "value": 50, "currency": "USD", "country": "US"},
        {"kind": "equity_future", "value": 0, "exposure": -10},
        {"kind": "currency_forward", "value": 0, "exposure": -20, "currency": "USD"},
        {"kind": "property", "value": 30},
    ]
    keys = {"scr": NO_ADJUSTMENT | {"foreign_liabilities": {"USD": 5}}, "own_funds": {"other_liabilities": 5}}
    assert figures(*rows, **keys, what_if=move)["WI.funds_change"] == approx(gain)


def test_a_fall_in_property_prices_reaches_the_mortgages_homes():
    home = {"kind": "mortgage", "value": 60, "duration": 1, "collateral_value": 100}
    assert figures(home, what_if={"property": -0.25})["SCR.default_type2"] == approx(0.15 * (60 - 0.6 * 75))


def test_a_fall_in_units_costs_the_insurer_its_stake_in_them():
    keys = {"lines": {"a": unit_linked()}, "section": {"risk_margin": "none"}, "scr": NO_ADJUSTMENT}
    stake = 400 - figures(CUSTOMERS, **keys)["TP.cash_flows"]
    assert figures(CUSTOMERS, **keys, what_if={"equity": -0.3})["WI.funds_change"] == approx(-0.3 * stake)


@pytest.mark.parametrize(
    "lines",
    [
        None,
        {"a": {"business": 31, "cash_flows": paying(400)}},
        {"a": {"business": 31, "cash_flows": paying(300)}, "b": {"business": 31, "as_a_whole": 100}},
        {"a": {"business": 31, "as_a_whole": 40, "currency": "EUR", "exchange_rate": 10, "curve": flat(0.02)}},
    ],
)
def test_the_customers_losses_are_not_the_insurers(lines):
    post = figures(CUSTOMERS | {"currency": "EUR"}, lines=lines, what_if={"equity": -0.3, "currency": 0.2})
    assert post["WI.funds_change"] == approx(0, abs=1e-9)


def test_the_figures_before_a_move_of_rates_are_those_of_the_case_also_with_members():
    post, moved = figures(DEPOSIT, **MEMBERS), figures(DEPOSIT, **MEMBERS, what_if={"rates": -0.01})
    expected = post["SCR.total"], post["OF.eligible"]
    assert (moved["WI.scr_before"], moved["WI.eligible_before"]) == approx(expected, rel=1e-5)


COLUMNS = {
    "scr.symmetric_adjustment": (0.01, 0.09),
    "scr.foreign_liabilities.USD": (0, 900),
    "scr.interest_up_net": (0, 300),
    "scr.longevity": (0, 90),
    "scr.reserve_volume.line0": (-50, 300),
    "scr.receivables": (0, 300),
    "scr.earned.non_life": (0, 3000),
    "technical_provisions.lines.line2.net_premiums.next_year": (0, 500),
    "own_funds.tier2": (0, 900),
}


@pytest.mark.parametrize(
    ("columns", "is_fast"),
    [
        (COLUMNS, True),
        ({"technical_provisions.lines.line0.reinsurance.share": (0, 1), "what_if.equity": (-0.5, -0.1)}, False),
    ],
)
def test_each_scenario_equals_the_case_with_its_overrides(columns, is_fast, tmp_path):
    dice, case = random.Random(4), written(tmp_path / "case", drawn(1))
    rows = [{key: f"{dice.uniform(*ends):.5f}" for key, ends in columns.items()} for _ in range(3)]
    table = tmp_path / "scenarios.csv"
    table.write_text("\n".join(map(",".join, [columns, *(row.values() for row in rows)])), encoding="utf-8")
    calculation = work_out(case)
    ids = [*calculation.headline, "SCR.default_type1", "SCR.reference.2", "S.25.01.R0060.C0030"]
    assert (variants.formulas_for(calculation, rows[0]) is not None) == is_fast
    for row, values in zip(rows, scenarios.results(calculation, read_scenarios(str(table)), ids), strict=True):
        expected = calculate(case, row)
        assert values == approx([expected[id] for id in ids], rel=1e-12)


def test_solving_finds_the_dividend_that_leaves_the_requirement_just_covered(tmp_path):
    case = written(tmp_path / "case", insurer(scr={"market": 80}, own_funds={"excess": 200, "deductions": 10}))
    assert solve(work_out(case), "own_funds.deductions", "SCR.coverage=100").value == approx(120)


def test_solving_for_a_move_says_why_a_typed_case_cannot_move(tmp_path):
    case = written(tmp_path / "case", insurer(scr={"market": 80}, own_funds={"excess": 200}))
    with pytest.raises(InputError, match="--vary, what_if: a market move needs `holdings`"):
        solve(work_out(case), "what_if.equity", "SCR.coverage=100")


@pytest.mark.parametrize(
    ("key", "unit", "cells"),
    [
        ("technical_provisions.lines.a.policies.lapse", "", ["none", "0", "3 %", "none", "none"]),
        ("technical_provisions.lines.a.policies.lapse", " (%)", ["none", "3", "10"]),
        ("scr.market", "", ["none", "20", "30", "40"]),
    ],
)
def test_a_scenario_may_have_a_word_where_its_key_takes_one(key, unit, cells, tmp_path):
    case, table = written(tmp_path / "case", insurer(lines={"a": unit_linked()})), tmp_path / "scenarios.csv"
    table.write_text("\n".join([f"{key}{unit},scr.add_on", *(f"{cell},{at}" for at, cell in enumerate(cells))]))
    typed = [f"{cell} %" if unit and cell != "none" else cell for cell in cells]
    expected = [calculate(case, {key: cell, "scr.add_on": at})["SCR.total"] for at, cell in enumerate(typed)]
    assert scenarios.results(work_out(case), read_scenarios(str(table)), ["SCR.total"])[:, 0] == approx(expected)


def test_a_change_between_periods_is_laid_to_its_cause(tmp_path):
    old = drawn(2)
    new = old | {"scr": old["scr"] | {"add_on": old["scr"]["add_on"] + 7}}
    periods = (period_at(written(tmp_path / name, keys)) for name, keys in (("old", old), ("new", new)))
    assert moves(*periods)["SCR.total"].causes == approx({"curve": 0, "assets": 0, "liabilities": 0, "capital": 7})


def test_periods_are_compared_though_only_the_later_needs_a_symmetric_adjustment(tmp_path):
    old = insurer(bond(), lines={"a": {"business": 32, "cash_flows": paying(50)}})
    new = insurer(bond(), CUSTOMERS, lines={"a": unit_linked()}, scr=NO_ADJUSTMENT)
    move = moves(period_at(written(tmp_path / "old", old)), period_at(written(tmp_path / "new", new)))["SCR.total"]
    assert sum(move.causes.values()) == approx(move.new - move.old)


@pytest.mark.parametrize("keys", [drawn(3), insurer(bond(), **MEMBERS)], ids=["policies", "members"])
@pytest.mark.parametrize("move", [{}, {"what_if": {"rates": -0.01, "equity": -0.2}}])
def test_a_run_verifies_without_its_policies_and_members(keys, move, tmp_path):
    manifest, files = archive.archive(work_out(written(tmp_path / "case", keys | move)), [], {})
    output.publish(tmp_path / "run", archive.with_manifest(files, manifest))
    assert verify(tmp_path / "run").differences == []


def test_a_line_that_is_rolled_forward_bears_reserve_and_interest_risk_on_what_remains(tmp_path):
    line = {"business": 7, "net_premiums": premiums(0)}
    old = insurer(DEPOSIT, lines={"a": line | {"cash_flows": paying(60, 40, 20), "reinsurance": {"share": 0.25}}})
    previous = written(tmp_path / "old", old | {"valuation_date": "2024-12-31"})
    keys = {"lines": {"a": line}, "section": {"roll_forward": True}, "previous": previous}
    post, fresh = figures(DEPOSIT, **keys), figures(DEPOSIT, lines={"a": line | {"cash_flows": paying(30, 15)}})
    assert post["SCR.premium_reserve"] == approx(0.3 * at_mid_year(30, 15), rel=1e-3)
    assert post["SCR.interest_down"] == approx(fresh["SCR.interest_down"], rel=5e-3)
    assert "rolled_in_the_formula" in said(DEPOSIT, **keys)
