"""What a run keeps of what it was made from: copies of the inputs and the constants, and its manifest."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from aktuar.actuarial.members import aggregates
from aktuar.analysis.overview import headline_of
from aktuar.calculate import Calculation
from aktuar.case.assembly import RESULTS
from aktuar.files.content import checksum, read_bytes
from aktuar.installation import __version__, rule_files, versions
from aktuar.report.chapters import ChapterFile, built_in_notebooks
from aktuar.report.default_folder import origin_of
from aktuar.report.private_paths import without_folders
from aktuar.runs.headline import HEADLINE
from aktuar.runs.manifest import MANIFEST, Manifest
from aktuar.runs.redaction import has_member_rows, stored_copy

INPUTS = "inputs"


def subject_of(calculation: Calculation) -> str:
    return f"{calculation.case.keys.undertaking} at {calculation.case.keys.valuation_date}"


def _periods(calculation: Calculation | None) -> Iterator[Calculation]:
    while calculation:
        yield calculation
        calculation = calculation.previous.calculation if calculation.previous else None


class _Names:
    """The case's folder becomes `inputs`, and each other folder one inside it. A previous run keeps its shape."""

    def __init__(self, home: Path, runs: Sequence[Path], files: Sequence[Path]) -> None:
        self._taken = {part for file in files for part in file.parts}
        outside = [run for run in runs if not run.is_relative_to(home)]
        self._roots = {run: f"{INPUTS}/{self.unused('previous-run')}" for run in outside} | {home: INPUTS}

    def unused(self, stem: str, suffix: str = "") -> str:
        name = next(free for number in count(1) if (free := f"{stem}-{number}{suffix}") not in self._taken)
        self._taken.add(name)
        return name

    def folder(self, folder: Path) -> str:
        if not any(map(folder.is_relative_to, self._roots)):
            self._roots[folder] = f"{INPUTS}/{self.unused('elsewhere')}"
        root = next(filter(folder.is_relative_to, self._roots))
        return "/".join([self._roots[root], *folder.relative_to(root).parts])

    def file(self, file: Path) -> str:
        return f"{self.folder(file.parent)}/{file.name}"


def _stored_names(name: str, short_names: Mapping[str, str], files: Mapping[str, bytes]) -> list[str]:
    """A whole path that --set gives stays too only if a case's own file has it, and needs it to be read again."""
    if name not in short_names:
        return [name]
    is_typed = any(name.encode() in content.replace(b"\\", b"/") for content in files.values())
    return [short_names[name], name] if is_typed else [short_names[name]]


def archive(
    calculation: Calculation, chapters: Sequence[ChapterFile], overrides: Any
) -> tuple[Manifest, dict[str, bytes]]:
    """The manifest lacks the reports, which are still to be written with its fingerprint in them."""
    case, periods = calculation.case, list(_periods(calculation))
    cases = [period.case for period in periods if not period.case.run_folder]
    runs = list(dict.fromkeys(period.case.run_folder for period in periods if period.case.run_folder))
    names = _Names(case.file.parent, runs[:1], case.files)
    inputs = {names.file(file): digest for file, digest in case.checksums().items()}
    kept = {names.file(file): stored_copy(file, cases) for file in case.files}
    files = {name: content for name, content in kept.items() if content is not None}
    with_members = [names.file(file) for file in case.files if has_member_rows(file, cases)]
    sums = {}
    for period in periods:
        if period.case.has_personal_rows:
            sums[names.file(period.case.file)] = name = f"{INPUTS}/{names.unused('member-aggregates', '.json')}"
            study = period.valuations.study if period.case.members else None
            files[name] = aggregates.as_json(study, period.case.findings, period.case.summaries_to_keep())
    constants = {f"parameters/{path.name}": read_bytes(path) for path in rule_files().values()}
    files |= constants | {RESULTS: calculation.as_json().encode()}
    files[HEADLINE] = headline_of(calculation).model_dump_json(indent=1).encode()
    # All of ours, so that the board's version has the fingerprint of the full report.
    notebooks = built_in_notebooks(calculation) | {chapter.name: chapter.path for chapter in chapters}
    overrides, short_names = without_folders(overrides, case)
    manifest = Manifest(
        aktuar=__version__,
        case=names.file(case.file),
        origin=origin_of(case),
        subject=subject_of(calculation),
        signed=case.keys.signed is not None,
        overrides=overrides,
        versions=versions(),
        inputs=inputs,
        without_member_rows=[name for name in with_members if checksum(files.get(name, b"")) != inputs[name]],
        aggregates=sums,
        tables={names.file(own.file): dict(own.table_checksums()) for own in cases},
        references=[
            (names.folder(folder), stored_name, names.file(file))
            for own in cases
            for (folder, name), file in own.references.items()
            for stored_name in _stored_names(name, short_names, files)
        ],
        parameters=checksums(constants),
        notebooks={name: checksum(read_bytes(path)) for name, path in notebooks.items()},
        own_chapters=[chapter.name for chapter in chapters if chapter.is_own],
        outputs=checksums(files),
    )
    manifest.fingerprint = manifest.own_fingerprint()
    return manifest, files


def checksums(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: checksum(content) for name, content in sorted(files.items())}


def with_manifest(files: Mapping[str, bytes], manifest: Manifest) -> dict[str, bytes]:
    whole = manifest.model_copy(update={"outputs": checksums(files)})
    return {**files, MANIFEST: (whole.model_dump_json(indent=1) + "\n").encode()}
