import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.stats import norm

from aktuar import calculate
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee.hull_white import HullWhite, calibrated
from aktuar.actuarial.guarantee.scenarios import Generator
from aktuar.actuarial.guarantee.simulation import Account, Portfolio, simulate
from aktuar.calculate import work_out
from aktuar.forms.new_case import start_case
from aktuar.runs.loading import load_case
from support import (
    BARE,
    IN_FORCE,
    findings,
    guaranteed,
    member,
    paying,
    posts,
    refused,
    with_lines,
    with_members,
    worked,
    write_case,
)

FLAT = Curve(np.full(150, math.exp(0.03) - 1), "")
NEGATIVE = Curve(np.linspace(-0.008, 0.03, 150), "")
STILL = {"mean_reversion": 0.05, "rate_volatility": 0}
EMPTY = Portfolio(np.ones(50), np.zeros(50), 0.05, 0, 0, False)


def test_hull_whites_known_values():
    model = HullWhite(FLAT, 0.05, 0.01)
    factor = 0.04 - 0.03 - 0.01**2 / 2 * ((1 - math.exp(-0.25)) / 0.05) ** 2
    assert model.bonds(5, np.array([15.0]), factor)[0] == approx(0.67646328, abs=5e-9)
    assert model.bond_call(5, 15, 0.75) == approx(0.03608570, abs=5e-9)


@pytest.mark.parametrize("curve", [FLAT, NEGATIVE], ids=["positive", "negative"])
def test_a_swaption_is_the_integral_of_its_payoff(curve):
    model, deviation = HullWhite(curve, 0.08, 0.01), 0.01 * math.sqrt((1 - math.exp(-0.8)) / 0.16)
    times, payments, _ = model.swap(5, 7)
    # Under the measure of the expiry's own bond.
    mean = -(0.01**2) / 2 * ((1 - math.exp(-0.4)) / 0.08) ** 2
    value = quad(
        lambda x: max(model.bonds(5, times, x) @ payments - 1, 0) * norm.pdf(x, mean, deviation), -0.2, 0.2, limit=200
    )
    assert model.swaption(5, 7) == approx(curve.discount[4] * value[0], rel=1e-6)


@pytest.mark.parametrize(("curve", "speed"), [(FLAT, 0.05), (NEGATIVE, 0.3), (FLAT, 1e-9)])
def test_simulated_options_deflators_and_assets_are_within_three_standard_errors(curve, speed):
    outcome = simulate(Generator(HullWhite(curve, speed, 0.006), 0.4, 40_000, 7), [EMPTY], curve, [(5, 10)])
    assert sum(test.kind == "option" for test in outcome.tests) == 7
    for test, found in outcome.tests.items():
        assert abs(found.mean - test.target) < 3 * found.error, test


def test_the_assets_have_their_correlation_with_the_rates_brownian_increment():
    year = next(next(Generator(HullWhite(FLAT, 0.7, 0.01), -0.6, 8000, 3).batches(1, [0.1])))
    bank, shock = np.log(year.bank[0]), np.log(year.growth[0][0] / year.bank[0])
    assert np.corrcoef(year.factor + 0.7 * bank, shock)[0, 1] == approx(-0.6, abs=0.03)


@pytest.mark.parametrize("speed", [0, 1e-14, 1e-7, 0.05, 2])
@pytest.mark.parametrize("curve", [FLAT, NEGATIVE], ids=["positive", "negative"])
def test_without_volatility_the_curve_is_repriced(curve, speed):
    years = next(Generator(HullWhite(curve, speed, 0), 0, 4, 1).batches(150, [0]))
    assert (
        approx(np.broadcast_to(curve.discount, (2, 2, 150)), abs=1e-12) == np.array([year.deflator for year in years]).T
    )


@pytest.mark.parametrize(("speed", "volatility"), [(0.07, 0.009), (0.001, 0.005), (0.4, 0.02)])
def test_calibration_recovers_the_parameters_that_made_its_quotes(speed, volatility):
    quotes = [
        (*one, HullWhite(NEGATIVE, speed, volatility).normal_volatility(*one))
        for one in ((1, 5), (5, 5), (10, 10), (20, 2))
    ]
    found = calibrated(NEGATIVE, quotes, None, None)
    assert (found.mean_reversion, found.volatility) == approx((speed, volatility), rel=1e-6)
    assert calibrated(NEGATIVE, quotes[:1], speed, None).volatility == approx(volatility, rel=1e-8)


