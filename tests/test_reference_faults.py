"""Each reference input that the first release got wrong gives the right result, or a message with the cause."""

import json

import pytest
from pytest import approx

from aktuar import InputError
from aktuar.calculate import work_out
from support import reference


def faults_of(folder):
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    try:
        calculation = work_out(folder, expected.get("set"))
    except InputError as refusal:
        return [] if any(word.lower() in str(refusal).lower() for word in expected.get("names", ())) else [str(refusal)]
    results, tolerance = calculation.model.results, expected.get("relative_tolerance", 1e-9)
    faults = [
        id
        for id, value in expected.get("posts", {}).items()
        if results.get(id) != approx(value, rel=tolerance, abs=1e-9)
    ]
    faults += [id for id in expected.get("absent", ()) if id in results]
    said = " ".join(f"{finding.where} {finding.text}" for finding in calculation.findings).lower()
    is_named = any(word.lower() in said for word in expected.get("names", ()))
    if expected.get("refused") or not (is_named or expected.keys() & {"posts", "absent"}):
        faults.append("no message names the cause")
    return faults


@pytest.mark.slow
def test_every_reference_fault_is_mended():
    folders = [file.parent for file in sorted(reference("faults").glob("*/expected.json"))]
    assert folders and {folder.name: faults for folder in folders if (faults := faults_of(folder))} == {}
