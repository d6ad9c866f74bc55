"""Norwegian keys that change nothing in this case, each with the reason."""

from aktuar.actuarial.unused_keys import Unused
from aktuar.regimes.norway.case import Case


def unused(case: Case) -> Unused:
    keys, market, section = case.keys, case.keys.market, case.keys.counterparty
    if keys.rules == "no-2019" and "gammel" in keys.portfolios:
        yield "portfolios.gammel", "§ 2 has no such portfolio"
    choice = keys.portfolios.get("invvalg")
    if keys.rules == "no-2018" and keys.operational.unit_linked_cost_share and not (choice and choice.booked):
        yield "operational.unit_linked_cost_share", "invvalg has no provisions"
    if any(row.kind == "equity" and row.rating not in (None, "unrated") for row in market.concentration):
        yield "market.concentration.rating", "an equity always counts as unrated; the other rows' ratings are used"
    if "concentration_rating" in market.model_fields_set and not (market.concentration or case.holdings):
        yield "market.concentration_rating", "the case has no large exposures"
    if market.currency.foreign_liabilities and "position" in market.currency.model_fields_set:
        yield "market.currency.foreign_liabilities", "it comes off the derived E.1 only, and E.1 is typed"
    if all(row.risk_mitigation is not None for row in section.reinsurance):
        reason = "every treaty has its own `risk_mitigation`" if section.reinsurance else "the case has no treaties"
        for name in ("loss_without_reinsurance", "loss_with_reinsurance"):
            if getattr(section, name):
                yield f"counterparty.{name}", reason
