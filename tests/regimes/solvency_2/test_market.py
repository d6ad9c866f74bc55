from math import sqrt

import numpy as np
import pytest
from pytest import approx

from regimes.solvency_2.insurers import (
    DEPOSIT,
    bond,
    curve_of,
    figures,
    insurer,
    shocked,
    triangle,
    unit_linked,
    with_profit,
)
from support import at_mid_year, flat, paying, quotes, refused, worked

ABROAD = {"currency": "USD", "country": "US"}
DURATIONS = (0.2, 3, 5, 7.5, 10, 12, 17, 20, 26, 130)
_STEP_2 = ((0, 1.4), (7, 0.7), (10.5, 0.5), (13, 0.5), (15.5, 0.5))
_STEP_3 = ((0, 2.5), (12.5, 1.5), (20, 1), (25, 1), (30, 0.5))
_STEP_4 = ((0, 4.5), (22.5, 2.5), (35, 1.8), (44, 0.5), (46.6, 0.5))
_STEP_5 = ((0, 7.5), (37.5, 4.2), (58.5, 0.5), (61, 0.5), (63.5, 0.5))
_UNRATED = ((0, 3), (15, 1.7), (23.5, 1.2), (29.5, 1.2), (35.5, 0.5))
_STATE_2 = ((0, 1.1), (5.5, 0.6), (8.4, 0.5), (10.9, 0.5), (13.4, 0.5))
_STATE_5 = (*_STEP_4[:4], (46.5, 0.5))


def per_year(*slopes):
    slopes = (*slopes, *[slopes[-1]] * 4)[:5]
    return [(5 * sum(slopes[:at]), slope) for at, slope in enumerate(slopes)]


# Articles 176 and 180: for each band of five years, a and b in percent.
SPREADS = [
    ("bond", "AAA", {}, per_year(0.9, 0.5)),
    ("bond", "AA", {}, per_year(1.1, 0.6, 0.5)),
    ("loan", "A", {}, _STEP_2),
    ("term_deposit", "BBB", {}, _STEP_3),
    ("bond", "BB", {}, _STEP_4),
    ("bond", "B", {}, _STEP_5),
    ("bond", "CCC", {}, _STEP_5),
    ("bond", "NR", {}, _UNRATED),
    ("covered_bond", "AAA", {}, per_year(0.7, 0.5)),
    ("covered_bond", "AA", {}, per_year(0.9, 0.5)),
    ("covered_bond", "A", {}, _STEP_2),
    ("government_bond", "CCC", {}, per_year(0)),
    ("government_bond", "BBB", {"currency": "EUR", "country": "IT"}, per_year(0)),
    ("government_bond", "BBB", {"currency": "USD", "country": "IT"}, _STEP_3),
    ("government_bond", "AA", ABROAD, per_year(0)),
    ("government_bond", "A", ABROAD, _STATE_2),
    ("government_bond", "BBB", ABROAD, _STEP_2),
    ("government_bond", "BB", ABROAD, _STEP_3),
    ("government_bond", "B", ABROAD, _STATE_5),
    ("government_bond", "CCC", ABROAD, _STATE_5),
    ("government_bond", "NR", ABROAD, _UNRATED),
    ("municipal_bond", "AAA", {}, _STATE_2),
    ("municipal_bond", "NR", {}, _STATE_2),
    ("municipal_bond", "A", ABROAD, _STEP_2),
    ("infrastructure_bond", "AAA", {}, per_year(0.64, 0.36)),
    ("infrastructure_bond", "AA", {}, per_year(0.78, 0.43, 0.36)),
    ("infrastructure_bond", "A", {}, per_year(1, 0.5, 0.36)),
    ("infrastructure_bond", "BBB", {}, per_year(1.67, 1, 0.67, 0.67, 0.36)),
    ("infrastructure_bond", "NR", {}, per_year(1.67, 1, 0.67, 0.67, 0.36)),
    ("infrastructure_bond", "BB", {}, _STEP_4),
]


@pytest.mark.parametrize(("kind", "rating", "place", "bands"), SPREADS)
def test_a_bond_loses_what_its_class_and_band_give_and_at_most_all(kind, rating, place, bands):
    def stress(duration):
        at = sum(duration > end for end in (5, 10, 15, 20))
        return min((bands[at][0] + bands[at][1] * (max(duration, 1) - 5 * at)) / 100, 1)

    rows = [bond(100 + at, duration, rating, kind, **place) for at, duration in enumerate(DURATIONS)]
    assert figures(*rows)["SCR.spread_bonds"] == approx(sum(row["value"] * stress(row["duration"]) for row in rows))


