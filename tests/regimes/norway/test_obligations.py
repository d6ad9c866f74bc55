from math import exp, log

import pytest
from pytest import approx
from scipy.stats import chi2

from support import IN_FORCE, by_age, findings, flat, member, posts, refused, with_members, worked

LEVEL = {"mortality": {"table": by_age([0], intensity=0.05)}}
RETIRED = member(old_age_pension=10, retirement_age=0)
FORCE = 0.05 + log(1.03)
RESERVE = 10 * (1 - exp(-56 * FORCE)) / FORCE


def keys(**more):
    return with_members(RETIRED, basis=LEVEL, **more)


def projected(growth):
    return [
        {"portfolio": "mod", "year": year, "guaranteed_rate": 0.02}
        | {
            name: amount * growth**year
            for name, amount in zip(
                ("tariff", "best_estimate", "higher_mortality", "lower_mortality", "higher_disability"),
                (100, 95, 96, 99, 97),
                strict=True,
            )
        }
        for year in range(1, 31)
    ]


@pytest.mark.parametrize("growth", [1, 1.025], ids=["level", "indexed"])
def test_an_administrators_payments_fall_at_mid_year_and_keep_their_stresses(growth):
    result = posts(**IN_FORCE, curve=flat(0.03), members={"cash_flows": projected(growth)})
    own, market = (sum(growth**year * rate ** (0.5 - year) for year in range(1, 31)) for rate in (1.02, 1.03))
    expected = {"B.1": 100 * own, "P.9": -5 * own, "B.8.mod": 0.02, "I.1": 95 * market}
    expected |= {"I.4": market, "I.7": 4 * market, "I.9": 2 * market}
    assert {id: result[id] for id in expected} == approx(expected)


def test_the_run_off_is_scaled_to_all_of_the_provisions():
    rows = [RETIRED | {"id": str(at), "old_age_pension": 10 / 1000} for at in range(1000)]
    calculation = worked(**with_members(*rows, basis=LEVEL, portfolios={"nyfleks": {"premium_fund": 40}}))
    years = calculation.case.keys.run_off
    assert sum(year.provisions for year in years) == approx(RESERVE + 40)
    assert years[1].provisions / years[0].provisions == approx(exp(-FORCE))
    assert worked(**keys(**{"members.run_off": False})).case.keys.run_off == []


def test_reserves_outside_the_model_are_added_and_not_stressed():
    outside = [{"portfolio": "nyfleks", "item": "Unreported claims", "amount": 7}]
    plain, more = posts(**keys()), posts(**keys(**{"members.outside_model": outside}))
    assert [more[id] - plain[id] for id in ("B.1", "I.1", "I.7", "P.9")] == approx([7, 7, 0, 0], abs=1e-9)


def test_a_derived_stress_is_measured_from_the_derived_best_estimate():
    typed = worked(**keys(life={"best_estimate": 50}))
    assert (typed.model.results["I.1"], typed.model.results["I.7"]) == approx((50, posts(**keys())["I.7"]))
    assert any("I.1" in finding.text for finding in typed.findings if finding.level == "warning")
    assert posts(**keys(life={"best_estimate": 50, "lower_mortality": 53}))["I.7"] == approx(3)


@pytest.mark.parametrize(("booked", "shortfall"), [(100, RESERVE - 100), (200, 0)])
def test_a_booked_reserve_below_the_tariffs_adds_the_shortfall_to_the_correction(booked, shortfall):
    result = posts(**keys(portfolios={"nyfleks": {"premium_reserve": booked}}))
    assert (result["B.1"], result["P.9"]) == approx((booked, shortfall), abs=1e-4)


def test_the_largest_gaps_to_the_booked_reserves_come_first():
    rows = [RETIRED | {"id": str(gap), "booked_reserve": RESERVE + gap} for gap in (1, -30, 4)]
    calculation = worked(**with_members(*rows, basis=LEVEL, **{"members.write_values": True}))
    assert calculation.model["outlier_gap"].value / 1e6 == approx([-30, 4, 1], abs=1e-4)
    assert any("booked reserves add up" in finding.text for finding in calculation.findings)


