"""The insurer's tutorial, carried out block by block."""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from pytest import approx
from typer.testing import CliRunner

from aktuar import InputError
from aktuar.cli import app
from support import ROOT, program, stored_run

PAGE = (ROOT / "docs" / "tutorial-insurer.md").read_text(encoding="utf-8")
FILES = ROOT / "docs" / "tutorial-files" / "sweden"


def carry_out(line):
    words = shlex.split(line, comments=True)
    if words[0] == "cp":
        shutil.copytree(words[-2].removesuffix("/*"), words[-1], dirs_exist_ok=True)
        return ""
    if words == ["aktuar", "run", "2024"]:
        # Its reports take half a minute, and the next year reads none of them.
        return str(stored_run(Path("2024"), Path("output", "2024")))
    done = CliRunner().invoke(app, words[1:])
    if line.endswith("# refused"):
        assert isinstance(done.exception, InputError), line
    else:
        assert done.exit_code == 0, (line, done.exception, done.output)
    return done.output


def patched(text, diff):
    for change in diff.split("\n\n"):
        old, new = ("".join(f"{line[1:]}\n" for line in change.splitlines() if line[0] == sign) for sign in "-+")
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def follow_the_page():
    """What each command printed, the last time that it was given."""
    printed = {}
    for language, block in re.findall(r"(?s)```(\w+)\n(.*?)```", PAGE):
        case = Path("2025" if Path("2025").exists() else "2024", "case.yaml")
        if language == "sh":
            printed |= {line: carry_out(line) for line in block.splitlines()}
        elif language == "python":
            chapter = nbformat.read(path := "output/2025/lab/05-risk.ipynb", 4)
            chapter.cells.append(nbformat.v4.new_code_cell(block))
            nbformat.write(chapter, path)
        else:
            text = "" if block.startswith("format:") else case.read_text(encoding="utf-8")
            case.write_text(patched(text, block) if language == "diff" else text + block, encoding="utf-8")
    return printed


@pytest.mark.slow
def test_the_tutorial_goes_from_an_empty_case_to_a_second_signed_and_verified_year(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # JupyterLab would wait for its user.
    monkeypatch.setattr("aktuar.report.lab.open_lab", lambda *_: 0)
    shutil.copytree(FILES, "sweden")
    printed = follow_the_page()

    before, now = (json.loads(Path(run, "results.json").read_bytes()) for run in ("output/2024", "arkiv"))
    assert re.findall(r"coverage of (\d+) %", PAGE) == [f"{run['posts']['SCR.coverage']:.0f}" for run in (before, now)]
    assert not [finding for finding in now["findings"] if re.match("same_|rows_untaken|duties_", finding["code"])]
    rows = (FILES / "2025" / "depa.csv").read_text(encoding="cp1252").splitlines()
    [(number, row)] = [(number, row) for number, row in enumerate(rows, 1) if ";Fastighet;" in row]
    assert now["posts"]["SCR.property"] == approx(0.35e-6 * float(row.split(";")[4].replace(" ", "").replace(",", ".")))
    assert f"depa.csv, row {number}" in printed["aktuar explain 2025 SCR.property"]
    assert "The run is verified" in printed["aktuar verify arkiv"]
    assert not [*Path("arkiv").rglob("skador.csv"), *Path("arkiv").rglob("bestand.csv")]

    board = subprocess.check_output([program("pdftotext"), "arkiv/main-part.pdf", "-"], encoding="utf-8")
    for words in ("Kapitalbasen efter ett börsfall", "Bolaget äger en enda fastighet", "behålla självbehållet"):
        assert words in " ".join(board.split())
    assert "UTKAST" not in board


def test_each_of_the_tutorials_files_says_that_it_is_fictional():
    assert {b"fictional" in path.read_bytes() for path in FILES.rglob("*.csv")} == {True}
