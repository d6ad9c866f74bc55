"""Where a run goes, and what it says of where it came from."""

import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import aktuar
from aktuar.analysis.verification import verify
from aktuar.calculate import work_out
from aktuar.files.long_paths import as_written, extended
from aktuar.report import Progress, archive, kernel, output, write_report
from aktuar.report.default_folder import default_folder
from aktuar.report.disclosure import disclosures
from aktuar.report.private_paths import without_folders
from support import ROOT, command, member, program, with_members, worked, write_case

CURVE = "curve: {method: spot, spots: [{maturity: 1, rate: 2 %}, {maturity: 50, rate: 3 %}]}\n"


@pytest.fixture
def clients(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return [write_case(tmp_path / fund / "2025Q4", CURVE).parent for fund in ("fund-a", "fund-b", "old/fund-b")]


def stored(case, is_short=False, **changes):
    calculation = work_out(case)
    folder, (manifest, files) = default_folder(calculation.case, is_short), archive.archive(calculation, [], {})
    output.publish(folder, archive.with_manifest(files, manifest.model_copy(update=changes)))
    return folder.name


@pytest.mark.thorough
def test_a_run_replaces_its_own_cases_run_and_never_anothers(clients):
    first, said = write_report(clients[0], formats=["html"]), []
    before = (first / "report.html").read_bytes()
    second = write_report(clients[1], formats=["html"], progress=Progress(step=said.append))
    assert (first, second) == (Path("output/2025Q4"), Path("output/fund-b-2025Q4"))
    assert (first / "report.html").read_bytes() == before and "another case named 2025Q4" in said[0]
    assert [stored(case) for case in clients * 2] == ["2025Q4", "fund-b-2025Q4", "fund-b-2025Q4-2"] * 2


def test_a_case_keeps_its_folder_when_the_other_is_deleted_and_its_short_report_follows(clients):
    assert [stored(clients[0], is_short=True), stored(clients[1])] == ["2025Q4-short", "fund-b-2025Q4"]
    shutil.rmtree("output/2025Q4-short")
    assert [stored(clients[1]), stored(clients[1], is_short=True)] == ["fund-b-2025Q4", "fund-b-2025Q4-short"]


def test_a_run_that_does_not_know_its_origin_goes_by_the_undertaking(clients):
    assert stored(clients[0], origin="") == stored(clients[0], origin="", subject="Another at 2025-12-31") == "2025Q4"
    assert stored(clients[0]) == "fund-a-2025Q4"


@pytest.mark.thorough
def test_lab_keeps_each_cases_working_copies_apart_and_a_run_goes_beside_its_own(clients):
    said = [command("lab", case, "--version").stderr for case in (*clients[:2], clients[0])]
    for text, name in zip(said, ("2025Q4", "fund-b-2025Q4", "2025Q4"), strict=True):
        assert f"are in {Path('output', name, 'lab')}" in text
    assert [stored(clients[1]), stored(clients[0])] == ["fund-b-2025Q4", "2025Q4"]


@pytest.mark.slow
def test_a_run_names_none_of_the_users_folders_and_its_notebooks_run_from_where_they_are(tmp_path, monkeypatch):
    home = tmp_path / "SECRET bjørn"
    case, curve, chapter = write_case(home / "case", ""), home / "curves" / "rates.csv", home / "mine.ipynb"
    curve.parent.mkdir()
    curve.write_text("maturity,rate\n1,0.025\n150,0.025\n")
    copied_from_lab = new_code_cell(f"case = {str(case)!r}\noverrides = {{}}", metadata={"tags": ["parameters"]})
    nbformat.write(new_notebook(cells=[copied_from_lab, new_code_cell("print(case)\noverrides")]), chapter)
    overrides = {"curve": f"{{method: spot, file: {curve}}}"}
    run = write_report(case, tmp_path / "run", overrides, ["html", "xlsx"], [chapter])
    for file in (file for file in run.rglob("*") if file.is_file()):
        assert b"SECRET" not in file.read_bytes() and str(ROOT).encode() not in file.read_bytes(), file.name
    shutil.rmtree(home)
    assert verify(run).differences == []
    monkeypatch.chdir(run / "notebooks")
    cells, names = nbformat.read("20-curve.ipynb", 4).cells, {}
    exec(next(cell.source for cell in cells if "injected-parameters" in cell.metadata.tags), names)
    assert aktuar.calculate(names["case"], names["overrides"])["R.1.1"] == pytest.approx(0.025)


def test_two_files_of_one_name_and_a_windows_path_get_short_names_of_their_own():
    class Case:
        references = ((Path(), "C:/Users/kari/a/data.xlsx"), (Path(), "/home/kari/data.xlsx"), (Path(), "b.csv"))

    given = {
        "holdings": r"C:\Users\kari\a\data.xlsx#Assets",
        "members": {"table": "/home/kari/data.xlsx"},
        "x": "b.csv",
    }
    short = {"holdings": "…/data.xlsx#Assets", "members": {"table": "…/2/data.xlsx"}, "x": "b.csv"}
    assert without_folders(given, Case)[0] == short


def test_a_run_says_when_its_folder_can_still_tell_of_a_member():
    def said(count, **more):
        rows = [member(id=str(at), old_age_pension=1) for at in range(count)]
        return [finding.text for finding in disclosures(worked(**with_members(*rows, **more)))]

    assert said(5) == [] and "nyfleks has fewer than five members" in said(4)[0]
    assert "previous run is from aktuar 0.1.0" in said(5, previous=ROOT / "tests" / "runs" / "format-1")[0]


@pytest.mark.slow
def test_the_pdf_marks_a_character_that_its_fonts_lack_and_the_run_says_so(tmp_path):
    findings, name = [], "Kasse 中 Жłβ"
    progress = Progress(findings=findings.extend)
    run = write_report(write_case(tmp_path, CURVE), tmp_path / "run", {"undertaking": name}, progress=progress)
    text = subprocess.check_output([program("pdftotext"), run / "report.pdf", "-"], encoding="utf-8")
    assert "Kasse [U+4E2D] Жłβ" in text and name in (run / "report.html").read_text(encoding="utf-8")
    assert "it shows [U+4E2D] for 中." in findings[-1].text


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
def test_files_are_staged_in_a_folder_that_colleagues_can_read(tmp_path, monkeypatch):
    modes = []
    monkeypatch.setattr(output, "_carry_out", lambda folder, staging, moves: modes.append(staging.stat().st_mode))
    output.publish(tmp_path / "run", {"report.html": b"new"})
    assert modes == [(tmp_path / "run").stat().st_mode]


def test_the_kernel_is_reached_through_a_selector_loop(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(kernel, "ensure_event_loop", lambda **wishes: asked.append(wishes))
    with kernel.started_kernel(tmp_path):
        assert asked == [{"prefer_selector_loop": True}]


@pytest.mark.parametrize(
    ("plain", "long"),
    [(r"C:\funds\run", r"\\?\C:\funds\run"), (r"\\server\share\run", r"\\?\UNC\server\share\run")],
    ids=["drive", "share"],
)
def test_a_windows_path_is_opened_in_the_extended_form_and_shown_in_the_plain_one(plain, long):
    assert extended(PureWindowsPath(plain)) == extended(PureWindowsPath(long)) == long
    assert as_written(long) == plain


def test_a_run_is_written_and_verified_under_a_path_of_over_260_characters(tmp_path):
    folder = tmp_path.joinpath(*["a folder with a long name"] * 12)
    manifest, files = archive.archive(work_out(write_case(tmp_path, CURVE)), [], {})
    with output.claimed(folder):
        output.publish(folder, archive.with_manifest(files, manifest))
    assert verify(folder).differences == []
