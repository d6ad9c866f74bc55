import json
import subprocess
import sys

import pytest

from aktuar import calculate
from support import EXAMPLES, GUIDE_CASE, command, write_case


@pytest.mark.slow
def test_calc_prints_the_results_as_utf_8_and_the_findings_apart():
    done = command("calc", GUIDE_CASE, "--set", "market.property.value=1 000,0", PYTHONIOENCODING="cp1252")
    document = json.loads(done.stdout)
    assert done.returncode == 0
    assert document.pop("posts") == calculate(GUIDE_CASE, {"market.property.value": 1000})
    assert all(finding["text"] in done.stderr for finding in document.pop("findings"))
    assert document == {
        "format": 1,
        "undertaking": "Prøve pensjonskasse",
        "valuation_date": "2018-06-30",
        "currency": "NOK",
        "unit": 1000000,
        "rules": "no-2018",
    }


@pytest.mark.slow
def test_calc_imports_no_heavy_library():
    program = "import sys, aktuar.cli; aktuar.calculate(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program, GUIDE_CASE], capture_output=True, text=True, check=True)
    assert not {"matplotlib", "jupyter_client", "papermill", "IPython"} & set(loaded.stdout.split())


@pytest.mark.slow
def test_check_lists_the_findings():
    done = command("check", GUIDE_CASE, "--set", "life={}")
    assert done.returncode == 2 and "best_estimate" in done.stderr
    done = command("check", GUIDE_CASE, "--set", "health={}")
    assert done.returncode == 0 and "warning: health:" in done.stderr and "valid" in done.stdout


@pytest.mark.slow
def test_curve_prints_150_years_that_can_be_read_back(tmp_path):
    printed = command("curve", EXAMPLES / "swedish-curve-2013").stdout
    lines = printed.splitlines()
    assert lines[0] == "maturity,rate,forward,discount" and len(lines) == 151
    assert list(map(float, lines[1].split(","))) == pytest.approx([1, 0.007, 0.007, 1 / 1.007])
    (tmp_path / "curve.csv").write_text(printed)
    read_back = calculate(write_case(tmp_path, "curve: {method: spot, file: curve.csv}\n"))
    assert read_back["R.1.150"] == calculate(EXAMPLES / "swedish-curve-2013")["R.1.150"]


@pytest.mark.parametrize(
    "arguments",
    [
        ("calc", "nowhere"),
        ("calc", GUIDE_CASE, "--set", "unit"),
        ("run", GUIDE_CASE, "--set", "unti=1"),
        ("run", GUIDE_CASE, "--format", "docx"),
        ("run", GUIDE_CASE, "--chapter", "nowhere.ipynb"),
        ("run", GUIDE_CASE, "--output", GUIDE_CASE),
    ],
)
@pytest.mark.slow
def test_refused_input_exits_2_without_a_traceback_or_any_output(tmp_path, arguments):
    done = command(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert done.stderr.startswith("The input was refused")


@pytest.mark.slow
def test_init_starts_a_valid_case_from_a_named_example(tmp_path):
    assert command("init", "min kasse æøå", "--from", "pension-fund-2017", cwd=tmp_path).returncode == 0
    assert calculate(tmp_path / "min kasse æøå") == calculate(EXAMPLES / "pension-fund-2017")


@pytest.mark.slow
def test_explain_prints_a_trail_and_refuses_an_unknown_post():
    assert "market.property.value]" in command("explain", GUIDE_CASE, "A.11").stdout
    done = command("explain", GUIDE_CASE, "A.111")
    assert done.returncode == 2 and "the nearest is A.11" in done.stderr


@pytest.mark.slow
def test_compare_prints_json_and_writes_a_short_report(tmp_path):
    done = command("compare", GUIDE_CASE, GUIDE_CASE, "--set", "capital.retained_earnings=400", "--output", tmp_path)
    assert json.loads(done.stdout)["A.9"]["causes"]["capital"] == pytest.approx(-20)
    assert (tmp_path / "comparison.json").read_text() == done.stdout and (tmp_path / "comparison.pdf").is_file()
    assert "−20.0" in (tmp_path / "comparison.html").read_text(encoding="utf-8")
