"""The first projected year as a position of its own. A later year is the same posts on other values."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from aktuar.engine import Figure, Kind, Position, RuleSet, Title
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.own_formulas import with_formulas
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.projection import year_posts
from aktuar.regimes.norway.projection.keys import KEY, Flow, Projection
from aktuar.regimes.norway.projection.opening import BOOKS, CLASSES, EQUITIES, HELD, Opening, marks, share
from aktuar.regimes.norway.year_result import allocation
from aktuar.regimes.norway.year_result.position import constants

PREFIX, WORKING = "py_", "PY."
METHOD = "Projection; our own method"
OTHER_PROVISIONS = ("pensioners_surplus_fund", "claims_provision", "other_provisions")
# The figures of a year's shocks and flows, by their columns in the case.
MOVES = {
    "equity": "equity_move",
    "property": "property_move",
    "currency": "exchange_move",
    "rates": "rate_move",
    "spreads": "spread_move",
}
FLOWS = {name: name for name in ("premiums", "regulation", "benefits", "refund")} | {"income": "administration"}
BONDS, ABROAD = marks("domestic", "held", "foreign"), marks("foreign", *EQUITIES)

_CLASSES = Table("Class", CLASSES)
# With no risk result, the allocation's steps for it are zero.
_ALLOCATED = ("buffer_used", "buffer_released", "buffer_fund", "surplus", "customers", "equity")
_WITHOUT_RISK = {"risk": "R_R", "covered": "C", "risk_surplus": "R_+", "set_aside": "T", "equalisation_fund": "T_R"}
_ALLOCATION = RuleSet(tuple(post for post in RuleSet().with_posts_of(allocation).posts if post.name in _ALLOCATED))
POSTS = (
    _ALLOCATION.retitled(lambda title: replace(title, post=title.post.replace("AL.", WORKING)))
    .with_posts_of(year_posts)
    .prefixed(PREFIX)
)
INPUTS = {
    "forward_spot": ("F", "Forward spot rate", Unit.RATE),
    "short_rate": ("r", "One-year rate", Unit.RATE),
    "opening_rate_shift": ("X_0", "Earlier shocks to the rates", Unit.RATE),
    "opening_spread_shift": ("S_0", "Earlier shocks to the spreads", Unit.RATE),
    "equity_move": ("x_A", "Shock to equities", Unit.RATE),
    "property_move": ("x_E", "Shock to property", Unit.RATE),
    "exchange_move": ("x_V", "Shock to foreign currency", Unit.RATE),
    "rate_move": ("x_R", "Shock to the rates", Unit.RATE),
    "spread_move": ("x_S", "Shock to the spreads", Unit.RATE),
    "bond_excess": ("e_B", "Excess return on bonds", Unit.RATE),
    "equity_excess": ("e_A", "Excess return on equities", Unit.RATE),
    "property_excess": ("e_E", "Excess return on property", Unit.RATE),
    "premiums": ("P", "Premiums", Unit.AMOUNT),
    "regulation": ("w", "Regulation", Unit.RATE),
    "benefits": ("U", "Benefits", Unit.AMOUNT),
    "refund": ("q", "Refund from the premium fund", Unit.RATE),
    "administration": ("R_A", "Income", Unit.AMOUNT),
    "guaranteed_rate": ("g", "Guaranteed rate", Unit.RATE),
    "opening_reserve": ("PR_0", "Opening premium reserve", Unit.AMOUNT),
    "opening_fund": ("PF_0", "Opening premium fund", Unit.AMOUNT),
    "opening_other": ("AA_0", "Other opening provisions", Unit.AMOUNT),
    "opening_buffer": ("B", "Opening buffer fund", Unit.AMOUNT),
    "opening_unbooked": ("MV_E,0", "Opening gains that are not booked", Unit.AMOUNT),
    "opening_classes": ("V_0", "At the opening", Unit.AMOUNT),
    "opening_cash": ("C_0", "Opening cash", Unit.AMOUNT),
    "opening_index": ("J_0", "Opening equity index", Unit.NUMBER),
    "opening_index_average": ("M_0", "Its opening average", Unit.NUMBER),
    "mix": ("m", "Today's mix", Unit.RATE),
    "invested_share": ("i", "Share that is invested", Unit.RATE),
    "duration": ("D", "Duration", Unit.YEARS),
    "held_duration": ("D_H", "Duration of the bonds at amortised cost", Unit.YEARS),
    "bonds": ("V_B", "All bonds today", Unit.AMOUNT),
    "credit_value": ("MV", "Credit exposure today", Unit.AMOUNT),
    "credit_duration": ("dur", "Spread duration", Unit.YEARS),
    "unhedged": ("u", "Currency position after hedges, as a share of the assets abroad", Unit.RATE),
    "is_bond": ("bond", "1 for bonds", Unit.NUMBER),
    "is_held": ("held", "1 at amortised cost", Unit.NUMBER),
    "is_equity": ("eq", "1 for equities", Unit.NUMBER),
    "is_abroad": ("abroad", "1 if taken to be abroad", Unit.NUMBER),
    "buffer_share": ("b", "Share of an interest surplus that is set aside", Unit.RATE),
    "buffer_target": ("τ", "Target for the buffer fund", Unit.RATE),
    "profit_share": ("s", "The fund's share of the surplus on paid-up policies", Unit.RATE),
}


def forward_spots(spot: Array, year: int) -> Array:
    """The spot rates that today's curve implies so many years from now. The longest stops at the curve's end."""
    maturities = np.arange(len(spot) + 1)
    discount = (1 + np.append(0, spot)) ** -maturities
    terms = np.minimum(maturities[1:], len(spot) - year)
    return np.asarray((discount[year] / discount[year + terms]) ** (1 / terms) - 1)


def flow_in(keys: Projection, portfolio: str, year: int) -> Flow:
    begun = (row for row in keys.flows if row.portfolio == portfolio and row.year <= year)
    return max(begun, key=lambda row: row.year, default=Flow.model_construct(portfolio=portfolio, year=year))


def _figure(
    name: str, value: Array | float, source: str, rows: Table | None = None, column: str | None = None
) -> Figure:
    symbol, label, unit = INPUTS[name]
    return Figure.of(PREFIX + name, Title(WORKING + name, symbol, label), unit, value, source, rows, column)


def _from_today(opening: Opening) -> Iterator[Figure]:
    today, whole = opening.today, opening.all_classes
    spot, maturities = today.values("spot"), today.model["spot"].rows
    yield _figure("forward_spot", forward_spots(spot, 1), "R.1, a year from now", maturities)
    yield _figure("short_rate", spot[0], "R.1")
    yield _figure("opening_unbooked", today("unrecognised_asset_gains"), "Q.23")
    yield _figure("bonds", whole @ BONDS, "B.25")
    for name, post in (("credit_value", "F.1"), ("credit_duration", "F.1.duration")):
        yield _figure(name, today.values(name), post, today.model[name].rows)
    forwards = share(today("currency_hedge_up") - today("currency_hedge_down"), 2 * today("currency_move"))
    yield _figure("unhedged", share(today("currency_position") + forwards, whole @ ABROAD), "E.1, E.3 and E.4")
    index = 1 + today("index_trend") + share(today("adjustment"), today("index_weight"))
    yield _figure("opening_index", index, "The level that gives C.2.adjustment")
    yield _figure("opening_index_average", 1, METHOD)
    yield _figure("duration", opening.durations, "B.26, less the bonds at amortised cost", _CLASSES)
    yield _figure("held_duration", opening.durations[HELD], "The bonds at amortised cost")
    kinds = {"is_bond": BONDS, "is_held": marks("held"), "is_equity": marks(*EQUITIES), "is_abroad": ABROAD}
    yield from (_figure(name, marked, METHOD, _CLASSES) for name, marked in kinds.items())
    for book, classes in opening.classes.items():
        source = "B.25, C.1 and D.1, by book"
        yield _figure("opening_classes", classes, source, _CLASSES, book)
        yield _figure("mix", share(classes, classes.sum()), source, _CLASSES, book)
        yield _figure("invested_share", classes.sum() / opening.totals[book], source, column=book)
        yield _figure("opening_cash", opening.cash(book), "The book's total, less its classes", column=book)
    provisions = sum(today("booked", name) for name in opening.portfolios)
    for name in opening.portfolios:
        yield _figure("guaranteed_rate", today("guaranteed_rate", name), "B.8", column=name)
        yield _figure("opening_reserve", today("premium_reserve", name), "B.1", column=name)
        yield _figure("opening_fund", today("premium_fund", name), "B.2", column=name)
        yield _figure("opening_other", sum(today(part, name) for part in OTHER_PROVISIONS), "B.3 to B.5", column=name)
        buffer = today("buffers") * today("booked", name) / provisions
        yield _figure("opening_buffer", buffer, "P.10.buffers, split by B.6", column=name)
    for name in ("index_weight", "index_trend"):
        yield replace(today.model[name], name=PREFIX + name)


def _from_the_keys(case: Case, keys: Projection, portfolios: tuple[str, ...]) -> Iterator[Figure]:
    def typed(name: str, value: float, *key: str, column: str | None = None) -> Figure:
        is_given = case.tree.find((*KEY, *key))
        figure = _figure(name, value, case.place(*KEY, *key) if is_given else "Not given", column=column)
        return replace(figure, kind=Kind.INPUT if is_given else Kind.DEFAULT)

    for name, key in (("bond_excess", "bonds"), ("equity_excess", "equity"), ("property_excess", "property")):
        yield typed(name, getattr(keys.excess_returns, key), "excess_returns", key)
    for name in ("buffer_share", "buffer_target", "profit_share"):
        if (value := getattr(keys, name)) is not None:
            yield typed(name, value, name)
    for portfolio in portfolios:
        flow = flow_in(keys, portfolio, 1)
        yield from (typed(name, getattr(flow, key), "flows", column=portfolio) for key, name in FLOWS.items())
    for name in (*MOVES.values(), "opening_rate_shift", "opening_spread_shift"):
        yield _figure(name, 0, "The base scenario has no shocks")
    for name, symbol in _WITHOUT_RISK.items():
        title = Title("", symbol, "Nothing, since the projection has no risk result")
        yield Figure.of(PREFIX + name, title, Unit.AMOUNT, 0, METHOD, kind=Kind.DEFAULT)


def first_year(case: Case, keys: Projection, opening: Opening) -> Position:
    """Of the base scenario."""
    methods = {"held": opening.all_classes[HELD] > 0, "targeted": keys.buffer_target is not None}
    methods["drifting"] = not keys.rebalance
    layout = {"portfolios": opening.portfolios, "books": BOOKS} | dict.fromkeys(filter(methods.get, methods), ())
    act = constants(case.keys.valuation_date)

    def cite(id: str) -> str:
        name = id.removeprefix(WORKING)
        return act.cite(f"AL.{name}") if name in _ALLOCATED else METHOD

    figures = [*_from_today(opening), *_from_the_keys(case, keys, opening.portfolios)]
    position = Position(POSTS, figures, {PREFIX + name: columns for name, columns in layout.items()}, cite)
    return with_formulas(position, [own for own in case.formulas if own.id.startswith(WORKING)])
