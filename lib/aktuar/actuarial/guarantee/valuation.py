"""From a case's `guarantee` to its portfolios, its scenarios and their outcome."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee import simulation
from aktuar.actuarial.guarantee.hull_white import calibrated
from aktuar.actuarial.guarantee.keys import Guarantee
from aktuar.actuarial.guarantee.scenarios import FromFile, Generator, Source
from aktuar.actuarial.guarantee.simulation import Portfolio, certain_draws, simulate, without_volatility
from aktuar.actuarial.members.derivation import run_off
from aktuar.actuarial.members.study import Study
from aktuar.actuarial.run_off import RunOffYear
from aktuar.engine import step
from aktuar.engine.findings import InputError, Problem, refusal

SCENARIOS = ("guarantee", "scenarios")
_simulate, _calibrated = step(simulate), step(calibrated)


def _run_off_of(name: str, case: Case, study: Study | None) -> Sequence[RunOffYear]:
    if rows := [row for row in case.keys.run_off if row.portfolio == name]:
        return rows
    if study is None or name not in study.present:
        return []
    at, booked = case.keys.member_portfolios.index(name), case.keys.booked_provisions(name)
    reserve = float(study.payments.at_guaranteed_rates(study.payments.tariff)[at].sum())
    return run_off(study.payments, at, name, reserve if booked is None else booked) if reserve else []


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
        self.outcome = _simulate(self.source, list(self.portfolios.values()), self.curve, quoted)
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
            reserve, interest = simulation.reserve_and_interest(*columns)
            buffer = keys.buffer, keys.buffer_cap, keys.covers_negative_return
            yield name, Portfolio(reserve, interest, volatility, *buffer)
        if problems:
            raise InputError(problems)

    def _source(self) -> Source:
        keys, years = self.keys.scenarios, max(len(portfolio.reserve) for portfolio in self.portfolios.values())
        if file := self.case.scenarios:
            if len(file.deflators) < years:
                text = f"the scenarios end after {len(file.deflators)} years; the run-off takes {years}"
                raise refusal(file.name, text)
            return FromFile(file)
        if "file" in keys.model_fields_set:
            raise refusal(self.case.place(*SCENARIOS, "file"), "the table has no rows")
        quotes = [(row.expiry, row.tenor, row.normal_volatility) for row in keys.swaptions]
        model = _calibrated(self.curve, quotes, keys.mean_reversion, keys.rate_volatility)
        return Generator(model, keys.correlation, keys.count, keys.seed)

    @property
    def step_name(self) -> str:
        if isinstance(self.source, FromFile):
            return f"{self.source.size:,} scenarios from {self.source.file.name}"
        return f"Simulation of {self.source.size:,} scenarios with seed {self.source.seed}"

    @cached_property
    def misfits(self) -> list[tuple[str, float, float]]:
        if not isinstance(self.source, Generator):
            return []
        rows = sorted(self.keys.scenarios.swaptions, key=lambda row: (row.expiry, row.tenor))
        fitted = self.source.model.normal_volatility
        return [(f"{row.expiry} × {row.tenor}", row.normal_volatility, fitted(row.expiry, row.tenor)) for row in rows]

    @cached_property
    def gaps_without_volatility(self) -> tuple[float, float]:
        """The generator's largest miss of the curve, and the largest time value, when nothing varies."""
        speed = self.source.model.mean_reversion if isinstance(self.source, Generator) else 0
        still = [replace(portfolio, volatility=0) for portfolio in self.portfolios.values()]
        outcome = simulate(replace(without_volatility(self.curve, speed), count=4), still, self.curve)
        misses = [abs(estimate.mean - test.target) for test, estimate in outcome.tests.items()]
        draws = zip(outcome.draws, self.certain.values(), strict=True)
        return max(misses), max(abs(estimates[-1].mean - certain) for estimates, certain in draws)

    @cached_property
    def certain(self) -> Mapping[str, float]:
        return dict(zip(self.portfolios, certain_draws(self.curve, list(self.portfolios.values())), strict=True))
