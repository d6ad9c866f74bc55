import json
from itertools import permutations

import pytest
from pytest import approx

from aktuar import InputError, calculate
from aktuar.analysis.attribution import moves
from aktuar.calculate import period_at
from support import (
    ASSETS_CASE,
    BARE,
    EXAMPLES,
    GUIDE_CASE,
    REGULATION_CASE,
    findings,
    flat,
    paying,
    with_lines,
    write_case,
)

CHANGES = {
    "curve": {"curve.shift": -0.004},
    "assets": {"market.equity.type1.value": 2100, "counterparty.deposits": "none"},
    "liabilities": {"portfolios.nyfleks.premium_reserve": 1300, "life.lower_mortality": 4990},
    "capital": {"capital.market_value_reserve": 300},
}
EVERY_CHANGE = {key: value for keys in CHANGES.values() for key, value in keys.items()}


def compared(old, new, before=None, after=None):
    found = moves(period_at(old, before), period_at(new, after))
    for move in found.values():
        assert sum(move.causes.values()) == approx(move.new - move.old, abs=1e-9)
    return found


@pytest.mark.parametrize("case", [GUIDE_CASE, REGULATION_CASE])
def test_each_cause_is_the_mean_of_what_it_adds_in_every_order(case):
    found, known, means = compared(case, case, after=EVERY_CHANGE), {}, dict.fromkeys(CHANGES, 0)

    def surplus(causes):
        if frozenset(causes) not in known:
            known[frozenset(causes)] = calculate(
                case, {key: one for cause in causes for key, one in CHANGES[cause].items()}
            )["A.10"]
        return known[frozenset(causes)]

    for order in permutations(CHANGES):
        for at, cause in enumerate(order):
            means[cause] += (surplus(order[: at + 1]) - surplus(order[:at])) / 24
    assert found["A.10"].causes == approx(means)
    backwards = compared(case, case, before=EVERY_CHANGE)["A.11"].causes
    assert {cause: -value for cause, value in backwards.items()} == approx(found["A.11"].causes)


@pytest.mark.parametrize(
    ("case", "cause"),
    [(EXAMPLES / "pension-fund-2025", "curve"), (ASSETS_CASE, "curve"), *((GUIDE_CASE, one) for one in CHANGES)],
)
def test_a_single_change_has_a_single_cause_also_where_figures_are_derived(case, cause):
    for move in compared(case, case, after=CHANGES[cause]).values():
        assert {name for name, value in move.causes.items() if value} <= {cause}


@pytest.mark.thorough
def test_the_members_figures_follow_the_curve_in_a_mix():
    case, curve, capital = (
        EXAMPLES / "pension-fund-2025",
        {"curve.shift": -0.01},
        {"portfolios.mod.administration_margin": 300},
    )
    start, lower, dearer, both = (calculate(case, keys)["A.8"] for keys in ({}, curve, capital, curve | capital))
    assert compared(case, case, after=curve | capital)["A.8"].causes["curve"] == approx(
        (lower - start + both - dearer) / 2, rel=1e-3
    )


def test_a_change_of_rules_is_one_step_on_the_old_figures():
    ruled = {"rules": "no-2019"}
    found = compared(GUIDE_CASE, GUIDE_CASE, after=ruled | EVERY_CHANGE)
    assert found["A.8"].causes["rules"] == approx(calculate(GUIDE_CASE, ruled)["A.8"] - calculate(GUIDE_CASE)["A.8"])
    assert set(compared(REGULATION_CASE, GUIDE_CASE)) == {"A.8", "A.9", "A.10", "A.11"}


def test_periods_with_other_units_sections_and_portfolios_are_compared(tmp_path):
    old = write_case(tmp_path, "market: {property: {value: 400000}}\ncapital: {contributed_equity: 200000}\n")
    found = compared(old, old, {"unit": 1000}, {"market.property.value": 400, "capital.contributed_equity": 250})
    assert (found["A.8"].old, found["A.8"].new, found["A.9"].causes["capital"]) == approx((100, 100, 50))
    assert compared(old, GUIDE_CASE, {"unit": 1000})["A.8"].causes["liabilities"] > 0
    assert len(compared(EXAMPLES / "pension-fund-2017", EXAMPLES / "pension-fund-2025")) == 4


def test_a_ratio_that_is_not_defined_has_no_causes():
    move = moves(period_at(GUIDE_CASE), period_at(GUIDE_CASE, {"capital.retained_earnings": -5000}))["A.11"]
    assert (move.new, set(move.causes.values())) == (None, {None})


def test_technical_provisions_move_with_the_curve_and_the_liabilities():
    old, new = with_lines(a={"cash_flows": paying(100)}), with_lines(rate=0.01, a={"cash_flows": paying(120)})
    first, last = 1.03**-0.5, 1.01**-0.5
    expected = {"curve": 110 * (last - first), "liabilities": 10 * (first + last), "assets": 0, "capital": 0}
    assert compared(BARE, BARE, old, new)["TP.total"].causes == approx(expected)
    assert compared(EXAMPLES / "swedish-insurer-2025/previous", EXAMPLES / "swedish-insurer-2025")["TP.net"].causes[
        "curve"
    ]


@pytest.mark.parametrize(
    ("keys", "said"), [({"currency": "SEK"}, "expected one"), (with_lines(a={"as_a_whole": 1}), "in common")]
)
def test_periods_that_cannot_be_compared_are_refused(keys, said):
    with pytest.raises(InputError, match=said):
        moves(period_at(BARE), period_at(BARE, keys))


def test_what_is_exactly_last_periods_is_a_finding(tmp_path):
    keys = {"curve": flat(0.02), "market": {"property": {"value": 7}}, "narrative": {"opinion": "Adequate."}}
    old = write_case(tmp_path, "".join(f"{name}: {json.dumps(value)}\n" for name, value in keys.items()))
    later = {"previous": old, "valuation_date": "2019-12-31"}
    said = findings(**keys, **later)
    assert "word for word" in said["narrative.opinion"] and "exactly" in said["curve"] and "D.1" in said["previous"]
    others = findings(curve=flat(0.021), market={"property": {"value": 8}}, narrative={"opinion": "Sound."}, **later)
    assert not {"narrative.opinion", "curve", "previous"} & others.keys()


def test_a_what_if_is_a_cause_of_its_own():
    move = compared(GUIDE_CASE, GUIDE_CASE, after={"what_if.equity": -0.2})["A.9"]
    assert [name for name, value in move.causes.items() if value] == ["what_if"]