@pytest.mark.parametrize(
    ("row", "threshold", "factor"),
    [
        (bond(rating="AA"), 0.03, 0.12),
        (bond(rating="A"), 0.03, 0.21),
        (bond(rating="BBB"), 0.015, 0.27),
        (bond(rating="NR"), 0.015, 0.73),
        ({"kind": "equity", "rating": "A"}, 0.03, 0.21),
        ({"kind": "private_equity"}, 0.015, 0.73),
        (bond(rating="AA", kind="covered_bond"), 0.15, 0.12),
        (bond(rating="A", kind="covered_bond"), 0.03, 0.21),
        ({"kind": "property"}, 0.1, 0.12),
        (bond(rating="AA", kind="government_bond", **ABROAD), 0.03, 0),
        (bond(rating="BBB", kind="government_bond", **ABROAD), 0.015, 0.21),
        (bond(rating="NR", kind="municipal_bond"), 0.015, 0.12),
        (bond(rating="BB", kind="municipal_bond", **ABROAD), 0.015, 0.73),
        ({"kind": "commodity"}, 0, 0),
        ({"kind": "fund"}, 0, 0),
        (bond(diversified=True), 0, 0),
    ],
)
def test_a_name_bears_its_factor_on_what_exceeds_its_threshold(row, threshold, factor):
    outside_the_base = DEPOSIT | {"value": 500}, {"kind": "fund", "value": 500, "portfolio": "unit_linked"}
    rows = row | {"value": 200}, bond(800, kind="government_bond"), *outside_the_base
    post = figures(*rows, scr={"symmetric_adjustment": 0})
    assert post["SCR.concentration"] == approx(factor * (200 - threshold * 1000))


def test_a_names_step_is_its_mean_rounded_up_and_its_covered_bonds_stand_apart():
    rows = [bond(0.1, rating="AA"), bond(0.1, rating="BBB"), bond(0.3, rating="AAA", kind="covered_bond")]
    post = figures(*(row | {"issuer": "Bank"} for row in rows), bond(0.5, kind="government_bond"))
    assert post["SCR.concentration"] == approx(np.hypot(0.21 * (0.2 - 0.03), 0.12 * (0.3 - 0.15)))


def test_equities_fall_by_type_with_futures_and_the_stake_in_the_units():
    rows = [
        {"kind": "equity", "value": 100},
        {"kind": "equity", "value": 30, "country": "BR"},
        {"kind": "equity_future", "value": 0, "exposure": -40},
        {"kind": "infrastructure_equity", "value": 50},
    ]
    post = figures(*rows, lines={"funds": unit_linked()}, scr={"symmetric_adjustment": -0.04})
    first, second = 0.35 * 60, 0.45 * (30 + 400 - post["TP.cash_flows"]) + (0.3 - 0.77 * 0.04) * 50
    assert post["SCR.equity"] == approx(sqrt(first**2 + 1.5 * first * second + second**2))


def test_equities_need_a_symmetric_adjustment_within_a_tenth():
    shares = {"kind": "equity", "value": 1}
    assert "scr.symmetric_adjustment" in refused(**insurer(shares))
    assert "scr.symmetric_adjustment" in refused(**insurer(shares, scr={"symmetric_adjustment": "11 %"}))


@pytest.mark.parametrize(
    ("home", "abroad", "shock"), [("DKK", "EUR", 0.0039), ("EUR", "DKK", 0.0039), ("SEK", "EUR", 0.25)]
)
def test_a_currency_is_shocked_on_its_open_position_and_the_pegged_pair_less(home, abroad, shock):
    rows = bond(currency=abroad), {"kind": "currency_forward", "value": 3, "exposure": -90, "currency": abroad}
    foreign = {"currency": abroad, "exchange_rate": 2, "curve": flat(0.01)}
    lines = {
        "fire": {"business": 7, "cash_flows": paying(40), "reinsurance": {"share": 0.5}} | foreign,
        "funds": {"business": 31, "as_a_whole": 70} | foreign,
    }
    post = figures(*rows, lines=lines, currency=home, scr={"foreign_liabilities": {abroad: 5, "USD": 8}})
    assert post["SCR.currency"] == approx(shock * (at_mid_year(40, rate=0.01) + 5 - 10) + 0.25 * 8)


