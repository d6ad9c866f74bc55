"""Starts a new case as a copy of another, with its comments and its files."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

import yaml

from aktuar.actuarial.case import Case
from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK, RESULTS
from aktuar.case.overrides import put
from aktuar.engine.findings import RunError, refusal
from aktuar.files.content import read_bytes, read_text
from aktuar.files.sheets import WORKBOOKS
from aktuar.files.tree import Node
from aktuar.regimes.registry import schema
from aktuar.runs.loading import load_case

_REMINDER = "# Started from {name}. Every figure, date and statement below is still that case's: go through them all.\n"


def start_case(folder: Path, source: Case, as_workbook: bool = False, follows: bool = False) -> Path:
    """A case that is a workbook gives a workbook. One that `follows` its source has that as its previous period."""
    if source.run_folder:
        raise refusal(source.run_folder, "this is a run; start from its case, and name the run as `previous`")
    if follows:
        source = replace(source, files=tuple(file for file in source.files if file != source.previous))
    elif source.previous and source.previous.name != RESULTS:
        earlier = load_case(source.previous, is_previous=True).files
        source = replace(source, files=tuple(dict.fromkeys([*source.files, *earlier])), earlier_files=earlier)
    previous = _seen_from(folder, source.file) if follows else None
    if as_workbook or source.file.suffix.lower() in WORKBOOKS:
        name, files = CASE_WORKBOOK, _workbook_files(folder, source, previous)
    else:
        name, files = CASE_FILE, _yaml_files(folder, source, previous)
    wanted = [folder / file for file in (*files, Path(CASE_FILE), Path(CASE_WORKBOOK))]
    if taken := [path for path in (folder, *wanted) if path.is_file()]:
        raise refusal(taken[-1], "this exists already, and is left as it is; choose a new folder")
    try:
        for path, content in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
    except OSError as error:
        raise RunError(f"{error.filename} cannot be written: {error.strerror}.") from None
    return folder / name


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


def as_yaml(keys: object, rows_on_one_line: bool = False) -> str:
    flow = None if rows_on_one_line else False
    return yaml.dump(keys, Dumper=_AsTyped, allow_unicode=True, sort_keys=False, default_flow_style=flow, width=120)


class _AsTyped(yaml.SafeDumper):
    """A case reads every value as text, so numbers need no quotes."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]


def _yaml_files(folder: Path, source: Case, previous: str | None) -> dict[Path, bytes]:
    home, text = source.file.parent, read_text(source.file)
    # Files outside the case's folder are shared with other cases, and stay where they are.
    for file in (file for file in source.files if not file.is_relative_to(home)):
        text = _repointed(text, file, home, folder)
    if previous:
        text = re.sub(r"(?m)^[ \t]*previous:.*\n", "", text)
        text, line = text.rstrip("\n") + "\n", f"previous: {json.dumps(previous, ensure_ascii=False)}\n"
        # A file that is one pair of braces has no line to add a key after.
        text = re.sub(r"(?m)^valuation_date:.*\n", lambda match: match[0] + line, text, count=1)
    text = _REMINDER.format(name=source.name) + re.sub(r"\A# Started from .*\n", "", _unsigned(text))
    copies = {file.relative_to(home): read_bytes(file) for file in source.files[1:] if file.is_relative_to(home)}
    return copies | {Path(CASE_FILE): text.encode()}


def _workbook_files(folder: Path, source: Case, previous: str | None) -> dict[Path, bytes]:
    """The form holds the keys and tables. Funds' reports, EIOPA's workbook and own constants stay files."""
    from aktuar.forms.writer import Form

    home, copies = source.file.parent, {}

    def moved(named: Path) -> str:
        file = named.resolve()
        if not file.is_relative_to(home):
            return _seen_from(folder, file)
        name = Path("previous-case.xlsx") if file == home / CASE_WORKBOOK else file.relative_to(home)
        copies[name] = read_bytes(file)
        return name.as_posix()

    workbook = Form(source, moved, previous or (moved(source.previous) if source.previous else None)).as_bytes()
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
