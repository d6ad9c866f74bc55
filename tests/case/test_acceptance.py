"""Findings that the actuary has accepted."""

import json

import pytest

from aktuar.calculate import work_out
from aktuar.forms.new_case import start_case
from aktuar.runs.loading import load_case
from aktuar.show.listings import listing
from aktuar.show.page import Page
from support import flat, worked, write_case

HEALTH = {"code": "risk_absent", "where": "health", "reason": "Sold in <b>2016</b>"}


def places(findings):
    return {(finding.code, finding.where) for finding in findings}


def test_an_accepted_finding_leaves_the_open_ones_and_stays_in_the_results_with_its_reason():
    plain, accepting = worked(accepted_findings=[]), worked(accepted_findings=[HEALTH])
    assert places(plain.findings) ^ places(accepting.findings) == {("risk_absent", "health")}
    assert [(finding.where, reason) for finding, reason in accepting.accepted] == [("health", HEALTH["reason"])]
    stored = json.loads(accepting.as_json())["findings"]
    assert len(stored) == len(plain.findings)
    assert [(row["where"], row["accepted"]) for row in stored if "accepted" in row] == [("health", HEALTH["reason"])]


def test_the_pages_move_it_to_a_list_of_its_own_and_the_check_has_not_passed():
    page = Page(worked(accepted_findings=[HEALTH]))
    accepted = listing(page, "accepted_findings")
    assert "no health risk" in accepted and "Sold in &lt;b&gt;2016" in accepted
    assert listing(page, "findings").endswith(accepted) and listing(page, "findings").count("no health risk") == 1
    assert "no health risk" not in listing(page, "warnings") and "has accepted" in listing(page, "warnings")
    assert "Accepted. " in listing(page, "checks") and "Sold in &lt;b&gt;2016" in listing(page, "checks")
    assert listing(Page(worked()), "accepted_findings") == ""


def test_the_board_is_not_told_of_unstated_duties_that_are_accepted():
    duties = {"code": "duties_unstated", "where": "narrative.duties", "reason": "They are in a separate letter"}
    assert "no statement" in listing(Page(worked()), "warnings")
    assert "no statement" not in listing(Page(worked(accepted_findings=[duties])), "warnings")


@pytest.mark.parametrize("slip", [{"code": "risk_missing"}, {"where": "healt"}])
def test_an_acceptance_that_matches_nothing_is_a_finding_that_cannot_be_accepted(slip):
    itself = {"code": "acceptance_unmatched", "where": "accepted_findings", "reason": "It is harmless"}
    calculation = worked(accepted_findings=[HEALTH | slip, itself])
    assert [finding.code for finding in calculation.findings].count("acceptance_unmatched") == 2
    assert calculation.accepted == []


@pytest.mark.parametrize("reason", ["TODO", "n/a", " ", None])
def test_a_placeholder_is_no_reason(reason):
    calculation = worked(accepted_findings=[HEALTH | {"reason": reason}])
    expected = {("risk_absent", "health"), ("acceptance_without_reason", "accepted_findings")}
    assert expected <= places(calculation.findings) and calculation.accepted == []


@pytest.mark.parametrize(
    ("code", "where", "keys"),
    [
        ("what_if", "what_if", {"what_if.equity": -0.3}),
        ("typed_constants", "constants", {"constants.property_fall": "30 %"}),
        ("own_post", "formulas.X.1", {"formulas.X.1": {"formula": "2 * A.8", "reason": "For the board"}}),
        ("signed_case_overridden", "signed", {"signed": {"by": "A. Berg", "date": "2018-02-01"}}),
        ("case_overridden", "--set", {}),
    ],
)
def test_what_says_that_the_figures_are_not_the_real_ones_stays_on_page_one(code, where, keys):
    calculation = worked(**keys, accepted_findings=[{"code": code, "where": where, "reason": "Known"}])
    assert {(code, where), ("acceptance_of_departure", "accepted_findings")} <= places(calculation.findings)
    assert calculation.accepted == []


def test_a_form_has_the_table_and_a_case_with_only_a_curve_stays_one(tmp_path):
    case = write_case(tmp_path, f"curve: {json.dumps(flat(0.03))}\naccepted_findings: {json.dumps([HEALTH])}\n")
    calculation = work_out(start_case(tmp_path / "form", load_case(case), as_workbook=True))
    assert calculation.case.is_curve_only and [reason for _, reason in calculation.accepted] == [HEALTH["reason"]]
