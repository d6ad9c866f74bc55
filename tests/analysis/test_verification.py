"""A run's folder: what it holds, and what `verify` makes of it."""

import json
import re
import shutil
import zipfile

import openpyxl
import pytest

from aktuar import InputError, calculate
from aktuar.analysis.attribution import moves
from aktuar.analysis.verification import verify
from aktuar.calculate import period_at, work_out
from aktuar.forms.new_case import start_case
from aktuar.report import archive, output
from aktuar.report.run import write_report
from aktuar.runs.loading import load_case
from support import ASSETS_CASE, EXAMPLES, REGULATION_CASE, ROOT, command, member, sampled, with_members, write_case

RUNS = ROOT / "tests" / "runs"
ROWS = [member(id=f"SECRET{at}", birth_date="1957-03-19", old_age_pension=7 + at / 3) for at in range(3)]


def stored(case, folder, overrides=None):
    """A run without its chapters, which have no part in this."""
    manifest, files = archive.archive(work_out(case, overrides), [], overrides or {})
    output.publish(folder, archive.with_manifest(files, manifest))
    return folder


def assert_verifies_when_moved(run, *originals):
    moved = run.rename(run.with_name("moved æ"))
    for original in originals:
        shutil.rmtree(original)
    assert verify(moved).differences == []
    return moved


@pytest.mark.parametrize(
    "case",
    [*sampled(sorted(EXAMPLES.iterdir()), EXAMPLES / "swedish-composite-2025"), ASSETS_CASE],
    ids=lambda path: path.name,
)
@pytest.mark.slow
def test_a_moved_run_verifies_with_its_case_deleted_and_gives_the_same_bytes(case, tmp_path):
    copy = shutil.copytree(case, tmp_path / "case")
    moved = assert_verifies_when_moved(stored(copy, tmp_path / "run"), copy)
    assert work_out(moved).as_json().encode() == (moved / "results.json").read_bytes()


def test_files_outside_the_case_and_in_overrides_are_copied_too(tmp_path):
    shared = shutil.copytree(REGULATION_CASE.parent, tmp_path / "shared")
    (shared / "a long name for the opinion.md").write_text("Adequate.")
    case = write_case(
        tmp_path / "case",
        "extends: ../shared/regulation.yaml\nnarrative: {opinion: ../shared/a long name for the opinion.md}\n",
    )
    run = stored(case, tmp_path / "run", {"rules": "no-2019", "parameters": str(shared / "proposal.yaml")})
    moved = assert_verifies_when_moved(run, shared, case.parent)
    assert not any(tmp_path.name.encode() in file.read_bytes() for file in moved.rglob("*.json"))
    assert calculate(moved)["D.2"] == 0.3 and work_out(moved).case.keys.narrative.opinion == "Adequate."


@pytest.mark.slow
def test_one_changed_byte_fails_and_names_the_file(tmp_path):
    run = stored(EXAMPLES / "pension-fund-2025", tmp_path / "run")
    inputs = ("inputs/case.yaml", "inputs/holdings.csv", "inputs/member-aggregates-1.json")
    for at, name in enumerate((*inputs, "parameters/no-2019.yaml", "results.json")):
        copy = shutil.copytree(run, tmp_path / str(at))
        (copy / name).write_bytes((run / name).read_bytes().replace(b"5", b"6", 1))
        assert f"{name}: the file has changed" in " ".join(verify(copy).differences)
    done = command("verify", copy)
    assert done.returncode == 1 and "results.json: the file has changed" in done.stdout and not done.stderr


def test_a_changed_constant_in_the_installation_is_named(tmp_path, monkeypatch):
    run, changed = stored(REGULATION_CASE, tmp_path / "run"), tmp_path / "no-2019.yaml"
    changed.write_bytes((ROOT / "parameters/rules/norway/no-2019.yaml").read_bytes() + b"#")
    monkeypatch.setattr("aktuar.analysis.verification.rule_files", lambda: {changed.stem: changed})
    assert verify(run).differences == [f"{changed}: these constants are not the run's"]


def test_results_that_were_changed_with_their_checksum_are_caught_by_calculating_again(tmp_path):
    manifest, files = archive.archive(work_out(REGULATION_CASE), [], {})
    files["results.json"] = re.sub(rb'"A.8": [\d.]+', b'"A.8": 1.0', files["results.json"])
    output.publish(tmp_path, archive.with_manifest(files, manifest))
    fingerprint, post = verify(tmp_path).differences
    assert "fingerprint" in fingerprint and post.startswith("results.json: A.8 is 1.0, and is now")


