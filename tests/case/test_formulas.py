"""A case's own formulas and constants. In the guide's case, the property is worth 500 and its hedge gains 5."""

import numpy as np
import pytest
from pytest import approx

from aktuar import calculate
from aktuar.analysis.attribution import moves
from aktuar.analysis.variants import formulas_for
from aktuar.calculate import period_at, work_out
from aktuar.engine.expression import Unit
from aktuar.engine.trail import trail_of
from aktuar.forms.new_case import start_case
from aktuar.runs.loading import load_case
from support import ASSETS_CASE, GUIDE_CASE, REGULATION_CASE, paying, refused, with_lines, worked, write_case


def own(formulas):
    return {"formulas": {id: {"formula": text, "reason": "The board asked"} for id, text in formulas.items()}}


HARDER = own({"D.4": "0.3 * property_value"})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.3 * property_value", 150),
        ("= 30 % × D.1 − property_hedge", 145),
        ("MAX(D.2 * D.1, 130, 10)", 130),
        ("where(property_value < 500, 1, 2) + where(property_value >= 500, 10, 20)", 12),
        ("sqrt(D.1 * 5) + 2^3^2 - -2**2", 50 + 512 + 4),
        ("1e-1 * property_value / 2 / 5", 5),
        ("42", 42),
    ],
)
def test_a_formula_is_arithmetic_on_names_and_ids(text, expected):
    assert calculate(GUIDE_CASE, own({"D.4": text}))["D.4"] == approx(expected)


@pytest.mark.parametrize("case", [GUIDE_CASE, REGULATION_CASE, ASSETS_CASE])
def test_later_posts_take_the_replaced_figure_as_they_take_a_changed_constant(case):
    by_formula = calculate(case, own({"D.4": "maximum(0.4 * property_value - property_hedge, 0)"}))
    by_constant = calculate(case, {"constants.property_fall": 0.4})
    assert by_formula["A.8"] > calculate(case)["A.8"]
    assert {id: value for id, value in by_formula.items() if id != "D.2"} == approx(
        {id: value for id, value in by_constant.items() if id != "D.2"}
    )


def test_it_is_the_first_finding_with_its_reason_and_what_the_rules_give():
    first = work_out(GUIDE_CASE, HARDER).findings[0]
    assert (first.level, first.where) == ("warning", "formulas.D.4")
    assert all(part in first.text for part in ("0.3 * property_value", "150", "120", "The board asked"))


def test_a_post_with_columns_is_replaced_in_each_or_in_the_one_that_is_named():
    lawful = calculate(GUIDE_CASE)
    every, single = (calculate(GUIDE_CASE, own({id: "booked / 2"})) for id in ("B.11", "B.11.mod"))
    assert every["B.11.nyfast"] == lawful["B.6.nyfast"] / 2 and every["B.11.mod"] == lawful["B.6.mod"] / 2
    assert single["B.11.nyfast"] == lawful["B.11.nyfast"] and single["B.11.mod"] == lawful["B.6.mod"] / 2
    assert single["B.11"] == approx(lawful["B.11"] - lawful["B.11.mod"] + lawful["B.6.mod"] / 2)


def test_a_new_post_has_the_unit_that_its_formula_gives_and_may_be_used_by_others():
    added = {"X.1": "D.1 / 4", "X.share": "X.1 / C.1.type1", "X.rate": "2 * D.2", "D.4": "X.1 + 1"}
    model = work_out(GUIDE_CASE, own(added)).model
    assert (model.results["X.1"], model.results["D.4"]) == (125, 126)
    assert [model.places[id][0].unit for id in ("X.1", "X.share", "X.rate")] == [Unit.AMOUNT, Unit.NUMBER, Unit.RATE]
    assert [step.figure.post for step in trail_of(model, "D.4", None)[0]] == ["D.4", "X.1", "D.1"]


def test_the_provisions_names_are_those_of_their_source_and_the_risk_margin_follows():
    margin = {"risk_margin": {"method": "4"}}
    keys = with_lines(margin, 0, a={"cash_flows": paying(100), "risk_margin_share": 0.1})
    results = worked(**keys, **own({"TP.net": "2 * best_estimate"})).model.results
    assert (results["TP.net"], results["TP.risk_margin"]) == approx((200, 20))


def test_scenarios_and_what_ifs_use_it():
    formulas = formulas_for(work_out(GUIDE_CASE, HARDER), {"what_if.property": "0"})
    assert formulas.values({"what_if.property": np.array([-0.5, 0.2])}, ["D.4"]).ravel() == approx([75, 180])
    assert calculate(GUIDE_CASE, HARDER | {"what_if.property": -0.5})["D.4"] == approx(75)


