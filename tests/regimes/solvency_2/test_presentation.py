"""The tables, the explorer, the Excel form and the manual's page."""

import re

import pytest
import yaml
from lxml import html
from pytest import approx

from aktuar import calculate, run
from aktuar.analysis.verification import verify
from aktuar.calculate import work_out
from aktuar.forms.new_case import start_case
from aktuar.regimes.solvency_2.presentation.explorer import Explorer
from aktuar.runs.loading import load_case
from aktuar.show import tables
from aktuar.show.page import Page
from regimes.solvency_2.insurers import bond, drawn, insurer, written
from support import EXAMPLES, ROOT, worked

MANUAL = (ROOT / "docs" / "solvency-2.md").read_text(encoding="utf-8")
TYPED, WITH_ASSETS = map(yaml.safe_load, re.findall(r"(?s)```yaml\n(.*?)```", MANUAL))


@pytest.fixture(scope="module")
def page():
    return Page(worked(**drawn(1)))


def words(markup):
    return html.fromstring(f"<div>{markup}</div>").text_content()


def test_a_posts_users_are_named_by_their_labels_and_no_template_cell_is_one(page):
    assert words(page.used_in("SCR.market")) == "Basic requirement"
    assert words(page.used_in("SCR.receivables")) == "Type 2 exposures, Type 2 exposures in the run-off"


def test_a_heading_has_no_long_id(page):
    shown = words(tables.by_row(page, page.figures("SCR.name_exposure", "SCR.name_loss"), every_row=False))
    assert "Exposure" in shown and "SCR.name" not in shown


def test_constants_by_segment_each_get_a_column(page):
    shown = words(tables.by_line(page, page.figures("premium_sigma", "reserve_sigma"), with_total=False))
    assert "Standard deviation of premiums" in shown and "Standard deviation of reserves" in shown


def test_a_slider_shows_what_the_same_move_gives_and_reset_takes_it_back(tmp_path):
    keys = insurer(bond(1000), own_funds={"other_liabilities": 500})
    case = written(tmp_path, keys)
    explorer = Explorer(work_out(case))
    at_first, explorer.sliders["rates"].value = explorer.result.value, 1
    assert f"{1000 * (1.03 / 1.04) ** 5:.1f}" in explorer.result.value
    assert "--set what_if.rates=0.01" in explorer.result.value
    explorer.widget.children[-2].click()
    assert explorer.result.value == at_first


def test_the_explorer_of_a_typed_case_says_what_it_needs_in_place_of_sliders():
    explorer = Explorer(worked(**insurer(scr={"total": 1})))
    assert explorer.widget.children == (explorer.result,) and "asset list" in explorer.result.value


@pytest.mark.slow
def test_the_examples_form_gives_the_examples_figures(tmp_path):
    example = EXAMPLES / "swedish-composite-2025"
    form = start_case(tmp_path / "form", load_case(example), as_workbook=True)
    assert dict(calculate(form)) == approx(dict(calculate(example)))


def test_the_manuals_typed_case_gives_the_figures_that_it_states_and_takes_an_asset_list(tmp_path):
    posts = calculate(written(tmp_path, TYPED))
    assert f"{posts['SCR.total']:.1f}" in MANUAL and f"{posts['SCR.coverage']:.1f} %" in MANUAL
    (tmp_path / "holdings.csv").write_text(re.findall(r"(?s)```csv\n(.*?)```", MANUAL)[0], encoding="utf-8")
    calculation = work_out(written(tmp_path, TYPED | WITH_ASSETS))
    assert calculation.model.results["SCR.equity"] == approx((0.39 + 0.05) * 500)
    assert not [finding.text for finding in calculation.findings if finding.level == "warning"]


@pytest.mark.slow
def test_a_case_without_a_curve_gets_its_report(tmp_path):
    assert verify(run(written(tmp_path / "case", TYPED), output=tmp_path / "run")).differences == []
