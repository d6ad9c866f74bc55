"""What a reader is told about a what-if: that it is one, what it cost, and what it leaves as it was."""

from aktuar.case.sections import keys_of
from aktuar.engine import Kind, Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.norway.market_moves.keys import WhatIf
from aktuar.regimes.norway.market_moves.position import OF_THE_MEMBERS

_WORDS = {
    "equity": "equity prices {move:+}",
    "property": "property prices {move:+}",
    "currency": "foreign currency {move:+}",
    "rates": "interest rates {move:pp}",
    "spreads": "credit spreads {move:pp}",
    "equity_purchase": "equities bought for {move}",
    "property_purchase": "property bought for {move}",
}
# They depend on the markets in ways that a case does not say.
_NOT_MOVED = (
    *OF_THE_MEMBERS, "higher_health_disability", "guarantee_premium", "guarantee_time_value", "rate_hedge_up",
    "rate_hedge_down", "equity_hedge", "property_hedge", "currency_hedge_up", "currency_hedge_down", "credit_hedge",
    "book_rate_hedge_up", "book_rate_hedge_down", "equity_derivatives", "property_derivatives",
    "currency_derivatives_up", "currency_derivatives_down", "derivative_value", "derivative_mitigation",
    "unrealised_gains",
)  # fmt: skip
# What each move needs at least one of, and what a case that has none of them lacks.
_MOVED_BY = {
    "equity_move": (("equity_value", "unmoved_equity_value", "unmoved_future_exposure"), "equities"),
    "property_move": (("property_value", "unmoved_property_value"), "property"),
    "exchange_move": (("unmoved_currency_position", "unmoved_forward_exposure"), "currency position"),
    "rate_move": (("spot", "unmoved_spot"), "curve"),
    "spread_move": (("unmoved_credit_value", "protection_sold"), "bonds with spread risk"),
}


def findings(model: Model, style: NumberStyle) -> Findings:
    moves = [move for name, info in keys_of(WhatIf).items() if (move := model[info.meaning.name or name]).number]
    said = [phrase(_WORDS[str(move.keys[0][-1])], move=style.quantity(move.number, move.unit)) for move in moves]
    text = "These figures are a what-if, and not the fund's position: {moves:;}."
    yield warning("what_if", "what_if", text, moves=said)
    yield from out_of_reach(model)
    gain, buffer, equity = (model[name].number for name in ("asset_gain", "buffer_left", "change_in_equity"))
    effect = phrase(
        "The assets gain {size}." if gain > 0 else "The assets lose {size}.", size=style.quantity(abs(gain))
    )
    amounts = {"buffer": style.quantity(buffer), "change": style.quantity(equity)}
    text = "{effect} {buffer} is left of the buffer, and the equity changes by {change}."
    yield note("cost_of_move", "what_if", text, effect=effect, **amounts)
    for move in moves:
        needed, lacking = _MOVED_BY.get(move.name, ((), ""))
        if needed and not any(figure.value.any() for figure in model.present(*needed)):
            text = "The case has no {lacking}, so this move gives no gain or loss."
            yield note("nothing_to_move", f"what_if.{move.keys[0][-1]}", text, lacking=phrase(lacking))
    if "bond_books" not in model.layout and any(figure.number for figure in model.present("at_amortised_cost")):
        text = "F.4 has bonds at amortised cost, but the what-if takes all bonds as booked at market value."
        yield note("bonds_taken_at_market", "what_if", text + " An asset list can tell them apart.")
    is_typed = any(figure.kind is Kind.INPUT for figure in model.present("unmoved_book_bond_value"))
    if "listed_books" in model.layout and is_typed:
        text = "The asset list, and not the typed b.1, decides which bonds are at amortised cost here."
        yield note("books_from_asset_list", "what_if", text)


def out_of_reach(model: Model) -> Findings:
    given = (figure for figure in model.present(*_NOT_MOVED) if figure.value.any())
    fixed = dict.fromkeys(
        figure.post for figure in given if figure.kind is Kind.INPUT or figure.name == "guarantee_time_value"
    )
    text = "These figures stay the same in a what-if, since the case does not say how they follow the markets: {posts}."
    if any(post[0] in "BCDEFbcde" for post in fixed):
        hedge = " A typed hedge thus gives no gain or loss in the move."
        yield warning("hedges_not_moved", "what_if", text + hedge, posts=list(fixed))
    elif fixed:
        yield warning("figures_not_moved", "what_if", text, posts=list(fixed))
