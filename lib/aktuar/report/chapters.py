"""Which chapters, and which of their cells, a case gets."""

import json
import re
from collections.abc import Iterable, Set
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aktuar.engine.findings import InputError, Problem, collected, refusal
from aktuar.files.content import read_text

KERNEL_NAME = "aktuar"
INJECTED = "injected-parameters"


@dataclass(frozen=True)
class ChapterFile:
    path: Path
    # The name that the executed copy gets.
    name: str
    # As JSON, with only the cells that apply.
    notebook: dict[str, Any]
    # Where each of those stands in the file, counted from one.
    cell_numbers: list[int]
    is_own: bool

    @property
    def parameters_cell(self) -> int:
        return next(at for at, cell in enumerate(self.notebook["cells"]) if "parameters" in _tags(cell))

    @property
    def has_sheet(self) -> bool:
        """Chapters that only repeat the figures of others get no sheet in the workbook."""
        return not self.is_own and self.notebook["metadata"].get("aktuar", {}).get("sheet", True)

    @property
    def title(self) -> str:
        lines = ("".join(cell["source"]) for cell in self.notebook["cells"] if cell["cell_type"] == "markdown")
        return next((text.splitlines()[0][2:] for text in lines if text.startswith("# ")), self.path.stem)


def _tags(cell: dict[str, Any]) -> list[str]:
    tags: list[str] = cell["metadata"].get("tags", [])
    return tags


def _with_parameters(cells: dict[int, Any]) -> dict[int, Any]:
    """A user's chapter gets the run's case even if its cell for that is untagged, incomplete or missing."""
    code = [cell for cell in cells.values() if cell["cell_type"] == "code"]
    tagged = (cell for cell in code if "parameters" in _tags(cell))
    untagged = (cell for cell in code if re.fullmatch(r"(\s*(case|overrides) *=.*)+\s*", "".join(cell["source"])))
    declaring = next(tagged, None) or next(untagged, None)
    if declaring is None:
        declaring = {"cell_type": "code", "metadata": {}, "execution_count": None, "outputs": [], "source": ""}
        cells = {0: declaring} | cells
    declaring["metadata"]["tags"] = sorted({*_tags(declaring), "parameters"})
    # A working copy from `lab` names the user's own folders, and the run gives the case anew.
    source = re.sub(r"(?m)^case = (['\"]).*\1\noverrides = \{.*\}$", "", "".join(declaring["source"]))
    missing = [
        line for line in ("case = None", "overrides = {}") if not re.search(rf"(?m)^{line.split()[0]}\b", source)
    ]
    declaring["source"] = "\n".join([source, *missing]).strip()
    return cells


def applies(tags: Iterable[str], features: Set[str]) -> bool:
    """Every `if:a|b` must name a feature of the case, and no `unless:a|b` may."""
    for tag in tags:
        word, _, names = tag.partition(":")
        if word in ("if", "unless") and features.isdisjoint(names.split("|")) == (word == "if"):
            return False
    return True


def _read(path: Path, name: str, features: Set[str]) -> ChapterFile | None:
    try:
        notebook = json.loads(read_text(path))
        if notebook["nbformat"] != 4:
            raise ValueError
        cells = enumerate(notebook["cells"], start=1)
        kept = {number: cell for number, cell in cells if applies(_tags(cell), features)}
        kept = _with_parameters({number: cell for number, cell in kept.items() if INJECTED not in _tags(cell)})
        tags = notebook["metadata"].get("aktuar", {}).get("tags", ())
    except (ValueError, KeyError, TypeError, AttributeError):
        raise refusal(path, "this is not a Jupyter notebook of format 4") from None
    # Format 4.5 wants an id on every cell, and the earlier ones allow none.
    notebook["cells"] = [{"id": f"cell-{number}"} | cell for number, cell in kept.items()]
    notebook["nbformat_minor"] = 5
    notebook["metadata"]["kernelspec"] = {"name": KERNEL_NAME, "display_name": "aktuar", "language": "python"}
    return ChapterFile(path, name, notebook, list(kept), name != path.name) if applies(tags, features) else None


def select_chapters(
    folders: Iterable[Path], features: Set[str], own: Iterable[Path] = (), only: str | None = None
) -> list[ChapterFile]:
    """`only` names the one built-in notebook to take. It gets its name as a feature."""
    built_in = {path.name: path for folder in folders for path in folder.glob(f"*{only or ''}.ipynb")}
    named = [(path, name) for name, path in sorted(built_in.items())]
    features = features | {only or ""}
    named += [(path, f"own-{number}-{path.name}") for number, path in enumerate(own, start=1)]
    chapters: list[ChapterFile | None] = []
    problems: list[Problem] = []
    for path, name in named:
        with collected(problems):
            chapters.append(_read(path, name, features))
    if problems:
        raise InputError(problems)
    return [chapter for chapter in chapters if chapter]
