"""The way from JupyterLab to the report: edit, save, run."""

import json
import subprocess

import lxml.html
import nbformat
import pytest
import scrapbook
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from aktuar import InputError
from aktuar.calculate import work_out
from aktuar.report.chapters import select_chapters
from aktuar.report.lab import write_working_copies
from support import GUIDE_CASE, command, program

pytestmark = pytest.mark.xdist_group("own work")
FORMULAS = """formulas:
  D.4: {formula: 0.3 * property_value, reason: The board asked for a <b>harder</b> stress}
  X.share: {formula: D.4 / A.8, reason: The board follows it, label: Property's share, unit: rate}
"""


def edit(path, *cells):
    notebook = nbformat.read(path, 4)
    notebook.cells += cells
    nbformat.write(notebook, path)


def chosen(folder):
    return select_chapters(work_out(GUIDE_CASE), own_folder=folder)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "case.yaml").write_text(f"extends: {GUIDE_CASE.as_posix()}\n{FORMULAS}", encoding="utf-8")
    write_working_copies(work_out(folder), folder / "lab")
    remark = new_markdown_cell("## The office building\n\nIt was valued in November.")
    edit(folder / "lab" / "40-market.ipynb", remark, new_code_cell('book.changed({"D.1": 1000}).table("D.4")'))
    done = command("run", folder, "--chapters", folder / "lab", "--output", folder / "out")
    assert done.returncode == 0, done.stderr
    return folder / "out"


@pytest.mark.slow
def test_an_own_formula_and_an_edited_chapter_reach_the_html_and_the_pdf(run):
    page = lxml.html.parse(run / "report.html").getroot()
    pdf = subprocess.check_output([program("pdftotext"), run / "report.pdf", "-"], encoding="utf-8")
    for text in (" ".join(page.text_content().split()), " ".join(pdf.split())):
        for said in ("It was valued in November", "a <b>harder</b> stress", "Property's share", "the user's own"):
            assert said in text.replace("’", "'")
    assert "150.0" in page.get_element_by_id("post-D.4").text_content()
    assert "D.4 departs from the rules" in " ".join(pdf.split("\f")[1].split())


@pytest.mark.slow
def test_the_scraps_are_the_reports_figures_by_their_ids(run):
    scraps = scrapbook.read_notebooks(str(run / "notebooks")).scraps.data_dict
    results = json.loads((run / "results.json").read_bytes())["posts"]
    assert scraps["D.4"] == 150 and scraps["X.share"] == 150 / results["A.8"]
    assert len(scraps) > 300 and scraps.items() <= results.items()


@pytest.mark.slow
def test_the_run_records_which_chapters_were_the_users_and_verifies(run):
    assert json.loads((run / "manifest.json").read_bytes())["own_chapters"] == ["40-market.ipynb"]
    assert command("verify", run).returncode == 0


def test_another_notebook_takes_its_place_by_its_number(tmp_path):
    for name in ("7-first", "45-property", "100-last", "notes"):
        nbformat.write(new_notebook(cells=[new_markdown_cell(f"# {name}")]), tmp_path / f"{name}.ipynb")
    names = [chapter.path.stem for chapter in chosen(tmp_path)]
    assert (names[names.index("09-recommendations") - 1], names[names.index("40-market") + 1], names[-2:]) == (
        "7-first",
        "45-property",
        ["100-last", "notes"],
    )


def test_a_copy_that_was_only_run_and_saved_is_not_the_users(tmp_path):
    for copy in write_working_copies(work_out(GUIDE_CASE), tmp_path):
        edit(copy, new_code_cell(""))
    assert not any(chapter.is_own for chapter in chosen(tmp_path))


def test_an_empty_folder_and_a_misspelt_tag_are_refused(tmp_path):
    with pytest.raises(InputError, match="expected a folder with notebooks"):
        chosen(tmp_path)
    cell = new_code_cell("1", metadata={"tags": ["if:holdngs"]})
    nbformat.write(new_notebook(cells=[cell]), tmp_path / "45-mine.ipynb")
    with pytest.raises(InputError, match=r"45-mine.ipynb: there is no tag “holdngs”; the nearest is holdings"):
        chosen(tmp_path)
