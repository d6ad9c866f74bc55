"""B.1 is what the accounts hold, wherever the case says what that is."""

import json
from math import exp, log

import pytest
from pytest import approx

from aktuar.actuarial.members import aggregates
from aktuar.analysis.attribution import moves
from aktuar.calculate import Period
from support import by_age, member, posts, refused, with_members, worked

LEVEL = {"mortality": {"table": by_age([0], intensity=0.05)}}
FORCE = 0.05 + log(1.03)
RESERVE = 10 * (1 - exp(-56 * FORCE)) / FORCE


def fund(*booked, portfolios=("nyfleks", "nyfleks", "mod"), **more):
    rows = [
        member(id=str(at), portfolio=portfolio, old_age_pension=10, retirement_age=0)
        | ({} if amount is None else {"booked_reserve": amount})
        for at, (amount, portfolio) in enumerate(zip(booked, portfolios, strict=False))
    ]
    return with_members(*rows, basis=LEVEL, **more)


def texts(calculation):
    return " ".join(finding.text for finding in calculation.findings)


@pytest.mark.parametrize("booked", [100, 140])
def test_the_booked_reserves_are_b_1_as_if_it_were_typed(booked):
    outside = {"members.outside_model": [{"portfolio": "nyfleks", "item": "Administration", "amount": 7}]}
    from_the_file = posts(**fund(booked, booked, **outside))
    typed = posts(**fund(None, None, **outside, **{"portfolios.nyfleks.premium_reserve": 2 * booked + 7}))
    assert from_the_file["B.1"] == 2 * booked + 7
    assert from_the_file["P.9"] == approx(max(2 * (RESERVE - booked), 0), abs=1e-3)
    shared = ("P.10", "β.6", "A.8", "A.9")
    assert [from_the_file[id] for id in shared] == approx([typed[id] for id in shared])


def test_each_portfolio_is_decided_on_its_own_and_a_calculated_one_says_so():
    calculation = worked(**fund(100, None, 90))
    results = calculation.model.results
    assert (results["B.1.nyfleks"], results["B.1.mod"]) == approx((2 * RESERVE, 90), rel=1e-5)
    assert "Some rows of nyfleks have no `booked_reserve`" in texts(calculation)
    assert "B.1 of nyfleks is calculated on the tariff" in texts(calculation)
    assert "not taken from the accounts" in calculation.model["premium_reserve.nyfleks"].source
    assert "sum of the booked reserves" in calculation.model["premium_reserve.mod"].source


def test_a_typed_b_1_wins_over_the_sum_of_a_sample():
    results = posts(**fund(100, 100, **{"portfolios.nyfleks.premium_reserve": 5000}))
    assert (results["B.1"], results["B.1.derived.nyfleks"], results["P.9"]) == approx((5000, 200, 0), abs=1e-9)


def test_the_need_to_strengthen_counts_against_the_shortfall():
    calculation = worked(**fund(100, **{"portfolios.nyfleks.strengthening_need": 5}))
    assert calculation.model.results["P.9"] == approx(RESERVE - 105, abs=1e-3)
    assert "already meets the tariff" not in texts(calculation)


def test_gaps_that_cancel_over_the_file_are_found_by_portfolio():
    said = texts(worked(**fund(RESERVE + 10, RESERVE + 10, RESERVE - 20)))
    assert "The booked reserve of nyfleks is" in said and "B.1 and P.1b of mod are" in said


def test_booked_reserves_below_zero_in_all_are_refused():
    assert "booked reserves of nyfleks add up to -5" in refused(**fund(-5))


@pytest.mark.parametrize(("booked", "is_warned"), [(None, True), (120, False)])
def test_another_tariff_moves_the_provisions_only_where_b_1_is_calculated(booked, is_warned):
    calculation = worked(**fund(booked, **{"members.tariff.mortality.scale": 0.9}))
    assert ("has moved the provisions themselves" in texts(calculation)) == is_warned
    assert (calculation.model.results["B.1"] == 120) != is_warned


def test_the_aggregates_keep_the_booked_reserves():
    stored = aggregates.as_json(worked(**fund(100, None, 90)).valuations.study, ())
    assert aggregates.from_json(stored)[0].booked == {"nyfleks": None, "mod": 90}


@pytest.mark.parametrize(
    ("portfolios", "rows", "expected"),
    [(["mod"], "1,200", {"mod": 900}), (["mod"], "1,199", {"mod": None}), (["nyfast", "mod"], "1,200", {})],
)
def test_the_first_releases_one_sum_is_used_where_it_is_a_whole_portfolios(portfolios, rows, expected):
    stored = json.loads(aggregates.as_json(worked(**fund(None)).valuations.study, ()))
    del stored["booked"]
    table = {"heading": "Rows", "labels": [f"{rows} with a booked reserve"], "keyed": False}
    stored["figures"].append(stored["figures"][0] | {"name": "reconciled_booked", "rows": table, "value": [900]})
    stored |= {"portfolios": portfolios, "sums": [1200, 1, 0, 0]}
    assert aggregates.from_json(json.dumps(stored))[0].booked == expected


def test_a_change_in_the_booked_reserve_alone_is_put_down_to_the_liabilities():
    old, new = (worked(**fund(booked)) for booked in (130, 150))
    move = moves(Period(old.recorded, old), Period(new.recorded, new))["A.9"]
    assert move.causes["liabilities"] == approx(move.new - move.old) and move.new != approx(move.old)
