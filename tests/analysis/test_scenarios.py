import csv
import io
import json
import random

import numpy as np
import pytest
from pytest import approx

from aktuar import InputError, RunError, calculate
from aktuar.analysis import scenarios, variants
from aktuar.analysis.reverse_stress import solve
from aktuar.analysis.roots import crossings, grid
from aktuar.analysis.scenario_table import read_scenarios
from aktuar.calculate import work_out
from aktuar.regimes.norway.presentation.sensitivities import EQUITY_MOVES, RATE_MOVES, Sensitivities
from support import ASSETS_CASE, BARE, EXAMPLES, GUIDE_CASE, REGULATION_CASE, command, thorough

EXAMPLE = EXAMPLES / "pension-fund-2025"
MOVES = {
    "what_if.equity": (-0.9, 0.5),
    "what_if.rates": (-0.03, 0.03),
    "what_if.spreads": (0, 0.03),
    "what_if.currency": (-0.2, 0.2),
}
TYPED = {
    "market.equity.type1.value": (500, 3000),
    "capital.contributed_equity": (100, 900),
    "portfolios.nyfast.duration": (5, 20),
}


def results(case, folder, text, posts=None):
    (folder / "scenarios.csv").write_text(text, encoding="utf-8")
    calculation = work_out(case)
    return scenarios.results(calculation, read_scenarios(str(folder / "scenarios.csv")), posts or calculation.headline)


@pytest.mark.parametrize(
    ("case", "columns"),
    [
        (GUIDE_CASE, MOVES | TYPED | {"market.spread.classes.AA.value": (0, 900)}),
        (REGULATION_CASE, MOVES | {"what_if.equity_purchase": (-900, 900), "market.equity.index": (70, 130)}),
        (EXAMPLE, MOVES | TYPED),
        thorough(EXAMPLE, TYPED),
        (ASSETS_CASE, MOVES),
        thorough(EXAMPLE, {"portfolios.nyfast.premium_fund": (0, 900), "what_if.rates": (-0.01, 0.01)}),
        (GUIDE_CASE, {"curve.shift": (-0.01, 0.01)}),
    ],
)
@pytest.mark.slow
def test_each_row_equals_calc_with_its_overrides(case, columns, tmp_path):
    dice = random.Random(9)
    rows = [{key: f"{dice.uniform(*ends):.5f}" for key, ends in columns.items()} for _ in range(5)]
    posts = [*work_out(case).headline, "A.4", "G.3"]
    found = results(case, tmp_path, "\n".join(map(",".join, [columns, *(row.values() for row in rows)])), posts)
    for row, values in zip(rows, found, strict=True):
        expected = calculate(case, row)
        assert values == approx(
            [np.nan if expected[id] is None else expected[id] for id in posts], rel=1e-12, nan_ok=True
        )


def test_numbers_are_served_together_and_the_members_are_not_projected_again(tmp_path, monkeypatch):
    calculation, calls, working = work_out(EXAMPLE), [], variants.calculation_of
    monkeypatch.setattr(variants, "calculation_of", lambda *given, **named: calls.append(1) or working(*given, **named))
    monkeypatch.setattr("aktuar.actuarial.members.study.value_members", None)
    (tmp_path / "s.csv").write_text(
        "what_if.rates,capital.buffer_fund\n" + "".join(f"{at}bp,{at}\n" for at in range(1200))
    )
    found = scenarios.results(calculation, read_scenarios(str(tmp_path / "s.csv")), ["A.9"])
    assert len(calls) == 1 and len(set(found[:, 0])) == 1200


def test_a_heading_may_put_its_column_in_percent(tmp_path):
    assert results(GUIDE_CASE, tmp_path, "what_if.rates (%)\n0.1", ["WI.rates"]).tolist() == [[0.001]]


def test_the_command_takes_a_nordic_table_with_names_blanks_and_words(tmp_path):
    (tmp_path / "s.csv").write_text(
        "Styret\n\nNavn;What_if.equity;rules\n=Krakk;-30,5 %;\nI dag;;\nNy;-0,1;no-2019\n", encoding="cp1252"
    )
    done = command("scenarios", GUIDE_CASE, tmp_path / "s.csv", "--posts", "A.8,beta.3.mod.12")
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert list(rows[0]) == ["name", "what_if.equity", "rules", "A.8", "beta.3.mod.12"] and rows[0]["name"] == "'=Krakk"
    overrides = [{"what_if.equity": -0.305}, {}, {"what_if.equity": -0.1, "rules": "no-2019"}]
    assert [float(row["A.8"]) for row in rows] == [calculate(GUIDE_CASE, one)["A.8"] for one in overrides]
    assert "how they follow the markets: I.1" in done.stderr


