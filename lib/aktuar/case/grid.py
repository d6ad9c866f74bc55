"""The one table reader: from a CSV file or a sheet, however it was saved, to named columns of text."""

import csv
import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import chain
from pathlib import Path
from typing import Any

from aktuar.case.column_names import names_of, simplified, unit_in
from aktuar.case.sections import Section, keys_of
from aktuar.case.totals import Totals
from aktuar.case.values import TOTAL
from aktuar.files.content import as_utf8, decoded, read_bytes
from aktuar.files.notation import EITHER_MARK, Cell, date_order, decimal_mark
from aktuar.files.sheets import MOST_CELLS, WORKBOOKS, Unreadable, read_sheet
from aktuar.files.tree import quoted
from aktuar.findings import InputError, Problem, refusal

_HEADER_WITHIN = 50
# In bytes. Above it, pyarrow saves more time than it takes to import.
_LARGE = 3_000_000
_LONG = 20
_SURELY_PERCENT = 0.25
_REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks", "kommentar", "merknad", "id", "isin")


@dataclass(frozen=True)
class Settings:
    """What the case says about a table's file."""

    # Turns the table's amounts into the case's unit.
    factor: float = 1
    decimal_mark: str | None = None
    date_order: str | None = None
    ignored: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cells:
    """A file's rows, as they stand in it."""

    name: str
    rows: list[list[str]]
    delimiter: str = ""
    # A sheet's cells always are, and carry marks that trimming would lose.
    are_trimmed: bool = True
    # All of a large file, in UTF-8. `rows` are then only its first ones.
    content: bytes = b""


@dataclass
class Grid:
    name: str
    # Where each row stands in its file.
    numbers: Sequence[int]
    columns: dict[str, Sequence[str]]
    settings: Settings = field(default_factory=Settings)
    # The mark of a column that does not show its own.
    undecided: str | None = None
    passed_over: list[str] = field(default_factory=list)
    has_total: bool = False
    row_word: str = "row"

    def place(self, at: int) -> str:
        return f"{self.name}, {self.row_word} {self.numbers[at]}"

    def mark(self, texts: Iterable[str]) -> str | None:
        return self.settings.decimal_mark or decimal_mark(texts) or self.undecided

    def reader(self, texts: Sequence[str]) -> Callable[[str], Cell]:
        """Gives a cell what the rest of its column says about how to read it."""
        mark, order = self.mark(texts), self.settings.date_order or date_order(texts)

        def as_cell(text: str) -> Cell:
            cell = Cell(text)
            cell.factor, cell.date_order = self.settings.factor, order
            cell.is_from_sheet = isinstance(text, Cell) and text.is_from_sheet
            cell.decimal_mark = "." if cell.is_from_sheet else mark
            return cell

        return as_cell


def split_sheet(reference: str) -> tuple[str, str | None]:
    """`data.xlsx#Members` as its file and its sheet."""
    for suffix in WORKBOOKS:
        if (end := reference.lower().find(suffix + "#")) >= 0:
            return reference[: end + len(suffix)], reference[end + len(suffix) + 1 :]
    return reference, None


def read_cells(path: Path, sheet: str | None, is_heading: Callable[[str], object]) -> Cells:
    name = path.name + (f", sheet {sheet}" if sheet else "")
    if path.suffix.lower() in WORKBOOKS:
        return Cells(name, read_sheet(read_bytes(path), path.name, sheet, is_heading))
    if path.suffix.lower() in (".ods", ".xlsb", ".numbers"):
        raise refusal(name, "this kind of workbook is not read; save it as .xlsx")
    content = as_utf8(read_bytes(path), name)
    head = b"\n".join(content[:200_000].splitlines()[:_HEADER_WITHIN]).decode(errors="ignore")

    def fit(delimiter: str) -> tuple[int, int]:
        rows = _split(head, delimiter, name, is_whole=False)
        return max(((sum(bool(is_heading(cell)) for cell in row), len(row)) for row in rows), default=(0, 0))

    delimiter = max(",;\t|", key=fit)
    are_trimmed = not _may_have_padding(content, delimiter)
    if len(content) < _LARGE:
        return Cells(name, _split(decoded(content, name), delimiter, name), delimiter, are_trimmed)
    logging.getLogger("aktuar").info(f"Reading {name}")
    return Cells(name, _split(head, delimiter, name, is_whole=False), delimiter, are_trimmed, content)


