"""Sliders for the market moves, with the coverage before and after them."""

import ipywidgets as widgets

from aktuar.calculate import Calculation
from aktuar.engine.findings import InputError
from aktuar.regimes.solvency_2.presentation.sensitivities import after
from aktuar.show.markup import cell, headings, join, number_headings, row, table, tag
from aktuar.show.page import Page

# For each key of `what_if`: its label, how far it goes either way in percent, and its step.
_SLIDERS = {
    "rates": ("Interest rates, points", 3, 0.05),
    "spreads": ("Credit spreads, points", 3, 0.05),
    "equity": ("Equities and units, %", 60, 1),
    "property": ("Property, %", 50, 1),
    "currency": ("Foreign currency, %", 30, 1),
}
_SHOWN = ("OF.assets", "TP.total", "OF.eligible", "SCR.market", "SCR.total", "SCR.coverage", "MCR.coverage")


class Explorer:
    def __init__(self, calculation: Calculation) -> None:
        self._calculation, self._page = calculation, Page(calculation)
        self.sliders = {
            name: widgets.FloatSlider(
                100 * self._own_move(name), min=-reach, max=reach, step=step, description=label,
                continuous_update=False, style={"description_width": "12em"}, layout={"width": "36em"},
            )
            for name, (label, reach, step) in _SLIDERS.items()
        }  # fmt: skip
        self.result, reset = widgets.HTML(), widgets.Button(description="Reset")
        for slider in self.sliders.values():
            slider.observe(self._update, "value")
        reset.on_click(self._reset)
        if calculation.case.holdings:
            self.widget = widgets.VBox([*self.sliders.values(), reset, self.result])
            self._update()
        else:
            self.widget = widgets.VBox([self.result])
            self.result.value = tag("p", "The sliders reprice an asset list, and this case has no holdings.")

    def _own_move(self, name: str) -> float:
        return float(vars(vars(self._calculation.case.keys)["what_if"])[name])

    def _reset(self, _: object) -> None:
        for name, slider in self.sliders.items():
            slider.value = 100 * self._own_move(name)

    def _update(self, _: object = None) -> None:
        page, moves = self._page, {name: round(slider.value / 100, 6) for name, slider in self.sliders.items()}
        try:
            results = after(self._calculation, moves)
        except InputError as error:
            self.result.value = tag("pre", str(error))
            return
        figures = [page.model.places[id][0] for id in _SHOWN if id in page.model.places]
        lines = [
            row(
                cell(figure.label),
                (page.value_cell(value, figure.unit) for value in (figure.number, results[figure.id])),
            )
            for figure in figures
        ]
        options = " ".join(f"--set what_if.{name}={size:g}" for name, size in moves.items() if size)
        command = tag("p", "For a report on this, add ", tag("code", options), " to the command.") if options else None
        head = headings(page.style.amount_unit) + number_headings("In the case", "After the moves")
        self.result.value = tag("div", join(table(head, lines), command), css="aktuar")
