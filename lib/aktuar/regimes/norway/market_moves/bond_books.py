"""A what-if's bonds, book by book: the customers' and the company's, at market value and at amortised cost.

The books are the rows of a table. They come from the asset list, or else from stress test II, which gives the bonds at
market value and so implies the rest.
"""

from aktuar.engine import Reference, post
from aktuar.engine.expression import (
    Amount,
    Columns,
    Expression,
    Number,
    Years,
    add,
    group_sum,
    maximum,
    minimum,
    sum_rows,
    where,
)
from aktuar.regimes.norway.market_moves import prices
from aktuar.regimes.norway.market_moves.unmoved import BONDS, UNMOVED

# A small remainder of bonds can imply any duration, when the typed ones do not fit together.
LONGEST_IMPLIED_DURATION = 50
_OF_TEST_2: dict[str, Reference] = {
    "bonds": BONDS,
    "at_market": (UNMOVED + "book_bond_value", "nothing"),
    "market_term": ("book_bond_duration", "nothing"),
}


@post("WI.book_value", "V_b", "Bonds in the book", columns="bonds", when="listed_books", bind={"bonds": BONDS})
def part_value(part_share: Number, bonds: Amount) -> Amount:
    return part_share * bonds


@post("WI.book_duration", "D_b", "Duration in the book", columns="bonds", when="listed_books")
def part_duration(relative_duration: Number, bond_duration: Years) -> Years:
    return relative_duration * bond_duration


@part_value.revised(when="test_2_books", bind=_OF_TEST_2)
def typed_part_value(is_amortised: Number, bonds: Amount, at_market: Amount) -> Amount:
    return where(is_amortised > 0, maximum(bonds - at_market, 0), minimum(at_market, bonds))


@post(
    "WI.implied_duration", "D_U", "Duration that is left for the bonds at amortised cost",
    columns="bonds", when="test_2_books", bind=_OF_TEST_2,
)  # fmt: skip
def implied_duration(bonds: Amount, bond_duration: Years, at_market: Amount, market_term: Years) -> Years:
    implied = (bonds * bond_duration - at_market * market_term) / (bonds - at_market)
    return where(bonds > at_market, minimum(maximum(implied, 0), LONGEST_IMPLIED_DURATION), bond_duration)


@part_duration.revised(when="test_2_books", bind=_OF_TEST_2)
def typed_part_duration(
    is_amortised: Number,
    implied_duration: Years,
    bonds: Amount,
    at_market: Amount,
    market_term: Years,
    bond_duration: Years,
) -> Years:
    return where(is_amortised > 0, implied_duration, where(bonds > at_market, market_term, bond_duration))


part_rate = prices.rate_before.again(
    "WI.book_rate", "r_b", "Rate before the move", when="bond_books", bind={"term": "part_duration"}
)
part_rate_factor = prices.rate_factor.again(
    "WI.book_rate_factor", "f_R,b", "Factor for the rates", when="bond_books",
    bind={"rate": "part_rate", "term": "part_duration"},
)  # fmt: skip


@prices.rate_factor.revised(when="bond_books", bind={"bonds": BONDS})
def mean_rate_factor(part_value: Amount, part_rate_factor: Number, bonds: Amount) -> Number:
    return where(bonds > 0, sum_rows(part_value * part_rate_factor) / bonds, 1)


@post("WI.book_total", "V_T", "All bonds in the book", when="bond_books", bind={"parts": "part_value"})
def part_total(parts: Columns) -> Amount:
    return add(parts)


part_class_factor = prices.class_factor.renumbered(
    "WI.book_class_factor", when="listed_spreads", bind={"term": "part_class_duration"}
)
market_class_factor = prices.class_factor.again(
    "WI.market_class_factor", "f_i", "Factor for the spreads, at market value", when="test_2_books",
    bind={"term": "book_credit_duration"},
)  # fmt: skip


@post("WI.book_spread_gain", "G_S,b", "Gain from the spreads", when="listed_spreads")
def part_spread_gain(part_class_value: Amount, part_class_factor: Number, part_class_book: Expression) -> Amount:
    return group_sum(part_class_value * (part_class_factor - 1), part_class_book)


@post(
    "WI.market_spread_gain", "G_S,M", "Gain from the spreads, at market value", when="test_2_books",
    bind={"classes": UNMOVED + "book_credit_value", "bonds": BONDS},
)  # fmt: skip
def market_spread_gain(
    is_amortised: Number,
    part_total: Amount,
    classes: Amount,
    market_class_factor: Number,
    spread_factor: Number,
    bonds: Amount,
) -> Amount:
    has_amortised = sum_rows(is_amortised * part_total) > 0
    return where(has_amortised, sum_rows(classes * (market_class_factor - 1)), (spread_factor - 1) * bonds)


@part_spread_gain.revised(when="test_2_books", bind={"bonds": BONDS})
def typed_part_spread_gain(
    is_amortised: Number, spread_factor: Number, bonds: Amount, market_spread_gain: Amount
) -> Amount:
    return where(is_amortised > 0, (spread_factor - 1) * bonds - market_spread_gain, market_spread_gain)


@post("WI.book_spread_factor", "f_S,b", "Factor for the spreads", when="book_spreads")
def part_spread_factor(part_spread_gain: Amount, part_total: Amount) -> Number:
    return where(part_total > 0, maximum(1 + part_spread_gain / part_total, 0), 1)


@post(
    "WI.book_priced", "V_B,b", "The book at the new prices", columns="bonds", when="bond_books",
    bind={"spread_factor": ("part_spread_factor", "spread_factor")},
)  # fmt: skip
def priced_part(kept_bonds: Number, part_value: Amount, part_rate_factor: Number, spread_factor: Number) -> Amount:
    return kept_bonds * part_value * part_rate_factor * spread_factor


@prices.priced_bonds.revised(when="bond_books")
def priced_parts(priced_part: Amount) -> Amount:
    return sum_rows(priced_part)


@post("WI.book_gain", "G_b", "Gain on the book's bonds", when="bond_books", bind={"priced": "priced_part"})
def part_gain(priced: Columns, kept_bonds: Number, part_total: Amount) -> Amount:
    return add(priced) - kept_bonds * part_total


@post("WI.market_factor", "f_M", "Factor of the bonds at market value", columns="bonds", when="books_beside_test_2")
def market_bond_factor(
    is_amortised: Number, part_value: Amount, priced_part: Amount, bond_value: Amount, priced_bonds: Amount
) -> Number:
    before, after = (sum_rows((1 - is_amortised) * part) for part in (part_value, priced_part))
    return where(before * priced_bonds > 0, after / before * bond_value / priced_bonds, where(before > 0, 0, 1))
