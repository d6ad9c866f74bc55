import pytest
from pytest import approx

from support import findings, flat, posts, quotes

# The guide's own formulas: the fund's share below the guarantee, and above it.
SHARES = {"nyfast": (0.1, 0), "nyfleks": (0.5, 0), "mod": (1, 0.2), "gammel": (1, 0.35)}
RATE, RISE, FALL = 0.03, 0.03 * 0.42, 0.03 * -0.31


def fund(name, guarantee, duration=10):
    return {name: {"premium_reserve": 1000, "duration": duration, "guaranteed_rate": guarantee}}


def scenario(direction, number, name, gap):
    below, above = SHARES[name]
    return {
        ("up", 1): RISE * above,
        ("up", 2): -gap * below + (gap + RISE) * above,
        ("up", 3): RISE * below,
        ("down", 1): FALL * above,
        ("down", 2): -gap * above + (gap + FALL) * below,
        ("down", 3): FALL * below,
    }[direction, number]


SCENARIOS = [
    ("up", 1, 0.02),
    ("up", 2, 0.035),
    ("up", 3, 0.05),
    ("down", 1, 0.01),
    ("down", 2, 0.025),
    ("down", 3, 0.04),
]
BORDERS = [("up", 1, 0.03), ("up", 2, 0.03), ("up", 3, 0.0426), ("down", 1, 0.0207), ("down", 3, 0.03)]


@pytest.mark.parametrize("name", SHARES)
@pytest.mark.parametrize(("direction", "number", "guarantee"), SCENARIOS + BORDERS)
def test_each_scenario_follows_the_guide_by_duration_and_by_year(name, direction, number, guarantee):
    year = [{"portfolio": name, "year": 10, "provisions": 1000, "guaranteed_rate": guarantee}]
    result = posts(curve=flat(RATE), portfolios=fund(name, guarantee), run_off=year)
    for id, time in zip(("B.21", "B.23") if direction == "up" else ("B.22", "B.24"), (10, 9.5), strict=True):
        benefits = 1000 * ((1 + guarantee) / 1.03) ** time
        expected = -benefits * time / 1.03 * scenario(direction, number, name, RATE - guarantee)
        assert result[f"{id}.{name}"] == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "bonus", "premium"), [("nyfast", 1, 0.9), ("nyfleks", 1, 0.5), ("mod", 0.8, 0), ("gammel", 0.65, 0)]
)
def test_a_gain_goes_to_bonuses_and_a_loss_to_guarantee_premiums(name, bonus, premium):
    low, high = (1000 * (guarantee / 1.03) ** 10 for guarantee in (1.02, 1.04))
    assert posts(curve=flat(RATE), portfolios=fund(name, 0.02))["B.14"] == approx(low + bonus * (1000 - low))
    assert posts(curve=flat(RATE), portfolios=fund(name, 0.04))["B.14"] == approx(high - premium * (high - 1000))


def test_a_negative_rate_rises_by_its_absolute_value_and_does_not_fall():
    bonds = {"domestic": {"value": 100, "duration": 2}, "cash_flows": [{"year": 2, "amount": 100}]}
    keys = {"curve": flat(-0.005), "portfolios": fund("mod", 0.02), "market": {"bonds": bonds}}
    result = posts(**keys)
    assert (result["B.19.mod"], result["B.28.domestic"]) == approx((0.005 * 0.42, 0.005 * 0.7))
    assert result["B.20.mod"] == result["B.29.domestic"] == result["B.22"] == result["β.13"] == 0
    assert result["β.12"] == approx(100 / (0.995 + 0.0035) ** 1.5 - 100 / 0.995**1.5)
    assert "Departing" in findings(**keys)["B.19"]


@pytest.mark.parametrize(
    ("lookup", "duration", "rate", "shock"),
    [
        ("interpolate", 2.25, 0.0225, 0.685),
        ("nearest", 2.49, 0.02, 0.7),
        ("nearest", 2.5, 0.03, 0.64),
        ("interpolate", 0.2, 0.01, 0.7),
        ("nearest", 0.2, 0.01, 0.7),
    ],
)
def test_rate_and_shock_are_read_at_the_duration(lookup, duration, rate, shock):
    curve = {"method": "spot", "spots": quotes({1: 0.01, 2: 0.02, 3: 0.03})}
    bonds = {"foreign": {"value": 100, "duration": duration}}
    result = posts(
        curve=curve,
        duration_lookup=lookup,
        portfolios=fund("mod", 0.02, duration),
        market={"bonds": bonds},
        stress_test_2={"bonds": bonds},
    )
    assert (result["B.9.mod"], result["B.27.foreign"], result["b.3.foreign"]) == approx((rate, rate, rate))
    assert result["B.19.mod"] == approx(rate * shock)
    assert result["B.30"] == approx(-100 * duration / (1 + rate) * rate * shock)


def test_only_a_portfolio_with_a_run_off_uses_it_and_it_is_not_rescaled():
    year = [{"portfolio": "nyfast", "year": 41, "provisions": 999.5, "guaranteed_rate": 0.04}]
    result = posts(curve=flat(RATE), portfolios=fund("nyfast", 0.04) | fund("mod", 0.04), run_off=year)
    benefits = 999.5 * (1.04 / 1.03) ** 40.5
    assert result["P.4.nyfast"] == approx(0.9 * (benefits - 999.5))
    assert result["P.8.nyfast"] == approx(benefits - 0.9 * (benefits - 999.5) - 1000)
    assert result["β.8.down.nyfast.41"] == approx(-0.28 * RATE)
    assert result["B.39"] == approx(result["B.24.nyfast"] + result["B.22.mod"])
    assert "B.24.mod" not in result


def test_the_loss_uses_the_bonds_duration_even_where_cash_flows_are_given():
    bonds = {"domestic": {"value": 100, "duration": 5}, "derivatives_up": 2, "cash_flows": [{"year": 9, "amount": 130}]}
    result = posts(curve=flat(RATE), market={"bonds": bonds})
    assert result["B.38"] == approx(100 * 5 / 1.03 * 0.03 * 0.55 - 2)
    assert result["B.36"] == approx(130 / (1 + 0.03 * 1.44) ** 8.5 - 130 / 1.03**8.5 + 2)
    assert result["B.39"] == 0
