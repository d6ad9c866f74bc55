import tracemalloc
from math import sqrt

import numpy as np
import pytest
from pytest import approx

from aktuar.analysis.variants import formulas_for
from support import IN_FORCE, findings, flat, posts, worked


def deposit(name, rating, amount, **more):
    return {"counterparty": name, "rating": rating, "amount": amount, **more}


def variance(*parties):
    inter = sum(p * (1 - p) * q * (1 - q) / (1.25 * (p + q) - p * q) * x * y for p, x in parties for q, y in parties)
    return inter + sum(1.5 * p * (1 - p) / (2.5 - p) * x**2 for p, x in parties)


@pytest.mark.parametrize(
    ("rating", "probability", "multiple"),
    [
        ("AAA", 0.00002, 3),
        ("AA", 0.0001, 3),
        ("A", 0.0005, 3),
        ("unrated_solvent", 0.0005, 3),
        ("BBB", 0.0024, 3),
        ("unrated_bank", 0.005, 5),
        ("BB", 0.012, 5),
        ("B", 0.04175, None),
        ("CCC", 0.04175, None),
        ("unrated", 0.04175, None),
    ],
)
def test_one_counterparty_falls_in_the_band_of_its_standard_deviation(rating, probability, multiple):
    sigma = 100 * sqrt(probability * (1 - probability))
    result = posts(counterparty={"deposits": [deposit("X", rating, 100)]})
    assert result["M.7"] == approx(sigma**2)
    assert result["M.8"] == approx(multiple * sigma if multiple else 100)


def test_rows_of_one_name_or_group_are_added_with_a_weighted_probability():
    result = posts(
        counterparty={
            "derivatives": [{"counterparty": "x", "rating": "A", "value": 100, "risk_mitigation": 0}],
            "deposits": [deposit("X", "BBB", 10), deposit("Y", "AA", 30, group="G"), deposit("Z", "AA", 20, group="G")],
        }
    )
    assert result["M.7"] == approx(variance(((90 * 0.0005 + 10 * 0.0024) / 100, 100), (0.0001, 50)))


@pytest.mark.parametrize(("value", "collateral", "loss"), [(20, 40, 81), (-20, 40, 63), (20, 400, 0)])
def test_a_derivatives_negative_value_counts_as_zero_and_collateral_cannot_give_a_gain(value, collateral, loss):
    row = {"counterparty": "X", "rating": "A", "value": value, "risk_mitigation": 100, "collateral": collateral}
    result = posts(counterparty={"derivatives": [row]})
    assert (result["M.8.lgd"], result["M.7"]) == approx((loss, variance((0.0005, loss))))


def test_a_treaty_without_its_own_mitigation_gets_its_share_of_all_receivables():
    treaties = [
        {"counterparty": "X", "rating": "A", "receivable": 30, "collateral": 8},
        {"counterparty": "Y", "rating": "A", "receivable": 10, "risk_mitigation": 0},
    ]
    result = posts(counterparty={"loss_without_reinsurance": 70, "loss_with_reinsurance": 50, "reinsurance": treaties})
    assert result["M.8.lgd"] == approx(0.5 * (30 + 15 - 6) + 0.5 * 10)


def test_mitigation_that_cannot_be_shared_out_is_a_finding():
    section = {"loss_without_reinsurance": 70, "reinsurance": [{"counterparty": "X", "rating": "A", "receivable": 0}]}
    assert posts(counterparty=section)["M.8"] == 0
    assert "counterparty.reinsurance" in findings(counterparty=section)


def test_type_2_has_flat_factors_and_is_correlated_with_type_1():
    small = {
        "other_exposures": 100,
        "mortgages_above_60": 20,
        "overdue_from_intermediaries": 10,
        "premiums_not_due": 60,
    }
    result = posts(counterparty={**small, "premium_losses": 9, "deposits": [deposit("X", "B", 40)]})
    assert (result["M.14"], result["M.15"]) == approx((30, sqrt(40**2 + 1.5 * 40 * 30 + 30**2)))


def mixed_deposits(count):
    """Each bank has its own mean probability, from nearly that of AAA to nearly that of B."""
    shares = [(at + 1) / (count + 1) for at in range(count)]
    rows = [deposit(f"Bank {at}", "AAA", 100 * (1 - share**4)) for at, share in enumerate(shares)]
    rows += [deposit(f"Bank {at}", "B", 100 * share**4) for at, share in enumerate(shares)]
    return rows, [(0.00002 * (1 - share**4) + 0.04175 * share**4, 100) for share in shares]


def test_a_long_table_gives_the_double_sum():
    rows, parties = mixed_deposits(300)
    assert posts(counterparty={"deposits": rows})["M.7"] == approx(variance(*parties), rel=1e-12)
    rows = [deposit(f"Bank {at}", ("A", "BB")[at % 2], at) for at in range(300)]
    parties = [((0.0005, 0.012)[at % 2], at) for at in range(300)]
    assert posts(counterparty={"deposits": rows})["M.7"] == approx(variance(*parties), rel=1e-12)


def hedged_fund(count):
    """Each bank has a deposit, a swap and a forward, and has bought protection from the fund."""
    rows = [{"name": "Shares", "kind": "equity", "value": 90 * count, "currency": "USD", "country": "US"}]
    rows.append({"name": "State", "kind": "government_bond", "value": 200 * count, "duration": 5})
    for at in range(count):
        bank = {"name": "Contract", "issuer": f"Bank {at}", "rating": "A", "value": 1}
        rows += [
            bank | {"kind": "deposit", "rating": "BBB", "value": 1 + at / count},
            bank | {"kind": "interest_swap", "exposure": -40 - at % 7, "duration": 3 + at % 5},
            bank | {"kind": "currency_forward", "exposure": -30 - at % 9, "currency": "USD"},
            bank | {"kind": "credit_default_swap", "exposure": 1 + at % 3, "duration": 2, "reference_rating": "A"},
        ]
    return IN_FORCE | {"curve": flat(0.03), "market.equity.symmetric_adjustment": 0, "holdings": rows}


def test_a_counterpartys_mitigation_is_the_rise_in_market_risk_without_its_contracts():
    keys = hedged_fund(3)
    with_all = worked(**keys).model
    for at, effect in enumerate(with_all["derivative_mitigation"].value):
        kept = [row for row in keys["holdings"] if row.get("issuer") != f"Bank {at}" or row["kind"] == "deposit"]
        assert effect == approx(posts(**keys | {"holdings": kept})["H.3"] - with_all.results["H.3"]) and effect > 0


@pytest.mark.slow
def test_scenarios_with_many_counterparties_equal_calc_and_take_memory_in_proportion():
    moves, peaks = np.linspace(-0.02, 0.02, 40), []
    for count in (60, 600):
        formulas = formulas_for(worked(**hedged_fund(count)), {"what_if.rates": 0})
        tracemalloc.start()
        values = formulas.values({"what_if.rates": moves}, ["M.7"])
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert values[0, 0] == approx(posts(**hedged_fund(count), what_if={"rates": -0.02})["M.7"], rel=1e-10)
    assert peaks[1] < 12 * peaks[0]
