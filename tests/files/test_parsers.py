"""Our own parsers give a value or a refusal for any text, and read back what was written."""

import csv
import io
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aktuar import InputError
from aktuar.actuarial.claims.keys import Payment
from aktuar.actuarial.holdings.keys import Holding
from aktuar.actuarial.members.keys import Member, MortalityRate
from aktuar.case.tables.layouts import layout_of
from aktuar.files import notation
from aktuar.files.checked import checked_table
from aktuar.files.csv_output import as_csv, as_text
from aktuar.files.layout import Settings
from aktuar.files.life_tables import life_table_grid
from aktuar.files.table import grid_of, knows, read_cells
from aktuar.files.triangles import knows_triangles, triangle_grid
from aktuar.regimes.norway.counterparty.keys import Derivative

ALMOST_NUMBERS = st.text("0123456789.,-+−() e%bp/:T‰'_\xa0", max_size=14) | st.text(max_size=8)
WORDS = [
    "",
    "1",
    "2",
    "12",
    "2024",
    "2025",
    "2025-12",
    "1.234",
    "0,5",
    "NA",
    "Total",
    "Sum x",
    '"',
    "M",
    "bond",
    "A",
    "qx men",
]
HEADINGS = ["origin", "dev", "value", "name", "kind", "id", "sex", "age", "qx", "birth_date", "amount", "rate (%)"]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("parsers") / "t.csv"


def table(file, text, row_type, as_grid=grid_of, knows_headings=knows):
    file.write_text(text, encoding="utf-8", newline="")
    layout = layout_of(row_type)
    return checked_table(as_grid(read_cells(file, None, knows_headings(layout, Settings())), layout, Settings()))


@settings(max_examples=1500)
@given(ALMOST_NUMBERS)
@pytest.mark.slow
def test_any_text_is_a_finite_number_a_date_or_a_refusal(text):
    for read in (notation.number, notation.fraction, notation.maturity, notation.year_of_age):
        with suppress(ValueError):
            assert abs(read(text)) <= 1e18
    for read in (notation.calendar_date, notation.month_end):
        with suppress(ValueError):
            assert isinstance(read(text), date)


@given(
    st.lists(st.decimals(-(10**11), 10**11, places=3), min_size=1, max_size=8),
    st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("\xa0", ",")]),
)
def test_a_column_of_numbers_is_read_back_in_every_locale(file, numbers, marks):
    numbers = [*numbers, Decimal("0.5")]
    written = (f"{number:,}".translate(str.maketrans(dict(zip(",.", marks, strict=True)))) for number in numbers)
    text = "counterparty;rating;value\n" + "".join(f"X;A;{cell}\n" for cell in written)
    assert table(file, text, Derivative)["value"].tolist() == list(map(float, numbers))


@given(
    st.dates(date(1900, 1, 1), date(2099, 12, 31)),
    st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%Y%m%d", "%d %b %Y", "%Y-%m-%d 00:00:00"]),
)
def test_a_date_is_read_back(day, pattern):
    assert notation.calendar_date(day.strftime(pattern)) == day


@given(
    st.permutations(["Navn", "KIND", " Markedsverdi "]),
    st.lists(st.sampled_from([[], ["Report"], ["Date", "2025-12-31"], ["Value", "in NOK"]]), max_size=4),
    st.sampled_from(",;\t|"),
    st.text('aø,;" ', min_size=1, max_size=6).map(lambda name: " ".join(f"x{name}x".split())),
)
def test_a_header_is_found_under_any_titles_in_any_order(file, headings, titles, delimiter, name):
    cells, written = {"Navn": name, "KIND": "property", " Markedsverdi ": "12"}, io.StringIO()
    csv.writer(written, delimiter=delimiter).writerows([*titles, headings, [cells[heading] for heading in headings]])
    assert table(file, written.getvalue(), Holding)[["name", "value", "row"]].values.tolist() == [
        [name, 12, len(titles) + 2]
    ]


@given(st.integers(1, 7), st.sampled_from([(0, 1), (1, 1), (12, 12)]), st.sampled_from(["", "NA"]), st.data())
def test_a_wide_triangle_is_read_back(file, size, lags, blank, data):
    developments = [lags[0] + lags[1] * at for at in range(size)]
    paid = {
        (2019 + row, lag): data.draw(st.integers(-99, 2100))
        for row in range(size)
        for lag in developments[: size - row]
    }
    rows = [[origin, *(paid.get((origin, lag), blank) for lag in developments)] for origin in range(2019, 2019 + size)]
    read = table(file, as_csv([["origin", *developments], *rows]), Payment, triangle_grid, knows_triangles)
    assert {(int(row.origin), int(row.development)): row.values for row in read.itertuples()} == paid


@settings(max_examples=250)
@given(
    st.lists(st.lists(st.sampled_from(WORDS + HEADINGS), max_size=5), max_size=5),
    st.sampled_from(",;"),
    st.sampled_from(["", "name,kind,value\n", "origin,1,2\n", "age,qx men\n"]),
)
@pytest.mark.slow
def test_any_file_is_a_table_or_a_refusal(file, rows, delimiter, header):
    text = header.replace(",", delimiter) + "\n".join(map(delimiter.join, rows))
    for row_type, as_grid in (
        (Holding, grid_of),
        (Member, grid_of),
        (Payment, triangle_grid),
        (MortalityRate, life_table_grid),
    ):
        try:
            assert set(layout_of(row_type).required) <= set(table(file, text, row_type, as_grid))
        except InputError as refusal:
            assert all(problem.place.startswith("t.csv") for problem in refusal.problems)


@settings(max_examples=300)
@given(st.text('a=+-@;,"\t\n ', max_size=8), st.sampled_from(",;\t"))
def test_no_cell_that_we_write_starts_a_formula_whichever_separator_splits_it(name, delimiter):
    written = as_csv([["x", as_text(name), 1], [as_text(name), "x"]])
    cells = (cell for row in csv.reader(io.StringIO(written), delimiter=delimiter) for cell in row)
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
