"""Splits a CSV file of any size into cells."""

import re
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from aktuar.engine.findings import refusal
from aktuar.files.cells import HEADER_WITHIN, MOST_CELLS, Cells, IsHeading, most_headings
from aktuar.files.content import read_text

_DELIMITERS = ",;\t|"
_MOST_COLUMNS = 2_000
_HEAD_SIZE = 200_000
_OPEN_QUOTE = "is a quote left open?"


def read_delimited(path: Path, is_heading: IsHeading) -> Cells:
    text = read_text(path)
    lines = [line for line in text[:_HEAD_SIZE].split("\n") if line.strip()][:HEADER_WITHIN]
    delimiter = max(_DELIMITERS, key=lambda candidate: _fit(lines, candidate, is_heading))
    has_quotes = '"' in text
    if has_quotes:
        # A quote counts only at the very start of a cell.
        text = re.sub(f'{re.escape(delimiter)} +"', f'{delimiter}"', text)
    width = max((line.count(delimiter) for line in lines), default=0) + 1
    columns = _split(text, delimiter, width, path.name).columns
    if has_quotes:
        _refuse_swallowed_rows(columns, delimiter, path.name)
    may_be_padded = has_quotes or not text.isascii() or any(space in text for space in " \t\v\f")
    # One at a time, so that each column can take the memory of the one before.
    for at, column in enumerate(columns):
        columns[at] = (pc.utf8_trim_whitespace(column) if may_be_padded else column).to_pandas()
    return Cells.of(path.name, pd.DataFrame(dict(enumerate(columns)), copy=False), delimiter=delimiter)


def _fit(lines: list[str], delimiter: str, is_heading: IsHeading) -> tuple[int, int]:
    """The best delimiter parts the most known headings, or else the most cells in a line without figures."""
    rows = [[cell.strip(' "') for cell in line.split(delimiter)[:_MOST_COLUMNS]] for line in lines]
    in_words = [row for line, row in zip(lines, rows, strict=True) if not re.search(r"\d,\d", line)]
    return most_headings(rows, is_heading), max(map(len, in_words or rows), default=0)


def _split(text: str, delimiter: str, width: int, name: str) -> Any:
    if width > _MOST_COLUMNS or width * text.count("\n") > MOST_CELLS:
        raise refusal(name, f"the table spans more than {_MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells")
    names, widest = list(map(str, range(width))), width

    def note_longer_row(row: Any) -> str:
        nonlocal widest
        widest = max(widest, row.actual_columns)
        return "skip"

    parsing = pyarrow.csv.ParseOptions(
        delimiter=delimiter,
        newlines_in_values='"' in text,
        ignore_empty_lines=False,
        pad_short_rows=True,
        invalid_row_handler=note_longer_row,
    )
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader((text or "\n").encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            parsing,
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        # Its message quotes the row, which may be a person's.
        raise refusal(name, f"the file cannot be read as CSV, since a row does not end; {_OPEN_QUOTE}") from None
    return table if widest == width else _split(text, delimiter, widest, name)


def _refuse_swallowed_rows(columns: list[Any], delimiter: str, name: str) -> None:
    """A cell may span lines, but not hold a line that has as many cells as a row."""
    usual_width = sum(column.null_count * 2 < len(column) for column in columns)
    whole_row = rf"\n([^\n{delimiter}]*[{delimiter}]){{{min(max(usual_width - 1, 1), 100)}}}"
    for column in columns:
        if (at := pc.index(pc.match_substring_regex(column, whole_row), True).as_py()) >= 0:
            raise refusal(f"{name}, row {at + 1}", f"a cell runs on over the next rows; {_OPEN_QUOTE}")
