"""Checks a run's files against its manifest, and calculates it again from them."""

import json
import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from aktuar.calculate import Calculation, calculation_of
from aktuar.case.loading import load_run
from aktuar.case.stored import MANIFEST, RESULTS, StoredRun, read_results
from aktuar.files.content import checksum, read_text
from aktuar.findings import InputError, RunError
from aktuar.installation import code_checksum, rule_files

# Another processor, or another build of numpy, may add in another order.
_RELATIVE, _ABSOLUTE = 1e-9, 1e-9
_MOST_POSTS = 20


@dataclass
class Verdict:
    differences: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def verify(folder: Path) -> Verdict:
    run = StoredRun.read(folder)
    manifest, verdict = run.manifest, Verdict()
    verdict.differences += map(str, run.changed(manifest.outputs))
    if manifest.fingerprint != manifest.own_fingerprint():
        verdict.differences.append(f"{MANIFEST}: it does not give the fingerprint {manifest.fingerprint}")
    # A later build may word a finding anew, or add constants. Its figures must still be the run's.
    is_same_build = manifest.versions.get("code") == code_checksum()
    of_the_build = verdict.differences if is_same_build else verdict.remarks
    if not is_same_build:
        verdict.remarks.append(f"The run was made by another build of aktuar, of version {manifest.aktuar}.")
    of_the_build += _changed_constants(run)
    for name in manifest.without_member_rows:
        verdict.remarks.append(
            f"The member rows of {name} are not kept, so this started from their aggregates. "
            f"The file had the SHA-256 {manifest.inputs[name]}."
        )
    try:
        calculation = calculation_of(load_run(run))
        verdict.differences += _changed_posts(calculation, run)
        of_the_build += _changed_findings(calculation, run)
    except (InputError, RunError) as error:
        verdict.differences.append(
            "The run cannot be calculated again" + ("." if verdict.differences else f". {error}")
        )
    else:
        files = f"{len(manifest.outputs)} files were checked"
        posts = f"{len(calculation.model.results):,} posts were calculated again"
        verdict.remarks.append(f"{manifest.subject}, fingerprint {manifest.fingerprint}: {files}, and {posts}.")
    return verdict


def _changed_constants(run: StoredRun) -> Iterator[str]:
    for installed in rule_files():
        stored = run.path(name := f"parameters/{installed.name}")
        is_as_it_was = checksum(installed.read_bytes()) == run.manifest.parameters.get(name)
        if not is_as_it_was and not (stored.is_file() and read_text(stored) == read_text(installed)):
            yield f"{installed}: these constants are not the run's"


def _changed_posts(calculation: Calculation, run: StoredRun) -> Iterator[str]:
    stored, found = read_results(run.folder / RESULTS).posts, calculation.model.results

    def agrees(id: str) -> bool:
        before, now = stored[id], found.get(id, math.nan)
        return (
            before == now
            if before is None or now is None
            else math.isclose(before, now, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
        )

    differing = [id for id in stored if not agrees(id)]
    differing.sort(key=lambda id: id not in calculation.headline)
    yield from (
        f"{RESULTS}: {id} is {stored[id]}, and is now {found.get(id, 'absent')}" for id in differing[:_MOST_POSTS]
    )
    if len(differing) > _MOST_POSTS:
        yield f"{RESULTS}: {len(differing) - _MOST_POSTS:,} more posts differ"


def _changed_findings(calculation: Calculation, run: StoredRun) -> Iterator[str]:
    stored, found = (
        json.loads(read_text(run.folder / RESULTS)).get("findings", []),
        list(map(asdict, calculation.findings)),
    )
    yield from (f"{RESULTS}: this finding is no longer made: {one['text']}" for one in stored if one not in found)
    yield from (f"{RESULTS}: this finding is new: {one['text']}" for one in found if one not in stored)