def test_a_case_calibrates_to_its_swaptions_and_a_bad_fit_is_a_finding():
    rows = [
        {"expiry": expiry, "tenor": 5, "normal_volatility": f"{quoted} bp"}
        for expiry, quoted in ((1, 90), (5, 82), (10, 74))
    ]
    found = worked(**guaranteed({"swaptions": rows}))
    assert found.model["swaption_fitted"].value == approx([0.009, 0.0082, 0.0074], rel=0.01)
    assert "guarantee.scenarios.swaptions" not in [one.where for one in found.findings]
    assert (
        "misses"
        in findings(**guaranteed({"swaptions": rows, "rate_volatility": 0.002}))["guarantee.scenarios.swaptions"]
    )


def test_without_a_buffer_or_rate_volatility_it_is_a_strip_of_puts_less_their_intrinsic_value():
    found, expected = posts(**guaranteed(STILL | {"count": 100_000})), 0
    for year in range(1, 11):
        reserve, above = 1000 * 1.035 ** (year - 1) * (0.5 if year == 10 else 1), math.log(1.03 / 1.035) / 0.05 + 0.025
        put = 1.035 * norm.cdf(0.05 - above) - 1.03 * norm.cdf(-above)
        expected += reserve * (put - 0.005) / 1.03**year
    assert abs(found["P.3.mod"] - expected) < 3 * found["P.3.error.mod"] < 0.005 * expected
    assert found["P.4.mod"] == approx(found["P.3.mod"]) and posts(**guaranteed(STILL, asset_volatility=0))[
        "P.3"
    ] == approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("buffer", "covers", "earned", "left", "drawn"),
    [
        (2, False, 0.05, 4.1, 0),
        (2, False, 0.2, 8, 0),
        (20, False, 0.2, 20, 0),
        (20, False, 0.01, 18.2, 0),
        (20, False, -0.05, 17, 6),
        (20, True, -0.05, 11, 0),
        (2, True, -0.05, 0, 6.1),
    ],
)
def test_the_buffer_fills_to_its_cap_and_covers_a_shortfall(buffer, covers, earned, left, drawn):
    account = Account(Portfolio(np.array([100.0]), np.array([3.0]), 0, buffer, 0.08, covers), np.ones((1, 1)))
    account.earn(0, np.array([[1 + earned]]), np.array([[0.5]]))
    assert (account.buffer.item(), account.drawn.item()) == approx((left, drawn / 2))


def test_the_seed_fixes_the_result_and_the_error_is_that_between_seeds(monkeypatch):
    found = [
        posts(**guaranteed({"seed": seed, "count": 1000, "mean_reversion": 0.1, "rate_volatility": 0.01}))
        for seed in range(25)
    ]
    monkeypatch.setattr("aktuar.engine.steps._done", {})
    assert posts(**guaranteed({"seed": 0, "count": 1000, "mean_reversion": 0.1, "rate_volatility": 0.01})) == found[0]
    assert np.std([one["P.3"] for one in found], ddof=1) == approx(found[0]["P.3.error.mod"], rel=0.4)


def test_a_large_error_says_how_many_scenarios_are_needed():
    said = findings(**guaranteed(STILL | {"count": 100}, buffer=150, covers_negative_return=True))[
        "guarantee.scenarios.count"
    ]
    needed = int(re.search(r"needs about ([\d,]+) scenarios", said)[1].replace(",", ""))
    found = posts(**guaranteed(STILL | {"count": needed}, buffer=150, covers_negative_return=True))
    assert found["P.3.error.mod"] / found["P.3.mod"] == approx(0.02, rel=0.4)


def scenario_file(folder, drift=0, deflator_drift=0, years=10, seed=1):
    dice, rows = np.random.default_rng(seed), ["scenario;year;deflator;return"]
    for scenario in range(2000):
        growth = 1.03 * np.exp(0.05 * dice.standard_normal(years) - 0.05**2 / 2) + drift
        rows += [
            f"{scenario};0;1;",
            *(
                f"{scenario};{at};{(1.03 + deflator_drift) ** -at:.6f};{one - 1:.6f}"
                for at, one in enumerate(growth, 1)
            ),
        ]
    (folder / "esg.csv").write_text("\n".join(rows).replace(".", ","))
    return guaranteed({"file": folder / "esg.csv"})


