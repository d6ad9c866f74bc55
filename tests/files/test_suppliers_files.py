"""An insurer's files are read as they came: one export for several lines, a list of treaties, a table for two sexes."""

import math

import pytest
import yaml
from pytest import approx

from aktuar.calculate import work_out
from regimes.solvency_2.insurers import insurer, policies, triangle, written
from support import refused

PAYMENTS = "Gren;År;Ersättningar\nBrand;1;100\nSTÖLD;2;20\nAnsvar;1;3\nSumma;;123\n"
CLAIMS = {
    "paid": triangle({2023: [50, 80, 90], 2024: [60, 95], 2025: [70]}),
    "cumulative": True,
    "large_claims": [{"claim": "Fire", "origin": 2025, "development": 0, "paid": 5, "incurred": 45}],
}


def case(folder, text, lines, **section):
    (folder / "t.csv").write_text(text, encoding="cp1252")
    return written(
        folder, insurer(lines=lines, section=section, curve={"method": "spot", "spots": [{"maturity": 1, "rate": 0}]})
    )


def of_rows(folder, **chosen):
    lines = {name: {"business": 7, "cash_flows": {"file": "t.csv", "only": only}} for name, only in chosen.items()}
    return case(folder, PAYMENTS, lines)


def test_each_line_takes_its_own_rows_of_one_file(tmp_path):
    done = work_out(of_rows(tmp_path, a={"Gren": ["brand", "Stöld"]}, b={"gren": "Ansvar"}))
    assert [done.model.results[f"TP.cash_flows.{name}"] for name in "ab"] == approx([120, 3])
    assert done.case.findings == ()


def test_rows_that_no_line_takes_are_a_warning(tmp_path):
    [finding] = work_out(of_rows(tmp_path, a={"Gren": "Brand"}, b={"Gren": "Ansvar"})).case.findings
    assert finding.code == "rows_untaken" and "t.csv, row 3" in finding.text


@pytest.mark.parametrize(
    ("only", "reason"),
    [
        ({"Gren": ["Brand", "Motor"]}, "no row has “Motor” under “Gren”"),
        ({"Klass": "Brand"}, "the column “Klass”, by which `only` chooses rows, is missing"),
        ({"Gren": "Brand", "year": "2"}, "no row has all"),
        ("Brand", "expected headings, each with a code"),
    ],
)
def test_a_choice_of_rows_that_cannot_be_met_is_refused(tmp_path, only, reason):
    assert reason in str(refused(of_rows(tmp_path, a=only)))


def test_rows_are_not_chosen_in_a_wide_triangle(tmp_path):
    claims = {"paid": {"file": "t.csv", "only": {"origin": "2025"}}, "cumulative": True}
    folder = case(tmp_path, "origin;0;1\n2024;5;6\n2025;5;\n", {"a": {"business": 7, "claims": claims}})
    assert "`only`" in str(refused(folder))


def reinsured(folder, treaties, text=""):
    line = {"business": 7, "claims": CLAIMS, "reinsurance": {"treaties": treaties}}
    return case(folder, text, {"a": line}, reinsurers=[{"name": "Re", "default_probability": "1 %"}])


def test_a_file_of_treaties_cedes_what_the_typed_ones_do(tmp_path):
    typed = [{"share": 0.2, "placed": {"Re": "100 %"}}, {"retention": 10, "limit": 15}]
    expected = work_out(reinsured(tmp_path, typed)).model.results
    # The last row has nothing but amounts, as a total has.
    text = "Program\n\nÅterförsäkrare;share;Självbehåll;Limit\nRe;20 %;;\n;;10;15\n"
    assert work_out(reinsured(tmp_path, "t.csv", text)).model.results == expected


def test_a_total_among_the_treaties_is_no_treaty(tmp_path):
    text = "comment;retention;limit\nLow;10;5\nHigh;10;5\nSumma;20;10\n"
    assert (
        len(work_out(reinsured(tmp_path, "t.csv", text)).case.keys.technical_provisions.lines["a"].reinsurance.treaties)
        == 2
    )


@pytest.mark.parametrize(
    ("keys", "reason"),
    [({"reinsurer": "Other"}, "has no row for Other"), ({"reinsurer": "Re", "placed": {"Re": "100 %"}}, "keep one")],
)
def test_a_treatys_reinsurer_must_be_known_and_given_once(tmp_path, keys, reason):
    assert reason in str(refused(reinsured(tmp_path, [{"share": 0.2} | keys])))


def test_a_life_table_headed_by_the_sexes_alone_gets_a_mapping_that_works(tmp_path):
    def insured(table):
        keys = policies("protection", {"sum_assured": 1000, "term": 1, "sex": "F"}, mortality={"table": table}, lapse=0)
        return case(tmp_path, "Ålder;Män;Kvinnor\n0;0,02;0,01\n", {"a": {"business": 32, "policies": keys}})

    mapping = str(refused(insured("t.csv"))).partition("intensity or probability:")[2].replace("?", "intensity")
    results = work_out(insured({"file": "t.csv"} | yaml.safe_load(mapping))).model.results
    assert results["TP.cash_flows.a"] == approx(1000 * (1 - math.exp(-0.01)))
