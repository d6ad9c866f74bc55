"""What run.py says when the installation fails."""

import platform
import runpy
import shutil
import subprocess
import sys
from os import environ

import pytest

from support import ROOT


@pytest.mark.thorough
def test_a_pinned_version_without_a_wheel_for_this_python_is_named(tmp_path):
    shutil.copy(ROOT / "run.py", tmp_path)
    (tmp_path / "requirements.txt").write_text("pinned==1.0\n")
    (tmp_path / "index").mkdir()
    for name in ("pinned-1.0.tar.gz", "pinned-1.0-cp27-cp27m-win32.whl"):
        (tmp_path / "index" / name).touch()
    own_index = environ | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path / "index")}
    done = subprocess.run([sys.executable, tmp_path / "run.py"], env=own_index, capture_output=True, text=True)
    assert done.returncode == 1
    assert f"no ready-built pinned==1.0 (no wheel) for Python {platform.python_version()}" in done.stderr


def test_an_index_that_cannot_be_reached_is_not_blamed_on_the_python():
    said = "WARNING: Retrying (Retry(total=0)) after connection broken\nERROR: No matching distribution found for numpy"
    assert "needs to reach a package index" in runpy.run_path(ROOT / "run.py")["why_it_failed"](said)
