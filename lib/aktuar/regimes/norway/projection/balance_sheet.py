"""A projected year as a case: the values that the case's own figures take then."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from aktuar.case.sections import Section, keys_of
from aktuar.engine import Figure, Scenario
from aktuar.engine.expression import Array, Unit
from aktuar.regimes.norway.capital.keys import SolvencyMargin
from aktuar.regimes.norway.counterparty.keys import Counterparty
from aktuar.regimes.norway.liabilities.keys import Health, Life, Portfolio
from aktuar.regimes.norway.market.keys import SpreadRisk
from aktuar.regimes.norway.market_moves.unmoved import UNMOVED
from aktuar.regimes.norway.projection.opening import CLASSES, DOMESTIC, EQUITIES, FIGURES, HELD, Opening, marks
from aktuar.regimes.norway.projection.year import ABROAD, BONDS, OTHER_PROVISIONS

# The year's closing figures, by their names and columns in `year_posts`.
Closing = Mapping[tuple[str, str | None], Array]
_Values = Iterator[tuple[Figure, Array]]
_PROVISIONS = ("premium_reserve", "premium_fund", *OTHER_PROVISIONS)
_OLD_BUFFERS = ("additional_reserves_one_year", "additional_reserves_other", "market_value_reserve")


@cache
def _amounts_in(section: type[Section]) -> tuple[str, ...]:
    names: list[str] = []
    for name, info in keys_of(section).items():
        shape = info.shape.item or info.shape
        if shape.section:
            names += _amounts_in(shape.section)
        elif info.meaning.title.post and shape.expects and shape.expects.unit is Unit.AMOUNT:
            names.append(info.meaning.name or name)
    return tuple(names)


def _growth(now: Array, before: float) -> Array:
    """What began at zero leaves its followers unchanged."""
    return now / before if before else np.ones(1)


class BalanceSheet:
    """Each stage is a scenario on the one before, so that a sale or a call calculates again only what it changes."""

    def __init__(self, opening: Opening) -> None:
        self._opening, self._today, self._model = opening, opening.today, opening.today.model
        # What a what-if has made of a figure is year 0, and must not follow the later years' durations.
        moved = (
            figure
            for before in self._model.given
            if before.name.startswith(UNMOVED)
            for figure in self._figures(before.name.removeprefix(UNMOVED), column=before.column)
        )
        self._moved = {figure: self._today.scenario[figure] for figure in moved}

    def of_the_year(self, year: int, closing: Closing, results: Array, calls: Array) -> Scenario:
        """All but the assets. `results` and `calls` are the sums so far."""
        scenario = Scenario(self._moved | dict(self._provisions(year, closing)), self._today.scenario)
        followers = dict(self._following_the_provisions(scenario))
        return self.with_capital(Scenario(followers, scenario), results, calls)

    def with_capital(self, base: Scenario, results: Array, calls: Array) -> Scenario:
        changes = {"retained_earnings": results, "contributed_equity": calls, "regulatory_capital": results + calls}
        added = {
            figure: self._today(name) + change for name, change in changes.items() for figure in self._figures(name)
        }
        return Scenario(added, base)

    def with_assets(self, base: Scenario, classes: Array) -> Scenario:
        """`classes` are those of both books."""
        return Scenario(dict(self._assets(classes)), base)

    def _figures(self, *names: str, column: str | None = None) -> Iterator[Figure]:
        for name in names:
            if (figure := self._model.find(name, column)) is not None:
                yield figure

    def _scaled(self, growth: Array, *names: str, column: str | None = None) -> _Values:
        for figure in self._figures(*names, column=column):
            # A derived stress is measured from the derived best estimate, so that follows too.
            for each in (figure, figure.derived) if figure.derived is not None else (figure,):
                yield each, self._today.scenario[each] * growth

    def _provisions(self, year: int, closing: Closing) -> _Values:
        model, today = self._model, self._today
        yield model["spot"], closing["spot", None]
        yield model["valuation_year"], model["valuation_year"].value + year
        yield model["unrecognised_asset_gains"], closing["unbooked", None]
        yield model["buffer_fund"], np.sum([closing["buffer", name] for name in self._opening.portfolios], axis=0)
        yield from ((figure, np.zeros(1)) for figure in self._figures(*_OLD_BUFFERS))
        for figure in self._figures("raw_adjustment", "moved_adjustment"):
            yield figure, closing["raw_adjustment", None]
        for name in self._opening.portfolios:
            reserve, fund, other = (closing[part, name] for part in ("reserve", "fund", "other"))
            yield model[f"premium_reserve.{name}"], reserve
            yield model[f"premium_fund.{name}"], fund
            before = sum(today(part, name) for part in OTHER_PROVISIONS)
            yield from self._scaled(_growth(other, before), *OTHER_PROVISIONS, column=name)
            corrections = (part for part in _amounts_in(Portfolio) if part not in _PROVISIONS)
            growth = _growth(reserve + fund + other, today("booked", name))
            yield from self._scaled(growth, *corrections, "yearly_booked", column=name)

    def _following_the_provisions(self, scenario: Scenario) -> _Values:
        guaranteed, booked = (
            _growth(scenario[self._model[name]], self._today(name)) for name in ("guaranteed_benefits", "booked")
        )
        yield from self._scaled(guaranteed, *_amounts_in(Life), *_amounts_in(Health))
        margin = (name for name in _amounts_in(SolvencyMargin) if name != "regulatory_capital")
        yield from self._scaled(booked, *_amounts_in(Counterparty), *margin)

    def _assets(self, classes: Array) -> _Values:
        def amount(marked: Array) -> Array:
            return np.asarray(classes @ marked)[..., np.newaxis]

        def growth(marked: Array) -> Array:
            return _growth(amount(marked), float(self._opening.all_classes @ marked))

        for name, (figure_name, column) in FIGURES.items():
            value = amount(marks(name, "held") if name == "domestic" else marks(name))
            yield from ((figure, value) for figure in self._figures(figure_name, column=column))
        norwegian, durations = marks(CLASSES[DOMESTIC], CLASSES[HELD]), self._opening.durations
        for figure in self._figures("bond_duration", column="domestic"):
            held = amount(norwegian)
            weighted = amount(norwegian * durations) / np.where(held > 0, held, 1)
            yield figure, np.where(held > 0, weighted, self._today("bond_duration", "domestic"))
        bonds, equities = growth(BONDS), growth(marks(*EQUITIES))
        yield from self._scaled(bonds, "rate_hedge_up", "rate_hedge_down", "bond_cash_flow", *_amounts_in(SpreadRisk))
        for name in EQUITIES:
            yield from self._scaled(growth(marks(name)), "equity_hedge", column=name)
        yield from self._scaled(growth(marks("property")), "property_hedge")
        yield from self._scaled(growth(ABROAD), "currency_position", "currency_hedge_up", "currency_hedge_down")
        is_equity = np.array([kind == "equity" for kind in self._model["row_kind"].text], bool)
        yield from self._scaled(np.where(is_equity, equities, bonds), "row_exposure")
