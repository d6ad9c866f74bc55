"""Puts the posts of a what-if between a case's figures and the rules."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from aktuar.actuarial.members.derivation import STRESSES
from aktuar.actuarial.members.study import Study, source_of
from aktuar.engine import Figure, Kind, Model, Position, RuleSet, Scenario, Title
from aktuar.engine.expression import Mask, Table, Unit
from aktuar.engine.findings import refusal
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.inputs import Inputs
from aktuar.regimes.norway.market_moves import bond_books, company, loss_bearing, prices
from aktuar.regimes.norway.market_moves.books import books_of
from aktuar.regimes.norway.market_moves.unmoved import UNMOVED
from aktuar.regimes.norway.valuations import Valuations

POSTS = RuleSet().with_posts_of(prices, bond_books, company, loss_bearing).posts
# What is shown beside the headline ratio wherever a market moves.
COST_OF_A_MOVE = ("WI.loss", "WI.buffer_left", "WI.equity_change")
_SOURCE = "What-if; our own method"
OF_THE_MEMBERS = ("guaranteed_estimate", *STRESSES)


def moved(valuations: Valuations, position: Position) -> Position:
    """The position after the case's trades and market moves."""
    case, mitigation = valuations.case, valuations.mitigation
    position = _with_moves(position, case, valuations.study, valuations.treated)
    model = position.model(is_lazy=True)
    for key, is_impossible, text in impossible_trades(model, Scenario({})):
        if is_impossible.any():
            raise refusal(case.place("what_if", key), text)
    if mitigation and case.keys.is_moved:
        return position.replacing(replace(model["derivative_mitigation"], value=mitigation.of(model)))
    return position


def _with_moves(position: Position, case: Case, study: Study | None, treated: Treatment | None) -> Position:
    given = {
        figure.name: figure
        for figure in position.figures
        if figure.name not in OF_THE_MEMBERS or figure.kind is Kind.STEP
    }
    layout = {**position.layout, **({"futures": ("type1", "type2")} if "future_exposure" in given else {})}
    posts = [
        post if post.title.post else replace(post, title=given[post.name].title)
        for post in POSTS
        if post.title.post or (post.name in given and (post.columns is None or post.columns in layout))
    ]
    taken_over = {post.name for post in POSTS if not post.title.post} & {post.name for post in posts}
    figures = [_set_aside(figure) if figure.name in taken_over else figure for figure in position.figures]
    of_the_books, features = books_of(case, treated, layout, given)
    figures += [*Inputs(case).moves(), _marked_equities(given["row_kind"]), *of_the_books]
    if "buffer_fund" in given:
        features.append("buffer_fund")
    if case.keys.rules == "no-2018" and "guaranteed" in layout:
        features.append("repriced")
    if study and taken_over & set(OF_THE_MEMBERS):
        figures += _yearly_values(study, source_of(case))
        features += ["moved_members", "moved_estimate"] if "guaranteed_estimate" in taken_over else ["moved_members"]
    rules = [
        post.changed(bind={"raw_adjustment": "moved_adjustment"}) if post.name == "adjustment" else post
        for post in position.rules.posts
    ]
    own = {post.title.post for post in posts if post.name in taken_over or post.title.post.startswith("WI.")}
    layout |= dict.fromkeys(["what_if", *features], ())
    return Position(RuleSet((*rules, *posts)), figures, layout, lambda id: _SOURCE if id in own else position.cite(id))


def _set_aside(figure: Figure) -> Figure:
    symbol = figure.symbol + ("," if "_" in figure.symbol else "_") + "0"
    label = f"{figure.label}, before"
    return replace(
        figure, name=UNMOVED + figure.name, post=f"{figure.post}.before", symbol=symbol, label=label, norwegian=""
    )


def _marked_equities(kinds: Figure) -> Figure:
    title, is_equity = Title("", "eq", "1 for an equity"), [kind == "equity" for kind in kinds.text]
    return Figure.of("row_is_equity", title, Unit.NUMBER, is_equity, kinds.source, kinds.rows)


def _yearly_values(study: Study, source: str) -> Iterator[Figure]:
    values = study.yearly_values()
    times = np.arange(0.5, len(values["best_estimate"]), dtype=float)
    rows = Table("Year", tuple(str(year + 1) for year in range(len(times))))
    yield Figure.of("member_time", Title("WI.time", "t", "Time"), Unit.YEARS, times, "The middle of each year", rows)
    labels = ("Best estimate", "Loss by higher mortality", "Loss by lower mortality", "Loss by higher disability")
    for name, label, symbol in zip(("best_estimate", *STRESSES), labels, ("PV", "PV_D", "PV_O", "PV_U"), strict=True):
        yield Figure.of(f"valued_{name}", Title(f"WI.{name}", symbol, label), Unit.AMOUNT, values[name], source, rows)


def impossible_trades(model: Model, scenario: Scenario) -> Iterator[tuple[str, Mask, str]]:
    """Each key, the scenarios in which it cannot be carried out, and why."""
    equities, properties = (scenario[model[name]] for name in ("equity_purchase", "property_purchase"))
    bonds = model.find(UNMOVED + "bond_value")
    paid = equities + properties
    room = np.zeros(1) if bonds is None else scenario[bonds]
    yield "equity_purchase", paid > room, "the purchases are more than the bonds that pay for them"
    yield "equity_purchase", (paid < 0) & (room == 0), "a sale is put into the fund's bonds, and it has none"
    for key, bought, name in (
        ("equity_purchase", equities, "equity_value.type1"),
        ("property_purchase", properties, "property_value"),
    ):
        yield key, bought + scenario[model[UNMOVED + name]] < 0, "this sells more than the fund holds"
