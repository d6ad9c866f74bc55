"""Opens a case's chapters in JupyterLab."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from aktuar.calculate import Calculation
from aktuar.files.long_paths import of_any_length
from aktuar.files.tree import as_typed
from aktuar.report.chapters import checksum_of_cells, select_chapters
from aktuar.report.kernel import write_kernelspec


def write_working_copies(calculation: Calculation, folder: Path) -> list[Path]:
    """The chapters, set to this case. A copy that the user has edited is kept, and a new one put beside it."""
    case = calculation.case
    overrides = as_typed(case.overrides)
    named, folder = folder, of_any_length(folder)
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    for chapter in select_chapters(calculation, is_for_lab=True):
        parameters = chapter.notebook["cells"][chapter.parameters_cell]
        parameters["source"] = f"case = {str(case.file)!r}\noverrides = {overrides!r}"
        chapter.notebook["metadata"].setdefault("aktuar", {})["copy_of"] = checksum_of_cells(chapter.notebook)
        copy, number = folder / chapter.name, 1
        while copy.exists() and _sources(copy) != _cell_sources(chapter.notebook):
            number += 1
            copy = folder / f"{chapter.path.stem}-{number}.ipynb"
        if not copy.exists():
            copy.write_text(json.dumps(chapter.notebook, ensure_ascii=False, indent=1), encoding="utf-8")
        written.append(named / copy.name)
    return written


def _cell_sources(notebook: dict[str, list[dict[str, str]]]) -> list[str]:
    return ["".join(cell["source"]) for cell in notebook["cells"]]


def _sources(path: Path) -> list[str] | None:
    try:
        return _cell_sources(json.loads(path.read_bytes()))
    except (ValueError, KeyError, TypeError):
        return None


def open_lab(first: Path, options: list[str]) -> int:
    with tempfile.TemporaryDirectory(prefix="aktuar-") as private:
        write_kernelspec(Path(private, "kernels"))
        search_path = os.pathsep.join(filter(None, [private, os.environ.get("JUPYTER_PATH")]))
        command = [
            sys.executable,
            "-m",
            "jupyterlab",
            f"--ServerApp.root_dir={first.parent.resolve()}",
            # These would reach for the network.
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
            *options,
            str(first.resolve()),
        ]
        lab = subprocess.Popen(command, env={**os.environ, "JUPYTER_PATH": search_path})
        while True:
            # Ctrl-C reaches JupyterLab too, which asks whether to stop.
            with suppress(KeyboardInterrupt):
                return lab.wait()
