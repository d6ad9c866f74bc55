"""How much is left of each line, and of each group of lines, at the start of every coming year."""

from collections.abc import Iterable

import numpy as np

from aktuar.engine import Model
from aktuar.engine.expression import Array, Table, Unit
from aktuar.regimes.eiopa_provisions.figures import years
from aktuar.regimes.eiopa_provisions.risk_margin.run_off import gross_payments
from aktuar.regimes.eiopa_provisions.valuation import AnyLine, Valuation
from aktuar.regimes.solvency_2.business import HEALTH_NSLT, HEALTH_SLT, LIFE, NON_LIFE, UNIT_LINKED, Lines, among
from aktuar.regimes.solvency_2.figures import Maker, Steps

_GROUPS = {
    "life": ("Life", LIFE),
    "health": ("Health", (*HEALTH_NSLT, *HEALTH_SLT)),
    "health_nslt": ("Health like non-life", HEALTH_NSLT),
    "health_slt": ("Health like life", HEALTH_SLT),
    "non_life": ("Non-life", NON_LIFE),
    "units": ("Unit-linked", UNIT_LINKED),
}


def _left(model: Model, line: AnyLine, count: int) -> Array:
    """The value at each year's start of the gross payments after it, without premiums."""
    if "lines" not in line.features:
        return np.zeros(count)
    values = gross_payments(model, line.name).values_by_year
    if (premiums := model.find("tp_premiums", line.name)) is not None:
        values = values + premiums.value * model[f"tp_discount.{line.name}"].value
    # A line without payments has one year in the run-off, however many its own tables have.
    left = np.cumsum(np.pad(values, (0, count))[::-1])[::-1][:count]
    return np.asarray(left / line.curve.discount_at(np.arange(count, dtype=float)))


def driver_steps(provisions: Valuation, lines: Lines, with_bonuses: Iterable[str]) -> Steps:
    """For a case whose risk margin has yearly requirements."""
    model = provisions.estimates
    rows: Table | None = next((figure.rows for figure in provisions.figures if figure.name == "tp_run_off"), None)
    rows = rows or years(max(len(gross_payments(model, line).values_by_year) for line in model.layout["tp_lines"]), 0)
    left = {line.name: _left(model, line, len(rows.labels)) for line in provisions.lines}
    today = np.asarray(rows.numbers == 0, float)

    def driver(names: Iterable[str]) -> Array:
        values = sum((left[name] for name in names), np.zeros(len(today)))
        return np.asarray(np.maximum(values / values[0], 0)) if values[0] else today

    owed = {str(figure.column): figure.number for figure in model.columns("tp_recoverables") if figure.number > 0}
    reinsured = np.average([driver([line]) for line in owed], 0, [*owed.values()]) if owed else today
    groups = {name: (label, driver(among(lines, numbers))) for name, (label, numbers) in _GROUPS.items()}
    groups |= {"bonuses": ("With bonuses", driver(with_bonuses)), "reinsured": ("Reinsured", reinsured)}
    make = Maker("The lines' gross payments, without premiums", rows)
    figures = [make(f"driver_{name}", "d", label, values, Unit.NUMBER) for name, (label, values) in groups.items()]
    figures.append(make("driver_today", "d", "Today only", today, Unit.NUMBER))
    figures += (
        make("driver", "d", "Share that is left", driver([name]), Unit.NUMBER, column=name, column_kind="line")
        for name in lines
    )
    return Steps(figures, {"reference": ()})
