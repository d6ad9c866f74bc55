"""Writes a case as a workbook to fill in. Every row and column comes from the schema."""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from aktuar.actuarial.case import Case
from aktuar.case.sections import KeyInfo, Section, Shape, keys_of
from aktuar.case.tables.table_file import TableFile
from aktuar.case.workbook import KEYS_SHEET, LISTS_SHEET, sheet_of, tables_of
from aktuar.engine.expression import Unit
from aktuar.engine.findings import refusal
from aktuar.files.layout import Expects
from aktuar.files.sheets import split_sheet
from aktuar.files.spreadsheet import Spreadsheet
from aktuar.files.tree import Key, dotted

_LONGEST_TEXT = 32_767
_SPARE_ROWS = 500
# The form holds the shared keys itself, and a new period is signed anew.
_NOT_CARRIED_OVER = ("extends", "signed")
_HOLDINGS = ("holdings",)
_SCENARIOS = ("guarantee", "scenarios", "file")
_NUMBER_FORMATS = {Unit.AMOUNT: "#,##0.0##", Unit.RATE: "0.00##%", Unit.TEXT: "@"}


def _in_a_cell(value: object) -> object:
    return json.dumps(value, ensure_ascii=False, default=str) if isinstance(value, dict | list) else value


def _hint(expects: Expects) -> str:
    """A rate's cell is formatted as percent, where Excel would store a typed 0.026 as 0.026 %."""
    if expects.unit is not Unit.RATE:
        return expects.words
    what, example = re.split(r",| from ", expects.words)[0], re.search(r"(?<=or )-?[\d.]+ %", expects.words)
    return f"{what} in percent, typed with its sign, as {example[0] if example else '0.5 %'}"


def _about(column: KeyInfo, expects: Expects) -> str:
    title = column.meaning.title
    name = f"{title.post} {title.label}".strip() + (f" ({title.norwegian})" if title.norwegian else "")
    hint = "" if expects.options else f": {_hint(expects)}"
    return name + hint + (". Required" if column.required else "")


