import csv
import random
from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import aktuar
from aktuar.analysis.verification import verify
from aktuar.report import write_report
from support import BARE, flat, member, paying, posts, reference, refused, with_lines, worked

SMALL = [[100, 150, 165], [200, 300], [300]]
LARGE = [{"claim": "fire", "origin": 2024, "development": 0, "paid": 50, "incurred": 450}]


def long(rows, first=2023):
    return [
        {"origin": first + at, "development": lag, "values": value}
        for at, row in enumerate(rows)
        for lag, value in enumerate(row)
    ]


def case(paid=None, line=None, section=None, **claims):
    return with_lines(section, a={"claims": {"paid": paid or long(SMALL), "cumulative": True} | claims} | (line or {}))


def published(name):
    with reference("data", "triangles", f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("name", "keys", "reserve"),
    [
        ("raa", {"average": "simple", "last": 5}, 75_886.41),
        ("genins", {"tail": {"curve": "exponential", "years": 10}}, 20_237_231.76),
        ("raa", {"tail": {"curve": "inverse_power", "years": 20, "from_step": 3}}, 61_477.98),
        (
            "genins",
            {"method": "cape_cod", "premiums": [{"origin": year, "premium": 1e7} for year in range(2001, 2011)]},
            17_469_928.59,
        ),
        ("mw2008", {"inflation": {"past": 0.05, "future": 0.02}}, 2_161_343.49),
    ],
)
def test_the_known_reserves(name, keys, reserve):
    assert posts(**case(published(name), **keys))["TP.claims_undiscounted"] == approx(reserve, abs=0.005)


def test_the_known_bootstrap():
    result = posts(**case(published("genins"), bootstrap={"seed": 2}))
    assert result["TP.bootstrap_scale"] == approx(52_601.3615, abs=1e-4)
    simulated = [result[f"TP.bootstrap_{name}"] for name in ("mean", "error", "995")]
    assert simulated == approx([18.87e6, 3.01e6, 28.0e6], rel=0.03)


def test_half_an_origin_year_is_reserved_for_its_half_and_paid_by_quarter():
    paid = [{"origin": 2024, "development": 3 * age + 3, "values": 10 * (age + 1)} for age in range(6)]
    paid += [{"origin": 2025, "development": period, "values": value} for period, value in ((3, 20), (6, 40))]
    result = posts(**case(paid, grain="quarter") | {"valuation_date": "2025-06-30"})
    assert result["TP.origin_reserve.a.2025"] == approx(0.5 * 40 * 3 - 40)
    assert result["TP.claims"] == approx(sum(5 / 1.03 ** ((quarter + 0.5) / 4) for quarter in range(4)))


def test_a_cumulative_triangle_may_lack_its_oldest_diagonal_and_an_incremental_one_may_not():
    assert posts(**case(long(SMALL)[1:]))["TP.claims_undiscounted"] == approx(30 + 195)
    assert "no diagonal before 2024" in refused(**case(long(SMALL)[1:], cumulative=False))


def test_a_large_claim_is_reserved_apart_and_an_excess_of_loss_takes_its_layer():
    ceded = {"reinsurance": {"treaties": [{"retention": 100, "limit": 200}]}}
    calculation = worked(**case(long([[100, 150, 165], [250, 350], [300]]), ceded, large_claims=LARGE))
    result = calculation.model.results
    assert result["TP.origin_reserve.a.2024"] == approx(30 + 400)
    assert result["TP.recoverables"] == approx(200 / 1.03**0.5)
    assert "no_large_ibnr" in {finding.code for finding in calculation.findings}


SHARES = st.integers(0, 100).map(lambda percent: percent / 100)
TREATY = st.one_of(
    st.fixed_dictionaries({"share": SHARES, "commission": SHARES, "from_year": st.integers(2023, 2026)}),
    st.fixed_dictionaries({"retention": st.integers(0, 500), "placed": st.just({"north": 0.25, "south": 0.75})}),
)
REINSURERS = {"reinsurers": [{"name": name, "default_probability": 0.01} for name in ("north", "south")]}


def reinsured(treaties, shuffled=list):
    line = {"reinsurance": {"treaties": treaties}, "cash_flows": shuffled(paying(30, 20))}
    line["premium_provision"] = {"combined_ratio": 0.9, "unearned_premium": 80, "future_premiums": 20}
    large = shuffled([*LARGE, LARGE[0] | {"development": 1, "paid": 90}, LARGE[0] | {"claim": "bus", "origin": 2025}])
    return posts(**case(shuffled(long(SMALL)), line, REINSURERS, large_claims=large, tail=[1.05, 1.01]))