@pytest.mark.parametrize("rate", [-0.005, 0.005, 0.03])
def test_a_bond_and_a_swap_change_as_one_payment_and_no_currency_offsets_another(rate):
    def change(direction, years):
        return ((1 + rate) / (1 + shocked(direction, rate)[years - 1])) ** years - 1

    swap = {"kind": "interest_swap", "value": 0, "exposure": -60, "duration": 40, "currency": "USD"}
    post = figures(bond(100, 7), swap, curve=flat(rate))
    assert post["SCR.interest_up"] == approx(-100 * change("up", 7))
    assert post["SCR.interest_down"] == approx(60 * change("down", 40))


def test_a_volatility_adjustment_is_kept_but_not_shocked():
    basic = {"method": "smith_wilson", "spots": quotes({1: 0.03, 5: 0.03, 10: 0.035})}
    adjusted = basic | {"volatility_adjustment": 0.004}
    without, used = (worked(**insurer(curve=curve)).valuations.curves[0].spot for curve in (basic, adjusted))
    loss = 100 * (1 - ((1 + used[7]) / (1 + shocked("up", without, used)[7])) ** 8)
    assert figures(bond(100, 8), curve=adjusted)["SCR.interest_up"] == approx(loss)


FLOWS = [{"year": year, "benefits": 90, "discretionary": 20, "expenses": 5, "premiums": 10} for year in (2, 9, 25)]
QUARTERS = triangle({"2025Q1": [9, 15, 19, 20], "2025Q2": [10, 17, 21], "2025Q3": [8, 14], "2025Q4": [11]})


@pytest.mark.parametrize(
    ("line", "bonuses_kept"),
    [
        ({"cash_flows": FLOWS, "guarantee": 30}, 1),
        ({"cash_flows": FLOWS, "reinsurance": {"share": 0.4}}, 0.6),
        ({"cash_flows": FLOWS, "reinsurance": {"net_to_gross": 0.7}}, 0.7),
        ({"cash_flows": FLOWS, "reinsurance": {"treaties": [{"share": 0.4, "commission": 0.2}]}}, 1),
        ({"cash_flows": FLOWS, "reinsurance": {"cash_flows": [{"year": 12, "amount": 50}]}}, 1),
        ({"cash_flows": FLOWS, "indexation": {"inflation": 0.02}}, 1),
        ({"business": 7, "claims": {"grain": "quarter", "cumulative": True, "paid": QUARTERS}}, 1),
    ],
)
def test_a_line_changes_as_its_kept_payments_without_the_bonuses(line, bonuses_kept):
    lines = {"a": {"business": 30} | line, "funds": {"business": 31, "cash_flows": FLOWS}}
    before, after = figures(DEPOSIT, lines=lines), figures(lines=lines, curve=curve_of(shocked("down")))
    kept = [post["TP.net.a"] - bonuses_kept * post.get("TP.discretionary.a", 0) for post in (before, after)]
    assert before["SCR.interest_down"] == before["SCR.interest_down_net"] == approx(kept[1] - kept[0])
    assert before["SCR.discretionary"] == approx(
        bonuses_kept * before.get("TP.discretionary.a", 0) + before["TP.discretionary.funds"]
    )


def test_a_foreign_line_is_shocked_on_its_own_curve():
    line = {"business": 32, "cash_flows": paying(0, 0, 100), "currency": "EUR", "exchange_rate": 11}
    before = figures(bond(), lines={"a": line | {"curve": flat(0.01)}})
    after = figures(lines={"a": line | {"curve": curve_of(shocked("down", 0.01))}})
    assert before["SCR.interest_down"] == approx(after["TP.net"] - before["TP.net"])


def test_policies_lose_their_guaranteed_value_and_net_of_that_what_the_bonuses_give_back():
    lines = {"a": with_profit(reinsurance={"share": 0.2})}
    before, after = figures(DEPOSIT, lines=lines), figures(lines=lines, curve=curve_of(shocked("down")))
    whole, bonuses = (after[id] - before[id] for id in ("TP.cash_flows", "TP.discretionary"))
    assert before["SCR.interest_down"] == approx(0.8 * (whole - bonuses))
    assert before["SCR.interest_down_net"] == approx(0.8 * whole)
    typed = figures(DEPOSIT, lines=lines, scr={"interest_down": 7})
    assert typed["SCR.interest_down_net"] == 7
