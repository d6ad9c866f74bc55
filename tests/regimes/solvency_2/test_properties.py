"""What holds for any insurer, tried on some that are drawn by chance."""

from functools import cache

import pytest
from pytest import approx

from regimes.solvency_2.insurers import drawn
from support import posts

pytestmark = pytest.mark.parametrize("seed", range(3))
PARTS = {
    "basic": "market default life health non_life intangible",
    "market": "interest equity property spread concentration currency",
    "interest": "interest_up interest_down",
    "equity": "equity_type1 equity_type2 equity_infrastructure",
    "spread": "spread_bonds securitisation",
    "default": "default_type1 default_type2",
    "life": "mortality longevity disability expense revision lapse catastrophe",
    "lapse": "lapse_up lapse_down lapse_mass",
    "health": "health_nslt health_slt health_catastrophe",
    "health_nslt": "health_premium_reserve health_lapse",
    "non_life": "premium_reserve non_life_catastrophe non_life_lapse",
}


@cache
def results(seed, size=1):
    return posts(**drawn(seed, size))


def test_doubling_every_amount_doubles_the_requirements_and_keeps_the_coverage(seed):
    once, twice = results(seed), results(seed, 2)
    amounts = ["SCR.total", "SCR.basic_net", "MCR.total", "MCR.linear", "OF.eligible", "TP.risk_margin"]
    amounts += (f"SCR.{name}" for parts in PARTS.values() for name in parts.split())
    assert [twice[id] for id in amounts] == approx([2 * once[id] for id in amounts], rel=1e-9)
    assert twice["SCR.coverage"] == approx(once["SCR.coverage"], rel=1e-9)


def test_no_aggregate_exceeds_the_sum_of_its_parts(seed):
    post = results(seed)
    for whole, parts in PARTS.items():
        for twin in ("", "_net"):
            assert 0 <= post[f"SCR.{whole}{twin}"] <= sum(post[f"SCR.{name}{twin}"] for name in parts.split()) + 1e-9
    assert 0 <= -post["SCR.adjustment_provisions"] <= post["SCR.discretionary"]


def test_the_templates_add_up(seed):
    post = results(seed)

    def cells(template, rows, columns=(10,)):
        return sum(post.get(f"S.{template}.R{row:04}.C{column:04}", 0) for row in rows for column in columns)

    for whole, parts in {
        270: (280, 310, 340),
        280: (290, 300),
        310: (320, 330),
        510: (520, 560),
        600: (610, 650),
    }.items():
        assert cells("02.01", [whole]) == approx(cells("02.01", parts))
    for whole in (520, 560, 610, 650, 690):
        assert cells("02.01", [whole]) == approx(cells("02.01", (whole + 10, whole + 20, whole + 30)))
    assert cells("02.01", (510, 600, 690)) == approx(post["TP.total"])
    assert cells("02.01", [500]) - cells("02.01", [900]) == approx(cells("02.01", [1000]))

    for template, rows, totals in (
        ("12.01", (10, 30, 80, 90, 100, 200), (150, 210)),
        ("17.01", (60, 160, 320), (180,)),
    ):
        for row in rows:
            columns = set(range(20, 210, 10)) - set(totals)
            assert cells(template, [row], columns) == approx(cells(template, [row], totals))
    life, non_life = (150, 210), (180,)
    assert cells("12.01", (80, 90), life) == approx(cells("12.01", [30], life))
    assert cells("12.01", (10, 30, 100), life) == approx(cells("02.01", (600, 690)))
    assert cells("17.01", (60, 160), non_life) == approx(cells("17.01", (270, 330), non_life))
    assert cells("17.01", (150, 250), non_life) == approx(cells("17.01", [270], non_life))
    assert cells("17.01", (10, 260, 280), non_life) == approx(cells("02.01", [510]))
    assert cells("19.01", range(100, 260, 10), [360]) == approx(post["TP.claims"])

    for column in (30, 40):
        assert cells("25.01", range(10, 80, 10), [column]) == approx(cells("25.01", [100], [column]))
    whole = cells("25.01", [100], [40]) + cells("25.01", (130, 140, 150, 210), [100])
    assert whole == approx(cells("25.01", [220], [100])) == cells("23.01", [580])
    assert cells("23.01", [620]) == approx(cells("23.01", [540]) / whole)
    assert cells("28.01", [10]) + cells("28.01", [200], [40]) == approx(cells("28.01", [300], [70]))
    assert cells("28.01", range(210, 250, 10), [50]) == approx(cells("12.01", (10, 90), life))
