"""Refuses keys of the provisions and of insurance risk that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.files.tree import Key
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.liabilities.keys import GUARANTEED, portfolio_keys

_RUN_OFF_TOLERANCE = 0.001


def provision_conflicts(keys: Keys) -> Iterator[Conflict]:
    for name, portfolio in keys.portfolios.items():
        key: Key = ("portfolios", name)
        if name == "gammel" and keys.rules == "no-2019":
            amounts = portfolio.model_fields_set - {"duration", "guaranteed_rate"}
            if any(getattr(portfolio, amount) for amount in amounts):
                yield Conflict(key, "§ 2 has no portfolio under the old profit model; expected no amounts here")
            continue
        # A key of the guide that the regulation has dropped is a finding, so that one case runs under both.
        allowed = portfolio_keys(keys.rules, name) | portfolio_keys("no-2018", name)
        for unused in sorted(portfolio.model_fields_set - allowed):
            if getattr(portfolio, unused):
                yield Conflict((*key, unused), f"the formulas of {name} have no place for it, so it would be lost")
        if name in GUARANTEED and portfolio.booked:
            yield from needs(portfolio, key, ("duration", "guaranteed_rate"), "the provisions are valued with it")
        if -portfolio.strengthening_by_customers > portfolio.strengthening_need:
            text = f"found {portfolio.strengthening_by_customers:,g}; it is a part of strengthening_need, and no more"
            yield Conflict((*key, "strengthening_by_customers"), text, ((*key, "strengthening_need"),))
    choice = keys.portfolios.get("invvalg")
    if keys.rules == "no-2018" and choice and choice.booked:
        yield from needs(keys.operational, ("operational",), ["unit_linked_cost_share"], "invvalg has provisions")
    yield from _run_off(keys)


def _run_off(keys: Keys) -> Iterator[Conflict]:
    yield from repeated(("run_off",), [(row.portfolio, row.year) for row in keys.run_off], "year")
    unknown = (at for at, row in enumerate(keys.run_off) if row.portfolio not in GUARANTEED)
    for at in unknown:
        text = f"found “{keys.run_off[at].portfolio}”; expected one of {', '.join(GUARANTEED)}"
        yield Conflict(("run_off", at, "portfolio"), text)
    for name in GUARANTEED:
        rows = [row.provisions for row in keys.run_off if row.portfolio == name]
        booked = keys.portfolios[name].booked if name in keys.portfolios else 0
        if rows and (not booked or abs(sum(rows) - booked) > _RUN_OFF_TOLERANCE * booked * (1 + 1e-9)):
            text = f"the rows of {name} add up to {sum(rows):,.10g}; expected its B.6, {booked:,.10g}, within 0.1 %"
            yield Conflict(("run_off",), text, (("portfolios", name),))


def insurance_conflicts(keys: Keys) -> Iterator[Conflict]:
    life = keys.life
    if any((life.higher_mortality, life.lower_mortality, life.higher_disability, keys.health.higher_disability)):
        reason = "the stresses in `life` and `health` start from it"
        if keys.members:
            reason += ", and never from the derived one"
        yield from needs(life, ("life",), ["best_estimate"], reason)
