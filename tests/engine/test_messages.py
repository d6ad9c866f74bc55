"""A finding is a code, a template and values, and is put into words when it is shown."""

import json
from dataclasses import replace
from datetime import date

import pytest

from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import stored_finding, warning
from aktuar.engine.messages import phrase
from aktuar.show.translation import catalogue
from support import worked

ENGLISH = NumberStyle("NOK", 1e6)
NORWEGIAN = NumberStyle("NOK", 1e6, "nb", catalogue("nb"))


@pytest.mark.parametrize(
    ("form", "value", "english", "norwegian"),
    [
        (",.1f", 1234.5, "1,234.5", "1\xa0234,5"),
        (".2f %", 0.0525, "5.25 %", "5,25 %"),
        ("+g bp", 0.00125, "+12.5 bp", "+12,5 bp"),
        ("", date(2025, 5, 1), "2025-05-01", "01.05.2025"),
        ("long", date(2025, 5, 1), "1 May 2025", "1. mai 2025"),
        ("", ENGLISH.quantity(1234.56), "NOK\xa01,234.6 million", "NOK\xa01\xa0234,6 millioner"),
        ("+", ENGLISH.quantity(0.2, Unit.RATE), "+20\xa0%", "+20\xa0%"),
        ("pp", ENGLISH.quantity(-0.005, Unit.RATE), "−0.5\xa0pp", "−0,5\xa0pp"),
        ("", phrase("equity risk"), "equity risk", "aksjerisiko"),
    ],
)
def test_a_value_is_printed_in_the_readers_style(form, value, english, norwegian):
    message = phrase(f"{{value:{form}}}", value=value)
    style = replace(NORWEGIAN, catalogue=catalogue("nb") | {message.template: message.template})
    assert (message.text, message.said(style)) == (english, norwegian)


@pytest.mark.parametrize(
    ("form", "value", "expected"),
    [
        ("year/years", 1, "1 year"),
        ("year/years", 3, "3 years"),
        ("year/years", [2021], "year 2021"),
        ("year/years", [1, 2, 3], "years 1, 2 and 3"),
        ("and", list("abcde"), "a, b, c, d and e"),
        ("and", list("abcdef"), "a, b, c, d and 2 more"),
        ("", ["a", "b"], "a, b"),
        (";", ["a", "b"], "a; b"),
        ("code", ["a", "b"], "`a`, `b`"),
        ("g", [1.0, 2.5], "1, 2.5"),
    ],
)
def test_counts_and_lists(form, value, expected):
    assert phrase(f"{{value:{form}}}", value=value).text == expected


@pytest.mark.parametrize("name", ["Capital", "equity risk", "Fund 2.5 of 2025-12-31", "{name} {0} {", "100 %s"])
def test_a_users_text_is_neither_translated_nor_interpreted(name):
    finding = warning("other", "previous", "The previous period is that of another undertaking, {name}.", name=name)
    assert finding.said(NORWEGIAN) == f"Forrige periode gjelder et annet foretak, {name}."
    assert finding.about(name).text == f"{name}: The previous period is that of another undertaking, {name}."


def test_a_template_without_a_translation_stays_english_with_local_numbers():
    message = phrase("The limit is 2.5, and {amount} is used.", amount=ENGLISH.quantity(1.5))
    assert message.said(NORWEGIAN) == "The limit is 2,5, and NOK\xa01,5 million is used."


def test_a_stored_finding_keeps_its_text_and_its_code():
    stored = {"level": "note", "where": "members.table", "text": "The column “{a}” is odd."}
    assert stored_finding(**stored, code="odd").as_result() == stored | {"code": "odd"}


def test_the_results_give_each_findings_code():
    findings = json.loads(worked().as_json())["findings"]
    assert all(list(finding) == ["level", "code", "where", "text"] for finding in findings)
    assert {finding["where"]: finding["code"] for finding in findings}["market.equity"] == "risk_absent"
