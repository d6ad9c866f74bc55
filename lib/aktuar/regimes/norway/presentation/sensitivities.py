"""How the headline ratio answers to the markets, what each risk adds, and how far a move can go."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.analysis.roots import crossings, grid
from aktuar.analysis.variants import varied
from aktuar.calculate import Calculation
from aktuar.engine import Figure, Scenario
from aktuar.engine.expression import Array, Unit
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.market_moves.position import COST_OF_A_MOVE
from aktuar.regimes.norway.presentation.tables import valuations_of

# Our own choice of moves that a board would call large.
TORNADO = {"equity": 0.2, "property": 0.1, "currency": 0.1, "rates": 0.01, "spreads": 0.01}
EQUITY_MOVES = (-0.5, -0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2)
RATE_MOVES = (0.02, 0.01, 0.0, -0.01, -0.02)
_RISKS = (
    ("interest_loss_up", "interest_loss_down"), ("equity_loss",), ("property_loss",), ("currency_loss",),
    ("spread_loss",), ("concentration_loss",), ("financing_loss_up", "financing_loss_down"), ("life_module",),
    ("health_module",), ("counterparty_module",), ("operational_module",),
)  # fmt: skip
_STEP, _LARGEST_RATE_MOVE, _POINTS = 1e-5, 0.05, 160
_NOISE = 1e-6


@dataclass(frozen=True)
class Limit:
    """How far a key can go before the surplus is used up. `at` is None if that is beyond `reach`."""

    name: str
    unit: Unit
    reach: float
    at: float | None


def movable_formulas(calculation: Calculation) -> Formulas:
    movable = calculation if calculation.case.keys.is_moved else varied(calculation, {}, movable=True, wanted=())
    return Formulas(valuations_of(movable), movable.model)


class Sensitivities:
    """The moves come on top of any what-if in the case."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.formulas = movable_formulas(calculation)
        self.ratio = "SK.coverage" if calculation.case.keys.rules == "no-2019" else "A.11"

    def _ratios(self, **moves: Array) -> Array:
        return self.formulas.values({f"what_if.{name}": sizes for name, sizes in moves.items()}, [self.ratio])[:, 0]

    def _today(self, name: str) -> float:
        return self.formulas.today(f"what_if.{name}")

    def _around_today(self, name: str, moves: Array) -> Array:
        return np.maximum(self._today(name) + moves, -1)

    @cached_property
    def tornado(self) -> dict[str, Array]:
        """The ratio after each move down and up."""
        return {
            name: self._ratios(**{name: self._around_today(name, np.array([-size, size]))})
            for name, size in TORNADO.items()
        }

    def after(self, name: str, values: Array) -> list[dict[str, float]]:
        """For each value of one key: the ratios, and what the move costs."""
        posts = [id for id in (self.ratio, "SM.coverage", *COST_OF_A_MOVE) if id in self.formulas.model.places]
        rows = self.formulas.values({f"what_if.{name}": values}, posts).tolist()
        return [dict(zip(posts, row, strict=True)) for row in rows]

    @cached_property
    def costs(self) -> dict[tuple[str, float], dict[str, float]]:
        """By each of the tornado's moves that gives a loss on the assets, or a worse ratio."""
        today = self.after("equity", np.array([self._today("equity")]))[0]
        worse = -1 if self.ratio == "SK.coverage" else 1
        return {
            (name, move): after
            for name, size in TORNADO.items()
            for move, after in zip(
                (-size, size), self.after(name, self._around_today(name, np.array([-size, size]))), strict=True
            )
            if after["WI.loss"] > today["WI.loss"] + _NOISE or worse * (after[self.ratio] - today[self.ratio]) > _NOISE
        }

    @cached_property
    def heat_map(self) -> Array:
        equity, rates = np.meshgrid(
            self._around_today("equity", np.array(EQUITY_MOVES)), self._around_today("rates", np.array(RATE_MOVES))
        )
        return self._ratios(equity=equity.ravel(), rates=rates.ravel()).reshape(equity.shape)

    @cached_property
    def contributions(self) -> list[tuple[Figure, float]]:
        """Each risk times the total's slope in it. The total grows in step with them all, so these add up to it."""
        model, shares = self.calculation.model, []
        is_rising = model["interest_loss_up"].number > model["interest_loss_down"].number
        for names in _RISKS:
            if figures := model.present(*names):
                factors = np.array([[1 - _STEP], [1 + _STEP]])
                totals = Scenario({figure: figure.value * factors for figure in figures})[model["total_loss"]].ravel()
                shares.append((figures[0 if is_rising else -1], float(totals[-1] - totals[0]) / (2 * _STEP)))
        return [(figure, share) for figure, share in shares if figure.number]

    @cached_property
    def limits(self) -> list[Limit]:
        model = self.formulas.model
        room = model["bond_value"].number and model["unmoved_bond_value"].number - self._today("property_purchase")
        has_rates = "curve" in model.layout
        asked = [
            ("equity", Unit.RATE, -1.0, model["equity_value"].number),
            ("rates", Unit.RATE, -_LARGEST_RATE_MOVE, has_rates),
            ("rates", Unit.RATE, _LARGEST_RATE_MOVE, has_rates),
            ("equity_purchase", Unit.AMOUNT, room, room),
        ]
        return [Limit(name, unit, reach, self._limit(name, reach)) for name, unit, reach, applies in asked if applies]

    def _limit(self, name: str, reach: float) -> float | None:
        def surplus(values: Array) -> Array:
            return self.formulas.values({f"what_if.{name}": values}, ["A.10"])[:, 0]

        today = self._today(name)
        points = grid(today, min(today, reach), max(today, reach), 2 * _POINTS)
        # A jump across zero uses the surplus up too.
        return next((crossing.at for crossing in crossings(surplus, 0, points, today)), None)
