"""The derivatives of an asset list in stress test II."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, sum_rows
from aktuar.regimes.norway.market import derivatives, interest

book_swap_change = derivatives.for_swaps(
    interest.bond_change_up, "b.7.change", "Change when rates rise", move="rate_shift"
)
book_rate_hedge_up = derivatives.rate_hedge_up.renumbered("b.7", bind={"changes": "book_swap_change"})


@post("b.8", "ΔD_down", "Rate derivatives when rates fall", "Rentederivater ved rentenedgang", when="swap_exposure")
def book_rate_hedge_down(book_swap_change: Amount) -> Amount:
    return -sum_rows(book_swap_change)


equity_derivatives = derivatives.equity_hedge.renumbered("c.4", columns=None, bind={"fall": "book_equity_fall"})
currency_derivatives_up = derivatives.currency_hedge_up.renumbered("e.3", bind={"rise": "book_currency_move"})
currency_derivatives_down = derivatives.currency_hedge_down.renumbered("e.4", bind={"fall": "book_currency_move"})
