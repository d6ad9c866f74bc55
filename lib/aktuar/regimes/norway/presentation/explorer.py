"""Sliders on a case. Only the formulas are evaluated again, so the figures follow at once."""

import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import wraps
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets
import numpy as np
from markupsafe import Markup

from aktuar.calculate import Calculation, work_out
from aktuar.engine import Scenario
from aktuar.engine.expression import Unit
from aktuar.engine.findings import InputError, RunError, refusal
from aktuar.forms.new_case import save_variant
from aktuar.installation import EXAMPLES, example_or_path
from aktuar.regimes.norway.market_moves.findings import out_of_reach
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.market_moves.position import COST_OF_A_MOVE, impossible_trades
from aktuar.regimes.norway.presentation.market_moves import MARKETS
from aktuar.regimes.norway.presentation.sensitivities import movable_formulas
from aktuar.show.charts import FALL, INK, RISE
from aktuar.show.markup import join, tag

# In percent: the lowest, the highest and the step.
_MOVES = {
    "equity": (-70, 40, 1),
    "property": (-50, 30, 1),
    "currency": (-30, 30, 1),
    "rates": (-3, 3, 0.05),
    "spreads": (-1, 4, 0.05),
}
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
_CAPITAL = "capital.contributed_equity"
_WIDE = {"layout": {"width": "38em"}, "style": {"description_width": "13em"}}


def _bars(formulas: Formulas, scenario: Scenario) -> Iterator[tuple[str, float, float, str]]:
    """Each bar's label, start, length and colour."""
    model, running = formulas.model, 0.0

    def value(name: str) -> float:
        return float(scenario[model[name]].item())

    steps = {"Interest risk": max(value("interest_loss_up"), value("interest_loss_down"))}
    steps |= {model[name].label: value(name) for name in _RISKS}
    steps["Diversification"] = value("basic_loss") - sum(steps.values())
    steps[model["operational_module"].label] = value("operational_module")
    steps |= {relief.label: -value(relief.name) for relief in model.present("tax_relief")}
    for label, step in steps.items():
        yield label, min(running, running + step), step, RISE if step > 0 else FALL
        running += step
    for name in ("total_loss", "capital_at_hand"):
        yield model[name].label, min(value(name), 0), value(name), INK


def picture(formulas: Formulas, values: Mapping[str, float]) -> Markup:
    """The ratio and the waterfall, as plain HTML, which is many times faster than a chart."""
    model, style = formulas.model, replace(formulas.valuations.style, language=formulas.valuations.case.keys.language)
    scenario = formulas.scenario({key: np.array([value]) for key, value in values.items()})
    if faults := [text for _, is_impossible, text in impossible_trades(model, scenario) if is_impossible.any()]:
        return tag("p", f"This cannot be done: {faults[0]}.")
    ratio = model["coverage" if model.present("coverage") else "utilisation"]
    bars, is_covered = list(_bars(formulas, scenario)), scenario[model["surplus"]].item() >= 0
    low, high = min(start for _, start, _, _ in bars), max(start + abs(length) for _, start, length, _ in bars)
    scale = 100 / ((high - low) or 1)

    def line(label: str, start: float, length: float, colour: str) -> Markup:
        place = f"margin-left:{(start - low) * scale:.2f}%;width:{abs(length) * scale:.2f}%"
        bar = tag("div", style=f"{place};height:15px;background:{colour}")
        amount = tag("td", style.number(length, Unit.AMOUNT), style="text-align:right;padding:0 1em")
        return tag("tr", tag("td", label), amount, tag("td", bar, style="width:55%"))

    said = f"{ratio.label}: {style.number(scenario[ratio].item(), ratio.unit)}"
    beside = [model.places[id][0] for id in (*COST_OF_A_MOVE, "SM.coverage") if id in model.places]
    costs = (f"{figure.label}: {style.with_unit(scenario[figure].item(), figure.unit)}." for figure in beside)
    return join(
        tag("h2", said, css="ratio", style=f"color:{INK if is_covered else RISE}"),
        tag("p", " ".join(costs), css="cost"),
        tag(
            "table", tag("caption", style.amount_unit), (line(*bar) for bar in bars), style="width:100%;line-height:1.5"
        ),
    )


def _telling(action: Callable[..., str]) -> Callable[..., None]:
    """A widget's callback has nowhere else to show a refusal."""

    @wraps(action)
    def told(explorer: "Explorer", *_: object) -> None:
        try:
            said = action(explorer)
        except (InputError, RunError, OSError) as error:
            said = str(error)
        explorer.message.value = tag("pre", said, css="tex2jax_ignore mathjax_ignore", style="white-space:pre-wrap")

    return told


