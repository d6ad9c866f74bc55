"""Follows docs/tutorial.md: its commands are run, its blocks are typed in, and what it quotes must be printed."""

import json
import re
import shlex
import shutil
import subprocess
from functools import reduce

import nbformat
import pytest
import yaml
from pytest import approx

from support import ROOT, command, program

PAGE = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")


def merged(old, new):
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: merged(old.get(key), value) for key, value in new.items()}


def plain(text):
    return " ".join(text.split())


class Reader:
    def __init__(self, folder):
        self.folder, self.blocks, self.printed = folder, [], {}

    def edit(self, name, keys=None, without=()):
        file = self.folder / name
        case = merged(yaml.load(file.read_text(encoding="utf-8"), yaml.BaseLoader), keys or {})
        for *sections, key in (path.split(".") for path in without):
            del reduce(dict.get, sections, case)[key]
        file.write_text(yaml.safe_dump(case, allow_unicode=True, sort_keys=False), encoding="utf-8")

    def yaml(self, block):
        # The blocks are read as one document, since a later one uses an earlier one's anchors.
        self.blocks.append("-\n" + re.sub(r"(?m)^", "  ", block) + "\n")
        keys = yaml.load("".join(self.blocks), yaml.BaseLoader)[-1]
        self.edit(block.splitlines()[0].removeprefix("# "), keys)

    def sh(self, block):
        for line in block.splitlines():
            _, name, *arguments = shlex.split(line, comments=True)
            # JupyterLab then ends at once, and leaves the working copies.
            done = command(name, *arguments, *(["--version"] if name == "lab" else []), cwd=self.folder)
            assert done.returncode == (2 if line.endswith("# refused") else 0), (line, done.stderr)
            self.printed[name] = self.last = done

    def text(self, block):
        for line in block.splitlines():
            assert plain(line) in plain(self.last.stdout), self.last.stdout

    def python(self, block):
        file = self.folder / "output/2025/lab/05-risk.ipynb"
        notebook = nbformat.read(file, 4)
        chart = next(at for at, cell in enumerate(notebook.cells) if "book.waterfall" in cell.source)
        notebook.cells.insert(chart + 1, nbformat.v4.new_code_cell(block))
        nbformat.write(notebook, file)

    def by_hand(self, prose):
        """What the page asks for in words."""
        folder = self.folder
        if "copy the folder [`docs/tutorial-files/norway`]" in prose:
            shutil.copytree(ROOT / "docs" / "tutorial-files" / "norway", folder / "norway")
        if "Delete the sections `market`, `life` and `counterparty`" in prose:
            self.edit("norway/2025/case.yaml", without=("market", "life", "counterparty"))
        if "Copy the folder `output/2025` to a new folder `arkiv`" in prose:
            shutil.copytree(folder / "output/2025", folder / "arkiv")
        if "Copy the four files in `norway/2026-q1` to `norway/next`" in prose:
            shutil.copytree(folder / "norway/2026-q1", folder / "norway/next", dirs_exist_ok=True)
        if "delete `premium` and `result` under `members`, and the section `projection`" in prose:
            self.edit("norway/next/case.yaml", without=("members.premium", "members.result", "projection"))


@pytest.mark.slow
def test_the_tutorial_goes_from_an_empty_case_to_a_signed_run_and_the_next_quarter(tmp_path):
    reader = Reader(tmp_path)
    for prose, language, block in re.findall(r"(?s)(.*?)```(\w+)\n(.*?)```", PAGE):
        reader.by_hand(plain(prose))
        getattr(reader, language)(block)

    results = json.loads((tmp_path / "arkiv/results.json").read_bytes())
    posts = results["posts"]
    # The administrator's reserves were integrated apart from aktuar, and the custodian's total is in its file.
    assert posts["MB.status_reserve"] == approx(posts["B.1"], rel=2e-4) and posts["B.1"] == approx(67_609.597)
    assert posts["HL.class_value"] == approx(103_567.030) and posts["D.4"] == approx(0.3 * 9_709.6)
    assert posts["AL.opening_buffer"] + posts["AL.buffer_fund"] == approx(posts["Q.19.fund"], abs=1)
    open_warnings = [each for each in results["findings"] if each["level"] == "warning" and "accepted" not in each]
    assert [each["where"] for each in open_warnings] == ["formulas.D.4"]

    pdf = [program("pdftotext"), tmp_path / "arkiv/main-part.pdf", "-"]
    board = plain(subprocess.check_output(pdf, encoding="utf-8"))
    assert "Avsetningene er tilstrekkelige" in board and "Signert 16. februar 2026" in board
    assert "Eiendommen er verdt NOK 9 710 tusen" in board

    left_over = re.findall(r"(?m)^(warning|note).*\[(same_\w+)\]$", reader.printed["check"].stderr)
    assert set(left_over) == {("warning", "same_opinion"), ("note", "same_statements")}
    assert json.loads(reader.printed["compare"].stdout)["A.8"]["old"] == approx(posts["A.8"])
