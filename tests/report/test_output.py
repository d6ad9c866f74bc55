"""A run's folder stays whole, whatever happens to the run."""

import errno
import json
import subprocess
import sys
from pathlib import Path

import pytest

from aktuar import RunError
from aktuar.report import archive, output
from support import EXAMPLES, command

KILLED = """
import os, pathlib, sys
from aktuar.report import output
rename, left = pathlib.Path.rename, int(sys.argv[2])
def dying(path, target):
    global left
    left -= 1
    return rename(path, target) if left else os._exit(9)
pathlib.Path.rename = dying
output.publish(pathlib.Path(sys.argv[1]), dict.fromkeys(["report.html", "report.xlsx", "manifest.json"], b"new"))
"""


def publish(folder, **files):
    named = {f"report.{kind}": content for kind, content in files.items()}
    return output.publish(folder, named | {"manifest.json": json.dumps({"outputs": archive.checksums(named)}).encode()})


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file() and "lock" not in path.name}


def test_a_new_run_removes_the_previous_runs_files_and_no_others(tmp_path):
    publish(tmp_path, html=b"old", pdf=b"old")
    (tmp_path / "notes.txt").write_text("mine")
    publish(tmp_path, html=b"new")
    assert sorted(contents(tmp_path)) == ["manifest.json", "notes.txt", "report.html"]


def test_a_file_that_the_user_has_edited_or_put_in_the_way_is_kept(tmp_path):
    publish(tmp_path, html=b"old", pdf=b"old")
    for kind in ("html", "pdf", "xlsx"):
        (tmp_path / f"report.{kind}").write_bytes(b"mine")
    assert len(publish(tmp_path, html=b"new", xlsx=b"new")) == 2
    mine = [name for name, content in sorted(contents(tmp_path).items()) if content == b"mine"]
    assert mine == ["report (kept 1).html", "report (kept 1).xlsx", "report.pdf"]


@pytest.mark.parametrize(
    ("method", "name", "error", "said"),
    [
        ("rename", "report.pdf", errno.EACCES, "open in another program"),
        ("write_bytes", "new-1", errno.ENOSPC, "Make room"),
    ],
)
def test_an_open_file_or_a_full_disk_leaves_the_previous_run_whole(tmp_path, monkeypatch, method, name, error, said):
    publish(tmp_path, html=b"old", pdf=b"old")
    before, working = contents(tmp_path), getattr(Path, method)

    def failing(path, argument):
        if path.name == name:
            raise OSError(error, "Failed", str(path))
        return working(path, argument)

    monkeypatch.setattr(Path, method, failing)
    with pytest.raises(RunError, match=said):
        publish(tmp_path, html=b"new", pdf=b"new")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("moves", [1, 3, 5, 7])
@pytest.mark.slow
def test_what_a_killed_run_had_moved_is_put_back(tmp_path, moves):
    publish(tmp_path, html=b"old", pdf=b"old")
    before = contents(tmp_path)
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(moves)]).returncode == 9
    with output.claimed(tmp_path):
        assert contents(tmp_path) == before


@pytest.mark.slow
def test_a_run_that_meets_another_stops_and_changes_nothing(tmp_path):
    publish(tmp_path, html=b"old")
    before = contents(tmp_path)
    with output.claimed(tmp_path):
        done = command("run", EXAMPLES / "swedish-curve-2013", "--output", tmp_path)
    assert done.returncode == 1 and "Another run is writing" in done.stderr and contents(tmp_path) == before
