import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from aktuar import calculate
from support import flat, paying, quotes, refused, with_lines, worked, write_case

QUOTED = [*range(1, 11), 12, 15, 20]
JUNE_2013 = [1.32, 1.5275, 1.77, 2.008, 2.208, 2.363, 2.49, 2.593, 2.678, 2.745, 2.845, 2.94, 3.04]
FEBRUARY_2019 = [-0.026, 0.088, 0.204, 0.325, 0.452, 0.574, 0.692, 0.802, 0.903, 0.997, 1.17, 1.335, 1.488]
ANNEX_2 = {
    "SEK": (10, 20),
    "NOK": (10, 20),
    "DKK": (20, 30),
    "EUR": (20, 60),
    "GBP": (50, 90),
    "USD": (30, 70),
    "CHF": (10, 20),
}


def swedish(percent, currency="SEK", date="2013-12-31", maturities=QUOTED, **keys):
    swaps = quotes({years: f"{rate} %" for years, rate in zip(maturities, percent, strict=True)})
    curve = {"method": "fffs-2013-23", "insurance": "occupational", "swaps": swaps, **keys}
    return worked(
        rules="eiopa",
        currency=currency,
        valuation_date=date,
        curve={key: value for key, value in curve.items() if value},
    )


def by_annex_1(par, liquid, point):
    """The regulation's formulas, with each gap's forward rate found as the root of a polynomial."""
    discount = []
    for years, rate in zip(QUOTED, par, strict=True):
        gap, last = years - len(discount), discount[-1] if discount else 1
        roots = np.roots([(1 + rate) * last, *[rate * last] * (gap - 1), rate * sum(discount) - 1])
        yearly = max(root.real for root in roots if abs(root.imag) < 1e-12)
        discount += [last * yearly**step for step in range(1, gap + 1)]
    market = [before / after - 1 for before, after in zip([1, *discount], discount, strict=False)]
    spot = [0]
    for t in range(1, 151):
        weight = 0 if t <= liquid else 1 if t > point else (t - liquid) / (point - liquid + 1)
        forward = (1 - weight) * market[min(t, 20) - 1] + weight * 0.042
        spot.append(((1 + forward) * (1 + spot[-1]) ** (t - 1)) ** (1 / t) - 1)
    return spot[1:]


def test_the_curve_of_june_2013_has_its_known_values():
    known = {
        1: 0.9700,
        2: 1.1787,
        5: 1.8746,
        10: 2.4419,
        11: 2.5098,
        15: 2.7548,
        20: 3.0397,
        30: 3.4250,
        50: 3.7343,
        100: 3.9669,
    }
    result = swedish(JUNE_2013).model.results
    assert {years: 100 * result[f"R.1.{years}"] for years in known} == approx(known, abs=5e-5)


@pytest.mark.parametrize("currency", ANNEX_2)
@pytest.mark.parametrize(("insurance", "deduction"), [("occupational", 0.35), ("other", 0.55)])
def test_each_currency_and_kind_of_insurance_follows_annex_1(currency, insurance, deduction):
    expected = by_annex_1([(rate - deduction) / 100 for rate in JUNE_2013], *ANNEX_2[currency])
    assert swedish(JUNE_2013, currency, insurance=insurance).valuations.curves[0].spot == approx(expected, abs=1e-12)


def test_a_low_quote_is_cut_to_zero_and_a_negative_one_is_left():
    calculation = swedish(FEBRUARY_2019, date="2019-02-28")
    adjusted = [-0.026, 0, 0, 0, *(rate - 0.35 for rate in FEBRUARY_2019[4:])]
    assert calculation.valuations.curves[0].spot == approx(by_annex_1(np.array(adjusted) / 100, 10, 20), abs=1e-12)
    said = " ".join(finding.text for finding in calculation.findings)
    assert "1, 2, 3, 4." in said and "repealed" in said


def test_the_successor_takes_its_whole_deduction_and_the_years_ufr():
    found = swedish(
        FEBRUARY_2019, date="2020-12-31", method="fffs-2019-21", insurance=None, ufr="3.75 %"
    ).valuations.curves[0]
    assert found.spot[0] == approx(-0.00176)
    assert found.forward[20:] == approx([0.0375] * 130)
    assert "curve.ufr" in refused(curve={"method": "fffs-2019-21", "swaps": quotes({1: 0.01})})


