"""What a line cedes, as figures: by time, by treaty and by reinsurer."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.actuarial.curves import Curve
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Table, Unit
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker, modified_duration, periods
from aktuar.regimes.eiopa_provisions.keys import Line
from aktuar.regimes.eiopa_provisions.reinsurance.programme import Cession

NOT_NAMED = "Not named"


def coming_share(line: Line, reserving: Reserving | None) -> float | None:
    """What a table by origin cedes of the premium provision."""
    if not (reserving and line.reinsurance and line.premium_provision):
        return None
    timeline, rows = reserving.triangle.timeline, line.reinsurance.net_to_gross_by_origin
    coming = timeline.origin_label(reserving.triangle.last_period + 1)
    return next((1 - row.ratio for row in reversed(rows) if timeline.start(row.origin) == timeline.start(coming)), None)


@dataclass(frozen=True)
class Ceded:
    line: Line
    key: Key
    reserving: Reserving | None
    curve: Curve
    cessions: Sequence[Cession]

    def figures(self, make: Maker) -> Iterator[Figure]:
        """`make` has the line's years."""
        keys, place = self.line.reinsurance, make.case.place(*self.key)
        assert keys
        is_typed = not (keys.treaties or keys.net_to_gross_by_origin)
        make = make.typed((*self.key, "cash_flows")) if is_typed else make.of(f"Worked out from {place}")
        yearly, claims = (
            np.sum([getattr(each, part) for each in self.cessions], axis=0) for part in ("yearly", "claims")
        )
        if self.reserving and self.reserving.keys.grain != "year":
            yield make("yearly_ceded", "X_CF", "Ceded at mid-year", Unit.AMOUNT, yearly)
            by_period = make.over(periods(self.reserving))
            yield by_period("period_ceded", "X_C", "Ceded claims", Unit.AMOUNT, claims.sum(axis=0))
        else:
            by_year = np.pad(claims.sum(axis=0), (0, len(yearly) - claims.shape[1]))
            yield make("ceded_payments", "X", "Ceded payments", Unit.AMOUNT, yearly + by_year)
        make = make.of(f"Worked out from {place}").over(None)
        if self.reserving and not is_typed:
            origins = make.over(Table("Origin", self.reserving.triangle.origins))
            yield from origins.with_sum("origin_ceded", "Ceded", claims.sum(axis=1))
            yield from origins.with_sum("origin_net", "Net", (self.reserving.future - claims).sum(axis=1))
        if (share := coming_share(self.line, self.reserving)) is not None:
            yield make("coming_share", "q", "Ceded share of next year", Unit.RATE, share)
        if keys.treaties:
            yield from self._by_treaty(make)
        yield from self._by_reinsurer(make, share or 0)

    def _flows(self, cession: Cession) -> Array:
        return np.append(cession.yearly, cession.claims.sum(axis=0))

    @property
    def _times(self) -> Array:
        mid_years = np.arange(0.5, len(self.cessions[0].yearly), dtype=float)
        return np.append(mid_years, self.reserving.times if self.reserving else [0.5])

    def _by_treaty(self, make: Maker) -> Iterator[Figure]:
        make = make.over(Table("Treaty", tuple(each.label for each in self.cessions), keyed=False))
        values = [self._flows(each) @ self.curve.discount_at(self._times) for each in self.cessions]
        yield make("treaty_claims", "", "Claims and cash flows", Unit.AMOUNT, values)
        coming = np.array([(each.coming_claims, each.coming_premiums) for each in self.cessions]).T
        yield make("treaty_coming_claims", "C_PP", "Claims in the premium provision", Unit.AMOUNT, coming[0])
        yield make("treaty_coming_premiums", "P_PP", "Its premiums, after commission", Unit.AMOUNT, coming[1])

    def _by_reinsurer(self, make: Maker, coming: float) -> Iterator[Figure]:
        section, keys, cover = make.case.keys.technical_provisions, self.line.reinsurance, self.line.premium_provision
        assert section and keys
        placed = [each.placed or {NOT_NAMED: 1} for each in self.cessions]
        names = tuple(dict.fromkeys(name for shares in placed for name in shares))
        shares = np.array([[of_a_treaty.get(name, 0) for of_a_treaty in placed] for name in names])
        flows = shares @ [self._flows(each) for each in self.cessions]
        of_the_premiums = shares @ [each.coming_claims - each.coming_premiums for each in self.cessions]
        of_the_premiums = of_the_premiums + (coming * cover.provision if cover else 0)
        probabilities = {row.name: row.default_probability for row in section.reinsurers}
        pattern = self.reserving.pattern if self.reserving else None
        times, paid = pattern or (np.array([0.5]), np.ones(1))
        duration = modified_duration(times, paid, self.curve)
        yield make("premium_duration", "Dur_PP", "Modified duration of a new origin", Unit.YEARS, duration)
        make = make.over(Table("Reinsurer", names, keyed=False))
        yield make("reinsurer_claims", "R_C", "For claims", Unit.AMOUNT, flows @ self.curve.discount_at(self._times))
        durations = [modified_duration(self._times, own, self.curve) for own in flows]
        yield make("reinsurer_duration", "Dur_C", "Modified duration", Unit.YEARS, durations)
        yield make("reinsurer_premium", "R_PP", "For the premium provision", Unit.AMOUNT, of_the_premiums)
        chances = [probabilities.get(name, keys.default_probability or 0) for name in names]
        yield make("reinsurer_default", "PD", "Probability of default", Unit.RATE, chances)


def by_reinsurer(make: Maker, figures: Iterable[Figure]) -> Iterator[Figure]:
    """Each named reinsurer's recoverables in all lines."""
    section, sums = make.case.keys.technical_provisions, Counter[str]()
    for figure in figures:
        if figure.name in ("tp_reinsurer_claims", "tp_reinsurer_premium") and figure.rows:
            sums.update(dict(zip(figure.rows.labels, figure.value.tolist(), strict=True)))
    if section and (names := tuple(row.name for row in section.reinsurers)):
        make = make.of(f"The lines' treaties, and {make.case.place(*ROOT, 'reinsurers')}").over(
            Table("Reinsurer", names)
        )
        yield make("reinsurer", "", "Recoverables", Unit.AMOUNT, [sums[name] for name in names])
