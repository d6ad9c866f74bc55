"""Subheadings between a table's rows are read only when the case says what they are."""

import pytest
import xlsxwriter

from aktuar import calculate
from support import refused, write_case

CASE = """holdings: {}
market: {{equity: {{symmetric_adjustment: 0}}}}
curve: {{method: spot, spots: [{{maturity: 1, rate: 0}}]}}
"""
WITH_KINDS = "name;kind;value\nAksjer;;\nA;equity;10\nB;equity;20\nSum aksjer;;30\nAnnet\nC;property;5\nTotalt;;35\n"
BY_KIND = "name;currency;value\nAksje;;\nA;NOK;10\nB;NOK;20\nSum aksjer;;30\nBygg;;\nC;NOK;5\nTotalt;;35\n"


def case(folder, text, settings=""):
    (folder / "h.csv").write_text(text, encoding="utf-8")
    return write_case(folder, CASE.format(f"{{file: h.csv, {settings}}}"))


def test_subheadings_are_refused_with_the_setting_that_passes_over_them(tmp_path):
    problem = refused(case(tmp_path, WITH_KINDS))
    assert "rows 2, 6" in problem and "`subheadings: ignore`" in problem
    posts = calculate(case(tmp_path, WITH_KINDS, "subheadings: ignore"))
    assert (posts["C.1"], posts["D.1"]) == (30, 5)


@pytest.mark.parametrize(
    "settings",
    [
        "subheadings: kind, values: {kind: {Bygg: property}}",
        "subheadings: Klasse, values: {Klasse: {Aksje: {kind: equity}, Bygg: {kind: property}}}",
    ],
)
def test_a_subheading_fills_a_column_of_the_rows_below_it(tmp_path, settings):
    posts = calculate(case(tmp_path, BY_KIND, settings))
    assert (posts["C.1"], posts["D.1"]) == (30, 5)


def test_a_row_that_has_lost_its_figures_is_still_missed_by_the_total(tmp_path):
    text = WITH_KINDS.replace("B;equity;20", "B;;")
    assert "Is a row missing?" in refused(case(tmp_path, text, "subheadings: ignore"))


def test_an_amount_that_stands_alone_is_no_subheading(tmp_path):
    text = "name;kind;value\nA;equity;10\n;;7\nC;property;5\n"
    assert "row 3" in refused(case(tmp_path, text, "subheadings: ignore"))


def test_a_sheets_subheading_may_be_merged_across_the_table(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "h.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "currency", "value"])
        sheet.merge_range("A2:C2", "Eiendom")
        sheet.write_row(2, 0, ["C", "NOK", 5])
    assert calculate(write_case(tmp_path, CASE.format("{file: h.xlsx, subheadings: kind}")))["D.1"] == 5
