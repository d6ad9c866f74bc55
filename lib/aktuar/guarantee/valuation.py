"""From a case's `guarantee` to its figures and findings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aktuar.case import Case
from aktuar.case.schema.guarantee import Guarantee
from aktuar.case.schema.liabilities import RunOffYear
from aktuar.curves import Curve
from aktuar.expression import Array, Table, Unit
from aktuar.expression.style import NumberStyle
from aktuar.findings import Finding, InputError, Problem, note, refusal, warning
from aktuar.guarantee import posts
from aktuar.guarantee.hull_white import calibrated
from aktuar.guarantee.scenarios import FromFile, Generator, Source
from aktuar.guarantee.simulation import (
    Estimate,
    Outcome,
    Portfolio,
    Test,
    certain_draws,
    reserve_and_interest,
    simulate,
    without_volatility,
)
from aktuar.members.derivation import run_off
from aktuar.members.study import Study
from aktuar.model import Figure, Kind, Parts, RuleSet, Title, labels_figure, step, workings

POSTS = RuleSet().with_posts_of(posts)
SOURCE = "EIOPA's guidelines 53 to 60"
# With some twenty tests, a sound set of scenarios then fails one about once in a hundred.
ERRORS_ALLOWED = 3.5
# For each year, since a file's figures are rounded.
_ROUNDING = 2e-5
_LARGEST_ERROR, _LARGEST_MISFIT = 0.02, 0.15
_KEY = ("guarantee", "scenarios")
_TESTS = {
    "deflator": ("Deflator at", "The curve", "The mean deflators do not reprice the curve"),
    "assets": ("Deflated assets at", "Expected", "The deflated assets are no martingale"),
    "option": ("Option on one unit", "Closed form", "The options are not repriced"),
}
_simulate, _calibrated = step(simulate), step(calibrated)


def _allowed(test: Test, estimate: Estimate) -> float:
    return ERRORS_ALLOWED * estimate.error + _ROUNDING * test.years * test.target


def _fails(test: Test, estimate: Estimate) -> bool:
    return not abs(estimate.mean - test.target) <= _allowed(test, estimate)


def _run_off_of(name: str, case: Case, study: Study | None) -> Sequence[RunOffYear]:
    if rows := [row for row in case.keys.run_off if row.portfolio == name]:
        return rows
    if study is None or name not in study.present:
        return []
    at, portfolios = (
        case.keys.member_portfolios.index(name),
        {str(key): one for key, one in case.keys.portfolios.items()},
    )
    reserve = float(study.payments.at_guaranteed_rates(study.payments.tariff)[at].sum())
    return (
        run_off(study.payments, at, name, portfolios[name].booked if name in portfolios else reserve) if reserve else []
    )


@dataclass
class Simulated:
    case: Case
    keys: Guarantee
    curve: Curve
    study: Study | None

    def __post_init__(self) -> None:
        # A step is cached on its arguments, and the curve's workings are no input.
        self.curve = Curve(self.curve.spot, "")
        self.portfolios = dict(self._portfolios())
        self.source = self._source()
        quoted = [(row.expiry, row.tenor) for row in self.keys.scenarios.swaptions]
        self.outcome: Outcome = _simulate(self.source, list(self.portfolios.values()), self.curve, quoted)
        self.draws = dict(zip(self.portfolios, self.outcome.draws, strict=True))

    def _portfolios(self) -> Iterator[tuple[str, Portfolio]]:
        problems = []
        for name, keys in self.keys.portfolios.items():
            rows = [row for row in _run_off_of(name, self.case, self.study) if row.provisions]
            if not rows:
                text = f"{name} has no `run_off` and no members; the guarantee is valued year by year"
                problems.append(Problem(self.case.place("guarantee", "portfolios", name), text))
                continue
            columns = np.array([(row.year, row.provisions, row.guaranteed_rate) for row in rows]).T
            volatility = 0 if self.case.scenarios else keys.asset_volatility or 0
            yield (
                name,
                Portfolio(
                    *reserve_and_interest(*columns),
                    volatility,
                    keys.buffer,
                    keys.buffer_cap,
                    keys.covers_negative_return,
                ),
            )
        if problems:
            raise InputError(problems)

    def _source(self) -> Source:
        keys, years = self.keys.scenarios, max(len(one.reserve) for one in self.portfolios.values())
        if file := self.case.scenarios:
            if len(file.deflators) < years:
                raise refusal(
                    file.name, f"the scenarios end after {len(file.deflators)} years; the run-off takes {years}"
                )
            return FromFile(file)
        if "file" in keys.model_fields_set:
            raise refusal(self.case.place(*_KEY, "file"), "the table has no rows")
        quotes = [(row.expiry, row.tenor, row.normal_volatility) for row in keys.swaptions]
        model = _calibrated(self.curve, quotes, keys.mean_reversion, keys.rate_volatility)
        return Generator(model, keys.correlation, keys.count, keys.seed)

    @cached_property
    def parts(self) -> Parts:
        layout = {"simulated": tuple(self.portfolios)}
        features = ["generator" if isinstance(self.source, Generator) else "scenario_file"]
        features += ["simulated_p3"] * (self.case.keys.rules == "no-2018") + ["swaptions"] * bool(self._misfits)
        figures = [*self._of_the_scenarios(), *self._of_the_tests(), *self._of_the_portfolios()]
        return Parts(POSTS, figures, layout | dict.fromkeys(features, ()), lambda _: SOURCE)

    @cached_property
    def values(self) -> dict[str, float]:
        model = self.parts.model()
        return {name: model[f"time_value.{name}"].number for name in self.portfolios}

    @property
    def step_name(self) -> str:
        if isinstance(self.source, FromFile):
            return f"{self.source.size:,} scenarios from {self.source.file.name}"
        return f"Simulation of {self.source.size:,} scenarios with seed {self.source.seed}"

    def _figure(
        self,
        name: str,
        title: Title,
        unit: Unit,
        value: float | Array,
        column: str | None = None,
        rows: Table | None = None,
    ) -> Figure:
        number = np.atleast_1d(np.asarray(value, float))
        return Figure(
            **vars(title),
            name=name,
            unit=unit,
            value=number,
            column=column,
            rows=rows,
            kind=Kind.STEP,
            source=self.step_name,
        )

    def _setting(
        self, key: tuple[str, ...], symbol: str, label: str, unit: Unit, value: float, column: str | None = None
    ) -> Figure:
        figure = self._figure(f"simulated_{key[-1]}", Title(f"GV.{key[-1]}", symbol, label), unit, value, column)
        if self.case.tree.find(key):
            return replace(figure, kind=Kind.INPUT, source=self.case.place(*key))
        if key[-1] in ("mean_reversion", "rate_volatility"):
            return replace(figure, source=f"Calibrated to {self.case.place(*_KEY, 'swaptions')}")
        return replace(figure, kind=Kind.DEFAULT, source="Not given")

    @cached_property
    def _misfits(self) -> list[tuple[str, float, float]]:
        if not isinstance(self.source, Generator):
            return []
        rows = sorted(self.keys.scenarios.swaptions, key=lambda row: (row.expiry, row.tenor))
        fitted = self.source.model.normal_volatility
        return [(f"{row.expiry} × {row.tenor}", row.normal_volatility, fitted(row.expiry, row.tenor)) for row in rows]

    def _of_the_scenarios(self) -> Iterator[Figure]:
        yield self._figure("scenario_count", Title("GV.count", "n", "Scenarios"), Unit.NUMBER, self.source.size)
        if not isinstance(self.source, Generator):
            return
        model = self.source.model
        yield self._setting((*_KEY, "seed"), "", "Seed", Unit.NUMBER, self.source.seed)
        yield self._setting((*_KEY, "mean_reversion"), "a", "Mean reversion", Unit.NUMBER, model.mean_reversion)
        yield self._setting(
            (*_KEY, "rate_volatility"), "σ_r", "Volatility of the short rate", Unit.RATE, model.volatility
        )
        yield self._setting(
            (*_KEY, "correlation"), "ρ", "Correlation with the assets", Unit.NUMBER, self.source.correlation
        )
        if self._misfits:
            labels, quoted, fitted = zip(*self._misfits, strict=True)
            columns = {
                "quoted": ("Quoted", Unit.RATE, quoted),
                "fitted": ("In the model", Unit.RATE, fitted),
                "miss": ("Difference", Unit.RATE, np.subtract(fitted, quoted)),
            }
            yield from workings(
                "GV",
                "swaption",
                Table("Expiry × tenor", labels, keyed=False),
                self.case.place(*_KEY, "swaptions"),
                columns,
            )

    def _of_the_tests(self) -> Iterator[Figure]:
        for kind, (heading, against, _) in _TESTS.items():
            if tests := {test: found for test, found in self.outcome.tests.items() if test.kind == kind}:
                rows = Table(heading, tuple(test.label for test in tests), keyed=False)
                means, allowed = np.array([(found.mean, _allowed(test, found)) for test, found in tests.items()]).T
                columns = {
                    "target": (against, Unit.NUMBER, [test.target for test in tests]),
                    "mean": ("Simulated", Unit.NUMBER, means),
                    "low": ("From", Unit.NUMBER, means - allowed),
                    "high": ("To", Unit.NUMBER, means + allowed),
                }
                yield from workings("GV", kind, rows, self.step_name, columns)
                outcomes = ("Failed" if _fails(*one) else "Passed" for one in tests.items())
                yield labels_figure(f"{kind}_outcome", Title("", "", "Outcome"), rows, outcomes, self.step_name)

    @cached_property
    def gaps_without_volatility(self) -> tuple[float, float]:
        """The generator's largest miss of the curve, and the largest time value, when nothing varies."""
        speed = self.source.model.mean_reversion if isinstance(self.source, Generator) else 0
        still = [replace(one, volatility=0) for one in self.portfolios.values()]
        outcome = simulate(replace(without_volatility(self.curve, speed), count=4), still, self.curve)
        misses = [abs(found.mean - test.target) for test, found in outcome.tests.items()]
        return max(misses), max(
            abs(found[-1].mean - one) for found, one in zip(outcome.draws, self._certain.values(), strict=True)
        )

    @cached_property
    def _certain(self) -> Mapping[str, float]:
        return dict(zip(self.portfolios, certain_draws(self.curve, list(self.portfolios.values())), strict=True))

    def _of_the_portfolios(self) -> Iterator[Figure]:
        error = Title("P.3.error" if self.case.keys.rules == "no-2018" else "GV.error", "s", "Standard error")
        for name, one in self.portfolios.items():
            key, years = (
                ("guarantee", "portfolios", name),
                Table("Year", tuple(map(str, range(1, len(one.reserve) + 1)))),
            )
            if isinstance(self.source, Generator):
                yield self._setting(
                    (*key, "asset_volatility"), "σ", "Volatility of the assets", Unit.RATE, one.volatility, name
                )
            yield self._setting((*key, "buffer"), "B_0", "Buffer today", Unit.AMOUNT, one.buffer, name)
            yield self._setting(
                (*key, "buffer_cap"), "c", "Cap on additions, as a share of the reserve", Unit.RATE, one.cap, name
            )
            yield self._setting(
                (*key, "covers_negative_return"),
                "",
                "1 if the buffer covers a negative return",
                Unit.NUMBER,
                one.covers_negative_return,
                name,
            )
            for part, symbol, label in (("reserve", "V", "Reserve"), ("interest", "G", "Guaranteed interest")):
                yearly = self._figure(
                    f"simulated_{part}",
                    Title(f"GV.{part}", symbol, label),
                    Unit.AMOUNT,
                    getattr(one, part),
                    name,
                    years,
                )
                yield replace(yearly, source=f"The run-off of {name}")
            whole = self.draws[name][-1]
            yield self._figure(
                "mean_draw", Title("GV.mean_draw", "E", "Mean deflated draw on equity"), Unit.AMOUNT, whole.mean, name
            )
            certain = self._figure(
                "certain_draw",
                Title("GV.certain_draw", "E_0", "Draw without volatility"),
                Unit.AMOUNT,
                self._certain[name],
                name,
            )
            yield replace(certain, source="The one scenario of the forward rates")
            yield self._figure("simulation_error", error, Unit.AMOUNT, whole.error, name)
            yield from self._convergence(name)

    def _convergence(self, name: str) -> Iterator[Figure]:
        estimates, each = self.draws[name], self.source.size // self.source.draws
        rows = Table("Scenarios", tuple(str(each * one.count) for one in estimates))
        means, allowed = np.array([(one.mean - self._certain[name], ERRORS_ALLOWED * one.error) for one in estimates]).T
        for part, label, values in (
            ("so_far", "Time value", means),
            ("low", "From", means - allowed),
            ("high", "To", means + allowed),
        ):
            yield self._figure(f"converging_{part}", Title(f"GV.{part}", "", label), Unit.AMOUNT, values, name, rows)

    def findings(self, style: NumberStyle) -> Iterator[Finding]:
        where, keys = "guarantee.scenarios", self.keys.scenarios
        for kind, (*_, text) in _TESTS.items():
            if failed := [
                test.label.lower()
                for test, found in self.outcome.tests.items()
                if test.kind == kind and _fails(test, found)
            ]:
                yield warning(
                    where, f"{text} ({'; '.join(failed)}), so the guarantee's value is not market-consistent."
                )
        for name, estimates in self.draws.items():
            value, error = self.values[name], estimates[-1].error
            if error > _LARGEST_ERROR * value and error > 1e-12 * self.portfolios[name].reserve[0]:
                said = [style.with_unit(amount, Unit.AMOUNT) for amount in (value, error)]
                text = f"The time value of {name} is {said[0]}, with a standard error of {said[1]}."
                needed = _rounded_up(self.source.size * (error / (_LARGEST_ERROR * value)) ** 2) if value else 0
                yield warning(
                    f"{where}.count",
                    f"{text} "
                    + (
                        f"An error of 2 % needs about {needed:,} scenarios."
                        if needed
                        else "More scenarios would tell whether it is above zero."
                    ),
                )
        if missed := [label for label, quoted, fitted in self._misfits if abs(fitted / quoted - 1) > _LARGEST_MISFIT]:
            yield warning(
                f"{where}.swaptions",
                f"The model misses these volatilities by over {_LARGEST_MISFIT * 100:g} %: {', '.join(missed)}.",
            )
        has_own = keys.model_fields_set - {"file"} or any(one.asset_volatility for one in self.keys.portfolios.values())
        if self.case.scenarios and has_own:
            yield note(
                where, "The scenarios are the file's, so the generator's settings and the volatilities are not used."
            )
        yield from self._unused(style)

    def _unused(self, style: NumberStyle) -> Iterator[Finding]:
        keys, capital = self.case.keys, self.case.keys.capital
        if keys.rules == "eiopa" and keys.technical_provisions:
            named = {line.guarantee for line in keys.technical_provisions.lines.values()}
            for name in (name for name in self.portfolios if name not in named):
                yield warning(
                    f"guarantee.portfolios.{name}",
                    f"No line says `guarantee: {name}`, so this value is not in the provisions.",
                )
            return
        held = (
            capital.buffer_fund
            + capital.additional_reserves_one_year
            + capital.additional_reserves_other
            + capital.market_value_reserve
        )
        if (used := sum(one.buffer for one in self.portfolios.values())) > held * (1 + 1e-9):
            said = style.with_unit(used, Unit.AMOUNT), style.with_unit(held, Unit.AMOUNT)
            yield warning(
                "guarantee.portfolios", f"The simulation starts with buffers of {said[0]}, and the fund has {said[1]}."
            )


def _rounded_up(count: float) -> int:
    """To two digits."""
    unit = 10 ** (len(str(int(count))) - 2)
    return int(math.ceil(count / unit) * unit)
