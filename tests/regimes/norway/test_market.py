from math import hypot, sqrt

import pytest
from pytest import approx

from support import findings, flat, posts


def equity(**keys):
    return posts(market={"equity": {"type1": {"value": 100}, **keys}})


@pytest.mark.parametrize(("index", "points"), [(115, 4), (101, -4), (108, 0), (200, 10), (50, -10)])
def test_the_symmetric_adjustment_is_whole_points_within_its_band(index, points):
    assert equity(index=index, index_average=100)["C.2.type1"] == approx(0.39 + points / 100)


def test_a_typed_adjustment_is_rounded_and_wins_over_the_index():
    keys = {"symmetric_adjustment": "-2.5 %", "index": 115, "index_average": 100}
    assert equity(**keys)["C.2.type2"] == approx(0.46)
    assert "typed figure is used" in findings(market={"equity": keys})["C.2.published"]


def test_a_hedge_larger_than_the_loss_gives_no_negative_loss():
    market = {
        "equity": {"symmetric_adjustment": 0, "type1": {"value": 100, "derivatives": 500}, "type2": {"value": 100}},
        "property": {"value": 100, "derivatives": 30},
        "currency": {"position": 100, "derivatives_up": 0, "derivatives_down": 40},
        "spread": {"classes": {"A": {"value": 100, "duration": 2}}, "derivatives": 10},
    }
    result = posts(market=market)
    assert (result["C.5.type1"], result["C.7"]) == approx((461, 49))
    assert result["D.4"] == result["E.5"] == result["F.3"] == 0


@pytest.mark.parametrize(
    ("position", "up", "down", "loss"), [(100, 0, 0, 25), (-100, 0, 0, 25), (100, -60, 60, 35), (100, -10, 10, 15)]
)
def test_currency_risk_is_the_worse_direction(position, up, down, loss):
    assert posts(market={"currency": {"position": position, "derivatives_up": up, "derivatives_down": down}})[
        "E.5"
    ] == approx(loss)


@pytest.mark.parametrize(
    ("name", "widening", "longest"),
    [
        ("AAA", 0.9, 111),
        ("AA", 1.1, 91),
        ("A", 1.4, 71),
        ("BBB", 2.5, 40),
        ("BB", 4.5, 22),
        ("B", 7.5, 13),
        ("CCC", 7.5, 13),
        ("unrated", 3, 33),
        ("covered_AAA", 0.7, 142),
        ("covered_AA", 0.9, 111),
    ],
)
def test_spread_duration_has_a_floor_and_a_cap_and_no_class_loses_more_than_its_value(name, widening, longest):
    losses = [
        posts(market={"spread": {"classes": {name: {"value": 100, "duration": years}}}})["F.3"]
        for years in (0.25, 4, 200)
    ]
    assert losses == approx([widening, 4 * widening, min(100, longest * widening)])


def concentration(*rows, **keys):
    named = [dict(zip(("counterparty", "kind", "rating", "exposure", "group"), row, strict=False)) for row in rows]
    return posts(market={"property": {"value": 1000}, "concentration": named, **keys})["G.3"]


@pytest.mark.parametrize(
    ("rows", "loss"),
    [
        ([("X", "bond", "AA", 30)], 0),
        ([("X", "bond", "AA-", 100)], 70 * 0.12),
        ([("X", "bond", "AA", 60), ("x ", "bond", "BBB", 40)], 85 * 0.27),
        ([("X", "bond", "AAA", 60), ("X", "equity", "AAA", 40)], 85 * 0.73),
        ([("X", "bond", "A", 100), ("X", "covered_bond", "AAA", 200)], hypot(70 * 0.21, 50 * 0.12)),
        ([("X", "bond", "A", 100), ("X", "covered_bond", "A", 100)], hypot(70 * 0.21, 70 * 0.21)),
        (
            [("X", "bond", "A", 20, "G"), ("Y", "bond", "A", 20, "G"), ("X", "bond", "A", 20), ("G", "bond", "A", 20)],
            50 * 0.21,
        ),
    ],
)
def test_concentration_is_by_counterparty_at_its_lowest_rating(rows, loss):
    assert concentration(*rows) == approx(loss)


@pytest.mark.parametrize(
    ("rows", "loss"),
    [
        ([("X", "bond", "AA", 50), ("X", "bond", "BBB", 50)], 70 * 0.21),
        ([("X", "bond", "AA", 49), ("X", "bond", "BBB", 51)], 85 * 0.27),
        ([("X", "bond", "AAA", 80), ("X", "equity", "unrated", 20)], 70 * 0.12),
    ],
)
def test_a_weighted_rating_is_rounded_up_with_unrated_as_class_five(rows, loss):
    assert concentration(*rows, concentration_rating="weighted") == approx(loss)


@pytest.mark.parametrize(
    ("up", "down", "correlation", "lost"), [(-30, 0, 0, 0.2), (0, -30, 0.5, 0.5), (-30, -30, 0.5, 0.5)]
)
def test_the_worse_direction_chooses_the_matrix_and_the_add_on_and_a_tie_is_a_fall(up, down, correlation, lost):
    result = posts(
        curve=flat(0.02),
        portfolios={"mod": {"strengthening_need": 50, "strengthening_by_customers": -40}},
        market={"bonds": {"derivatives_up": up, "derivatives_down": down}, "property": {"value": 160}},
    )
    assert result["H.3"] == approx(sqrt(30**2 + 40**2 + 2 * correlation * 30 * 40) + lost * 40)


def test_the_market_aggregate_gives_an_insurers_published_figure():
    market = {
        "bonds": {"derivatives_up": -172_772},
        "equity": {"symmetric_adjustment": 0, "type1": {"derivatives": -200_205}},
        "property": {"derivatives": -79_706},
        "currency": {"derivatives_up": -48_529},
        "spread": {"derivatives": -307_698},
        "concentration": [{"counterparty": "X", "kind": "equity", "exposure": 3_069 / 0.73}],
    }
    assert posts(market=market)["H.3"] == approx(576_753, abs=1)


def test_the_module_aggregate_gives_an_insurers_published_figure():
    result = posts(
        market={"property": {"value": 4 * 1_467_105}},
        counterparty={"other_exposures": 3_952 / 0.15},
        life={"best_estimate": 0, "lower_mortality": 1_022_431},
    )
    assert result["A.6"] == approx(1_988_141, abs=1)
