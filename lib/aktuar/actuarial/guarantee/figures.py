"""A simulation as figures and posts, to be joined to a case's model."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from aktuar.actuarial.guarantee import posts
from aktuar.actuarial.guarantee.checks import ERRORS_ALLOWED, fails, margin_of
from aktuar.actuarial.guarantee.scenarios import Generator
from aktuar.actuarial.guarantee.valuation import SCENARIOS, Simulated
from aktuar.engine import Figure, Kind, Position, RuleSet, Title, labels_figure, workings
from aktuar.engine.expression import Table, Unit

POSTS = RuleSet().with_posts_of(posts)
_SOURCE = "EIOPA's guidelines 53 to 60"
_TESTS = {
    "deflator": ("Deflator at", "The curve"),
    "assets": ("Deflated assets at", "Expected"),
    "option": ("Option on one unit", "Closed form"),
}
_SETTINGS = {
    "seed": ("", "Seed", Unit.NUMBER),
    "mean_reversion": ("a", "Mean reversion", Unit.NUMBER),
    "rate_volatility": ("σ_r", "Volatility of the short rate", Unit.RATE),
    "correlation": ("ρ", "Correlation with the assets", Unit.NUMBER),
    "asset_volatility": ("σ", "Volatility of the assets", Unit.RATE),
    "buffer": ("B_0", "Buffer today", Unit.AMOUNT),
    "buffer_cap": ("c", "Cap on additions, as a share of the reserve", Unit.RATE),
    "covers_negative_return": ("", "1 if the buffer covers a negative return", Unit.NUMBER),
}


def guarantee_position(simulated: Simulated) -> Position:
    features = ["generator" if isinstance(simulated.source, Generator) else "scenario_file"]
    if simulated.misfits:
        features.append("swaptions")
    figures = [*_of_the_scenarios(simulated), *_of_the_tests(simulated)]
    for name in simulated.portfolios:
        figures += [*_of_the_terms(simulated, name), *_of_the_draws(simulated, name)]
    layout = {"simulated": tuple(simulated.portfolios)} | dict.fromkeys(features, ())
    return Position(POSTS, figures, layout, lambda _: _SOURCE)


def time_values(simulated: Simulated) -> dict[str, float]:
    model = guarantee_position(simulated).model()
    return {name: model[f"time_value.{name}"].number for name in simulated.portfolios}


def _setting(simulated: Simulated, name: str, value: float, portfolio: str | None = None) -> Figure:
    key = ("guarantee", "portfolios", portfolio, name) if portfolio else (*SCENARIOS, name)
    if simulated.case.tree.find(key):
        kind, source = Kind.INPUT, simulated.case.place(*key)
    elif name in ("mean_reversion", "rate_volatility"):
        kind, source = Kind.STEP, f"Calibrated to {simulated.case.place(*SCENARIOS, 'swaptions')}"
    else:
        kind, source = Kind.DEFAULT, "Not given"
    symbol, label, unit = _SETTINGS[name]
    title = Title(f"GV.{name}", symbol, label)
    return Figure.of(f"simulated_{name}", title, unit, value, source, column=portfolio, kind=kind)


def _of_the_scenarios(simulated: Simulated) -> Iterator[Figure]:
    source = simulated.source
    title = Title("GV.count", "n", "Scenarios")
    yield Figure.of("scenario_count", title, Unit.NUMBER, source.size, simulated.step_name)
    if isinstance(source, Generator):
        yield _setting(simulated, "seed", source.seed)
        yield _setting(simulated, "mean_reversion", source.model.mean_reversion)
        yield _setting(simulated, "rate_volatility", source.model.volatility)
        yield _setting(simulated, "correlation", source.correlation)
    if simulated.misfits:
        labels, quoted, fitted = zip(*simulated.misfits, strict=True)
        columns = {
            "quoted": ("Quoted", Unit.RATE, quoted),
            "fitted": ("In the model", Unit.RATE, fitted),
            "miss": ("Difference", Unit.RATE, np.subtract(fitted, quoted)),
        }
        rows = Table("Expiry × tenor", labels, keyed=False)
        yield from workings("GV", "swaption", rows, simulated.case.place(*SCENARIOS, "swaptions"), columns)


def _of_the_tests(simulated: Simulated) -> Iterator[Figure]:
    for kind, (heading, against) in _TESTS.items():
        if tests := {test: estimate for test, estimate in simulated.outcome.tests.items() if test.kind == kind}:
            rows = Table(heading, tuple(test.label for test in tests), keyed=False)
            means = np.array([estimate.mean for estimate in tests.values()])
            allowed = np.array([margin_of(test, estimate) for test, estimate in tests.items()])
            columns = {
                "target": (against, Unit.NUMBER, [test.target for test in tests]),
                "mean": ("Simulated", Unit.NUMBER, means),
                "low": ("From", Unit.NUMBER, means - allowed),
                "high": ("To", Unit.NUMBER, means + allowed),
            }
            yield from workings("GV", kind, rows, simulated.step_name, columns)
            outcomes = ("Failed" if fails(test, estimate) else "Passed" for test, estimate in tests.items())
            yield labels_figure(f"{kind}_outcome", Title("", "", "Outcome"), rows, outcomes, simulated.step_name)


def _of_the_terms(simulated: Simulated, name: str) -> Iterator[Figure]:
    portfolio = simulated.portfolios[name]
    if isinstance(simulated.source, Generator):
        yield _setting(simulated, "asset_volatility", portfolio.volatility, name)
    yield _setting(simulated, "buffer", portfolio.buffer, name)
    yield _setting(simulated, "buffer_cap", portfolio.cap, name)
    yield _setting(simulated, "covers_negative_return", portfolio.covers_negative_return, name)
    years, source = Table("Year", tuple(map(str, range(1, len(portfolio.reserve) + 1)))), f"The run-off of {name}"
    for part, symbol, label in (("reserve", "V", "Reserve"), ("interest", "G", "Guaranteed interest")):
        title = Title(f"GV.{part}", symbol, label)
        yield Figure.of(f"simulated_{part}", title, Unit.AMOUNT, getattr(portfolio, part), source, years, name)


def _of_the_draws(simulated: Simulated, name: str) -> Iterator[Figure]:
    estimates, certain = simulated.draws[name], simulated.certain[name]
    amount = partial(Figure.of, unit=Unit.AMOUNT, source=simulated.step_name, column=name)
    yield amount("mean_draw", Title("GV.mean_draw", "E", "Mean deflated draw on equity"), value=estimates[-1].mean)
    title = Title("GV.certain_draw", "E_0", "Draw without volatility")
    yield amount("certain_draw", title, value=certain, source="The one scenario of the forward rates")
    title = Title("GV.error", "s", "Standard error")
    yield amount("simulation_error", title, value=estimates[-1].error)

    per_draw = simulated.source.size // simulated.source.draws
    rows = Table("Scenarios", tuple(str(per_draw * estimate.count) for estimate in estimates))
    means, margins = np.array([(estimate.mean - certain, ERRORS_ALLOWED * estimate.error) for estimate in estimates]).T
    for part, label, side in (("so_far", "Time value", 0), ("low", "From", -1), ("high", "To", 1)):
        yield amount(f"converging_{part}", Title(f"GV.{part}", "", label), value=means + side * margins, rows=rows)
