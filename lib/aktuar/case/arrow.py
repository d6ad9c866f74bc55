"""Splits a large CSV file with pyarrow, which makes no Python object of a cell until one is asked for."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

# Any large odd number would do.
_SCATTER = np.uint64(0x9E3779B97F4A7C15)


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
        return not self._lengths.all() if text == "" else text in list(self)

    @cached_property
    def _lengths(self) -> NDArray[Any]:
        return _as_numpy(pc.binary_length(self._cells), np.int32)

    def _characters(self, apart_from: bytes) -> set[int]:
        buffers = (chunk.buffers()[2] for chunk in self._cells.chunks)
        return set(b"".join(buffer.to_pybytes().translate(None, apart_from) for buffer in buffers if buffer))

    def coded(self) -> tuple["ArrowColumn", NDArray[Any]]:
        """The distinct cells, and each row's place among them."""
        chunks = self._cells.dictionary_encode().chunks
        places = _as_numpy(pa.chunked_array([chunk.indices for chunk in chunks]), np.int32)
        return ArrowColumn(pa.chunked_array([chunks[-1].dictionary])), places

    def has_no_repeats(self) -> bool:
        """True only if all cells differ, and False if that is not known. It takes a fraction of `coded`'s time."""
        prints = np.concatenate([_fingerprints(chunk) for chunk in self._cells.chunks if len(chunk)])
        prints.sort()
        return not (prints[1:] == prints[:-1]).any()

    def numbers(self, pattern: str) -> NDArray[np.float64] | None:
        """The column as numbers, if each cell is blank or matches, with a comma as a decimal mark."""
        cells = self._cells.filter(pc.cast(pc.binary_length(self._cells), pa.bool_())) if "" in self else self._cells
        # Digits and a decimal point need no pattern: what is no number cannot be cast.
        if self._characters(b"0123456789" + b"." * bool(re.fullmatch(pattern, "0.5"))):
            if len(cells) and not pc.all(pc.match_substring_regex(cells, f"^(?:{pattern})$")).as_py():
                return None
            for old, new in ((",", "."), (" ", ""), ("\xa0", "")):
                cells = pc.replace_substring(cells, old, new) if re.fullmatch(pattern, f"1{old}000") else cells
        try:
            given = _as_numpy(pc.cast(cells, pa.float64()), np.float64)
        except pa.ArrowInvalid:
            return None
        if len(given) == len(self):
            return given
        numbers = np.full(len(self), np.nan)
        numbers[np.flatnonzero(self._lengths)] = given
        return numbers


def _fingerprints(chunk: Any) -> NDArray[np.uint64]:
    """A number from the last sixteen bytes of each cell. Equal cells get the same one."""
    _, offsets, characters = chunk.buffers()
    bounds = np.frombuffer(offsets, np.int32, len(chunk) + 1, 4 * chunk.offset)
    padded = bytes(16) + characters.to_pybytes()
    words: NDArray[np.uint64] = np.ndarray(len(padded) - 7, "<u8", padded, strides=1)

    def word_before(back: int) -> NDArray[np.uint64]:
        # The shift drops the bytes that belong to earlier cells.
        foreign = np.clip(back + 8 - np.diff(bounds), 0, 8).astype(np.uint64)
        return np.asarray(words[bounds[1:] + (8 - back)] >> 8 * foreign)

    return word_before(0) + word_before(8) * _SCATTER


def _as_numpy(column: Any, kind: type) -> NDArray[Any]:
    # `to_numpy`, like any Python value given to pyarrow, would import pandas, which takes longer than the reading.
    size = np.dtype(kind).itemsize
    parts: Iterator[NDArray[Any]] = (
        np.frombuffer(part.buffers()[1], kind, len(part), part.offset * size) for part in column.chunks if len(part)
    )
    return np.concatenate([np.empty(0, kind), *parts])


def columns_of(
    content: bytes, delimiter: str, skipped: int, width: int, trim: bool
) -> tuple[NDArray[Any], list[ArrowColumn]] | None:
    """The numbers of the rows that hold something, and their columns; None if the rows are uneven."""
    names = list(map(str, range(width)))
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(content),
            pyarrow.csv.ReadOptions(skip_rows=skipped, column_names=names),
            pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    # A quoted cell that spans lines, or a quote left open, is for the careful reader.
    if b'"' in content and skipped + len(table) != content.count(b"\n") + (not content.endswith(b"\n")):
        return None
    columns = [pc.utf8_trim_whitespace(column) if trim else column for column in table.columns]
    numbers = np.arange(skipped + 1, skipped + 1 + len(table))
    if "" in ArrowColumn(columns[0]):
        lengths = sum(_as_numpy(pc.binary_length(column), np.int32) for column in columns)
        kept = np.flatnonzero(lengths)
        indices = pa.Array.from_buffers(pa.int64(), len(kept), [None, pa.py_buffer(kept.astype(np.int64))])
        columns, numbers = [column.take(indices) for column in columns], numbers[kept]
    return numbers, list(map(ArrowColumn, columns))