def _split(text: str, delimiter: str, name: str, is_whole: bool = True) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
        if is_whole and '"' in text and len(rows) < text.rstrip().count("\n") + 1:
            # A quote that is never closed would swallow the rows after it.
            list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise refusal(name, f"the file cannot be read as CSV ({error}); is a quote left open?") from None
    return rows


def _may_have_padding(content: bytes, delimiter: str) -> bool:
    """Looking at the text as a whole is much faster than trimming every cell."""
    marks = [mark.encode() for mark in '"\xa0\u202f\u2009\t'.replace(delimiter, "")]
    if any(mark[:1] in content and mark in content for mark in marks):
        return True
    edges = (f" {delimiter}", f"{delimiter} ", " \n", " \r", "\n ")
    return b" " in content and (any(edge.encode() in content for edge in edges) or content.endswith(b" "))


def find_header(cells: Cells, is_heading: Callable[[str], object]) -> int | None:
    """The row that has the most known headings. Titles may stand above it."""
    filled = [at for at, row in enumerate(cells.rows[:_HEADER_WITHIN]) if any(row)]
    return max(filled, key=lambda at: sum(bool(is_heading(cell)) for cell in cells.rows[at]), default=None)


def columns_below(cells: Cells, top: int) -> tuple[Any, list[tuple[str, Sequence[str]]]]:
    """The numbers of the rows that hold something, and each heading with its column."""
    if cells.content:
        from aktuar.case.arrow import columns_of

        headings = [heading.strip() for heading in cells.rows[top]]
        # pyarrow would keep the quotes of a cell that starts with a space.
        is_simple = cells.are_trimmed or f'{cells.delimiter} "'.encode() not in cells.content
        if is_simple and (
            found := columns_of(cells.content, cells.delimiter, top + 1, len(headings), not cells.are_trimmed)
        ):
            return found[0], list(zip(headings, found[1], strict=True))
        cells = replace(cells, rows=_split(decoded(cells.content, cells.name), cells.delimiter, cells.name))
    numbers = [number for number, row in enumerate(cells.rows[top + 1 :], start=top + 2) if any(row)]
    rows = [cells.rows[top], *(cells.rows[number - 1] for number in numbers)]
    if (width := max(map(len, rows))) * len(rows) > MOST_CELLS:
        raise refusal(cells.name, f"the table spans more than {MOST_CELLS:,} cells")
    is_short = cells.delimiter and len(rows) > _LONG and len(rows[-1]) < width == min(map(len, rows[:-1]))
    if is_short and not any(map(TOTAL.fullmatch, rows[-1])):
        raise refusal(
            f"{cells.name}, row {numbers[-1]}", "the last row is shorter than all others; is the file cut off?"
        )
    every = chain.from_iterable(row if len(row) == width else row + [""] * (width - len(row)) for row in rows)
    flat = list(every if cells.are_trimmed else map(str.strip, every))
    return numbers, [(flat[at], flat[width + at :: width]) for at in range(width)]


def unreadable(grid: Grid) -> Iterator[Problem]:
    for name, column in grid.columns.items():
        if Unreadable in set(map(type, column)):
            at = next(at for at, text in enumerate(column) if isinstance(text, Unreadable))
            yield Problem(f"{grid.place(at)}, {name}", f"found {column[at]}; expected a value")


