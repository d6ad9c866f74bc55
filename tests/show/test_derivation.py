"""The trail goes on from a derived figure to the user's rows, or to groups of members."""

import csv

import numpy as np
import pytest
from pytest import approx

from aktuar.calculate import work_out
from aktuar.engine.expression import Unit
from aktuar.engine.trail import trail_of
from aktuar.show.derivation import Parts, is_derived
from aktuar.show.derivation_blocks import derivations
from aktuar.show.page import Page
from aktuar.show.trail import as_lines
from support import ASSETS_CASE, EXAMPLES

FUND = EXAMPLES / "pension-fund-2025"
CASES = {
    "assets": (ASSETS_CASE, {}),
    "fund": (FUND, {}),
    "moved": (FUND, {"what_if": {"equity": -0.3, "rates": 0.01, "spreads": 0.01, "currency": -0.1}}),
    "insurer": (EXAMPLES / "swedish-insurer-2025", {}),
}


@pytest.fixture(scope="module")
def pages():
    return {name: Page(work_out(*case)) for name, case in CASES.items()}


def explained(page, id, depth=None):
    return "\n".join(line for trail in trail_of(page.model, id, depth) for line in as_lines(page, trail))


def parts_of(page, id):
    return next(each.parts for each in page.derivations for figure in each.formulas if figure.id == id)


@pytest.mark.parametrize("name", CASES)
def test_every_derived_figure_has_one_derivation(pages, name):
    page = pages[name]
    told = [figure.id for derivation in page.derivations for figure in derivation.formulas]
    derived = [figure.id for figure in page.model.figures if is_derived(figure) and figure.value.size]
    # The figures that only a what-if needs stop at the file's name.
    assert sorted(told) == sorted(id for id in derived if not id.startswith("WI.")) and len(told) > 3


@pytest.mark.parametrize("name", ["assets", "fund", "moved"])
def test_the_asset_rows_add_up_to_the_figure(pages, name):
    summed = 0
    for derivation in pages[name].derivations:
        figure, *beside = derivation.formulas
        if derivation.bases or figure.post.startswith("G.2"):
            continue
        columns = [[values for _, values in parts.numbers.values()] for parts in derivation.parts]
        assert sum(amounts.sum() for amounts, *_ in columns) == approx(figure.value.sum()), figure.id
        if len(columns[0]) == 2:
            assert [np.average(years, weights=amounts) for amounts, years in columns] == approx(beside[0].value)
        summed += 1
    assert summed > 15


def test_a_row_is_named_by_its_file_and_its_number_there(pages):
    with (ASSETS_CASE / "holdings.csv").open(encoding="utf-8") as file:
        number = next(at for at, row in enumerate(csv.reader(file), start=1) if row[0] == "Office")
    assert f"Office, holdings.csv, row {number}: Value V 300" in explained(pages["assets"], "D.1.derived")


def test_the_groups_of_members_add_up_to_the_best_estimate_and_the_stresses(pages):
    page = pages["fund"]
    results, (values, losses) = page.model.results, parts_of(page, "I.1")
    outside = sum(row.amount for row in page.keys.members.outside_model)
    assert values.numbers["Best estimate"][1].sum() + outside == approx(results["I.1"])
    assert losses.numbers["Longevity, I.7"][1].sum() == approx(results["I.6"] - results["I.1"])
    assert min(values.numbers["Men"][1].min(), values.numbers["Women"][1].min()) >= 5


@pytest.mark.parametrize("id", ["B.7.nyfast", "P.9", "I.1"])
def test_a_members_figure_leads_to_its_formula_its_basis_and_the_groups(pages, id):
    text = explained(pages["fund"], id)
    assert "∑" in text and "Mortality: K2013-longevity, times 1.12." in text and "60 to 69: Men" in text


def test_the_rows_are_told_once_and_only_within_the_depth(pages):
    assert explained(pages["fund"], "C.7").count("Example Seafood, holdings.csv") == 1
    assert "row" not in explained(pages["fund"], "C.1", depth=1)


def test_a_long_list_keeps_its_largest_parts_and_sums_the_rest():
    parts = Parts("", ["Name"], lambda at: [str(at)], {"Value": (Unit.AMOUNT, np.array([1.0, -9, 2, 5]))})
    assert list(parts.largest(2)) == [(["1"], [-9]), (["3"], [5]), (["The other 2"], [3]), (["Total"], [-1])]


def test_an_assets_name_stays_text(tmp_path):
    (tmp_path / "a.csv").write_text("name,kind,value\n<b>Tower</b>,property,5\n", encoding="utf-8")
    html = derivations(Page(work_out(ASSETS_CASE, {"holdings": {"file": str(tmp_path / "a.csv")}})))
    assert "&lt;b&gt;Tower" in html and "<b>" not in html