def with_rows(folder, way):
    folder.mkdir()
    keys = with_members(*ROWS) | {
        "undertaking": "Fictional",
        "currency": "NOK",
        "market": {"property": {"value": 0.1 + 0.2}},
    }
    table = [list(ROWS[0]), *(list(row.values()) for row in ROWS)]
    if way == "block":
        rows = "".join("  - " + "\n    ".join(f"{name}: {value}" for name, value in row.items()) + "\n" for row in ROWS)
        bases = "".join(f"  {name}: {json.dumps(keys['members'][name])}\n" for name in ("tariff", "best_estimate"))
        rest = "".join(f"{name}: {json.dumps(value)}\n" for name, value in keys.items() if name != "members")
        (folder / "case.yaml").write_text(f"# æøå\nmembers:\n  table:\n{rows}{bases}{rest}", encoding="utf-8")
        return folder
    if way != "braces":
        keys["members"]["table"] = "m.csv"
        (folder / "m.csv").write_text("\n".join(",".join(map(str, row)) for row in table))
    (folder / "case.yaml").write_text(json.dumps(keys, indent=1))
    if way in ("braces", "file"):
        return folder
    book = openpyxl.load_workbook(form := start_case(folder / "form", load_case(folder), as_workbook=True))
    next(row for row in book["Case"] if row[5].value == "members.table")[3].value = None
    del book["members.table"]
    for name in ("members.table", "Notes"):
        sheet = book.create_sheet(name)
        for row in table if name != "Notes" else [["SECRET0 has moved"]]:
            sheet.append(row)
    book.save(form)
    return form


def all_bytes(run):
    contents = [path.read_bytes() for path in run.rglob("*") if path.is_file()]
    for path in run.rglob("*.xlsx"):
        with zipfile.ZipFile(path) as book:
            contents += map(book.read, book.namelist())
    return b"\n".join(contents)


def test_a_sheet_that_was_not_read_is_not_stored(tmp_path):
    text = "curve: {method: spot, file: data.xlsx#Rates}\n"
    case, book = write_case(tmp_path / "case", text), openpyxl.Workbook()
    sheets = {"Rates": [("maturity", "rate"), (1, 0.02), (150, 0.03)], "Payroll": [("SECRET Nordmann", 987654321)]}
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(case.with_name("data.xlsx"))
    assert b"SECRET" in all_bytes(case.parent)
    moved = assert_verifies_when_moved(stored(case, tmp_path / "run"), case.parent)
    assert not re.search(rb"SECRET|987654321", all_bytes(moved))
    assert "Of inputs/data.xlsx, only what was read is kept" in verify(moved).remarks[0]


@pytest.mark.parametrize("way", ["file", "block", "braces", "workbook"])
@pytest.mark.slow
def test_a_run_keeps_no_member_rows_and_says_that_it_started_from_aggregates(way, tmp_path):
    moved = assert_verifies_when_moved(stored(with_rows(tmp_path / "case", way), tmp_path / "run"), tmp_path / "case")
    assert not re.search(rb"SECRET|1957-03", all_bytes(moved))
    assert "started from their aggregates" in verify(moved).remarks[0]
    assert work_out(moved).as_json().encode() == (moved / "results.json").read_bytes()
    with pytest.raises(InputError, match="no member rows to value again"):
        work_out(moved, {"curve.shift": 0.01})


def with_experience(folder, way):
    """One death, of the only person of that age and sex, among many lives."""
    rows = [
        {"age": 70, "sex": "M", "exposure": 900, "deaths": 14, "new_disabled": 0},
        {"age": 93, "sex": "F", "exposure": 0.3719, "deaths": 1, "new_disabled": 0},
    ]
    case = with_rows(folder, "file") / "case.yaml"
    keys = json.loads(case.read_text())
    keys["members"]["experience"] = rows if way == "typed" else "seen.csv"
    (folder / "seen.csv").write_text("\n".join(",".join(map(str, row)) for row in [rows[0], *map(dict.values, rows)]))
    case.write_text(json.dumps(keys, indent=1))
    return folder


@pytest.mark.parametrize("way", ["file", "typed"])
def test_a_run_keeps_the_experience_only_in_bands_of_five_years_lived(way, tmp_path):
    case = with_experience(tmp_path / "case", way)
    moved = assert_verifies_when_moved(stored(case, tmp_path / "run"), case)
    assert not any(re.search(rb"0\.3719\b", path.read_bytes()) for path in moved.rglob("*") if path.is_file())
    again = work_out(moved)
    assert again.model["deaths_actual"].value.tolist() == [15]
    assert "members.experience.new_disabled" in {finding.where for finding in again.findings}
    assert again.as_json().encode() == (moved / "results.json").read_bytes()


