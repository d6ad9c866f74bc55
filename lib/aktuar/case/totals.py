"""Finds a table's totals and subtotals, and checks them against the rows that they sum."""

import math
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from aktuar.case.sections import Section, keys_of
from aktuar.case.values import TOTAL
from aktuar.expression import Array, Unit
from aktuar.files.notation import number
from aktuar.files.tree import quoted
from aktuar.findings import InputError, Problem

_LABELS = ("name", "counterparty", "item")
_SURELY = re.compile(r"(?i)(sum|delsum|delsumma|subtotal|totalt|i alt)\b.*|.* (totalt|i alt|subtotal):?")
# Companies and funds have such names too.
_PERHAPS = re.compile(r"(?i)(total|summa)\b.*|.* (total|sum|summa):?")
_HINTS = ("sum", "total", "i alt")


class Totals:
    def __init__(
        self,
        columns: Mapping[str, Sequence[str]],
        row_type: type[Section],
        reader: Callable[[Sequence[str]], Callable[[str], str]],
        place: Callable[[int], str],
    ) -> None:
        self._columns, self._reader, self._place = columns, reader, place
        self._keys = keys_of(row_type)
        self._units = {name: info.shape.expects.unit for name, info in self._keys.items() if info.shape.expects}
        self._count = len(next(iter(columns.values()), ()))
        self._parsed: dict[str, Array] = {}

    def rows(self) -> list[int]:
        """The places of the rows that are no data. One that does not add up is refused."""
        if self._count < 2:
            return []
        labelled = self._labelled()
        found = {at for at, label in labelled.items() if self._is_surely_total(at, label)}
        found |= {self._count - 1} if self._is_foot() else set()
        problems = []
        for at in sorted({*found, *labelled}):
            gaps = [(name, gap) for name in self._amounts(at) if (gap := self._gap(at, name, found))]
            if at in found:
                problems += [Problem(f"{self._place(at)}, {name}", gap) for name, gap in gaps]
            elif not gaps:
                advice = "Take the row out if it is a subtotal, or else give it another name"
                problems.append(
                    Problem(self._place(at), f"{quoted(labelled[at])} equals a sum of other rows. {advice}")
                )
        if problems:
            raise InputError(problems)
        return sorted(found)

    def _filled(self, at: int) -> dict[str, str]:
        return {name: column[at] for name, column in self._columns.items() if column[at]}

    def _amounts(self, at: int) -> list[str]:
        return [
            name
            for name, text in self._filled(at).items()
            if self._units[name] is Unit.AMOUNT and not TOTAL.fullmatch(text)
        ]

    def _labelled(self) -> dict[int, str]:
        labels = next((self._columns[name] for name in _LABELS if name in self._columns), ())
        whole = "\n".join(labels).lower()
        if not any(hint in whole for hint in _HINTS):
            return {}
        named = {
            at: text
            for at, text in enumerate(labels)
            if _SURELY.fullmatch(text) or _PERHAPS.fullmatch(text) or TOTAL.fullmatch(text)
        }
        return {at: text for at, text in named.items() if self._amounts(at)}

    def _is_surely_total(self, at: int, label: str) -> bool:
        is_whole = all(name in self._filled(at) for name, info in self._keys.items() if info.required)
        return bool(TOTAL.fullmatch(label) or _SURELY.fullmatch(label)) or not is_whole

    def _is_foot(self) -> bool:
        """A last row of amounts alone, or of the word Total and numbers."""
        last, amounts = self._filled(-1), self._amounts(-1)
        labelled = [name for name, text in last.items() if TOTAL.fullmatch(text)]
        others = [name for name in last if name not in (*labelled, *amounts)]
        return bool(amounts) and not any(self._units[name] is Unit.TEXT or not labelled for name in others)

    def _gap(self, at: int, name: str, totals: set[int]) -> str | None:
        try:
            values = self._numbers(name)
        except ValueError:
            # The cell is refused later, with its own row.
            return None if at in totals else "unreadable"
        is_data = ~np.isin(np.arange(self._count), [at, *totals])
        total, above = values[at], values[:at][is_data[:at]]
        # Each row may have been rounded, to as many digits as the total.
        digit = 10.0 ** -len(f"{total:.6f}".rstrip("0").partition(".")[2])

        def fits(sums: Array, sizes: Array, counts: Array) -> bool:
            return bool((np.abs(sums - total) <= np.minimum(digit * np.sqrt(counts + 1), 0.01 * sizes)).any())

        groups = [above, *self._of_the_same_kind(at, values, is_data)]
        if fits(
            *(
                np.array(found)
                for found in zip(*((math.fsum(one), np.abs(one).sum(), len(one)) for one in groups), strict=True)
            )
        ):
            return None
        # A subtotal sums some rows just above it. The one total of a table must sum them all.
        is_only_total = totals == {at} == {self._count - 1} and (
            self._is_foot() or any(map(TOTAL.fullmatch, self._filled(at).values()))
        )
        if not is_only_total and fits(
            np.cumsum(above[::-1]), np.cumsum(np.abs(above[::-1])), np.arange(1, len(above) + 1, dtype=float)
        ):
            return None
        return f"the total is {total:,.12g}, and the rows above add up to {math.fsum(above):,.12g}. Is a row missing?"

    def _of_the_same_kind(self, at: int, values: Array, is_data: NDArray[np.bool_]) -> list[Array]:
        kinds = self._columns.get("kind")
        return [values[is_data & (np.array(list(kinds), object) == kinds[at])]] if kinds and kinds[at] else []

    def _numbers(self, name: str) -> Array:
        if name not in self._parsed:
            texts = list(self._columns[name])
            read = self._reader(texts)
            distinct = {text: number(read(text)) if text else 0.0 for text in set(texts)}
            self._parsed[name] = np.fromiter(map(distinct.__getitem__, texts), float, len(texts))
        return self._parsed[name]
