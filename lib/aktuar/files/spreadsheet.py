"""What the workbooks that we write have in common."""

import io
from datetime import datetime
from typing import Any

import xlsxwriter

_A4 = 9


class Spreadsheet:
    """It is made in memory, and the same cells give the same bytes."""

    def __init__(self, **for_every_cell: Any) -> None:
        self._content, self._common = io.BytesIO(), for_every_cell
        self._book = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._book.set_properties({"created": datetime(2000, 1, 1)})
        self._formats: dict[str, Any] = {}

    def sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def format(self, **properties: Any) -> Any:
        name = repr(properties)
        if name not in self._formats:
            self._formats[name] = self._book.add_format(self._common | properties)
        return self._formats[name]

    def heading(self, **properties: Any) -> Any:
        return self.format(bold=True, font_color="white", bg_color="#1f3a5f", **properties)

    def finished(self) -> bytes:
        self._book.close()
        return self._content.getvalue()
