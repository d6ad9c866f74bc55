"""Keys that a case may give, but that change nothing in this one. Each gets a finding."""

from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter

from aktuar.actuarial.keys import Keys
from aktuar.actuarial.members.keys import Members, Mortality
from aktuar.actuarial.members.study import Study
from aktuar.case.key_paths import sections_of
from aktuar.engine.findings import Finding, note
from aktuar.engine.messages import phrase, worded
from aktuar.files.tree import dotted

# A key, and the end of the sentence "This is not used, since …".
Unused = Iterator[tuple[str, str]]
_NEEDED_FOR = {
    "death_mortality": "survivor",
    "partner": "survivor",
    "disability": "disability",
    "children": "child",
    "afp_take_up": "afp",
}


def unused_keys(keys: Keys, study: Study | None, of_the_regime: Iterable[tuple[str, str]]) -> Iterator[Finding]:
    """`keys` are as they were written."""
    unused = [*_of_the_guarantee(keys), *_of_the_statements(keys)]
    if keys.members and study:
        unused += _of_the_members(keys.members, study, keys.usual_portfolio)
    for key, reason in (*unused, *of_the_regime):
        yield note("key_unused", key, "`{key}` is not used, since {reason}.", key=key, reason=phrase(reason))


def _of_the_members(members: Members, study: Study, usual_portfolio: Callable[[str], str]) -> Unused:
    if members.cash_flows:
        if members.write_values:
            yield "members.write_values", "projected payments have no members' rows to write"
        return
    is_compared = any(figure.name == "new_disabled_ratio" for figure in study.figures)
    used = study.assumptions_used or [part for part, benefit in _NEEDED_FOR.items() if benefit in study.benefits]
    for name in ("tariff", "best_estimate"):
        for part, benefit in _NEEDED_FOR.items():
            serves_experience = part == "disability" and is_compared
            if getattr(getattr(members, name), part, None) is not None and part not in used and not serves_experience:
                yield f"members.{name}.{part}", worded("no member has a `{key}` to value", key=f"{benefit}_pension")
    if members.waiting_period and "disability" not in used:
        yield "members.waiting_period", worded("no member has a `{key}` to value", key="disability_pension")
    insured = {*study.present, *(figure.column for figure in study.figures)}
    for portfolio in members.loading:
        if usual_portfolio(portfolio) not in insured:
            yield f"members.loading.{portfolio}", "the portfolio has no members"
    if not is_compared and study.observes_disability:
        yield "members.experience.new_disabled", "the best estimate has no disability rates at those ages"
    for key, section in sections_of(members, ("members",)):
        if isinstance(section, Mortality) and section.base_year and not any(row.improvement for row in section.table):
            yield dotted((*key, "base_year")), "the table has no `improvement`"


def _of_the_guarantee(keys: Keys) -> Unused:
    for name, portfolio in keys.guarantee.portfolios.items() if keys.guarantee else ():
        if portfolio.covers_negative_return and not (portfolio.buffer or portfolio.buffer_cap):
            yield f"guarantee.portfolios.{name}.covers_negative_return", "there is no buffer, and none is built up"


def _of_the_statements(keys: Keys) -> Unused:
    for key in () if keys.has_provisions else ("expert_judgements", "management_actions", "narrative.guidelines"):
        if attrgetter(key)(keys):
            yield key, "it is printed with the `technical_provisions`, and the case has none"
