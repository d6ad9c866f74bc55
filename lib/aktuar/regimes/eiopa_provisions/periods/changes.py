"""What the analysis of change takes: for each line gross and net, and for the risk margin."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isclose

import numpy as np

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members.groups import FEWEST_PEOPLE
from aktuar.actuarial.policies.portfolio import Portfolio
from aktuar.actuarial.policies.valuation import discount_to_mid_year
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Table, Unit
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, ValuedLine
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker
from aktuar.regimes.eiopa_provisions.periods.previous import Previous, PreviousLine
from aktuar.regimes.eiopa_provisions.periods.rolled import RolledLine
from aktuar.regimes.eiopa_provisions.policies.figures import net_payments

_AS_EXPECTED = "Not given, and taken to be as expected"
_PARTLY_AS_EXPECTED = "The claims are from the two triangles, and the rest is taken to be as expected"
_FROM_THE_TRIANGLES = "From the two triangles"


def change_figures(
    previous: PreviousLine,
    line: ValuedLine | RolledLine | None,
    model: Model,
    curve: Curve,
    under: Callable[[ValuedLine, Conditions], Model],
) -> Iterator[Figure]:
    """For one line, which may be new or gone. `under` values a line again."""
    name, make = previous.name, Maker(previous.period.case, previous.name).of(previous.period.source)
    carried, curve = previous.payments(), line.curve if line else curve
    yield make("expected", "A_exp", "Expected in the period", Unit.AMOUNT, carried.expected)
    yield make("on_forwards", "V_fwd", "What remains, on the old forwards", Unit.AMOUNT, previous.on_forwards(carried))
    moved, maker, new_policies = carried.on(curve), make, None
    if isinstance(line, ValuedLine) and line.portfolio and name in previous.period.lines:
        # The payments of policies follow the curve, so its effect is measured by projecting today's on both.
        as_expected = Conditions(previous.forward_curve().spot - curve.spot)
        effect = model[f"tp_payments_value.{name}"].number - under(line, as_expected)["tp_payments_value"].number
        moved, maker = previous.on_forwards(carried) + effect, make.of("Today's policies, projected on both curves")
        new_policies = _new_policies(line, line.portfolio, as_expected, previous.period.elapsed)
    yield maker("on_todays_curve", "V_1", "What remains, on today's curve", Unit.AMOUNT, moved)
    yield from _of_the_reinsurance(previous, curve, make)

    derived = {"actual": (carried.expected, _AS_EXPECTED), "assumption_changes": (0.0, "Not given")}
    if name not in previous.period.lines:
        value = model.find("tp_payments_value", name)
        derived["actual"] = 0, "A new line"
        derived["new_business"] = 0 if value is None else value.number, "A new line"
    else:
        growth = (line.keys.volume - 1) * carried.on(curve) if line else 0
        derived["new_business"] = growth, "From the volume" if line else "Not given"
        if new_policies is not None:
            derived["new_business"] = new_policies, "The policies with 0 `years_in_force`, on the old forwards"
        if isinstance(line, ValuedLine) and line.reserving and _has_the_same_origins(previous, line.reserving):
            derived |= _from_the_triangles(previous, line.reserving, curve, carried.expected)
            yield from _run_off_by_origin(previous, line.reserving, make.of(_FROM_THE_TRIANGLES))
    titles = {
        "actual": ("A", "Paid in the period"),
        "assumption_changes": ("ΔS", "Assumptions and re-estimates"),
        "new_business": ("NB", "New business"),
    }
    for key, title in titles.items():
        typed = getattr(line.keys, key) if line else None
        maker = make.of(derived[key][1]) if typed is None else make.typed((*ROOT, "lines", name, key))
        yield maker(key, *title, Unit.AMOUNT, derived[key][0] if typed is None else typed)


def _new_policies(line: ValuedLine, portfolio: Portfolio, conditions: Conditions, elapsed: float) -> float | None:
    """The file tells which are under a year old, and so serves a whole year alone. A few are not told apart."""
    if not isclose(elapsed, 1, abs_tol=0.01) or portfolio.profile.new < FEWEST_PEOPLE:
        return None
    economy = line.economy(conditions)
    payments = net_payments(portfolio.flows(economy, only_new=True)) * line.exchange_rate
    return float(payments @ discount_to_mid_year(economy)[: len(payments)])


def with_stand_ins(changes: list[Figure]) -> tuple[list[Figure], tuple[str, ...]]:
    """The figures, and the lines in which expected payments stand in for some or all of the actual ones."""
    lines = tuple(str(figure.column) for figure in changes if figure.source in (_AS_EXPECTED, _PARTLY_AS_EXPECTED))
    if not lines:
        return changes, lines
    # A table has one heading for all lines, so a single stand-in changes the label of them all.
    sources = {figure.source for figure in changes if figure.name == "tp_actual"}
    label = "Assumed payments" if sources == {_AS_EXPECTED} else "Actual or assumed payments"
    return [replace(figure, label=label) if figure.name == "tp_actual" else figure for figure in changes], lines


def _of_the_reinsurance(previous: PreviousLine, curve: Curve, make: Maker) -> Iterator[Figure]:
    ceded, then = previous.ceded(), replace(previous, exchange=1)
    # As if no time had passed, the same payments give what they were worth then.
    worth = replace(previous, period=_Unmoved(previous.period.case, previous.period.recorded))
    revaluation = ceded.on(curve) + ceded.expected - worth.on_forwards(worth.ceded())
    yield make("net_before", "BE_net,0", "Previous net best estimate", Unit.AMOUNT, then.amount("net"))
    yield make("ceded_before", "REC_0", "Previous recoverables", Unit.AMOUNT, then.amount("recoverables"))
    yield make("default_before", "Adj_0", "Previous adjustment", Unit.AMOUNT, then.amount("default_adjustment"))
    yield make("ceded_expected", "X_exp", "Expected from reinsurers", Unit.AMOUNT, ceded.expected)
    yield make("ceded_revaluation", "ΔX_R", "Unwinding and curve, ceded", Unit.AMOUNT, revaluation)


class _Unmoved(Previous):
    @property
    def elapsed(self) -> float:
        return 0


def _has_the_same_origins(previous: PreviousLine, reserving: Reserving) -> bool:
    """They differ if the origins have changed their length."""
    return not previous.period.under(f"TP.origin_paid.{previous.name}").keys().isdisjoint(reserving.triangle.origins)


def _from_the_triangles(
    previous: PreviousLine, reserving: Reserving, curve: Curve, expected: float
) -> dict[str, tuple[float, str]]:
    triangle, claims = reserving.triangle, previous.claims()
    is_old = np.isin(triangle.origins, list(previous.period.under(f"TP.origin_paid.{previous.name}")))
    before = np.array([previous.amount("origin_paid", origin) for origin in triangle.origins])
    values = reserving.future @ curve.discount_at(reserving.times)
    paid = float((triangle.latest - before)[is_old].sum() + expected - claims.expected)
    return {
        "actual": (paid, _FROM_THE_TRIANGLES if isclose(expected, claims.expected) else _PARTLY_AS_EXPECTED),
        "assumption_changes": (float(values[is_old].sum() - claims.on(curve)), _FROM_THE_TRIANGLES),
        "new_business": (float(values[~is_old].sum()), _FROM_THE_TRIANGLES),
    }


def _run_off_by_origin(previous: PreviousLine, reserving: Reserving, make: Maker) -> Iterator[Figure]:
    triangle, known = reserving.triangle, previous.period.under(f"TP.origin_paid.{previous.name}")
    origins = tuple(origin for origin in triangle.origins if origin in known)
    rows, make = np.isin(triangle.origins, origins), make.over(Table("Origin", origins))
    paid, reserved = (
        np.array([previous.amount(post, at) for at in origins]) for post in ("origin_paid", "origin_reserve")
    )
    paid, left = triangle.latest[rows] - paid, reserving.future.sum(axis=1)[rows]
    yield from make.with_sum("run_off_opening", "Reserved last time", reserved)
    yield from make.with_sum("run_off_paid", "Paid since", paid)
    yield from make.with_sum("run_off_closing", "Reserved now", left)
    yield from make.with_sum("run_off_result", "Run-off result", reserved - paid - left)


def margin_figures(previous: Previous, basic: Curve) -> Iterator[Figure]:
    """The previous margin is the value of each year's cost of capital, if it rested on yearly requirements."""
    make, margin = Maker(previous.case).of(previous.source), previous.amount("margin_used")
    yield make("margin_before", "RM_0", "Previous risk margin", Unit.AMOUNT, margin)
    used = (method for method in ("given", "1", "2") if margin and previous.amount(f"margin_{method}") == margin)
    release = revaluation = 0.0
    if method := next(used, None):
        discount, costs = (
            previous.rows("TP.basic_discount"),
            previous.rows(f"TP.scr_{method}") * previous.rows("TP.weight"),
        )
        costs, times = costs * margin / (costs @ discount), np.arange(1.0, len(costs) + 1) - previous.elapsed
        remaining = costs * np.clip(times, 0, 1)
        release = float((costs - remaining).sum())
        revaluation = float(remaining @ basic.discount_at(np.maximum(times, 0))) + release - margin
    else:
        make = make.of("Not known, since the previous margin had no yearly requirements")
    yield make("margin_release", "RM_rel", "Released for the period", Unit.AMOUNT, release)
    yield make("margin_revaluation", "ΔRM_R", "Unwinding and curve", Unit.AMOUNT, revaluation)
