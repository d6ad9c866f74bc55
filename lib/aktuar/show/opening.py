"""Gives a notebook its case, which is calculated once for all the chapters of a kernel."""

from collections.abc import Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from aktuar.calculate import Calculation, period_at, work_out
from aktuar.engine.findings import InputError
from aktuar.installation import DEFAULT_EXAMPLE, example_or_path
from aktuar.runs.loading import Overrides
from aktuar.show.chapter import Chapter

_default: dict[str, Any] = {"case": DEFAULT_EXAMPLE, "overrides": {}, "against": None}
_calculated: dict[str, tuple[Calculation, dict[Path, str]]] = {}


def set_default(case: str, overrides: Mapping[str, object], against: str | None = None) -> None:
    """During a run, a chapter that names no case must get the run's. `against` stands in for its previous period."""
    _default.update(case=case, overrides=overrides, against=against)


def calculate_default() -> None:
    """So that the first chapter finds it done."""
    _calculation(None, None)


def stylesheet() -> str:
    return files("aktuar.show").joinpath("outputs.css").read_text(encoding="utf-8")


def _calculation(case: str | Path | None, overrides: Overrides) -> Calculation:
    """It is calculated again whenever one of the case's files changes."""
    if case is None:
        case, overrides = _default["case"], {**_default["overrides"], **(overrides or {})}
    path = example_or_path(case).resolve()
    key = repr((path, overrides or {}))
    try:
        is_current = key in _calculated and _calculated[key][0].case.checksums() == _calculated[key][1]
    except InputError:
        is_current = False
    if not is_current:
        calculation = work_out(path, overrides)
        if _default["against"]:
            calculation = replace(calculation, previous=period_at(Path(_default["against"])))
        _calculated.clear()
        _calculated[key] = calculation, calculation.case.checksums()
    return _calculated[key][0]


def open_chapter(case: str | Path | None, overrides: Overrides) -> Chapter:
    from IPython.display import display

    chapter = Chapter(_calculation(case, overrides))
    display({"text/html": f"<style>{stylesheet()}</style>"}, raw=True)  # type: ignore[no-untyped-call]
    return chapter
