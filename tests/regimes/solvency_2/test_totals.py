from math import hypot, sqrt

import pytest
from pytest import approx

from regimes.solvency_2.insurers import figures, premiums, with_profit
from support import at_mid_year, paying

MODULES = ("market", "default", "life", "health", "non_life")
# From the insurers' solvency reports for 2024, in thousands of euros.
PUBLISHED = {
    "Groupama Assicurazioni": ((249791, 46156, 50376, 48746, 278151), 464808, (58031, -8899, -69933), 444007),
    "CNP Vita Assicura": ((1067691, 53518, 857937, 0, 0), 1545451, (92321, -677506, -188067), 772198),
    "Intesa Sanpaolo Protezione": ((36528, 80303, 0, 295156, 278992), 467914, (45012, 0, -123102), 389824),
    "Fideuram Vita": ((597724, 52692, 812716, 0, 0), 1140441, (71429, -352623, -206219), 653028),
}


def as_published(name):
    modules, _, others, _ = PUBLISHED[name]
    names = (*MODULES, "operational", "adjustment_provisions", "adjustment_tax")
    return dict(zip(names, (*modules, *others), strict=True))


@pytest.mark.parametrize("name", PUBLISHED)
def test_an_insurers_modules_give_its_published_requirement(name):
    post, (_, basic, _, total) = figures(scr=as_published(name)), PUBLISHED[name]
    assert (post["SCR.basic"], post["SCR.total"]) == approx((basic, total), abs=2)


def test_cnps_provisions_and_tiers_give_its_published_minimum_and_own_funds():
    parts = {"guaranteed": 14430272, "discretionary": 966394, "unit_linked": 6490511, "other_life": 178070}
    post = figures(
        scr=as_published("CNP Vita Assicura"),
        mcr=parts | {"capital_at_risk": 6313578},
        own_funds={"unrestricted": 1763031, "tier2": 455175},
    )
    assert (post["MCR.life"], post["MCR.total"], post["OF.eligible"]) == approx((537260, 347489, 2149130), abs=2)


def test_proteziones_parts_give_its_published_non_life_risk():
    post = figures(scr={"premium_reserve": 165430, "non_life_catastrophe": 173774, "non_life_lapse": 76800})
    assert post["SCR.non_life"] == approx(278992, abs=2)


def test_fideurams_parts_give_its_published_market_risk():
    parts = {"interest_down": 15808, "equity": 238466, "property": 4318, "spread": 89800, "currency": 133195}
    assert figures(scr=parts)["SCR.market"] == approx(381383, abs=2)


def test_a_twin_equals_a_typed_figure_and_else_follows_its_parts():
    parts = {"longevity": 40, "longevity_net": 10}
    assert figures(scr=parts)["SCR.life_net"] == approx(10)
    assert figures(scr=parts | {"life": 50})["SCR.life_net"] == 50
    assert figures(scr=parts | {"life": 50, "life_net": 20})["SCR.basic_net"] == approx(20)


@pytest.mark.parametrize(
    ("typed", "gross", "net"),
    [
        ({"lapse_up": 9, "lapse_up_net": 1, "lapse_down": 3}, 3, 3),
        ({"lapse_up": 9, "lapse_up_net": 3, "lapse_down": 3, "lapse_mass": 4, "lapse_mass_net": 3}, 9, 3),
        ({"lapse_up": 2, "lapse_down": 3, "lapse_mass": 1, "lapse_mass_net": 4}, 1, 4),
    ],
)
def test_the_lapse_scenario_is_that_with_the_largest_twin_and_then_the_largest_loss(typed, gross, net):
    post = figures(scr=typed)
    assert (post["SCR.lapse"], post["SCR.lapse_net"]) == (gross, net)


@pytest.mark.parametrize(
    ("typed", "correlation"),
    [
        ({"interest_up": 30, "interest_down": 20}, 0),
        ({"interest_up": 30, "interest_down": 30}, 0.5),
        ({"interest_up": 50, "interest_up_net": 5, "interest_down": 30}, 0.5),
        ({"interest": 30}, 0.5),
        ({"interest": 30, "interest_up": 1}, 0),
    ],
)
def test_interest_and_equities_are_uncorrelated_only_if_the_rise_counts(typed, correlation):
    assert figures(scr=typed | {"equity": 40})["SCR.market"] == approx(sqrt(2500 + 2 * correlation * 1200))


def test_health_has_its_own_correlations_and_intangibles_are_added_in_full():
    parts = {"health_premium_reserve": 3, "health_lapse": 4, "health_slt": 6, "health_catastrophe": 2, "intangible": 1}
    like_non_life = hypot(3, 4)
    health = sqrt(like_non_life**2 + 36 + 4 + like_non_life * 6 + 0.5 * 2 * (like_non_life + 6))
    assert figures(scr=parts)["SCR.basic"] == approx(health + 1)


