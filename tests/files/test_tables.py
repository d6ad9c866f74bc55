from datetime import date

import pandas as pd
import pytest
import xlsxwriter

from aktuar import InputError
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.tables.layouts import layout_of
from aktuar.case.values import Amount, Date, Flag, Name
from aktuar.files.cells import Cells
from aktuar.files.checked import checked_table
from aktuar.files.headings import unit_in
from aktuar.files.layout import Settings
from aktuar.files.table import grid_of
from aktuar.runs.loading import load_case
from support import refused, write_case

EXPECTED = [("Blåbær, Bank", "A", 1250.5), ("012", "AA", 2.125)]


def deposits(folder, reference):
    rows = load_case(write_case(folder, f"counterparty: {{deposits: {reference}}}\n")).keys.counterparty.deposits
    return [(row.counterparty, row.rating, row.amount) for row in rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        'counterparty,rating,amount\n"Blåbær, Bank",A,1250.5\n012,AA,2.125\n',
        "Deposits;;\r\n\r\nAmount;Counterparty;Rating;\r\n1 250,5;Blåbær, Bank;a;\r\n;;;\r\n2,125;012;AA-;\r\n",
        "sep=\t\ncounterparty\tgroup\trating\tamount\rBlåbær, Bank\t\tA\t1,250.5\r012\t\tAA\t2.125",
    ],
)
def test_a_csv_file_is_read_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "d.csv").write_bytes(text.encode(encoding))
    assert deposits(tmp_path, "d.csv") == EXPECTED


