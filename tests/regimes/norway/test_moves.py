import pytest
from pytest import approx

from aktuar import calculate
from aktuar.calculate import calculation_of, work_out
from aktuar.runs.loading import load_case
from support import ASSETS_CASE, BARE, EXAMPLES, GUIDE_CASE, IN_FORCE, REGULATION_CASE, findings, flat, posts, refused

EQUITIES = {"equity": {"symmetric_adjustment": 0.02, "type1": {"value": 1000}, "type2": {"value": 200}}}
BONDS = {"bonds": {"domestic": {"value": 600, "duration": 5}, "foreign": {"value": 400, "duration": 2}}}
CAPITAL = {
    "retained_earnings": 500,
    "market_value_reserve": 100,
    "additional_reserves_one_year": 50,
    "additional_reserves_other": 70,
}


@pytest.mark.parametrize("case", [GUIDE_CASE, REGULATION_CASE, ASSETS_CASE, BARE, EXAMPLES / "pension-fund-2025"])
@pytest.mark.slow
def test_a_zero_move_changes_nothing(case):
    plain = calculate(case)
    defined = {id: value for id, value in plain.items() if value is not None}
    assert calculate(case, {"what_if": {"equity": 0, "rates": "0 %"}}) == plain
    through_the_posts = calculation_of(load_case(case), movable=True).model.results
    assert {id: through_the_posts[id] for id in defined} == approx(defined, rel=1e-13, abs=1e-10)


@pytest.mark.parametrize(
    ("move", "left"), [(-0.05, (40, 50, 500)), (-0.1, (0, 30, 500)), (-0.25, (0, 0, 350)), (0.1, (220, 50, 500))]
)
def test_a_loss_is_taken_from_the_buffers_in_order_and_then_from_equity(move, left):
    found = posts(market=EQUITIES, capital=CAPITAL, what_if={"equity": move})
    assert (found["Q.21"], found["Q.19"], found["Q.4"]) == approx(left) and found["Q.20"] == 70
    assert found["C.1"] == approx(1200 * (1 + move))


@pytest.mark.parametrize(
    ("move", "left"), [(-0.1, (0, 60, 500, 800)), (-0.25, (0, 0, 430, 730)), (0.1, (100, 200, 500, 800))]
)
def test_under_the_regulation_the_buffer_fund_takes_losses_and_gains(move, left):
    keys = {"capital": CAPITAL | {"buffer_fund": 80}, "solvency_margin": {"capital": 800}}
    found = posts(**IN_FORCE, **keys, market=EQUITIES, what_if={"equity": move})
    assert (found["Q.21"], found["Q.19.fund"], found["Q.4"], found["SM.own_capital"]) == approx(left)


def test_the_symmetric_adjustment_is_that_of_the_moved_index():
    keys = IN_FORCE | {"market": {"equity": {"index": 115, "index_average": 100, "type1": {"value": 10}}}}
    assert posts(**keys, what_if={"equity": -0.2})["C.2.adjustment"] == approx(((92 - 100) / 100 - 0.08) / 2)


def test_another_holding_is_a_purchase_that_leaves_the_capital_and_says_so():
    before, sold = calculate(GUIDE_CASE), work_out(GUIDE_CASE, {"market.equity.type1.value": 1200})
    assert sold.model.results["Q.21"] == before["Q.21"]
    assert any("use `what_if.equity`" in finding.text for finding in sold.findings)


def test_bonds_are_revalued_at_their_duration_and_the_classes_by_theirs():
    market = BONDS | {"spread": {"classes": {"A": {"value": 500, "duration": 4}}}}
    found = posts(curve=flat(0.03), market=market, what_if={"rates": 0.01, "spreads": 0.02})
    at_rates = 600 * (1.03 / 1.04) ** 5 + 400 * (1.03 / 1.04) ** 2
    assert found["B.25"] == approx(at_rates * (1 + (1.02**-4 - 1) / 2)) and found["B.27.domestic"] == approx(0.04)
    assert found["F.1.A"] == approx(500 * 1.02**-4 * at_rates / 1000)
    assert found["Q.4"] == approx(found["B.25"] - 1000)


