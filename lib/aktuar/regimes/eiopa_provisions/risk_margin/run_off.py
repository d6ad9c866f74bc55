"""When a line's best estimate is paid out, before and after reinsurance."""

from dataclasses import dataclass, replace

import numpy as np

from aktuar.engine import Model
from aktuar.engine.expression import Array, Column

ROUNDING, LARGEST_SCALE = 1e-9, 10


@dataclass(frozen=True)
class Schedule:
    """A line's payments at mid-year, and after them any claims that fall by quarter or month."""

    # The year that each belongs to, from 0.
    years: Column
    times: Array
    discount: Array
    amounts: Array

    @property
    def value(self) -> float:
        return float(self.amounts @ self.discount)

    @property
    def values_by_year(self) -> Array:
        return np.asarray(np.bincount(self.years, self.amounts * self.discount), float)


def _values(model: Model, line: str, name: str) -> Array:
    figure = model.find(f"tp_{name}", line)
    return np.zeros(1) if figure is None else figure.value


def _schedule(model: Model, line: str, yearly: Array, by_period: Array) -> Schedule:
    times, discount = _values(model, line, "time"), _values(model, line, "discount")
    schedule = Schedule(np.arange(len(times)), times, discount, yearly + np.zeros(len(times)))
    if line not in model.layout.get("tp_by_period", ()):
        return schedule
    finer = _values(model, line, "period_time")
    parts = finer.astype(int), finer, _values(model, line, "period_discount"), by_period + np.zeros(len(finer))
    return Schedule(*map(np.append, vars(schedule).values(), parts))


def gross_payments(model: Model, line: str) -> Schedule:
    is_by_period = line in model.layout.get("tp_by_period", ())
    yearly = _values(model, line, "payments") - (_values(model, line, "claim_payments") if is_by_period else 0)
    return _schedule(model, line, yearly, _values(model, line, "period_claims"))


def ceded_payments(model: Model, line: str) -> Schedule:
    """Nothing, for a single ceded share: that changes only the scale."""
    name = "yearly_ceded" if line in model.layout.get("tp_by_period", ()) else "ceded_payments"
    return _schedule(model, line, _values(model, line, name), _values(model, line, "period_ceded"))


def net_payments(model: Model, line: str) -> Schedule:
    gross = gross_payments(model, line)
    return replace(gross, amounts=gross.amounts - ceded_payments(model, line).amounts)


def net_run_off(model: Model, line: str) -> Schedule:
    """Payments that are worth the line's net best estimate."""
    return _scaled(net_payments(model, line), gross_payments(model, line), model[f"tp_net.{line}"].number)


def gross_run_off(model: Model, line: str) -> Schedule:
    """Payments that are worth the line's best estimate."""
    gross = gross_payments(model, line)
    return _scaled(gross, gross, model[f"tp_best_estimate.{line}"].number)


def _scaled(payments: Schedule, gross: Schedule, worth: float) -> Schedule:
    if not (sizes := np.abs(gross.amounts)).any():
        # A line without payments of its own runs off within the first year.
        return Schedule(gross.years[:1], gross.times[:1], gross.discount[:1], worth / gross.discount[:1])
    value, size = payments.value, float(sizes @ gross.discount)
    if abs(value) > ROUNDING * size and abs(worth) <= LARGEST_SCALE * abs(value):
        return replace(payments, amounts=payments.amounts * worth / value)
    # Payments that nearly cancel would be blown up, so the rest follows the sizes of the gross ones instead.
    return replace(payments, amounts=payments.amounts + (worth - value) * sizes / size)
