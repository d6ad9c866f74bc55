"""Who bears a what-if's loss, and by which duration each book of bonds moves."""

import json
import re

import lxml.html
import numpy as np
import pytest
from pytest import approx

from aktuar.analysis.reverse_stress import solve
from aktuar.analysis.variants import formulas_for
from aktuar.calculate import work_out
from aktuar.regimes.norway.presentation.explorer import Explorer
from aktuar.regimes.norway.presentation.sensitivities import Sensitivities
from aktuar.report import write_report
from support import BARE, EXAMPLES, IN_FORCE, command, findings, flat, posts, worked

FUND = IN_FORCE | {
    "curve": flat(0.04),
    "market": {"equity": {"symmetric_adjustment": 0}},
    "capital": {"contributed_equity": 300, "buffer_fund": 200},
    "solvency_margin": {"capital": 300},
}


def asset(kind, value, owner="collective", **more):
    return {"name": f"{kind} {value}", "kind": kind, "value": value, "portfolio": owner} | more


def bond(value, duration, owner="collective", **more):
    return asset("government_bond", value, owner, duration=duration, rating="AAA") | more


def at_rates(value, duration, move):
    return value * ((1.04 / (1.04 + move)) ** duration - 1)


def changes(holdings, **move):
    """Of the buffer, the equity, the solvency margin's capital and the gains that are not booked."""
    after = posts(**FUND, holdings=holdings, what_if=move)
    return after["Q.19.fund"] - 200, after["Q.5"] - 300, after["SM.own_capital"] - 300, after["Q.23"]


@pytest.mark.parametrize(
    ("row", "move", "gain"),
    [
        (asset("equity", 100), {"equity": -0.5}, -50),
        (asset("equity", 100), {"equity": 0.2}, 20),
        (asset("private_equity", 100), {"equity": -0.5}, -50),
        (asset("property", 100), {"property": -0.3}, -30),
        (asset("deposit", 100, currency="USD"), {"currency": -0.1}, -10),
        (asset("equity", 100, currency="USD", country="US"), {"currency": -0.1, "equity": -0.5}, -55),
        (bond(100, 7), {"rates": 0.02}, at_rates(100, 7, 0.02)),
        (bond(100, 7, currency="USD", country="US"), {"rates": 0.02, "currency": 0.1}, 110 * (1.04 / 1.06) ** 7 - 100),
        (bond(100, 7, kind="bond"), {"spreads": 0.02}, 100 * (1.02**-7 - 1)),
        (asset("equity_future", 0, exposure=-80), {"equity": -0.5}, 40),
        (asset("currency_forward", 0, exposure=-80, currency="USD"), {"currency": 0.1}, -8),
        (asset("interest_swap", 0, exposure=90, duration=9), {"rates": 0.01}, at_rates(90, 9, 0.01)),
        (asset("credit_default_swap", 0, exposure=90, duration=5), {"spreads": 0.01}, 90 * (1.01**-5 - 1)),
    ],
)
def test_the_companys_gain_goes_to_equity_and_the_customers_to_the_buffer(row, move, gain):
    still = bond(1000, 0)
    assert changes([still, row | {"portfolio": "company"}], **move) == approx((0, gain, gain, 0), abs=1e-9)
    if "duration" not in row or row["value"] == 0:
        assert changes([still, row], **move) == approx((gain, 0, 0, 0), abs=1e-9)


def test_each_of_the_four_books_moves_by_its_own_duration():
    held = {"amortised_cost": True}
    holdings = [bond(600, 0.5), bond(500, 9, **held), bond(80, 3, "company"), bond(40, 6, "company", **held)]
    company = at_rates(80, 3, 0.02)
    unbooked = at_rates(500, 9, 0.02) + at_rates(40, 6, 0.02)
    assert changes(holdings, rates=0.02) == approx((at_rates(600, 0.5, 0.02), company, company, unbooked))


def test_a_spread_loss_stays_with_the_book_that_holds_the_credit():
    credit = {"kind": "bond", "rating": "A"}
    holdings = [bond(600, 1, **credit), bond(500, 9, **credit, amortised_cost=True), bond(80, 3, "company")]
    assert changes(holdings, spreads=0.01) == approx((600 * (1.01**-1 - 1), 0, 0, 500 * (1.01**-9 - 1)))


def test_stress_test_2_gives_the_bonds_at_market_value_and_implies_the_rest():
    market = {
        "bonds": {"domestic": {"value": 1000, "duration": 0.4 * 1 + 0.6 * 8}},
        "spread": {"classes": {"A": {"value": 300, "duration": 6}}},
    }
    test_2 = {"bonds": {"domestic": {"value": 400, "duration": 1}}}
    keys = {"curve": flat(0.04), "market": market, "stress_test_2": test_2, "capital": {"market_value_reserve": 50}}
    after = posts(**keys, what_if={"rates": 0.02})
    assert (after["Q.21"] - 50, after["Q.23"]) == approx((at_rates(400, 1, 0.02), at_rates(600, 8, 0.02)))
    assert after["b.1"] == approx(400 + at_rates(400, 1, 0.02))
    after = posts(**keys, what_if={"spreads": 0.01})
    assert (after["Q.21"], after["Q.23"]) == approx((50, 300 * (1.01**-6 - 1)))
    test_2["bonds"]["domestic"]["duration"] = 20
    assert "leave a duration of -4.67 years" in findings(**keys)["stress_test_2.bonds.domestic.duration"]


