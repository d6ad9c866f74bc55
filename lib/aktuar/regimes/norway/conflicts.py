"""Refuses Norwegian keys that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.actuarial.members.conflicts import member_conflicts
from aktuar.case.conflict import Conflict
from aktuar.case.key_paths import given_keys
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.conflicts import valuation_conflicts
from aktuar.regimes.norway.capital.conflicts import capital_conflicts
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.liabilities.conflicts import insurance_conflicts, provision_conflicts
from aktuar.regimes.norway.market.conflicts import counterparty_conflicts, market_conflicts
from aktuar.regimes.norway.projection.conflicts import projection_conflicts
from aktuar.regimes.norway.year_result.conflicts import result_conflicts

_TOPICS = (
    member_conflicts,
    insurance_conflicts,
    counterparty_conflicts,
    capital_conflicts,
    result_conflicts,
    projection_conflicts,
)


def conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from valuation_conflicts(keys)
    if keys.is_moved and keys.technical_provisions:
        text = "it would not move the `technical_provisions`; set those to `none`, or use `curve.shift`"
        yield Conflict(("what_if",), text)
    for topic in (_rule_set, *_TOPICS):
        yield from topic(keys)
    # Members and an asset list may yet fill the gaps, so those cases are checked once they have.
    if keys.members is None:
        yield from provision_conflicts(keys)
    if "holdings" not in keys.model_fields_set:
        yield from market_conflicts(keys)
        if keys.market.currency.foreign_liabilities:
            text = "this comes off an E.1 that is derived from `holdings`; a typed `position` is net already"
            yield Conflict(("market", "currency", "foreign_liabilities"), text, (("holdings",),))


def _rule_set(keys: Keys) -> Iterator[Conflict]:
    if keys.rules != "no-2018":
        return
    text = "no-2018 has no place for this; it belongs to `rules: no-2019`"
    for key, info, _ in given_keys(keys):
        if info.meaning.rules == "no-2019":
            yield Conflict(key, text)
    classes: dict[Key, list[str]] = {("market", "spread", "classes"): list(keys.market.spread.classes)}
    classes["stress_test_2", "spread_classes"] = list(keys.stress_test_2.spread_classes if keys.stress_test_2 else ())
    for key, names in classes.items():
        yield from (Conflict((*key, name), text) for name in names if name.startswith("infrastructure"))
