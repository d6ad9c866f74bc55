import pytest

from aktuar import calculate
from support import refused, write_case

CASE = """
curve: {method: spot, spots: [{maturity: 1, rate: 3 %}]}
members:
  table: m.csv
  tariff: {mortality: {basis: K2013-longevity}}
  best_estimate: {mortality: {basis: K2013-death}}
"""
HEADING = "id,portfolio,sex,birth_date,guaranteed_rate,old_age_pension,disability_degree\n"
ROWS = ["007,mod,M,1950-03-04,0.03,1200.5,", "7,mod,F,1980-11-30,0.025,800,0.5"]
NORDIC = (
    "Medlemmer;;\n\nMedlemsnr;Portefølje;Kjønn;Fødselsdato;Grunnlagsrente;Alderspensjon;Uføregrad\n"
    '007; mod ;{};04.03.1950;3 %;1 200,5;\n;;;;;;\n"7";MOD;{};30.11.1980;2,5 %;800;50 %\nSum;;;;;2 000,5;\n'
)


def case(folder, text):
    (folder / "m.csv").write_text(text, encoding="cp1252")
    return write_case(folder, CASE)


@pytest.mark.parametrize("sexes", [("M", "K"), ("mann", "kvinne"), ("1", "2"), ("m", "f")])
def test_a_member_file_is_read_however_it_is_written(tmp_path, sexes):
    plain = calculate(case(tmp_path, HEADING + "\n".join(ROWS)))
    assert plain["B.1"] > 10_000
    assert calculate(case(tmp_path, NORDIC.format(*sexes))) == plain


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("P{},mod,M,2031-05-17,0.03,4321,", "the birth date is after the valuation date"),
        ("P{},mod,M,1871-05-17,0.03,4321,", "more than 120 years back"),
        ("P{},mod,M,17.05.61,0.03,4321,", "two-digit year is ambiguous"),
        ("P{},mod,M,170561,0.03,4321,", "two-digit year is ambiguous"),
        ("P{},mod,M,1961-05-17,0.03,-4321,", "expected an amount, zero or more"),
        ("P{},mod,M,1961-05-17,0.03,4321,50", "expected a share from 0 to 1"),
        ("P{},mod,M,1961-05-17,3,4321,", "is a % sign missing"),
        ("P{},modd,M,1961-05-17,0.03,4321,", "portfolio is unknown; expected one of nyfast"),
        ("P{},mod,,1961-05-17,0.03,4321,", "the cell is empty"),
        ("P0,mod,M,196{}-05-17,0.03,4321,", "one id has two birth dates"),
    ],
)
def test_bad_rows_are_refused_together_by_number_and_without_their_data(tmp_path, row, said):
    message = refused(case(tmp_path, HEADING + "\n".join([*ROWS, *(row.format(at) for at in range(8))])))
    assert "(1 problem)" in message and "rows 4, 5, 6, 7, 8 and 3 more" in message and said in message
    assert not any(secret in message for secret in ("P0", "05-17", "17.05", "1705", "4321"))


def test_every_kind_of_fault_is_listed_at_once(tmp_path):
    rows = ["1,mod,M,2031-05-17,0.03,1,", "2,x,M,1961-05-17,0.03,-1,2"]
    assert "(4 problems)" in refused(case(tmp_path, HEADING + "\n".join(rows)))


def test_a_file_without_a_header_is_refused_without_quoting_its_first_row(tmp_path):
    assert "1950" not in refused(case(tmp_path, "\n".join(ROWS)))


def test_ids_that_excel_has_rounded_are_refused(tmp_path):
    assert "export them as text" in refused(case(tmp_path, HEADING + ROWS[0].replace("007", "1.70574E+10")))


def test_a_file_that_is_cut_off_is_refused(tmp_path):
    assert "is the file cut off?" in refused(case(tmp_path, HEADING + "\n".join([ROWS[0]] * 30)[:-4]))
