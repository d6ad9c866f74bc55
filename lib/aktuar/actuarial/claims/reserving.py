"""From the developed triangles to each origin's ultimate, and to the claims that are still to be paid."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.claims.adjustments import coming_prices
from aktuar.actuarial.claims.development import Development
from aktuar.actuarial.claims.keys import BASES, METHODS, Choice, OfAnOrigin, Premium
from aktuar.engine.expression import Array, Mask
from aktuar.engine.messages import named

_ROUNDING = 1e-12
# The key that each method needs a row in.
_TABLES = {"bornhuetter_ferguson": "premiums", "cape_cod": "premiums", "average_cost": "counts"}


@dataclass
class Reserving(Development):
    """Amounts are in today's prices and without the large claims, until they become payments."""

    def __post_init__(self) -> None:
        super().__post_init__()
        keys, own = self.keys, {self.triangle.row_of(row.origin): row for row in self.keys.origins}
        general = {"method": keys.method, "basis": keys.basis, "loss_ratio": keys.loss_ratio, "reason": keys.reason}
        self.choices = [
            Choice.model_construct(origin=origin).model_copy(update=general | _filled_in(own.get(row)))
            for row, origin in enumerate(self.triangle.origins)
        ]
        self._refuse_what_is_lacking()
        self._refuse_what_is_lost()

    def by_origin(self, rows: Iterable[OfAnOrigin], column: str) -> Array:
        """NaN for an origin without a value."""
        values = np.full(len(self.triangle.origins), np.nan)
        for row in rows:
            if (at := self.triangle.row_of(row.origin)) is not None:
                values[at] = getattr(row, column)
        return values

    def uses(self, method: str | None = None, basis: str | None = None) -> Mask:
        return np.array([method in (None, each.method) and basis in (None, each.basis) for each in self.choices])

    @property
    def premium_rows(self) -> list[Premium]:
        return self.keys.premiums or self.keys.earned_premiums

    @property
    def earned(self) -> Array:
        """The share of each origin that has passed. The rest belongs in the premium provision."""
        return np.asarray(np.minimum(1, (self.triangle.ages + 1) / self.triangle.timeline.origin_length))

    @property
    def ultimate_counts(self) -> Array:
        if "numbers" not in self.used:
            return np.full(len(self.choices), np.nan)
        return self.used["numbers"].latest * self.to_ultimate("numbers")

    def cape_cod_ratio(self, basis: str) -> float:
        premiums = self.by_origin(self.premium_rows, "premium")
        used_up = np.nansum(premiums / self.to_ultimate(basis))
        return float(self.used[basis].latest[~np.isnan(premiums)].sum() / used_up) if used_up else np.nan

    def ultimates(self, method: str, basis: str) -> Array:
        """NaN for an origin that lacks what the method needs."""
        latest, coming, earned = self.used[basis].latest, self.to_ultimate(basis), self.earned
        if method == "chain_ladder":
            return earned * latest * coming
        if method == "average_cost":
            typed, costs = (self.by_origin(self.keys.counts, column) for column in ("number", "average_cost"))
            return np.asarray(earned * np.where(np.isnan(typed), self.ultimate_counts, typed) * costs)
        ratio = self.cape_cod_ratio(basis) if method == "cape_cod" else self.by_origin(self.choices, "loss_ratio")
        return np.asarray(latest + self.by_origin(self.premium_rows, "premium") * ratio * (earned - 1 / coming))

    def candidates(self) -> Iterator[tuple[str, str, Array]]:
        """Each method and basis that gives an ultimate for some origin."""
        for basis in (basis for basis in BASES if basis in self.used and not (basis != "paid" and self.keys.inflation)):
            for method in (method for method in METHODS if (method, basis) != ("average_cost", "incurred")):
                if not np.isnan(ultimates := self.ultimates(method, basis)).all():
                    yield method, basis, ultimates

    @cached_property
    def chosen(self) -> Array:
        """The ultimates. An origin with nothing left to develop needs no premium or count."""
        chosen = np.full(len(self.choices), np.nan)
        for method, basis in {(str(each.method), str(each.basis)) for each in self.choices}:
            ultimates, is_closed = self.ultimates(method, basis), np.abs(self.to_ultimate(basis) - 1) < _ROUNDING
            ultimates = np.where(np.isnan(ultimates) & is_closed, self.used[basis].latest, ultimates)
            chosen = np.where(self.uses(method, basis), ultimates, chosen)
        return chosen

    @cached_property
    def _growth(self) -> Array:
        """By origin and period ahead: the chain ladder's payment for each unit that has been paid."""
        factors, ages = self.with_tail("paid"), self.triangle.ages
        growth = np.zeros((len(ages), max(1, len(factors) - ages.min())))
        for row, age in zip(growth, ages, strict=True):
            row[: len(factors) - age] = np.diff(np.cumprod([1, *factors[age:]]))
        return growth

    def _patterns(self, follows_recoveries: Mask | bool) -> Array:
        """Where the payments are not expected to grow, the first period takes all."""
        left = self._growth.sum(axis=1)
        is_at_once = (np.abs(left) < _ROUNDING) | ((left < 0) & np.logical_not(follows_recoveries))
        patterns = self._growth / np.where(is_at_once, np.inf, left)[:, np.newaxis]
        patterns[is_at_once, 0] = 1
        return np.asarray(patterns)

    @property
    def times(self) -> Array:
        return (np.arange(self._growth.shape[1]) + 0.5) / self.triangle.timeline.per_year

    def _paid_out(self, ultimates: Array, follows_recoveries: Mask | bool) -> Array:
        prices = coming_prices(self.keys.inflation, self.times) if self.keys.inflation else 1
        return (ultimates - self.used["paid"].latest)[:, np.newaxis] * self._patterns(follows_recoveries) * prices

    @cached_property
    def ordinary(self) -> Array:
        """Payments by origin and period ahead, of all but the large claims that are known."""
        ibnr = np.nan_to_num(self.by_origin(self.keys.large_ibnr, "amount"))[:, np.newaxis] * self._patterns(False)
        return np.asarray(self._paid_out(self.chosen, self.uses(basis="paid") & ~self.uses("average_cost")) + ibnr)

    @cached_property
    def of_large_claims(self) -> Array:
        """Payments by claim and period ahead."""
        return np.asarray(self.large.reserves[:, np.newaxis] * self._patterns(False)[self.large.origins])

    @cached_property
    def future(self) -> Array:
        """All payments by origin and period ahead."""
        return self.ordinary + self.large.by_origin(self.of_large_claims, len(self.choices))

    def with_chain_ladder_for(self, method: str) -> Array:
        """All payments by period ahead, if the origins that have this method took the chain ladder on `paid`."""
        own = self._paid_out(self.chosen, self.uses(basis="paid") & ~self.uses("average_cost"))
        change = self._paid_out(self.ultimates("chain_ladder", "paid"), True) - own
        return np.asarray(self.future.sum(axis=0) + change[self.uses(method)].sum(axis=0))

    @property
    def pattern(self) -> tuple[Array, Array] | None:
        """The times at which a new origin pays, and the share that it pays at each."""
        levels = np.cumprod([1, *self.with_tail("paid")])
        if not (np.isfinite(levels).all() and levels[-1] > 0):
            return None
        return (np.arange(len(levels)) + 0.5) / self.triangle.timeline.per_year, np.diff(levels, prepend=0) / levels[-1]

    def _refuse_what_is_lacking(self) -> None:
        keys = self.keys
        needs_incurred = self.uses(basis="incurred").any() or "incurred_tail" in keys.model_fields_set
        if needs_incurred and "incurred" not in self.used:
            raise self.refusal("incurred", "the key is missing; `basis: incurred` and `incurred_tail` need it")
        if self.uses(basis="incurred").any():
            if keys.inflation:
                raise self.refusal("inflation", "case reserves have no date to raise them from; expected `basis: paid`")
            self.refuse_lacking_factors("incurred")
        for method, table in _TABLES.items():
            if self.uses(method).any() and not getattr(keys, table):
                raise self.refusal(table, f"the key is missing; the method {method} needs it")
        for row in np.flatnonzero(np.isnan(self.chosen))[:1]:
            choice, table = self.choices[row], _TABLES[str(self.choices[row].method)]
            listed = {self.triangle.row_of(each.origin) for each in getattr(keys, table)}
            lacking = [
                at for at in np.flatnonzero(np.isnan(self.chosen) & self.uses(choice.method)) if at not in listed
            ]
            if lacking:
                raise self.refusal(
                    table, f"there is no row for {named('origin', [self.choices[at].origin for at in lacking])}"
                )
            if choice.method == "bornhuetter_ferguson":
                raise self.refusal("loss_ratio", "the key is missing; the method bornhuetter_ferguson needs it")
            if choice.method == "cape_cod":
                raise self.refusal("premiums", "they are all zero, so they give no loss ratio")
            raise self.refusal("counts", f"origin {choice.origin} has no `number`, and `numbers` gives none")

    def _refuse_what_is_lost(self) -> None:
        """The line's own method may have been replaced for every origin."""
        methods = {each.method for each in self.choices}
        takers = {table: [method for method in _TABLES if _TABLES[method] == table] for table in _TABLES.values()}
        for name, needed_by in (takers | {"loss_ratio": ["bornhuetter_ferguson"]}).items():
            if getattr(self.keys, name) not in (None, []) and methods.isdisjoint(needed_by):
                raise self.refusal(name, f"no origin has `method: {needed_by[0]}`, so this would be lost")
        for at, row in enumerate(self.keys.large_ibnr):
            if self.triangle.row_of(row.origin) is None:
                raise self.refusal("large_ibnr", f"the triangle has no origin {row.origin}", at, "origin")


def _filled_in(choice: Choice | None) -> dict[str, object]:
    """The line's reason is for the line's choices."""
    if choice is None:
        return {}
    own = {name: value for name, value in choice if name != "origin" and value is not None}
    return {"reason": None} | own if own.keys() & {"method", "basis"} else own
