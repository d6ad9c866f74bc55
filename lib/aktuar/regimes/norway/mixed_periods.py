"""Positions in which some causes are as in the new period, and the others as in the old."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members.derivation import STRESSES
from aktuar.engine import Figure, Kind, Position, number_of
from aktuar.engine.expression import Array, Unit
from aktuar.engine.figure import scaled
from aktuar.engine.regime import CAUSES
from aktuar.regimes.norway.position import position_of
from aktuar.regimes.norway.rule_sets import optional_sections
from aktuar.regimes.norway.valuations import Valuations

# A figure's cause, by its name, its post, its number or its letter. The rest are assets.
_OF_A_FIGURE = {
    **dict.fromkeys(("R", "RC", "curve_maturity"), "curve"),
    **dict.fromkeys(
        (*(f"B.{number}" for number in range(1, 9)), "β.1", "β.2", *"PIJKN", "MB", "SM", "GV"), "liabilities"
    ),
    **dict.fromkeys(("Q", "q", "SM.own_capital"), "capital"),
    **dict.fromkeys(("nothing", "valuation_year", "case_unit"), "rules"),
}
_LAID_OUT_BY_LIABILITIES = (
    "portfolios", "guaranteed", "biometric", "run_off", "risk_premium", "health_segments", "non_life",
    "simulated", "simulated_p3",
    *(f"derived_{name}" for name in STRESSES),
)  # fmt: skip


def _cause(figure: Figure) -> str:
    if figure.kind is Kind.PARAMETER:
        return "rules"
    names = (figure.name, figure.post, number_of(figure.post), figure.post.partition(".")[0])
    return next((_OF_A_FIGURE[name] for name in names if name in _OF_A_FIGURE), "assets")


def _contents(position: Position, period: Valuations, cause: str) -> list[object]:
    """What is derived from the assets or the members leans on the curve too, so their sources stand in for it."""
    figures = [figure for figure in position.figures if _cause(figure) == cause]
    sources: Iterable[Array] = ()
    if cause == "assets" and period.case.holdings:
        sources = [column.to_numpy() for _, column in period.case.holdings.rows.items()]
    elif cause == "liabilities" and period.study:
        sources = vars(period.study.payments).values()
    if sources:
        figures = [figure for figure in figures if figure.kind is not Kind.STEP and figure.unit is not Unit.TEXT]
    own = [(figure.name, figure.column, figure.rows, figure.text, figure.value.tolist()) for figure in figures]
    written = period.written.keys
    # A run does not keep the experience, and no value rests on it.
    members = written.members and written.members.model_copy(update={"experience": []})
    settings = {
        "assets": (written.market, written.counterparty),
        "liabilities": (members, written.guarantee, period.study and period.study.booked),
    }
    return [own, settings.get(cause), [repr(source.tolist()) for source in sources]]


class NorwegianMix:
    def __init__(self, old: Valuations, new: Valuations, unit: float) -> None:
        self._periods, self._unit = (old, new), unit
        self._sides = (self._under(old, new), self._under(new, new))
        first, last = self._sides
        can_change = [cause for cause in CAUSES if cause != "curve" or (old.curves and new.curves)]
        self.changed = [cause for cause in can_change if _contents(first, old, cause) != _contents(last, new, cause)]

    def _under(self, period: Valuations, ruling: Valuations) -> Position:
        """The period's figures under a period's rules, without the sections that only one of them has."""
        old, new = (set(optional_sections(side.case.keys)) for side in self._periods)
        of_the_rules = ("rules", "formulas", "duration_lookup", "valuation_date")
        changes = {name: getattr(ruling.case.keys, name) for name in of_the_rules}
        changes |= dict.fromkeys(old ^ new) | {"year_result": [], "unit": self._unit}
        case = replace(period.case, keys=period.case.keys.model_copy(update=changes))
        position = position_of(case, ruling.parameters, period.steps, period.guarantee)
        factor = period.case.keys.unit / self._unit
        return replace(position, figures=[scaled(figure, factor) for figure in position.figures])

    def under_old_rules(self) -> Position:
        return self._under(self._periods[0], self._periods[0])

    def position(self, are_new: Collection[str]) -> Position:
        if not are_new or len(are_new) == len(self.changed):
            return self._sides[bool(are_new)]
        side = {cause: int(cause in are_new) for cause in (*CAUSES, "rules")}
        if not self._periods[side["curve"]].curves:
            side["curve"] = 1 - side["curve"]
        if "liabilities" not in self.changed:
            side["liabilities"] = side["curve"]

        def laid_out_by(name: str) -> str:
            return "curve" if name == "curve" else "liabilities" if name in _LAID_OUT_BY_LIABILITIES else "assets"

        figures = [
            figure
            for at, position in enumerate(self._sides)
            for figure in position.figures
            if side[_cause(figure)] == at
        ]
        if side["curve"] != side["liabilities"] and (valued := self._periods[side["liabilities"]]).study:
            figures = _on_another_curve(figures, valued, self._periods[side["curve"]].curves[0], self._unit)
        layout = {
            name: columns
            for at, position in enumerate(self._sides)
            for name, columns in position.layout.items()
            if side[laid_out_by(name)] == at
        }
        return replace(self._sides[0], figures=figures, layout=layout)


def _on_another_curve(figures: list[Figure], period: Valuations, curve: Curve, unit: float) -> list[Figure]:
    """What the members give for I.1 and its stresses follows the curve, year by year."""
    assert period.study
    changes = {}
    for name, values in period.study.yearly_values().items():
        times = np.arange(0.5, len(values), dtype=float)
        changes[name] = values @ (curve.discount_at(times) / period.curves[0].discount_at(times) - 1)
    derived = {figure.name for figure in figures if figure.kind is Kind.STEP}
    of_the_estimate = changes.pop("best_estimate")
    common = of_the_estimate if "guaranteed_estimate" in derived else np.zeros(())
    changes = {"guaranteed_estimate": common} | {name: common + change for name, change in changes.items()}
    return [
        replace(figure, value=figure.value + changes[figure.name] * period.case.keys.unit / unit)
        if figure.name in changes and figure.name in derived
        else figure
        for figure in figures
    ]