class Form:
    """`moved` gives the name by which the new case finds one of the old one's files.

    `to_supply` is for a run's case, and has the file and the settings of each table whose rows the run lacks.
    """

    def __init__(
        self,
        case: Case,
        moved: Callable[[Path], str],
        previous: str | None,
        to_supply: Mapping[Key, Mapping[str, object]] | None = None,
        is_empty: bool = False,
    ) -> None:
        self._to_supply, self._is_empty = to_supply, is_empty
        self.case, self._moved, self._previous = case, moved, previous
        self._book = Spreadsheet(valign="top")
        self._tables = dict(tables_of(type(case.keys)))
        self._lists: list[tuple[str, ...]] = []

    def as_bytes(self) -> bytes:
        self._keys_sheet()
        for key, row_type in self._tables.items():
            self._table_sheet(key, row_type)
        # A drop-down's own list may be 255 characters at most.
        lists = self._book.sheet(LISTS_SHEET)
        for column, options in enumerate(self._lists):
            lists.write_column(0, column, options)
        lists.hide()
        return self._book.finished()

    def _input(self, expects: Expects | None) -> Any:
        unit = expects.unit if expects else Unit.TEXT
        number_format = "yyyy-mm-dd" if expects and expects.form == "date" else _NUMBER_FORMATS.get(unit, "General")
        return self._book.format(
            num_format=number_format, bg_color="#fff9e5", border=1, border_color="#d5dbe2", text_wrap=True
        )

    def _write(self, sheet: Any, row: int, column: int, value: object, expects: Expects | None) -> None:
        style = self._input(expects)
        if value is None or (isinstance(value, float) and math.isnan(value)):
            sheet.write_blank(row, column, None, style)
        elif isinstance(value, bool):
            sheet.write_string(row, column, "yes" if value else "no", style)
        elif isinstance(value, int | float):
            is_text = expects is None or expects.unit is Unit.TEXT
            sheet.write_number(row, column, value, self._input(Expects("", Unit.NUMBER)) if is_text else style)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, style)
        elif len(str(value)) > _LONGEST_TEXT:
            text = f"a cell holds {_LONGEST_TEXT:,} characters, and {str(value)[:30]}… is longer"
            raise refusal(self.case.file.name, text)
        else:
            # Never `write`, which makes a formula of text that starts with an equals sign.
            sheet.write_string(row, column, str(value), style)

    def _drop_down(self, sheet: Any, rows: range, column: int, options: tuple[str, ...]) -> None:
        if options:
            if options not in self._lists:
                self._lists.append(options)
            letter = xl_col_to_name(self._lists.index(options))
            source = f"={LISTS_SHEET}!${letter}$1:${letter}${len(options)}"
            rule = {"validate": "list", "source": source, "error_type": "warning"}
            sheet.data_validation(rows[0], column, rows[-1], column, rule)

    def _keys_sheet(self) -> None:
        sheet = self._book.sheet(KEYS_SHEET)
        sheet.write_string(0, 0, "An aktuar case", self._book.format(bold=True, font_size=14))
        advice = "Fill in the yellow cells, and each table's own sheet. A blank amount is zero. Rows may be added."
        sheet.write_string(1, 0, advice)
        sheet.write_row(3, 0, ["Post", "English", "Norsk", "Value", "Takes", "Key"], self._book.heading())
        for column, width in enumerate((14, 50, 38, 36, 34, 52)):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(4, 0)
        sheet.repeat_rows(3)
        entries = self._entries(type(self.case.keys), self.case.keys, ())
        for row, (key, info, shape, value) in enumerate(entries, start=4):
            written, title = ".".join(map(str, key)), info.meaning.title
            is_section = shape.kind in ("section", "map")
            style = self._book.format(text_wrap=True, **({"bold": True, "bg_color": "#e3e9f0"} if is_section else {}))
            label = title.label if key[-1] == info.name else str(key[-1])
            texts = {0: title.post, 1: label, 2: title.norwegian, 4: self._takes(written, shape), 5: written}
            for column, text in texts.items():
                sheet.write_string(row, column, text, style)
            self._write(sheet, row, 3, value, shape.expects)
            self._drop_down(sheet, range(row, row + 1), 3, shape.expects.options if shape.expects else ("none",))

    def _takes(self, key: str, shape: Shape) -> str:
        if shape.expects:
            return _hint(shape.expects).replace("an amount", "an amount in the case's unit")
        if key in self._tables:
            return f"rows on the sheet {sheet_of(key)}, or a file's name here"
        if key.endswith((".columns", ".values", ".only")):
            return "a mapping in braces, as {Navn: name}"
        return "a list in brackets, as [1, 2, 3]" if shape.kind == "list" else "none, if there is none"

    def _entries(
        self, section: type[Section], given: Section | None, key: Key
    ) -> Iterator[tuple[Key, KeyInfo, Shape, object]]:
        rules = self.case.keys.rules
        for name, info in keys_of(section).items():
            is_given = given is not None and name in given.model_fields_set and (*key, name)[0] not in _NOT_CARRIED_OVER
            if is_given or (info.meaning.rules in (None, rules) and self.case.keys.has_place((*key, name))):
                yield from self._entry((*key, name), info, info.shape, getattr(given, name) if is_given else None)

    def _entry(self, key: Key, info: KeyInfo, shape: Shape, value: Any) -> Iterator[tuple[Key, KeyInfo, Shape, object]]:
        is_sheet = ".".join(map(str, key)) in self._tables
        if key in self.case.declared_none and key[0] not in _NOT_CARRIED_OVER:
            written: object = "none"
        elif key == ("rules",) and value:
            written = self.case.rules
        elif key[-1] == "previous" and len(key) < 3:
            written = self._previous if len(key) == 1 else None
        elif self._stays_a_file(key):
            written = self._table_file(key)
        elif value is None or is_sheet:
            written = None
        elif shape.kind in ("list", "value"):
            written = self._plain(value, key)
        else:
            written = None if (value.model_fields_set if shape.section else value) else "{}"
        if isinstance(written, dict) and shape.kind == "list":
            yield key, info, shape, written.pop("file")
            for name, setting in written.items():
                option = keys_of(TableFile)[name]
                yield (*key, name), option, option.shape, _in_a_cell(setting)
            return
        yield key, info, shape, _in_a_cell(written)
        if shape.section:
            yield from self._entries(shape.section, value, key)
        elif shape.kind == "map" and shape.item:
            # An empty form needs one entry, to show the keys that an entry has.
            needs_one = self._is_empty and not shape.names and dotted(key) in self.case.keys.first_keys
            entries: Mapping[Any, Any] = {"my_name": None} if needs_one else value or {}
            for name in shape.names or entries:
                if name in entries or self.case.keys.has_place((*key, name)):
                    yield from self._entry((*key, name), info, shape.item, entries.get(name))

    def _stays_a_file(self, key: Key) -> bool:
        row_type = self._tables.get(dotted(key))
        if self._to_supply is not None and self.case.keys.withholds(dotted(key)):
            return key in self._to_supply
        if row_type.person_column if row_type else self.case.keys.withholds(dotted(key)):
            return self.case.tree.find(key) is not None and key not in self.case.declared_none
        # The rates of a curve's `file` are on the sheet of its spots.
        if key not in self.case.table_files or key[-2:] == ("curve", "file"):
            return False
        if key == _HOLDINGS and self.case.holdings:
            named = self.case.table_files[key][1]
            lends_settings = self.case.holdings.funds and named.model_fields_set - {"file", "unit", "date"}
            return bool(named.columns or named.values or lends_settings)
        return key == _SCENARIOS or dotted(key) not in self._tables

    def _table_file(self, key: Key) -> dict[str, object]:
        """Personal data, a supplier's asset list, scenarios and a line's tables stay in their files."""
        if self._to_supply and key in self._to_supply:
            return dict(self._to_supply[key])
        if key not in self.case.table_files:
            raise refusal(self.case.place(*key), "rows about people are typed in the case; move them to a file first")
        path, named = self.case.table_files[key]
        sheet = split_sheet(named.file)[1]
        settings = {name: getattr(named, name) for name in sorted(named.model_fields_set)}
        return settings | {"file": self._reference(path, sheet)}

    def _reference(self, path: Path, sheet: str | None) -> str:
        return f"{self._moved(path)}#{sheet}" if sheet else self._moved(path)

    def _plain(self, value: Any, key: Key) -> Any:
        if isinstance(value, Section):
            given = (name for name in keys_of(type(value)) if name in value.model_fields_set)
            return {name: self._plain(getattr(value, name), (*key, name)) for name in given}
        if isinstance(value, list):
            return [self._plain(part, (*key, at)) for at, part in enumerate(value)]
        if key[-1] in ("file", "parameters") and (node := self.case.tree.find(key)):
            return self._moved(node.folder / value.replace("\\", "/"))
        return value

    def _table_sheet(self, key: str, row_type: type[Section]) -> None:
        sheet, columns = self._book.sheet(sheet_of(key)), keys_of(row_type)
        rows = self._rows(key, list(columns))
        sheet.write_string(0, 0, f"The table {key}. Amounts are in the case's unit.", self._book.format(bold=True))
        sheet.freeze_panes(3, 0)
        sheet.repeat_rows(2)
        for column, (name, info) in enumerate(columns.items()):
            expects = info.shape.expects
            assert expects
            about = _about(info, expects)
            sheet.set_column(column, column, 24, self._book.format(num_format=self._input(expects).num_format))
            sheet.write_string(1, column, about, self._book.format(text_wrap=True, font_color="#5f6b78"))
            sheet.write_string(2, column, name, self._book.heading())
            self._drop_down(sheet, range(3, 3 + len(rows) + _SPARE_ROWS), column, expects.options)
            for row, values in enumerate(rows, start=3):
                self._write(sheet, row, column, values[column], expects)

    def _rows(self, key: str, names: Sequence[str]) -> list[Sequence[object]]:
        if self._stays_a_file(tuple(key.split("."))):
            return []
        if key == "holdings" and (assets := self.case.holdings):
            funds = [name and self._fund(assets.folder, name) for name in assets.listed["look_through"]]
            columns = (funds if name == "look_through" else assets.listed[name].tolist() for name in names)
            return [
                [None if cell == "" or cell is False else cell for cell in row] for row in zip(*columns, strict=True)
            ]
        rows: Any = self.case.keys
        for step in key.split("."):
            rows = getattr(rows, step, [])
        return [[getattr(row, name) if name in row.model_fields_set else None for name in names] for row in rows]

    def _fund(self, folder: Path, reference: str) -> str:
        name, sheet = split_sheet(reference)
        path = folder / name.replace("\\", "/")
        return self._reference(path, sheet) if path.is_file() else reference
