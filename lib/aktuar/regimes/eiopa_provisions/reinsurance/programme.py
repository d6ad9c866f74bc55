"""Takes a line's payments through its treaties, each of which acts on what the earlier ones leave."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.actuarial.claims.triangle_cells import refuse_another_shape, triangle_of
from aktuar.engine.expression import Array, Mask
from aktuar.engine.findings import refusal
from aktuar.engine.messages import named
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.keys import Line
from aktuar.regimes.eiopa_provisions.reinsurance.keys import Reinsurance, Treaty


@dataclass(frozen=True)
class Cession:
    """What one treaty takes."""

    label: str
    # By origin and period ahead, and what falls at mid-year, by year.
    claims: Array
    yearly: Array
    # Of the premium provision: its claims, and its premiums after commission.
    coming_claims: float = 0
    coming_premiums: float = 0
    placed: Mapping[str, float] = field(default_factory=dict)


@dataclass
class Programme:
    """The attributes are what is left so far. `benefits` include their indexation."""

    case: Case
    line: Line
    key: Key
    reserving: Reserving | None
    benefits: Array
    premiums: Array

    def __post_init__(self) -> None:
        reserving, cover = self.reserving, self.line.premium_provision
        self._ordinary = reserving.ordinary if reserving else np.zeros((0, 1))
        self._years = reserving.triangle.starts // reserving.triangle.timeline.per_year if reserving else np.zeros(0)
        # By large claim: all that has been paid by today, and by the end of each coming period.
        paid = (
            np.column_stack([reserving.large.paid[:, -1], reserving.of_large_claims]) if reserving else np.zeros((0, 2))
        )
        self._large, self._origins = paid.cumsum(axis=1), reserving.large.origins if reserving else np.zeros(0, int)
        self._coming_premiums = cover.future_premiums if cover else 0
        self._coming_claims = cover.expected_claims if cover else 0
        self._coming_year = (self.case.keys.valuation_date + timedelta(1)).year

    def cessions(self, keys: Reinsurance) -> Iterator[Cession]:
        for at, treaty in enumerate(keys.treaties):
            is_covered, label = np.isin(self._years, treaty.years), f"{at + 1}. {_described(treaty)}"
            if treaty.retention is not None:
                claims = self._excess(is_covered, treaty.retention, treaty.limit)
                yield Cession(label, claims, 0 * self.benefits, placed=treaty.placement)
                continue
            shares = self._by_annex_5(treaty, at) if treaty.share is None else np.full(len(self._years), treaty.share)
            coming = float(shares[-1]) if treaty.share is None else treaty.share
            yield self._proportional(label, treaty, is_covered * shares, coming * (self._coming_year in treaty.years))
        if keys.net_to_gross_by_origin and self.reserving:
            yield Cession(
                "Net over gross, by origin", self._share_of_claims(self._typed_shares(keys)), 0 * self.benefits
            )
        if keys.cash_flows:
            years, amounts = [row.year - 1 for row in keys.cash_flows], [row.amount for row in keys.cash_flows]
            yield Cession(
                "Typed cash flows", 0 * self._ordinary, np.bincount(years, amounts, len(self.benefits)).astype(float)
            )

    def _by_origin(self, cumulative: Array) -> Array:
        return np.asarray((self._origins == np.arange(len(self._years))[:, np.newaxis]) @ np.diff(cumulative, axis=1))

    def _excess(self, is_covered: Mask, retention: float, limit: float | None) -> Array:
        layer = np.clip(self._large - retention, 0, limit) * is_covered[self._origins, np.newaxis]
        self._large = self._large - layer
        return self._by_origin(layer)

    def _share_of_claims(self, shares: Array) -> Array:
        ordinary, large = shares[:, np.newaxis] * self._ordinary, shares[self._origins, np.newaxis] * self._large
        self._ordinary, self._large = self._ordinary - ordinary, self._large - large
        return np.asarray(ordinary + self._by_origin(large))

    def _proportional(self, label: str, treaty: Treaty, shares: Array, coming: float) -> Cession:
        kept = 1 - treaty.commission
        yearly, premiums = coming * (self.benefits - kept * self.premiums), coming * kept * self._coming_premiums
        cession = Cession(
            label, self._share_of_claims(shares), yearly, coming * self._coming_claims, premiums, treaty.placement
        )
        self.benefits, self.premiums = (1 - coming) * self.benefits, (1 - coming) * self.premiums
        self._coming_claims, self._coming_premiums = (
            (1 - coming) * self._coming_claims,
            (1 - coming) * self._coming_premiums,
        )
        return cession

    def _by_annex_5(self, treaty: Treaty, at: int) -> Array:
        assert self.reserving
        key, gross = (*self.key, "treaties", at, "net_paid"), self.reserving.triangle
        net = triangle_of(self.case, self.reserving.keys, treaty.net_paid, key)
        refuse_another_shape(self.case, key, net, gross)
        return np.where(gross.latest == 0, 0, 1 - net.latest / np.where(gross.latest == 0, 1, gross.latest))

    def _typed_shares(self, keys: Reinsurance) -> Array:
        """Only an origin with nothing left to pay may go without."""
        assert self.reserving
        ratios = self.reserving.by_origin(keys.net_to_gross_by_origin, "ratio")
        if len(lacking := np.flatnonzero(np.isnan(ratios) & self.reserving.future.any(axis=1))):
            origins = [self.reserving.triangle.origins[row] for row in lacking]
            raise refusal(
                self.case.place(*self.key, "net_to_gross_by_origin"), f"there is no row for {named('origin', origins)}"
            )
        return np.asarray(1 - np.nan_to_num(ratios, nan=1))


def _described(treaty: Treaty) -> str:
    kind = "Quota share" if treaty.share is not None else "Net triangle" if treaty.net_paid else "Excess of loss"
    years = (f"{word} {year}" for word, year in (("from", treaty.from_year), ("to", treaty.to_year)) if year)
    return " ".join([kind, *years])
