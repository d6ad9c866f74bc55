"""`init --rules`."""

import re

import openpyxl
import pytest

from aktuar import InputError
from aktuar.calculate import work_out
from aktuar.case.overrides import unknown_key
from aktuar.forms.empty_case import start_empty_case
from aktuar.regimes.registry import schema
from support import refused

RULES = ["no-2018", "no-2019", "eiopa", "solvency-2"]


@pytest.mark.parametrize("rules", RULES)
def test_an_empty_case_has_no_value_and_its_refusal_names_each_key_to_fill_in(rules, tmp_path):
    text = start_empty_case(tmp_path, rules).read_text(encoding="utf-8")
    assert re.findall(r"(?m)^ {0,20}(?:# )?(\w+): +([^\s#]+)", text) == [("format", "1"), ("rules", rules)]
    refusal, path = refused(tmp_path), []
    for indent, mark, name in re.findall(r"(?m)^( {0,20})(# )?([\w-]+):", text):
        path[len(indent) // 2 :] = [name]
        key = ".".join(path)
        assert unknown_key(schema(), key) is None
        assert mark or name in ("format", "rules") or re.search(rf", {key}[.:]", refusal), key
    assert "curve" in refusal


@pytest.mark.parametrize("rules", RULES)
def test_an_empty_form_has_no_value_and_says_what_it_lacks(rules, tmp_path):
    book = openpyxl.load_workbook(form := start_empty_case(tmp_path, rules, as_workbook=True))
    cells = {row[5].value: row[3] for row in book["Case"].iter_rows(min_row=5)}
    assert {key: cell.value for key, cell in cells.items() if cell.value} == {"format": 1, "rules": rules}
    assert ("technical_provisions.lines.my_name.business" in cells) != rules.startswith("no-")
    header = {"undertaking": "Fictional", "valuation_date": "2025-12-31", "currency": "NOK"}
    assert all(key in refused(form) for key in header)
    for key, value in header.items():
        cells[key].value = value
    book.save(form)
    if rules.startswith("no-"):
        assert {"portfolios", "capital"} <= {finding.where for finding in work_out(form).findings}
    elif rules == "eiopa":
        assert "curve" in refused(form)
    else:
        assert "absent_modules" in {finding.code for finding in work_out(form).findings}


def test_unknown_rules_are_refused_and_nothing_is_overwritten(tmp_path):
    with pytest.raises(InputError, match="expected one of no-2018, no-2019, eiopa, solvency-2"):
        start_empty_case(tmp_path, "no-2020")
    start_empty_case(tmp_path, "eiopa")
    with pytest.raises(InputError, match="exists already"):
        start_empty_case(tmp_path, "no-2019", as_workbook=True)
