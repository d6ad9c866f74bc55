from math import sqrt

import pytest
from pytest import approx

from regimes.solvency_2.insurers import figures, pensioners, policies, premiums, with_profit
from support import at_mid_year, flat, paying

# By line of business: the standard deviations of premiums, after article 117(3), and of reserves, in percent.
SIGMAS = {
    1: (5, 5.7), 2: (8.5, 14), 3: (9.6, 11), 4: (8, 9), 5: (8, 8), 6: (15, 11), 7: (6.4, 10), 8: (11.2, 11),
    9: (19, 17.2), 10: (8.3, 5.5), 11: (6.4, 22), 12: (13, 20), 25: (17, 17), 26: (17, 20), 27: (17, 20), 28: (17, 20),
}  # fmt: skip
RISKS = ("mortality", "longevity", "catastrophe", "lapse_up", "lapse_down", "lapse_mass", "expense")


def deviation(business, premium, reserve):
    a, b = SIGMAS[business][0] / 100 * premium, SIGMAS[business][1] / 100 * reserve
    return sqrt(a**2 + a * b + b**2)


def line(business, premium, claims, **keys):
    return {"business": business, "cash_flows": paying(claims), "net_premiums": premiums(premium)} | keys


@pytest.mark.parametrize("business", SIGMAS)
def test_a_segment_holds_three_of_its_standard_deviations(business):
    lines = {"a": line(business, 100, 70), "b": line(business + 12 if business <= 12 else business, 20, 10)}
    id = "SCR.health_premium_reserve" if business in (1, 2, 3, 25) else "SCR.premium_reserve"
    assert figures(lines=lines)[id] == approx(3 * deviation(business, 120, at_mid_year(80)))


@pytest.mark.parametrize(("first", "second", "correlation"), [(4, 5, 0.5), (4, 7, 0.25), (7, 28, 0.5), (26, 8, 0.5)])
def test_segments_are_correlated_by_annex_4(first, second, correlation):
    a, b = deviation(first, 100, 0), deviation(second, 50, 0)
    post = figures(lines={"a": line(first, 100, 0), "b": line(second, 50, 0)})
    assert post["SCR.premium_reserve"] == approx(3 * sqrt(a**2 + 2 * correlation * a * b + b**2))


def test_a_segments_lines_are_summed_before_the_maximum_and_the_floor():
    lines = {
        "a": line(6, 0, 30, net_premiums=premiums(100, last_year=10, later=7)),
        "b": line(6, 0, 0, net_premiums=premiums(10, last_year=90)),
    }
    post = figures(lines=lines, scr={"reserve_volume": {"b": -50}})
    assert post["SCR.premium_reserve"] == approx(3 * deviation(6, 117, 0))


@pytest.mark.parametrize(("business", "factor"), [(7, 0.75 + 0.25 * (0.75**2 + 0.25**2)), (9, 1), (28, 1)])
def test_regions_give_a_discount_except_in_credit_and_non_proportional_reinsurance(business, factor):
    post = figures(lines={"a": line(business, 90, 30), "b": line(business, 30, 10, region=5)})
    assert post["SCR.premium_reserve"] == approx(3 * factor * deviation(business, 120, at_mid_year(40)))


@pytest.mark.parametrize("ceded", [{"share": 0.25}, {"net_to_gross": 0.75}, {"treaties": [{"share": 0.25}]}])
def test_the_reserve_volume_is_the_kept_claims_without_the_premium_provision(ceded):
    cover = {"combined_ratio": 0.9, "unearned_premium": 50, "future_premiums": 20}
    post = figures(lines={"a": line(7, 0, 80, premium_provision=cover, reinsurance=ceded)})
    assert post["SCR.reserve_volume.a"] == approx(at_mid_year(60))


def test_a_foreign_lines_premiums_are_converted():
    post = figures(lines={"a": line(7, 10, 0, currency="EUR", exchange_rate=11, curve=flat(0.02))})
    assert (post["SCR.premium_reserve"], post["MCR.non_life"]) == approx((3 * 0.064 * 110, 0.075 * 110))


@pytest.mark.parametrize(
    ("ceded", "benefits_kept", "expenses_kept"),
    [
        ({"share": 0.3}, 0.7, 0.7),
        ({"treaties": [{"share": 0.3}, {"share": 0.5}, {"share": 0.9, "to_year": 2025}]}, 0.35, 1),
        ({"cash_flows": [{"year": 1, "amount": 5}]}, 1, 1),
    ],
)
def test_a_life_risk_sums_the_kept_share_of_each_life_lines_stress(ceded, benefits_kept, expenses_kept):
    cover = policies("protection", {"sum_assured": 1000, "premium": 6}, expense_per_policy=1)
    lines = {"a": with_profit(reinsurance=ceded), "b": {"business": 32, "policies": cover}}
    post = figures(lines=lines | {"health": {"business": 29, "policies": cover}})
    for name in (risk + twin for risk in RISKS for twin in ("", "_net")):
        kept = expenses_kept if name.startswith("expense") else benefits_kept
        assert post[f"SCR.{name}"] == approx(kept * post[f"TP.stress_{name}.a"] + post[f"TP.stress_{name}.b"]), name


def test_the_boundarys_value_follows_the_inflation_after_the_lines_last_year():
    cover = policies("protection", {"sum_assured": 1000, "premium": 6}, expense_per_policy=1)
    line = {"business": 32, "inflation": [{"year": year, "rate": 0.01 * year} for year in range(1, 8)]}
    bounded, whole = (figures(lines={"a": line | {"policies": cover | more}}) for more in ({"boundary": 2}, {}))
    assert bounded["TP.option_boundary.a"] == approx(bounded["TP.cash_flows"] - whole["TP.cash_flows"])


@pytest.mark.parametrize(
    "keys",
    [
        {"curve": flat(0.01)},
        {"expense_per_member": 2, "reinsurance": {"treaties": [{"share": 0.3}]}},
        {"indexation": {"share": 1}, "reinsurance": {"share": 0.3}},
    ],
)
def test_the_members_longevity_risk_is_the_rise_in_their_net_at_a_fifth_lower_mortality(keys):
    case = {"lines": {"a": {"business": 32, "members": "nyfleks"} | keys}, "section": {"inflation": 0.02}}
    post, longer = figures(members=pensioners(), **case), figures(members=pensioners(0.8), **case)
    assert post["SCR.longevity"] == post["SCR.longevity_net"] == approx(longer["TP.net"] - post["TP.net"], rel=0.005)
    assert post["SCR.mortality"] == 0


def test_the_members_expenses_rise_by_a_tenth_and_their_inflation_by_a_point():
    def valued(expense, inflation):
        line = {"business": 32, "members": "nyfleks", "expense_per_member": expense, "inflation": inflation}
        return figures(members=pensioners(), lines={"a": line})

    post = valued(2, 0.02)
    assert post["SCR.expense"] == approx(valued(2.2, 0.03)["TP.net"] - post["TP.net"])
