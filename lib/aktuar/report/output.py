"""Puts a finished run in its folder, whole or not at all."""

import errno
import json
import secrets
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from aktuar.engine.findings import RunError, refusal
from aktuar.files.content import checksum
from aktuar.files.long_paths import as_written, of_any_length
from aktuar.runs.manifest import MANIFEST

_STAGING, _JOURNAL, _LOCK = ".aktuar-run-", "moves.json", ".aktuar-lock"
Move = tuple[Path, Path]


def check_folder(folder: Path) -> None:
    existing = next(path for path in (folder.resolve(), *folder.resolve().parents) if path.exists())
    if not existing.is_dir():
        raise refusal(f"--output {folder}", f"{existing} is a file; expected a folder")


def protect_signed_report(folder: Path, subject: str | None) -> None:
    """Only a signed report of the same `subject` replaces one by default. A draft or a trial with --set has none."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        previous = json.loads((folder / MANIFEST).read_bytes())
        if previous["signed"] and previous["subject"] != subject:
            raise refusal(folder, f"it holds the signed report of {previous['subject']}; name a folder with --output")


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        advice = {errno.ENOSPC: "Make room", errno.EROFS: "Use another --output"}.get(
            error.errno or 0, "If it is open in another program, close it"
        )
        raise RunError(
            f"{as_written(error.filename or folder)} cannot be written: {error.strerror}. {advice}, and run again."
        ) from None


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Keeps other runs out, and puts back what a killed one had moved. The system drops the lock of a dead process."""
    from filelock import FileLock, Timeout

    named, folder = folder, of_any_length(folder)
    lock = FileLock(folder / _LOCK, timeout=0)
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise RunError(f"Another run is writing to {named}. Wait for it, or use another --output.") from None
    try:
        with _explained(folder):
            for staging in folder.glob(f"{_STAGING}*"):
                _clear(folder, staging)
        yield
    finally:
        lock.release()


def recover(folder: Path) -> None:
    if any(of_any_length(folder).glob(f"{_STAGING}*/{_JOURNAL}")):
        with claimed(folder):
            pass


def _clear(folder: Path, staging: Path) -> None:
    """While the journal exists, its moves are not final."""
    journal = staging / _JOURNAL
    for source, target in reversed(json.loads(journal.read_bytes()) if journal.exists() else []):
        if _is_inside(folder, source, target) and (folder / target).exists() and not (folder / source).exists():
            (folder / target).rename(folder / source)
    journal.unlink(missing_ok=True)
    shutil.rmtree(staging, ignore_errors=True)


def _is_inside(folder: Path, *names: str) -> bool:
    return all((folder / name).resolve().is_relative_to(folder.resolve()) for name in names)


def _written_before(folder: Path, manifest: str) -> dict[str, str]:
    """The previous run's files, with their checksums."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        content = (folder / manifest).read_bytes()
        listed = json.loads(content)["outputs"].items()
        return {name: digest for name, digest in listed if _is_inside(folder, name)} | {manifest: checksum(content)}
    return {}


def _free_name(path: Path) -> Path:
    return next(free for number in count(1) if not (free := path.with_stem(f"{path.stem} (kept {number})")).exists())


def publish(folder: Path, files: Mapping[str, bytes], manifest: str = MANIFEST) -> list[Move]:
    """A file in the way that no run wrote as it now is gets another name. Those moves are returned."""
    folder = of_any_length(folder)
    with _explained(folder):
        # Inside the folder, so that each move is a rename on the same disk. It is an ordinary folder, since on Windows
        # the files of a temporary one stay readable by their owner only after they are moved.
        staging, before = folder / f"{_STAGING}{secrets.token_hex(4)}", _written_before(folder, manifest)
        staging.mkdir(parents=True)
        try:
            there = [name for name in dict.fromkeys([*before, *files]) if (folder / name).is_file()]
            ours = [name for name in there if checksum((folder / name).read_bytes()) == before.get(name)]
            kept = [(folder / name, _free_name(folder / name)) for name in there if name in files and name not in ours]
            moves = [*kept, *((folder / name, staging / f"old-{at}") for at, name in enumerate(ours))]
            for at, (name, content) in enumerate(files.items()):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (staging / f"new-{at}").write_bytes(content)
                moves.append((staging / f"new-{at}", folder / name))
            _carry_out(folder, staging, moves)
        finally:
            _clear(folder, staging)
    for emptied in sorted({parent for name in ours for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / emptied).rmdir()
    return kept


def _carry_out(folder: Path, staging: Path, moves: Sequence[Move]) -> None:
    draft = staging / "draft"
    draft.write_bytes(json.dumps([[path.relative_to(folder).as_posix() for path in move] for move in moves]).encode())
    draft.rename(staging / _JOURNAL)
    for source, target in moves:
        source.rename(target)
    (staging / _JOURNAL).unlink()