@pytest.mark.parametrize(
    ("drifts", "said"), [((0.002, 0), "no martingale"), ((0.002, 0.002), "do not reprice the curve")]
)
def test_a_file_with_20_bp_of_extra_drift_is_a_warning(drifts, said, tmp_path):
    assert any(
        said in one.text and one.level == "warning" for one in worked(**scenario_file(tmp_path, *drifts)).findings
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_sound_file_passes_and_gives_the_generators_value(seed, tmp_path):
    found = worked(**scenario_file(tmp_path, seed=seed))
    assert not [one for one in found.findings if one.where.startswith("guarantee") and one.level == "warning"]
    assert found.model.results["P.3"] == approx(
        posts(**guaranteed(STILL))["P.3"], abs=4 * found.model.results["P.3.error"]
    )


def test_a_form_keeps_the_scenario_file(tmp_path):
    case = load_case(write_case(tmp_path, ""), scenario_file(tmp_path))
    assert (
        calculate(start_case(tmp_path / "form", case, as_workbook=True))["P.3"]
        == work_out(BARE, scenario_file(tmp_path)).model.results["P.3"]
    )


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("1,1,0.97,0.03\n2,1,0.97,0.03", "end after 1 years; the run-off takes 10"),
        ("1,1,0.97,0.03\n1,2,0.94,0.03\n2,1,0.97,0.03", "row 4: the scenario lacks some of the years 1 to 2"),
        ("1,1,0.97,0.03\n1,1,0.97,0.03", "rows 2, 3: the scenario has this year twice"),
        ("1,1,0.97,\n2,1,0.97,0.03", "row 2: the return is blank"),
        ("1,1,0.97,-3.1\n2,1,0,0.03", "above −100 %"),
    ],
)
def test_a_bad_scenario_file_is_refused(rows, said, tmp_path):
    (tmp_path / "esg.csv").write_text("scenario,year,deflator,return\n" + rows)
    assert said in refused(**guaranteed({"file": tmp_path / "esg.csv"}))


def test_a_file_that_is_missing_is_the_only_problem():
    assert "(1 problem)" in refused(**guaranteed({"file": "missing.csv"}))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (guaranteed({"swaptions": [{"expiry": 1, "tenor": 5, "normal_volatility": 62}]}), "80 bp, with its sign"),
        (guaranteed({}), "or `swaptions` to calibrate it to"),
        (guaranteed(STILL, asset_volatility=5), "is a % sign missing"),
        (guaranteed(STILL) | {"run_off": "none"}, "mod has no `run_off` and no members"),
        (with_lines(a={"cash_flows": paying(1), "guarantee": "closed"}), "or a portfolio under `guarantee.portfolios`"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, said):
    assert said in refused(**keys)


def test_a_typed_p3_is_used_and_the_regulation_takes_none():
    typed = worked(**guaranteed(STILL), **{"portfolios.mod.guarantee_time_value": 5})
    assert typed.model.results["P.3.mod"] == 5 and any("P.3.mod is typed as" in one.text for one in typed.findings)
    ruled = posts(**guaranteed(STILL) | IN_FORCE)
    assert ruled["GV.time_value.mod"] > 50 and "P.3" not in ruled
    assert ruled["A.9"] == posts(**guaranteed(STILL) | IN_FORCE | {"guarantee": "none"})["A.9"]


def test_a_lines_guarantee_is_simulated_on_its_members_or_on_a_run_off():
    section = {"scenarios": STILL, "portfolios": {"closed": {"asset_volatility": 0.05}}}
    keys = with_members(member(portfolio="closed", old_age_pension=10)) | with_lines(
        a={"members": "closed", "guarantee": "closed"}
    )
    found = worked(**keys, guarantee=section)
    results = found.model.results
    assert (
        results["TP.best_estimate.a"] - results["TP.cash_flows.a"]
        == approx(results["GV.time_value.closed"])
        != approx(0)
    )
    assert {entry.status for entry in found.review.provisions.register if entry.number in ("53A", "58")} == {
        "calculated"
    }
    rows = [row | {"portfolio": "closed"} for row in guaranteed({})["run_off"]]
    typed = posts(**with_lines(a={"cash_flows": paying(1), "guarantee": "closed"}), guarantee=section, run_off=rows)
    assert typed["TP.guarantee.a"] == approx(posts(**guaranteed(STILL))["P.3"])
