from math import exp, log, sqrt

import pytest
from pytest import approx

from aktuar import calculate
from support import REGULATION_CASE, at_mid_year, by_age, findings, member, paying, posts, refused, with_lines, worked


def test_a_best_estimate_may_be_negative_and_holds_the_profit_in_future_premiums():
    flows = [{"year": 1, "benefits": 70, "discretionary": 5, "expenses": 10, "premiums": 100}]
    result = posts(**with_lines(a={"cash_flows": flows, "paid_up_cash_flows": paying(4)}))
    expected = [at_mid_year(amount) for amount in (-15, 5, 19)]
    assert [result[f"TP.{name}.a"] for name in ("best_estimate", "discretionary", "expected_profit")] == approx(
        expected
    )


def test_only_the_benefits_are_indexed_within_the_floor_and_the_cap():
    inflation = [{"year": 1, "rate": -0.01}, {"year": 2, "rate": 0.2}, {"year": 3, "rate": 0.02}]
    flows = [row | {"discretionary": 9, "expenses": 9} for row in paying(100, 100, 100, 100)]
    line = {"cash_flows": flows, "indexation": {"inflation": inflation, "share": 0.5, "floor": 0, "cap": 0.04}}
    index = (1, sqrt(1.04), 1.04 * sqrt(1.01), 1.04 * 1.01 * sqrt(1.01))
    assert posts(**with_lines(a=line))["TP.indexation"] == approx(at_mid_year(*(100 * (one - 1) for one in index)))


def test_annexes_one_and_three_are_not_discounted_and_run_off_within_a_year():
    line = {
        "premium_provision": {
            "combined_ratio": 0.9,
            "unearned_premium": 100,
            "future_premiums": 50,
            "acquisition_ratio": 0.04,
        },
        "overheads": {"last_year": 120, "next_year": 150, "settlement_months": 18},
        "reinsurance": {"net_to_gross": 0.75, "default_probability": 0.2},
    }
    result = posts(**with_lines(a=line))
    assert result["TP.premium_provision"] == approx(90 - 5 + 2)
    assert result["TP.overheads"] == approx(sum(120 * 1.25 ** (t / 12) * (31 - t) / 360 for t in range(1, 13)))
    assert result["TP.default_adjustment"] == approx(-0.5 * 0.25 * 0.5 / 1.03 * 87 / 4)


def test_settlement_expenses_are_discounted_as_the_claims_are():
    paid = [{"origin": 2024, 1: 100, 2: 200}, {"origin": 2025, 1: 50}]
    line = {"claims": {"paid": paid, "cumulative": True}, "ulae": {"ratio": 0.1, "reported": 40, "reported_share": 0.5}}
    assert posts(**with_lines(a=line))["TP.ulae"] == approx(at_mid_year(0.1 * (10 + 20)))


def test_a_line_that_is_valued_as_a_whole_has_no_best_estimate_or_margin():
    keys = with_lines({"risk_margin": {"method": 3, "scr": 10}}, a={"cash_flows": paying(9)}, b={"as_a_whole": 70})
    result = posts(**keys)
    assert not {"TP.best_estimate.b", "TP.risk_margin.b"} & result.keys()
    assert result["TP.total"] == approx(at_mid_year(9) + result["TP.risk_margin"] + 70)


def of_members(*rows, **line):
    basis = {"mortality": {"table": by_age([0], intensity=0.05)}}
    members = {"table": list(rows), "tariff": basis, "best_estimate": basis}
    return with_lines({"inflation": 0.02}, a={"members": "Closed"} | line) | {"members": members}


def test_a_member_costs_expenses_once_however_many_rows_there_are():
    rows = [member(portfolio="closed", old_age_pension=5, retirement_age=0, guaranteed_rate=rate) for rate in (0, 0.02)]
    result = posts(**of_members(*rows, expense_per_member=2))

    def annuity(force):
        return (1 - exp(-56 * force)) / force

    force = 0.05 + log(1.03)
    assert result["TP.cash_flows"] == approx(10 * annuity(force) + 2 * annuity(force - log(1.02)), rel=3e-4)
    lighter = 10 * annuity(force - 0.005) + 2 * annuity(force - 0.005 - log(1.02))
    assert result["TP.cash_flows"] + result["TP.mortality_down"] == approx(lighter, rel=3e-4)


