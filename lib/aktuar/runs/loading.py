"""Loads a case from its own files, or from the copy that a run has kept."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from aktuar.actuarial.case import BEHIND_THE_MEMBERS, Case
from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK, case_file
from aktuar.case.loading import read_case
from aktuar.engine.findings import refusal
from aktuar.installation import FIRST_RELEASE
from aktuar.regimes.registry import schema
from aktuar.runs.manifest import MANIFEST, StoredRun

Overrides = Mapping[str, object] | None


def is_run(path: Path) -> bool:
    return (path / MANIFEST).is_file() and not any((path / name).is_file() for name in (CASE_FILE, CASE_WORKBOOK))


def load_case(path: str | Path, overrides: Overrides = None, is_previous: bool = False) -> Case:
    """A case that is itself a previous period needs the one before only if it is rolled forward from it."""
    if is_run(Path(path)):
        return load_run(StoredRun.read(Path(path)), overrides, is_previous)
    return load_file(case_file(Path(path)), overrides, is_previous)


def load_run(run: StoredRun, overrides: Overrides = None, is_previous: bool = False) -> Case:
    file = run.path(run.manifest.case)
    fixed = [
        key
        for key, value in (overrides or {}).items()
        if key.partition(".")[0] in BEHIND_THE_MEMBERS and run.manifest.overrides.get(key) != value
    ]
    if fixed and run.aggregates_of(file):
        raise refusal(f"--set, {fixed[0]}", "the run keeps no member rows to value again; name the case instead")
    return _load_copy(file, {**run.manifest.overrides, **(overrides or {})}, is_previous, run)


def load_file(file: Path, overrides: Overrides, is_previous: bool, run_folder: Path | None = None) -> Case:
    if run_folder:
        return _load_copy(file, overrides or {}, is_previous, StoredRun.read(run_folder))
    case: Case = read_case(schema(), file, overrides or {}, is_previous)
    # Arrow would keep the memory of the files' text, which the valuations cannot use.
    pa.default_memory_pool().release_unused()
    return case


def _load_copy(file: Path, overrides: Mapping[str, object], is_previous: bool, run: StoredRun) -> Case:
    is_lenient = run.manifest.aktuar == FIRST_RELEASE
    case: Case = read_case(schema(), file, overrides, is_previous, run.references, run.aggregates_of(file), is_lenient)
    run.refuse_changes(case.files)
    return replace(case, run_folder=run.folder, kept_checksums=run.table_checksums_of(file))
