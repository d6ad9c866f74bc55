"""Sets aktuar up in .venv, and runs it.

python run.py          writes the example funds' reports to output/
python run.py test     runs the tests; --quick leaves out the slow ones, and --all adds the longest
python run.py ...      hands its arguments to `aktuar`
"""

import hashlib
import os
import platform
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SUPPORTED = "64-bit Python 3.11 to 3.14"
EXAMPLES = ("pension-fund-2025", "pension-fund-2017")
SELECTIONS = {"--quick": "-m=not slow and not thorough", "--all": "-m=thorough or not thorough"}


def why_it_failed(said_by_pip: str) -> str:
    missing = re.search(r"No matching distribution found for (\S+)", said_by_pip)
    # pip says the same of a package when it cannot reach the index, but has then tried again first.
    if not missing or re.search(r"Retrying|Could not fetch URL", said_by_pip):
        return "The installation failed; pip says why above. It needs to reach a package index, once."
    return (
        f"The package index has no ready-built {missing[1]} (no wheel) for Python {platform.python_version()} on "
        f"{sysconfig.get_platform()}. aktuar's packages have wheels for {SUPPORTED}. Install one of those, delete the "
        f"folder {ENVIRONMENT}, and start run.py with it. If you have one already, the index that pip uses lacks "
        "this package."
    )


def install() -> None:
    requirements, stamp = ROOT / "requirements.txt", ENVIRONMENT / "installed"
    # The folder is part of it, since an environment does not survive being moved.
    wanted = hashlib.sha256(requirements.read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Installing into .venv. This takes a few minutes, once.", file=sys.stderr, flush=True)
    venv.create(ENVIRONMENT, with_pip=True, clear=not PYTHON.exists(), symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Without wheels, pip would try to compile numpy, and fail with pages of errors that do not say why.
    wheels = ["--only-binary", ":all:", "-r", str(requirements)]
    for arguments in (wheels, ["--no-deps", "--no-build-isolation", "-e", str(ROOT)]):
        done = subprocess.run([*pip, *arguments], stdout=sys.stderr, stderr=subprocess.PIPE, errors="replace")
        print(done.stderr, end="", file=sys.stderr)
        if done.returncode:
            sys.exit(why_it_failed(done.stderr))
    stamp.write_text(wanted, encoding="ascii")


def python(*arguments: str, folder: "Path | None" = None) -> int:
    process = subprocess.Popen([str(PYTHON), *arguments], cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            # The command gets Ctrl-C too, and decides for itself.
            continue


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file must be able to say so on an older Python
        sys.exit("aktuar needs Python 3.11 or later.")
    install()
    if arguments[:1] == ["test"]:
        # Of several selections, pytest takes the last.
        options = ["-m=not thorough", *(SELECTIONS.get(option, option) for option in arguments[1:])]
        return python("-m", "pytest", "-n", "auto", "--dist", "loadgroup", *options, folder=ROOT)
    if arguments:
        return python("-m", "aktuar", *arguments)
    for example in EXAMPLES:
        if status := python("-m", "aktuar", "run", f"parameters/examples/{example}", folder=ROOT):
            return status
    print(f"Open {ROOT / 'output' / EXAMPLES[0] / 'report.html'}, or report.pdf beside it.", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
