"""Keys that a case may give, but that change nothing in this one. Each gets a finding."""

from collections.abc import Iterator

from aktuar.actuarial.members.keys import Members, Mortality
from aktuar.actuarial.members.study import Study
from aktuar.case import Case
from aktuar.case.key_paths import sections_of
from aktuar.case.schema import Keys
from aktuar.engine.findings import Finding, note
from aktuar.files.tree import dotted

# A key, and the end of the sentence "This is not used, since …".
_Unused = Iterator[tuple[str, str]]
_NEEDED_FOR = {"death_mortality": "survivor", "partner": "survivor", "disability": "disability"}


def unused_keys(case: Case, study: Study | None) -> Iterator[Finding]:
    """`case` is as it was written."""
    keys = case.keys
    unused = [*_of_the_guarantee(keys), *_of_the_statements(keys)]
    if keys.members and study:
        unused += _of_the_members(keys.members, study)
    if keys.rules != "eiopa":
        unused += [*_of_the_portfolios(keys), *_of_the_market(case), *_of_the_treaties(keys)]
    for key, reason in unused:
        yield note(key, f"`{key}` is not used, since {reason}.")


def _of_the_portfolios(keys: Keys) -> _Unused:
    if keys.rules == "no-2019" and "gammel" in keys.portfolios:
        yield "portfolios.gammel", "§ 2 has no such portfolio"
    choice = keys.portfolios.get("invvalg")
    if keys.rules == "no-2018" and keys.operational.unit_linked_cost_share and not (choice and choice.booked):
        yield "operational.unit_linked_cost_share", "invvalg has no provisions"


def _of_the_market(case: Case) -> _Unused:
    market = case.keys.market
    if any(row.kind == "equity" and row.rating not in (None, "unrated") for row in market.concentration):
        yield "market.concentration.rating", "an equity always counts as unrated; the other rows' ratings are used"
    if "concentration_rating" in market.model_fields_set and not (market.concentration or case.holdings):
        yield "market.concentration_rating", "the case has no large exposures"
    if market.currency.foreign_liabilities and "position" in market.currency.model_fields_set:
        yield "market.currency.foreign_liabilities", "it comes off the derived E.1 only, and E.1 is typed"


def _of_the_treaties(keys: Keys) -> _Unused:
    section = keys.counterparty
    if all(row.risk_mitigation is not None for row in section.reinsurance):
        reason = "every treaty has its own `risk_mitigation`" if section.reinsurance else "the case has no treaties"
        for name in ("loss_without_reinsurance", "loss_with_reinsurance"):
            if getattr(section, name):
                yield f"counterparty.{name}", reason


def _of_the_members(members: Members, study: Study) -> _Unused:
    if members.cash_flows:
        if members.write_values:
            yield "members.write_values", "projected payments have no members' rows to write"
        return
    is_compared = any(figure.name == "new_disabled_ratio" for figure in study.figures)
    for name in ("tariff", "best_estimate"):
        for part, benefit in _NEEDED_FOR.items():
            serves_experience = part == "disability" and is_compared
            if getattr(getattr(members, name), part) and benefit not in study.benefits and not serves_experience:
                yield f"members.{name}.{part}", f"no member has a `{benefit}_pension` to value"
    if not is_compared and study.observes_disability:
        yield "members.experience.new_disabled", "the best estimate has no disability rates at those ages"
    for key, section in sections_of(members, ("members",)):
        if isinstance(section, Mortality) and section.base_year and not any(row.improvement for row in section.table):
            yield dotted((*key, "base_year")), "the table has no `improvement`"


def _of_the_guarantee(keys: Keys) -> _Unused:
    for name, portfolio in keys.guarantee.portfolios.items() if keys.guarantee else ():
        if portfolio.covers_negative_return and not (portfolio.buffer or portfolio.buffer_cap):
            yield f"guarantee.portfolios.{name}.covers_negative_return", "there is no buffer, and none is built up"


def _of_the_statements(keys: Keys) -> _Unused:
    if keys.technical_provisions is None:
        for key, given in (
            ("expert_judgements", keys.expert_judgements),
            ("management_actions", keys.management_actions),
            ("narrative.guidelines", keys.narrative.guidelines),
        ):
            if given:
                yield key, "it is printed with the `technical_provisions`, and the case has none"
    if keys.rules == "eiopa" and keys.narrative.assumptions:
        yield "narrative.assumptions", "it belongs to the Norwegian portfolios; each line has its own `assumptions`"
