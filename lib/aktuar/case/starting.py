"""Starts a new case as a copy of another, with its comments and its files."""

import os
import re
from pathlib import Path

from aktuar.case.assembly import CASE_FILE
from aktuar.case.files import read_bytes, read_text
from aktuar.case.loading import Case
from aktuar.findings import RunError, refusal

_REMINDER = "# Started from {name}. Every figure, date and statement below is still that case's: go through them all.\n"


def start_case(folder: Path, source: Case) -> Path:
    home = source.file.parent
    inside = [file for file in source.files[1:] if file.is_relative_to(home)]
    copies = {folder / file.relative_to(home): read_bytes(file) for file in inside}
    text = read_text(source.file)
    # Files outside the case's folder are shared with other cases, and stay where they are.
    for file in (file for file in source.files if not file.is_relative_to(home)):
        text = _repointed(text, file, home, folder)
    text = re.sub(r"\A# Started from .*\n", "", _unsigned(text))
    copies[folder / CASE_FILE] = (_REMINDER.format(name=source.name) + text).encode()
    if folder.is_file() or (taken := [str(path) for path in copies if path.exists()]):
        raise refusal(
            folder,
            f"{'this' if folder.is_file() else taken[-1]} exists already, and is left as it is; choose a new folder",
        )
    try:
        for path, content in copies.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        raise RunError(f"{error.filename} cannot be written: {error.strerror}.") from None
    return folder / CASE_FILE


def _unsigned(text: str) -> str:
    """Last period's signature does not cover the new case."""
    block = re.compile(r"""(?m)^["']?signed["']?[ \t]*:.*(\n(?:[ \t}].*|#.*|(?=\n)))*""")
    return block.sub(lambda found: re.sub(r"(?m)^(?=.)", "# ", found[0]), text)


def _repointed(text: str, file: Path, old_home: Path, new_home: Path) -> str:
    def moved(written: re.Match[str]) -> str:
        if (old_home / written[0].replace("\\", "/")).resolve() != file:
            return written[0]
        try:
            return Path(os.path.relpath(file, new_home.resolve())).as_posix()
        except ValueError:  # On another Windows drive.
            return file.as_posix()

    return re.sub(rf"\.\.[/\\][^\n\"',{{}}]*?{re.escape(file.name)}", moved, text)
