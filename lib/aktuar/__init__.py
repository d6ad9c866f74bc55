"""A literate calculation workbook for Nordic pension funds and insurers."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from aktuar.calculate import calculate
from aktuar.engine.findings import InputError, RunError
from aktuar.installation import __version__
from aktuar.runs.loading import Overrides

if TYPE_CHECKING:
    from aktuar.show import Chapter

__all__ = ["InputError", "RunError", "__version__", "calculate", "chapter", "run"]


def run(
    path: str | Path,
    output: str | Path | None = None,
    overrides: Overrides = None,
    *,
    short: bool = False,
    chapters: str | Path | None = None,
) -> Path:
    """Writes the report of the case at `path`, or the board's version of it, and returns its folder.

    `chapters` is a folder of the user's own, as for `--chapters`.
    """
    from aktuar.report import write_report

    return write_report(path, output, overrides, is_short=short, own_folder=Path(chapters) if chapters else None)


def chapter(case: str | Path | None = None, overrides: Overrides = None) -> Chapter:
    """What a notebook shows a case with. Without a case, it is the default example."""
    from aktuar.show import open_chapter

    return open_chapter(case, overrides)
