"""Carries the previous period's payments on to this valuation date."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import isclose

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members.bases import calendar_time
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Array, Unit
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, ValuedLine, timing
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker, years
from aktuar.regimes.eiopa_provisions.keys import Line

_AS_EXPECTED = "Not given, and taken to be as expected"
_PARTLY_AS_EXPECTED = "The claims are from the two triangles, and the rest is taken to be as expected"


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

    def amount(self, id: str) -> float:
        """A part that the line did not have is zero."""
        return (self.recorded.posts.get(f"TP.{id}") or 0) * self.recorded.unit / self.case.keys.unit

    @cached_property
    def lines(self) -> list[str]:
        return list(self.under("TP.best_estimate"))

    @cached_property
    def curve(self) -> Curve:
        return Curve(np.array(list(self.under("R.1").values())), "")

    def carried(self, line: str, name: str = "payments") -> tuple[float, Array, Array]:
        """What was expected in the period, what remains, and when. A year's payments are spread evenly over it."""
        if not (given := self.under(f"TP.{name}.{line}")):
            return 0, np.zeros(1), np.array([0.5])
        amounts = np.array([self.amount(f"{name}.{line}.{year}") for year in given])
        times = np.array(list(self.under(f"TP.time.{line}").values()))
        half = np.minimum(times, 0.5)
        start, end = (np.maximum(times + side * half - self.elapsed, 0) for side in (-1, 1))
        remaining, is_ahead = amounts * (end - start) / (2 * half), end > 1e-9
        if not is_ahead.any():
            return float(amounts.sum()), np.zeros(1), np.array([0.5])
        return float((amounts - remaining).sum()), remaining[is_ahead], ((start + end) / 2)[is_ahead]

    def opening(self, make: Maker) -> Iterator[Figure]:
        make = make.of(self.source)
        estimate, payments = self.amount(f"best_estimate.{make.line}"), self.amount(f"payments_value.{make.line}")
        yield make("opening", "BE_0", "Previous best estimate", Unit.AMOUNT, estimate)
        yield make("opening_payments", "V_0", "Of which payments", Unit.AMOUNT, payments)


@dataclass(frozen=True)
class RolledLine:
    previous: Previous
    name: str
    keys: Line
    features = ("lines", "rolled")

    def figures(self, conditions: Conditions) -> Iterator[Figure]:
        previous, make = self.previous, Maker(self.previous.case, self.name)
        _, remaining, times = previous.carried(self.name)
        yield from timing(make.over(years(len(times))), times, conditions.curve)
        yield make.typed((*ROOT, "lines", self.name, "volume"))("volume", "g", "Volume", Unit.NUMBER, self.keys.volume)
        make = make.of(previous.source)
        yield make.over(years(len(times)))("remaining", "Y_0", "What remains", Unit.AMOUNT, remaining)
        gross, ceded, lost = (
            previous.amount(f"{name}.{self.name}") for name in ("best_estimate", "recoverables", "default_adjustment")
        )
        yield make("opening_ceded", "q_0", "Previously ceded", Unit.RATE, ceded / gross if gross else 0)
        yield make("opening_default", "d_0", "Previous adjustment for default", Unit.RATE, lost / ceded if ceded else 0)


def change_figures(
    previous: Previous, name: str, line: ValuedLine | RolledLine | None, model: Model, curve: Curve
) -> Iterator[Figure]:
    """What the analysis of change takes for one line, which may be new or gone."""
    make, elapsed = Maker(previous.case, name).of(previous.source), previous.elapsed
    expected, remaining, times = previous.carried(name)
    forwards = previous.curve.discount_at(times + elapsed) / previous.curve.discount_at(np.array([elapsed]))
    today = float(remaining @ curve.discount_at(times))
    yield make("expected", "A_exp", "Expected in the period", Unit.AMOUNT, expected)
    yield make("on_forwards", "V_fwd", "What remains, on the old forwards", Unit.AMOUNT, remaining @ forwards)
    yield make("on_todays_curve", "V_1", "What remains, on today's curve", Unit.AMOUNT, today)

    derived = {"actual": (expected, _AS_EXPECTED), "assumption_changes": (0.0, "Not given")}
    if name not in previous.lines:
        value = model.find("tp_payments_value", name)
        derived["actual"] = 0, "A new line"
        derived["new_business"] = 0 if value is None else value.number, "A new line"
    else:
        derived["new_business"] = ((line.keys.volume - 1) * today, "From the volume") if line else (0, "Not given")
        if isinstance(line, ValuedLine) and line.reserving and previous.under(f"TP.origin_paid.{name}"):
            derived |= _from_the_triangles(previous, line, curve, expected)
    titles = {
        "actual": ("A", "Paid in the period"),
        "assumption_changes": ("ΔS", "Assumptions and re-estimates"),
        "new_business": ("NB", "New business"),
    }
    for key, title in titles.items():
        typed = getattr(line.keys, key) if line else None
        maker = make.of(derived[key][1]) if typed is None else make.typed((*ROOT, "lines", name, key))
        yield maker(key, *title, Unit.AMOUNT, derived[key][0] if typed is None else typed)


def with_stand_ins(changes: list[Figure]) -> tuple[list[Figure], tuple[str, ...]]:
    """The figures, and the lines in which expected payments stand in for some or all of the actual ones."""
    lines = tuple(str(figure.column) for figure in changes if figure.source in (_AS_EXPECTED, _PARTLY_AS_EXPECTED))
    if not lines:
        return changes, lines
    # A table has one heading for all lines, so a single stand-in changes the label of them all.
    sources = {figure.source for figure in changes if figure.name == "tp_actual"}
    label = "Assumed payments" if sources == {_AS_EXPECTED} else "Actual or assumed payments"
    return [replace(figure, label=label) if figure.name == "tp_actual" else figure for figure in changes], lines


def _from_the_triangles(
    previous: Previous, line: ValuedLine, curve: Curve, expected: float
) -> dict[str, tuple[float, str]]:
    assert line.reserving
    triangle, future = line.reserving.triangle, line.reserving.future
    known = previous.under(f"TP.origin_paid.{line.name}")
    is_old = np.array([str(origin) in known for origin in triangle.origins])
    before = np.array([previous.amount(f"origin_paid.{line.name}.{origin}") for origin in triangle.origins])
    values = future @ curve.discount_at(np.arange(0.5, future.shape[1], dtype=float))
    expected_claims, remaining, times = previous.carried(line.name, "claim_payments")
    paid = float((triangle.latest - before)[is_old].sum() + expected - expected_claims)
    source = "From the two triangles"
    return {
        "actual": (paid, source if isclose(expected, expected_claims) else _PARTLY_AS_EXPECTED),
        "assumption_changes": (float(values[is_old].sum() - remaining @ curve.discount_at(times)), source),
        "new_business": (float(values[~is_old].sum()), source),
    }
