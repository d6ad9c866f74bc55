"""Starts a new case as a copy of another, with its comments and its files."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from aktuar.actuarial.case import Case
from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK, RESULTS
from aktuar.case.overrides import put
from aktuar.case.recommendations import to_follow_up
from aktuar.engine.findings import RunError, refusal
from aktuar.files.content import read_bytes, read_text
from aktuar.files.sheets import WORKBOOKS
from aktuar.files.tree import Node, dotted
from aktuar.forms.next_period import NextPeriod
from aktuar.forms.stored_case import StoredCase
from aktuar.forms.yaml_edits import as_yaml
from aktuar.regimes.registry import schema
from aktuar.runs.loading import load_case

_REMINDER = "# Started from {name}. Every figure, date and statement below is still that case's: go through them all.\n"


def start_case(folder: Path, source: Case, as_workbook: bool = False, follows: bool = False) -> Path:
    """A case that is a workbook gives a workbook. One that `follows` its source has that as its previous period.

    A case that starts from a run always follows it.
    """
    stored = StoredCase(source) if source.run_folder else None
    following = None
    if follows or stored:
        source = replace(source, files=tuple(file for file in source.files if file != source.previous))
        following = NextPeriod(source, _seen_from(folder, source.run_folder or source.file))
    elif source.previous and source.previous.name != RESULTS:
        earlier = load_case(source.previous, is_previous=True).files
        source = replace(source, files=tuple(dict.fromkeys([*source.files, *earlier])), earlier_files=earlier)
    if as_workbook or source.file.suffix.lower() in WORKBOOKS:
        name, files = CASE_WORKBOOK, _workbook_files(folder, source, following, stored)
    else:
        name, files = CASE_FILE, _yaml_files(folder, source, following, stored)
    write_new_files(folder, files)
    return folder / name


def what_is_left(source: Case, follows: bool) -> Iterator[str]:
    """What the user must do with a case that has been started from this one."""
    if source.run_folder:
        if not source.keys.signed:
            yield "The run is a draft. The previous period should be the run that was signed."
        if changed := source.changed_keys:
            yield f"The run had --set for {', '.join(changed)}. See that the new case has what you want there."
        for key, settings in StoredCase(source).to_supply.items():
            yield f"A run keeps no personal rows. Put this period's {settings['file']} beside the case ({dotted(key)})."
    elif source.members:
        yield "`members.table` names a copy of the old members. Name your own file there, or clear it to use a sheet."
    if follows and to_follow_up(source.keys.narrative):
        yield "The old recommendations are now under `narrative.follow_up`. Say what became of each."
    yield "The date, the curve, the figures and the actuary's statements are still the old case's. Go through them all."


def write_new_files(folder: Path, files: Mapping[Path, bytes]) -> None:
    wanted = [folder / file for file in (*files, Path(CASE_FILE), Path(CASE_WORKBOOK))]
    if taken := [path for path in (folder, *wanted) if path.is_file()]:
        raise refusal(taken[-1], "this exists already, and is left as it is; choose a new folder")
    try:
        for path, content in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
    except OSError as error:
        raise RunError(f"{error.filename} cannot be written: {error.strerror}.") from None


def save_variant(path: Path, case: Case, changes: Mapping[str, float]) -> None:
    """A short case that extends this one, with its overrides and these changes."""
    if path.suffix.lower() not in (".yaml", ".yml") or path.exists():
        raise refusal(path, "expected the name of a new .yaml file; nothing is overwritten")
    tree = Node({}, "", path.parent)
    # A what-if does not reach the technical provisions.
    dropped = {"technical_provisions": "none"} if case.keys.has_provisions else {}
    for key, value in {"extends": _seen_from(path.parent, case.file), **case.overrides, **dropped, **changes}.items():
        put(schema(), tree, key, value, "", [])
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(as_yaml(tree.plain()), encoding="utf-8")
    load_case(path)


def _yaml_files(
    folder: Path, source: Case, following: NextPeriod | None, stored: StoredCase | None
) -> dict[Path, bytes]:
    home = source.file.parent
    if stored:
        copies = stored.files()
        text = copies.pop(Path(source.file.name)).decode()
    else:
        copies = {file.relative_to(home): read_bytes(file) for file in source.files[1:] if file.is_relative_to(home)}
        text = read_text(source.file)
        # Files outside the case's folder are shared with other cases, and stay where they are.
        for file in (file for file in source.files if not file.is_relative_to(home)):
            text = _repointed(text, file, home, folder)
    text = following.as_text(text.replace("\r\n", "\n")) if following else _unsigned(text)
    name = source.run_folder.name if source.run_folder else source.name
    text = _REMINDER.format(name=name) + re.sub(r"\A# Started from .*\n", "", text)
    return copies | {Path(CASE_FILE): text.encode()}


def _workbook_files(
    folder: Path, source: Case, following: NextPeriod | None, stored: StoredCase | None
) -> dict[Path, bytes]:
    """The form holds the keys and tables. Funds' reports, EIOPA's workbook and own constants stay files."""
    from aktuar.forms.writer import Form

    home, copies = source.file.parent, {}

    def moved(named: Path) -> str:
        file = stored.kept_copy(named) if stored else named.resolve()
        if not file.is_relative_to(home):
            return _seen_from(folder, file)
        name = Path("previous-case.xlsx") if file == home / CASE_WORKBOOK else file.relative_to(home)
        copies[name] = read_bytes(file)
        return name.as_posix()

    if following:
        form = Form(following.as_case(), moved, following.previous, stored.to_supply if stored else None)
    else:
        form = Form(source, moved, moved(source.previous) if source.previous else None)
    workbook = form.as_bytes()
    for file in (*(source.holdings.funds if source.holdings else ()), *source.earlier_files):
        moved(file)
    return copies | {Path(CASE_WORKBOOK): workbook}


def _seen_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:  # On another Windows drive.
        return file.as_posix()


def _unsigned(text: str) -> str:
    """Last period's signature does not cover the new case."""
    block = re.compile(r"""(?m)^["']?signed["']?[ \t]*:.*(\n(?:[ \t}].*|#.*|(?=\n)))*""")
    return block.sub(lambda match: re.sub(r"(?m)^(?=.)", "# ", match[0]), text)


def _repointed(text: str, file: Path, old_home: Path, new_home: Path) -> str:
    def moved(written: re.Match[str]) -> str:
        is_this_file = (old_home / written[0].replace("\\", "/")).resolve() == file
        return _seen_from(new_home, file) if is_this_file else written[0]

    return re.sub(rf"\.\.[/\\][^\n\"',{{}}]*?{re.escape(file.name)}", moved, text)
