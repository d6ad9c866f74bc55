"""The one way from a CSV file or a sheet, however it was saved, to a table with named columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np
import pandas as pd

from aktuar.engine.expression import Mask
from aktuar.engine.findings import Finding, InputError, Problem, refusal, rows_in, warning
from aktuar.engine.messages import phrase
from aktuar.files.cells import Cells, IsHeading
from aktuar.files.content import read_bytes
from aktuar.files.delimited import read_delimited
from aktuar.files.grid import Grid
from aktuar.files.headings import find_header, is_figure, simplified, unit_in
from aktuar.files.layout import IGNORE, Layout, Settings
from aktuar.files.mapping import UNFILLED, as_settings, with_chosen_rows, with_values
from aktuar.files.sheets import WORKBOOKS, read_sheet
from aktuar.files.subheadings import refuse_subheadings, with_subheadings
from aktuar.files.totals import without_totals
from aktuar.files.tree import quoted

REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks", "kommentar", "merknad", "id", "isin")
_MOST_HEADINGS_NAMED = 60


def read_cells(path: Path, sheet: str | None, is_heading: IsHeading) -> Cells:
    if path.suffix.lower() in WORKBOOKS:
        return read_sheet(read_bytes(path), path.name, sheet, is_heading)
    if path.suffix.lower() in (".ods", ".xlsb", ".numbers"):
        raise refusal(path.name, "this kind of workbook is not read; save it as .xlsx")
    return read_delimited(path, is_heading)


def knows(layout: Layout, settings: Settings) -> IsHeading:
    known = {*layout.headings, *map(simplified, settings.columns)}
    return lambda heading: simplified(heading) in known


def grid_of(cells: Cells, layout: Layout, settings: Settings) -> Grid:
    top = find_header(cells, knows(layout, settings))
    if top is None:
        raise refusal(cells.name, f"the table is empty; expected the columns {', '.join(layout.columns)}")
    written, below = cells.head[top], rows_below(cells, top)
    if settings.subheadings:
        written, below = with_subheadings(written, below, settings.subheadings)
    header = _Header(written, layout, settings, cells.place(top))
    body = below.texts.fillna("")
    if problems := [*header.problems(), *_under_no_heading(below, header, layout)]:
        raise InputError(problems)
    if len(body) > 1 and _is_a_row_of_units(*below.head[:2]):
        advice = "Delete it, and write any % or bp in the heading, and a unit of amounts as the table's `unit`"
        raise refusal(below.place(0), f"the row under the header holds units, and no data. {advice}")
    at, names = list(header.places.values()), list(header.places)
    texts, forms = (frame[at].set_axis(names, axis=1) for frame in (body, below.forms))
    headings = {name: header.written[place] for name, place in header.places.items()}
    grid = Grid(cells.name, layout, texts, forms, settings, headings, header.units, tuple(header.remarks(cells.name)))
    if settings.values:
        grid = with_values(grid, {simplified(heading): body[at] for at, heading in enumerate(header.written)})
    if len(grid) and (absent := [name for name in layout.required if name not in grid.texts]):
        raise refusal(cells.place(top), f"the column {absent[0]} is missing, and `values` sets it in no row")
    refuse_subheadings(grid, body)
    grid, is_total = without_totals(grid, body)
    refuse_short_rows(below, cells.head[top], settings, is_total)
    if settings.only:
        grid = with_chosen_rows(grid, {simplified(text): body[at][~is_total] for at, text in enumerate(header.written)})
    return grid


def rows_below(cells: Cells, top: int) -> Cells:
    """A printed report repeats its header on each page, and those rows are left out."""
    texts, forms = cells.texts.iloc[top + 1 :], cells.forms.iloc[top + 1 :]
    is_repeat = np.ones(len(texts), bool)
    for at, heading in enumerate(cells.head[top]):
        if heading and is_repeat.any():
            is_repeat &= (texts[at] == heading).to_numpy()
    return replace(cells, texts=texts[~is_repeat], forms=forms[~is_repeat])


def refuse_short_rows(below: Cells, headings: list[str], settings: Settings | None, exempt: Mask | None = None) -> None:
    """`settings` is None for a table that can have none."""
    last = max((at for at, heading in enumerate(headings) if heading), default=0)
    is_short = below.texts[last].isna().to_numpy() & (True if exempt is None else ~exempt)
    if is_short.any() and not (settings and (settings.allows_short_rows or settings.is_lenient)):
        place = rows_in(f"{below.name}, row", below.texts.index.to_numpy()[is_short])
        doubt = "is the file cut off?" if is_short[-1] and is_short.sum() == 1 else "is a cell lost?"
        text = f"the row has fewer cells than the header's {last + 1}; {doubt} Give it every cell, blank ones too"
        if settings:
            text += ". Only if its last cells are meant to be blank, give the table `short_rows: yes`"
        raise refusal(place, text)


@dataclass
class _Header:
    """Which column each heading is. The case's `columns` win over the headings that the table knows."""

    written: list[str]
    layout: Layout
    settings: Settings
    place: str
    places: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    repeated: list[tuple[str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        targets = [self._target(heading) for heading in self.written]
        taken = {simplified(target) for target in targets if target}
        passed_over = {*map(simplified, self.settings.ignored)}
        coded = [*map(simplified, (*self.settings.values, *self.settings.only))]
        for at, (heading, target) in enumerate(zip(self.written, targets, strict=True)):
            if not heading or target == IGNORE or (not target and simplified(heading) in passed_over):
                continue
            name = self.layout.headings.get(simplified(target or heading))
            if name and (target or name not in taken):
                if name in self.places:
                    self.repeated.append((name, heading))
                self.places[name] = at
                if unit := unit_in(target or "") or unit_in(heading):
                    self.units[name] = unit
            elif simplified(heading) not in (*self.layout.ignored, *REMARKS, *coded):
                self.unknown.append(heading)

    def _target(self, heading: str) -> str | None:
        columns = self.settings.columns
        if heading in columns:
            return columns[heading]
        # `Rente` and `Rente (%)` are two columns where the file has both.
        alike = (written for written in columns if simplified(written) == simplified(heading))
        return next((columns[written] for written in alike if written not in self.written), None)

    def problems(self) -> Iterator[Problem]:
        layout = self.layout
        meanings = [meaning for codes in self.settings.values.values() for meaning in codes.values()]
        present = {*self.places, *(name for meaning in meanings if not isinstance(meaning, str) for name in meaning)}
        missing = [name for name in layout.required if name not in present]
        if layout.one_of and not present & set(layout.one_of):
            missing.append(" or ".join(layout.one_of))
        # A row with figures in it may be a person's, and no header.
        if any(map(is_figure, self.written)) and (len(self.places) < 2 or (layout.person and missing)):
            needed = ", ".join(layout.required or layout.columns)
            yield Problem(self.place, f"found figures and no header; expected a row of headings, with {needed}")
            return
        texts = [f"the column {name} is repeated, as {quoted(heading)}" for name, heading in self.repeated]
        texts += [f"the column {name} is missing" for name in missing]
        absent = [heading for heading, name in layout.headings.items() if name not in self.places]
        for heading in self._nameable(self.unknown):
            if alike := get_close_matches(re.sub(r"_?\(.*", "", simplified(heading)), absent, n=1, cutoff=0.75):
                texts.append(f"the column {quoted(heading)} is unknown; the nearest is {layout.headings[alike[0]]}")
        if texts and (unknown := self._nameable([*self.unknown, *(heading for _, heading in self.repeated)])):
            free = ", ".join(name for name in layout.columns if name not in self.places)
            mapping = as_settings({"columns": dict.fromkeys(unknown, UNFILLED)})
            texts[-1] += (
                f". Add this to the table's settings, and replace each {UNFILLED} by `{IGNORE}` or by one of {free}."
                f" Write (%) after a column in percent, and give the `unit` of the amounts.{mapping}"
            )
        yield from (Problem(self.place, text) for text in texts)

    def _nameable(self, headings: list[str]) -> list[str]:
        return [text for text in headings if not (self.layout.person and is_figure(text))][:_MOST_HEADINGS_NAMED]

    def remarks(self, file: str) -> Iterator[Finding]:
        if self.unknown:
            named = list(map(quoted, self._nameable(self.unknown))) or phrase("some whose headings are figures")
            text = "{file} has columns that are not read: {columns}. "
            text += "Map under `columns` those that are ours by another name, and list the others under `ignore`."
            yield warning("columns_unread", "", text, file=file, columns=named)
        here = set(map(simplified, self.written))
        mapped = (heading for heading, target in self.settings.columns.items() if target != IGNORE)
        if not self.settings.is_lent and (lacking := [text for text in mapped if simplified(text) not in here]):
            text = "{file} lacks these headings, which `columns` maps: {headings}."
            yield warning("mapped_heading_absent", "", text, file=file, headings=list(map(quoted, lacking)))


def _under_no_heading(below: Cells, header: _Header, layout: Layout) -> Iterator[Problem]:
    for at, heading in enumerate(header.written):
        column = below.texts[at]
        if heading or not (is_filled := (column > "").to_numpy()).any() or (at == 0 and _is_row_count(column)):
            continue
        if below.delimiter:
            advice = "a comma inside a value needs quotes round it, or semicolons between the columns"
        else:
            advice = "move it, or give its column the heading comment"
        what = "a value" if layout.person else quoted(column[is_filled].iloc[0])
        place = rows_in(f"{below.name}, row", column.index.to_numpy()[is_filled])
        yield Problem(place, f"found {what} under no heading; {advice}")


def _is_row_count(column: "pd.Series[str]") -> bool:
    """R and pandas number the rows in a first column without a heading."""
    return bool(column.str.fullmatch(r"\d{1,8}").all() and column.is_unique)


def _is_a_row_of_units(first: list[str], second: list[str]) -> bool:
    above_figures = [cell for cell, below in zip(first, second, strict=True) if is_figure(below)]
    return len(above_figures) > 1 and all(above_figures) and not any(map(is_figure, first))