@pytest.mark.slow
def test_the_provisions_are_those_of_a_shifted_curve_and_the_members_figures_nearly_so():
    case = EXAMPLES / "pension-fund-2025"
    moved, shifted = calculate(case, {"what_if.rates": -0.015}), calculate(case, {"curve.shift": -0.015})
    assert [moved[id] for id in ("β.6", "P.8", "P.10.mod")] == approx(
        [shifted[id] for id in ("β.6", "P.8", "P.10.mod")], rel=1e-12
    )
    assert moved["I.1"] == approx(shifted["I.1"], rel=1e-4)
    assert [moved[id] for id in ("I.7", "I.9")] == approx([shifted[id] for id in ("I.7", "I.9")], rel=2e-3)


def test_a_currency_move_hits_the_position_as_it_is_after_the_prices():
    market = BONDS | EQUITIES | {"currency": {"position": 1000}}
    found = posts(curve=flat(0.03), market=market, what_if={"equity": -0.5, "currency": -0.1})
    assert (found["WI.currency_gain"], found["E.1"], found["B.25.foreign"]) == approx((-70, 630, 360))
    assert found["B.25"] + found["C.1"] - 2200 == approx(found["WI.gain"])


@pytest.mark.slow
def test_the_derivatives_of_an_asset_list_gain_and_its_amortised_bonds_stay_out_of_the_accounts():
    case = EXAMPLES / "pension-fund-2025"
    before, after = calculate(case), calculate(case, {"what_if": {"equity": -0.1, "rates": 0.01}})
    assert after["WI.equity_gain"] == approx(-0.1 * (before["C.1"] - 240)) and after["WI.swap_gain"] < -10
    held = {210: 8.7, 170: 5.0, 105: 5.6, 120: 4.0, 260: 6.3}
    duration = sum(value * years for value, years in held.items()) / sum(held)
    rate = before["R.1.6"] + (duration - 6) * (before["R.1.7"] - before["R.1.6"])
    assert after["Q.23"] - before["Q.23"] == approx(sum(held) * (((1 + rate) / (1.01 + rate)) ** duration - 1))
    assert after["Q.19.fund"] + after["Q.23"] - before["Q.19.fund"] - before["Q.23"] == approx(after["WI.gain"])


def test_a_purchase_is_paid_for_with_bonds_and_comes_before_the_move():
    keys = {"curve": flat(0.03), "market": BONDS | EQUITIES}
    found = posts(**keys, what_if={"equity_purchase": 200, "property_purchase": 50, "equity": -0.1})
    assert (found["B.25.domestic"], found["C.1.type1"], found["D.1"], found["Q.4"]) == approx((450, 1080, 50, -140))
    assert "more than the bonds" in refused(**keys, what_if={"equity_purchase": 1001})
    assert "sells more than the fund holds" in refused(**keys, what_if={"property_purchase": -1})


def test_the_result_lists_the_typed_figures_that_it_could_not_move():
    first, second = work_out(GUIDE_CASE, {"what_if.rates": "-1 %"}).findings[:2]
    assert "a what-if" in first.text and all(id in second.text for id in ("I.1", "P.3", "B.32", "C.4"))
    assert "what_if" not in findings(what_if={"equity": 0})
    assert "is a % sign missing" in refused(what_if={"equity": -30})


def test_under_the_guide_employers_bear_their_share_of_a_move_as_in_its_own_stress():
    before = calculate(GUIDE_CASE)
    after = calculate(GUIDE_CASE, {"what_if.rates": before["B.20.nyfast"]})
    assert after["P.10.nyfast"] - before["P.10.nyfast"] == approx(after["B.14.nyfast"] - before["B.14.nyfast"])
    assert after["P.10.nyfast"] - before["P.10.nyfast"] == approx(before["B.22.nyfast"], rel=0.1)


def test_a_gain_in_the_buffer_fund_is_not_taken_for_an_older_buffer():
    assert "capital" not in findings(**IN_FORCE, market=EQUITIES, capital={"buffer_fund": 5}, what_if={"equity": 0.1})
