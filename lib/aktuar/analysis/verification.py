"""Checks a run's files against its manifest, and calculates it again from them."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from aktuar.analysis.corrections import corrections_since
from aktuar.calculate import Calculation, calculation_of
from aktuar.case.assembly import RESULTS
from aktuar.engine.findings import InputError, RunError
from aktuar.files.content import checksum, read_text
from aktuar.installation import FIRST_RELEASE, __version__, code_checksum, rule_files
from aktuar.runs.loading import load_run
from aktuar.runs.manifest import MANIFEST, StoredRun, read_results

# Another processor, or another build of numpy, may add in another order.
_RELATIVE, _ABSOLUTE = 1e-9, 1e-9
_MOST_POSTS = 40


@dataclass
class Verdict:
    differences: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    # What has been corrected since the run, if that is why its intact files give other results.
    corrections: list[str] = field(default_factory=list)

    @property
    def conclusion(self) -> str:
        if self.corrections:
            return "The run's files are intact, but it is NOT verified: a correction has changed its results."
        return "The run is NOT verified." if self.differences else "The run is verified."


def verify(folder: Path) -> Verdict:
    run = StoredRun.read(folder)
    manifest, verdict = run.manifest, Verdict()
    verdict.differences += map(str, run.changed(manifest.outputs))
    if manifest.fingerprint != manifest.own_fingerprint():
        verdict.differences.append(f"{MANIFEST}: it does not give the fingerprint {manifest.fingerprint}")
    is_intact = not verdict.differences
    # A later build may word a finding anew, or add constants. Its figures must still be the run's.
    is_same_build = manifest.versions.get("code") == code_checksum()
    of_the_build = verdict.differences if is_same_build else verdict.remarks
    if not is_same_build:
        verdict.remarks.append(f"The run was made by another build of aktuar, of version {manifest.aktuar}.")
    of_the_build += _changed_constants(run)
    verdict.remarks += _remarks_on_the_copies(run)
    try:
        calculation = calculation_of(load_run(run))
    except (InputError, RunError) as error:
        verdict.differences.append("The run cannot be calculated again" + (f". {error}" if is_intact else "."))
        if is_intact and manifest.aktuar != __version__:
            verdict.corrections.append("Input that gave a wrong result is now refused")
        return verdict
    differing = _differing_posts(calculation, run)
    for id, (before, now) in islice(differing.items(), _MOST_POSTS):
        verdict.differences.append(f"{RESULTS}: {id} is {before}, and is now {now}")
    if len(differing) > _MOST_POSTS:
        verdict.differences.append(f"{RESULTS}: {len(differing) - _MOST_POSTS:,} more posts differ")
    if is_intact:
        verdict.corrections += corrections_since(manifest.aktuar, calculation, list(differing))
    of_the_build += _changed_findings(calculation, run)
    files = f"{len(manifest.outputs)} files were checked"
    posts = f"{len(calculation.model.results):,} posts were calculated again"
    verdict.remarks.append(f"{manifest.subject}, fingerprint {manifest.fingerprint}: {files}, and {posts}.")
    return verdict


def _remarks_on_the_copies(run: StoredRun) -> Iterator[str]:
    manifest = run.manifest
    for name, original in manifest.inputs.items():
        if name in manifest.without_member_rows:
            kept = f"The personal rows of {name} are not kept, so this started from their aggregates"
        elif manifest.outputs.get(name) != original:
            kept = f"Of {name}, only what was read is kept"
        else:
            continue
        yield f"{kept}. The file had the SHA-256 {original}."
    if manifest.aktuar == FIRST_RELEASE and not run.changed(manifest.outputs):
        try:
            load_run(replace(run, manifest=manifest.model_copy(update={"aktuar": __version__})))
        except InputError as error:
            yield f"Version {FIRST_RELEASE} guessed at input that is now refused, and may have misread it. {error}"


def _changed_constants(run: StoredRun) -> Iterator[str]:
    for installed in rule_files().values():
        stored = run.path(name := f"parameters/{installed.name}")
        if name not in run.manifest.parameters and run.manifest.aktuar != __version__:
            continue  # The file came with a later release.
        is_as_it_was = checksum(installed.read_bytes()) == run.manifest.parameters.get(name)
        if not is_as_it_was and not (stored.is_file() and read_text(stored) == read_text(installed)):
            yield f"{installed}: these constants are not the run's"


def _differing_posts(calculation: Calculation, run: StoredRun) -> dict[str, tuple[float | None, float | str | None]]:
    """The stored and the new value of each, with the headline posts first, and totals before their parts."""
    stored, results = read_results(run.folder / RESULTS).posts, calculation.model.results

    def agrees(id: str) -> bool:
        before, now = stored[id], results.get(id, math.nan)
        if before is None or now is None:
            return before == now
        return math.isclose(before, now, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)

    headline = calculation.headline
    differing = sorted((id for id in stored if not agrees(id)), key=lambda id: (id not in headline, id.count(".")))
    return {id: (stored[id], results.get(id, "absent")) for id in differing}


def _changed_findings(calculation: Calculation, run: StoredRun) -> Iterator[str]:
    """Without their codes, which release 0.1.0 did not store."""
    results = json.loads(read_text(run.folder / RESULTS))
    stored = [(finding["level"], finding["where"], finding["text"]) for finding in results.get("findings", [])]
    findings = [*calculation.findings, *(finding for finding, _ in calculation.accepted)]
    made = [(finding.level, finding.where, finding.text) for finding in findings]
    yield from (f"{RESULTS}: this finding is no longer made: {said[-1]}" for said in stored if said not in made)
    yield from (f"{RESULTS}: this finding is new: {said[-1]}" for said in made if said not in stored)
