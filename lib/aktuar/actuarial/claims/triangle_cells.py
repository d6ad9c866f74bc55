"""From the cells that a case gives to a triangle, or the reason why they are none."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.claims.keys import PERIODS_IN_A_YEAR, Claims, Payment
from aktuar.actuarial.claims.timeline import Timeline, is_lag, timeline_of
from aktuar.actuarial.claims.triangle import Triangle
from aktuar.engine.findings import InputError, refusal
from aktuar.engine.messages import counted, listed
from aktuar.files.tree import Key

# Origins or developments. It is thirty years of months.
MOST_PERIODS = 360
_MOST_YEARS = 149
# Half-years, four-month periods, quarters and months.
_PERIODS_IN_A_YEAR = (2, 3, 4, 12)
_SET_THE_GRAIN = "For quarters or months, give the `grain`"

# The origin's first period, and the age in periods.
Cell = tuple[int, int]


def triangle_of(case: Case, claims: Claims, rows: Sequence[Payment], key: Key) -> Triangle:
    if all(row.values is None for row in rows):
        raise refusal(case.place(*key), "the triangle holds no amount")
    origins, developments = {row.origin for row in rows}, {row.development for row in rows}
    timeline = timeline_of(PERIODS_IN_A_YEAR[claims.grain], origins, developments)
    return _Reader(case, key, rows, timeline, bool(claims.cumulative)).triangle()


def refuse_another_shape(case: Case, key: Key, other: Triangle, paid: Triangle) -> None:
    if other.origins != paid.origins:
        text = f"it has the origins {other.origins[0]} to {other.origins[-1]}; expected those of `paid`"
        raise refusal(case.place(*key), f"{text}, {paid.origins[0]} to {paid.origins[-1]}")
    if len(rows := np.flatnonzero(other.ages != paid.ages)):
        own, expected = (paid.timeline.label(paid.starts[rows[0]] + each.ages[rows[0]]) for each in (other, paid))
        text = f"origin {paid.origins[rows[0]]} ends in {own}; expected {expected}, as in `paid`"
        raise refusal(case.place(*key), text)


@dataclass(frozen=True)
class _Reader:
    case: Case
    key: Key
    rows: Sequence[Payment]
    timeline: Timeline
    is_cumulative: bool

    def triangle(self) -> Triangle:
        timeline, cells = self.timeline, self._cells()
        today = timeline.period_of_day(self.case.keys.valuation_date)
        late = sorted(cell for cell in cells if sum(cell) > today)
        if len(late) == len(cells) or not all(self._holds_no_payment(cell, cells) for cell in late):
            text = f"the triangle has amounts after the valuation date, in {self._places(late)}; if `valuation_date` "
            text += f"is right and the developments are {timeline.word}s, leave the {timeline.word}s after the "
            raise self._refusal(f"{text}valuation blank. {_SET_THE_GRAIN}")
        cells = {cell: amount for cell, amount in cells.items() if sum(cell) <= today}

        starts = {start for row in self.rows if (start := timeline.start(row.origin)) is not None and start <= today}
        origins, width = range(min(starts), max(starts) + 1, timeline.origin_length), max(age for _, age in cells) + 1
        if len(origins) > MOST_PERIODS:
            raise self._refusal(f"the triangle spans {len(origins):,} origins; expected at most {MOST_PERIODS}")
        if gaps := self._gaps(cells, origins, width):
            raise self._refusal(self._about_gaps(gaps, cells))
        amounts = np.full((len(origins), width), np.nan)
        for (start, age), amount in cells.items():
            amounts[origins.index(start), age] = amount
        return Triangle(timeline, origins[0], amounts if self.is_cumulative else amounts.cumsum(axis=1), len(late))

    def _refusal(self, text: str, *below: str | int) -> InputError:
        return refusal(self.case.place(*self.key, *below), text)

    def _cells(self) -> dict[Cell, float]:
        timeline, word = self.timeline, self.timeline.word
        if len({is_lag(row.development) for row in self.rows}) > 1:
            raise self._refusal("some developments are lags, and some are calendar periods; expected one of the two")
        cells: dict[Cell, float] = {}
        seen, origins, odd = set[Cell](), dict[int, str](), []
        for at, row in enumerate(self.rows):
            start = timeline.start(row.origin)
            is_shorter = timeline.per_year == 1 and row.origin[4:] not in ("", "-01", "-12")
            if start is None or is_shorter or origins.setdefault(start, row.origin) != row.origin:
                expected = "a year" if timeline.per_year == 1 else f"a year or a {word}, as the other origins"
                raise self._refusal(f"found {row.origin}; expected {expected}. {_SET_THE_GRAIN}", at, "origin")
            if (age := timeline.age(start, row.development)) is None:
                raise self._refusal(
                    f"found {row.development}; expected a {word}, as the `grain` says", at, "development"
                )
            if (start, age) in seen:
                text = f"{row.origin} {row.development} is repeated; expected one row for each {word}"
                raise self._refusal(text if is_lag(row.development) else f"{text}. {_SET_THE_GRAIN}", at, "development")
            seen.add((start, age))
            if row.values is not None:
                cells[start, age] = row.values
                if not 0 <= age < min(_MOST_YEARS * timeline.per_year, MOST_PERIODS):
                    odd.append(at)
        if sign := self._sign_of_other_periods(cells):
            text = f"{sign}, so they are not {word}s from 0 or 1; expected one development for each {word}"
            raise self._refusal(f"{text}. {_SET_THE_GRAIN}")
        if odd:
            others = f", and so it is in {counted(len(odd) - 1, 'more cell')}" if odd[1:] else ""
            raise self._refusal(f"this development is before its origin, or too long after it{others}", odd[0])
        return cells

    def _sign_of_other_periods(self, cells: dict[Cell, float]) -> str | None:
        """What shows that lags count something other than the triangle's periods, if anything does."""
        if self.timeline.lags is None or self.timeline.lags[1] > 1:
            return None
        written = sorted({int(row.development) for row in self.rows})
        if len(written) > 1 and written[0] > 1:
            return f"the developments start at {written[0]}"
        if len(written) > 1 and all(later - earlier > 1 for earlier, later in pairwise(written)):
            return f"the developments are {listed(written)}"
        latest, length = dict(sorted(cells)), self.timeline.origin_length
        # A triangle that is cut off at some lag has old origins of one length.
        steps = [latest[start] - latest[start + length] for start in latest if start + length in latest]
        steps = [step for step in steps if step]
        if len(steps) > 1 and len(set(steps)) == 1 and steps[0] != length and steps[0] in (1, *_PERIODS_IN_A_YEAR):
            origin = "origin year" if length == self.timeline.per_year else "origin"
            return f"each {origin} has {counted(steps[0], 'more development')} than the next"
        return None

    def _holds_no_payment(self, cell: Cell, cells: dict[Cell, float]) -> bool:
        """As when a spreadsheet's formula has filled the whole square."""
        start, age = cell
        return cells[cell] == (cells.get((start, age - 1)) if self.is_cumulative else 0)

    def _gaps(self, cells: dict[Cell, float], origins: range, width: int) -> list[Cell]:
        """Cumulative amounts are whole without the diagonals before them."""
        first, last = min(map(sum, cells)) if self.is_cumulative else origins[0], max(map(sum, cells))
        return [
            (start, age)
            for start in origins
            for age in range(min(max(0, first - start), width - 1), max(1, min(width, last - start + 1)))
            if (start, age) not in cells
        ]

    def _about_gaps(self, gaps: list[Cell], cells: dict[Cell, float]) -> str:
        first, timeline = min(map(sum, cells)), self.timeline
        if old := [gap for gap in gaps if sum(gap) < first]:
            return (
                f"the triangle has no diagonal before {timeline.label(first)}, and so lacks {self._places(old)}; "
                "expected what was really paid then, or cumulative amounts, which may lack the oldest diagonals"
            )
        text = f"origin {timeline.origin_label(gaps[0][0])} has no amount for {timeline.label(sum(gaps[0]))}"
        if gaps[1:]:
            text += f", and it is the same in {self._places(gaps[1:], 'more cell')}"
        word = timeline.word
        expected = (
            f"all that had been paid by the end of that {word}, even if it is the same as the {word} before"
            if self.is_cumulative
            else f"what was paid in that {word}, which is zero only if you know that nothing was"
        )
        return f"{text}; if the developments are {word}s, expected {expected}"

    def _places(self, cells: list[Cell], noun: str = "cell") -> str:
        origin, label = self.timeline.origin_label, self.timeline.label
        places = listed(f"origin {origin(start)} in {label(start + age)}" for start, age in cells)
        return f"{counted(len(cells), noun)} ({places})"
