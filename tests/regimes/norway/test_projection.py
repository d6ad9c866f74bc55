import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import aktuar
from aktuar.analysis.reverse_stress import solve
from aktuar.calculate import calculation_of, work_out
from aktuar.forms.projected_case import write_projected_case
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.presentation.explorer_picture import picture
from aktuar.regimes.norway.projection.figures import FOLLOWED
from aktuar.regimes.norway.projection.position import projector_of
from aktuar.regimes.norway.projection.shocks import named_shocks
from aktuar.runs.loading import load_case
from support import BARE, EXAMPLES, IN_FORCE, command, flat, posts, refused, worked

FUND = IN_FORCE | {
    "curve": flat(0.04),
    "portfolios": {"nyfast": {"premium_reserve": 1000, "duration": 12, "guaranteed_rate": 0.025}},
    "market": {
        "bonds": {"domestic": {"value": 1200, "duration": 4}},
        "equity": {"symmetric_adjustment": 0, "type1": {"value": 100}},
    },
    "capital": {"contributed_equity": 100, "buffer_fund": 200},
    "solvency_margin": {"capital": 100},
}
CRASH = {"name": "crash", "year": 1, "equity": -0.5}
KNOWN = {"years": 2, "company": {"type1": 100}, "buffer_share": 0.5, "scenarios": [CRASH]}
TYPED = EXAMPLES / "pension-fund-2025-typed"


def fund(**projection):
    return FUND | {"projection": KNOWN | projection}


def test_the_known_values():
    result = posts(**fund())
    expected = {"B.6": 1036.5, "buffer": 211.5, "result": -48, "SM.capital": 157.75, "return": 48 / 1200}
    assert {post: result[f"PR.{post}.crash.1"] for post in expected} == approx(expected)


def test_without_marked_assets_the_company_has_its_share_of_every_class():
    projection = {key: value for key, value in KNOWN.items() if key != "company"}
    result = posts(**FUND, projection=projection)
    assert result["PY.opening_classes.company.type1"] == approx(100 * 100 / 1300)


def test_the_sponsor_restores_the_target_until_the_limit_is_reached():
    free, limited = (posts(**fund(call={"below": 400, "target": 500} | limit)) for limit in ({}, {"limit": 7}))
    assert free["PR.SK.coverage.crash.1"] == approx(500) and free["PR.before_call.crash.1"] < 400
    assert [limited[f"PR.call.crash.{year}"] for year in (1, 2)] == approx([7, 0])


def test_equities_are_sold_for_bonds_even_if_the_fund_has_none():
    market = {"equity": {"symmetric_adjustment": 0, "type1": {"value": 1300}}}
    result = posts(**fund(sale={"below": 900, "share": 0.5}) | {"market": market})
    assert result["PR.sold.base.1"] == approx(0.5 * result["PR.assets.base.1"])
    assert result["PR.SK.coverage.base.1"] > result["PR.before_sale.base.1"]


SHOCKS = st.fixed_dictionaries(
    {name: st.floats(-0.6, 0.4).map(lambda move: round(move, 4)) for name in ("equity", "property", "currency")}
    | {name: st.integers(-200, 200).map(lambda points: points / 10_000) for name in ("rates", "spreads")}
)
PATHS = st.lists(SHOCKS, min_size=3, max_size=3)


def along(shocks, rebalance):
    rows = [{"name": "path", "year": at + 1} | shock for at, shock in enumerate(shocks)]
    changes = {"years": 3, "scenarios": rows, "rebalance": rebalance, "simulation": "none"}
    changes |= {"amortised_cost": {"value": 1500, "duration": 5.5}}
    changes |= {"sale": {"below": 150, "share": 0.4}, "call": {"below": 140, "target": 150, "limit": 300}}
    return {f"projection.{key}": value for key, value in changes.items()}


@pytest.mark.slow
@settings(max_examples=10)
@given(PATHS, st.booleans())
def test_each_book_equals_its_total_every_year(shocks, rebalance):
    calculation = calculation_of(load_case(TYPED, along(shocks, rebalance)), wanted=())
    model = calculation.model
    projector = projector_of(calculation.valuations, model)
    for year in projector.years(named_shocks(projector.keys)):

        def total(*ids, closing=year.closing):
            return sum(closing[model.places[id][0]] for id in ids)

        assert year.books["customers"] == approx(total("B.6.nyfast", "B.6.mod", "P.10.buffers", "Q.23"))
        assert year.books["company"] == approx(
            total("Q.1", "Q.3", "Q.4", "Q.11", "B.6.ettar") - total("Q.7", "Q.7.tax")
        )


def assert_typed_year_agrees(case, overrides, scenario, year, folder, as_workbook=False):
    loaded = load_case(case, overrides)
    projected = calculation_of(loaded, wanted=["PR.A.8"]).model.results
    typed = aktuar.calculate(write_projected_case(folder, loaded, scenario, year, as_workbook))
    expected = {post: projected[f"PR.{post}.{scenario}.{year}"] for post in FOLLOWED if post != "buffer"}
    assert {post: typed[post] for post in expected} == approx(expected, rel=1e-9)