def test_the_withheld_experience_is_no_change_in_the_liabilities(tmp_path):
    case = with_experience(tmp_path / "case", "file")
    run, shifted = stored(case, tmp_path / "run"), {"curve.shift": 0.01}
    from_run, from_case = (moves(period_at(old), period_at(case, shifted))["A.9"].causes for old in (run, case))
    assert from_run == pytest.approx(from_case)


@pytest.mark.parametrize(
    ("table", "rows"), [("table", ROWS), ("experience", [{"age": 70, "sex": "M", "exposure": 1, "deaths": 1}])]
)
def test_personal_rows_among_the_overrides_are_refused_by_a_run(table, rows, tmp_path):
    with pytest.raises(InputError, match=f"--set, members.{table}: rows given here would be stored"):
        write_report(with_rows(tmp_path / "case", "file"), tmp_path / "run", {f"members.{table}": rows})


def test_a_run_holds_its_previous_period_but_not_the_one_before(tmp_path):
    case = with_rows(tmp_path / "case", "file")
    first = stored(case, tmp_path / "first", {"previous": str(case), "valuation_date": "2026-12-31"})
    second = stored(case, tmp_path / "second", {"previous": str(first), "valuation_date": "2027-12-31"})
    third = stored(case, tmp_path / "third", {"previous": str(second), "valuation_date": "2028-12-31"})
    assert moves(period_at(first), period_at(second))["A.9"].causes["liabilities"]
    moved = assert_verifies_when_moved(third, case, first, second)
    assert len(list(moved.rglob("results.json"))) == 2 and not list(moved.rglob("m.csv"))
    assert work_out(moved).previous.calculation.case.keys.valuation_date.year == 2027


def test_a_previous_run_that_was_changed_is_refused(tmp_path):
    (stored(REGULATION_CASE, tmp_path) / "inputs" / "case.yaml").open("a").write("#")
    with pytest.raises(InputError, match=r"case\.yaml: the file has changed"):
        work_out(REGULATION_CASE, {"previous": tmp_path})


@pytest.mark.thorough
def test_the_results_are_the_same_bytes_in_every_process():
    printed = {command("calc", EXAMPLES / "pension-fund-2025", PYTHONHASHSEED=seed).stdout for seed in "123"}
    assert len(printed) == 1 and "A.8" in printed.pop()


def test_last_years_member_file_and_a_previous_what_if_are_warnings(tmp_path):
    case = with_rows(tmp_path / "case", "file")
    run = stored(case, tmp_path / "run", {"what_if.property": "-0.1"})
    said = " ".join(one.text for one in work_out(case, {"previous": run, "valuation_date": "2026-12-31"}).findings)
    assert "The members and their pensions are exactly" in said and "previous period is a what-if" in said


@pytest.mark.parametrize("run", sorted(RUNS.glob("format-*")), ids=lambda path: path.name)
def test_a_run_in_each_stored_format_verifies_and_serves_as_a_previous_period(run):
    assert verify(run).differences == []
    assert work_out(REGULATION_CASE, {"previous": run}).previous.calculation.valuations.study.present == ["nyfleks"]


# In that run, the term assurance earns 8 − 5, and the motor line a quarter of its future premiums of 200.
def test_an_old_run_whose_result_has_been_corrected_names_the_correction_and_both_values():
    done = command("verify", RUNS / "0.1.0-corrected")
    assert done.returncode == 1 and "The run's files are intact" in done.stdout
    assert re.findall("A correction since this run: (.*)", done.stdout) == [
        "The expected profit in future premiums includes that of the premium provision."
    ]
    assert "TP.expected_profit is 3.0, and is now 53.0" in done.stdout


def test_an_old_run_that_was_edited_is_not_excused_by_a_correction(tmp_path):
    run = shutil.copytree(RUNS / "0.1.0-corrected", tmp_path / "run")
    case = run / "inputs" / "case.yaml"
    case.write_bytes(case.read_bytes().replace(b"75 %", b"70 %"))
    verdict = verify(run)
    assert verdict.corrections == [] and verdict.conclusion == "The run is NOT verified."


def test_an_old_run_of_a_file_that_is_now_refused_opens_and_compares():
    run = RUNS / "0.1.0-guessed"
    with pytest.raises(InputError, match="row 3"):
        calculate(run / "inputs")
    assert calculate(run)["TP.best_estimate"] == 107 + 90 + 85
    verdict = verify(run)
    assert verdict.differences == [] and any("input that is now refused" in remark for remark in verdict.remarks)
    move = moves(period_at(run), period_at(RUNS / "0.1.0-corrected"))["TP.best_estimate"]
    assert (move.old, move.new) == (282, 0.75 * 400 - 0.25 * 200 - 3)
