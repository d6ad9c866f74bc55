"""Which chapters, and which of their cells, a case gets."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from aktuar.calculate import Calculation
from aktuar.engine.findings import InputError, Problem, collected, refusal
from aktuar.files.content import checksum, read_text
from aktuar.show.names import applies
from aktuar.show.translation import catalogue, translated

KERNEL_NAME = "aktuar"
INJECTED = "injected-parameters"
# A chapter whose number is below this belongs to the main part.
_FIRST_WORKING = 10
BOARD = "board"
_OPPOSITE = {"if": "unless", "unless": "if"}


@dataclass(frozen=True)
class ChapterFile:
    path: Path
    # The name that the executed copy gets.
    name: str
    # As JSON, with only the cells that apply.
    notebook: dict[str, Any]
    # Where each of those stands in the file, counted from one.
    cell_numbers: list[int]
    # It is the user's, and may stand in the place of one of ours.
    is_own: bool = False
    replaces: bool = False

    @property
    def parameters_cell(self) -> int:
        return next(at for at, cell in enumerate(self.notebook["cells"]) if "parameters" in _tags(cell))

    @property
    def has_sheet(self) -> bool:
        """Chapters that only repeat the figures of others get no sheet in the workbook."""
        return (self.replaces or not self.is_own) and self.notebook["metadata"].get("aktuar", {}).get("sheet", True)

    @property
    def is_main(self) -> bool:
        return _place(self.name)[0] < _FIRST_WORKING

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


def _guard_the_copy(kept: Iterable[dict[str, Any]], dropped: Iterable[dict[str, Any]], features: Set[str]) -> None:
    """A copy that has lost cells must not be run on a case that needs them."""
    failing = (next(tag for tag in _tags(cell) if not applies([tag], features)) for cell in dropped)
    opposites = dict.fromkeys(f"{_OPPOSITE[word]}:{names}" for word, names in (tag.split(":", 1) for tag in failing))
    guard = next((cell for cell in kept if "setup" in _tags(cell) and "book.require(" in "".join(cell["source"])), None)
    if guard and opposites:
        remark = "# This copy lacks the text on these topics. Remove a line to go on without that text."
        guard["source"] = "\n".join(
            ["".join(guard["source"]), remark, *(f'book.require("{tag}")' for tag in opposites)]
        )


def _read(path: Path, name: str, features: Set[str]) -> ChapterFile | None:
    try:
        notebook = json.loads(read_text(path))
        if notebook["nbformat"] != 4:
            raise ValueError
        cells = dict(enumerate(notebook["cells"], start=1))
        kept = {number: cell for number, cell in cells.items() if applies(_tags(cell), features)}
        _guard_the_copy(kept.values(), (cell for number, cell in cells.items() if number not in kept), features)
        kept = _with_parameters({number: cell for number, cell in kept.items() if INJECTED not in _tags(cell)})
        is_for_the_case = applies(notebook["metadata"].get("aktuar", {}).get("tags", ()), features)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise refusal(path, "this is not a Jupyter notebook of format 4") from None
    except LookupError as error:
        raise refusal(path, str(error)) from None
    # Format 4.5 wants an id on every cell, and the earlier ones allow none.
    notebook["cells"] = [{"id": f"cell-{number}"} | cell for number, cell in kept.items()]
    notebook["nbformat_minor"] = 5
    notebook["metadata"]["kernelspec"] = {"name": KERNEL_NAME, "display_name": "aktuar", "language": "python"}
    return ChapterFile(path, name, notebook, list(kept)) if is_for_the_case else None


def _translate(chapter: ChapterFile, language: str) -> None:
    """So that the user reads, and edits, the text in the language that it is printed in."""
    for cell in chapter.notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = translated("".join(cell["source"]), catalogue(language))


def checksum_of_cells(notebook: Mapping[str, Any]) -> str:
    """Running a notebook and saving it changes its outputs, and leaves this as it is."""
    cells = [(cell["cell_type"], "".join(cell["source"]), _tags(cell)) for cell in notebook["cells"]]
    return checksum(json.dumps([cell for cell in cells if cell[1] and "parameters" not in cell[2]]).encode())


def _is_untouched_copy(path: Path) -> bool:
    """One that `lab` wrote. It may be for an older version, or for what the case had then."""
    try:
        notebook = json.loads(read_text(path))
        return bool(notebook["metadata"]["aktuar"]["copy_of"] == checksum_of_cells(notebook))
    except (ValueError, KeyError, TypeError):
        return False


def _place(name: str) -> tuple[float, str]:
    number = re.match(r"\d+(\.\d+)?", name)
    return float(number[0]) if number else math.inf, name


def built_in_notebooks(calculation: Calculation) -> dict[str, Path]:
    """By name. A later folder's wins, and so does one in a subfolder that is named after a feature of the case."""
    case, features = calculation.case, calculation.features
    paths: dict[str, Path] = {}
    for folder in case.regime.notebooks[case.keys.rules]:
        for place in (folder, *sorted(inside for inside in folder.iterdir() if inside.name in features)):
            paths |= {path.name: path for path in sorted(place.glob("*.ipynb"))}
    return paths


def select_chapters(
    calculation: Calculation,
    own: Iterable[Path] = (),
    only: str | None = None,
    own_folder: Path | None = None,
    is_for_lab: bool = False,
) -> list[ChapterFile]:
    """`only` names the one built-in notebook to take, and becomes a feature.

    A notebook in `own_folder` replaces its namesake, or takes its place by its number. `own` come last.
    """
    if own_folder and not any(own_folder.glob("*.ipynb")):
        raise refusal(f"--chapters {own_folder}", "expected a folder with notebooks, as `aktuar lab` writes it")
    pattern, features = f"*{only or ''}.ipynb", calculation.features | {only or "", "lab" if is_for_lab else ""}
    built_in = {name: path for name, path in built_in_notebooks(calculation).items() if path.match(pattern)}
    in_the_folder = own_folder.glob(pattern) if own_folder else ()
    edited = {path.name: path for path in in_the_folder if not _is_untouched_copy(path)}
    paths = {name: (built_in | edited)[name] for name in sorted(built_in | edited, key=_place)}
    paths |= {f"own-{number}-{path.name}": path for number, path in enumerate(own, start=1)}
    chapters: list[ChapterFile] = []
    problems: list[Problem] = []
    for name, path in paths.items():
        with collected(problems):
            if chapter := _read(path, name, features):
                is_own = path != built_in.get(name)
                if not is_own and (chapter.is_main or only == BOARD):
                    _translate(chapter, calculation.case.keys.language)
                chapters.append(replace(chapter, is_own=is_own, replaces=is_own and name in built_in))
    if problems:
        raise InputError(problems)
    return chapters
