import zipfile

import openpyxl
import pytest
import xlsxwriter
from pytest import approx
from python_calamine import CalamineWorkbook

from aktuar import calculate
from aktuar.calculate import work_out
from aktuar.case.sections import keys_of
from aktuar.forms.new_case import start_case
from aktuar.regimes.norway.case import Keys
from aktuar.runs.loading import load_case
from support import ASSETS_CASE, BARE, EXAMPLES, GUIDE_CASE, REGULATION_CASE, refused, sampled, write_case

HEADER = [
    ["undertaking", "X"],
    ["valuation_date", "31.12.2017"],
    ["currency", "nok"],
    ["unit", 1e6],
    ["rules", "no-2018"],
]


@pytest.mark.parametrize(
    "case",
    [
        BARE,
        GUIDE_CASE,
        REGULATION_CASE,
        ASSETS_CASE,
        *sampled(sorted(EXAMPLES.iterdir()), EXAMPLES / "swedish-composite-2025"),
    ],
    ids=lambda path: path.name,
)
@pytest.mark.slow
def test_a_form_gives_exactly_the_yaml_cases_results_and_so_does_its_successor(case, tmp_path):
    written, form = work_out(case), start_case(tmp_path / "first", load_case(case), as_workbook=True)
    read = work_out(form.parent)
    assert read.model.results == written.model.results
    assert read.case.keys.narrative == written.case.keys.narrative
    assert [finding.where for finding in read.findings] == [finding.where for finding in written.findings]
    assert calculate(start_case(tmp_path / "second", load_case(form))) == written.model.results


def test_the_form_has_every_section_with_labels_and_drop_downs_and_no_formula(tmp_path):
    case = load_case(ASSETS_CASE, {"undertaking": "=1+1", "signed": {"by": "X", "date": "2018-08-01"}})
    form = start_case(tmp_path, case, as_workbook=True)
    rows = CalamineWorkbook.from_path(form).get_sheet_by_name("Case").to_python()
    assert {row[5] for row in rows} >= keys_of(Keys).keys() - {"solvency_margin", "sponsors", "projection"}
    assert ["B.1", "Premium reserve, net", "Premiereserve f.e.r.", 2300] in [row[:4] for row in rows]
    with zipfile.ZipFile(form) as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/sheet" in name)
    assert b"<dataValidation " in sheets and b"<f>" not in sheets
    assert (load_case(form).keys.undertaking, load_case(form).keys.signed) == ("=1+1", None)


def workbook(folder, rows, **sheets):
    with xlsxwriter.Workbook(folder / "case.xlsx") as book:
        for name, content in {"case": [["Min kasse"], ["Nøkkel", "Verdi"], *HEADER, *rows], **sheets}.items():
            sheet = book.add_worksheet(name.replace("_", " "))
            for number, row in enumerate(content):
                for column, value in enumerate(row):
                    sheet.write(number, column, *(value if isinstance(value, tuple) else (value,)))
    return folder / "case.xlsx"


DEPOSITS = [["Motpart", "Rating", "Beløp"], ["X", "A", 4000], ["Y", "A", "1 000,0"], ["Sum", "", 5000]]


def test_a_workbook_typed_by_hand_is_read(tmp_path):
    rows = [
        ["market.property.value", "1 200,5"],
        ["capital.retained_earnings", ("=2*3", None, 6)],
        ["counterparty.deposits.unit", 1000],
        ["life", "none"],
    ]
    result = calculate(workbook(tmp_path, rows, counterparty_deposits=DEPOSITS))
    assert (result["D.1"], result["Q.4"], result["M.8.lgd"]) == approx((1200.5, 6, 5))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([["capital.dated_loans", ("=NA()", None, "#N/A")]], "sheet Case, row 8, capital.dated_loans: found #N/A"),
        ([["capital.dated_loans", -1]], "sheet Case, row 8, capital.dated_loans: found “-1”"),
        ([["capital.dated_lons", 1]], "the nearest is dated_loans"),
        ([["", 5]], "without a key"),
        ([["unit", 1]], "is repeated"),
        ([["life", "none"], ["life.best_estimate", 5]], "says `none`"),
        ([["life.best_estimate", 5], ["life", "none"]], "says `none`"),
        ([["counterparty", "none"]], "the sheet has rows"),
    ],
)
def test_a_mistake_in_a_workbook_is_refused_with_its_row(tmp_path, rows, said):
    assert said in refused(workbook(tmp_path, rows, counterparty_deposits=DEPOSITS))


def test_a_sheet_that_is_not_read_is_a_finding(tmp_path):
    found = work_out(workbook(tmp_path, [], Bank=DEPOSITS)).findings
    assert any("not read: Bank" in finding.text for finding in found)


def test_oversized_files_are_refused_before_they_are_read(tmp_path, monkeypatch):
    form = workbook(tmp_path, [], run_off=[["year", "provisions"]])
    monkeypatch.setattr("aktuar.files.sheets._LARGEST_UNPACKED", 1000)
    assert "unpacks to more than" in refused(form)
    monkeypatch.undo()
    with xlsxwriter.Workbook(form) as book:
        book.add_worksheet("Case").write("XFD1048576", 1)
    assert "clear stray cells" in refused(form)
    (tmp_path / "large.yaml").write_text("#" * 6 * 2**20)
    assert "larger than 5 MB" in refused(tmp_path / "large.yaml")
    doubled = "".join(f"a{level}: &a{level} [{f'*a{level - 1},' * 9}]\n" for level in range(1, 12))
    (tmp_path / "aliases.yaml").write_text(f"a0: &a0 1\n{doubled}")
    assert "aliases repeat" in refused(tmp_path / "aliases.yaml")


@pytest.mark.parametrize("curve", ["{method: spot, file: c.csv}", "{method: spot, spots: c.csv}"])
def test_a_form_holds_a_curve_that_was_a_file(tmp_path, curve):
    (tmp_path / "c.csv").write_text("maturity,rate\n1,0.02\n30,0.03\n")
    form = start_case(tmp_path / "new", load_case(write_case(tmp_path, f"curve: {curve}\n")), as_workbook=True)
    assert calculate(form)["R.1.30"] == 0.03


def test_no_hint_asks_for_a_fraction_in_a_cell_that_is_formatted_as_percent(tmp_path):
    book = openpyxl.load_workbook(start_case(tmp_path, load_case(REGULATION_CASE), as_workbook=True))
    hints = [row[4].value for row in book["Case"] if "%" in row[3].number_format]
    assert len(hints) > 10 and all("in percent" in hint and hint.endswith(" %") for hint in hints)
    assert "in percent" in book["curve.spots"]["B2"].value


def test_a_number_that_excel_left_as_text_is_not_guessed_at(tmp_path):
    assert "two ways" in refused(workbook(tmp_path, [["market.property.value", "8.400"]]))
    assert calculate(workbook(tmp_path, [["market.property.value", 8.125]]))["D.1"] == 8.125
