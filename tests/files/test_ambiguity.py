"""A cell that can be read two ways is settled by its file, or refused."""

import pytest
import xlsxwriter
from pytest import approx

from aktuar import calculate
from aktuar.runs.loading import load_case
from support import refused, write_case

ASSETS = "holdings: {}\nmarket: {{equity: {{symmetric_adjustment: 0}}}}\ncurve: {{method: spot, spots: [{{maturity: 1, rate: 0}}]}}\n"


def assets(folder, text, table="h.csv"):
    (folder / "h.csv").write_text(text, encoding="utf-8")
    return write_case(folder, ASSETS.format(table))


def sheet(folder, rows, merged=(), percent=None):
    with xlsxwriter.Workbook(folder / "h.xlsx") as book:
        page = book.add_worksheet()
        for cells in merged:
            page.merge_range(cells, "")
        for at, row in enumerate(rows):
            page.write_row(at, 0, row)
        for cell, (value, number_format) in (percent or {}).items():
            page.write_number(cell, value, book.add_format({"num_format": number_format}))
    return folder / "h.xlsx"


@pytest.mark.parametrize("separator", [";", "\t", "|"])
@pytest.mark.parametrize(("duration", "value"), [("4,5", 8400), ("4.5", 8.4), ("4,125", 8400)])
def test_another_column_shows_which_mark_is_the_decimal_one(tmp_path, separator, duration, value):
    text = f"name;kind;value;duration\nA;bond;8.400;{duration}\n".replace(";", separator)
    assert calculate(assets(tmp_path, text))["B.25"] == approx(value)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_number_that_nothing_in_the_file_settles_is_refused_with_the_setting(tmp_path, separator):
    text = "name;kind;value\nA;property;8.400\nB;property;17\n".replace(";", separator)
    assert "`decimal: comma`" in refused(assets(tmp_path, text))
    assert calculate(assets(tmp_path, text, "{file: h.csv, decimal: comma}"))["D.1"] == 8417


def test_a_sheets_numbers_do_not_settle_its_text(tmp_path):
    sheet(tmp_path, [["name", "kind", "value"], ["A", "property", "8.400"], ["B", "property", 1.5]])
    assert "row 2, value" in refused(write_case(tmp_path, ASSETS.format("h.xlsx")))
    sheet(
        tmp_path,
        [["name", "kind", "value"], ["A", "property", "8.400"], ["B", "property", "1,5"], ["C", "property", 2.125]],
    )
    assert calculate(tmp_path)["D.1"] == 8403.625


@pytest.mark.parametrize("rows", [2, 60_000])
def test_a_short_or_a_long_row_is_refused_in_a_file_of_any_length(tmp_path, rows):
    start = "name,kind,value,currency\n" + "A,property,1,USD\n" * rows
    assert f"row {rows + 2}: the row has fewer cells" in refused(
        assets(tmp_path, start + "B,property,5\nC,property,1,\n")
    )
    assert calculate(assets(tmp_path, start + "B,property,5\n", "{file: h.csv, short_rows: yes}"))["E.1"] == rows
    assert f"row {rows + 2}: found “USD” under no heading" in refused(assets(tmp_path, start + "B,property,5,5,USD\n"))


def test_a_cell_that_is_merged_over_rows_holds_for_them_all(tmp_path):
    rows = [
        ["Assets"],
        ["name", "kind", "value", "currency"],
        ["A", "property", 1, "USD"],
        ["B", "property", 2],
        ["C", "property", 4],
    ]
    sheet(tmp_path, rows, ["A1:D1", "D3:D4"])
    assert calculate(write_case(tmp_path, ASSETS.format("h.xlsx")))["E.1"] == 3


@pytest.mark.parametrize("cells", ["C2:C3", "C2:D2"])
def test_a_merged_amount_is_refused_since_it_would_count_twice(tmp_path, cells):
    sheet(tmp_path, [["name", "kind", "value", "book_value"], ["A", "property", 1], ["B", "property", 2]], [cells])
    assert "merged" in refused(write_case(tmp_path, ASSETS.format("h.xlsx")))


