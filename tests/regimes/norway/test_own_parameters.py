import pytest
from pytest import approx

from aktuar import calculate
from aktuar.calculate import work_out
from support import ROOT, refused, write_case

CASE = (
    "parameters: mine.yaml\nmarket: {property: {value: 100}, equity: {symmetric_adjustment: 0, type2: {value: 100}}}\n"
)


def case_with(folder, constants):
    (folder / "mine.yaml").write_text(constants, encoding="utf-8")
    return write_case(folder, CASE)


@pytest.mark.parametrize(
    "written",
    ["property_fall: 30 %", "constants:\n  property_fall: {value: 0.3, source: A proposal, from: 2019-01-01}"],
)
def test_a_changed_constant_is_used_listed_and_flagged(tmp_path, written):
    calculation = work_out(case_with(tmp_path, written))
    assert calculation.model.results["D.4"] == approx(30)
    assert [(change.name, change.lawful, change.used) for change in calculation.valuations.changes] == [
        ("property_fall", 0.25, 0.3)
    ]
    assert any("departs from the law" in finding.text for finding in calculation.findings)
    assert calculation.model["property_fall"].source.startswith("mine.yaml")


def test_one_row_can_be_changed_and_the_next_case_has_the_law_again(tmp_path):
    case = case_with(tmp_path, "equity_base_fall: {type2: 60 %}\nrise_factors: {10: 0.5}")
    result = calculate(case)
    assert (result["C.2.type1"], result["C.7"], result["B.16.up.10"], result["B.16.up.9"]) == approx(
        (0.39, 60, 0.5, 0.44)
    )
    assert calculate(write_case(tmp_path, CASE.partition("\n")[2]))["C.7"] == approx(49)


@pytest.mark.parametrize("rules", ["no-2018", "no-2019"])
def test_an_unedited_copy_of_the_rules_changes_nothing(tmp_path, rules):
    copy = (ROOT / "parameters" / "rules" / "norway" / f"{rules}.yaml").read_text(encoding="utf-8")
    assert work_out(case_with(tmp_path, copy), {"rules": rules}).valuations.changes == []


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("property_fal: 0.3", "the nearest is property_fall"),
        ("property_fall: 30", "is a % sign missing"),
        ("property_fall: -0.3", "expected the sign"),
        ("property_fall:", "found nothing"),
        ("fall_factors: {1: 0.75}", "expected the sign"),
        ("equity_base_fall: 0.4", "a value for each row"),
        ("equity_base_fall: {type3: 0.4}", "there is no row"),
        ("equity_correlations: {Type 1: [1, 0.5]}", "symmetric"),
        ("- 0.3", "expected constants"),
    ],
)
def test_a_mistake_in_the_file_is_refused_with_its_place(tmp_path, written, said):
    message = refused(case_with(tmp_path, written + "\n"))
    assert said in message and "mine.yaml" in message
