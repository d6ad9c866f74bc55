import json
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from aktuar import InputError, RunError
from aktuar.calculate import work_out
from aktuar.report import archive, output, write_report
from aktuar.report.execution import check_figures, left_out
from aktuar.report.lab import write_working_copies
from aktuar.show import RECORD
from aktuar.show.names import applies
from support import EXAMPLES, GUIDE_CASE, member, program, thorough, with_members

SHORT = EXAMPLES / "swedish-curve-2013"


def own_chapter(folder, *code):
    parameters = new_code_cell("case = None\noverrides = {}", metadata={"tags": ["parameters"]})
    cells = [
        new_markdown_cell("# Mine\n\nWith $\\sqrt{\\hat x_1}$ and a [lost link](other.html)."),
        parameters,
        *map(new_code_cell, code),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "mine.ipynb")
    return folder / "mine.ipynb"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and "lock" not in path.name}


@pytest.mark.slow
def test_a_users_own_chapter_gets_the_case_and_reaches_both_reports(tmp_path):
    chapter = own_chapter(
        tmp_path,
        "assert 'book' not in globals()\n6 * 7",
        "assert _ == 42",
        "import aktuar\nprint('first', aktuar.calculate(case, overrides)['R.1.1'] > 0.01)",
        "import pandas\npandas.DataFrame({'kroner': [12, 34]}, index=['Ås', 'Bø'])",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()",
    )
    folder = write_report(SHORT, tmp_path / "out", {"curve.shift": "1 %"}, own_chapters=[chapter])
    html = (folder / "report.html").read_text(encoding="utf-8")
    pdf = subprocess.run(
        [program("pdftotext"), folder / "report.pdf", "-"], capture_output=True, encoding="utf-8"
    ).stdout
    assert all(said in text for said in ("Mine", "first True", "kroner", "Ås", "lost link") for text in (html, pdf))
    assert "data:image/png" in html and "other.html" not in html
    nbformat.validate(nbformat.read(folder / "notebooks" / "own-1-mine.ipynb", 4))


@pytest.mark.parametrize(
    ("code", "said"), [("1 / 0", "ZeroDivisionError"), thorough("import os; os._exit(1)", "kernel died")]
)
@pytest.mark.slow
def test_a_failing_chapter_is_named_with_its_cell_and_the_previous_report_stays(tmp_path, code, said):
    output.publish(tmp_path / "out", {"report.html": b"earlier"})
    command = [
        sys.executable,
        "-m",
        "aktuar",
        "run",
        SHORT,
        "--output",
        tmp_path / "out",
        "--chapter",
        own_chapter(tmp_path, "pass", code),
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "Chapter 1 of 2: The risk-free curve" in done.stderr
    assert "Chapter “Mine” (mine.ipynb) failed in cell 4" in done.stderr and said in done.stderr
    assert list(contents(tmp_path / "out").values()) == [b"earlier"]


def showing(values, worked=()):
    shown = new_output("display_data", {}, metadata={RECORD: {"values": values, "worked": list(worked)}})
    return {"x.ipynb": new_notebook(cells=[new_code_cell(outputs=[shown])])}


def test_a_figure_that_differs_from_the_results_fails_the_run_and_a_post_shown_nowhere_is_noticed():
    model = work_out(GUIDE_CASE).model
    with pytest.raises(RunError, match=r"shows 121 for D\.4"):
        check_figures(showing({"D.4": 121}), model)
    missing = left_out(showing({"D.4": 120}, ["D.4"]), model)
    assert "A.1" in missing and "D.4" not in missing


@pytest.mark.parametrize(
    ("tags", "kept"),
    [
        ([], True),
        (["if:members|holdings"], True),
        (["if:members", "if:holdings"], False),
        (["unless:holdings|previous"], True),
        (["unless:holdings|members"], False),
        (["parameters"], True),
    ],
)
def test_tags_choose_the_cells(tags, kept):
    assert applies(tags, {"members"}) == kept


def test_lab_sets_its_copies_to_the_case_and_keeps_the_users_edits(tmp_path):
    calculation = work_out(SHORT, {"curve.shift": 0.001})
    (first,) = write_working_copies(calculation, tmp_path)
    notebook = nbformat.read(first, 4)
    parameters = {}
    exec(next(cell.source for cell in notebook.cells if "parameters" in cell.metadata.get("tags", ())), parameters)
    assert (parameters["case"], parameters["overrides"]) == (str(SHORT / "case.yaml"), {"curve.shift": "0.001"})
    assert write_working_copies(calculation, tmp_path) == [first]
    notebook.cells[0].source += " My note."
    nbformat.write(notebook, first)
    assert write_working_copies(calculation, tmp_path) != [first] and "My note." in first.read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_chapter_without_a_tagged_cell_gets_the_runs_case_and_never_the_example(tmp_path):
    cells = [new_code_cell("case = None\nimport aktuar\nprint('rate', round(aktuar.chapter(case)['R.1.1'], 6))")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "bare.ipynb")
    folder = write_report(SHORT, tmp_path, {"curve.shift": "1 %"}, ["html"], [tmp_path / "bare.ipynb"])
    assert "rate 0.017" in (folder / "report.html").read_text(encoding="utf-8")


def test_a_signed_report_of_another_fund_is_not_replaced_by_default(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    signed = work_out(SHORT, {"undertaking": "Another", "signed": {"by": "X", "date": "2014-02-01"}})
    output.publish(Path("output", SHORT.name), archive.with_manifest({}, archive.archive(signed, [], {})[0]))
    with pytest.raises(InputError, match="the signed report of Another"):
        write_report(SHORT)
    with pytest.raises(InputError, match="the signed report of Another"):
        write_report(SHORT, overrides={**signed.case.overrides, "curve.shift": "1 %"})


@pytest.mark.parametrize("is_typed", [False, thorough(True)], ids=["file", "typed"])
@pytest.mark.slow
def test_nothing_that_a_run_writes_identifies_a_member(tmp_path, is_typed):
    rows = [member(id=f"SECRET{at}", birth_date="1957-03-19", old_age_pension=7, booked_reserve=9) for at in range(3)]
    (tmp_path / "m.csv").write_text("\n".join(",".join(map(str, one)) for one in (rows[0], *map(dict.values, rows))))
    keys = with_members(*rows)
    keys["members"] |= {"write_values": True} | ({} if is_typed else {"table": "m.csv"})
    (tmp_path / "case.yaml").write_text(json.dumps(keys | {"undertaking": "Fictional", "currency": "NOK"}))
    written = contents(write_report(tmp_path, tmp_path / "out", formats=["html"]))
    assert len(written[tmp_path / "out" / "members.csv"].splitlines()) == 4
    assert [path for path, content in written.items() if re.search(rb"SECRET|1957-03|19\.03\.1957", content)] == []
