"""Splits a large CSV file with pyarrow, which makes no Python object of a cell until one is asked for."""

from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray


class ArrowColumn(Sequence[str]):
    def __init__(self, cells: Any) -> None:
        self._cells = cells

    def __len__(self) -> int:
        return len(self._cells)

    @overload
    def __getitem__(self, at: int) -> str: ...
    @overload
    def __getitem__(self, at: slice) -> "ArrowColumn": ...
    def __getitem__(self, at: int | slice) -> "str | ArrowColumn":
        return ArrowColumn(self._cells[at]) if isinstance(at, slice) else str(self._cells[at].as_py())

    def __iter__(self) -> Iterator[str]:
        texts: list[str] = self._cells.to_pylist()
        return iter(texts)

    def __contains__(self, text: object) -> bool:
        return bool(pc.any(pc.equal(self._cells, text)).as_py())

    def has(self, part: str) -> bool:
        """Whether any cell holds the character."""
        return any(
            part.encode() in chunk.buffers()[2].to_pybytes() for chunk in self._cells.chunks if chunk.buffers()[2]
        )

    def coded(self) -> tuple["ArrowColumn", NDArray[Any]]:
        """The distinct cells, and each row's place among them."""
        encoded = self._cells.combine_chunks().dictionary_encode()
        return ArrowColumn(pa.chunked_array([encoded.dictionary])), _as_numpy(encoded.indices, np.int32)

    def numbers(self, pattern: str) -> NDArray[np.float64] | None:
        """The column as numbers, if each cell is blank or matches, with a comma as a decimal mark."""
        cells = self._cells
        if not pc.all(pc.match_substring_regex(cells, f"^(?:{pattern})?$")).as_py():
            return None
        for old, new in ((",", "."), (" ", ""), ("\xa0", "")):
            cells = pc.replace_substring(cells, old, new) if self.has(old) else cells
        filled = pc.if_else(pc.equal(cells, ""), "nan", cells) if "" in self else cells
        return _as_numpy(pc.cast(filled, pa.float64()).combine_chunks(), np.float64)


def _as_numpy(array: Any, kind: type) -> NDArray[Any]:
    # `to_numpy` would import pandas, which takes longer than the reading.
    return np.frombuffer(array.buffers()[1], kind, len(array), array.offset * np.dtype(kind).itemsize).copy()


def columns_of(
    text: str, delimiter: str, skipped: int, width: int, trim: bool
) -> tuple[NDArray[Any], list[ArrowColumn]] | None:
    """The numbers of the rows that hold something, and their columns; None if the rows are uneven."""
    names = list(map(str, range(width)))
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text.encode()),
            pyarrow.csv.ReadOptions(skip_rows=skipped, column_names=names),
            pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    # A quoted cell that spans lines, or a quote left open, is for the careful reader.
    if skipped + len(table) != text.count("\n") + (not text.endswith("\n")):
        return None
    columns = [pc.utf8_trim_whitespace(column) if trim else column for column in table.columns]
    numbers = np.arange(skipped + 1, skipped + 1 + len(table))
    if "" in ArrowColumn(columns[0]):
        lengths = sum(_as_numpy(pc.binary_length(column).combine_chunks(), np.int32) for column in columns)
        kept = np.flatnonzero(lengths)
        indices = pa.Array.from_buffers(pa.int64(), len(kept), [None, pa.py_buffer(kept.astype(np.int64))])
        columns, numbers = [column.take(indices) for column in columns], numbers[kept]
    return numbers, list(map(ArrowColumn, columns))
