"""The explorer's figures beside today's, as plain HTML, which is many times faster than a chart."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from aktuar.engine import Figure, Model, Scenario
from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import InputError
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.market_moves.position import COST_OF_A_MOVE, impossible_trades
from aktuar.regimes.norway.projection.paths import FULL_COVERAGE
from aktuar.regimes.norway.projection.position import projector_of
from aktuar.regimes.norway.projection.shocks import named_shocks, scenario_names
from aktuar.show.markup import cell, headings, join, number_cell, number_headings, row, span, table, tag

_RISKS = (
    "equity_loss",
    "property_loss",
    "currency_loss",
    "spread_loss",
    "concentration_loss",
    "life_module",
    "health_module",
    "counterparty_module",
)


class _Bar(NamedTuple):
    label: str
    start: float
    length: float
    # A colour of `outputs.css`, which follows JupyterLab's theme.
    colour: str


def _bars(model: Model, scenario: Scenario) -> Iterator[_Bar]:
    def value(name: str) -> float:
        return float(scenario[model[name]].item())

    steps = {"Interest risk": max(value("interest_loss_up"), value("interest_loss_down"))}
    steps |= {model[name].label: value(name) for name in _RISKS}
    steps["Diversification"] = value("basic_loss") - sum(steps.values())
    steps[model["operational_module"].label] = value("operational_module")
    steps |= {relief.label: -value(relief.name) for relief in model.present("tax_relief")}
    running = 0.0
    for label, step in steps.items():
        yield _Bar(label, min(running, running + step), step, "alert" if step > 0 else "relief")
        running += step
    for name in ("total_loss", "capital_at_hand"):
        yield _Bar(model[name].label, min(value(name), 0), value(name), "ink")


def _scenario(formulas: Formulas, values: Mapping[str, float]) -> Scenario:
    return formulas.scenario({key: np.array([value]) for key, value in values.items()})


def why_impossible(formulas: Formulas, values: Mapping[str, float]) -> str | None:
    trades = impossible_trades(formulas.model, _scenario(formulas, values))
    return next((f"This cannot be done: {text}." for _, is_impossible, text in trades if is_impossible.any()), None)


def picture(formulas: Formulas, values: Mapping[str, float]) -> Markup:
    """The ratio, what the moves cost, and the waterfall."""
    if reason := why_impossible(formulas, values):
        return tag("p", reason, css="warning")
    model, keys = formulas.model, formulas.valuations.case.keys
    style = replace(formulas.valuations.style, language=keys.language)
    today, new = _scenario(formulas, {}), _scenario(formulas, values)
    # A case with a what-if of its own has already left today behind.
    before = "In the case" if keys.is_moved else "Today"
    ratio = model["coverage" if model.present("coverage") else "utilisation"]
    bars = list(_bars(model, new))
    low, high = min(bar.start for bar in bars), max(bar.start + abs(bar.length) for bar in bars)
    scale = 100 / ((high - low) or 1)

    def compared(label: str, old: float, value: float, unit: Unit, drawn: Markup | None = None) -> Markup:
        numbers = number_cell(span("default", style.number(old, unit))), number_cell(style.number(value, unit))
        return row(cell(label), numbers, cell(drawn, css="bar"))

    def figure_line(figure: Figure) -> Markup:
        return compared(figure.label, today[figure].item(), new[figure].item(), figure.unit)

    def bar_line(old: _Bar, bar: _Bar) -> Markup:
        place = f"margin-left:{(bar.start - low) * scale:.2f}%;width:{abs(bar.length) * scale:.2f}%"
        drawn = tag("div", style=f"{place};background:var(--{bar.colour})")
        return compared(bar.label, old.length, bar.length, Unit.AMOUNT, drawn)

    beside = [model.places[id][0] for id in ("SM.coverage", *COST_OF_A_MOVE) if id in model.places]
    lines = [*map(figure_line, (ratio, *beside)), *map(bar_line, _bars(model, today), bars)]
    said = f"{ratio.label}: {style.number(new[ratio].item(), ratio.unit)}"
    head = headings(style.amount_unit), number_headings(before, "New"), headings("")
    is_covered = new[model["surplus"]].item() >= 0
    title = tag("h2", said, css="ratio" if is_covered else "ratio warning")
    return join(title, table(head, lines), _projected(formulas, new, style) if keys.projection else None)


def _projected(formulas: Formulas, scenario: Scenario, style: NumberStyle) -> Markup:
    """The named scenarios, from where the sliders have put the fund."""
    try:
        projector = projector_of(formulas.valuations, formulas.model, scenario)
    except InputError as error:
        return tag("p", f"There is no projection from here: {error.problems[0].text}.", css="warning")
    names, years = scenario_names(projector.keys), list(projector.years(named_shocks(projector.keys)))
    coverages = np.hstack([np.broadcast_to(projector.coverage(year.before_call), (len(names), 1)) for year in years])

    def coverage_cell(value: float) -> Markup:
        printed = style.number(value, Unit.PERCENT)
        return number_cell(span("warning", printed) if value < FULL_COVERAGE else printed)

    lines = [row(cell(name), map(coverage_cell, path)) for name, path in zip(names, coverages, strict=True)]
    head = headings("Scenario"), number_headings(*(f"Year {year + 1}" for year in range(len(years))))
    return table(head, lines, caption="Projected coverage from here, before the sponsor pays")
