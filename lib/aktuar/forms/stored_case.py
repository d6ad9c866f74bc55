"""Takes a case out of a run, which has its files in other places, and has none of its rows about people."""

from pathlib import Path, PureWindowsPath
from typing import Any

from aktuar.actuarial.case import Case
from aktuar.case.assembly import Assembly
from aktuar.case.resolver import says_none
from aktuar.files.content import read_bytes, read_text
from aktuar.files.file_lookup import Finder
from aktuar.files.sheets import WORKBOOKS, split_sheet
from aktuar.files.tree import Key, Node
from aktuar.forms.yaml_edits import with_file_renamed, with_key
from aktuar.regimes.registry import schema
from aktuar.runs.manifest import StoredRun

_MEMBERS = ("members", "table")


class StoredCase:
    def __init__(self, case: Case) -> None:
        assert case.run_folder
        self.case, self._home = case, case.file.parent
        self._references = StoredRun.read(case.run_folder).references
        # The loaded case has these tables emptied, with their names and their mappings.
        written = Assembly(schema(), [], [], Finder(self._references), is_lenient=True).tree(case.file, {})
        tables = {key: node for name in case.keys.withheld for key, node in written.matching(name.split(".")).items()}
        if case.keys.has_member_file:
            # A sheet of the case's own workbook leaves no key behind.
            tables.setdefault(_MEMBERS, Node([], "", self._home))
        self._withheld = {key: node for key, node in tables.items() if not says_none(node)}
        # The name and the settings of each table that the user must put beside the new case.
        self.to_supply: dict[Key, dict[str, Any]] = {}
        # Tables that read one file, as lines do with `only`, go on sharing it.
        names: dict[Path | Key, str] = {}
        for key, node in self._withheld.items():
            settings = node.plain() if isinstance(node.value, dict) else {}
            origin = (node.child("file") or node).folder / _file_in(node) if _file_in(node) else key
            self.to_supply[key] = settings | {"file": names.setdefault(origin, self._name_to_supply(key, node))}

    def _name_to_supply(self, key: Key, node: Node) -> str:
        """It is always beside the case, since a name such as ../members.csv could still lead to the old rows."""
        written = _file_in(node)
        name, sheet = split_sheet(written) if written else ("", None)
        is_taken = self.kept_copy(node.folder / name) in self.case.files
        taken = {settings["file"] for settings in self.to_supply.values()}
        own = PureWindowsPath(name).name + (f"#{sheet}" if sheet else "")
        if written and not is_taken and own not in taken:
            return own
        steps = (str(step) for step in key if step not in ("technical_provisions", "lines", "table"))
        return "-".join(steps) + (f".xlsx#{sheet}" if sheet else PureWindowsPath(name).suffix or ".csv")

    def kept_copy(self, named: Path) -> Path:
        """The run's copy of a file, from the name that led to the original."""
        copies = {(folder / name).resolve(): file for (folder, name), file in self._references.items()}
        return copies.get(named.resolve(), named.resolve())

    def files(self) -> dict[Path, bytes]:
        """By their places beside the new case. Those that were shared with other cases come too."""
        case = self.case
        own = (file for file in case.files if file not in (case.previous, case.aggregates))
        return {file.relative_to(self._home): self._content(file) for file in own}

    def _content(self, file: Path) -> bytes:
        if file not in self.case.key_files or file.suffix.lower() in WORKBOOKS:
            return read_bytes(file)
        text = read_text(file).replace("\r\n", "\n")
        back_home = "../" * len(file.parent.relative_to(self._home).parts)
        for (folder, name), copy in self._references.items():
            if folder == file.parent and copy in self.case.files and (folder / name).resolve() != copy:
                text = with_file_renamed(text, name, back_home + copy.relative_to(self._home).as_posix())
        for key, node in self._withheld.items() if file == self.case.file else ():
            # The case's own file wins over those that it extends, so it is enough to say it here.
            supplied = self.to_supply[key]
            if _file_in(node) != supplied["file"] or (node.child("file") or node).folder != self._home:
                text = with_key(text, key, supplied if len(supplied) > 1 else supplied["file"])
        return text.encode()


def _file_in(table: Node) -> str:
    named = (table.child("file") or table).value
    return named if isinstance(named, str) else ""