@pytest.mark.parametrize(("net", "bonuses", "absorbed"), [(60, 100, 40), (60, 25, 25), (120, 100, 0)])
def test_the_bonuses_absorb_no_more_than_they_are_worth_and_never_add(net, bonuses, absorbed):
    post = figures(scr={"life": 100, "life_net": net, "discretionary": bonuses})
    assert post["SCR.adjustment_provisions"] == approx(-absorbed)


@pytest.mark.parametrize(("capacity", "absorbed"), [(100, 0.2 * 80), (7, 7)])
def test_tax_absorbs_its_share_of_the_loss_up_to_the_capacity(capacity, absorbed):
    loss = {"basic": 100, "operational": 10, "adjustment_provisions": -30, "add_on": 5}
    post = figures(scr=loss | {"tax_rate": 0.2, "tax_capacity": capacity})
    assert (post["SCR.adjustment_tax"], post["SCR.total"]) == approx((-absorbed, 85 - absorbed))


@pytest.mark.parametrize("basic", [10, 1000])
def test_operational_risk_charges_growth_and_is_capped_before_the_unit_linked_expenses(basic):
    earned = {"life": 300, "unit_linked": 100, "non_life": 500}
    before = {"life": 150, "unit_linked": 50, "non_life": 450}
    post = figures(scr={"basic": basic, "earned": earned, "earned_before": before, "unit_linked_expenses": 8})
    assert post["SCR.operational"] == approx(min(0.3 * basic, 0.04 * (200 + 80) + 0.03 * 500) + 2)


def test_operational_risk_by_provisions_is_gross_and_leaves_out_unit_linked():
    lines = {
        "life": {"business": 29, "cash_flows": paying(1000), "reinsurance": {"share": 0.5}},
        "fire": {"business": 7, "cash_flows": paying(100)},
        "funds": {"business": 31, "as_a_whole": 5000},
    }
    post = figures(lines=lines, scr={"market": 1000})
    assert post["SCR.operational"] == approx(0.0045 * at_mid_year(1000) + 0.03 * at_mid_year(100))


def test_the_minimum_floors_each_segment_and_takes_kept_provisions():
    lines = {
        "fire": {"business": 7, "cash_flows": paying(100), "net_premiums": premiums(50, written=-10)},
        "ceded": {"business": 19, "cash_flows": paying(40), "net_premiums": premiums(30)},
        "legal": {"business": 10, "cash_flows": paying(9, column="premiums"), "net_premiums": premiums(20)},
        "pensions": with_profit(reinsurance={"share": 0.25}),
        "funds": {"business": 31, "as_a_whole": 200},
        "annuities": {"business": 33, "cash_flows": paying(70)},
    }
    post = figures(lines=lines)
    assert post["MCR.non_life"] == approx(0.094 * at_mid_year(140) + 0.075 * 20 + 0.066 * 20)
    bonuses, whole = 0.75 * post["TP.discretionary.pensions"], 0.75 * post["TP.cash_flows.pensions"]
    others = 0.007 * 200 + 0.021 * at_mid_year(70) + 0.0007 * post["TP.capital_at_risk"]
    assert post["MCR.life"] == approx(0.037 * (whole - bonuses) - 0.052 * bonuses + others)


@pytest.mark.parametrize(("linear", "floor", "minimum"), [(10, 0, 25), (30, 0, 30), (90, 0, 45), (90, 60, 60)])
def test_the_minimum_lies_in_its_corridor_unless_the_floor_is_higher(linear, floor, minimum):
    assert figures(scr={"total": 100}, mcr={"linear": linear, "absolute_floor": floor})["MCR.total"] == approx(minimum)


@pytest.mark.parametrize(
    ("tiers", "eligible", "for_the_minimum"),
    [
        ({"excess": 100, "deductions": 20, "restricted": 30}, 80 + 20 + 10, 80 + 20 + 5),
        ({"excess": 100, "tier3": 40}, 60 + 15, 60),
        ({"excess": 100, "tier2": 3, "ancillary": 90}, 100 + 50, 103),
        ({"excess": -10, "restricted": 30}, -10 + 30, -10 + 5),
    ],
)
def test_each_tier_counts_up_to_its_limit(tiers, eligible, for_the_minimum):
    post = figures(scr={"total": 100}, own_funds=tiers)
    assert (post["OF.eligible"], post["OF.eligible_mcr"]) == approx((eligible, for_the_minimum))
    assert (post["SCR.coverage"], post["MCR.coverage"]) == approx((eligible, 4 * for_the_minimum))


def test_without_a_requirement_there_is_no_coverage():
    assert figures(own_funds={"excess": 10})["SCR.coverage"] is None
