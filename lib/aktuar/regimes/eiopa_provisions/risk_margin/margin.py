"""The run-off that the risk margin rests on, and which methods the case allows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.findings import refusal
from aktuar.engine.messages import worded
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
    # By line, and the case's own without its adjustment.
    curves: Mapping[str, Curve]
    basic: Curve

    def __post_init__(self) -> None:
        self._lines = self.model.layout["tp_lines"]
        self._net = {line: net_run_off(self.model, line) for line in self._lines}
        self._horizon = max(len(self.keys.table), *(int(net.years.max()) + 1 for net in self._net.values()))
        self.conditions = list(self._conditions())
        self._barring = [condition for condition in self.conditions if condition.is_binding and not condition.holds]
        if faults := [fault.text for fault in self._barring if fault.method == self.keys.method]:
            text = f"guideline 62 does not allow method {self.keys.method} here. Its condition is: {faults[0]}"
            raise refusal(self.case.place(*KEY, "method"), text.rstrip("."))

    def run_off(self, *lines: str) -> Array:
        """The value at each year's start of the net payments after it."""
        values = np.zeros(self._horizon)
        for line in lines or self._lines:
            left = np.cumsum(self._net[line].values_by_year[::-1])[::-1]
            values[: len(left)] += left / self.curves[line].discount_at(np.arange(len(left), dtype=float))
        return values

    def duration(self, is_gross: bool = False) -> float:
        by_line = [gross_run_off(self.model, line) if is_gross else self._net[line] for line in self._lines]
        timed = sum((each.times * each.amounts) @ each.discount ** (1 + 1 / each.times) for each in by_line)
        return float(timed / (sum(each.value for each in by_line) or np.nan))

    @cached_property
    def _carriers(self) -> Array:
        """By risk and year: the best estimate that the risk runs off with."""
        return np.array([self.run_off(risk.line) if risk.line else self.run_off() for risk in self.keys.risks])

    @cached_property
    def risks_by_year(self) -> Array:
        today = np.array([risk.scr for risk in self.keys.risks])
        return np.asarray(today[:, np.newaxis] * np.maximum(self._carriers / self._carriers[:, :1], 0))

    @cached_property
    def _parts_of_requirement(self) -> Array:
        """By risk and year: what the risk bears of method 1's requirement, once the risks are aggregated."""
        risks = self.risks_by_year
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
        has_risks = self.keys.risks or self.case.keys.derives_run_off
        given = {"given": self.keys.table, "1": has_risks, "2": has_scr, "3": has_scr, "4": has_shares}
        return [method for method, has in given.items() if has]

    @property
    def methods(self) -> list[str]:
        barred = {condition.method for condition in self._barring}
        return [method for method in self._offered if method not in barred]

    def _conditions(self) -> Iterator[Condition]:
        offered, whole = self._offered, self.run_off()
        if self.keys.risks:
            now = self._carriers[:, :1]
            yield Condition("1", "Each risk's line has a best estimate to run off with.", bool(now.all()), True)
            text = "That best estimate keeps its sign. The risk is taken as zero where it does not."
            yield Condition("1", text, bool((self._carriers * now >= -_ROUNDING * now**2).all()))
        if "2" in offered:
            is_positive = whole[0] > 0 and whole.min() >= -_ROUNDING * whole[0]
            yield Condition("2", "The net best estimate is positive now, and never turns negative.", is_positive, True)
        if "3" in offered:
            duration = self.duration()
            text = worded("The modified duration is meaningful: from 0 to {years} years.", years=_LONGEST_DURATION)
            yield Condition("3", text, 0 < duration <= _LONGEST_DURATION, True)
            text = worded("It is the same gross and net of reinsurance, within {gap:g %}.", gap=_LARGEST_DURATION_GAP)
            gap = abs(self.duration(is_gross=True) - duration)
            yield Condition("3", text, gap <= _LARGEST_DURATION_GAP * abs(duration))
        for method in sorted({"2", "3"} & set(offered)):
            text = worded(
                "The mix of lines moves by at most {points:g} points until half has run off.",
                points=_LARGEST_DRIFT * 100,
            )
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
        net, basic = make.of("The lines' net payments"), make.of("The curve without volatility adjustment")
        if "3" in methods:
            yield net("net_duration", "Dur", "Modified duration, net", Unit.YEARS, self.duration())
            yield basic("first_rate", "r_1", "One-year rate", Unit.RATE, self.basic.spot[0])
        if not {"given", "1", "2"} & set(methods):
            return
        rows = years(self._horizon, 0)
        discount = self.basic.discount_at(rows.numbers + 1)
        yield helper("elapsed", rows.numbers, "t", "Years from now", rows)
        yield net.over(rows)("run_off", "BE_t", "Net best estimate then", Unit.AMOUNT, self.run_off())
        yield basic.over(rows)("basic_discount", "v", "Discount from the year's end", Unit.NUMBER, discount)
        if "given" in methods:
            given = np.bincount([row.year for row in keys.table], [row.scr for row in keys.table], self._horizon)
            typed = make.typed((*KEY, "table")).over(rows)
            yield typed("scr_given", "SCR_0", "Projected requirement", Unit.AMOUNT, given)
        if "1" in methods and keys.risks:
            aggregated = make.of(f"Aggregated from {self.case.place(*KEY, 'risks')}").over(rows)
            requirement = self._parts_of_requirement.sum(axis=0)
            yield aggregated("scr_1", "SCR_1", "Requirement by method 1", Unit.AMOUNT, requirement)
            names = tuple(f"{risk.name}, {risk.line or 'all lines'}" for risk in keys.risks)
            risks = make.typed((*KEY, "risks")).over(Table("Risk, and the line that it runs off with", names, False))
            yield risks("risks", "", "Requirement today", Unit.AMOUNT, [risk.scr for risk in keys.risks])
