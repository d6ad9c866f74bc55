"""Reads a run's folder: its manifest, and its results."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from pydantic import BaseModel, ConfigDict, JsonValue, ValidationError

from aktuar.case.assembly import RESULTS
from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.engine.regime import Recorded
from aktuar.files.content import checksum, read_bytes, read_text
from aktuar.files.file_lookup import References
from aktuar.files.long_paths import of_any_length

RESULTS_FORMAT = 1
MANIFEST, MANIFEST_FORMAT = "manifest.json", 1
_FINGERPRINT_DIGITS = 16


def _refuse_newer(path: Path, written: int, known: int) -> None:
    if written > known:
        raise refusal(path, f"found format {written}; this version reads {known}. Upgrade aktuar")


def read_results(path: Path) -> Recorded:
    try:
        stored = json.loads(read_text(path))
        _refuse_newer(path, stored["format"], RESULTS_FORMAT)
        posts = {id: None if value is None else float(value) for id, value in stored["posts"].items()}
        day = date.fromisoformat(stored["valuation_date"])
        return Recorded(stored["undertaking"], day, stored["currency"], float(stored["unit"]), stored["rules"], posts)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise refusal(path, "these are not the results of a run") from None


class Manifest(BaseModel):
    """Files are named as seen from the run's folder, and come with their SHA-256."""

    # Most commands read no manifest.
    model_config = ConfigDict(defer_build=True)

    format: int = MANIFEST_FORMAT
    aktuar: str
    fingerprint: str = ""
    case: str
    # Tells this case from another of the same name.
    origin: str = ""
    subject: str
    signed: bool
    overrides: dict[str, JsonValue]
    versions: dict[str, str]
    # As they were read. One with member rows is kept without them, or not at all.
    inputs: dict[str, str]
    without_member_rows: list[str]
    # For each case with a member file, the file that stands in for its rows.
    aggregates: dict[str, str]
    # For each case, the checksums of its long tables by their keys, so that the next period can tell if it has them.
    tables: dict[str, dict[str, str]] = {}
    # A folder, a name that is written there, and the file that it led to.
    references: list[tuple[str, str, str]]
    parameters: dict[str, str]
    notebooks: dict[str, str]
    # Those of them that were the user's.
    own_chapters: list[str] = []
    outputs: dict[str, str]

    def own_fingerprint(self) -> str:
        """Of what the run was made from, and of its results. It leaves out the reports, which print it."""
        stored = {name: sha for name, sha in self.outputs.items() if name == RESULTS or name.startswith("inputs/")}
        parts = (self.aktuar, self.overrides, self.inputs, self.parameters, self.notebooks, stored)
        return checksum(json.dumps(parts, sort_keys=True).encode())[:_FINGERPRINT_DIGITS]


@dataclass(frozen=True)
class StoredRun:
    folder: Path
    manifest: Manifest

    @classmethod
    def read(cls, folder: Path) -> "StoredRun":
        path = folder / MANIFEST
        if not of_any_length(path).is_file():
            raise refusal(folder, f"there is no {MANIFEST} here; expected a run's folder, as output/{folder.name}")
        try:
            stored = json.loads(read_text(path))
            _refuse_newer(path, stored["format"], MANIFEST_FORMAT)
            return cls(folder.resolve(), Manifest.model_validate(stored))
        except (ValueError, KeyError, TypeError, ValidationError):
            raise refusal(path, "this is not the manifest of a run") from None

    def path(self, name: str) -> Path:
        path = (self.folder / name).resolve()
        if not path.is_relative_to(self.folder):
            raise refusal(self.folder / MANIFEST, f"{name} is outside the run's folder")
        return path

    @property
    def references(self) -> References:
        return {(self.path(folder), name): self.path(file) for folder, name, file in self.manifest.references}

    def aggregates_of(self, case_file: Path) -> Path | None:
        files = (self.path(file) for case, file in self.manifest.aggregates.items() if self.path(case) == case_file)
        return next(files, None)

    def table_checksums_of(self, case_file: Path) -> dict[str, str] | None:
        return next((tables for case, tables in self.manifest.tables.items() if self.path(case) == case_file), None)

    def changed(self, names: Iterable[str]) -> list[Problem]:
        """Those of the run's files that are no longer as it wrote them."""
        problems = []
        for name in names:
            if not of_any_length(self.path(name)).is_file():
                problems.append(Problem(name, "the file is missing"))
            elif checksum(read_bytes(self.path(name))) != self.manifest.outputs.get(name):
                problems.append(Problem(name, "the file has changed since the run"))
        return problems

    def refuse_changes(self, files: Iterable[Path]) -> None:
        names = [file.relative_to(self.folder).as_posix() for file in files if file.is_relative_to(self.folder)]
        if problems := self.changed(names):
            raise InputError(Problem(str(self.folder / problem.place), problem.text) for problem in problems)
