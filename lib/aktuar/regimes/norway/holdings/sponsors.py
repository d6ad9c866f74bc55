"""The fund's investments in its sponsors, against the limits of § 21 of the main regulation."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.exposures import plain_name
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.market.keys import Named


@dataclass(frozen=True)
class Investment:
    # Both as plain names.
    issuer: str
    group: str
    value: float


@dataclass(frozen=True)
class SponsorInvestments:
    assets: float
    # By each sponsor's name. None where no row names it.
    each: dict[str, float | None]
    # Several sponsors count as one group, with the groups that they are part of.
    together: float

    def share(self, amount: float) -> float:
        return amount / self.assets


def _listed(treated: Treatment) -> Iterator[Investment]:
    """The customers' own choices are part of the assets under management, and so count."""
    columns = [treated.column(column) for column in ("name", "issuer", "group")]
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for name, issuer, group, value in zip(*columns, np.maximum(treated.value, 0).tolist(), strict=True):
        totals[issuer or name, group] += value
    for (issuer, group), value in totals.items():
        yield Investment(plain_name(issuer), plain_name(group), value)


def _typed(keys: Keys) -> Iterator[Investment]:
    rows: list[tuple[Named, float]] = [(row, row.exposure) for row in keys.market.concentration]
    rows += [(row, row.amount) for row in keys.counterparty.deposits]
    rows += [(row, max(row.value, 0)) for row in keys.counterparty.derivatives]
    for row, value in rows:
        yield Investment(plain_name(row.counterparty), plain_name(row.group or ""), value)


def _typed_assets(keys: Keys) -> float:
    market, choice = keys.market, keys.portfolios.get("invvalg")
    bonds = sum(holding.value for holding in (market.bonds.domestic, market.bonds.foreign) if holding)
    equities = market.equity.type1.value + market.equity.type2.value + market.equity.infrastructure.value
    deposits = sum(row.amount for row in keys.counterparty.deposits)
    return bonds + equities + market.property.value + deposits + (choice.booked if choice else 0)


def sponsor_investments(keys: Keys, treated: Treatment | None) -> SponsorInvestments | None:
    """None if the case names no sponsor, or has no assets."""
    assets = float(treated.value.sum()) if treated else _typed_assets(keys)
    if not keys.sponsors or assets <= 0:
        return None
    investments = list(_listed(treated) if treated else _typed(keys))
    each: dict[str, float | None] = {}
    for sponsor in keys.sponsors:
        name = plain_name(sponsor.name)
        values = [investment.value for investment in investments if investment.issuer == name]
        each[sponsor.name] = sum(values) if values else None

    related = {plain_name(name) for sponsor in keys.sponsors for name in (sponsor.name, sponsor.group) if name}
    links = {(investment.issuer, investment.group) for investment in investments if investment.group}
    # A group may itself be named as a member of another.
    while joining := {name for link in links if not related.isdisjoint(link) for name in link} - related:
        related |= joining
    together = sum(investment.value for investment in investments if investment.issuer in related)
    return SponsorInvestments(assets, each, together)
