"""The derivatives of an asset list in stress test II."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, sum_rows
from aktuar.regimes.norway.market import derivatives, interest

book_swap_change = derivatives.for_swaps(
    interest.bond_change_up, "b.7.change", "Change when rates rise", move="rate_shift"
)
book_rate_hedge_up = derivatives.rate_hedge_up.again(
    "b.7", "ΔD_up", "Rate derivatives when rates rise", "Rentederivater ved renteøkning",
    bind={"changes": "book_swap_change"},
)  # fmt: skip


@post("b.8", "ΔD_down", "Rate derivatives when rates fall", "Rentederivater ved rentenedgang", when="swap_exposure")
def book_rate_hedge_down(book_swap_change: Amount) -> Amount:
    return -sum_rows(book_swap_change)


equity_derivatives = derivatives.equity_hedge.again(
    "c.4", "ΔD", "Equity derivatives in the fall", "Aksjederivater", columns=None, bind={"fall": "book_equity_fall"}
)
currency_derivatives_up = derivatives.currency_hedge_up.again(
    "e.3",
    "ΔD_up",
    "Derivatives when currencies rise",
    "Valutaderivater ved økning",
    bind={"rise": "book_currency_move"},
)
currency_derivatives_down = derivatives.currency_hedge_down.again(
    "e.4",
    "ΔD_down",
    "Derivatives when currencies fall",
    "Valutaderivater ved fall",
    bind={"fall": "book_currency_move"},
)