@pytest.mark.slow
@settings(max_examples=6)
@given(PATHS, st.booleans(), st.integers(1, 3))
def test_a_year_typed_as_a_case_gives_the_same_posts(tmp_path_factory, shocks, rebalance, year):
    assert_typed_year_agrees(TYPED, along(shocks, rebalance), "path", year, tmp_path_factory.mktemp("year"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("overrides", "as_workbook"),
    [
        ({}, True),
        ({"life.best_estimate": 5000, "what_if.equity_purchase": 300}, False),
        ({"formulas": {"D.4": {"formula": "0.3 * property_value", "reason": "Harder"}}}, False),
    ],
)
def test_so_does_a_year_of_a_fund_with_members_and_an_asset_list(tmp_path, overrides, as_workbook):
    assert_typed_year_agrees(EXAMPLES / "pension-fund-2025", overrides, "double_hit", 3, tmp_path, as_workbook)


@settings(max_examples=5)
@given(st.integers(0, 99), st.sampled_from([0, 0.5, 1]))
def test_with_no_volatility_every_percentile_is_the_base(seed, correlation):
    result = posts(**fund(simulation={"count": 100, "seed": seed, "correlation": correlation}))
    for percentile in ("p1", "p50", "p95"):
        assert result[f"PR.SK.coverage.{percentile}.2"] == approx(result["PR.SK.coverage.base.2"])
    assert result["PR.breach.2"] == 0


def test_own_formulas_reach_the_projection_and_can_take_its_posts():
    formulas = {
        "PY.carry": {"formula": "1 + short_rate + 0.01", "reason": "A premium"},
        "X.paid": {"formula": "sum_rows(PR.result.crash)", "reason": "The board follows it"},
    }
    result = posts(**fund(), formulas=formulas)
    assert result["PR.return.base.1"] == approx(0.05)
    assert result["X.paid"] == approx(result["PR.result.crash.1"] + result["PR.result.crash.2"])


@pytest.mark.slow
def test_an_own_formula_for_the_allocation_is_said_not_to_reach_the_projection():
    own = {"AL.equity": {"formula": "0", "reason": "The articles of association"}}
    found = work_out(EXAMPLES / "municipal-fund-2025", {"formulas": own}).findings
    assert ["AL.equity" in finding.text for finding in found if finding.code == "allocation_not_projected"] == [True]


@pytest.mark.slow
def test_solve_finds_the_purchase_of_equities_that_leaves_a_later_coverage():
    solution = solve(worked(**fund()), "what_if.equity_purchase", "PR.SK.coverage.crash.2=150", ("0", "900"))
    assert posts(**fund(), what_if={"equity_purchase": solution.value})["PR.SK.coverage.crash.2"] == approx(150)


@pytest.mark.slow
def test_scenarios_vary_the_projections_keys_and_the_cases(tmp_path):
    (tmp_path / "table.csv").write_text("projection.buffer_share,capital.buffer_fund\n0.1,900\n0.5,1000\n0.9,1100\n")
    done = command("scenarios", TYPED, tmp_path / "table.csv", "--posts", "PR.buffer.base.2")
    changed = {"projection.buffer_share": 0.9, "capital.buffer_fund": 1100}
    assert json.loads(done.stdout.split(",")[-1]) == approx(aktuar.calculate(TYPED, changed)["PR.buffer.base.2"])


def test_the_explorer_projects_from_where_the_sliders_stand():
    calculation = calculation_of(load_case(BARE, fund()), movable=True, wanted=())
    formulas = Formulas(calculation.valuations, calculation.model)
    for moved, keys in (({}, {}), ({"what_if.equity_purchase": 300}, {"what_if": {"equity_purchase": 300}})):
        assert f"{posts(**fund(), **keys)['PR.before_call.crash.2']:.1f}" in picture(formulas, moved)


def test_a_move_in_the_markets_leaves_the_projection_out_and_says_so():
    calculation = worked(**fund(), what_if={"equity": -0.1})
    assert "PR.A.8.base.1" not in calculation.model.results
    assert "projection_left_out" in {finding.code for finding in calculation.findings}


def test_much_cash_a_late_row_and_a_missing_assessment_are_findings():
    case = fund(scenarios=[CRASH | {"year": 3}]) | {"capital": {"contributed_equity": 400, "buffer_fund": 200}}
    assert {"projected_cash", "key_unused", "own_risk_unstated"} <= {each.code for each in worked(**case).findings}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rules": "no-2018", "solvency_margin": "none", "capital": "none"}, "belongs to `rules: no-2019`"),
        ({"portfolios": {"ettar": {"premium_reserve": 5}}}, "no guaranteed portfolio has provisions"),
        ({"capital": {"retained_earnings": -1}}, "equity and loans come to -1"),
        ({"projection.company.type1": 101}, "expected at most what the fund has"),
        ({"projection.amortised_cost": {"value": 1300, "duration": 4}}, "at most the Norwegian bonds"),
        ({"projection.amortised_cost": {"value": 1000, "duration": 9}}, "a duration of -21 years"),
        ({"projection.flows": [{"portfolio": "mod", "year": 1}]}, "mod is not projected"),
        ({"projection.flows": [{"portfolio": "nyfast", "year": 1, "benefits": -1}]}, "zero or more"),
        ({"projection.scenarios": [CRASH, CRASH]}, "is repeated"),
        ({"projection.scenarios": [CRASH | {"name": "p5"}]}, "uses p5 itself"),
        ({"projection.scenarios": [CRASH | {"name": "a.b"}]}, "letters, digits and _"),
        ({"projection.profit_share": 0.3}, "§ 3-16 allows up to 0.2"),
        ({"projection.call": {"below": 110, "target": 105}}, "at least `below`"),
        ({"projection.sale": {"below": 1.1, "share": 0.3}}, "a coverage in percent"),
        ({"projection.years": 11}, "from 1 to 10"),
        ({"projection.simulation.count": 100_001}, "100 to 100,000"),
    ],
)
def test_a_projection_that_cannot_be_made_is_refused(changes, words):
    assert words in refused(**fund() | changes)


def test_last_periods_projection_is_not_calculated_again():
    previous = work_out(BARE, FUND | {"valuation_date": "2026-12-31", "previous": TYPED}).previous
    assert not any(id.startswith("PR.") for id in previous.recorded.posts)
