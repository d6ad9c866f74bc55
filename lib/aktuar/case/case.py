"""A case as it was typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from aktuar.case.keys import HEADER, STATEMENTS, Keys
from aktuar.case.resolver import Resolver
from aktuar.case.tables.sources import Source
from aktuar.case.tables.table_file import TableFile
from aktuar.engine.findings import Finding
from aktuar.engine.posts import OwnFormula
from aktuar.engine.regime import Regime
from aktuar.files.content import checksum, read_bytes
from aktuar.files.file_lookup import References
from aktuar.files.sheets import split_sheet
from aktuar.files.tree import Key, Node, dotted


def changed_keys(overrides: Mapping[str, object]) -> list[str]:
    """Those that can change what the report says."""
    return [key for key in overrides if key.partition(".")[0] not in ("signed", "language")]


@dataclass(frozen=True, kw_only=True)
class Case:
    file: Path
    keys: Keys
    regime: Regime[Any, Any]
    # The rule set's name. For an amendment, `keys.rules` is the one that it amends.
    rules: str
    tree: Node
    overrides: Mapping[str, object]
    # The sections and tables that the case says `none` for.
    declared_none: frozenset[Key]
    files: tuple[Path, ...]
    # A run's results, or a case's file.
    previous: Path | None
    sources: tuple[Source, ...]
    table_files: Mapping[Key, tuple[Path, TableFile]]
    # What was noticed while the files were read.
    findings: tuple[Finding, ...]
    # The files of keys: the case's own, and those that it extends.
    key_files: tuple[Path, ...]
    references: References
    # The folder of the run whose copy of the case this is, and what stands in there for the member rows.
    run_folder: Path | None = None
    aggregates: Path | None
    # What the asset list and the members give for each key once they are worked through, also for a typed one.
    derived: Mapping[Key, Any] = field(default_factory=dict)
    # Those of `files` that the previous period reads, once it has been loaded.
    earlier_files: tuple[Path, ...] = ()
    # In a run's copy of a case, whose files may be cut down or gone: `table_checksums` of the case itself.
    kept_checksums: Mapping[str, str] | None = None

    @classmethod
    def read_files(cls, keys: Any, tree: Node, resolver: Resolver) -> dict[str, Any]:
        """The fields that a subclass adds. What it cannot read goes to the resolver's problems."""
        return {}

    @property
    def name(self) -> str:
        return self.file.parent.name if self.file.stem == "case" else self.file.stem

    @property
    def is_curve_only(self) -> bool:
        sections = self.keys.model_fields_set - {*HEADER, *STATEMENTS, "formulas"}
        return sections == {"curve"} and not self.declared_none

    @property
    def changed_keys(self) -> list[str]:
        return changed_keys(self.overrides)

    @property
    def formulas(self) -> list[OwnFormula]:
        return [given.as_own(id, self.place("formulas", id)) for id, given in self.keys.formulas.items()]

    def checksums(self) -> dict[Path, str]:
        """Of the case's files as they are now."""
        return {file: checksum(read_bytes(file)) for file in self.files}

    def table_checksums(self) -> Mapping[str, str]:
        """For each long table that should change from period to period: its file's checksum, and its sheet's name."""
        if self.kept_checksums is not None:
            return self.kept_checksums
        tables = {
            dotted(key): self.table_files[key]
            for name in self.keys.of_the_period
            for key, rows in self.tree.matching(name.split(".")).items()
            # A short table's rows are among the keys, and are compared there.
            if key in self.table_files and not rows.value
        }
        # Several lines may share one file.
        digests = {file: checksum(read_bytes(file)) for file in {file for file, _ in tables.values()}}
        return {key: digests[file] + (split_sheet(named.file)[1] or "") for key, (file, named) in tables.items()}

    def place(self, *key: str | int) -> str:
        return self.tree.locate(key)
