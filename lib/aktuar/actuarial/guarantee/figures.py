"""A simulation as figures and posts, to be joined to a case's model."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from aktuar.actuarial.guarantee import posts
from aktuar.actuarial.guarantee.checks import ERRORS_ALLOWED, fails, margin_of
from aktuar.actuarial.guarantee.scenarios import Generator
from aktuar.actuarial.guarantee.valuation import SCENARIOS, Simulated
from aktuar.engine import Figure, Kind, Position, RuleSet, Title, labels_figure, workings
from aktuar.engine.expression import Array, Table, Unit

POSTS = RuleSet().with_posts_of(posts)
_SOURCE = "EIOPA's guidelines 53 to 60"
_TESTS = {
    "deflator": ("Deflator at", "The curve"),
    "assets": ("Deflated assets at", "Expected"),
    "option": ("Option on one unit", "Closed form"),
}


def guarantee_position(simulated: Simulated) -> Position:
    features = ["generator" if isinstance(simulated.source, Generator) else "scenario_file"]
    features += ["swaptions"] * bool(simulated.misfits)
    figures = [*_of_the_scenarios(simulated), *_of_the_tests(simulated), *_of_the_portfolios(simulated)]
    return Position(
        POSTS, figures, {"simulated": tuple(simulated.portfolios)} | dict.fromkeys(features, ()), lambda _: _SOURCE
    )


def time_values(simulated: Simulated) -> dict[str, float]:
    model = guarantee_position(simulated).model()
    return {name: model[f"time_value.{name}"].number for name in simulated.portfolios}


def _figure(
    simulated: Simulated,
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
        source=simulated.step_name,
    )


def _setting(
    simulated: Simulated,
    key: tuple[str, ...],
    symbol: str,
    label: str,
    unit: Unit,
    value: float,
    column: str | None = None,
) -> Figure:
    figure = _figure(simulated, f"simulated_{key[-1]}", Title(f"GV.{key[-1]}", symbol, label), unit, value, column)
    if simulated.case.tree.find(key):
        return replace(figure, kind=Kind.INPUT, source=simulated.case.place(*key))
    if key[-1] in ("mean_reversion", "rate_volatility"):
        return replace(figure, source=f"Calibrated to {simulated.case.place(*SCENARIOS, 'swaptions')}")
    return replace(figure, kind=Kind.DEFAULT, source="Not given")


def _of_the_scenarios(simulated: Simulated) -> Iterator[Figure]:
    yield _figure(simulated, "scenario_count", Title("GV.count", "n", "Scenarios"), Unit.NUMBER, simulated.source.size)
    if not isinstance(simulated.source, Generator):
        return
    model = simulated.source.model
    yield _setting(simulated, (*SCENARIOS, "seed"), "", "Seed", Unit.NUMBER, simulated.source.seed)
    yield _setting(simulated, (*SCENARIOS, "mean_reversion"), "a", "Mean reversion", Unit.NUMBER, model.mean_reversion)
    yield _setting(
        simulated, (*SCENARIOS, "rate_volatility"), "σ_r", "Volatility of the short rate", Unit.RATE, model.volatility
    )
    yield _setting(
        simulated,
        (*SCENARIOS, "correlation"),
        "ρ",
        "Correlation with the assets",
        Unit.NUMBER,
        simulated.source.correlation,
    )
    if simulated.misfits:
        labels, quoted, fitted = zip(*simulated.misfits, strict=True)
        columns = {
            "quoted": ("Quoted", Unit.RATE, quoted),
            "fitted": ("In the model", Unit.RATE, fitted),
            "miss": ("Difference", Unit.RATE, np.subtract(fitted, quoted)),
        }
        yield from workings(
            "GV",
            "swaption",
            Table("Expiry × tenor", labels, keyed=False),
            simulated.case.place(*SCENARIOS, "swaptions"),
            columns,
        )


def _of_the_tests(simulated: Simulated) -> Iterator[Figure]:
    for kind, (heading, against) in _TESTS.items():
        if tests := {test: found for test, found in simulated.outcome.tests.items() if test.kind == kind}:
            rows = Table(heading, tuple(test.label for test in tests), keyed=False)
            means, allowed = np.array([(found.mean, margin_of(test, found)) for test, found in tests.items()]).T
            columns = {
                "target": (against, Unit.NUMBER, [test.target for test in tests]),
                "mean": ("Simulated", Unit.NUMBER, means),
                "low": ("From", Unit.NUMBER, means - allowed),
                "high": ("To", Unit.NUMBER, means + allowed),
            }
            yield from workings("GV", kind, rows, simulated.step_name, columns)
            outcomes = ("Failed" if fails(*one) else "Passed" for one in tests.items())
            yield labels_figure(f"{kind}_outcome", Title("", "", "Outcome"), rows, outcomes, simulated.step_name)


def _of_the_portfolios(simulated: Simulated) -> Iterator[Figure]:
    error = Title("GV.error", "s", "Standard error")
    for name, one in simulated.portfolios.items():
        key, years = (
            ("guarantee", "portfolios", name),
            Table("Year", tuple(map(str, range(1, len(one.reserve) + 1)))),
        )
        if isinstance(simulated.source, Generator):
            yield _setting(
                simulated, (*key, "asset_volatility"), "σ", "Volatility of the assets", Unit.RATE, one.volatility, name
            )
        yield _setting(simulated, (*key, "buffer"), "B_0", "Buffer today", Unit.AMOUNT, one.buffer, name)
        yield _setting(
            simulated,
            (*key, "buffer_cap"),
            "c",
            "Cap on additions, as a share of the reserve",
            Unit.RATE,
            one.cap,
            name,
        )
        yield _setting(
            simulated,
            (*key, "covers_negative_return"),
            "",
            "1 if the buffer covers a negative return",
            Unit.NUMBER,
            one.covers_negative_return,
            name,
        )
        for part, symbol, label in (("reserve", "V", "Reserve"), ("interest", "G", "Guaranteed interest")):
            yearly = _figure(
                simulated,
                f"simulated_{part}",
                Title(f"GV.{part}", symbol, label),
                Unit.AMOUNT,
                getattr(one, part),
                name,
                years,
            )
            yield replace(yearly, source=f"The run-off of {name}")
        whole = simulated.draws[name][-1]
        yield _figure(
            simulated,
            "mean_draw",
            Title("GV.mean_draw", "E", "Mean deflated draw on equity"),
            Unit.AMOUNT,
            whole.mean,
            name,
        )
        certain = _figure(
            simulated,
            "certain_draw",
            Title("GV.certain_draw", "E_0", "Draw without volatility"),
            Unit.AMOUNT,
            simulated.certain[name],
            name,
        )
        yield replace(certain, source="The one scenario of the forward rates")
        yield _figure(simulated, "simulation_error", error, Unit.AMOUNT, whole.error, name)
        yield from _convergence(simulated, name)


def _convergence(simulated: Simulated, name: str) -> Iterator[Figure]:
    estimates, each = simulated.draws[name], simulated.source.size // simulated.source.draws
    rows = Table("Scenarios", tuple(str(each * one.count) for one in estimates))
    means, allowed = np.array([(one.mean - simulated.certain[name], ERRORS_ALLOWED * one.error) for one in estimates]).T
    for part, label, values in (
        ("so_far", "Time value", means),
        ("low", "From", means - allowed),
        ("high", "To", means + allowed),
    ):
        yield _figure(simulated, f"converging_{part}", Title(f"GV.{part}", "", label), Unit.AMOUNT, values, name, rows)
