import math
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from support import findings, quotes, reference, refused, worked

SWAPS = {1: 0.01, 2: 0.012, 3: 0.014, 5: 0.018, 7: 0.02, 10: 0.022}


def curve(date="2017-12-31", currency="NOK", rules="eiopa", **keys):
    return worked(rules=rules, valuation_date=date, currency=currency, curve=keys).valuations.curves[0]


def workbook(date):
    return reference("data", "eiopa", f"EIOPA_RFR_{date.replace('-', '')}_Term_Structures.xlsx")


def par_rate(discount, years):
    return (1 - discount[years - 1]) / discount[:years].sum()


def test_gaps_and_the_years_after_given_spot_rates_take_a_constant_forward():
    found = curve(method="spot", spots=quotes({4: 0.03, 2: 0.01}))
    later = math.sqrt(1.03**4 / 1.01**2) - 1
    assert found.forward[:2] == approx([0.01] * 2) and found.forward[2:] == approx([later] * 148)
    assert "stop at 4 years" in found.findings[0].text


def test_a_shift_moves_every_spot_rate_and_is_a_finding():
    shifted = curve(method="smith_wilson", swaps=quotes(SWAPS), shift="-50 bp")
    assert shifted.spot == approx(curve(method="smith_wilson", swaps=quotes(SWAPS)).spot - 0.005)
    assert [finding.where for finding in shifted.findings] == ["curve.shift"]


@pytest.mark.parametrize("date", ["2014-12-31", "2017-12-31", "2025-12-31"])
@pytest.mark.parametrize(("currency", "liquid"), [("NOK", 10), ("SEK", 10), ("EUR", 20)])
def test_each_workbook_loads_and_smith_wilson_refits_it_within_a_basis_point(date, currency, liquid):
    published = curve(date, currency, method="eiopa", file=workbook(date))
    assert published.findings == []
    refitted = curve(
        date, currency, method="smith_wilson", spots=quotes(dict(enumerate(published.spot[:liquid].tolist(), 1)))
    )
    assert np.abs(refitted.spot - published.spot).max() < 1e-4


def test_the_regulation_reads_the_adjusted_curve_and_a_refit_with_the_adjustment_matches_it():
    file = workbook("2025-12-31")
    plain, adjusted = (curve("2025-12-31", rules=rules, method="eiopa", file=file) for rules in ("eiopa", "no-2019"))
    assert adjusted.spot[:10] - plain.spot[:10] == approx([0.003] * 10)
    spots = quotes(dict(enumerate(plain.spot[:10].tolist(), 1)))
    refitted = curve("2025-12-31", method="smith_wilson", spots=spots, volatility_adjustment="30 bp")
    assert np.abs(refitted.spot - adjusted.spot).max() < 1e-4


def test_the_zip_is_read_as_downloaded_and_another_date_is_a_finding(tmp_path):
    with zipfile.ZipFile(tmp_path / "december.zip", "w") as archive:
        archive.write(workbook("2017-12-31"), "December/EIOPA_RFR_20171231_Term_Structures.xlsx")
        archive.writestr("December/EIOPA_RFR_20171231_PD_Cod.xlsx", "")
    found = worked(
        rules="eiopa", valuation_date="2018-03-31", curve={"method": "eiopa", "file": tmp_path / "december.zip"}
    )
    assert found.valuations.curves[0].spot[0] == approx(0.00785)
    assert "2017-12-31" in found.findings[0].text


def test_an_unknown_country_and_a_file_that_is_no_workbook_are_refused(tmp_path):
    (tmp_path / "x.xlsx").write_text("maturity,rate")
    assert "not an .xlsx workbook" in refused(curve={"method": "eiopa", "file": tmp_path / "x.xlsx"})
    assert "the nearest is Norway" in refused(
        curve={"method": "eiopa", "file": workbook("2017-12-31"), "country": "Norwya"}
    )


@given(
    st.floats(-0.005, 0.06),
    st.floats(-0.001, 0.002),
    st.sampled_from([("NOK", 60, 0.001), ("SEK", 20, 0.001), ("DKK", 60, 0.0011)]),
)
def test_smith_wilson_reprices_each_swap_and_reaches_the_ufr(level, slope, market):
    currency, point, deduction = market
    swaps = {years: level + slope * math.sqrt(years) for years in SWAPS}
    found = curve("2021-06-30", currency, method="smith_wilson", swaps=quotes(swaps))
    assert [par_rate(found.discount, years) for years in swaps] == approx(
        [rate - deduction for rate in swaps.values()], abs=1e-12
    )
    assert abs(math.log1p(found.forward[point]) - math.log(1.036)) < 1e-4


