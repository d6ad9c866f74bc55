"""Finds the files that a case names, reads its tables, and keeps a record of each source."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from aktuar.case import wide_triangle
from aktuar.case.grid import Cells, Grid, Settings, grid_of, knows, read_cells, split_sheet
from aktuar.case.schema.provisions import Payment
from aktuar.case.sections import REQUIRED, Section, keys_of, setting
from aktuar.case.values import Date, DateOrder, DecimalMark, Name, Positive
from aktuar.files.lookup import Finder
from aktuar.files.notation import AS_TYPED
from aktuar.files.tree import Key, Node, dotted, quoted
from aktuar.findings import Finding, InputError, Problem, nearest, refusal, warning


class TableFile(Section):
    file: Name = setting("The file, or `FILE.xlsx#SHEET`", REQUIRED)
    unit: Positive | None = setting("The unit of its amounts, if it is not the case's")
    decimal: DecimalMark | None = setting("Settles a number like 1,234")
    dates: DateOrder | None = setting("Settles a date like 03/04/2025")
    date: Date | None = setting("The date of its figures, for the report")
    ignore: list[Name] = setting("Columns to pass over", list)


@dataclass(frozen=True)
class Source:
    """A file or a sheet that was read."""

    file: Path
    name: str
    use: str
    rows: int | None = None
    dated: date | None = None
    has_total: bool = False


@dataclass
class Sources:
    unit: float
    files: list[Path]
    finder: Finder
    read: list[Source] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    tables: dict[Key, tuple[Path, TableFile]] = field(default_factory=dict)

    def file(self, node: Node, key: Key, name: str | None = None, inside: Sequence[str] = ()) -> Path:
        name = name or node.value
        if path := self.finder.find(node.folder, name, inside, node.place == "--set"):
            self.files.append(path)
            return path
        raise refusal(f"{node.place}, {dotted(key)}", f"there is no file {quoted(name)} in {node.folder}")

    def table(self, node: Node, row_type: type[Section], key: Key) -> tuple[Grid, Path]:
        named = _table_file(node, key)
        name, sheet = split_sheet(named.file)
        path = self.file(node.child("file") or node, key, name)
        self.tables[key] = path, named
        marks = {"comma": ",", "point": ".", None: None}
        settings = Settings(
            (named.unit or self.unit) / self.unit, marks[named.decimal], named.dates, tuple(named.ignore)
        )
        cells = read_cells(path, sheet, wide_triangle.is_heading if row_type is Payment else knows(row_type))
        return self.grid(cells, path, row_type, key, settings, named.date), path

    def grid(
        self, cells: Cells, path: Path, row_type: type[Section], key: Key, settings: Settings, dated: date | None = None
    ) -> Grid:
        grid = (row_type is Payment and wide_triangle.wide_grid(cells, settings)) or grid_of(cells, row_type, settings)
        if not len(grid.numbers):
            raise refusal(grid.name, "the table has a header and no rows; write `none` in the case if that is right")
        if grid.passed_over:
            text = f"{grid.name} has columns that are not read: {', '.join(map(quoted, grid.passed_over))}."
            self.findings.append(warning(dotted(key), f"{text} If that is right, list them under `ignore`."))
        self.read.append(Source(path.resolve(), grid.name, dotted(key), len(grid.numbers), dated, grid.has_total))
        return grid

    def of_other_dates(self, valuation_date: date) -> list[Finding]:
        return [
            warning(source.use, f"{source.name} is for {source.dated}, and the case is for {valuation_date}.")
            for source in self.read
            if source.dated not in (None, valuation_date)
        ]


def _table_file(node: Node, key: Key) -> TableFile:
    given = node.value if isinstance(node.value, dict) else {"file": node}
    known, problems = keys_of(TableFile), []
    values: dict[str, Any] = {}
    for name, child in given.items():
        place = f"{child.place}, {dotted((*key, name))}"
        if name not in known:
            problems.append(
                Problem(place, f"a table's file has no such setting; the nearest is {nearest(name, known)}")
            )
            continue
        shape = known[name].shape
        parts = child.value if shape.item and isinstance(child.value, list) else [child]
        expects = (shape.item or shape).expects
        assert expects
        try:
            if not all(isinstance(part.value, str) for part in parts):
                raise ValueError(f"found {child.describe()}; expected {expects.words}")
            read = [expects.read(part.value) for part in parts]
            values[name] = read if shape.item else read[0]
        except ValueError as error:
            problems.append(Problem(place, str(error)))
    if problems:
        raise InputError(problems)
    return TableFile.model_construct(**values)


def as_rows(grid: Grid, folder: Path) -> Node:
    """The rows as if they had been typed in the case."""
    readers = {name: grid.reader(column) for name, column in grid.columns.items()}
    rows = []
    for at in range(len(grid.numbers)):
        cells = {name: readers[name](column[at]) for name, column in grid.columns.items() if column[at]}
        place = grid.place(at)
        rows.append(Node({name: Node(cell, place, folder) for name, cell in cells.items()}, place, folder))
    return Node(rows, grid.name, folder)


def as_grid(rows: Node, row_type: type[Section]) -> Grid:
    """Rows that were typed in the case, as if they had been in a file."""
    name, _, line = rows.place.partition(", line ")
    numbers = [int(row.place.partition(", line ")[2] or at) for at, row in enumerate(rows.value, start=1)]
    columns = {
        column: [cell.value.strip() if (cell := row.child(column)) else "" for row in rows.value]
        for column in keys_of(row_type)
    }
    return Grid(name, numbers, dict(columns), Settings(decimal_mark=AS_TYPED), row_word="line" if line else "row")