@pytest.mark.parametrize(
    ("text", "posts", "said"),
    [
        ("what_if.equty\n1", None, "the nearest is what_if.equity"),
        ("what_if.rates\n1%\nx\n2", None, r"row 3, what_if.rates: found “x”(.|\n)*row 4"),
        ("capital.unpaid_capital,capital.contributed_equity\n1,5\n50,60\n9,8\n70,90", None, "row 4.*expected at most"),
        ("portfolios.mod.premium_reserve\n600\n600.1\n700", None, "row 4.*the rows of mod add up to"),
        ("what_if.equity_purchase\n1\n2\n9999", None, "row 4.*more than the bonds"),
        ("what_if.equity\n0.1", ["A.88"], "no such post"),
        ("name,what_if.equity (%)\na,-30\nSum,-30", None, "row 3: a row of totals is no scenario"),
        ("name\nx", None, "expected a header of keys"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(text, posts, said, tmp_path):
    with pytest.raises(InputError, match=said):
        results(GUIDE_CASE, tmp_path, text, posts)


@pytest.mark.parametrize(
    ("case", "key", "post", "target"),
    [
        (EXAMPLE, "what_if.equity", "SK.coverage", 100),
        thorough(EXAMPLE, "market.equity.type1.value", "A.10", 0),
        (REGULATION_CASE, "what_if.rates", "A.11", 100),
        (GUIDE_CASE, "capital.retained_earnings", "A.11", 5000),
        (GUIDE_CASE, "capital.contributed_equity", "A.11", 70),
        (GUIDE_CASE, "curve.shift", "B.9.mod", 0.025),
        (EXAMPLES / "swedish-pension-2013", "curve.shift", "TP.total", None),
    ],
)
@pytest.mark.slow
def test_the_solution_fed_back_hits_its_target(case, key, post, target):
    target = calculate(case)[post] * 1.1 if target is None else target
    value = solve(work_out(case), key, f"{post}={target}").value
    assert calculate(case, {key: json.dumps(value)})[post] == approx(target, rel=1e-8, abs=1e-6)


@pytest.mark.parametrize(("today", "nearest"), [(100, 400), (-100, -400)])
def test_of_several_solutions_the_nearest_is_given(today, nearest):
    calculation = work_out(BARE, {"market.currency.position": today})
    assert solve(calculation, "market.currency.position", "E.5=100").value == approx(nearest)


def test_a_jump_across_the_target_is_named():
    calculation = work_out(BARE, {"market.equity": {"symmetric_adjustment": 0, "type1": {"value": 100}}})
    with pytest.raises(RunError, match=r"jump across C\.7 = 41\.5 at .* = 0\.02(5|49+\d*), from 41 to 42"):
        solve(calculation, "market.equity.symmetric_adjustment", "C.7=41.5")


@pytest.mark.slow
def test_the_command_prints_the_value_or_says_that_there_is_none():
    asked = ("solve", GUIDE_CASE, "--vary", "market.property.value", "--until")
    assert json.loads(command(*asked, "D.4=45").stdout)["value"] == approx(200)
    done = command(*asked, "D.4=45", "--between", "300", "900")
    assert (done.returncode, done.stdout) == (1, "") and "There is no solution" in done.stderr
    assert command(*asked, "D.4").returncode == 2


def test_a_jump_across_the_target_is_told_with_the_values_on_either_side():
    (crossing,) = crossings(lambda at: at + np.where(at > 2, 10, 0), 5, grid(1, -5, 5, 40), 1)
    assert (crossing.at, *crossing.jump) == approx((2, 2, 12))


@pytest.mark.parametrize("side", [1, -1])
def test_a_solution_is_found_just_before_the_function_stops_being_defined(side):
    def ratio(at):
        return np.where(side * at > 0, 1 / np.maximum(side * at, 1e-300), np.nan)

    (crossing,) = crossings(ratio, 1e6, grid(side, -5, 5, 40), side)
    assert (crossing.at, crossing.jump) == (approx(side * 1e-6), None)


def test_a_pole_is_no_solution():
    assert (
        list(crossings(lambda at: np.where(at > 0, 1 / np.maximum(at, 1e-300), np.nan), -1, grid(1, -5, 5, 40), 1))
        == []
    )


@pytest.mark.parametrize("case", [GUIDE_CASE, thorough(EXAMPLE)])
@pytest.mark.slow
def test_the_sensitivities_are_those_of_calc_and_the_contributions_add_up(case):
    found, today = Sensitivities(work_out(case)), calculate(case)
    assert sum(share for _, share in found.contributions) == approx(today["A.8"], rel=1e-9)
    dearer = calculate(case, {"market.property.value": today["D.1"] + 0.01})
    of_property = next(share for risk, share in found.contributions if risk.post == "D.4")
    assert of_property == approx(
        today["D.4"] * (dearer["A.8"] - today["A.8"]) / (dearer["D.4"] - today["D.4"]), rel=2e-2
    )
    assert found.tornado["spreads"][1] == approx(calculate(case, {"what_if.spreads": 0.01})[found.ratio])
    both = {"what_if.equity": EQUITY_MOVES[3], "what_if.rates": RATE_MOVES[1]}
    assert found.heat_map[1, 3] == approx(calculate(case, both)[found.ratio])
    for limit in (one for one in found.limits if one.at is not None):
        assert abs(calculate(case, {f"what_if.{limit.name}": limit.at})["A.10"]) < 0.01 * today["A.8"]
    assert any(one.at for one in found.limits)
