"""Rolls the fund forward along many paths at once. Every value has the paths as its first axis."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.engine import Figure, Position, Scenario
from aktuar.engine.expression import Array
from aktuar.regimes.norway.projection.balance_sheet import BalanceSheet
from aktuar.regimes.norway.projection.keys import SHOCKS, Call, Projection
from aktuar.regimes.norway.projection.opening import BOOKS, COMPANY, EQUITIES, Opening, marks
from aktuar.regimes.norway.projection.year import FLOWS, MOVES, PREFIX, flow_in, forward_spots

FULL_COVERAGE = 100
# What a year hands on to the next, whose figure has `opening_` before its name.
_HANDED_ON = ("rate_shift", "spread_shift", "unbooked", "index", "index_average")
_OF_EACH_PORTFOLIO = ("reserve", "fund", "other", "buffer")


@dataclass(frozen=True)
class ProjectedYear:
    # The case's figures before any action, after a sale, and after a call.
    before_sale: Scenario
    before_call: Scenario
    closing: Scenario
    rate_of_return: Array
    result: Array
    sold: Array
    call: Array
    # By book, with its cash.
    books: dict[str, Array]


class Projector:
    def __init__(self, keys: Projection, opening: Opening, first_year: Position) -> None:
        self.keys, self.opening, self.first_year = keys, opening, first_year
        self._year, self._sheet = first_year.model(), BalanceSheet(opening)

    def years(self, shocks: Array) -> Iterator[ProjectedYear]:
        """`shocks` has the axes path, year and kind of shock."""
        opening: dict[Figure, Array] = {}
        results = calls = nothing = np.zeros((len(shocks), 1))
        for year in range(1, self.keys.years + 1):
            worked = Scenario(opening | dict(self._given(year, shocks[:, year - 1])))
            closing = {key: worked[self._figure(*key)] for key in self._closing_figures()}
            results = results + closing["result", None]
            books = {book: closing["classes", book] for book in BOOKS}
            cash = {book: closing["cash", book] for book in BOOKS}
            liabilities = self._sheet.of_the_year(year, closing, results, calls)
            before_sale = before_call = self._sheet.with_assets(liabilities, np.add(*books.values()))

            sold = nothing
            if (sale := self.keys.sale) and (is_low := self.coverage(before_sale) < sale.below).any():
                for book, classes in books.items():
                    sales = is_low * sale.share * marks(*EQUITIES) * classes
                    proceeds = sales.sum(axis=-1, keepdims=True)
                    books[book], sold = classes - sales + proceeds * marks("domestic"), sold + proceeds
                before_call = self._sheet.with_assets(liabilities, np.add(*books.values()))

            call = self._called(self.keys.call, before_call, calls) if self.keys.call else nothing
            calls, cash[COMPANY] = calls + call, cash[COMPANY] + call
            final = self._sheet.with_capital(before_call, results, calls) if call.any() else before_call
            totals = {book: books[book].sum(axis=-1, keepdims=True) + cash[book] for book in BOOKS}
            returns = closing["rate_of_return", None], closing["result", None]
            yield ProjectedYear(before_sale, before_call, final, *returns, sold, call, totals)

            closing |= {("classes", book): books[book] for book in BOOKS} | {("cash", COMPANY): cash[COMPANY]}
            opening = {self._figure(f"opening_{name}", column): closing[name, column] for name, column in self._state()}
            opening[self._figure("short_rate")] = closing["spot", None][..., :1]

    def coverage(self, scenario: Scenario) -> Array:
        return scenario[self.opening.today.model["coverage"]]

    def margin_coverage(self, scenario: Scenario) -> Array:
        """NaN, which is never below a limit, if the case has no solvency margin."""
        figure = self.opening.today.model.find("margin_coverage")
        return np.full(1, np.nan) if figure is None else scenario[figure]

    def _called(self, call: Call, scenario: Scenario, so_far: Array) -> Array:
        model = self.opening.today.model
        needed = call.target / 100 * scenario[model["total_loss"]] - scenario[model["capital_at_hand"]]
        if "solvency_margin" in model.layout:
            needed = np.maximum(needed, scenario[model["required_margin"]] - scenario[model["available_margin"]])
        is_short = (self.coverage(scenario) < call.below) | (self.margin_coverage(scenario) < FULL_COVERAGE)
        room = np.inf if call.limit is None else np.maximum(call.limit - so_far, 0)
        return np.where(is_short, np.clip(needed, 0, room), 0)

    def _figure(self, name: str, column: str | None = None) -> Figure:
        return self._year[f"{PREFIX}{name}.{column}" if column else PREFIX + name]

    def _state(self) -> Iterator[tuple[str, str | None]]:
        yield from ((name, None) for name in _HANDED_ON)
        yield from ((name, column) for name in _OF_EACH_PORTFOLIO for column in self.opening.portfolios)
        yield from ((name, book) for name in ("classes", "cash") for book in BOOKS)

    def _closing_figures(self) -> Iterator[tuple[str, str | None]]:
        yield from self._state()
        yield from ((name, None) for name in ("spot", "raw_adjustment", "result", "rate_of_return"))

    def _given(self, year: int, shocks: Array) -> Iterator[tuple[Figure, Array]]:
        yield self._figure("forward_spot"), forward_spots(self.opening.today.values("spot"), year)
        yield from ((self._figure(MOVES[name]), shocks[:, [at]]) for at, name in enumerate(SHOCKS))
        for portfolio in self.opening.portfolios:
            flow = flow_in(self.keys, portfolio, year)
            for key, name in FLOWS.items():
                yield self._figure(name, portfolio), np.full((len(shocks), 1), getattr(flow, key))
