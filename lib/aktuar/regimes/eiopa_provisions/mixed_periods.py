"""Technical provisions with the curve of one period and the liabilities of another."""

from collections.abc import Collection
from dataclasses import replace

from aktuar.engine import Position
from aktuar.engine.figure import scaled
from aktuar.engine.own_formulas import with_formulas
from aktuar.regimes.eiopa_provisions.keys import TechnicalProvisions
from aktuar.regimes.eiopa_provisions.position import Valuations
from aktuar.regimes.eiopa_provisions.valuation import POSTS, Valuation


class ProvisionsMix:
    """Technical provisions have no assets and no capital."""

    def __init__(self, old: Valuations, new: Valuations, unit: float) -> None:
        self._periods, self._unit = (old, new), unit
        self.changed = ["curve", "liabilities"]

    def under_old_rules(self) -> Position:
        old = self._periods[0]
        return self._mixed(old, old, old)

    def position(self, are_new: Collection[str]) -> Position:
        return self._mixed(self._periods["liabilities" in are_new], self._periods["curve" in are_new], self._periods[1])

    def _mixed(self, valued: Valuations, with_curve: Valuations, ruling: Valuations) -> Position:
        valuation = on_markets_of(valued, with_curve, ruling)
        figures = [scaled(figure, valued.case.keys.unit / self._unit) for figure in valuation.figures]
        return with_formulas(Position(POSTS, figures, valuation.layout, str), valuation.case.formulas)


def on_markets_of(valued: Valuations, with_curve: Valuations, ruling: Valuations) -> Valuation:
    """One period's provisions, on another's curve and under a third's rules."""
    assert valued.provisions
    case, other = valued.provisions.case, with_curve.case
    section = _with_markets_of(valued.provisions.keys, other.keys.technical_provisions)
    changes = {"curve": other.keys.curve, "formulas": ruling.case.keys.formulas, "technical_provisions": section}
    keys = case.keys.model_copy(update=changes)
    case = replace(case, keys=keys, published_curves={**case.published_curves, **other.published_curves})
    curve, day = with_curve.curves[0], ruling.case.keys.valuation_date
    return Valuation(case, section, curve, valued.study, valued.previous, rules_on=day)


def _with_markets_of(section: TechnicalProvisions, other: TechnicalProvisions | None) -> TechnicalProvisions:
    """A line's own curve and its exchange rate count with the curve."""
    lines = dict(section.lines)
    for name, line in other.lines.items() if other else ():
        if name in lines and line.curve and line.currency == lines[name].currency:
            lines[name] = lines[name].model_copy(update={"curve": line.curve, "exchange_rate": line.exchange_rate})
    return section.model_copy(update={"lines": lines})