@pytest.mark.parametrize(("deaths", "is_odd"), [(9, False), (2, True)])
def test_deaths_are_compared_with_the_exact_poisson_interval(deaths, is_odd):
    seen = {"members.experience": [{"age": 70, "sex": "M", "exposure": 200, "deaths": deaths}]}
    model = worked(**keys(**seen)).model
    interval = [chi2.ppf(0.025, 2 * deaths) / 2, deaths, chi2.ppf(0.975, 2 * deaths + 2) / 2]
    assert [model[f"deaths_{part}"].value[-1] / 10 for part in ("low", "ratio", "high")] == approx(interval)
    assert ("members.experience" in findings(**keys(**seen))) == is_odd


def test_treaties_are_a_finding():
    treaty = {"counterparty": "Re", "rating": "A", "receivable": 1}
    assert "valued without them" in findings(**keys(counterparty={"reinsurance": [treaty]}))["members"]


@pytest.mark.parametrize(
    ("row", "basis", "said"),
    [
        (RETIRED, {"mortality": {"table": by_age([65], intensity=0.05)}}, "the table starts above the age"),
        (member(survivor_pension=1), LEVEL, "survivors' pensions need it"),
        (member(disability_pension=1), LEVEL, "no public basis"),
        (RETIRED, {"mortality": {"table": by_age([0, 2], intensity=0.05)}}, "no row for male at age 1"),
    ],
)
def test_a_benefit_without_an_assumption_is_refused(row, basis, said):
    assert said in refused(**with_members(row, basis=basis))


def test_the_best_estimate_has_no_default():
    given = keys()
    del given["members"]["best_estimate"]
    assert "members.best_estimate" in refused(**given)


@pytest.mark.parametrize(
    ("rows", "more", "said"),
    [
        ([member(retirement_age=0, disability_pension=1, disability_degree=1)], {}, "disabled past the retirement age"),
        ([RETIRED | {"birth_date": "2015-01-01"}], {}, "is paid for life"),
        ([RETIRED | {"guaranteed_rate": "0.025 %"}], {}, "divided by 100 twice"),
        ([RETIRED, RETIRED], {}, "count twice: --set, row 2"),
        ([member(old_age_pension=0)], {}, "No row has an `old_age_pension`"),
        ([RETIRED], {"members.best_estimate": {"mortality": {"basis": "K2013-death", "scale": 9}}}, "which is unusual"),
        ([RETIRED], {"members.tariff": LEVEL}, "The table ends at age 0"),
        ([RETIRED], {"portfolios.nyfleks.strengthening_need": 5}, "already meets the tariff"),
        ([RETIRED], {"portfolios.mod": {"premium_reserve": 9, "duration": 9, "guaranteed_rate": 0}}, "no members"),
    ],
)
def test_what_is_probably_a_mistake_is_a_finding(rows, more, said):
    assert said in " ".join(finding.text for finding in worked(**with_members(*rows, **more)).findings)


def test_projected_increases_in_place_of_totals_are_a_finding():
    flows = [row | {"lower_mortality": 4} for row in projected(1)]
    found = findings(**IN_FORCE, curve=flat(0.03), members={"cash_flows": flows})
    assert "`lower_mortality` is worth less" in found["members.cash_flows"]


def test_no_group_of_fewer_than_five_is_shown():
    years = [1995, *[1980] * 5, *[1960] * 5, 1930]
    rows = [member(id=str(at), birth_date=f"{year}-06-01", old_age_pension=1) for at, year in enumerate(years)]
    men = worked(**with_members(*rows)).model["age_male"]
    assert dict(zip(men.rows.labels, men.value, strict=True)) == {"Under 60": 6, "60 and over": 6}
