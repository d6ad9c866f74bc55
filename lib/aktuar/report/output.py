"""Puts a finished run in its folder, whole or not at all."""

import hashlib
import json
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from aktuar.calculate import Calculation
from aktuar.findings import RunError, refusal
from aktuar.installation import __version__

MANIFEST = "manifest.json"
MANIFEST_FORMAT = 1


def check_folder(folder: Path) -> None:
    existing = next(path for path in (folder.resolve(), *folder.resolve().parents) if path.exists())
    if not existing.is_dir():
        raise refusal(f"--output {folder}", f"{existing} is a file; expected a folder")


def _subject(calculation: Calculation) -> str:
    return f"{calculation.case.keys.undertaking} at {calculation.case.keys.valuation_date}"


def protect_signed_report(folder: Path, calculation: Calculation) -> None:
    """Two cases with one name, such as `a/2025` and `b/2025`, have the same default folder."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        previous = json.loads((folder / MANIFEST).read_bytes())
        if previous["signed"] and previous["subject"] != _subject(calculation):
            raise refusal(folder, f"it holds the signed report of {previous['subject']}; name a folder with --output")


def manifest(
    calculation: Calculation, checksums: Mapping[Path, str], overrides: object, files: Mapping[str, bytes]
) -> bytes:
    document = {
        "format": MANIFEST_FORMAT,
        "aktuar": __version__,
        "case": calculation.case.name,
        "subject": _subject(calculation),
        "signed": calculation.case.keys.signed is not None,
        "overrides": overrides,
        "inputs": [{"name": file.name, "sha256": checksum} for file, checksum in checksums.items()],
        "outputs": {name: hashlib.sha256(content).hexdigest() for name, content in sorted(files.items())},
    }
    return (json.dumps(document, ensure_ascii=False, indent=1) + "\n").encode()


def _written_before(folder: Path) -> list[str]:
    """The files of the previous run. Anything else in the folder is the user's, and is left alone."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        names = json.loads((folder / MANIFEST).read_bytes())["outputs"]
        return [name for name in names if (folder / name).resolve().is_relative_to(folder.resolve())]
    return []


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Inside the folder, so that each move is a rename on the same disk.
        staging = Path(tempfile.mkdtemp(prefix=".run-", dir=folder))
        try:
            _swap(folder, staging, files)
        finally:
            if not any((staging / "old").glob("*.kept")):
                shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        advice = "If it is open in another program, close it and run again"
        raise RunError(f"{error.filename or folder} cannot be written: {error.strerror}. {advice}.") from None


def _swap(folder: Path, staging: Path, files: Mapping[str, bytes]) -> None:
    (staging / "old").mkdir()
    moves = [
        (folder / name, staging / "old" / f"{number}.kept")
        for number, name in enumerate(dict.fromkeys([*_written_before(folder), *files]))
        if (folder / name).is_file()
    ]
    put_aside = [kept for _, kept in moves]
    for number, (name, content) in enumerate(files.items()):
        (folder / name).parent.mkdir(exist_ok=True)
        (staging / str(number)).write_bytes(content)
        moves.append((staging / str(number), folder / name))
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise
    for kept in put_aside:
        kept.unlink()
