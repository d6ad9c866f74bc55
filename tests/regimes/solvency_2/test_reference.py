from math import sqrt

import numpy as np
import pytest
from pytest import approx

from regimes.solvency_2.insurers import DEPOSIT, bond, figures, policies, premiums, said, with_profit
from support import at_mid_year, flat, paying, quotes

PAID = (60, 30, 10)
FIRE = {"business": 7, "cash_flows": paying(*PAID)}
LIFE = {"business": 32, "cash_flows": paying(*PAID)}
NO_OPERATIONAL = {"business": 31, "cash_flows": paying(*PAID)}
TODAY = np.array([1, 0, 0])


def left(*amounts, rate=0.03):
    return np.array([at_mid_year(*amounts[at:], rate=rate) for at in range(len(amounts))])


DRIVER = left(*PAID) / at_mid_year(*PAID)


def by_year(post, id="SCR.reference", years=3):
    return np.array([post[f"{id}.{year}"] for year in range(years)])


def margin(requirements):
    return 0.06 * sum(amount / 1.03 ** (at + 1) for at, amount in enumerate(requirements))


def test_premiums_count_in_the_first_year_and_reserves_until_they_are_paid():
    scr = {"earned": {"non_life": 200}, "earned_before": {"non_life": 200}, "intangible": 9, "market": 50}
    post = figures(bond(), lines={"a": FIRE | {"net_premiums": premiums(100)}}, scr=scr)
    premium, reserve = 6.4 * TODAY, 0.1 * left(*PAID)
    expected = 3 * np.sqrt(premium**2 + premium * reserve + reserve**2) + np.maximum(6 * TODAY, 0.03 * left(*PAID))
    assert by_year(post) == approx(expected)
    assert post["TP.risk_margin"] == approx(margin(expected))


def test_a_driver_leaves_out_premiums_and_follows_the_lines_own_curve():
    flows = [row | {"premiums": 50} for row in paying(*PAID)]
    post = figures(lines={"a": NO_OPERATIONAL | {"cash_flows": flows, "curve": flat(0.01)}}, scr={"life": 10})
    assert by_year(post) == approx(10 * left(*PAID, rate=0.01) / at_mid_year(*PAID, rate=0.01))


@pytest.mark.parametrize(
    ("risk", "business", "runs_off"),
    [
        *((risk, 32, True) for risk in ("life", "longevity", "revision", "lapse", "lapse_down", "catastrophe")),
        *((risk, 7, True) for risk in ("non_life", "premium_reserve")),
        *((risk, 2, True) for risk in ("health", "health_nslt", "health_premium_reserve")),
        ("health_slt", 29, True),
        ("health_catastrophe", 29, False),
        ("health_lapse", 2, False),
        ("non_life_catastrophe", 7, False),
        ("non_life_lapse", 7, False),
        ("default_type1", 32, False),
    ],
)
@pytest.mark.parametrize("net", [None, 4])
def test_a_typed_risk_and_its_twin_run_off_with_the_lines_that_they_cover(risk, business, runs_off, net):
    scr = {risk: 10} | ({f"{risk}_net": net} if net else {}) | ({"reserve_volume": {"a": 0}} if business < 29 else {})
    post, driver = figures(lines={"a": FIRE | {"business": business}}, scr=scr), DRIVER if runs_off else TODAY
    assert by_year(post, "SCR.reference_basic") == approx(10 * driver)
    assert by_year(post, "SCR.reference_basic_net") == approx((net or 10) * driver)


def test_each_lines_life_losses_run_off_with_its_own_driver():
    covers = {name: policies("protection", {"sum_assured": 1000, "term": term}) for name, term in (("a", 3), ("b", 1))}
    post = figures(lines={name: {"business": 32, "policies": cover} for name, cover in covers.items()})
    remaining = left(*(post[f"TP.benefits.a.{year}"] for year in (1, 2, 3)))
    expected = post["TP.stress_mortality.a"] * remaining / remaining[0] + post["TP.stress_mortality.b"] * TODAY
    assert by_year(post, "SCR.reference_mortality") == approx(expected)


def test_without_market_risk_and_banks_the_reference_starts_as_the_requirement():
    post = figures(lines={"a": with_profit(reinsurance={"share": 0.2})}, scr={"receivables": 9, "longevity_net": 1})
    assert post["SCR.adjustment_provisions"] < 0
    assert post["SCR.reference.0"] == approx(post["SCR.total"])


