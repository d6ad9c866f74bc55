"""Finds the files that a case names, reads its tables, and keeps a record of each source."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from aktuar.case.sections import Section
from aktuar.case.tables.layouts import layout_of
from aktuar.case.tables.table_file import TableFile, table_file
from aktuar.engine.expression import Column, Unit
from aktuar.engine.findings import Finding, refusal, rows_in, warning
from aktuar.files.cells import Cells, plain_forms
from aktuar.files.checked import checked_table
from aktuar.files.file_lookup import Finder
from aktuar.files.grid import Grid
from aktuar.files.headings import scale_in
from aktuar.files.layout import Settings
from aktuar.files.life_tables import knows_life_tables, life_table_grid
from aktuar.files.notation import AS_TYPED
from aktuar.files.sheets import split_sheet
from aktuar.files.table import grid_of, knows, read_cells
from aktuar.files.tree import Key, Node, dotted, quoted, quoted_path
from aktuar.files.triangles import knows_triangles, triangle_grid


@dataclass(frozen=True)
class Source:
    """A file or a sheet that was read."""

    file: Path
    name: str
    use: str
    rows: int | None = None
    dated: date | None = None
    has_total: bool = False
    sheet: str | None = None


@dataclass
class Sources:
    unit: float
    files: list[Path]
    finder: Finder
    is_lenient: bool = False
    read: list[Source] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    tables: dict[Key, tuple[Path, TableFile]] = field(default_factory=dict)
    # By file and sheet: the first key that reads it, what it is called, and the rows that no key has taken so far.
    _untaken: dict[tuple[Path, str | None], tuple[Key, str, Column]] = field(default_factory=dict)

    def file(self, node: Node, key: Key, name: str | None = None, inside: Sequence[str] = ()) -> Path:
        name = name or node.value
        if path := self.finder.find(node.folder, name, inside, node.place == "--set"):
            self.files.append(path)
            return path
        raise refusal(f"{node.place}, {dotted(key)}", f"there is no file {quoted_path(name)} in {node.folder}")

    def table(self, node: Node, row_type: type[Section], key: Key) -> tuple[Grid, Path]:
        knows_headings, as_table = knows, grid_of
        if row_type.laid_out_as == "triangle":
            knows_headings, as_table = knows_triangles, triangle_grid
        elif row_type.laid_out_as == "life table":
            knows_headings, as_table = knows_life_tables, life_table_grid
        layout = layout_of(row_type)
        named = table_file(node, key, layout, has_free_headings=as_table is not grid_of)
        name, sheet = split_sheet(named.file)
        path = self.file(node.child("file") or node, key, name)
        self.tables[key] = path, named
        settings = named.settings(self.unit, self.is_lenient)
        cells = read_cells(path, sheet, knows_headings(layout, settings))
        grid = as_table(cells, layout, settings)
        if settings.only and grid.left_out is None:
            raise refusal(grid.name, "`only` cannot choose among the rows of a wide triangle")
        self._count_as_taken(grid, (path.resolve(), cells.sheet), key)
        self.record(grid, cells, path, key, named.date)
        self._check_scale(grid, named.unit or self.unit, key)
        return grid, path

    def record(self, grid: Grid, cells: Cells, path: Path, key: Key, dated: date | None = None) -> None:
        if not len(grid):
            raise refusal(grid.name, "the table has a header and no rows; write `none` in the case if that is right")
        self.findings += [replace(remark, where=dotted(key)) for remark in grid.remarks]
        self.read.append(Source(path.resolve(), grid.name, dotted(key), len(grid), dated, grid.has_total, cells.sheet))

    def _count_as_taken(self, grid: Grid, sheet: tuple[Path, str | None], key: Key) -> None:
        rows = np.zeros(0, int) if grid.left_out is None else grid.left_out
        first, name, untaken = self._untaken.get(sheet, (key, grid.source, rows))
        self._untaken[sheet] = first, name, np.intersect1d(untaken, rows)

    def untaken_rows(self) -> list[Finding]:
        """A code that is new or misspelt in the file would otherwise drop its rows unseen."""
        text = "`only` leaves out rows that no other table of the case reads: {rows}."
        return [
            warning("rows_untaken", dotted(key), text, rows=rows_in(name, rows))
            for key, name, rows in self._untaken.values()
            if len(rows)
        ]

    def _check_scale(self, grid: Grid, unit: float, key: Key) -> None:
        for name, heading in grid.headings.items():
            if grid.layout.columns[name].unit is Unit.AMOUNT and scale_in(heading) not in (None, unit):
                text = "{table} has the heading {heading}, and is read in a unit of {unit:,.0f}. "
                text += "If that is wrong, give the table its own `unit`."
                values = {"table": grid.name, "heading": quoted(heading), "unit": unit}
                self.findings.append(warning("heading_of_other_unit", dotted(key), text, **values))

    def of_other_dates(self, day_of: Callable[[str], date]) -> list[Finding]:
        text = "{file} is for {day}, and the case is for {valued}."
        return [
            warning("file_of_other_date", source.use, text, file=source.name, day=source.dated, valued=day)
            for source in self.read
            if source.dated not in (None, day := day_of(source.use))
        ]


def as_rows(grid: Grid, folder: Path, key: Key) -> Node:
    """The checked rows as if they had been typed in the case."""
    checked_table(grid, named=lambda name: dotted((*key, name)))
    columns = {str(name): grid.cells(str(name)) for name in grid.texts}
    rows = []
    for at in range(len(grid)):
        place = grid.place(at)
        cells = {name: Node(column[at], place, folder) for name, column in columns.items() if column[at]}
        rows.append(Node(cells, place, folder))
    return Node(rows, grid.name, folder)


def as_grid(rows: Node, row_type: type[Section]) -> Grid:
    """Rows that were typed in the case, as if they had been in a file."""
    name, _, line = rows.place.partition(", line ")
    numbers = [int(row.place.partition(", line ")[2] or at) for at, row in enumerate(rows.value, start=1)]
    typed = [{column: cell.value.strip() for column, cell in row.value.items()} for row in rows.value]
    texts = pd.DataFrame(typed, numbers, dtype="str").fillna("")
    settings, row_word = Settings(decimal_mark=AS_TYPED), "line" if line else "row"
    return Grid(name, layout_of(row_type), texts, plain_forms(texts), settings, row_word=row_word)