@settings(max_examples=15)
@given(st.lists(TREATY, min_size=1, max_size=3))
def test_gross_is_net_plus_ceded(treaties):
    result = reinsured(treaties)
    for origin in (2023, 2024, 2025):
        ceded, net, gross = (result[f"TP.origin_{part}.a.{origin}"] for part in ("ceded", "net", "reserve"))
        assert ceded + net == approx(gross) and -1e-9 <= ceded <= gross + 1e-9
    recoverables = result["TP.recoverables_claims"] + result["TP.recoverables_premium"]
    assert result["TP.best_estimate"] == approx(result["TP.net"] + recoverables + result["TP.default_adjustment"])
    assert result["TP.reinsurer.south"] == approx(3 * result["TP.reinsurer.north"])


@settings(max_examples=10)
@given(st.lists(TREATY, min_size=1, max_size=2), st.integers())
def test_the_order_of_rows_does_not_matter(treaties, seed):
    dice = random.Random(seed)
    assert reinsured(treaties, lambda rows: dice.sample(rows, len(rows))) == approx(reinsured(treaties))


def transactions(seed, count=60):
    dice, rows = random.Random(seed), []
    for claim in range(count):
        day = lost = date(2023, 1, 1) + timedelta(claim * 1090 // count)
        for reserve in sorted(dice.sample(range(900), 3), reverse=True):
            rows.append(
                {"claim": f"secret{claim}", "loss_date": lost, "payment_date": day}
                | {"amount": dice.randrange(1, 500), "case_reserve": reserve}
            )
            day += timedelta(dice.randrange(1, 300))
    return dice.sample(rows, len(rows))


@settings(max_examples=6)
@given(st.integers(), st.sampled_from(["paid", "incurred"]))
def test_transactions_agree_with_the_triangles_that_they_sum_to(seed, basis):
    rows, paid, incurred = transactions(seed), Counter(), Counter()
    for origin in (2023, 2024, 2025):
        for year, quarter in ((year, quarter) for year in range(origin, 2026) for quarter in range(1, 5)):
            so_far = [
                row for row in rows if (row["payment_date"].year, row["payment_date"].month) <= (year, 3 * quarter)
            ]
            so_far = sorted(
                (row for row in so_far if row["loss_date"].year == origin), key=lambda row: row["payment_date"]
            )
            cell = origin, f"{year}Q{quarter}"
            paid[cell] = sum(row["amount"] for row in so_far)
            incurred[cell] = paid[cell] + sum({row["claim"]: row["case_reserve"] for row in so_far}.values())
    typed = {
        name: [{"origin": origin, "development": period, "values": value} for (origin, period), value in cells.items()]
        for name, cells in (("paid", paid), ("incurred", incurred))
    }
    summed = posts(**with_lines(a={"claims": {"transactions": rows, "grain": "quarter", "basis": basis}}))
    expected = posts(**case(**typed, grain="quarter", basis=basis))
    assert {post: summed[post] for post in expected} == approx(expected)


@pytest.mark.slow
def test_a_run_keeps_the_triangles_and_no_transaction(tmp_path):
    with (tmp_path / "rows.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, transactions(1)[0])
        writer.writeheader()
        writer.writerows(transactions(1))
    keys = with_lines(a={"claims": {"transactions": str(tmp_path / "rows.csv")}})
    folder = write_report(BARE, tmp_path / "run", keys, ["html"])
    assert [path.name for path in folder.rglob("*") if path.is_file() and b"secret" in path.read_bytes()] == []
    expected = aktuar.calculate(BARE, keys)
    (tmp_path / "rows.csv").unlink()
    assert verify(folder).differences == [] and aktuar.calculate(folder) == expected


def test_bad_transactions_are_refused_together_without_naming_a_claim():
    good = transactions(1, 5)
    early = good[0] | {"claim": "secret_a", "payment_date": "2001-01-01"}
    empty = {name: value for name, value in good[0].items() if name not in ("amount", "case_reserve")}
    said = refused(**with_lines(a={"claims": {"transactions": [*good, early, empty]}}))
    assert "before the loss" in said and "amount is blank" in said and "secret" not in said


def test_a_transactions_file_that_is_refused_is_the_only_problem():
    said = refused(**with_lines(a={"claims": {"transactions": "absent.csv"}}))
    assert "(1 problem)" in said and "there is no file “absent.csv”" in said


def in_euros(rate, **line):
    return {"currency": "EUR", "exchange_rate": rate, "curve": flat(0.01), "cash_flows": paying(10, 10)} | line


def test_a_line_in_euros_is_discounted_on_its_own_curve_and_converted():
    assert posts(**with_lines(a=in_euros(11)))["TP.best_estimate"] == approx(110 / 1.01**0.5 + 110 / 1.01**1.5)


def test_a_new_exchange_rate_is_a_step_of_its_own_gross_and_net(tmp_path):
    ceded = {"reinsurance": {"treaties": [{"share": 0.4}]}}
    margin = {"risk_margin": {"method": "given", "table": [{"year": 0, "scr": 50}, {"year": 1, "scr": 20}]}}
    before = worked(**with_lines(margin, a=in_euros(10, **ceded)) | {"valuation_date": "2024-12-31"})
    (tmp_path / "results.json").write_text(before.as_json(), encoding="utf-8")
    margin = {"risk_margin": {"method": "given", "table": [{"year": 0, "scr": 20}]}}
    now = posts(
        **with_lines(margin, a=in_euros(12, cash_flows=paying(10), **ceded)), previous=tmp_path / "results.json"
    )
    assert now["TP.exchange_change"] == approx(0.2 * before.model.results["TP.best_estimate"])
    assert now["TP.ceded_exchange"] == approx(0.4 * now["TP.exchange_change"])
    assert now["TP.margin_release"] == approx(0.06 * 50)
    assert [now[f"TP.{post}"] for post in ("unexplained", "ceded_other", "margin_other")] == approx([0, 0, 0], abs=1e-9)


def test_the_run_off_result_is_last_times_reserve_less_what_is_paid_and_reserved(tmp_path):
    before = worked(**case(long([[100, 150], [200]])) | {"valuation_date": "2024-12-31"})
    (tmp_path / "results.json").write_text(before.as_json(), encoding="utf-8")
    now = posts(**case(), previous=tmp_path / "results.json")
    assert [now[f"TP.run_off_result.a.{origin}"] for origin in (2023, 2024)] == approx([-15, 100 - 100 - 30])


def test_an_annuity_from_a_claim_needs_no_tariff_and_no_guaranteed_rate():
    row, basis = (
        member(portfolio="injury", old_age_pension=100, retirement_age=0),
        {"mortality": {"basis": "K2013-death"}},
    )
    bare = {name: value for name, value in row.items() if name != "guaranteed_rate"}
    line = with_lines(a={"members": "injury"})
    alone = posts(**line, members={"table": [bare], "best_estimate": basis})
    booked = posts(**line, members={"table": [row], "best_estimate": basis, "tariff": basis})
    assert alone["TP.best_estimate"] == approx(booked["TP.best_estimate"], rel=1e-3)
    assert not [post for post in alone if "_reserve" in post]
    assert "guaranteed_rate" in refused(**line, members={"table": [bare], "best_estimate": basis, "tariff": basis})


@pytest.mark.parametrize(
    ("claims", "line", "words"),
    [
        ({"incurred": long(SMALL[:2])}, {}, "expected those of `paid`"),
        ({"paid": long(SMALL)[1:], "bootstrap": {"seed": 1}}, {}, "lacks its oldest diagonals"),
        ({"incurred": long(SMALL), "basis": "incurred", "inflation": {"past": 0.02}}, {}, "expected `basis: paid`"),
        ({"inflation": {"past": [{"year": 2025, "rate": 0.02}]}}, {}, "no rate for years 2023 and 2024"),
        ({"tail": {"curve": "exponential", "years": 5, "from_step": 2}}, {}, "fewer than two steps"),
        ({"tail": {"curve": "exponential", "years": 5}, "factors": {2: 1.9}}, {}, "do not fall towards 1"),
        ({"paid": long([[1, 2], [1]], 2024), "bootstrap": {"seed": 1}}, {}, "more than its 3 parameters"),
        ({"large_claims": [LARGE[0] | {"origin": 2020}]}, {}, "no origin 2020"),
        ({"large_claims": [LARGE[0] | {"development": 2}]}, {}, "after the triangle's last"),
        ({"origins": [{"origin": 2025, "loss_ratio": 0.7}]}, {}, "would be lost"),
        ({"origins": [{"origin": 2025, "method": "cape_cod"}]}, {}, "the method cape_cod needs it"),
        ({}, {"reinsurance": {"treaties": [{"net_paid": long(SMALL)}, {"share": 0.1}]}}, "holds all the reinsurance"),
        ({}, {"reinsurance": {"treaties": [{"share": 0.1, "placed": {"north": 0.9}}]}}, "add up to 90 %"),
        ({}, {"currency": "EUR"}, "a line in EUR needs it"),
    ],
)
def test_what_cannot_be_reserved_is_refused(claims, line, words):
    assert words in refused(**case(line=line, section=REINSURERS, **claims))


def test_a_finding_on_a_lines_own_curve_names_the_line():
    travel = {"currency": "EUR", "exchange_rate": 11, "curve": flat(0.02), "cash_flows": paying(10)}
    found = worked(**with_lines(travel=travel), what_if={"rates": 0.01}).findings
    texts = [finding.text for finding in found if finding.code == "curve_shifted"]
    assert [text.startswith("The curve of travel") for text in sorted(texts)] == [False, True]