def test_default_is_on_reinsurers_and_receivables_and_runs_off_with_the_reinsured_lines():
    lines = {
        "a": LIFE | {"reinsurance": {"share": 0.5}},
        "b": LIFE | {"cash_flows": paying(90), "reinsurance": {"share": 0.1}},
    }
    scr = {"reinsurers": [{"name": "Re", "rating": "A", "recoverables": 50}], "receivables": 10}
    home = {"kind": "mortgage", "value": 70, "duration": 1, "collateral_value": 0}
    post = figures(DEPOSIT | {"value": 500}, home, lines=lines, scr=scr)
    driver = np.average([DRIVER, TODAY], 0, [0.5 * at_mid_year(*PAID), 0.1 * at_mid_year(90)])
    assert by_year(post, "SCR.reference_default") == approx(figures(scr=scr)["SCR.default"] * driver)


def test_the_bonuses_and_the_unit_linked_expenses_run_off_with_their_lines():
    lines = {"a": NO_OPERATIONAL, "b": {"business": 31, "cash_flows": paying(1, 1, 0, column="discretionary")}}
    post = figures(lines=lines, scr={"life": 50, "life_net": 0, "unit_linked_expenses": 8})
    whole = left(61, 31, 10)
    assert by_year(post) == approx((50 + 2) * whole / whole[0] - left(1, 1, 0))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"method": 2}, margin(10 * DRIVER)),
        ({"method": 2, "scr": 7}, margin(7 * DRIVER)),
        ({"method": 3}, 0.06 * 10 * at_mid_year(30, 45, 25) / at_mid_year(*PAID) / 1.03**2),
        ({"method": 4}, 0.05 * at_mid_year(*PAID)),
        ({"method": 1, "risks": [{"name": "All", "scr": 3}]}, margin(3 * DRIVER)),
        ({"method": "given", "table": [{"year": year, "scr": 5} for year in range(5)]}, margin([5] * 5)),
        ("none", 0),
    ],
)
def test_each_method_gives_its_margin_and_none_changes_the_requirement(keys, expected):
    lines = {"a": NO_OPERATIONAL | {"risk_margin_share": 0.05}}
    post = figures(lines=lines, section={"risk_margin": keys}, scr={"life": 10, "market": 20})
    assert (post["TP.risk_margin"], post["SCR.total"]) == approx((expected, sqrt(600)))
    assert post["OF.excess"] == approx(-at_mid_year(*PAID) - expected)


def test_the_margin_is_discounted_without_the_volatility_adjustment():
    curve = {"method": "smith_wilson", "spots": quotes({1: 0.03, 10: 0.03}), "volatility_adjustment": 0.004}
    post = figures(lines={"a": NO_OPERATIONAL | {"cash_flows": paying(9)}}, curve=curve, scr={"life": 10})
    assert post["TP.risk_margin"] == approx(margin([10]))


@pytest.mark.parametrize(
    "line",
    [
        {"cash_flows": paying(0, 0, 0)},
        {"guarantee": 5, "reinsurance": {"cash_flows": [{"year": 3, "amount": 2}]}},
    ],
)
def test_a_line_without_payments_is_gone_after_the_first_year(line):
    assert figures(lines={"a": {"business": 31} | line}, scr={"life": 10})["TP.risk_margin"] == approx(margin([10]))


def test_own_formulas_for_a_risk_and_for_a_twin_run_off_as_typed_figures():
    formulas = {"SCR.life_net": "0.25 * SCR.life", "SCR.non_life": "8"}
    own = {id: {"formula": text, "reason": "A trial"} for id, text in formulas.items()}
    post = figures(lines={"a": LIFE, "b": FIRE}, scr={"life": 24}, formulas=own)
    assert by_year(post, "SCR.reference_basic_net") == approx(10 * DRIVER)


@pytest.mark.parametrize(
    ("keys", "id"),
    [
        ({"scr": {"total": 100}}, "SCR.total"),
        ({"scr": {"basic": 100}}, "SCR.basic"),
        ({"scr": {"operational": 100}}, "SCR.operational"),
        ({"formulas": {"SCR.deviation": {"formula": "0.2 * segment_reserves", "reason": "A trial"}}}, "SCR.deviation"),
    ],
)
def test_what_the_reference_recalculates_is_a_warning_if_the_margin_rests_on_it(keys, id):
    assert figures(lines={"a": FIRE}, **keys)["TP.risk_margin"] == approx(margin(0.33 * left(*PAID)))
    assert id in said(lines={"a": FIRE}, **keys)["margin_not_following"]
    assert "margin_not_following" not in said(
        lines={"a": FIRE}, section={"risk_margin": {"method": 2, "scr": 5}}, **keys
    )
