"""The examples of docs/chapters.md, carried out in their order."""

import json
import re
import shlex
import subprocess
import sys

import lxml.html
import nbformat
import pytest
import scrapbook
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pytest import approx

from support import ROOT


def carry_out(line):
    arguments = shlex.split(line)
    # JupyterLab would wait for its user.
    ending = ["--version"] if arguments[1] == "lab" else []
    done = subprocess.run([sys.executable, "-m", *arguments, *ending], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, (line, done.stderr)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:No kernel detected")
def test_the_manual_goes_from_the_lab_to_a_report_with_own_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run, names = tmp_path / "output" / "my-fund", {}
    for section in (ROOT / "docs" / "chapters.md").read_text(encoding="utf-8").split("\n## "):
        blocks = re.findall(r"(?s)```(\w+)\n(.*?)```", section)
        if section.startswith("A chapter of your own"):
            cells = [new_markdown_cell("# Our property"), *(new_code_cell(code) for _, code in blocks)]
            cells[1].metadata.tags = ["parameters"]
            nbformat.write(new_notebook(cells=cells), run / "lab" / "45-property.ipynb")
            continue
        for language, code in blocks:
            if language == "python":
                exec(code, names)
            elif language == "yaml":
                with (tmp_path / "my-fund" / "case.yaml").open("a", encoding="utf-8") as case:
                    case.write(f"\n{code}")
            else:
                for line in code.splitlines():
                    carry_out(line)
        if section.startswith("Editing a calculation"):
            capital = nbformat.read(run / "lab" / "70-capital.ipynb", 4)
            capital.cells[-1].source = blocks[0][1]
            nbformat.write(capital, run / "lab" / "70-capital.ipynb")

    book = names["book"]
    assert names["totals"]["Undiversified"] == approx(sum(book[f"A.{number}"] for number in range(1, 5)))
    stressed = approx(0.3 * book["D.1"])
    assert names["simpler"]["D.4"] == stressed and names["scraps"]["D.4"].data == stressed
    assert scrapbook.read_notebook("market.ipynb").scraps["D.4"].data == stressed
    own = json.loads((run / "manifest.json").read_bytes())["own_chapters"]
    assert own == ["45-property.ipynb", "70-capital.ipynb"]
    page = lxml.html.parse(run / "report.html").getroot()
    assert any("np.ones((4, 4))" in code.text_content() for code in page.xpath("//section/pre[@class='calculation']"))
    assert page.xpath("//th[.='Undiversified']") and page.xpath("//figcaption[starts-with(., 'With more property')]")