def test_indexed_benefits_keep_their_mortality_stress():
    row = member(portfolio="closed", old_age_pension=5)
    level, indexed = (
        posts(**of_members(row, **line))["TP.mortality_down"] for line in ({}, {"indexation": {"share": 1}})
    )
    assert indexed > 1.3 * level > 0


def test_a_member_that_no_line_values_is_refused():
    assert "portfolio is unknown; expected one of closed" in refused(**of_members(member(old_age_pension=5)))


def test_each_sensitivity_is_the_line_valued_again():
    line = {"cash_flows": [{"year": 3, "benefits": 100, "expenses": 10}], "alternatives": {"lapses": paying(90)}}
    calculation, base = worked(**with_lines(a=line)), at_mid_year(0, 0, 110)
    expected = {
        "rates_up": at_mid_year(0, 0, 110, rate=0.04),
        "inflation_up": at_mid_year(0, 0, 100 + 10 * 1.01**2.5),
        "expenses_up": at_mid_year(0, 0, 111),
        "alternatives": at_mid_year(90),
    }
    assert {name: base + calculation.model[f"tp_{name}"].number for name in expected} == approx(expected)
    assert "TP.mortality_down.a" not in calculation.model.results


def test_beside_the_norwegian_rules_the_requirement_is_that_without_market_risk():
    section = with_lines({"risk_margin": {"method": 2}}, a={"cash_flows": paying(900)})["technical_provisions"]
    plain, result = calculate(REGULATION_CASE), calculate(REGULATION_CASE, {"technical_provisions": section})
    assert {id: result[id] for id in plain} == plain
    life, health, default = (result[f"A.{number}"] for number in (2, 3, 4))
    basic = sqrt(life**2 + health**2 + default**2 + 0.5 * (life * health + life * default + health * default))
    assert result["TP.scr"] == approx(0.85 * (basic + min(0.3 * basic, 0.0045 * result["P.10"])))
    assert result["TP.simplification"] == approx(
        result["P.10"] - result["P.10.buffers"] + result["P.11"] - result["TP.total"]
    )


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ({}, "nothing to value"),
        ({"as_a_whole": 1, "cash_flows": paying(1)}, "unbundle it"),
        ({"cash_flows": paying(1) * 2}, "1 is repeated"),
        ({"cash_flows": paying(-1)}, "zero or more"),
        ({"cash_flows": paying(1), "indexation": {"share": 1}}, "the benefits follow it"),
        ({"cash_flows": paying(1), "reinsurance": {"share": 0.1, "net_to_gross": 0.9}}, "expected one of share"),
        ({"cash_flows": paying(1), "ulae": {"ratio": 0.1, "reported": 1, "reported_share": 1}}, "this needs claims"),
        ({"premium_provision": {"combined_ratio": 93, "unearned_premium": 1}}, "is a % sign missing"),
    ],
)
def test_a_line_that_does_not_add_up_is_refused(line, said):
    assert said in refused(**with_lines(a=line))


def test_a_lines_name_must_suit_an_id_and_a_guideline_must_exist():
    assert "with a letter first" in refused(**with_lines(**{"a.b": {"as_a_whole": 1}}))
    assert "other than derived" in refused(**with_lines(derived={"as_a_whole": 1}))
    assert "no such guideline" in refused(**with_lines(a={"as_a_whole": 1}), narrative={"guidelines": {"89": "Met."}})


def test_nothing_is_marked_as_met_without_a_figure_a_check_or_a_text():
    keys = with_lines(a={"cash_flows": paying(1)}) | {"narrative": {"guidelines": {"24a": "Judged."}}}
    status = {entry.number: entry.status for entry in worked(**keys).review.provisions.register}
    expected = {"19": "open", "24A": "documented", "29": "checked", "63": "open", "70": "open", "77": "open"}
    assert {number: status[number] for number in expected} == expected