class Explorer:
    def __init__(self, calculation: Calculation) -> None:
        examples = [path.name for path in sorted(EXAMPLES.glob("pension-fund-*"))]
        self.case = ipywidgets.Combobox(
            str(calculation.case.file), options=examples, description="Case", continuous_update=False, **_WIDE
        )
        self.file = ipywidgets.Text(description="New case", **_WIDE)
        self.result = ipywidgets.HTML(layout={"width": "46em"})
        self.message, self._panel = ipywidgets.HTML(), ipywidgets.VBox()
        self.save, self.run = (ipywidgets.Button(description=text) for text in ("Save as a new case", "Run its report"))
        self.sliders: dict[str, Any] = {}
        self._saved: tuple[dict[str, float], Path] | None = None
        self.case.observe(self._choose, "value")
        self.save.on_click(self._save)
        self.run.on_click(self._run)
        sliders = ipywidgets.HBox([self._panel, self.result], layout={"flex_flow": "row wrap"})
        saving = ipywidgets.HBox([self.file, self.save, self.run])
        self.widget = ipywidgets.VBox([self.case, sliders, saving, self.message])
        self._first = calculation
        self._start()

    @_telling
    def _start(self) -> str:
        return self._open(self._first)

    @_telling
    def _choose(self) -> str:
        return self._open(work_out(example_or_path(self.case.value.strip())))

    def _open(self, calculation: Calculation) -> str:
        if "full_report" not in calculation.features:
            raise refusal(calculation.case.file, "the sliders need a case under `no-2018` or `no-2019`")
        self.formulas = formulas = movable_formulas(calculation)
        model, unit, self._saved = formulas.model, calculation.valuations.style.amount_unit, None
        bonds, keys = model["bond_value"].number, formulas.valuations.case.keys
        ranges: dict[str, tuple[str, float, float, float, float]] = {
            f"what_if.{name}": (f"{MARKETS[name]}, %", 100, *limits) for name, limits in _MOVES.items()
        }
        step = 10 ** (len(f"{max(bonds, model['total_loss'].number):.0f}") - 3)
        for name, held in (("equity", keys.market.equity.type1.value), ("property", keys.market.property.value)):
            label = f"Buy {MARKETS[name].lower()} for bonds"
            ranges[f"what_if.{name}_purchase"] = (label, 1, -(held // step) * step, bonds // step * step, step)
        most_capital = keys.capital.contributed_equity + model["total_loss"].number
        ranges[_CAPITAL] = ("Contributed equity", 1, keys.capital.unpaid_capital, most_capital, step)
        self._scales = {key: scale for key, (_, scale, *_) in ranges.items()}
        self.sliders = {}
        for key, (label, scale, low, high, step) in ranges.items():
            today = formulas.today(key) * scale
            self.sliders[key] = ipywidgets.FloatSlider(
                today,
                min=min(low, today),
                max=max(high, today),
                step=step,
                description=label,
                readout_format=",.2f" if step < 1 else ",.0f",
                **_WIDE,
            )
            self.sliders[key].observe(self._draw, "value")
        self._panel.children = list(self.sliders.values())
        self.file.value = str(_free_name(calculation.case.file))
        self._draw()
        remarks = [f"Amounts are in {unit}.", *(finding.text for finding in out_of_reach(model))]
        if "solvency_margin" in model.layout:
            remarks.append("The solvency margin's capital is typed. It takes a loss, but not the slider's new equity.")
        return " ".join(remarks)

    @property
    def values(self) -> dict[str, float]:
        return {key: float(f"{slider.value / self._scales[key]:.14g}") for key, slider in self.sliders.items()}

    def _draw(self, *_: object) -> None:
        self.result.value = picture(self.formulas, self.values)

    def _written(self) -> Path:
        if not self.sliders:
            raise RunError("Choose a case first.")
        if self._saved is None or self._saved[0] != self.values or not self._saved[1].exists():
            case, path = self.formulas.valuations.written, Path(self.file.value.strip()).absolute()
            changes = {key: value for key, value in self.values.items() if value != self.formulas.today(key)}
            save_variant(path, case, changes)
            self._saved, self.file.value = (self.values, path), str(_free_name(case.file))
        return self._saved[1]

    @_telling
    def _save(self) -> str:
        return f"Saved as {self._written()}"

    @_telling
    def _run(self) -> str:
        path = self._written()
        self.message.value = tag("p", "Running the report…")
        done = subprocess.run(
            [sys.executable, "-m", "aktuar", "run", path], capture_output=True, encoding="utf-8", errors="replace"
        )
        return done.stderr if done.returncode else f"The report of {path} is in {Path(done.stdout.strip()).absolute()}"


def _free_name(case: Path) -> Path:
    folder = Path.cwd() if case.is_relative_to(EXAMPLES.resolve()) else case.parent
    return next(path for number in count(1) if not (path := folder / f"what-if-{number}.yaml").exists())
