"""The checks and the register claim only what was done."""

import pytest
from pytest import approx

from aktuar.engine.constants import read_rules
from aktuar.regimes.eiopa_provisions.presentation import checks as provision_checks
from aktuar.regimes.eiopa_provisions.presentation import lines as provisions
from aktuar.show.page import Page
from support import EXAMPLES, paying, refused, with_lines, worked, worked_once

PAYING = {"cash_flows": [{"year": 1, "benefits": 100, "expenses": 1}]}
CLAIMS = {"paid": [{"origin": 2024, 1: 100, 2: 200}, {"origin": 2025, 1: 50}], "cumulative": True}
PREMIUMS = {"combined_ratio": 1, "unearned_premium": 100}


def register(line=PAYING, **keys):
    return {entry.number: entry for entry in worked(**with_lines(a=line) | keys).review.provisions.register}


def said(keys):
    return " ".join(finding.text for finding in worked(**keys).findings)


def test_a_narrow_test_meets_a_guideline_only_in_part():
    entries = {
        entry.number: entry for entry in worked_once(EXAMPLES / "swedish-insurer-2025").review.provisions.register
    }
    assert all(entries[number].is_in_part for number in ("2", "3", "17", "33", "41", "69", "81"))
    # A negative premium provision is all that guideline 75 asks for.
    assert [number for number, entry in entries.items() if entry.standing in ("calculated", "checked")] == ["75"]


def test_every_guideline_with_a_post_or_a_table_says_what_remains():
    guidelines = read_rules("eiopa-guidelines")["guidelines"]
    shown = {number for number, entry in guidelines.items() if {"posts", "simulation", "table"} & entry.keys()}
    assert {number for number in shown if "remains" not in guidelines[number]} == {75}


def test_the_actuarys_statement_completes_a_guideline():
    entry = register(narrative={"guidelines": {"29": "All expenses are allocated by time sheets."}})["29"]
    assert entry.standing == "documented" and entry.evidence


def test_only_the_actuary_can_say_that_a_guideline_does_not_apply():
    assert "not applicable" not in {entry.status for entry in register().values()}
    reason = {"not_applicable": {"70": "We write no non-life business."}}
    assert register(narrative=reason)["70"].status == "not applicable"
    assert "no such guideline" in refused(**with_lines(a=PAYING), narrative={"not_applicable": {"89": "Gone."}})


def test_a_guideline_that_plainly_applies_cannot_be_waived_in_silence():
    keys = with_lines(a={"premium_provision": PREMIUMS}) | {"narrative": {"not_applicable": {"75": "We have none."}}}
    assert "hold what it is about" in said(keys)


@pytest.mark.parametrize("key", ["guidelines", "not_applicable"])
@pytest.mark.parametrize("text", ["TODO", "n/a"])
def test_a_placeholder_leaves_a_guideline_open(key, text):
    narrative = {"narrative": {key: {"19": text}}}
    assert register(**narrative)["19"].status == "open"
    assert "placeholder for guideline 19" in said(with_lines(a=PAYING) | narrative)


def test_a_placeholder_is_no_judgement_and_no_assumption():
    assert register(expert_judgements=[{"subject": "Tail", "judgement": "TBD"}])["24D"].status == "open"
    assert register(expert_judgements=[{"subject": "Tail", "judgement": "1.003"}])["24D"].status == "documented"
    assert "Not stated" in provisions.assumptions(Page(worked(**with_lines(a=PAYING | {"assumptions": "TODO"}))))


@pytest.mark.parametrize("number", ["69", "70", "87"])
def test_a_check_with_nothing_to_look_at_does_not_pass(number):
    assessment = worked(**with_lines(a={"claims": CLAIMS})).review.provisions
    verdicts = [check.verdict for check in assessment.checks if number in check.guidelines]
    assert verdicts and all(verdict.startswith("Not tested for a") for verdict in verdicts)
    assert register({"claims": CLAIMS})[number].status == "open"


def small_beside_large(section=None, **small):
    lines = {"large": {"cash_flows": paying(1e6)}, "small": {"claims": CLAIMS, "premium_provision": PREMIUMS} | small}
    return with_lines(section, rate=0.1, **lines)


def test_a_small_line_is_held_to_its_own_provisions():
    tolerance = worked(**small_beside_large()).review.provisions.tolerances["small"]
    assert tolerance.error == approx(100 - 50 / 1.1**0.5 - 50 / 1.1**1.5)
    assert tolerance.limit == approx(0.02 * (100 + 50 / 1.1**0.5))
    assert "in small are off by" in said(small_beside_large())


@pytest.mark.parametrize("keys", [small_beside_large({"materiality": "7.5 %"}), small_beside_large(materiality=0.075)])
def test_the_case_sets_the_threshold_and_the_report_prints_it(keys):
    assert "are off by" not in said(keys)
    assert "7.5" in provision_checks.materiality(Page(worked(**keys)))


@pytest.mark.parametrize(
    ("section", "line", "key"),
    [
        ({}, {"claims": CLAIMS, "inflation": 0.05}, "`inflation` of a"),
        ({"inflation": 0.05}, {"claims": CLAIMS}, "`inflation` of the provisions"),
        ({}, PAYING | {"inflation": 0.05, "indexation": {"inflation": 0.02}}, "`inflation` of a"),
        ({}, PAYING | {"actual": 5}, "`actual`"),
        ({}, PAYING | {"risk_margin_share": 0.05}, "`risk_margin_share`"),
        ({}, {"as_a_whole": 5, "new_business": 1}, "`new_business`"),
        ({}, {"cash_flows": paying(5, column="discretionary"), "indexation": {"inflation": 0.02}}, "`indexation`"),
        ({}, {"premium_provision": PREMIUMS | {"acquisition_ratio": 0.1}}, "`acquisition_ratio`"),
        ({"risk_margin": {"method": 2, "scr": 1, "correlation": 0.5}}, PAYING, "`correlation`"),
        ({"risk_margin": {"method": 2, "scr": 1}}, {"as_a_whole": 5}, "`scr`"),
        (
            {},
            {
                "claims": CLAIMS,
                "reinsurance": {"net_to_gross": [{"origin": year, "ratio": 1} for year in (2025, 2030)]},
            },
            "`net_to_gross`",
        ),
    ],
)
def test_a_key_without_effect_is_a_finding(section, line, key):
    texts = [finding.text for finding in worked(**with_lines(section, a=line)).findings]
    assert any(key in text and "no effect" in text for text in texts)


def test_inflation_that_other_parts_follow_is_said_to_leave_the_claims_alone():
    text = said(with_lines({"inflation": 0.02}, a={"claims": CLAIMS}, b=PAYING | {"indexation": {"share": 1}}))
    assert "does not raise the claims of a" in text and "no effect" not in text
