from math import sqrt

import pytest
from pytest import approx

from regimes.solvency_2.insurers import DEPOSIT, bond, figures, said
from support import at_mid_year, paying


def type_1(*names):
    """Articles 200 and 201, for pairs of a probability and a loss."""
    variance = sum(1.5 * p * (1 - p) / (2.5 - p) * loss**2 for p, loss in names)
    variance += sum(p * (1 - p) * q * (1 - q) / (1.25 * (p + q) - p * q) * a * b for p, a in names for q, b in names)
    sigma, whole = sqrt(variance), sum(loss for _, loss in names)
    return 3 * sigma if sigma <= 0.07 * whole else 5 * sigma if sigma <= 0.2 * whole else whole


@pytest.mark.parametrize(
    ("rating", "probability"),
    {
        "AAA": 0.00002,
        "AA": 0.0001,
        "A": 0.0005,
        "BBB": 0.0024,
        "BB": 0.012,
        "B": 0.042,
        "CCC": 0.042,
        "NR": 0.042,
    }.items(),
)
def test_a_reinsurer_loses_half_of_its_debt_and_mitigation_less_collateral(rating, probability):
    row = {"name": "Re", "rating": rating, "recoverables": 100, "risk_mitigation": 60, "collateral": 10}
    assert figures(scr={"reinsurers": [row]})["SCR.default_type1"] == approx(type_1((probability, 60)))


def test_a_names_losses_are_summed_and_weight_its_probability():
    rows = [
        {"kind": "deposit", "value": 30, "issuer": "Bank", "group": "GROUP"},
        {"kind": "deposit", "value": -9, "issuer": "Bank"},
        {"kind": "deposit", "value": 20, "issuer": "Other", "rating": "A"},
    ]
    reinsurers = [
        {"name": "Group", "rating": "AA", "recoverables": 20, "risk_mitigation": 0},
        {"name": "Owed", "recoverables": -20, "risk_mitigation": 0},
    ]
    expected = type_1(((0.005 * 30 + 0.0001 * 10) / 40, 40), (0.0005, 20))
    assert figures(*rows, scr={"reinsurers": reinsurers})["SCR.default_type1"] == approx(expected)


@pytest.mark.parametrize("typed", [{}, {"market": 900, "currency": 1, "securitisation": 70}])
def test_a_derivatives_mitigation_is_the_derived_market_risk_that_it_saves(typed):
    held = [bond(200, currency="USD"), {"kind": "property", "value": 50}]
    forward = {"kind": "currency_forward", "value": 4, "exposure": -150, "currency": "USD", "issuer": "Bank"}
    swap = {"kind": "interest_swap", "value": -1, "exposure": -90, "duration": 5, "currency": "USD", "issuer": "Bank"}
    hedges = forward | {"rating": "AA", "collateral": 2}, swap | {"rating": "BBB"}
    saved = figures(*held)["SCR.market"] - figures(*held, *hedges)["SCR.market"]
    assert saved > 0
    assert figures(*held, *hedges, scr=typed)["SCR.default_type1"] == approx(type_1((0.0024, 0.9 * (2 + saved / 2))))


def test_type_2_takes_receivables_and_each_mortgages_unsecured_part():
    homes = ({"kind": "mortgage", "value": 70, "duration": 1, "collateral_value": worth} for worth in (100, 200))
    post = figures(DEPOSIT, *homes, scr={"receivables": 30, "overdue_receivables": 4})
    first, second = type_1((0.005, 1)), 0.9 * 4 + 0.15 * (30 + 10)
    assert post["SCR.default"] == approx(sqrt(first**2 + 1.5 * first * second + second**2))


def test_recoverables_come_from_the_treaties_and_a_reinsurer_that_is_not_listed_is_unrated():
    treaty = {"share": 0.5, "placed": {"One": 0.6, "Two": 0.4}}
    keys = {
        "lines": {"a": {"business": 7, "cash_flows": paying(200), "reinsurance": {"treaties": [treaty]}}},
        "section": {"reinsurers": [{"name": name, "default_probability": 0.001} for name in treaty["placed"]]},
        "scr": {"reinsurers": [{"name": "One", "rating": "A"}]},
    }
    assert figures(**keys)["SCR.default_type1"] == approx(type_1((0.0005, at_mid_year(30)), (0.042, at_mid_year(20))))
    texts = said(**keys)
    assert "Two" in texts["reinsurer_not_listed"] and "One" in texts["no_risk_mitigation"]
    assert "recoverables_differ" not in texts