def test_alpha_is_the_smallest_that_converges():
    alpha = worked(curve={"method": "smith_wilson", "swaps": quotes(SWAPS)}).model.results["RC.alpha"]
    assert "curve.alpha" in findings(curve={"method": "smith_wilson", "swaps": quotes(SWAPS), "alpha": alpha - 1e-6})
    assert "curve.alpha" not in findings(
        curve={"method": "smith_wilson", "swaps": quotes(SWAPS), "alpha": alpha + 1e-6}
    )
    at_the_ufr = {"method": "smith_wilson", "spots": quotes({1: 0.042, 10: 0.042})}
    assert worked(curve=at_the_ufr).model.results["RC.alpha"] == 0.05


@pytest.mark.parametrize("keys", [{"valuation_date": "2027-01-31"}, {"currency": "CHF"}])
def test_a_later_year_or_another_currency_must_give_its_ufr(keys):
    assert "curve.ufr: the key is missing" in refused(curve={"method": "smith_wilson", "swaps": quotes(SWAPS)}, **keys)


def test_the_extrapolation_from_2027_gives_eiopas_worked_example():
    percent = [2.176, 2.2621, 2.3795, 2.48, 2.569, 2.651, 2.732, 2.8, 2.8631, 2.927, 2.979, 3.027, 3.0779]
    percent += [3.143, 3.233, 3.25, 3.2431, 3.206, 3.131]
    swaps = quotes(
        {years: f"{rate} %" for years, rate in zip([*range(1, 14), 15, 20, 25, 30, 40, 50], percent, strict=True)}
    )
    keys = {
        "method": "eiopa-2027",
        "swaps": swaps,
        "ufr": 0.033,
        "weights": {20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03},
    }
    result = worked(rules="eiopa", currency="EUR", valuation_date="2027-01-31", curve=keys).model.results
    assert result["RC.last_liquid_forward"] == approx(0.03224887, abs=5e-9)
    assert [100 * result[f"R.1.{years}"] for years in (20, 50, 60, 150)] == approx(
        [3.209, 3.260, 3.266, 3.287], abs=5e-4
    )


def test_the_krona_converges_faster_from_its_own_smoothing_point():
    found = curve(
        "2026-12-31",
        "SEK",
        method="eiopa-2027",
        swaps=quotes({1: 0.021, 10: 0.021}),
        first_smoothing_point=10,
        weights={10: 1},
    )
    market, ultimate = math.log(1.02), math.log(1.033)
    mean = ultimate + (market - ultimate) * (1 - math.exp(-0.4 * 5)) / (0.4 * 5)
    assert found.discount[14] == approx(1.02**-10 * math.exp(-5 * mean))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({}, "first_smoothing_point: the key is missing"),
        ({"first_smoothing_point": 10}, "weights: the key is missing"),
        ({"first_smoothing_point": 10, "weights": {10: 0.9}}, "add up to 0.9"),
        ({"first_smoothing_point": 10, "weights": {5: 1}}, "found 5 years"),
    ],
)
def test_other_currencies_must_give_a_sound_point_and_weights(keys, said):
    assert said in refused(curve={"method": "eiopa-2027", "swaps": quotes(SWAPS), **keys})


@pytest.mark.parametrize(
    ("date", "currency", "basis_points", "is_known"),
    [
        ("2020-03-31", "NOK", 10, True),
        ("2020-04-30", "SEK", 11, True),
        ("2020-06-30", "EUR", 10, True),
        ("2020-07-31", "NOK", 10, True),
        ("2026-06-30", "NOK", 11, True),
        ("2026-07-31", "NOK", 10, False),
    ],
)
def test_the_credit_adjustment_is_that_of_the_month(date, currency, basis_points, is_known):
    swaps = quotes(dict.fromkeys(range(1, 21 if currency == "EUR" else 11), 0.04))
    fitted = curve(date, currency, method="smith_wilson", swaps=swaps)
    assert fitted.spot[4] == approx(0.04 - basis_points / 1e4)
    assert [finding.where for finding in fitted.findings] == ([] if is_known else ["curve.credit_adjustment"])
    assert not curve(date, currency, method="smith_wilson", swaps=swaps, credit_adjustment="12 bp").findings


@pytest.mark.parametrize(("date", "outdated"), [("2027-01-29", "eiopa-2027"), ("2027-01-30", "smith_wilson")])
def test_each_extrapolation_is_a_finding_outside_its_time(date, outdated):
    for method in ("smith_wilson", "eiopa-2027"):
        fitted = curve(date, "EUR", method=method, swaps=quotes(SWAPS), ufr=0.033)
        assert ("curve.method" in {finding.where for finding in fitted.findings}) == (method == outdated)
