"""The run-off that the risk margin rests on, and which methods the case allows."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.findings import refusal
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.conflicts import correlation_matrix
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker, helper, years
from aktuar.regimes.eiopa_provisions.keys import RiskMargin
from aktuar.regimes.eiopa_provisions.risk_margin.run_off import gross_run_off, net_run_off

KEY = (*ROOT, "risk_margin")
_ROUNDING = 1e-9
# Our own limits for "about the same" in guideline 62, which gives none.
_LARGEST_DRIFT, _LARGEST_DURATION_GAP, _LONGEST_DURATION = 0.2, 0.1, 50


@dataclass(frozen=True)
class Condition:
    method: str
    text: str
    holds: bool
    # Whether the method cannot be used without it.
    is_binding: bool = False


@dataclass
class Margin:
    """`model` has the best estimates."""

    case: Case
    keys: RiskMargin
    model: Model
    curve: Curve
    basic: Curve
    conditions: list[Condition] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._lines = self.model.layout["tp_lines"]
        self._net = {line: net_run_off(self.model, line) for line in self._lines}
        self._horizon = max(len(self.keys.table), *(len(times) for times, _ in self._net.values()))
        self.conditions = list(self._conditions())
        failed = (one for one in self.conditions if one.method == self.keys.method and one.is_binding and not one.holds)
        if fault := next(failed, None):
            text = f"guideline 62 does not allow method {fault.method} here. Its condition is: {fault.text}"
            raise refusal(self.case.place(*KEY, "method"), text.rstrip("."))

    def run_off(self, *lines: str) -> Array:
        """The value at each year's start of the net payments after it."""
        found = np.zeros(self._horizon)
        for times, payments in map(self._net.__getitem__, lines or self._lines):
            found[: len(times)] += np.cumsum((payments * self.curve.discount_at(times))[::-1])[::-1]
        return found / self.curve.discount_at(np.arange(self._horizon, dtype=float))

    def duration(self, is_gross: bool = False) -> float:
        by_line = [gross_run_off(self.model, line) if is_gross else self._net[line] for line in self._lines]
        times, payments = map(np.concatenate, zip(*by_line, strict=True))
        discount = self.curve.discount_at(times)
        return float((times * payments * discount ** (1 + 1 / times)).sum() / ((payments * discount).sum() or np.nan))

    @cached_property
    def _parts_of_requirement(self) -> Array:
        """By risk and year: what the risk bears of method 1's requirement, once the risks are aggregated."""
        carriers = np.array([self.run_off(*filter(None, [risk.line])) for risk in self.keys.risks])
        today = np.array([risk.scr for risk in self.keys.risks])
        risks = today[:, np.newaxis] * np.maximum(carriers / carriers[:, :1], 0)
        covariances = risks * (correlation_matrix(self.keys) @ risks)
        requirement = np.sqrt(np.maximum(covariances.sum(axis=0), 0))
        return np.asarray(covariances / np.where(requirement > 0, requirement, np.inf))

    def contributions(self) -> list[float]:
        """Each risk's part of method 1's margin, per unit of the cost of capital."""
        elapsed = np.arange(self._horizon, dtype=float)
        weights = np.maximum(self.model["tp_decay"].number ** elapsed, self.model["tp_lowest_weight"].number)
        return list(self._parts_of_requirement @ (weights * self.basic.discount_at(elapsed + 1)))

    @cached_property
    def _offered(self) -> list[str]:
        """The methods that the case has the inputs for."""
        has_scr = self.keys.scr is not None or self.case.keys.derives_scr
        has_shares = all(self.model.find("tp_margin_share", line) is not None for line in self._lines)
        given = {"given": self.keys.table, "1": self.keys.risks, "2": has_scr, "3": has_scr, "4": has_shares}
        return [method for method, has in given.items() if has]

    @property
    def methods(self) -> list[str]:
        barred = {one.method for one in self.conditions if one.is_binding and not one.holds}
        return [method for method in self._offered if method not in barred]

    def _conditions(self) -> Iterator[Condition]:
        offered, whole = self._offered, self.run_off()
        if "1" in offered:
            carriers = [self.run_off(*filter(None, [risk.line])) for risk in self.keys.risks]
            yield Condition(
                "1", "Each risk's line has a best estimate to run off with.", all(one[0] for one in carriers), True
            )
            keeps_sign = all((one * one[0] >= -_ROUNDING * one[0] ** 2).all() for one in carriers)
            yield Condition(
                "1", "That best estimate keeps its sign. The risk is taken as zero where it does not.", keeps_sign
            )
        if "2" in offered:
            is_positive = whole[0] > 0 and whole.min() >= -_ROUNDING * whole[0]
            yield Condition("2", "The net best estimate is positive now, and never turns negative.", is_positive, True)
        if "3" in offered:
            duration = self.duration()
            yield Condition(
                "3",
                f"The modified duration is meaningful: from 0 to {_LONGEST_DURATION} years.",
                0 < duration <= _LONGEST_DURATION,
                True,
            )
            is_close = abs(self.duration(is_gross=True) - duration) <= _LARGEST_DURATION_GAP * abs(duration)
            yield Condition(
                "3", f"It is the same gross and net of reinsurance, within {_LARGEST_DURATION_GAP * 100:g} %.", is_close
            )
        for method in sorted({"2", "3"} & set(offered)):
            text = f"The mix of lines moves by at most {_LARGEST_DRIFT * 100:g} points until half has run off."
            yield Condition(method, text, self._drift() <= _LARGEST_DRIFT)
        if "4" in offered:
            is_positive = all(self.run_off(line)[0] >= 0 for line in self._lines)
            yield Condition("4", "No line has a negative net best estimate.", is_positive, True)
            yield Condition("4", "The case has the inputs for no higher method.", offered == ["4"])

    def _drift(self) -> float:
        sizes = np.abs([self.run_off(line) for line in self._lines])
        early = sizes[:, (sizes.sum(axis=0) >= sizes[:, 0].sum() / 2) & sizes.any(axis=0)]
        shares = early / early.sum(axis=0)
        return float(np.abs(shares - shares[:, :1]).max(initial=0))

    def figures(self) -> Iterator[Figure]:
        make, keys, methods = Maker(self.case), self.keys, self.methods
        if keys.scr is not None:
            yield make.typed((*KEY, "scr"))("scr", "SCR", "Requirement today", Unit.AMOUNT, keys.scr)
        source = "The curve without volatility adjustment"
        if "3" in methods:
            yield make.of("The lines' net payments")(
                "net_duration", "Dur", "Modified duration, net", Unit.YEARS, self.duration()
            )
            yield make.of(source)("first_rate", "r_1", "One-year rate", Unit.RATE, self.basic.spot[0])
        if not {"given", "1", "2"} & set(methods):
            return
        rows, elapsed = years(self._horizon, 0), np.arange(self._horizon, dtype=float)
        yearly = make.over(rows)
        yield helper("elapsed", elapsed, "t", "Years from now", rows)
        yield yearly.of("The lines' net payments")(
            "run_off", "BE_t", "Net best estimate then", Unit.AMOUNT, self.run_off()
        )
        yield yearly.of(source)(
            "basic_discount", "v", "Discount from the year's end", Unit.NUMBER, self.basic.discount_at(elapsed + 1)
        )
        if "given" in methods:
            given = np.bincount([row.year for row in keys.table], [row.scr for row in keys.table], self._horizon)
            yield yearly.typed((*KEY, "table"))(
                "scr_given", "SCR_0", "Projected requirement", Unit.AMOUNT, given.astype(float)
            )
        if "1" in methods:
            today = np.array([risk.scr for risk in keys.risks])
            aggregated = self._parts_of_requirement.sum(axis=0)
            yield yearly.of(f"Aggregated from {self.case.place(*KEY, 'risks')}")(
                "scr_1", "SCR_1", "Requirement by method 1", Unit.AMOUNT, aggregated
            )
            names = Table(
                "Risk, and the line that it runs off with",
                tuple(f"{risk.name}, {risk.line or 'all lines'}" for risk in keys.risks),
                keyed=False,
            )
            yield make.typed((*KEY, "risks")).over(names)("risks", "", "Requirement today", Unit.AMOUNT, today)
