"""A regime is added from outside the library, and nothing in the library outside the regimes knows one."""

import json
import os
import re
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from support import ROOT, command

CASE = "undertaking: Fictional Toy Fund\nvaluation_date: 2025-12-31\ncurrency: EUR\nrules: toy\npremiums: 1250\n"
NORWEGIAN = re.compile(
    r"no-201[89]|\b(nyfast|nyfleks|gammel|ettar|invvalg)\b|(?<![\w.])([A-Qa-q]\.\d+|(SK|SM|WI|YR)\.\w)"
)


@pytest.fixture
def aktuar(tmp_path):
    """The command, in a Python that has the toy regime installed."""
    package = tmp_path / "site" / "toy_regime-1.dist-info"
    package.mkdir(parents=True)
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: toy-regime\nVersion: 1\n", encoding="utf-8")
    (package / "entry_points.txt").write_text("[aktuar.regimes]\ntoy = toy_regime:TOY\n", encoding="utf-8")
    (tmp_path / "case.yaml").write_text(CASE, encoding="utf-8")
    path = os.pathsep.join(map(str, (package.parent, Path(__file__).with_name("toy"), ROOT / "lib")))
    return lambda *arguments: command(*arguments, cwd=tmp_path, PYTHONPATH=path)


@pytest.mark.slow
def test_a_toy_regime_gets_its_report_with_its_key_post_check_and_chapter(aktuar, tmp_path):
    done = aktuar("run", "case.yaml", "--output", "out")
    assert done.returncode == 0, done.stderr
    results = json.loads((tmp_path / "out" / "results.json").read_bytes())
    assert results["posts"] == {"T.1": 1250, "T.2": 125}
    assert "large_levy" in [finding["code"] for finding in results["findings"]]
    html = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert all(text in html for text in ("The toy levy", "The toy act, § 1", "The levy is above 100."))
    assert (tmp_path / "out" / "report.pdf").read_bytes().startswith(b"%PDF")
    assert "The levy" in CalamineWorkbook.from_path(tmp_path / "out" / "workbook.xlsx").sheet_names
    assert aktuar("verify", "out").returncode == 0


@pytest.mark.slow
def test_a_key_of_another_regime_is_refused_with_the_rules_that_have_it(aktuar):
    refused = aktuar("calc", "case.yaml", "--set", "rules=no-2019")
    assert refused.returncode == 2 and "premiums: this key needs `rules: toy`" in refused.stderr


@pytest.mark.slow
def test_a_new_regime_has_reverse_stresses_and_comparisons_without_asking(aktuar):
    solved = aktuar("solve", "case.yaml", "--vary", "premiums", "--until", "T.2=50")
    assert json.loads(solved.stdout)["value"] == pytest.approx(500)
    compared = aktuar("compare", "case.yaml", "case.yaml", "--set", "premiums=2000")
    assert json.loads(compared.stdout) == {"T.2": {"old": 125, "new": 200, "causes": {}}}


def test_no_file_outside_the_regimes_knows_a_norwegian_post_portfolio_or_rule_set():
    library = ROOT / "lib" / "aktuar"
    outside = (file for file in library.rglob("*.py") if not file.is_relative_to(library / "regimes"))
    known = {str(file): match[0] for file in outside if (match := NORWEGIAN.search(file.read_text(encoding="utf-8")))}
    assert known == {}
