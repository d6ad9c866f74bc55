"""The previous period's provisions, read from its results, and its payments carried on to this valuation date."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.curves.curve import MATURITIES, spot_rates
from aktuar.actuarial.members.bases import calendar_time
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Unit
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import Maker


@dataclass(frozen=True)
class Carried:
    expected: float
    # What remains, and when from today.
    amounts: Array
    times: Array

    def on(self, curve: Curve) -> float:
        return float(self.amounts @ curve.discount_at(self.times))


@dataclass(frozen=True)
class Previous:
    case: Case
    recorded: Recorded

    @property
    def elapsed(self) -> float:
        return calendar_time(self.case.keys.valuation_date) - calendar_time(self.recorded.valuation_date)

    @property
    def source(self) -> str:
        return f"The valuation at {self.recorded.valuation_date}"

    def under(self, start: str) -> dict[str, float]:
        """The values of the ids that go on from this one, by what follows it."""
        posts, prefix = self.recorded.posts, f"{start}."
        return {id.removeprefix(prefix): value or 0 for id, value in posts.items() if id.startswith(prefix)}

    def rows(self, start: str) -> Array:
        return np.array(list(self.under(start).values()))

    @property
    def scale(self) -> float:
        return self.recorded.unit / self.case.keys.unit

    def amount(self, id: str) -> float:
        """A part that the line did not have is zero."""
        return (self.recorded.posts.get(f"TP.{id}") or 0) * self.scale

    @cached_property
    def lines(self) -> list[str]:
        return list(self.under("TP.best_estimate"))

    def line(self, name: str) -> "PreviousLine":
        section, before = self.case.keys.technical_provisions, self.recorded.posts.get(f"TP.exchange_rate.{name}")
        now = section.lines[name].exchange_rate if section and name in section.lines else None
        return PreviousLine(self, name, now / before if now and before else 1)


@dataclass(frozen=True)
class PreviousLine:
    """Its amounts are at today's exchange rate."""

    period: Previous
    name: str
    # Today's rate over the previous.
    exchange: float

    def amount(self, post: str, *row: str) -> float:
        return self.exchange * self.period.amount(".".join([post, self.name, *row]))

    def has(self, post: str) -> bool:
        return f"TP.{post}.{self.name}" in self.period.recorded.posts or bool(
            self.period.under(f"TP.{post}.{self.name}")
        )

    def _forward_discount(self, times: Array) -> Array:
        """On the forward rates of the curve that the line had."""
        spots, elapsed = self.period.rows(f"TP.spot.{self.name}" if self.has("spot") else "R.1"), self.period.elapsed
        discount = Curve(spots, "").discount_at
        return np.asarray(discount(times + elapsed) / discount(np.array([elapsed]))[0])

    def on_forwards(self, carried: Carried) -> float:
        return float(carried.amounts @ self._forward_discount(carried.times))

    def forward_curve(self) -> Curve:
        """Today's curve, as the previous one foretold it."""
        return Curve(spot_rates(self._forward_discount(MATURITIES)), "")

    def _rows(self, post: str) -> Array:
        return self.period.rows(f"TP.{post}.{self.name}")

    def payments(self) -> Carried:
        if not self.has("period_claims"):
            return self._carried(self._rows("payments"))
        return self._carried(self._rows("payments") - self._rows("claim_payments"), self._rows("period_claims"))

    def claims(self) -> Carried:
        if not self.has("period_claims"):
            return self._carried(self._rows("claim_payments"))
        return self._carried(np.empty(0), self._rows("period_claims"))

    def ceded(self) -> Carried:
        """A single share is taken to be one of every payment."""
        if self.has("period_ceded"):
            return self._carried(self._rows("yearly_ceded"), self._rows("period_ceded"))
        if self.has("ceded_payments"):
            return self._carried(self._rows("ceded_payments"))
        gross, payments = self.amount("best_estimate"), self.payments()
        share = self.amount("recoverables") / gross if gross else 0
        if self.has("ceded_share") or self.has("net_to_gross"):
            posts = self.period.recorded.posts
            share = posts.get(f"TP.ceded_share.{self.name}") or 1 - (posts.get(f"TP.net_to_gross.{self.name}", 1) or 0)
        return Carried(share * payments.expected, share * payments.amounts, payments.times)

    def _carried(self, yearly: Array, by_period: Array | None = None) -> Carried:
        """The payments of a year, a quarter or a month are spread evenly over it."""
        times = self._rows("time")[: len(yearly)]
        amounts, half = yearly, np.minimum(times, 0.5)
        if by_period is not None:
            finer = self._rows("period_time")
            amounts, times, half = (
                np.append(yearly, by_period),
                np.append(times, finer),
                np.append(half, finer * 0 + finer[0]),
            )
        amounts = amounts * self.exchange * self.period.scale
        start, end = (np.maximum(times + side * half - self.period.elapsed, 0) for side in (-1, 1))
        remaining, is_ahead = amounts * (end - start) / (2 * half), end > 1e-9
        if not is_ahead.any():
            return Carried(float(amounts.sum()), np.zeros(1), np.array([0.5]))
        return Carried(float((amounts - remaining).sum()), remaining[is_ahead], ((start + end) / 2)[is_ahead])

    def opening(self, make: Maker) -> Iterator[Figure]:
        make = make.of(self.period.source)
        yield make(
            "opening", "BE_0", "Previous best estimate", Unit.AMOUNT, self.amount("best_estimate") / self.exchange
        )
        yield make("opening_payments", "V_0", "Of which payments", Unit.AMOUNT, self.amount("payments_value"))
        if self.exchange != 1:
            yield make("exchange_move", "x", "Move in the exchange rate", Unit.RATE, self.exchange - 1)
