import csv
import json

import pytest
import xlsxwriter
from pytest import approx

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.calculate import work_out
from support import BARE, flat, reference, refused

REPORTS = ["SE0015243886", "SE0017832280", "SE0020999670"]


def keys(file):
    fund = {"name": "Fund", "kind": "fund", "value": 100, "look_through": file}
    return {
        "valuation_date": "2025-08-29",
        "curve": flat(0.02),
        "market.equity.symmetric_adjustment": 0,
        "holdings": [fund],
    }


def saved_as(form, positions, folder):
    path, headings = folder / f"report.{form.partition('-')[0]}", list(positions[0])
    rows = [headings, *([position[heading] for heading in headings] for position in positions)]
    if form == "xlsx":
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        return path
    if form == "csv-nordic":
        rows = [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in rows]
    with path.open("w", encoding="cp1252" if form == "csv-nordic" else "utf-8", newline="") as file:
        csv.writer(file, delimiter=";" if form == "csv-nordic" else ",").writerows(rows)
    return path


@pytest.mark.parametrize("form", ["csv", "csv-nordic", "xlsx"])
@pytest.mark.parametrize("name", REPORTS)
def test_a_real_report_is_looked_through_whole_in_every_form(name, form, tmp_path):
    file = reference("data", "tpt", f"{name}.json")
    positions, from_json = json.loads(file.read_bytes()), work_out(BARE, keys(file))
    assert len(from_json.valuations.treated.rows) == len(positions)
    assert from_json.model["class_value"].value.sum() == approx(100)
    assert work_out(BARE, keys(saved_as(form, positions, tmp_path))).model.results == approx(from_json.model.results)

    scale = 100 / sum(position["24_Market_valuation_in_portfolio_currency_(B)"] for position in positions)
    swaps = [
        one["28_Market_exposure_amount_in_portfolio_currency_(B)"]
        for one in positions
        if one["12_CIC_code_of_the_instrument"] == "XLF1"
    ]
    assert from_json.model["protection_sold"].value.sum() == approx(scale * sum(max(one, 0) for one in swaps))
    assert any("protection bought" in finding.text for finding in from_json.findings)


def test_a_real_funds_swaps_have_the_side_that_their_names_say():
    model = work_out(BARE, keys(reference("data", "tpt", "SE0015243886.json"))).model
    changes = dict(zip(model["swap_change_up"].rows.labels, model["swap_change_up"].value, strict=True))
    assert len(changes) == 20
    assert all((change > 0) == ("_P_" in name) for name, change in changes.items())


def position(cic, value, **fields):
    named = {
        "12": cic,
        "24": value,
        "21": "SEK",
        "6": "2025-08-29",
        "17": "",
        "16": "",
        "19": "",
        "28": "",
        "32": "",
        "39": "",
        "52": "SE",
        "59": "",
        "90": "",
        "131": "",
    }
    return {
        f"{number}_Field": given for number, given in (named | {key[1:]: one for key, one in fields.items()}).items()
    }


def looked_through(folder, *positions):
    (folder / "report.json").write_text(json.dumps([position("XL71", 100), *positions]))
    return work_out(BARE, keys(folder / "report.json"))


@pytest.mark.parametrize(
    ("exposure", "duration", "nominal", "name", "pays", "is_odd"),
    [
        (50, 5, 50, "R", False, False),
        (-50, 5, 50, "P", True, False),
        (50, -5, 50, "P", True, False),
        (-50, -5, -50, "Pay", True, False),
        (50, 5, -50, "", True, True),
        (-50, 5, 50, "Receiver", True, True),
        (50, 5, 50, "Payer", False, True),
    ],
)
def test_a_swaps_side_may_stand_in_either_field_or_both(tmp_path, exposure, duration, nominal, name, pays, is_odd):
    fixed = position("XLD1", 0, f16="A", f17=f"IRS_{name}", f19=nominal, f28=exposure, f90=duration, f32="Fixed")
    calculation = looked_through(tmp_path, fixed, position("XLD1", 0, f16="A", f28=-exposure, f90=0.2, f32="Floating"))
    assert calculation.model["swap_exposure"].value == approx([-50 if pays else 50])
    assert calculation.model["swap_duration"].value == approx([5.1])
    assert any("disagree" in finding.text for finding in calculation.findings) == is_odd


