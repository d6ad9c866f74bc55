"""Decides which sheet and cell of the workbook each figure gets."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from aktuar.engine import Figure, Kind, Model
from aktuar.engine.expression import Expression, Table, Unit
from aktuar.engine.expression.excel import StepFormula, summands
from aktuar.engine.expression.nodes import table_of

PARAMETERS, OTHERS = "Parameters", "Other figures"
# The columns of a single figure's value and of a table's labels, and the first row under a sheet's heading.
VALUES, LABELS, FIRST_ROW = 3, 1, 3
# A table's columns have an id, a name and a source above them.
HEADING_ROWS = 3
_LONGEST_NAME = 31
Steps = Mapping[Figure, StepFormula]


@dataclass(frozen=True)
class Shown:
    """The posts that a chapter works out, and all those that it shows, in its order."""

    title: str
    worked: Sequence[str]
    shown: Sequence[str]


@dataclass(frozen=True)
class Place:
    sheet: str
    row: int
    column: int
    height: int = 1


@dataclass
class Block:
    """Figures with the same rows, and their summands, side by side. Each is paired with the figure that it serves."""

    rows: Table
    parts: dict[Expression, Figure] = field(default_factory=dict)
    top: int = 0


@dataclass
class Sheet:
    name: str
    singles: list[Figure] = field(default_factory=list)
    blocks: dict[object, Block] = field(default_factory=dict)


def _has_values(figure: Figure) -> bool:
    return figure.rows is None or bool(figure.rows.labels)


def _is_result(figure: Figure) -> bool:
    return bool(figure.post) and figure.kind is not Kind.PARAMETER and figure.unit is not Unit.TEXT


def _taken_by(figure: Figure, steps: Steps) -> Sequence[Figure]:
    return steps[figure].takes if figure in steps else figure.operands


def _with_workings(figure: Figure, steps: Steps) -> Iterator[Figure]:
    """After the figures without an id that only its formula leads to."""
    for operand in _taken_by(figure, steps):
        if operand.copy_of or (figure in steps and not operand.post):
            yield from _with_workings(operand, steps)
    yield figure


def _homes(figures: Sequence[Figure], chapters: Sequence[Shown], steps: Steps) -> dict[Figure, tuple[int, float]]:
    """Each figure's chapter, and its place there. One that no chapter shows stands before a figure that takes it."""
    by_post: dict[str, tuple[int, float]] = {}
    for part in ("worked", "shown"):
        for number, chapter in enumerate(chapters):
            order = {post: at for at, post in enumerate(chapter.shown)}
            for post in filter(None, getattr(chapter, part)):
                by_post.setdefault(post, (number, order.get(post, len(order))))
    homes = {figure: by_post[figure.post] for figure in figures if figure.post in by_post}

    def pass_on(figure: Figure) -> None:
        for operand in (operand for operand in _taken_by(figure, steps) if operand not in homes):
            homes[operand] = homes[figure][0], homes[figure][1] - 1e-3
            pass_on(operand)

    for figure in list(homes):
        pass_on(figure)
    return homes


class SheetLayout:
    def __init__(self, model: Model, chapters: Sequence[Shown], steps: Steps) -> None:
        every = list(dict.fromkeys(part for figure in model.figures for part in _with_workings(figure, steps)))
        self.taken = taken = {operand for figure in every for operand in _taken_by(figure, steps)}
        figures = [figure for figure in every if _has_values(figure) and (figure in taken or _is_result(figure))]
        names = [re.sub(r"[\[\]:*?/\\']", " ", chapter.title)[:_LONGEST_NAME].strip() for chapter in chapters]
        sheets = {name: Sheet(name) for name in (*names, OTHERS, PARAMETERS)}
        homes, elsewhere = _homes(figures, chapters, steps), (len(names), 0)
        for figure in sorted(figures, key=lambda figure: (homes.get(figure, elsewhere), figure.column is None)):
            home = PARAMETERS if figure.kind is Kind.PARAMETER else [*names, OTHERS][homes.get(figure, elsewhere)[0]]
            _add(sheets[home], figure)
        self.sheets = [sheet for sheet in sheets.values() if sheet.singles or sheet.blocks]
        self.places = dict(_places(self.sheets))


def _add(sheet: Sheet, figure: Figure) -> None:
    for term in summands(figure.expression) if figure.expression is not None else ():
        sheet.blocks.setdefault((table_of(term), figure.column), Block(table_of(term))).parts[term] = figure
    if figure.rows is None:
        sheet.singles.append(figure)
    else:
        key = figure if figure.value.ndim > 1 else (figure.rows, figure.column)
        sheet.blocks.setdefault(key, Block(figure.rows)).parts[figure] = figure


def _places(sheets: Iterable[Sheet]) -> Iterator[tuple[Expression, Place]]:
    for sheet in sheets:
        yield from ((part, Place(sheet.name, row, VALUES)) for row, part in enumerate(sheet.singles, FIRST_ROW))
        row = FIRST_ROW + len(sheet.singles)
        for block in sheet.blocks.values():
            block.top, height = row + 1 + HEADING_ROWS, len(block.rows.labels)
            yield from ((part, Place(sheet.name, block.top, at, height)) for at, part in enumerate(block.parts, VALUES))
            row = block.top + height


@dataclass(frozen=True)
class SeenFrom:
    """The cells, as a formula on one sheet names them."""

    sheet: str
    places: Mapping[Expression, Place]

    def values(self, part: Expression, row: int | None = None, across: int = 0) -> str:
        return self._address(self.places[part], row, self.places[part].column + across)

    def labels(self, part: Expression, row: int | None = None) -> str:
        return self._address(self.places[part], row, LABELS)

    def between(self, first: Expression, top: int, last: Expression, bottom: int, across: int = 0) -> str:
        """The range from a row of one figure to a row of another in the same table."""
        return f"{self.values(first, top)}:{self.values(last, bottom, across).rpartition('!')[2]}"

    def _address(self, place: Place, row: int | None, column: int) -> str:
        sheet = "" if place.sheet == self.sheet else f"{quote_sheetname(place.sheet)}!"
        if row is None:
            return sheet + str(xl_range_abs(place.row, column, place.row + place.height - 1, column))
        return sheet + str(xl_rowcol_to_cell(place.row + row, column))
