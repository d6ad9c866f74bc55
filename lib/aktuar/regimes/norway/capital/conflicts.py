"""Refuses keys of the capital that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.case.conflict import Conflict, at_most, needs
from aktuar.regimes.norway.case import Keys

_AT_RISK = ("solvency_margin", "sum_at_risk")


def capital_conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from at_most(keys.capital, ("capital",), "unpaid_capital", "contributed_equity")
    if keys.solvency_margin is None:
        return
    at_risk = keys.solvency_margin.sum_at_risk
    if at_risk.gross:
        yield from needs(at_risk, _AT_RISK, ["net"], "without reinsurance it equals gross")
    # The members may yet give the gross sum.
    if "gross" in at_risk.model_fields_set or not keys.has_member_file:
        yield from at_risk_conflicts(keys)
    for name in ("gross_claims", "net_claims") if keys.solvency_margin.non_life else ():
        if (count := len(getattr(keys.solvency_margin.non_life, name))) != 3:
            yield Conflict(("solvency_margin", "non_life", name), f"found {count} amounts; expected three years'")


def at_risk_conflicts(keys: Keys) -> Iterator[Conflict]:
    if keys.solvency_margin is None:
        return
    at_risk = keys.solvency_margin.sum_at_risk
    yield from at_most(at_risk, _AT_RISK, "net", "gross")
    if at_risk.term_3_years + at_risk.term_5_years > at_risk.gross * (1 + 1e-12):
        yield Conflict((*_AT_RISK, "gross"), "the two terms add up to more than gross, which they are parts of")