def test_expected_profit_is_the_same_whether_the_case_or_the_user_indexes_the_benefits():
    def line(first, second):
        flows = [{"year": 1, "benefits": first * 10, "premiums": 40}, {"year": 2, "benefits": second * 20}]
        return {"cash_flows": flows, "paid_up_cash_flows": paying(0, second * 5)}

    found = posts(**with_lines(a=line(1, 1) | {"indexation": {"inflation": 0.04}}, b=line(1.04**0.5, 1.04**1.5)))
    assert found["TP.expected_profit.a"] == approx(found["TP.expected_profit.b"]) and found["TP.expected_profit.b"] > 10


def test_a_reinsurer_that_pays_much_later_than_the_line_has_its_own_duration():
    ceded = {"cash_flows": [{"year": 20, "amount": 100}], "default_probability": 0.012}
    result = posts(**with_lines(a={"cash_flows": paying(200), "reinsurance": ceded}))
    assert result["TP.default_adjustment"] == approx(-0.5 * 0.012 / 0.988 * 19.5 / 1.03 * 100 / 1.03**19.5)


@pytest.mark.parametrize(
    ("line", "section", "said"),
    [
        ({"cash_flows": paying(1), "volume": 2}, {}, "volume: this is for `roll_forward: true`"),
        ({"new_business": 5}, {"roll_forward": True}, "a roll-forward would not add this"),
        ({"claims": {"paid": [{"origin": 2025, 1: 5}], "cumulative": True, "tail": 0.05}}, {}, "as 1.05 for 5 %"),
        ({"claims": {"paid": [{"origin": 2025, 1: 5}], "cumulative": True, "loss_ratio": 0.8}}, {}, "would be lost"),
        ({"claims": {"paid": [{"origin": 2024, 6: 5, 18: 6}], "cumulative": True}}, {}, "developments start at 6"),
    ],
)
def test_a_key_that_would_be_lost_or_misread_is_refused(line, section, said):
    assert said in refused(**with_lines(section, a=line))


@pytest.mark.parametrize(("business", "is_found"), [("4", True), ("29", True), ("33", True), ("31", False)])
def test_only_unit_linked_business_is_valued_as_a_whole_without_a_finding(business, is_found):
    said = findings(**with_lines(a={"business": business, "as_a_whole": 500}))
    assert ("technical_provisions.lines.a.as_a_whole" in said) == is_found


@pytest.mark.parametrize(("combined_ratio", "profit"), [(0.8, 15), (1.1, 0)])
def test_a_premium_provision_holds_the_profit_in_its_future_premiums(combined_ratio, profit):
    premiums = {
        "combined_ratio": combined_ratio,
        "unearned_premium": 70,
        "future_premiums": 100,
        "acquisition_ratio": 0.05,
    }
    assert posts(**with_lines(a={"premium_provision": premiums}))["TP.expected_profit"] == approx(profit)


@pytest.mark.parametrize("more", [{}, {"indexation": {"inflation": 0}}])
def test_a_lines_profits_and_losses_are_added_before_the_floor(more):
    line = {
        "cash_flows": [{"year": 1, "benefits": 10, "premiums": 40}],
        "paid_up_cash_flows": paying(0),
        "premium_provision": {"combined_ratio": 1.1, "unearned_premium": 0, "future_premiums": 100},
    }
    assert posts(**with_lines(a=line | more))["TP.expected_profit"] == approx(at_mid_year(30) - 10)


def test_premiums_whose_profit_cannot_be_worked_out_are_a_finding():
    said = findings(**with_lines(a={"business": "7", "cash_flows": paying(9, column="premiums")}))
    assert "leaves those premiums out" in said["technical_provisions.lines.a.paid_up_cash_flows"]
    assert "premium provision" in said["technical_provisions.lines.a.cash_flows"]
