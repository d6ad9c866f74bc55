from datetime import date

import pytest

from aktuar import calculate
from aktuar.calculate import work_out
from aktuar.runs.loading import load_case
from support import GUIDE_CASE, HEADER, refused, write_case


def test_a_refusal_lists_every_problem_with_its_line_and_key(tmp_path):
    case = write_case(
        tmp_path,
        "market:\n  propery: {value: 1}\n  equity: {type1: {value: 5}}\n"
        "capital:\n  hybrid_bonds: -1\n  dated_loans: 1\n  dated_loans: 2\n  intangibles:\n"
        "run_off: nowhere.csv\n",
    )
    lines = refused(case).splitlines()
    assert lines[0] == "The input was refused (6 problems):"
    for said in (
        "line 7, market.propery: the key “propery” is unknown; the nearest is property",
        "line 8, market.equity.symmetric_adjustment: the key is missing",
        "line 10, capital.hybrid_bonds: found “-1”; expected an amount, zero or more",
        "line 12: the key “dated_loans” is repeated from case.yaml, line 11",
        "line 13, capital.intangibles: found nothing",
        "line 14, run_off: there is no file “nowhere.csv”",
    ):
        assert any(f"case.yaml, {said}" in line for line in lines), said


def test_one_mistake_gives_one_problem():
    assert "(1 problem)" in refused(GUIDE_CASE, {"portfolios.mod.premium_reserve": "six hundred"})
    assert "(1 problem)" in refused(GUIDE_CASE, {"rules": "no-2020"})
    assert "(1 problem)" in refused(GUIDE_CASE, {"curve.method": "spline"})


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("format", 2, "Upgrade aktuar"),
        ("valuation_date", "2018-02-30", "expected a date"),
        ("unit", 0, "above zero"),
        ("curve", "none", "curve: the key is missing"),
        ("curve.ufr", 0.04, "the method spot does not take this key"),
        ("portfolios.nyfast.guarantee_premium", 5, "zero or less"),
        ("portfolios.nyfast.strengthening_by_customers", -51, "a part of strengthening_need"),
        ("portfolios.mod.biometric_margin", -1, "would be lost"),
        ("portfolios.ettar.premium_fund", 1, "would be lost"),
        ("portfolios.invvalg.biometric_correction", 1, "would be lost"),
        ("portfolios.gammel", {"premium_reserve": 1}, "gammel.duration: the key is missing"),
        ("portfolios.mod.premium_reserve", 601, "within 0.1 %"),
        ("operational", "none", "unit_linked_cost_share: the key is missing"),
        ("market.bonds.foreign", {"value": 1}, "foreign.duration: the key is missing"),
        ("market.spread.classes.A", {"value": 1}, "A.duration: the key is missing"),
        ("market.equity", {"index": 100}, "index_average: the key is missing"),
        ("market.concentration", [{"counterparty": "X", "exposure": 1}], "rating: the key is missing"),
        ("market.property", 500, "expected keys under it"),
        ("life", {"lower_mortality": 5}, "best_estimate: the key is missing"),
        ("counterparty.loss_with_reinsurance", 51, "expected at most"),
        ("capital.unpaid_capital", 301, "expected at most"),
        ("run_off.0.year", 2, "only be set as a whole"),
        ("narrative.comments.Q.99", "Text", "there is no such post"),
        ("narrative.opinion", "opinion.md", "there is no file"),
        ("narrative.opinion", "opinion.docx", "expected Markdown"),
        ("signed.by", "Someone", "signed.date: the key is missing"),
        ("undertaking", "a\x07b", "control character"),
    ],
)
def test_keys_that_do_not_fit_are_refused(key, value, said):
    assert said in refused(GUIDE_CASE, {key: value})


def test_an_absent_file_with_a_long_path_is_named_by_the_end_of_it():
    said = refused(GUIDE_CASE, {"run_off": "a long way down/" * 9 + "absent.csv"})
    assert "there is no file “…" in said and "a long way down/absent.csv” in " in said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "undertaking: the key is missing"),
        ("- a\n- b\n", "expected keys"),
        (HEADER + "capital:\n\tdated_loans: 1\n", "line 7: this is not valid YAML"),
        (HEADER + "capital: {dated_loans: 1,5}\n", "a comma inside braces"),
        (HEADER + "life: &a {parts: *a}\n", "without end"),
        (HEADER + "life: " + "[" * 10_000, "nesting depth"),
        (HEADER + "extends: case.yaml\n", "extends this file in turn"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_file_that_is_no_case_is_refused(tmp_path, text, said):
    (tmp_path / "case.yaml").write_text(text, encoding="utf-8")
    assert said in refused(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_stays_text_in_any_usual_encoding(tmp_path, encoding):
    rows = "counterparty:\n  deposits:\n  - {counterparty: NO, rating: A, amount: 1}\n"
    rows += "  - {counterparty: 012, group: Blåbær, rating: A, amount: 1}\n"
    (tmp_path / "case.yaml").write_text(HEADER + rows, encoding=encoding, newline="\r\n")
    assert work_out(tmp_path).model["default_loss"].rows.labels == ("Blåbær", "NO")


def test_a_case_extends_another_with_its_files_and_without_its_signature(tmp_path):
    shared = "capital: {dated_loans: 1, hybrid_bonds: 2}\nnarrative: {opinion: opinion.md}\n"
    shared += "signed: {by: X, date: 2018-01-01}\n"
    write_case(tmp_path, shared, "common.yaml")
    (tmp_path / "opinion.md").write_text("Adequate.")
    (tmp_path / "year").mkdir()
    (tmp_path / "year" / "case.yaml").write_text("extends: ../common.yaml\ncapital: {hybrid_bonds: 5}\n")
    keys = load_case(tmp_path / "year").keys
    assert (keys.capital.dated_loans, keys.capital.hybrid_bonds, keys.narrative.opinion, keys.signed) == (
        1,
        5,
        "Adequate.",
        None,
    )


def test_amounts_are_not_inherited_into_another_unit(tmp_path):
    write_case(tmp_path, "capital: {dated_loans: 1}\n", "common.yaml")
    (tmp_path / "case.yaml").write_text("extends: common.yaml\nunit: 1000\n")
    assert "common.yaml has another unit" in refused(tmp_path)


def test_braces_in_an_override_are_keys_for_a_section_and_text_for_a_value():
    narrative = load_case(
        GUIDE_CASE, {"narrative.comments": "{Q.9: Yes}", "narrative.opinion": "[Draft]"}
    ).keys.narrative
    assert (narrative.comments, narrative.opinion) == ({"Q.9": "Yes"}, "[Draft]")


def test_an_override_replaces_a_key_and_is_traced_and_reported():
    calculation = work_out(GUIDE_CASE, {"market.property.value": 800, "signed": {"by": "X", "date": date(2018, 8, 1)}})
    assert calculation.model.results["D.4"] == 195
    assert calculation.model["property_value"].source == "--set, market.property.value"
    assert "signature was not given" in next(
        finding.text for finding in calculation.findings if finding.where == "signed"
    )


def test_beta_may_be_typed_for_its_letter():
    result = calculate(GUIDE_CASE, {"narrative.comments.beta.3": "Text"})
    assert result["beta.3.mod"] == result.get("beta.3") == result["β.3"] and "beta.3" in result
