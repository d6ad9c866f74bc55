"""The explorer's sliders, each with a box in which its value can be typed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import ipywidgets
import numpy as np

from aktuar.files import notation
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.presentation.market_moves import MARKETS

LABEL_STYLE = {"description_width": "13em"}
# In percent: the lowest, the highest and the step.
_MOVES = {
    "equity": (-70, 40, 1),
    "property": (-50, 30, 1),
    "currency": (-30, 30, 1),
    "rates": (-3, 3, 0.05),
    "spreads": (-1, 4, 0.05),
}


@dataclass(frozen=True)
class Range:
    label: str
    low: float
    high: float
    step: float
    is_percent: bool = False


def ranges(formulas: Formulas) -> Iterator[tuple[str, Range]]:
    """Each key that has a slider."""
    model, keys = formulas.model, formulas.valuations.case.keys
    for name, limits in _MOVES.items():
        yield f"what_if.{name}", Range(f"{MARKETS[name]}, %", *limits, is_percent=True)
    bonds, requirement = model["bond_value"].number, model["total_loss"].number
    step = 10 ** (len(f"{max(bonds, requirement):.0f}") - 3)
    for name, held in (("equity", keys.market.equity.type1.value), ("property", keys.market.property.value)):
        label = f"Buy {MARKETS[name].lower()} for bonds"
        yield f"what_if.{name}_purchase", Range(label, -(held // step) * step, bonds // step * step, step)
    most = keys.capital.contributed_equity + requirement
    yield "capital.contributed_equity", Range("Contributed equity", keys.capital.unpaid_capital, most, step)


def _printed(value: float) -> str:
    return np.format_float_positional(value + 0.0, 14, fractional=False, trim="-")


class Control:
    """It holds the value itself, since a slider in the browser rounds to its step."""

    def __init__(self, limits: Range, today: float, on_change: Callable[[], None]) -> None:
        self._limits, self._scale, self._on_change = limits, 100 if limits.is_percent else 1, on_change
        self.today = self.value = today
        # Why the box's text is not the value.
        self.fault: str | None = None
        shown = today * self._scale
        self.slider = ipywidgets.FloatSlider(
            shown,
            min=min(limits.low, shown),
            max=max(limits.high, shown),
            step=limits.step,
            description=limits.label,
            readout=False,
            layout={"width": "29em"},
            style=LABEL_STYLE,
        )
        self.box = ipywidgets.Text(_printed(shown), continuous_update=False, layout={"width": "9em"})
        self.widget = ipywidgets.HBox([self.slider, self.box])
        self._is_setting = False
        self.slider.observe(self._slid, "value")
        self.box.observe(self._typed, "value")

    def set(self, value: float) -> None:
        self.value, self.fault, self._is_setting = value, None, True
        shown = value * self._scale
        # What a user has tried is kept when the case is read again, though the limits may have moved.
        self.slider.min, self.slider.max = min(self.slider.min, shown), max(self.slider.max, shown)
        self.slider.value, self.box.value = self._nearest_step(shown), _printed(shown)
        self._is_setting = False

    def _nearest_step(self, shown: float) -> float:
        low, high, step = self.slider.min, self.slider.max, self.slider.step
        return float(min(round(low + round((shown - low) / step) * step, 9), high))

    def _slid(self, _: object) -> None:
        position = self._nearest_step(self.slider.value)
        # The browser's own rounding of the value is no move.
        if not self._is_setting and position != self._nearest_step(self.value * self._scale):
            self.set(float(f"{position / self._scale:.14g}"))
            self._on_change()

    def _typed(self, _: object) -> None:
        if self._is_setting:
            return
        try:
            self.set(self._read(self.box.value.strip()))
        except notation.Misread as error:
            self.fault = f"{self._limits.label}: {error}."
        self._on_change()

    def _read(self, text: str) -> float:
        has_sign = text.endswith(tuple(notation.RATE_SIGNS))
        try:
            is_percent = self._limits.is_percent
            value = notation.fraction(text if has_sign else f"{text}%") if is_percent else notation.number(text)
        except notation.Misread:
            raise
        except ValueError:
            raise notation.Misread(text, "expected a number, such as 0,5 or −20") from None
        if not self.slider.min <= float(f"{value * self._scale:.14g}") <= self.slider.max:
            between = f"{_printed(self.slider.min)} to {_printed(self.slider.max)}"
            raise notation.Misread(text, f"expected a number from {between}")
        return value
