"""`init --from` last period's run or case, and the follow-up of its recommendations."""

import json
import shutil

import pytest
import yaml

from aktuar import calculate
from aktuar.analysis.verification import verify
from aktuar.calculate import work_out
from aktuar.case.narrative import Narrative
from aktuar.case.recommendations import to_follow_up
from aktuar.forms.new_case import start_case, what_is_left
from aktuar.forms.yaml_edits import with_key, without_key
from aktuar.runs.loading import load_case
from aktuar.show.listings import listing
from aktuar.show.page import Page
from support import (
    BARE,
    flat,
    member,
    paying,
    policy,
    refused,
    stored_run,
    with_lines,
    with_members,
    with_policies,
    worked,
    write_case,
)

LAST_YEAR = """\
undertaking: Fictional fund
valuation_date: 2025-12-31
currency: NOK
rules: no-2019
extends: ../shared/supplier.yaml
members:
  table: ../shared/uttrekk.csv  # from the administrator
counterparty: {other_exposures: 11, premiums_not_due: 23}
accepted_findings:
  - {code: risk_absent, where: health, reason: The fund has no health cover}
  - {code: same_members, where: members.table, reason: Updated yearly}
narrative:
  opinion: The provisions are adequate.
  recommendations: |
    - Review the tariff.
    - Sell <equities>.
  # A comment that must stay
  duties: {data: The data were reconciled.}
signed: {by: A. Berg, date: 2026-02-16}
"""
SUPPLIER = """\
curve: {method: spot, file: ../curves/spot.csv}
members:
  table: {columns: {Medlem: id}}
  tariff: {mortality: {basis: K2013-longevity}}
  best_estimate: {mortality: {basis: K2013-longevity}}
"""
MEMBERS = "Medlem,portfolio,sex,birth_date,guaranteed_rate,old_age_pension\n" + "".join(
    f"{number},mod,M,196{number}-03-17,3 %,100\n" for number in range(6)
)


