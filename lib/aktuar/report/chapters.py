"""Which chapters, and which of their cells, a case gets."""

import json
from collections.abc import Iterable, Set
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aktuar.case.files import read_text
from aktuar.findings import InputError, Problem, refusal
from aktuar.installation import NOTEBOOKS

KERNEL_NAME = "aktuar"


@dataclass(frozen=True)
class ChapterFile:
    path: Path
    # The name that the executed copy gets.
    name: str
    # As JSON, with only the cells that apply.
    notebook: dict[str, Any]
    # Where each of those stands in the file, counted from one.
    cell_numbers: list[int]

    @property
    def title(self) -> str:
        lines = ("".join(cell["source"]) for cell in self.notebook["cells"] if cell["cell_type"] == "markdown")
        return next((text.splitlines()[0][2:] for text in lines if text.startswith("# ")), self.path.stem)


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
        kept = {number: cell for number, cell in cells if applies(cell["metadata"].get("tags", ()), features)}
        tags = notebook["metadata"].get("aktuar", {}).get("tags", ())
    except (ValueError, KeyError, TypeError, AttributeError):
        raise refusal(path, "this is not a Jupyter notebook of format 4") from None
    notebook["cells"] = list(kept.values())
    notebook["metadata"]["kernelspec"] = {"name": KERNEL_NAME, "display_name": "aktuar", "language": "python"}
    return ChapterFile(path, name, notebook, list(kept)) if applies(tags, features) else None


def select_chapters(features: Set[str], own: Iterable[Path] = ()) -> list[ChapterFile]:
    named = [(path, path.name) for path in sorted(NOTEBOOKS.glob("*.ipynb"))]
    named += [(path, f"own-{number}-{path.name}") for number, path in enumerate(own, start=1)]
    chapters: list[ChapterFile | None] = []
    problems: list[Problem] = []
    for path, name in named:
        try:
            chapters.append(_read(path, name, features))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return [chapter for chapter in chapters if chapter]
