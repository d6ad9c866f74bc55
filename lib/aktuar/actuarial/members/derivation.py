"""From payments over time to each portfolio's totals and run-off."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aktuar.actuarial.members.keys import ProjectedYear
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.valuation import Discount, Payments
from aktuar.actuarial.run_off import RunOffYear
from aktuar.engine.expression import Array

STRESSES = ("higher_mortality", "lower_mortality", "higher_disability")
# Years whose share of the reserve is below this are rounding, or too far off to matter.
_NEGLIGIBLE = 1e-12


def projected(rows: Sequence[ProjectedYear], portfolios: Sequence[str]) -> tuple[Payments, dict[str, Array]]:
    """An administrator's payments, which are not split by benefit, and what each stress adds to them."""
    times: Array = np.arange(0.5, max(row.year for row in rows), dtype=float)
    rates = sorted({row.guaranteed_rate for row in rows})
    tariff, best = np.zeros((2, len(portfolios), len(rates), 1, len(times)))
    for row in rows:
        cell = (portfolios.index(row.portfolio), rates.index(row.guaranteed_rate), 0, row.year - 1)
        tariff[cell] += row.tariff
        best[cell] += row.best_estimate
    years = [row.year - 1 for row in rows]
    added = {
        name: np.bincount(years, [getattr(row, name) - row.best_estimate for row in rows]).astype(float)
        for name in STRESSES
    }
    return Payments(times, np.array(rates), tariff, best), added


def booked_reserves(members: Membership, portfolios: Sequence[str]) -> dict[str, float | None]:
    """The sum for each portfolio that has any. It is None where some of the portfolio's rows lack one."""
    is_given = ~np.isnan(members.booked)
    if not is_given.any():
        return {}
    # A blank is NaN, and so makes its portfolio's sum NaN.
    sums, given = (np.bincount(members.portfolio, column, len(portfolios)) for column in (members.booked, is_given))
    return {
        name: None if np.isnan(total) else float(total)
        for name, total, count in zip(portfolios, sums, given, strict=True)
        if count
    }


def booked_in_first_release(stored: Mapping[str, Any]) -> dict[str, float | None]:
    """Version 0.1.0 stored one sum for the whole file, which is a portfolio's only if the file has no other."""
    total = next((figure for figure in stored["figures"] if figure["name"] == "reconciled_booked"), None)
    if total is None or len(stored["portfolios"]) > 1:
        return {}
    rows_booked = int(total["rows"]["labels"][0].split()[0].replace(",", ""))
    return {stored["portfolios"][0]: total["value"][0] if rows_booked == stored["sums"][0] else None}


@dataclass(frozen=True)
class Totals:
    """What the rules ask of each portfolio. They come from the exact payments, which are not kept."""

    reserve: Array
    # The reserve times the time to payment, and that times the guaranteed rate.
    timed: Array
    timed_rate: Array
    # The best estimate at the guaranteed rates less the reserve, by portfolio and cover.
    corrections: Array
    # On the curve.
    estimate_by_portfolio: Array
    estimate_by_benefit: Array


def totals_of(payments: Payments, discount: Discount, by_cover: bool = True) -> Totals:
    reserves, expected = (payments.at_guaranteed_rates(flows) for flows in (payments.tariff, payments.best_estimate))
    timed, corrections = reserves.sum(axis=2) @ payments.times, (expected - reserves).sum(axis=(1, 3))
    estimates = payments.best_estimate.sum(axis=1) @ discount(payments.times)
    if not by_cover:
        corrections, estimates = (values.sum(axis=1, keepdims=True) for values in (corrections, estimates))
    reserve, timed_rate = reserves.sum(axis=(1, 2, 3)), timed @ payments.rates
    return Totals(reserve, timed.sum(axis=1), timed_rate, corrections, estimates.sum(axis=1), estimates.sum(axis=0))


def by_year(payments: Payments, values: Array) -> Array:
    """The last axis added up over each year."""
    return np.add.reduceat(values, np.flatnonzero(np.diff(payments.times.astype(int), prepend=-1)), axis=-1)


def run_off(payments: Payments, place: int, name: str, booked: float) -> list[RunOffYear]:
    """The reserve by year of payment, scaled to all of the portfolio's provisions."""
    by_rate = np.maximum(by_year(payments, payments.at_guaranteed_rates(payments.tariff)[place].sum(axis=1)), 0)
    yearly = by_rate.sum(axis=0)
    return [
        RunOffYear.model_construct(
            portfolio=name,
            year=int(at) + 1,
            provisions=float(yearly[at] / yearly.sum() * booked),
            guaranteed_rate=float(by_rate[:, at] @ payments.rates / yearly[at]),
        )
        for at in np.flatnonzero(yearly > _NEGLIGIBLE * yearly.sum())
    ]
