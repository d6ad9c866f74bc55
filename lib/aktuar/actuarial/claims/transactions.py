"""Sums a claims system's transactions into triangles. No claim leaves this module."""

from datetime import date

import numpy as np
import pandas as pd

from aktuar.actuarial.claims.keys import PERIODS_IN_A_YEAR, Claims, Counted, Incurred, Payment
from aktuar.actuarial.claims.timeline import Timeline
from aktuar.actuarial.claims.triangle_cells import MOST_PERIODS
from aktuar.engine.expression import Array, Column, Mask
from aktuar.engine.findings import Finding, InputError, Problem, note, refusal, warning
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid

# By triangle: each cell's origin, calendar period and cumulative value.
Triangles = dict[str, list[tuple[str, str, float]]]
_ROW_TYPES = {"paid": Payment, "incurred": Incurred, "numbers": Counted}


def triangles_of(grid: Grid, keys: Claims, on: date, where: str, findings: list[Finding]) -> Triangles:
    rows, per_year = _checked(grid), PERIODS_IN_A_YEAR[keys.grain]
    if (is_late := (rows["payment_date"] > pd.Timestamp(on)).to_numpy()).all():
        raise refusal(grid.name, "every transaction is after the valuation date")
    if is_late.any():
        text = "Transactions after the valuation date are left out: {rows}."
        findings.append(note("late_transactions", where, text, rows=grid.places(is_late)))
    timeline = Timeline(per_year, per_year if keys.origin_grain == "year" else 1)
    rows = rows[~is_late]
    lost, booked = (_periods(rows[name], per_year) for name in ("loss_date", "payment_date"))
    starts, today = lost - lost % timeline.origin_length, timeline.period_of_day(on)
    if (width := today - starts.min() + 1) > MOST_PERIODS:
        text = f"the oldest loss is {width:,} {timeline.word}s old; expected at most {MOST_PERIODS}"
        raise refusal(grid.places(np.isin(grid.texts.index, rows["row"][starts == starts.min()])), text)
    if booked.max() < today:
        text = "The last transaction is from {period}. The later periods count as having no payments."
        findings.append(warning("transactions_end_early", where, text, period=timeline.label(booked.max())))
    origins = range(starts.min(), today + 1, timeline.origin_length)
    rows["cell"] = (starts - origins[0]) // timeline.origin_length * width + booked - starts

    def summed(cells: "pd.Series[int]", values: "pd.Series[float] | None" = None) -> Array:
        return np.asarray(np.bincount(cells, values, len(origins) * width).reshape(-1, width).cumsum(axis=1), float)

    amounts = {"paid": summed(rows["cell"], rows["amount"].fillna(0))}
    amounts["numbers"] = summed(rows.groupby("claim")["cell"].min())
    if len(reserved := _last_of_each_period(rows.dropna(subset="case_reserve"), grid, where, findings)):
        changes = reserved["case_reserve"] - reserved.groupby("claim")["case_reserve"].shift(fill_value=0)
        amounts["incurred"] = amounts["paid"] + summed(reserved["cell"], changes)
    return {
        name: [
            (timeline.origin_label(start), timeline.label(start + age), float(matrix[row, age]))
            for row, start in enumerate(origins)
            for age in range(today - start + 1)
        ]
        for name, matrix in amounts.items()
    }


def with_triangles(keys: Claims, triangles: Triangles) -> Claims:
    """As if they had been typed."""
    typed = {
        name: [
            _ROW_TYPES[name].model_construct(origin=origin, development=period, values=value)
            for origin, period, value in cells
        ]
        for name, cells in triangles.items()
    }
    return keys.model_copy(update={**typed, "cumulative": True})


def _checked(grid: Grid) -> pd.DataFrame:
    problems: list[Problem] = []
    rows = checked_table(grid, problems)
    is_blank = {name: (grid.texts[name] == "").to_numpy() if name in grid.texts else True for name in rows}
    first_loss = rows.groupby("claim")["loss_date"].transform("min")
    faults: dict[str, Mask] = {
        "the amount is blank, and the row sets no case reserve": np.broadcast_to(
            is_blank["amount"] & is_blank["case_reserve"], len(rows)
        ),
        "the payment is dated before the loss": (rows["payment_date"] < rows["loss_date"]).to_numpy(),
        "the claim has an earlier date of loss in another row": (rows["loss_date"] > first_loss).to_numpy(),
    }
    if "amount" not in grid.texts:
        raise InputError([*problems, Problem(grid.name, "there is no column `amount`, with what was paid")])
    if problems := problems + [Problem(grid.places(faulty), text) for text, faulty in faults.items() if faulty.any()]:
        raise InputError(problems)
    return rows


def _periods(days: "pd.Series[pd.Timestamp]", per_year: int) -> Column:
    months = days.to_numpy().astype("datetime64[M]").astype(int) + 1970 * 12
    return np.asarray(months * per_year // 12)


def _last_of_each_period(rows: pd.DataFrame, grid: Grid, where: str, findings: list[Finding]) -> pd.DataFrame:
    """The order of the rows means nothing, so of two reserves on one day the lower is taken as the later."""
    rows = rows.sort_values(["claim", "payment_date", "case_reserve"], ascending=[True, True, False])
    is_last = ~rows.duplicated(["claim", "cell"], keep="last")
    before = rows[["claim", "payment_date", "case_reserve"]].shift()
    is_tied = is_last & (rows["claim"] == before["claim"]) & (rows["payment_date"] == before["payment_date"])
    if (is_tied := is_tied & (rows["case_reserve"] != before["case_reserve"])).any():
        text = "Some claims have several case reserves on the last day that they moved. The lowest is used: {rows}."
        places = grid.places(np.isin(grid.texts.index, rows["row"][is_tied]))
        findings.append(warning("tied_case_reserves", where, text, rows=places))
    return rows[is_last]