def rates(folder, table):
    return [
        row.rate for row in load_case(write_case(folder, f"curve: {{method: spot, spots: {table}}}\n")).keys.curve.spots
    ]


@pytest.mark.parametrize(("unit", "first"), [("fraction", 0.0105), ("%", 0.000105)])
def test_fractions_under_a_heading_in_percent_are_refused_until_the_case_says_which(tmp_path, unit, first):
    (tmp_path / "c.csv").write_text("maturity,Rente (%)\n1,0.0105\n2,0.02\n")
    assert "the heading says %" in refused(write_case(tmp_path, "curve: {method: spot, spots: c.csv}\n"))
    assert rates(tmp_path, f"{{file: c.csv, columns: {{Rente: rate ({unit})}}}}")[0] == first


@pytest.mark.parametrize(("stored", "number_format"), [(0.026, "0.0%"), (0.026, 10), (2.6, '0.0" %"'), (2.6, "0.0")])
def test_a_cell_under_a_heading_in_percent_is_what_it_shows(tmp_path, stored, number_format):
    sheet(tmp_path, [["maturity", "rate (%)"], [1]], percent={"B2": (stored, number_format)})
    assert rates(tmp_path, "h.xlsx") == [0.026]


def test_a_fault_that_repeats_is_said_once_with_a_count(tmp_path):
    (tmp_path / "c.csv").write_text("year;amount\n" + "".join(f"{year % 100 + 1};ca {year}\n" for year in range(300)))
    message = refused(write_case(tmp_path, "market: {bonds: {cash_flows: c.csv}}\n"))
    assert "(1 problem)" in message and "rows 2, 3, 4, 5, 6 and 295 more" in message
    typed = "".join(f"    - {{year: {year}, amount: x{year}}}\n" for year in range(1, 31))
    message = refused(write_case(tmp_path, f"market:\n bonds:\n  cash_flows:\n{typed}"))
    assert "(1 problem)" in message and "and 25 more" in message


def test_a_header_that_each_printed_page_repeats_is_no_data(tmp_path):
    assert calculate(assets(tmp_path, "name,kind,value\nA,property,1\nname,kind,value\nB,property,2\n"))["D.1"] == 3


def test_a_heading_in_another_unit_than_the_tables_is_a_finding(tmp_path):
    case = assets(tmp_path, "name,kind,Verdi (TNOK)\nA,property,1\n", "{file: h.csv, columns: {Verdi (TNOK): value}}")
    assert "give the table its own `unit`" in load_case(case).findings[0].text
    assert load_case(case, {"holdings.unit": 1000}).findings == ()


def test_a_stray_cell_at_the_foot_of_a_sheet_is_refused_before_the_sheet_is_read(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "h.xlsx") as book:
        page = book.add_worksheet()
        page.write_row(0, 0, ["name", "kind", "value"])
        page.write("P1048576", "x")
    assert "1,048,576 rows and 16 columns, with 4 cells" in refused(write_case(tmp_path, ASSETS.format("h.xlsx")))


def test_funds_that_multiply_are_counted_before_their_rows_are_made(tmp_path):
    for level in range(9):
        inner = f"fund,1,{level + 1}.csv" if level < 8 else "property,1,"
        (tmp_path / f"{level}.csv").write_text("name,kind,value,look_through\n" + f"F,{inner}\n" * 40)
    assert "more than 2,000,000 rows" in refused(write_case(tmp_path, ASSETS.format("0.csv")))


@pytest.mark.parametrize("column", range(5))
def test_a_cell_of_many_spaces_is_read_as_if_it_had_one(tmp_path, column):
    rows = [["name", "kind", "value", "rating", "modified duration"], ["A B", "covered bond", "1 000", "AA -", "2"]]
    spaced = [
        [cell.replace(" ", " " * 20_000) if at == column else cell for at, cell in enumerate(row)] for row in rows
    ]
    assert calculate(assets(tmp_path, "\n".join(map(";".join, spaced))))["F.1.covered_AA"] == 1000


def test_a_row_of_units_is_refused_as_such(tmp_path):
    assert "row 2: the row under the header holds units" in refused(
        assets(tmp_path, "name,kind,value,duration\n,,NOK,years\nA,bond,1,2\n")
    )
