"""Keeps the names of the user's folders out of a run. They tell its readers who the user and the clients are."""

import re
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

from aktuar.actuarial.case import Case
from aktuar.installation import NOTEBOOKS

_LEFT_OUT = "…"


def _pattern(path: object) -> str:
    """With slashes either way, and doubled as Python prints them."""
    return r"[\\/]+".join(map(re.escape, re.split(r"[\\/]+", str(path))))


def _replaced(value: Any, replacements: Mapping[str, str]) -> Any:
    """Every text in a tree of lists and dictionaries, with the longest paths replaced first."""
    if isinstance(value, dict):
        return {key: _replaced(part, replacements) for key, part in value.items()}
    if isinstance(value, list):
        return [_replaced(part, replacements) for part in value]
    for path in sorted(replacements, key=len, reverse=True) if isinstance(value, str) else ():
        value = re.sub(rf"(?<![\w.…]){_pattern(path)}(?![\w-])", replacements[path], value)
    return value


def without_folders(overrides: Any, case: Case) -> tuple[Any, dict[str, str]]:
    """The overrides with `…/curve.csv` for each file that they name by its whole path, and those new names."""
    names: dict[str, str] = {}
    for _, written in case.references:
        path = PureWindowsPath(written)
        if path.root and written not in names and _replaced(overrides, {written: ""}) != overrides:
            short = f"{_LEFT_OUT}/{path.name}"
            names[written] = f"{_LEFT_OUT}/{len(names) + 1}/{path.name}" if short in names.values() else short
    return _replaced(overrides, names), names


def private_folders(case: Case, chapters: Iterable[Path]) -> list[Path]:
    folders = {file.resolve().parent for file in (*case.files, *chapters)}
    folders |= {Path.cwd(), Path(sys.prefix), Path(sys.base_prefix), NOTEBOOKS.parent, Path("~").expanduser()}
    return [folder for folder in folders if folder.root and folder.name]


def hide_in_outputs(notebook: Mapping[str, Any], folders: Iterable[Path]) -> None:
    """A chapter of the user's own may print a path, and any warning names the file that gave it."""
    # Looking for a folder's names first is much faster than trying every pattern on every output.
    names = {str(folder): folder.parts[1:] for folder in folders}
    for output in (output for cell in notebook["cells"] for output in cell.get("outputs", ())):
        for holder, key in [(output, "text"), *((output["data"], kind) for kind in output.get("data", ()))]:
            if key.startswith("text") and (text := holder.get(key)):
                suspects = (folder for folder, parts in names.items() if all(part in text for part in parts))
                holder[key] = _replaced(text, dict.fromkeys(suspects, _LEFT_OUT))
