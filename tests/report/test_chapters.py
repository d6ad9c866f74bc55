"""The stored notebooks: each fits its cases or refuses them, and its calculation redoes the report's figure."""

import ast
import re
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
import scrapbook
from nbformat.v4 import new_output
from pytest import approx

import aktuar
from aktuar.calculate import work_out
from aktuar.report import cells
from aktuar.report.chapters import select_chapters
from aktuar.show import Chapter
from aktuar.show.names import applies, declared
from support import (
    ASSETS_CASE,
    BARE,
    EXAMPLES,
    GUIDE_CASE,
    PROJECTED,
    REGULATION_CASE,
    ROLLED,
    ROOT,
    paying,
    with_lines,
)

pytestmark = pytest.mark.filterwarnings("ignore:No kernel detected")
NOTEBOOKS = ROOT / "notebooks"
STORED = {path.relative_to(NOTEBOOKS).as_posix(): nbformat.read(path, 4) for path in sorted(NOTEBOOKS.rglob("*.ipynb"))}
WITHOUT_CALCULATION = ("board.ipynb", "explorer.ipynb", "90-appendices.ipynb")
# These choose a notebook for a command, and say nothing of the case.
OF_A_COMMAND = ("if:board", "if:lab", "if:since-last-time")
MARKUP = "<script>$x$</script>"
TRIANGLE = [(2023, 0, 10), (2023, 1, 15), (2023, 2, 16), (2024, 0, 20), (2024, 1, 28), (2025, 0, 30)]
CLAIMS = {
    "cumulative": True,
    "paid": [dict(zip(("origin", "development", "values"), row, strict=True)) for row in TRIANGLE],
}
CASES = {
    **{path.name: (path, {}) for path in sorted(EXAMPLES.iterdir())},
    "assets": (ASSETS_CASE, {"what_if.equity": -0.6}),
    "moved": (REGULATION_CASE, {"what_if.equity": -0.6}),
    "empty": (BARE, {}),
    "projected": (BARE, PROJECTED),
    "lines": (BARE, with_lines(a={"cash_flows": paying(10, 20)}, b={"claims": CLAIMS})),
    "rolled": (BARE, ROLLED),
    "no payments": (BARE, with_lines(funds={"business": 31, "as_a_whole": 100})),
}
# Their prose says why the two figures may differ, by up to this share.
ROUGHLY = {"25.5-one-member.ipynb": 0.02, "26-from-payments-to-posts.ipynb": 0.005}


def tags(cell):
    return cell["metadata"].get("tags", [])


def conditions(cell):
    return [tag for tag in tags(cell) if ":" in tag]


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: outputs.append(data))
    return outputs


@pytest.fixture
def calculated(monkeypatch, shown):
    """Runs the chapters' calculations on a case, and gives each one's table by its chapter's name."""

    def run(calculation):
        tables, frames, show = {}, [], Chapter.show
        monkeypatch.setattr(aktuar, "chapter", lambda *_: Chapter(calculation))
        monkeypatch.setattr(
            Chapter, "show", lambda book, *given, **named: (frames.append(given[0]), show(book, *given, **named))
        )
        for chapter in select_chapters(calculation):
            names = {}
            for cell in chapter.notebook["cells"]:
                if {"parameters", "setup", "calculation"} & set(tags(cell)):
                    exec("".join(cell["source"]), names)
            tables[chapter.name] = frames.pop() if frames else pd.DataFrame()
        return tables

    return run


@pytest.mark.parametrize("name", STORED)
def test_a_notebook_has_no_output_no_conditional_code_and_a_guard_that_matches_its_tags(name):
    notebook = STORED[name]
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or conditions(cell) for cell in code)
    (setup,) = (cell.source for cell in code if "setup" in tags(cell))
    guards = [tag for given in re.findall(r"book\.require\((.*)\)", setup) for tag in ast.literal_eval(f"[{given}]")]
    chosen_by = [tag for tag in notebook.metadata.aktuar.tags if tag not in OF_A_COMMAND]
    assert guards == chosen_by or name.endswith("explorer.ipynb")