@pytest.mark.parametrize(("bought", "exposure"), [("NOK", -60), ("SEK", 0)])
def test_only_a_forwards_foreign_legs_move_and_the_funds_currency_may_be_one(tmp_path, bought, exposure):
    legs = [position("XLE2", 0, f16="F", f21=currency, f28=amount) for currency, amount in (("USD", -60), (bought, 60))]
    result = looked_through(tmp_path, *legs).model.results
    assert (result["E.3"], result["E.1"]) == approx((exposure / 4, 100))


def test_a_floating_rate_note_takes_its_spread_duration_from_its_maturity(tmp_path):
    result = looked_through(
        tmp_path, position("SE27", 100, f32="Floating", f90=0.1, f39="2029-08-29", f59=0)
    ).model.results
    assert (result["B.26.foreign"], result["F.1.duration.covered_AAA"]) == approx((0.102, 4))


@pytest.mark.parametrize(
    ("cic", "category", "post", "said"),
    [
        ("US31", "", "C.1.type1", None),
        ("XL31", "", "C.1.type2", None),
        ("SE11", "", "F.4", None),
        ("SE14", "", "F.1.unrated", "state_rating"),
        ("XT73", "", "F.1.unrated", None),
        ("XT91", "", "D.1", None),
        ("LU41", "", "C.1.type2", "not looked through"),
        ("SE52", "", "F.1.unrated", "Structured"),
        ("XT84", "", "M.13", "whole loan"),
        ("", "2", "F.1.unrated", "field 131"),
        ("", "", "C.1.type2", "no known kind"),
    ],
)
def test_the_cic_gives_the_kind(tmp_path, cic, category, post, said):
    calculation = looked_through(tmp_path, position(cic, 100, f90=2, f131=category))
    assert calculation.model.results[post] == approx(50)
    assert said is None or any(said in finding.text for finding in calculation.findings)


def test_a_report_that_misses_its_net_assets_or_has_another_date_is_a_finding(tmp_path):
    (tmp_path / "report.json").write_text(json.dumps([position("XL71", 90, f5=100, f6="2025-06-30")]))
    said = " ".join(finding.text for finding in work_out(BARE, keys(tmp_path / "report.json")).findings)
    assert "field 5 says 100" in said and "is for 2025-06-30" in said


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("{", "not valid JSON"),
        ("{}", "a list of positions"),
        (json.dumps([{"12_CIC": "XL71"}]), "field 24 is missing"),
        (json.dumps([position("XL71", "")]), "position 1, field 24: the cell is empty"),
        (json.dumps([position("SE21", 5)]), "needs fields 6 and 39"),
        (json.dumps([position("XL71", 5, f1=one) for one in "AB"]), "several funds"),
    ],
    ids=range(6),
)
def test_a_report_that_cannot_be_read_is_refused(tmp_path, content, said):
    (tmp_path / "report.json").write_text(content)
    assert said in refused(BARE, keys(tmp_path / "report.json"))


@pytest.mark.parametrize(("fixed", "floating"), [("FIX", "FLOAT"), ("fast", "flytende"), ("N/A", "")])
def test_a_swaps_legs_are_known_by_other_words_too(tmp_path, fixed, floating):
    legs = [
        position("XLD1", 0, f16="A", f28=50, f90=5, f32=fixed),
        position("XLD1", 0, f16="A", f28=-50, f90=0.2, f32=floating),
    ]
    assert looked_through(tmp_path, *legs).model["swap_exposure"].value == approx([50])


