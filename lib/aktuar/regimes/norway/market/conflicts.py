"""Refuses keys of market and counterparty risk that are each readable, but do not fit together."""

from collections.abc import Iterator, Sequence

from aktuar.case.conflict import Conflict, at_most, needs, repeated
from aktuar.case.key_paths import sections_of
from aktuar.files.tree import Key
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.liabilities.keys import GUARANTEED
from aktuar.regimes.norway.market.keys import Named


def market_conflicts(keys: Keys) -> Iterator[Conflict]:
    market, equity = keys.market, keys.market.equity
    holdings = [(key, section) for key, section in sections_of(keys) if key[:1] != ("portfolios",)]
    for key, section in holdings:
        if hasattr(section, "duration") and vars(section).get("value") and key[-1] != "government":
            yield from needs(section, key, ["duration"], "the loss is measured with it")
    has_bonds = any(key[-1:] in (("domestic",), ("foreign",)) for key, _ in holdings) or market.bonds.cash_flows
    if keys.curve is None and (has_bonds or keys.portfolios.keys() & set(GUARANTEED)):
        yield Conflict(("curve",), "the key is missing; guaranteed provisions and bonds are valued on it")
    key = ("market", "bonds", "cash_flows")
    yield from repeated(key, [row.year for row in market.bonds.cash_flows], "year")
    if market.bonds.method == "cash_flows" and not market.bonds.cash_flows:
        yield Conflict(key, "the key is missing; `method: cash_flows` needs it")
    has_equities = equity.type1.value or equity.type2.value or equity.infrastructure.value
    if equity.index or equity.index_average:
        yield from needs(equity, ("market", "equity"), ("index", "index_average"), "the adjustment needs both")
    elif has_equities and "symmetric_adjustment" not in equity.model_fields_set:
        text = "the key is missing; a case with equities gives it, or index and index_average"
        indexes: tuple[Key, ...] = (("market", "equity", "index"), ("market", "equity", "index_average"))
        yield Conflict(("market", "equity", "symmetric_adjustment"), text, indexes)
    for at, row in enumerate(market.concentration):
        if row.kind != "equity":
            yield from needs(row, ("market", "concentration", at), ["rating"], "write `unrated` if it has none")
    yield from _one_group_each({("market", "concentration"): market.concentration})


def _one_group_each(tables: dict[Key, Sequence[Named]]) -> Iterator[Conflict]:
    groups: dict[str, str] = {}
    for key, rows in tables.items():
        for at, row in enumerate(rows):
            if row.group:
                first = groups.setdefault(row.counterparty.casefold(), row.group)
                if first.casefold() != row.group.casefold():
                    text = f"{row.counterparty} is in the group {first} in an earlier row; expected one group"
                    yield Conflict((*key, at, "group"), text)


def counterparty_conflicts(keys: Keys) -> Iterator[Conflict]:
    section, key = keys.counterparty, ("counterparty",)
    yield from at_most(section, key, "loss_with_reinsurance", "loss_without_reinsurance")
    tables = ("reinsurance", "derivatives", "deposits")
    yield from _one_group_each({(*key, name): getattr(section, name) for name in tables})