def test_a_lower_rate_comes_off_the_spot_rates_with_a_reminder_to_notify():
    lowered = swedish(JUNE_2013, lower_by="10 bp").valuations.curves[0]
    assert lowered.spot == approx(swedish(JUNE_2013).valuations.curves[0].spot - 0.001)
    assert "in writing" in lowered.findings[0].text
    assert "curve.lower_by" in refused(
        curve={"method": "fffs-2013-23", "insurance": "other", "swaps": quotes({1: 0.01}), "lower_by": -0.001}
    )


@given(
    st.sets(st.integers(1, 50), min_size=1, max_size=15),
    st.floats(-1, 5),
    st.floats(-0.1, 0.15),
    st.sampled_from(list(ANNEX_2)),
)
def test_every_swap_is_repriced_and_the_forwards_end_at_the_ufr(maturities, level, slope, currency):
    percent = [round(level + slope * years**0.5, 6) for years in maturities]
    calculation = swedish(percent, currency, maturities=maturities)
    market = np.array(calculation.model["curve_market_discount"].value)
    for years, quote in zip(maturities, percent, strict=True):
        par = (quote - min(max(quote, 0), 0.35)) / 100
        assert par * market[:years].sum() + market[years - 1] == approx(1, abs=1e-12)
    liquid, point = ANNEX_2[currency]
    assert calculation.valuations.curves[0].discount[:liquid] == approx(market[:liquid], abs=1e-12)
    assert calculation.valuations.curves[0].forward[point:] == approx([0.042] * (150 - point), abs=1e-12)


def from_file(folder, rows):
    (folder / "swaps.csv").write_text("maturity;rate\n" + "\n".join(rows), encoding="utf-8")
    return write_case(folder, "curve: {method: fffs-2013-23, insurance: other, swaps: swaps.csv}\n")


def test_quotes_may_come_in_any_order_and_name_their_years(tmp_path):
    written = calculate(from_file(tmp_path, ["10 år;2,5 %", "1Y;1%", "5 y;0,02"]))
    assert written == calculate(from_file(tmp_path, ["1;0.01", "5;0.02", "10;0.025"]))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["1;1%", "2;1%", "1Y;2%"], "swaps.csv, row 4, curve.swaps.maturity: 1 is repeated"),
        (["1;0.088", "2;1.32"], "swaps.csv, row 3, curve.swaps.rate: found “1.32”, which is 132 %"),
        (["30;20%", "1;1%", "29;1%"], "swaps.csv, row 2, curve.swaps: these rates admit no curve"),
        (["6M;1%"], "swaps.csv, row 2, curve.swaps.maturity"),
    ],
)
def test_a_bad_quote_is_refused_with_its_row(tmp_path, rows, said):
    assert said in refused(from_file(tmp_path, rows))


def test_quotes_that_stop_short_of_the_convergence_point_are_a_finding():
    assert (
        "short of the convergence point"
        in swedish(JUNE_2013[:-1], maturities=QUOTED[:-1]).valuations.curves[0].findings[0].text
    )
    assert swedish(JUNE_2013).valuations.curves[0].findings == []


def test_a_compared_curve_values_the_provisions_and_leaves_the_result_alone():
    portfolios = {"mod": {"premium_reserve": 1000, "duration": 10, "guaranteed_rate": 0.03}}
    result = worked(curve=flat(0.03) | {"compare_with": [flat(0.02)]}, portfolios=portfolios).model.results
    assert result["P.10"] == approx(1000)
    assert result["RC.compared_provisions_change.2"] == approx(1030 * ((1.03 / 1.02) ** 10 - 1))


@pytest.mark.parametrize(("date", "is_early"), [("2019-12-31", True), ("2020-01-01", False)])
def test_the_successor_is_in_force_from_2020(date, is_early):
    calculation = swedish(FEBRUARY_2019, date=date, method="fffs-2019-21", insurance=None, ufr="3.75 %")
    assert any("applies from 2020-01-01" in finding.text for finding in calculation.findings) == is_early
    assert calculation.model["curve_credit_adjustment"].source == "FFFS 2019:21, chapter 4 § 17"


@pytest.mark.parametrize(("date", "is_found"), [("2015-12-31", False), ("2016-01-01", True)])
def test_a_swedish_curve_under_solvency_2_is_a_finding(date, is_found):
    curve = {"method": "fffs-2013-23", "insurance": "other", "swaps": quotes({1: 0.02, 20: 0.03})}
    keys = with_lines(a={"cash_flows": paying(1)}) | {"curve": curve, "valuation_date": date}
    assert any("Solvency II" in finding.text for finding in worked(**keys).findings) == is_found
