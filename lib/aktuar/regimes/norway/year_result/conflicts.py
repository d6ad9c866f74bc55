"""Refuses a booked result that does not add up, and keys of the calculated one that do not fit."""

from collections.abc import Iterator
from datetime import date

from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.year_result.keys import KEY, Result
from aktuar.regimes.norway.year_result.position import constants

# Room for each figure of a year's result to have been rounded.
_RESULT_TOLERANCE = 0.005
# The first year-end with the buffer fund.
_FIRST_YEAR_END = date(2024, 12, 31)


def result_conflicts(keys: Keys) -> Iterator[Conflict]:
    if keys.members and keys.members.result:
        yield from _of_the_calculation(keys.members.result, keys.valuation_date)
    yield from repeated(("year_result",), [(row.portfolio, row.year) for row in keys.year_result], "year")
    for at, row in enumerate(keys.year_result):
        earned = (row.interest, row.risk_longevity, row.risk_death, row.risk_disability, row.administration)
        allocated = row.to_customers + row.to_buffers + row.to_equity
        if abs(sum(earned) - allocated) > _RESULT_TOLERANCE * sum(map(abs, earned)):
            text = f"the result of {row.portfolio} in {row.year} is {sum(earned):,.10g}; {allocated:,.10g} is allocated"
            yield Conflict(("year_result", at), text, (("year_result",),))


def _of_the_calculation(result: Result, on: date) -> Iterator[Conflict]:
    if on < _FIRST_YEAR_END:
        text = f"the allocation follows the rules from 2024; expected a valuation date from {_FIRST_YEAR_END}"
        yield Conflict(KEY, text, (("valuation_date",),))
    yield from needs(result, KEY, ["opening"], "a run keeps no member rows, so name last year's file here")
    if not result.ledger:
        yield Conflict((*KEY, "ledger"), "the key is missing; expected a row for each portfolio to analyse")
    yield from repeated((*KEY, "ledger"), [row.portfolio for row in result.ledger], "portfolio")
    limits = constants(on)
    if result.equalisation_share > (highest := limits["rs_highest_equalisation_share"]):
        yield Conflict(
            (*KEY, "equalisation_share"), f"found {result.equalisation_share:g}; § 3-14 allows up to {highest:g}"
        )
    for at, row in enumerate(result.ledger):
        if row.portfolio in ("gammel", "invvalg"):
            text = f"{row.portfolio} has other rules for its surplus; expected nyfast, nyfleks, mod or ettar"
            yield Conflict((*KEY, "ledger", at, "portfolio"), text)
        if row.profit_share > (highest := limits["rs_highest_profit_share"]):
            yield Conflict(
                (*KEY, "ledger", at, "profit_share"), f"found {row.profit_share:g}; § 3-16 allows up to {highest:g}"
            )
