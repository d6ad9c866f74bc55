"""Chooses a case's folder under `output`, so that two cases of the same name never share one."""

import json
import os
from contextlib import suppress
from itertools import count
from pathlib import Path

from aktuar.actuarial.case import Case
from aktuar.files.content import checksum
from aktuar.runs.manifest import MANIFEST

OUTPUT, SHORT_SUFFIX, LAB = Path("output"), "-short", "lab"
_ORIGIN_DIGITS = 12


def origin_of(case: Case) -> str:
    """Tells cases apart by their place without giving it away. It survives a move of the whole working folder."""
    file, here = case.file.resolve(), Path.cwd().resolve()
    return checksum(os.fsencode(file.relative_to(here) if file.is_relative_to(here) else file))[:_ORIGIN_DIGITS]


def holds_run_of(case: Case, folder: Path) -> bool | None:
    """None if it holds no run."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if origin := manifest.get("origin"):
            return bool(origin == origin_of(case))
        # A run of version 0.1.0 has only the undertaking's name to go by.
        return bool(manifest["subject"].rpartition(" at ")[0] == case.keys.undertaking)
    return None


def _holds_working_copies_of(case: Case, folder: Path) -> bool | None:
    """None if it holds none. Each copy names its case's file."""
    copies = [copy.read_text(encoding="utf-8", errors="replace") for copy in (folder / LAB).glob("*.ipynb")]
    named = json.dumps(repr(str(case.file)), ensure_ascii=False)[1:-1]
    return any(named in copy for copy in copies) if copies else None


def _belongs_to(case: Case, name: str, under: Path) -> bool | None:
    """None if the name is free. It goes with a case's report, its short report and its working copies."""
    owners = (
        holds_run_of(case, under / name),
        holds_run_of(case, under / (name + SHORT_SUFFIX)),
        _holds_working_copies_of(case, under / name),
    )
    runs = [is_own for is_own in owners[:2] if is_own is not None]
    return all(runs) if runs else owners[2]


def default_folder(case: Case, is_short: bool = False, under: Path = OUTPUT) -> Path:
    """`output/2025Q4`, or `output/fund-b-2025Q4` if another case has that."""
    file = case.file.resolve()
    longer = f"{(file.parent.parent if file.stem == 'case' else file.parent).name}-{case.name}"
    numbered = (f"{longer}-{number}" for number in count(2))
    names = [case.name, longer]
    while _belongs_to(case, names[-1], under) is not None:
        names.append(next(numbered))
    owners = [_belongs_to(case, name, under) for name in names]
    name = names[owners.index(True if True in owners else None)]
    return under / (name + SHORT_SUFFIX if is_short else name)