def knows(row_type: type[Section]) -> Callable[[str], bool]:
    names = names_of(row_type)
    return lambda heading: simplified(heading) in names


def grid_of(cells: Cells, row_type: type[Section], settings: Settings) -> Grid:
    keys, names, top = keys_of(row_type), names_of(row_type), find_header(cells, knows(row_type))
    if top is None:
        raise refusal(cells.name, f"the table is empty; expected the columns {', '.join(keys)}")
    numbers, columns = columns_below(cells, top)
    # Semicolons come from a spreadsheet that writes decimal commas.
    grid = Grid(cells.name, numbers, {}, settings, EITHER_MARK if cells.delimiter == ";" else None)
    place, problems, unknown = f"{cells.name}, row {top + 1}", [], []
    for heading, column in columns:
        name = names.get(simplified(heading))
        if simplified(heading) in map(simplified, settings.ignored):
            continue
        if not heading and any(column):
            at = next(at for at, text in enumerate(column) if text)
            advice = (
                "a comma inside a value needs quotes round it, or semicolons between the columns"
                if cells.delimiter
                else "move it, or give its column the heading comment"
            )
            problems.append(
                Problem(
                    grid.place(at),
                    f"found {'a value' if row_type.is_personal else quoted(column[at])} under no heading; {advice}",
                )
            )
        elif name in grid.columns:
            problems.append(Problem(place, f"the column {name} is repeated, as {quoted(heading)}"))
        elif name:
            grid.columns[name] = in_unit_of(heading, column)
        elif heading and simplified(heading) not in (*row_type.ignored_columns, *_REMARKS):
            unknown.append(heading)

    absent = [other for other, name in names.items() if name not in grid.columns]
    for heading in unknown:
        alike = get_close_matches(re.sub(r"_?\(.*", "", simplified(heading)), absent, n=1, cutoff=0.75)
        if alike:
            advice = "Rename it, or pass it over with `ignore` in the table's settings"
            problems.append(
                Problem(place, f"the column {quoted(heading)} is unknown; the nearest is {names[alike[0]]}. {advice}")
            )
        else:
            grid.passed_over.append(heading)
    found = ", ".join(quoted(heading) for heading, _ in columns[:12] if heading)
    # A row without one known heading may be a person's data.
    is_quotable = bool(grid.columns) and not row_type.is_personal
    missing = [name for name, info in keys.items() if info.required and name not in grid.columns]
    problems += [Problem(place, f"the column {name} is missing" + f"; found {found}" * is_quotable) for name in missing]
    if problems := problems or ([] if cells.delimiter else list(unreadable(grid))):
        raise InputError(problems)
    _take_off_totals(grid, row_type)
    return grid


def in_unit_of(heading: str, column: Sequence[str]) -> Sequence[str]:
    """A sheet's number under a heading with % may be 2.6, or 0.026 formatted as a percentage."""
    if not (unit := unit_in(heading)):
        return column
    numbers = [abs(float(text)) for text in column if isinstance(text, Cell)]
    if numbers and max(numbers) < _SURELY_PERCENT:
        unclear = f"a number that can be read two ways under a heading with {unit}; take the {unit} out of the heading"
        return [Unreadable(unclear) if isinstance(text, Cell) else text for text in column]
    return [
        f"{text} {unit}" if text and not isinstance(text, Unreadable) and not text.endswith(("%", "bp")) else text
        for text in column
    ]


def _take_off_totals(grid: Grid, row_type: type[Section]) -> None:
    totals = Totals(grid.columns, row_type, grid.reader, grid.place).rows()
    grid.has_total = bool(totals)

    def without(column: Sequence[Any]) -> Sequence[Any]:
        if totals == [len(column) - 1]:
            return column[:-1]
        return [cell for at, cell in enumerate(column) if at not in taken_off]

    if taken_off := set(totals):
        grid.numbers, grid.columns = without(grid.numbers), {name: without(one) for name, one in grid.columns.items()}