def test_a_comparison_puts_a_new_formula_down_to_the_rules():
    harder = own({"D.4": "0.3 * property_value", "A.11": "100 * A.8 / A.9 + D.2"})
    for move in moves(period_at(GUIDE_CASE), period_at(GUIDE_CASE, harder)).values():
        assert move.causes.get("rules", 0) == approx(move.new - move.old)


def test_the_excel_form_keeps_formulas_and_constants(tmp_path):
    text = "formulas: {X.1: {formula: =D.2 * 10, reason: To see, unit: number}}\nconstants: {D.2: 30 %}\n"
    form = start_case(tmp_path / "form", load_case(write_case(tmp_path, text)), as_workbook=True)
    assert calculate(form)["X.1"] == 3


@pytest.mark.parametrize(
    ("formulas", "said"),
    [
        ({"D.4": "0.3 * propety_value"}, "no figure propety_value; the nearest is property_value"),
        ({"D.4": "A.8 / 10"}, "depends on its own result: D.4 → A.8 → "),
        ({"D.4": "1.1 * D.4"}, "D.4 → D.4"),
        ({"X.1": "X.2", "X.2": "X.1 + 1"}, "X.1 → X.2 → X.1"),
        ({"D.44": "1"}, "there is no post D.44; the nearest is D.4"),
        ({"D.1": "1"}, "D.1 is an input or a constant"),
        ({"D.2": "1"}, "D.2 is an input or a constant"),
        ({"X.a b": "1"}, "expected an id as X.1"),
        ({"D.4": "0,3 * D.1"}, "“0,3” could be one number or two"),
        ({"D.4": "D.1 / 0"}, "no finite value"),
        ({"D.4": "9^9^9^9"}, "no finite value"),
        ({"D.4": "R.1"}, "use sum_rows"),
        ({"D.4": "R.1 * F.1"}, "cannot be combined"),
        ({"D.4": "duration"}, "duration has no total; name one of"),
        ({"D.4": "D.1 > 2"}, "a comparison can only be"),
        ({"D.4": "where(D.1, 1, 2)"}, "must be one comparison"),
        ({"D.4": "sqrt(1, 2)"}, "sqrt takes"),
        ({"D.4": "maximun(1, 2)"}, "the nearest is maximum"),
        ({"D.4": "-" * 900 + "1"}, "steps deep"),
        ({"D.4": "1+" * 600 + "1"}, "longer than 1,000"),
    ],
)
def test_a_faulty_formula_is_refused_with_its_place_and_cause(formulas, said):
    message = refused(GUIDE_CASE, own(formulas))
    assert said in message and "formulas." in message


@pytest.mark.parametrize(
    "text", ["__import__('os').getcwd()", "open(D.1)", "(lambda: 1)()", "D.1 if 1 else 2", "[1][0]", "D.1.__class__"]
)
def test_python_is_no_formula(text):
    assert "formulas.D.4" in refused(GUIDE_CASE, own({"D.4": text}))


@pytest.mark.parametrize("given", [{}, {"reason": "TODO"}])
def test_a_formula_needs_a_reason(given):
    assert "formulas.D.4.reason" in refused(GUIDE_CASE, {"formulas.D.4": {"formula": "1", **given}})


def test_a_formula_for_a_post_that_the_case_lacks_is_a_finding():
    assert "formula_unused" in [finding.code for finding in work_out(GUIDE_CASE, own({"SK.coverage": "1"})).findings]


def test_set_reaches_a_formulas_parts_although_its_id_has_a_point():
    assert calculate(GUIDE_CASE, {"formulas.D.4.formula": "7", "formulas.D.4.reason": "To see"})["D.4"] == 7


def test_a_constant_in_the_case_wins_over_the_file_and_is_a_departure(tmp_path):
    (tmp_path / "own.yaml").write_text("property_fall: 30 %", encoding="utf-8")
    calculation = work_out(write_case(tmp_path, "parameters: own.yaml\n"), {"parameters.property_fall": "35 %"})
    assert [(change.lawful, change.used) for change in calculation.valuations.changes] == [(0.25, 0.35)]
    assert "typed_constants" in [finding.code for finding in calculation.findings]
    assert "the nearest is property_fall" in refused(GUIDE_CASE, {"constants.propety_fall": 0.3})