def test_a_table_with_its_own_unit_is_scaled_to_the_cases(tmp_path):
    (tmp_path / "d.csv").write_text("counterparty,rating,amount\nX,A,2500000\n")
    assert deposits(tmp_path, "{file: d.csv, unit: 1}") == [("X", "A", 2.5)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "counterparty;rating;amount\nX;A;1,250\n",
            "d.csv, row 2, counterparty.deposits.amount: found “1,250”, which is 1250 or 1.2500; it can be read",
        ),
        ("counterparty,rating,amount\nX,A,1\nY,A,\n", "d.csv, row 3, counterparty.deposits.amount: the cell is empty"),
        ("counterparty,rating,amount\nX,A,1,5\n", "d.csv, row 2: found “5” under no heading"),
        ("counterparty,rating,amout\nX,A,1\n", "the nearest is amount"),
        ("counterparty,rating,amount,amount\nX,A,1,2\n", "the column amount is repeated"),
        (
            "counterparty,rating,amount\nX,A,1\nTotal,,3\n",
            "row 3, amount: the total is 3, and the rows above add up to 1",
        ),
        ("counterparty;rating;amount\nX;A;1.250\nY;A;800\n", "can be read two ways"),
        ("counterparty,rating,amount\nX,A,1\nY,A,2\nSum,A,2\n", "add up to 3"),
        ("counterparty,rating,amount\n", "no rows"),
        ('counterparty,rating,amount\n"X,A,1\nY,A,2\n', "a quote left open"),
        ("", "the table is empty"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(tmp_path, text, said):
    (tmp_path / "d.csv").write_text(text)
    assert said in refused(write_case(tmp_path, "counterparty: {deposits: d.csv}\n"))


def workbook(folder, *rows):
    with xlsxwriter.Workbook(folder / "data.xlsx") as book:
        book.add_worksheet("Other")
        sheet = book.add_worksheet("Rows")
        for number, row in enumerate(rows, start=2):
            for column, value in enumerate(row, start=1):
                sheet.write(number, column, *value) if isinstance(value, tuple) else sheet.write(number, column, value)


def test_a_sheet_is_read_with_its_formulas_stored_values(tmp_path):
    workbook(
        tmp_path,
        ["Counterparty", "Rating", "Amount"],
        ["Blåbær, Bank", "A", ("=2501/2", None, 1250.5)],
        ["012", "AA", 2.125],
    )
    assert deposits(tmp_path, "data.xlsx#rows") == EXPECTED
    assert deposits(tmp_path, "data.xlsx") == EXPECTED
    assert "the workbook has Other, Rows" in refused(write_case(tmp_path, "counterparty: {deposits: data.xlsx#Row}\n"))


@pytest.mark.parametrize(("stored", "said"), [("#N/A", "#N/A"), ("", "WITHOUT A STORED VALUE")])
def test_an_error_or_an_uncalculated_formula_is_never_read_as_zero(tmp_path, stored, said):
    workbook(tmp_path, ["counterparty", "rating", "value", "collateral"], ["X", "A", 5, ("=NA()", None, stored)])
    message = refused(write_case(tmp_path, "counterparty: {derivatives: data.xlsx#Rows}\n"))
    assert "data.xlsx, sheet Rows, row 4, counterparty.derivatives.collateral" in message and said in message


@pytest.mark.parametrize("total", ["Sum;;103,5", "TOTALT:;;103,50", ";;104"])
def test_a_total_at_the_foot_is_checked_and_not_counted(tmp_path, total):
    (tmp_path / "d.csv").write_text(f"Motpart;Kredittvurdering;Beløp\nX;A;101,2\nY;A;2,3\n{total}\n", encoding="utf-8")
    assert deposits(tmp_path, "d.csv") == [("X", "A", 101.2), ("Y", "A", 2.3)]


@pytest.mark.parametrize(("setting", "amount"), [("comma", 1.25), ("point", 1250)])
def test_a_setting_settles_a_number_that_its_column_does_not(tmp_path, setting, amount):
    (tmp_path / "d.csv").write_text("counterparty;rating;amount\nX;A;1,250\n")
    assert "`decimal: comma`" in refused(write_case(tmp_path, "counterparty: {deposits: d.csv}\n"))
    assert deposits(tmp_path, f"{{file: d.csv, decimal: {setting}}}") == [("X", "A", amount)]


def test_an_unknown_column_is_a_finding_until_it_is_ignored(tmp_path):
    (tmp_path / "d.csv").write_text("counterparty,rating,amount,Kontonummer,comment\nX,A,1,123,text\n")
    (finding,) = load_case(write_case(tmp_path, "counterparty: {deposits: d.csv}\n")).findings
    assert "“Kontonummer”" in finding.text
    assert (
        load_case(write_case(tmp_path, "counterparty: {deposits: {file: d.csv, ignore: [kontonummer]}}\n")).findings
        == ()
    )


def test_a_heading_may_carry_the_percent_sign(tmp_path):
    (tmp_path / "c.csv").write_text("Löptid (år);Ränta (%)\n1;0,2\n2;1,5\n", encoding="utf-8")
    spots = load_case(write_case(tmp_path, "curve: {method: spot, file: c.csv}\n")).keys.curve.spots
    assert [quote.rate for quote in spots] == [0.002, 0.015]


class Dated(Section):
    id: Name = setting("", REQUIRED)
    day: Date | None = setting("")
    amount: Amount | None = setting("")
    is_so: Flag | None = setting("")


def long_table(column, texts, **settings):
    rows = pd.DataFrame([["id", column], *(["007", text] for text in texts)], dtype="str")
    frame = checked_table(grid_of(Cells.of("t.csv", rows, delimiter=";"), layout_of(Dated), Settings(**settings)))
    assert set(frame["id"]) == {"007"}
    return frame[column].tolist()


@pytest.mark.parametrize(
    ("texts", "settings"),
    [
        (["03.04.2025"], {}),
        (["2025-04-03 00:00:00"], {}),
        (["03/04/2025", "31/12/2025"], {}),
        (["04/03/2025", "12/31/2025"], {}),
        (["04/03/2025"], {"date_order": "month-first"}),
    ],
)
def test_a_date_is_read_as_its_column_or_the_setting_decides(texts, settings):
    assert long_table("day", texts, **settings)[0].date() == date(2025, 4, 3)


@pytest.mark.parametrize(
    ("texts", "values"),
    [
        (["1 234,5", "-2", "1,234"], [1234.5, -2, 1.234]),
        (["1.234", "0.5"], [1.234, 0.5]),
        (["1.234", "2,5"], [1234, 2.5]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["(12)", "−3", "4-", "1\u202f000"], [-12, -3, -4, 1000]),
    ],
)
def test_a_long_tables_numbers_are_read_as_their_column_decides(texts, values):
    assert long_table("amount", texts) == values


def test_yes_and_no_may_be_nordic_and_a_blank_is_no():
    assert long_table("is_so", ["Ja", "NEI", "nej", ""]) == [True, False, False, False]


@pytest.mark.parametrize(
    ("column", "texts", "said"),
    [
        ("day", ["03/04/2025"], "`dates: day-first`"),
        ("amount", ["1.234", "2,5", "2.5"], "two ways"),
        ("amount", ["1", *["n/a"] * 9], "t.csv, rows 3, 4, 5, 6, 7 and 4 more, amount: found “n/a”"),
    ],
)
def test_a_long_tables_bad_cells_are_refused_together(column, texts, said):
    with pytest.raises(InputError) as refusal:
        long_table(column, texts)
    assert said in str(refusal.value)


@pytest.mark.parametrize("heading", ["rate (bp)", "Rente i bp", "rate [BPS]"])
def test_a_heading_can_put_its_column_in_basis_points(tmp_path, heading):
    (tmp_path / "c.csv").write_text(f"maturity;{heading}\n1;312,5\n2;-20 bp\n3;2,5 %\n", encoding="utf-8")
    spots = load_case(write_case(tmp_path, "curve: {method: spot, spots: c.csv}\n")).keys.curve.spots
    assert [row.rate for row in spots] == pytest.approx([0.03125, -0.002, 0.025])


def test_a_heading_that_ends_in_gbp_is_not_in_basis_points():
    assert unit_in("value (GBP)") is None
