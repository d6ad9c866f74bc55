"""Refuses keys of the capital that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.case.conflict import Conflict, at_most, needs
from aktuar.regimes.norway.case import Keys


def capital_conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from at_most(keys.capital, ("capital",), "unpaid_capital", "contributed_equity")
    if keys.solvency_margin is None:
        return
    at_risk, key = keys.solvency_margin.sum_at_risk, ("solvency_margin", "sum_at_risk")
    if at_risk.gross:
        yield from needs(at_risk, key, ["net"], "without reinsurance it equals gross")
    yield from at_most(at_risk, key, "net", "gross")
    if at_risk.term_3_years + at_risk.term_5_years > at_risk.gross * (1 + 1e-12):
        yield Conflict((*key, "gross"), "the two terms add up to more than gross, which they are parts of")
    for name in ("gross_claims", "net_claims") if keys.solvency_margin.non_life else ():
        if (count := len(getattr(keys.solvency_margin.non_life, name))) != 3:
            yield Conflict(("solvency_margin", "non_life", name), f"found {count} amounts; expected three years'")
