"""From the cells that a case gives to a triangle, or the reason why they are none."""

from itertools import pairwise

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.claims.keys import Claims
from aktuar.actuarial.claims.triangle import Triangle
from aktuar.case.values import LAST_MATURITY
from aktuar.engine.findings import refusal
from aktuar.engine.messages import counted, listed
from aktuar.files.tree import Key

_FIRST_CALENDAR_YEAR = 1900
# Half-years, four-month periods, quarters and months.
_PERIODS_IN_A_YEAR = (2, 3, 4, 12)

# An origin year and a lag in years.
Cell = tuple[int, int]


def triangle_of(case: Case, claims: Claims, key: Key) -> Triangle:
    place, valuation_year = case.place(*key, "paid"), case.keys.valuation_date.year
    given = [(at, row) for at, row in enumerate(claims.paid) if row.values is not None]
    if not given:
        raise refusal(place, "the triangle holds no amount")
    written = sorted({row.development for row in claims.paid})
    is_in_calendar_years = written[0] >= _FIRST_CALENDAR_YEAR
    is_in_months = 1 < written[-1] < _FIRST_CALENDAR_YEAR and not any(development % 12 for development in written)

    def lag_of(origin: int, development: int) -> int:
        if is_in_calendar_years:
            return development - origin
        return (development - written[0]) // 12 if is_in_months else development - min(written[0], 1)

    cells = {(row.origin, lag_of(row.origin, row.development)): row.values or 0 for _, row in given}
    is_in_lags = not (is_in_calendar_years or is_in_months)
    if is_in_lags and (sign := _sign_of_other_periods(written, cells)):
        amounts = "the amount at each year's end" if claims.cumulative else "the sum of each year's payments"
        expected = f"expected one development for each calendar year, with {amounts}"
        raise refusal(place, f"{sign}, so they are not years from 0 or 1; {expected}")
    if odd := [at for at, row in given if not 0 <= lag_of(row.origin, row.development) < LAST_MATURITY - 1]:
        others = f", and so it is in {counted(len(odd) - 1, 'more cell')}" if odd[1:] else ""
        text = f"this development is before its origin year, or is no year's{others}"
        raise refusal(case.place(*key, "paid", odd[0]), text)

    late = sorted(cell for cell in cells if sum(cell) > valuation_year)
    if len(late) == len(cells) or not all(_holds_no_payment(cell, cells, claims) for cell in late):
        text = f"the triangle has amounts after the valuation date, in {_places(late)}"
        text += "; if `valuation_date` is right and the developments are years, leave the years after the valuation"
        raise refusal(place, f"{text} blank. Shorter developments must first be gathered into calendar years")
    cells = {cell: amount for cell, amount in cells.items() if sum(cell) <= valuation_year}

    origins = [row.origin for row in claims.paid if row.origin <= valuation_year]
    first, last, width = min(origins), max(origins), max(lag for _, lag in cells) + 1
    if gaps := _gaps(cells, range(first, last + 1), width):
        raise refusal(place, _about_gaps(gaps, cells, claims))
    paid = np.full((last - first + 1, width), np.nan)
    for (origin, lag), amount in cells.items():
        paid[origin - first, lag] = amount
    paid = paid if claims.cumulative else paid.cumsum(axis=1)
    included = ~np.isnan(paid[:, 1:])
    for at, ratio in enumerate(claims.exclude):
        lag = lag_of(ratio.origin, ratio.development)
        if not {(ratio.origin, lag), (ratio.origin, lag + 1)} <= cells.keys():
            raise refusal(case.place(*key, "exclude", at), "the triangle has no ratio that starts there")
        included[ratio.origin - first, lag] = False
    return Triangle(first, paid, included, padding=len(late))


def _sign_of_other_periods(written: list[int], cells: dict[Cell, float]) -> str | None:
    """What shows that lags count something other than years, if anything does."""
    if len(written) > 1 and written[0] > 1:
        return f"the developments start at {written[0]}"
    if len(written) > 1 and all(later - earlier > 1 for earlier, later in pairwise(written)):
        return f"the developments are {listed(written)}"
    latest = dict(sorted(cells))
    # A triangle that is cut off at some lag has old origins of one length.
    steps = {latest[origin] - latest[origin + 1] for origin in latest if origin + 1 in latest} - {0}
    if len(steps) == 1 and len(latest) > 2 and (step := steps.pop()) in _PERIODS_IN_A_YEAR:
        shorter = [origin for origin in latest if latest.get(origin + 1, latest[origin]) < latest[origin]]
        if len(shorter) > 1:
            return f"each origin year has {step} more developments than the next"
    return None


def _holds_no_payment(cell: Cell, cells: dict[Cell, float], claims: Claims) -> bool:
    """As when a spreadsheet's formula has filled the whole square."""
    origin, lag = cell
    return cells[cell] == (cells.get((origin, lag - 1)) if claims.cumulative else 0)


def _gaps(cells: dict[Cell, float], origins: range, width: int) -> list[Cell]:
    last_year = max(map(sum, cells))
    return [
        (origin, lag)
        for origin in origins
        for lag in range(max(1, min(width, last_year - origin + 1)))
        if (origin, lag) not in cells
    ]


def _about_gaps(gaps: list[Cell], cells: dict[Cell, float], claims: Claims) -> str:
    first_year = min(map(sum, cells))
    if old := [gap for gap in gaps if sum(gap) < first_year]:
        return (
            f"the triangle has no diagonal before {first_year}, and so lacks {_places(old)}; "
            "expected what was really paid in those years, since made-up amounts would distort the factors"
        )
    origin, lag = gaps[0]
    text = f"origin {origin} has no amount for {origin + lag}"
    if gaps[1:]:
        text += f", and it is the same in {_places(gaps[1:], 'more cell')}"
    expected = (
        "all that had been paid by the end of that year, even if it is the same as the year before"
        if claims.cumulative
        else "what was paid in that year, which is zero only if you know that nothing was"
    )
    return f"{text}; if the developments are years, expected {expected}"


def _places(cells: list[Cell], noun: str = "cell") -> str:
    places = listed(f"origin {origin} in {origin + lag}" for origin, lag in cells)
    return f"{counted(len(cells), noun)} ({places})"
