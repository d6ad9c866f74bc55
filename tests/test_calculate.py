import json
import re
import runpy
from datetime import date

import pytest
from pytest import approx

from aktuar import calculate
from aktuar.calculate import work_out
from aktuar.engine.constants import Parameters
from aktuar.regimes.registry import known_posts
from support import EXAMPLES, ROOT, reference, worked_once

RULE_FILES = [
    path.stem
    for path in (ROOT / "parameters" / "rules").rglob("*.yaml")
    if path.stem not in ("no-readings", "eiopa-guidelines", "solvency-2-readings")
]


@pytest.mark.parametrize(
    "name",
    [
        "every-post",
        "in-force",
        "holdings",
        "members",
        "provisions",
        "guarantee",
        "pension-year",
        "projection",
        "reserving",
        "policies",
        "solvency-2",
    ],
)
def test_a_reference_case_gives_the_results_of_a_separate_implementation(name):
    expected = json.loads(reference("cases", name, "expected.json").read_text(encoding="utf-8"))
    result = calculate(reference("cases", name))
    assert {id: result[id] for id in expected["posts"]} == approx(expected["posts"], rel=expected["relative_tolerance"])


def test_every_post_that_the_guide_heads_is_known():
    guide = reference("rules", "no-stress-tests-2018.txt").read_text(encoding="utf-8")
    headed = set(re.findall(r"\*\*([A-Za-zβ]\.\d+[a-d]?)\*\*", guide))
    assert len(headed) > 150
    assert headed <= known_posts() | {".".join(post.split(".")[:2]) for post in known_posts()}


@pytest.mark.parametrize("name", RULE_FILES)
def test_every_constant_has_a_label_a_source_and_a_date(name):
    for key, constant in Parameters(name, date(2020, 1, 1)).constants.items():
        assert constant["label"] and constant["source"] and constant["from"], key


@pytest.mark.parametrize("name", ["no-2018", "no-2019"])
def test_every_reading_stands_beside_posts_that_exist(name):
    assert {post for reading in Parameters(name, date(2020, 1, 1)).readings for post in reading.posts} <= known_posts()


def test_outside_its_dates_a_constant_keeps_its_nearest_value_with_a_finding():
    late = Parameters("no-2018", date(2021, 1, 1))
    assert late["property_fall"] == 0.25 and "to 2018-12-31" in late.findings()[0].text
    assert Parameters("no-2018", date(2018, 12, 31)).findings() == []


@pytest.mark.parametrize(("name", "mortgages"), [("pension-fund-2017", 12), ("pension-fund-2025-typed", 12)])
def test_an_examples_balance_sheet_adds_up_and_it_has_no_warning(name, mortgages):
    calculation = worked_once(EXAMPLES / name)
    post, derivatives = calculation.model.results, calculation.case.keys.counterparty.derivatives
    assets = post["G.1"] - post["Q.23"] + post["M.9"] + post["M.11"] + mortgages + post["Q.7"] + post.get("Q.7.tax", 0)
    assets += calculation.model["deposit"].value.sum() + sum(row.value for row in derivatives)
    assert assets == approx(post["B.6"] + post["P.10.buffers"] + post["Q.5"] + post["Q.11"])
    assert post["F.1"] + post["F.4"] == post["B.25"]
    assert [finding for finding in calculation.findings if finding.level == "warning"] == []


@pytest.mark.parametrize("year", [2017, 2025])
@pytest.mark.slow
def test_an_examples_curve_is_within_a_basis_point_of_eiopas(year):
    example = EXAMPLES / f"pension-fund-{year}"
    file = reference("data", "eiopa", f"EIOPA_RFR_{year}1231_Term_Structures.xlsx")
    published = work_out(example, {"curve": {"method": "eiopa", "file": file}}).valuations.curves[0]
    assert work_out(example).valuations.curves[0].spot == approx(published.spot, abs=1e-4)


def test_the_generated_pages_of_the_manual_are_current():
    for name, page in runpy.run_path(str(ROOT / "docs" / "generate.py"))["PAGES"].items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == page(), "run python docs/generate.py"


@pytest.mark.slow
def test_the_default_example_goes_from_raw_files_to_coverage_without_a_warning():
    calculation = worked_once(EXAMPLES / "pension-fund-2025")
    assert len(calculation.case.members.row) > 3000 and calculation.case.holdings
    assert [finding for finding in calculation.findings if finding.level == "warning"] == []
