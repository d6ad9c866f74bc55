"""When a line's best estimate is paid out, before and after reinsurance."""

import numpy as np

from aktuar.engine import Model
from aktuar.engine.expression import Array

ROUNDING, LARGEST_SCALE = 1e-9, 10


def net_payments(model: Model, line: str) -> Array | None:
    """The line's payments less those that are ceded year by year. A ceded share changes only their scale."""
    gross, ceded = model.find("tp_payments", line), model.find("tp_ceded_payments", line)
    if gross is None:
        return None
    return gross.value if ceded is None else gross.value - ceded.value


def net_run_off(model: Model, line: str) -> tuple[Array, Array]:
    """Times and payments that are worth the line's net best estimate."""
    return _scaled(model, line, net_payments(model, line), model[f"tp_net.{line}"].number)


def gross_run_off(model: Model, line: str) -> tuple[Array, Array]:
    """Times and payments that are worth the line's best estimate."""
    gross = model.find("tp_payments", line)
    return _scaled(model, line, None if gross is None else gross.value, model[f"tp_best_estimate.{line}"].number)


def _scaled(model: Model, line: str, payments: Array | None, worth: float) -> tuple[Array, Array]:
    times, discount = model[f"tp_time.{line}"].value, model[f"tp_discount.{line}"].value
    if payments is None or not (sizes := np.abs(model[f"tp_payments.{line}"].value)).any():
        # A line without payments of its own runs off within the first year.
        return times[:1], worth / discount[:1]
    value, size = float(payments @ discount), float(sizes @ discount)
    if abs(value) > ROUNDING * size and abs(worth) <= LARGEST_SCALE * abs(value):
        return times, payments * worth / value
    # Payments that nearly cancel would be blown up, so the rest follows the sizes of the gross ones instead.
    return times, payments + (worth - value) * sizes / size
