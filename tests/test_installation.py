"""The product as a user installs it, outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from support import ROOT, command, program, write_case


def call(*arguments, folder):
    # A PYTHONPATH that leads to the checkout would hide what was installed. Without bytecode, each command would
    # compile every library again.
    alone = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")}
    done = subprocess.run(list(map(str, arguments)), cwd=folder, env=alone, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def environment(folder):
    venv.create(folder)
    return folder / ("Scripts" if os.name == "nt" else "bin")


def install(scripts, *arguments):
    """With the tests' own pip, so that the environment needs none."""
    call(sys.executable, "-m", "pip", "--python", scripts.parent, "install", *arguments, folder=scripts.parent)


def init_and_run(scripts, folder, *example):
    assert str(ROOT) not in call(scripts / "python", "-c", "import aktuar; print(aktuar.__file__)", folder=folder)
    call(scripts / "aktuar", "init", "min kasse æøå", *example, folder=folder)
    call(scripts / "aktuar", "run", "min kasse æøå", folder=folder)
    written = folder / "output" / "min kasse æøå"
    assert json.loads((written / "results.json").read_bytes())["posts"]["R.1.1"] > 0
    assert (written / "report.pdf").read_bytes().startswith(b"%PDF") and (written / "report.html").is_file()


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".venv", ".git", "output", ".*_cache", "__pycache__"))
    return copy


@pytest.mark.thorough
def test_a_wheel_runs_on_the_dependencies_that_it_declares(source, tmp_path):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", folder=source)
    scripts = environment(tmp_path / "env")
    install(scripts, "--no-compile", "-c", ROOT / "requirements.txt", *source.glob("dist/*.whl"))
    init_and_run(scripts, tmp_path)


@pytest.mark.slow
def test_an_install_from_git_runs(source, tmp_path):
    git = [program("git"), "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        call(*git, *arguments, folder=source)
    scripts = environment(tmp_path / "env")
    install(scripts, "--no-deps", f"git+{source.as_uri()}")
    # The test above installs the dependencies; this one borrows them, to save a minute.
    packages = next((tmp_path / "env").glob("**/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    init_and_run(scripts, tmp_path, "--from", "swedish-curve-2013")


@pytest.mark.thorough
def test_a_run_needs_no_utf_8_locale_and_no_home_folder(tmp_path):
    folder = tmp_path / "min kasse æøå"
    write_case(folder, "curve: {method: spot, file: rentene på kurven.csv}\n")
    (folder / "rentene på kurven.csv").write_text("løpetid;rente\n1;2 %\n150;3 %\n", encoding="cp1252")
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "HOME": os.devnull + "/missing"}
    for arguments in (["run", folder], ["verify", tmp_path / "output" / folder.name]):
        done = command(*arguments, cwd=tmp_path, **bare)
        assert done.returncode == 0, done.stderr
