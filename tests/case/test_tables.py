import pytest
import xlsxwriter

from aktuar.case import load_case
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
            "d.csv, row 2, counterparty.deposits.amount: found “1,250”, which can be read two ways",
        ),
        ("counterparty,rating,amount\nX,A,1\nY,A,\n", "d.csv, row 3, counterparty.deposits.amount: the cell is empty"),
        ("counterparty,rating,amount\nX,A,1,5\n", "d.csv, row 2: found “5” under no heading"),
        ("counterparty,rating,amout\nX,A,1\n", "the nearest is amount"),
        ("counterparty,rating,amount,amount\nX,A,1,2\n", "the column amount is repeated"),
        ("counterparty,rating,amount\nX,A,1\nTotal,,1\n", "row 3, counterparty.deposits.rating"),
        ("counterparty;rating;amount\nX;A;1.250\nY;A;800\n", "can be read two ways"),
        ("counterparty,rating,amount\nX,A,1\nSum,A,1\n", "counted twice"),
        ("counterparty,rating,amount\n", "no rows"),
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
    assert "name the sheet" in refused(write_case(tmp_path, "counterparty: {deposits: data.xlsx}\n"))


@pytest.mark.parametrize(("stored", "said"), [("#N/A", "#N/A"), ("", "WITHOUT A STORED VALUE")])
def test_an_error_or_an_uncalculated_formula_is_never_read_as_zero(tmp_path, stored, said):
    workbook(tmp_path, ["counterparty", "rating", "value", "collateral"], ["X", "A", 5, ("=NA()", None, stored)])
    message = refused(write_case(tmp_path, "counterparty: {derivatives: data.xlsx#Rows}\n"))
    assert "data.xlsx, sheet Rows, row 4, collateral" in message and said in message