@pytest.mark.parametrize(
    ("odd", "post", "value", "said"),
    [
        (position("XLD1", 0, f28=50, f90=5, f32="Inflation_linked"), "B.32", 0, "exposure is NOK\xa050"),
        (position("XLD1", 0, f28=50, f90=0, f32="Fixed"), "B.32", 0, "exposure is NOK\xa050"),
        (position("XLD1", 0, f90=5, f32="Fixed"), "B.32", 0, "state no exposure"),
        (position("XLD1", 0, f28=50, f90=5, f32="Fixed"), "C.1", 0, "name no counterparty"),
        (position("SE21", 100, f90=0, f39="2029-08-29"), "B.26.foreign", 4, "blank or 0"),
        (position("SE21", 100, f90=0.2, f39="2029-08-29"), "F.1.duration.unrated", 4, "counts as floating"),
        (position("SE11", 100, f90=2, f52=""), "F.4", 50, "taken from field 12"),
        (position("SE21", 100, f90=2, f112="A+"), "F.1.A", 50, ""),
        (position("USA1", 0, f19=-3, f28=100, f52=""), "C.4.exposure.type1", -100, "counts as sold"),
        (position("XLE2", 0, f19=-3, f28=100), "E.3", -25, "counts as sold"),
        (position("", 20, f131="L"), "C.1", 0, "liability of the fund"),
    ],
    ids=range(11),
)
def test_a_gap_in_a_report_is_never_filled_in_silence(tmp_path, odd, post, value, said):
    calculation = looked_through(tmp_path, odd)
    assert calculation.model.results.get(post, 0) == approx(value)
    assert said in " ".join(finding.text for finding in calculation.findings)


def test_a_credit_default_swap_has_one_rating_for_its_debt_and_one_for_its_counterparty(tmp_path):
    swap = position("XLF1", 0, f28=100, f39="2030-08-29", f46="Bank", f59=1, f89=5)
    calculation = looked_through(tmp_path, swap)
    assert calculation.valuations.treated.reference_rating[-1] == RATINGS.index("B")
    assert calculation.case.keys.counterparty.derivatives[0].rating == "AA"


@pytest.mark.parametrize("suffix", ["", "-Field"])
def test_headings_may_be_bare_numbers(tmp_path, suffix):
    fields = {heading.replace("_Field", suffix): cell for heading, cell in position("US31", 5).items()}
    assert work_out(BARE, keys(saved_as("csv", [fields], tmp_path))).model.results["C.1.type1"] == 100


def said(calculation):
    return " ".join(finding.text for finding in calculation.findings)


@pytest.mark.parametrize(
    ("call", "years", "is_assumed"), [("2029-08-29", 4, False), ("", 0.25, True), ("2020-01-01", 0.25, True)]
)
def test_a_perpetuals_spread_duration_runs_to_its_call_or_is_the_reported_one(tmp_path, call, years, is_assumed):
    perpetual = position("SE21", 100, f32="Floating", f90=0.25, f39="9999-12-31", f43=call, f59=2)
    calculation = looked_through(tmp_path, perpetual)
    assert calculation.model.results["F.1.duration.A"] == approx(years)
    assert ("perpetual" in said(calculation)) == is_assumed


def test_a_perpetual_with_neither_a_duration_nor_a_call_is_refused(tmp_path):
    (tmp_path / "r.json").write_text(json.dumps([position("SE21", 5, f32="Fixed", f39="9999-12-31")]))
    assert "a call date in field 43" in refused(BARE, keys(tmp_path / "r.json"))


@pytest.mark.parametrize(
    ("odd", "post", "value"),
    [
        (position("USA1", 0, f17b="L", f28=100), "C.4.exposure.type1", -100),
        (position("USA1", 0, f17b="L", f28=-100), "C.4.exposure.type1", -100),
        (position("USA1", 0, f18=-2, f28=100), "C.4.exposure.type1", -100),
        (position("XVA1", 0, f74=3, f28=100), "C.4.exposure.type2", 100),
        (position("XV31", 100, f13=2, f52="BM"), "C.1.type1", 50),
        (position("XV31", 100, f13=3, f52="US"), "C.1.type2", 50),
        (position("XV31", 100, f13=0, f52="US"), "C.1.type2", 50),
        (position("SE21", 100, f90=2, f59=0, f55="C"), "F.1.covered_AAA", 50),
        (position("SE26", 100, f90=2, f59=0, f55="NC"), "F.1.AAA", 50),
        (position("SE21", 100, f91=-3, f59=0), "F.1.duration.AAA", 3),
        (position("SE21", 100, f90=2, f59=3, f40="defaulted"), "F.1.CCC", 50),
        (position("XT84", 100, f90=1, f139=100), "M.13", 20),
        (position("SE21", 100, f90=2, f21="JEP"), "E.1", 100),
        (position("SE22", 100, f90=2, f28=100, f93=0.4, f73="US"), "C.4.exposure.type1", 20),
        (position("USC1", 0, f18=1, f28=-100, f93=-0.3), "C.4.exposure.type1", -30),
        (position("USC1", 0, f18=-1, f28=100, f93=-0.3), "C.4.exposure.type1", 30),
        (position("USB1", 0, f18=2, f20=10, f72=5, f27=30, f28=30, f93=0.3), "C.4.exposure.type1", 30),
        (position("XLE2", 0, f21="NOK", f28=60, f29=-6, f71="USD"), "E.3.exposure", -60),
        (position("XLE2", 0, f21="NOK", f28=60, f29=6, f71="USD"), "E.3.exposure", 60),
        (position("XLE2", 0, f21="USD", f28=60, f29=600, f71="NOK"), "E.3.exposure", -60),
        (position("XLE2", 0, f21="USD", f28=-60, f4="SEK"), "E.3.exposure", 0),
    ],
    ids=range(21),
)
def test_each_field_that_bears_on_a_post_is_read(tmp_path, odd, post, value):
    assert looked_through(tmp_path, odd).model.results[post] == approx(value)


