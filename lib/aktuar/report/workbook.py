"""Writes the calculation as an Excel workbook, whose formulas come from the posts' own functions."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from aktuar.calculate import Calculation
from aktuar.engine import Figure, Kind, is_provision, number_of
from aktuar.engine.expression import Expression, Unit
from aktuar.engine.expression.excel import cell_formula
from aktuar.engine.expression.numeric import evaluate
from aktuar.engine.expression.style import NOT_DEFINED
from aktuar.files.spreadsheet import Spreadsheet
from aktuar.report.cover import Cover
from aktuar.report.sheet_layout import (
    FIRST_ROW,
    HEADING_ROWS,
    LABELS,
    VALUES,
    Block,
    SeenFrom,
    Sheet,
    SheetLayout,
    Shown,
)
from aktuar.show.appendix import in_order
from aktuar.show.presentation import presentation_of

RETURN = "Return"
_INK = "#1f3a5f"
_MOST_ROWS_IN_THE_RETURN = 25
_INPUT, _CONSTANT, _FIXED = (
    {"bg_color": "#fff9e5", "font_color": "#0000c0"},
    {"bg_color": "#e8f3ec"},
    {"bg_color": "#e3e7ec", "italic": True},
)
_LEGEND: tuple[tuple[dict[str, Any], str], ...] = (
    (_INPUT, "An input. Change it, and every formula follows. Nothing checks what you type."),
    (_CONSTANT, "A constant of the rules."),
    (_FIXED, "A stored value from a curve, a file or a grouping. It follows no input, but the formulas follow it."),
    ({}, "A formula."),
)


def _id(figure: Figure) -> str:
    return figure.id if figure.post else ""


def _name(figure: Figure) -> str:
    return (figure.label or "Zero, for a figure that the case lacks") + (f", {figure.column}" if figure.column else "")


class _Writer:
    def __init__(self, calculation: Calculation, chapters: Sequence[Shown], cover: Cover) -> None:
        self._calculation, self._cover = calculation, cover
        self._presentation = presentation_of(calculation)
        self._steps = self._presentation.step_formulas(calculation)
        self._layout = SheetLayout(calculation.model, chapters, self._steps)
        self._book = Spreadsheet()

    def write(self, headline: Sequence[str]) -> bytes:
        self._summary(headline)
        for sheet in self._layout.sheets:
            self._chapter(sheet)
        if self._presentation.return_sheet and not self._calculation.case.is_curve_only:
            self._return()
        return self._book.finished()

    def _marking(self, figure: Figure) -> dict[str, Any]:
        if figure.expression is not None or figure in self._steps:
            return {}
        if figure.kind is Kind.PARAMETER:
            return _CONSTANT
        # An input of the provisions that only a step takes would change nothing.
        has_effect = figure in self._layout.taken or not is_provision(figure.post)
        is_input = figure.kind in (Kind.INPUT, Kind.DEFAULT) and figure.label and has_effect
        return _INPUT if is_input and figure.unit is not Unit.TEXT else _FIXED

    def _source(self, figure: Figure) -> str:
        return f"Stored value. {figure.source}" if self._marking(figure) is _FIXED else figure.source

    def _number_format(self, unit: Unit) -> str:
        amount = "#,##0." + "0" * self._calculation.valuations.style.decimals((), Unit.AMOUNT)
        return {
            Unit.AMOUNT: amount.rstrip("."),
            Unit.RATE: "0.00##%",
            Unit.PERCENT: '0.0" %"',
            Unit.TEXT: "@",
            Unit.YEARS: "0.0##",
            Unit.CALENDAR_YEAR: "0",
        }.get(unit, "#,##0.0#####")

    def _sheet(self, name: str, about: str) -> Any:
        sheet = self._book.sheet(name)
        # Never `write`, which makes a formula of text that starts with an equals sign.
        sheet.write_string(0, 0, name, self._book.format(bold=True, font_size=14, font_color=_INK))
        sheet.write_string(1, 0, about)
        for column, text in enumerate(("Post", "Name", "Norsk", "Value", "Source")):
            side = "right" if column == VALUES else "left"
            sheet.write_string(2, column, text, self._book.heading(align=side, indent=int(column > VALUES)))
        for first, last, width in ((0, 0, 31), (1, 1, 52), (2, 2, 36), (3, 60, 17)):
            sheet.set_column(first, last, width)
        sheet.freeze_panes(FIRST_ROW, 0)
        return sheet

    def _describe(self, sheet: Any, row: int, *texts: str) -> None:
        """The id, the two names and the source."""
        quiet = self._book.format(font_color="#5f6b78", indent=1)
        styles = {0: None, 1: None, 2: self._book.format(shrink=True), VALUES + 1: quiet}
        for (column, style), text in zip(styles.items(), texts, strict=True):
            sheet.write_string(row, column, text, style)

    def _formula(self, sheet: Any, row: int, column: int, formula: str, value: float, unit: Unit) -> None:
        style = self._book.format(num_format=self._number_format(unit), align="right")
        sheet.write_formula(row, column, formula, style, NOT_DEFINED if math.isnan(value) else value + 0.0)

    def _values(self, sheet: Any, part: Expression, figure: Figure) -> None:
        place, cells = self._layout.places[part], SeenFrom(sheet.name, self._layout.places)
        if step := self._steps.get(figure):
            for at, value in enumerate(figure.value.tolist()):
                self._formula(sheet, place.row + at, place.column, f"={step.text(cells, at)}", value, figure.unit)
            return
        if figure.expression is not None:
            formula, unit = (figure.expression, figure.unit) if part is figure else (part, Unit.NUMBER)
            for at, value in enumerate(evaluate(part).tolist()):
                self._formula(sheet, place.row + at, place.column, cell_formula(part, formula, cells, at), value, unit)
            return
        style = self._book.format(num_format=self._number_format(figure.unit), align="right", **self._marking(figure))
        for at, values in enumerate(figure.text or figure.value.tolist()):
            for across, value in enumerate(values if isinstance(values, list) else [values]):
                if isinstance(value, str) or math.isnan(value):
                    text = value if figure.text else NOT_DEFINED
                    sheet.write_string(place.row + at, place.column + across, text, style)
                else:
                    sheet.write_number(place.row + at, place.column + across, value, style)

    def _chapter(self, laid_out: Sheet) -> None:
        unit = self._calculation.valuations.style.amount_unit
        sheet = self._sheet(laid_out.name, f"Amounts are in {unit}. Tables stand below the single figures.")
        for row, figure in enumerate(laid_out.singles, FIRST_ROW):
            self._describe(sheet, row, _id(figure), _name(figure), figure.norwegian, self._source(figure))
            self._values(sheet, figure, figure)
        for block in laid_out.blocks.values():
            self._block(sheet, block)

    def _block(self, sheet: Any, block: Block) -> None:
        top, heading = block.top - HEADING_ROWS, self._book.heading(text_wrap=True, align="right", valign="top")
        sheet.set_row(top + 1, 45)
        sheet.set_row(top + 2, 45)
        for row in (top, top + 1):
            sheet.write_row(row, 0, [""] * VALUES, heading)
        sheet.write_string(top + 1, LABELS, block.rows.heading, self._book.heading(valign="top"))
        for row, label in enumerate(block.rows.labels, block.top):
            if block.rows.keyed and label.isdigit():
                sheet.write_number(row, LABELS, int(label), self._book.format(align="left"))
            else:
                sheet.write_string(row, LABELS, label)
        for column, (part, figure) in enumerate(block.parts.items(), VALUES):
            id, name = (_id(figure), _name(figure)) if part is figure else ("", f"A term of {figure.id}")
            sheet.write_string(top, column, id, heading)
            sheet.write_string(top + 1, column, name, heading)
            small = self._book.format(font_color="#5f6b78", font_size=8, text_wrap=True, valign="top")
            sheet.write_string(top + 2, column, self._source(figure), small)
            self._values(sheet, part, figure)

    def _references(self, sheet: Any, figures: Sequence[Figure]) -> int:
        """Rows that repeat figures from the other sheets. It returns the first row after them."""
        cells, row = SeenFrom(sheet.name, self._layout.places), FIRST_ROW
        for figure in (figure for figure in figures if figure in self._layout.places):
            home = self._layout.places[figure].sheet
            if not 0 < len(figure.ids) <= _MOST_ROWS_IN_THE_RETURN:
                source = f"A table in {cells.values(figure)}"
                self._describe(sheet, row, figure.id, _name(figure), figure.norwegian, source)
                row += 1
                continue
            for at, id in enumerate(figure.ids):
                self._describe(sheet, row, id, _name(figure), figure.norwegian, f"The sheet {home}")
                self._formula(sheet, row, VALUES, f"={cells.values(figure, at)}", float(figure.value[at]), figure.unit)
                row += 1
        return row

    def _summary(self, headline: Sequence[str]) -> None:
        cover, model = self._cover, self._calculation.model
        sheet = self._sheet("Summary", f"{cover.undertaking}, {cover.date}" + (". DRAFT" if cover.draft else ""))
        row = self._references(sheet, [model.places[id][0] for id in headline if id in model.places]) + 1
        for row_number, (marking, text) in enumerate(_LEGEND, row):
            sheet.write_blank(row_number, 0, None, self._book.format(border=1, border_color="#d5dbe2", **marking))
            sheet.write_string(row_number, 1, text)
        for row_number, text in enumerate(self._remarks(), row + len(_LEGEND) + 1):
            sheet.write_string(row_number, 0, text)

    def _remarks(self) -> Iterator[str]:
        yield from self._presentation.workbook_remarks(self._calculation)
        yield self._cover.colophon
        yield from (
            f"{finding.level.capitalize()}: {finding.text} ({finding.where})" for finding in self._calculation.findings
        )
        for finding, reason in self._calculation.accepted:
            yield f"Accepted {finding.level}: {finding.text} ({finding.where}) The reason: {reason}"

    def _return(self) -> None:
        figures = sorted(self._calculation.model.figures, key=lambda figure: figure.column is None)
        posts = (figure for figure in figures if figure.post == number_of(figure.post) or figure.kind is Kind.INPUT)
        ordered = in_order((figure for figure in posts if not is_provision(figure.post)), self._presentation.letters)
        self._references(self._sheet(RETURN, self._presentation.return_sheet), ordered)


def workbook(calculation: Calculation, chapters: Sequence[Shown], cover: Cover) -> bytes:
    return _Writer(calculation, chapters, cover).write(calculation.headline)
