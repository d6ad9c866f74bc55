"""`run` and `overview` on several cases."""

import json
import subprocess

import pytest

from support import command, flat, program, write_case


@pytest.mark.slow
def test_a_refused_case_stops_no_other_and_two_of_one_name_get_a_folder_each(tmp_path):
    for fund, rate in (("a", 0.03), ("refused", 2.6), ("b", 0.04)):
        write_case(tmp_path / fund / "2017", f"curve: {json.dumps(flat(rate))}\n")
    done = command("run", "a/2017", "refused/2017", "b/2017", "--format", "html", "--output", "out", cwd=tmp_path)
    folders = [tmp_path / name for name in done.stdout.split()]
    assert done.returncode == 2 and folders == [tmp_path / "out" / "2017", tmp_path / "out" / "b-2017"]
    assert "Case 3 of 3" in done.stderr and "2 of 3 cases done.\nRefused: refused" in done.stderr
    for folder, rate in zip(folders, (0.03, 0.04), strict=True):
        assert json.loads((folder / "results.json").read_bytes())["posts"]["R.1.10"] == pytest.approx(rate)
        assert f"{rate * 100:.0f}\xa0%" in (folder / "report.html").read_text(encoding="utf-8")

    done = command("overview", *folders, "refused/2017", "--posts", "R.1.10", "--output", "all", cwd=tmp_path)
    assert done.returncode == 2 and done.stdout.splitlines()[0] == "undertaking,valuation_date,R.1.10,warnings"
    assert "Fictional fund" in (tmp_path / "all" / "overview.html").read_text(encoding="utf-8")
    pages = subprocess.check_output([program("pdftotext"), tmp_path / "all" / "overview.pdf", "-"], encoding="utf-8")
    assert "Fictional fund" in pages and "Refused" in pages