@pytest.mark.parametrize("name", STORED)
def test_no_cell_depends_on_the_rule_set_and_no_prose_on_what_a_case_lacks(name):
    for cell in STORED[name].cells:
        assert not re.search(r"unless:|no-20|eiopa|method=|language=", " ".join(conditions(cell)))
        assert not re.search(r'has\("(no-20|eiopa|method=|language=)', cell.source)


@pytest.mark.parametrize("name", [name for name in STORED if name.startswith("common/")])
def test_a_common_notebook_knows_no_norwegian_post_or_rule_set(name):
    text = "\n".join(cell.source for cell in STORED[name].cells)
    assert not re.findall(r"no-201[89]|full_report|(?<![\w.])(?:[A-Qa-qβ]\.\d+|(?:SK|SM|WI|YR)\.\w)", text)


@pytest.mark.parametrize(
    "name", [name for name in STORED if not name.endswith(WITHOUT_CALCULATION) and "/0" not in name]
)
def test_a_chapter_has_a_calculation_whose_lines_fit_the_page(name):
    (calculation,) = (cell.source for cell in STORED[name].cells if "calculation" in tags(cell))
    assert re.search(r"book\.(frame|changed)\(", calculation)
    assert max(map(len, calculation.splitlines())) <= 100


def test_every_method_has_a_chapter_on_the_curve():
    curves = [notebook.metadata.aktuar.tags for name, notebook in STORED.items() if name.endswith("20-curve.ipynb")]
    for method in (tag for tag in declared()["tags"] if tag.startswith("method=")):
        assert sum(applies(chosen_by, {method}) for chosen_by in curves) == 1


@pytest.mark.parametrize("name", CASES)
@pytest.mark.filterwarnings("error::RuntimeWarning", "error::FutureWarning")
def test_what_a_chapter_redoes_by_hand_is_the_reports_figure(name, calculated):
    tables = calculated(work_out(*CASES[name]))
    compared = {chapter: table for chapter, table in tables.items() if "Here" in table and len(table)}
    assert compared
    for chapter, table in compared.items():
        here, reported = (table[column].astype(float).to_numpy() for column in ("Here", "In the report"))
        assert here == approx(reported, rel=ROUGHLY.get(chapter, 1e-9), abs=1e-9, nan_ok=True), chapter


@pytest.mark.parametrize("name", ["assets", "moved"])
def test_the_shocks_and_the_layers_of_a_loss_are_redone_too(name, calculated):
    tables = calculated(work_out(*CASES[name]))
    values, left = tables["21-curve-and-shocks.ipynb"], tables["15-what-if.ipynb"]["Loss left after it"]
    for shock in ("Rise", "Fall"):
        assert list(values[f"{shock}, here"]) == approx(list(values[f"{shock}, report"]))
    assert left.iloc[-2] == approx(left.iloc[-1]) and left.iloc[0] > left.iloc[-1]


def test_an_own_formula_shows_as_a_gap_between_the_two_figures(calculated):
    formulas = {"formulas.H.1.formula": "1000", "formulas.H.1.reason": "To see"}
    tables, lawful = calculated(work_out(GUIDE_CASE, formulas)), aktuar.calculate(GUIDE_CASE)
    assert list(tables["40-market.ipynb"].loc["H.1"]) == approx([lawful["H.1"], 1000])
    assert tables["12-own-formulas.ipynb"].loc["A.8", "By the rules"] == lawful["A.8"]


def test_a_notebooks_own_table_has_the_cases_style_and_its_names_stay_text(shown):
    book = Chapter(work_out(GUIDE_CASE, {"language": "nb"}))
    book.show(pd.DataFrame({MARKUP: [1234.56, float("inf")], "text": MARKUP}, pd.Index([MARKUP, "A.8"], name=MARKUP)))
    book.plot(pd.Series([1.0, 2.0], name="$\\frac{"), MARKUP)
    table, chart = (output["text/html"] for output in shown)
    assert "<script" not in table + chart and "data-post" not in table
    assert re.findall('<td class="num">(.*?)<', table) == ["1\N{NO-BREAK SPACE}234,6", "–"]