@pytest.fixture
def last_year(tmp_path):
    files = {"2025/case.yaml": LAST_YEAR, "shared/supplier.yaml": SUPPLIER, "shared/uttrekk.csv": MEMBERS}
    for name, text in (files | {"curves/spot.csv": "maturity,rate\n1,3 %\n150,3 %\n"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "2025"


def assert_follows(new, old):
    calculation = work_out(new, {"valuation_date": "2026-12-31"})
    keys = calculation.case.keys
    assert (keys.signed, keys.narrative.recommendations) == (None, None)
    assert calculation.previous.recorded.posts == calculate(old)
    assert [row.recommendation for row in keys.narrative.follow_up] == ["Review the tariff.", "Sell <equities>."]
    assert [row.code for row in keys.accepted_findings] == ["risk_absent"]
    left_over = {"same_opinion", "same_statements", "same_members", "same_curve", "same_inputs", "follow_up_unstated"}
    assert left_over <= {finding.code for finding in calculation.findings}


@pytest.mark.parametrize("as_workbook", [False, True])
def test_a_signed_run_starts_the_next_period_once_the_member_file_is_supplied(last_year, tmp_path, as_workbook):
    run = load_case(stored_run(last_year, tmp_path / "run"))
    new = start_case(tmp_path / "2026", run, as_workbook)
    assert "uttrekk.csv" in refused(new) and "uttrekk.csv" in " ".join(what_is_left(run, follows=True))
    assert not [file for file in new.parent.rglob("*") if file.suffix == ".json"]
    shutil.copy(tmp_path / "shared/uttrekk.csv", new.parent)
    assert_follows(new, last_year)
    assert as_workbook or "# A comment that must stay" in new.read_text(encoding="utf-8")


@pytest.mark.parametrize("as_workbook", [False, True])
def test_so_does_a_case(last_year, tmp_path, as_workbook):
    assert_follows(start_case(tmp_path / "2026", load_case(last_year), as_workbook, follows=True), last_year)


def test_so_does_the_run_of_a_form(last_year, tmp_path):
    form = start_case(tmp_path / "form", load_case(last_year), as_workbook=True)
    new = start_case(tmp_path / "2026", load_case(stored_run(form, tmp_path / "run")))
    shutil.copy(tmp_path / "shared/uttrekk.csv", new.parent)
    assert_follows(new, last_year)


@pytest.mark.parametrize("as_workbook", [False, True])
@pytest.mark.parametrize(
    ("keys", "name"),
    [
        (with_members(member(old_age_pension=100)), "members.csv"),
        (with_policies(policy(sum_assured=100)) | {"technical_provisions.risk_margin": "none"}, "a-policies.csv"),
    ],
)
def test_rows_that_were_typed_become_a_file_to_supply(keys, name, as_workbook, tmp_path):
    typed = {key: value for key, value in keys.items() if "." not in key}
    (tmp_path / "case.yaml").write_text(json.dumps({"undertaking": "Fictional", "currency": "NOK"} | typed))
    new = start_case(tmp_path / "next", load_case(stored_run(tmp_path, tmp_path / "run")), as_workbook)
    assert f"there is no file “{name}”" in refused(new)


def test_last_periods_cash_flows_are_noticed_under_a_new_curve(tmp_path):
    keys = with_lines(a={"cash_flows": paying(10, 20)})
    (tmp_path / "case.yaml").write_text(json.dumps({"undertaking": "Fictional", "currency": "NOK"} | keys))
    new = start_case(tmp_path / "next", load_case(tmp_path), follows=True)
    later = {"valuation_date": "2026-12-31", "curve": flat(0.04)}
    assert "same_tables" in {finding.code for finding in work_out(new, later).findings}
    later["technical_provisions.lines.a.cash_flows"] = paying(20)
    assert "same_tables" not in {finding.code for finding in work_out(new, later).findings}


@pytest.mark.parametrize("previous", ["old", "run"])
def test_last_periods_policy_file_is_noticed_and_the_run_is_verified_without_it(previous, tmp_path):
    keys = {"undertaking": "Fictional", "currency": "NOK"} | with_policies(table="policies.csv")
    rows = "id,sex,birth_date,term,sum_assured\nP1,F,1980-05-01,10,{}\n"
    for name, own in {"old": {}, "new": {"valuation_date": "2026-12-31", "previous": f"../{previous}"}}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "case.yaml").write_text(json.dumps(keys | own))
        (tmp_path / name / "policies.csv").write_text(rows.format(100))
    stored_run(tmp_path / "old", tmp_path / "run")
    assert "same_tables" in {finding.code for finding in work_out(tmp_path / "new").findings}
    assert not verify(stored_run(tmp_path / "new", tmp_path / "new-run")).differences
    (tmp_path / "new/policies.csv").write_text(rows.format(101))
    assert "same_tables" not in {finding.code for finding in work_out(tmp_path / "new").findings}


@pytest.mark.parametrize("outcome", ["TODO", "", None])
def test_an_outcome_that_is_not_stated_is_shown_so_and_is_a_finding(outcome):
    rows = [{"recommendation": "Sell <b>", "outcome": "Done in *May*."}, {"recommendation": "Buy", "outcome": outcome}]
    calculation = worked(**{"narrative.follow_up": rows})
    shown = listing(Page(calculation), "follow_up")
    assert "Sell &lt;b&gt;" in shown and "<em>May</em>" in shown and shown.count("Not stated.") == 1
    assert [finding.values for finding in calculation.findings if finding.code == "follow_up_unstated"] == [
        {"count": 1}
    ]
    assert to_follow_up(calculation.case.keys.narrative) == ["Buy"]


def test_a_case_that_is_silent_shows_the_previous_periods_recommendations(tmp_path):
    old = write_case(tmp_path, "narrative: {recommendations: Review the tariff.}\n")
    shown = listing(Page(worked(previous=old)), "follow_up")
    assert "Review the tariff." in shown and "Not stated." in shown
    assert listing(Page(worked()), "follow_up") == listing(Page(worked(previous=BARE)), "follow_up") == ""


def test_each_item_and_each_paragraph_is_one_recommendation():
    text = "We advise:\n\n1. Sell,\n   slowly.\n   - Bonds first\n2. Buy.\n\nReview the tariff."
    expected = ["We advise:\n\nSell,\nslowly.\n- Bonds first", "Buy.", "Review the tariff."]
    assert to_follow_up(Narrative.model_construct(recommendations=text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "a:\n  b: |\n    one\n\n  # kept\n  c: x\nd: y",
        "a:\n    c: x  # kept\n    b:\n    - one\n    - {two: 2}\nd: y\n",
        "a: {b: 'one', c: x}  # kept\nd: y\n",
        "{d: y,  # kept\n a: {c: x, b: [one]}}",
    ],
)
def test_an_edit_changes_one_key_and_keeps_the_comments(text):
    assert yaml.safe_load(without_key(text, ("a", "b"))) == {"a": {"c": "x"}, "d": "y"}
    edited = with_key(with_key(text, ("a", "b"), [{"e": "f: g\nh"}]), ("i", "j"), "k")
    assert yaml.safe_load(edited) == {"a": {"b": [{"e": "f: g\nh"}], "c": "x"}, "d": "y", "i": {"j": "k"}}
    assert "# kept" in edited