@pytest.mark.parametrize(
    ("interim", "fall", "left"),
    [(30, 0.02, (10, 200, 300)), (30, 0.1, (0, 130, 300)), (30, 0.25, (0, 0, 280)), (-30, 0.1, (-30, 100, 300))],
)
def test_the_customers_loss_meets_the_interim_result_then_the_buffer_then_equity(interim, fall, left):
    keys = FUND | {"capital.interim_result": interim}
    after = posts(**keys, holdings=[asset("equity", 1000)], what_if={"equity": -fall})
    assert (after["Q.6"], after["Q.19.fund"], after["Q.5"]) == approx(left)
    assert (after["WI.loss"], after["WI.buffer_left"]) == approx((1000 * fall, left[1]))


def test_the_company_takes_part_in_a_purchase_with_its_share_of_the_bonds():
    holdings = [bond(900, 2), bond(100, 2, "company")]
    assert changes(holdings, equity_purchase=200, equity=-0.5) == approx((-90, -10, -10, 0))


def test_the_company_keeps_its_own_equities_when_the_total_is_typed():
    keys = FUND | {"holdings": [asset("equity", 100, "company")], "what_if": {"equity": -0.1}}
    for total, expected in ((400, (170, 290)), (60, (200, 294))):
        after = posts(**keys, **{"market.equity.type1.value": total})
        assert (after["Q.19.fund"], after["Q.5"]) == approx(expected)


TWO_BOOKS = FUND | {
    "portfolios": {"nyfast": {"premium_reserve": 1000, "duration": 15, "guaranteed_rate": 0.025}},
    "holdings": [
        bond(700, 1),
        bond(200, 8, amortised_cost=True),
        asset("equity", 300),
        asset("equity", 300, "company"),
    ],
}


def test_many_scenarios_at_once_and_a_reverse_stress_use_the_same_books():
    calculation, falls = worked(**TWO_BOOKS), np.array([-0.1, -0.5, -0.9])
    values = formulas_for(calculation, {"what_if.equity": 0}).values({"what_if.equity": falls}, ["Q.19.fund", "Q.5"])
    assert values == approx(np.array([[170, 270], [50, 150], [0, -40]]))
    solution = solve(calculation, "what_if.equity", "WI.buffer_left=80")
    assert (solution.value, solution.cost["posts"]["WI.loss"]) == approx((-0.4, 240))


def test_the_sensitivities_and_the_explorer_show_the_loss_and_the_buffer_beside_the_ratio():
    cost = Sensitivities(worked(**TWO_BOOKS)).costs["equity", -0.2]
    assert [cost[id] for id in ("WI.loss", "WI.buffer_left", "WI.equity_change")] == approx([120, 140, -60])
    explorer = Explorer(worked(**TWO_BOOKS))
    explorer.controls["what_if.equity"].slider.value = -20
    shown = re.sub(r"(<[^>]*>)+", " ", explorer.result.value)
    assert "Loss on the assets 0.0 120.0" in shown and "Buffer that is left 200.0 140.0" in shown


@pytest.mark.thorough
def test_the_commands_print_the_loss_and_the_buffer(tmp_path):
    case = EXAMPLES / "pension-fund-2025-typed"
    (tmp_path / "s.csv").write_text("name,what_if.property\nToday,\nFall,-10 %\n")
    heading, today, fall = (
        line.split(",") for line in command("scenarios", case, tmp_path / "s.csv").stdout.split("\n")[:3]
    )
    results, at = work_out(case).model.results, heading.index("WI.loss")
    loss, buffer = 0.1 * results["D.1"], results["Q.19.fund"]
    assert [float(cell) for cell in today[at : at + 2] + fall[at : at + 2]] == approx([0, buffer, loss, buffer - loss])
    solved = json.loads(command("solve", case, "--vary", "what_if.property", "--until", "WI.loss=98").stdout)
    assert solved["posts"]["WI.buffer_left"] == approx(buffer - 98)


@pytest.mark.thorough
def test_the_chapter_works_both_books_out_and_page_one_gives_the_loss(tmp_path):
    folder = write_report(BARE, tmp_path, TWO_BOOKS | {"what_if": {"equity": -0.2}}, ["html"])
    text = " ".join(lxml.html.parse(folder / "report.html").getroot().text_content().split())
    assert "loss of NOK 120.0 million on the assets, and leaves NOK 140.0 million of the buffer" in text
    assert "Gain on the company's own assets" in text and "customers at amortised cost" in text


def margin_warnings(calculation):
    return [finding.text for finding in calculation.findings if finding.where == "solvency_margin.capital"]


@pytest.mark.parametrize(
    ("capital", "said"), [(300, ""), (350, ""), (360, "come to only NOK 350.0"), (250, "equity alone is NOK 300.0")]
)
def test_the_margins_capital_must_be_accounted_for_by_equity_and_loans(capital, said):
    keys = FUND | {"capital.dated_loans": 50, "solvency_margin": {"capital": capital}}
    texts = " ".join(margin_warnings(worked(**keys))).replace("\xa0", " ")
    assert said in texts if said else not texts


@pytest.mark.slow
def test_equity_that_is_set_without_the_margins_capital_is_a_warning():
    case, more = EXAMPLES / "pension-fund-2025-typed", {"capital.contributed_equity": 400}
    assert "does not follow" in margin_warnings(work_out(case, more))[0]
    assert not margin_warnings(work_out(case, more | {"solvency_margin.capital": 1136}))
    asked = ("solve", case, "--vary", "capital.contributed_equity", "--until", "SK.coverage=200")
    assert "the solvency margin does not follow" in command(*asked).stderr