@pytest.mark.parametrize("side", [{"f19": -100}, {"f17b": "L"}, {"f19": 100}])
def test_credit_protection_with_a_positive_exposure_is_sold_whatever_marks_it_as_short(tmp_path, side):
    swap = position("XLF1", 0, f28=100, f39="2030-08-29", **side)
    assert looked_through(tmp_path, swap).model["protection_sold"].value == approx([100])


@pytest.mark.parametrize(
    ("field", "cic", "post"),
    [
        (1, "SE21", "F.1.infrastructure_A"),
        (2, "XL31", "C.1.infrastructure"),
        (3, "SE21", "F.1.A"),
        (4, "XL31", "C.1.type2"),
    ],
)
def test_only_an_infrastructure_project_qualifies(tmp_path, field, cic, post):
    (tmp_path / "r.json").write_text(json.dumps([position(cic, 5, f90=2, f59=2, f132=field)]))
    assert work_out(BARE, keys(tmp_path / "r.json") | {"rules": "no-2019"}).model.results[post] == approx(100)


@pytest.mark.parametrize("cic", ["XLD1", "XLD2", "XLD3"])
def test_a_swap_between_two_currencies_hedges_the_currency(tmp_path, cic):
    legs = [position(cic, 0, f16="S", f21=name, f28=amount, f90=1) for name, amount in (("USD", -60), ("NOK", 60))]
    assert looked_through(tmp_path, *legs).model.results["E.3"] == approx(-15)


@pytest.mark.parametrize(("eligibility", "counted"), [(1, 7), (4, 0)])
def test_a_derivatives_collateral_counts_if_it_is_eligible(tmp_path, eligibility, counted):
    forward = position("XLE2", 0, f28=-5, f46="Bank", f138=eligibility, f139=7)
    assert looked_through(tmp_path, forward).case.keys.counterparty.derivatives[0].collateral == approx(counted)


@pytest.mark.parametrize(
    ("odd", "words"),
    [
        (position("SE22", 100, f90=2), "convertible has no delta"),
        (position("SE21", 100, f90=2, f57="Y"), "a state guarantees"),
        (position("XLE2", 0, f21="NOK", f28=60), "exposure is NOK\xa060"),
    ],
    ids=range(3),
)
def test_what_a_report_says_and_no_post_takes_is_a_finding(tmp_path, odd, words):
    assert words in said(looked_through(tmp_path, odd))


@pytest.mark.parametrize(("chosen", "post"), [("a1", "C.1.type1"), ("Second fund", "D.1")])
def test_one_fund_is_chosen_from_a_file_of_several_by_its_code_or_name(tmp_path, chosen, post):
    funds = [position("US31", 5, f1="A1", f3="First fund"), position("XT91", 7, f1="B2", f3="Second fund")]
    case = keys(saved_as("csv", funds, tmp_path))
    assert "A1 (First fund), B2 (Second fund)" in refused(BARE, case)
    case["holdings"][0]["fund_id"] = chosen
    assert work_out(BARE, case).model.results[post] == approx(100)


def test_a_foot_of_totals_is_no_position(tmp_path):
    foot = position("", 5, f1="Total", f21="", f6="")
    assert (
        work_out(BARE, keys(saved_as("csv", [position("US31", 5, f1="A"), foot], tmp_path))).model.results["C.1"] == 100
    )