def test_a_bare_dataframe_gets_its_numbers_to_the_right_and_its_text_stays_text(tmp_path):
    html = pd.DataFrame({"name": [MARKUP], "value": [-1.5]})._repr_html_()
    page = cells.result(new_output("display_data", {"text/html": html}), tmp_path)
    assert re.findall('class="num">(.*?)<', page) == ["value", "-1.5"] and "<script" not in page


def test_the_periods_are_in_one_frame():
    case = EXAMPLES / "swedish-insurer-2025"
    totals = [aktuar.calculate(path)["TP.total"] for path in (case / "previous", case)]
    assert list(Chapter(work_out(case)).frame("periods").loc["TP.total"]) == totals


def run_cells(notebook, **parameters):
    """As papermill does, with no regard for the tags."""
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
            names |= parameters if "parameters" in tags(cell) else {}


@pytest.mark.parametrize("name", [name for name in STORED if not name.endswith("explorer.ipynb")])
def test_a_notebook_stops_before_it_shows_anything_of_a_case_that_it_does_not_fit(name, shown):
    only_a_curve = EXAMPLES / "swedish-curve-2013"
    with pytest.raises(aktuar.RunError, match=r"This notebook is for a case with(out)? `.*`, and so does not fit"):
        run_cells(STORED[name], case=BARE if "method=" in name else only_a_curve)
    assert [output for output in shown if "<style>" not in output["text/html"]] == []


@pytest.mark.parametrize("name", [name for name in STORED if not name.endswith("explorer.ipynb")])
@pytest.mark.thorough
def test_a_notebook_runs_alone_with_all_its_cells_on_its_own_example_or_says_why_not(name, shown):
    names = {}
    exec(next(cell.source for cell in STORED[name].cells if "parameters" in tags(cell)), names)
    book = aktuar.chapter(names["case"])
    chosen_by = [tag.split(":") for tag in STORED[name].metadata.aktuar.tags if tag not in OF_A_COMMAND]
    if all(book.has(feature) == (word == "if") for word, feature in chosen_by):
        run_cells(STORED[name])
        assert len(shown) > 3
    else:
        assert names["case"] is None
        with pytest.raises(aktuar.RunError):
            run_cells(STORED[name])


def test_a_copy_that_lost_its_text_on_a_topic_refuses_a_case_that_has_it(shown):
    (copy,) = (chapter for chapter in select_chapters(work_out(GUIDE_CASE)) if chapter.name == "40-market.ipynb")
    with pytest.raises(aktuar.RunError, match="for a case without `swap_exposure`"):
        run_cells(copy.notebook, case=ASSETS_CASE)


def papermill(notebook, case, folder):
    arguments = [sys.executable, "-m", "papermill", notebook, folder / "out.ipynb", "-p", "case", case]
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", cwd=folder)


@pytest.mark.slow
def test_plain_papermill_gives_a_right_document(tmp_path):
    done = papermill(NOTEBOOKS / "no-2019" / "40-market.ipynb", REGULATION_CASE, tmp_path)
    assert done.returncode == 0, done.stderr
    notebook, results = scrapbook.read_notebook(str(tmp_path / "out.ipynb")), aktuar.calculate(REGULATION_CASE)
    assert notebook.scraps["H.3"].data == results["H.3"]
    outputs = str([cell.outputs for cell in notebook.cells if cell.cell_type == "code"])
    assert "The case has chosen this measure" in outputs and "It is shown for comparison" not in outputs
    assert "The case lists no large exposure" not in outputs and results["G.3"] > 0


@pytest.mark.thorough
def test_plain_papermill_refuses_a_case_of_another_rule_set(tmp_path):
    done = papermill(NOTEBOOKS / "no-2019" / "40-market.ipynb", GUIDE_CASE, tmp_path)
    assert done.returncode == 1 and "is for a case with `no-2019`" in done.stderr
    assert "whose rules are `no-2018`" in done.stderr
