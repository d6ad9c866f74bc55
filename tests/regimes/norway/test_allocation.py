import pytest
from pytest import approx

from support import member, posts, with_members, worked

RECEIVERS = ("AL.buffer_fund", "AL.equalisation_fund", "AL.customers", "AL.equity")


def allocated(portfolio, risk=0, fund=None, **ledger):
    row = member(old_age_pension=1)
    case = with_members(row, formulas={"RS.longevity": {"formula": f"{risk} + 0 * held_longevity", "reason": "A test"}})
    case["members"]["result"] = {"opening": [row], "deaths": [], "ledger": [{"portfolio": portfolio} | ledger]}
    case["members"]["result"] |= fund or {}
    result = posts(**case)
    assert sum(result[post] for post in RECEIVERS) == approx(result["RS.result"])
    return [result[post] for post in RECEIVERS]


@pytest.mark.parametrize(
    ("portfolio", "risk", "ledger", "fund", "expected"),
    [
        (
            "mod", -10, {"return": 100, "administration_premiums": 1, "buffer_share": 0.5, "profit_share": 0.2}, {},
            [50, 0, 32, 9],
        ),
        ("nyfast", -10, {"return": 100, "buffer_share": 0.5, "profit_share": 0.2}, {}, [50, 0, 50, -10]),
        ("nyfast", 0, {"return": -30, "buffer_fund": 20}, {}, [-20, 0, 0, -10]),
        ("nyfast", 0, {"return": -5, "buffer_fund": 20, "buffer_release": 40}, {}, [-20, 0, 15, 0]),
        ("nyfast", -10, {}, {"equalisation_fund": 4}, [0, -4, 0, -6]),
        ("nyfast", 10, {}, {"equalisation_share": 0.5}, [0, 5, 5, 0]),
        ("nyfast", 10, {}, {"equalisation_share": 0.5, "equalisation_fund": 4, "risk_premiums": 4}, [0, 2, 8, 0]),
    ],
    ids=["paid-up", "no sharing", "buffer used up", "release cut", "fund emptied", "set aside", "capped"],
)  # fmt: skip
def test_each_step_of_the_act(portfolio, risk, ledger, fund, expected):
    assert allocated(portfolio, risk, fund, **ledger) == approx(expected)


def with_risk_premiums(**fund):
    """Portfolios without members have their risk premiums as their risk result."""
    row = member(old_age_pension=1)
    case = with_members(row)
    ledger = [{"portfolio": "nyfast", "death_premiums": 30}, {"portfolio": "mod", "death_premiums": 10}]
    case["members"]["result"] = {"opening": [row], "deaths": [], "ledger": ledger} | fund
    return case


def test_what_is_set_aside_is_shared_in_proportion_to_the_surpluses():
    result = posts(**with_risk_premiums(equalisation_share=0.5, risk_premiums=8))
    assert (result["AL.equalisation_fund.nyfast"], result["AL.equalisation_fund.mod"]) == approx((9, 3))


def test_setting_aside_without_a_cap_is_a_warning_and_a_result_of_2026_names_the_amendment():
    case = with_risk_premiums(equalisation_share=0.5) | {"valuation_date": "2026-12-31"}
    assert {"equalisation_uncapped", "allocation_before_amendment"} <= {each.code for each in worked(**case).findings}
