"""Sensitivities, and what each simplification costs where a fuller method is at hand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from aktuar.actuarial.claims.keys import METHODS
from aktuar.actuarial.members.study import LIGHTER_MORTALITY
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.messages import worded
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, ValuedLine
from aktuar.regimes.eiopa_provisions.figures import Maker
from aktuar.regimes.eiopa_provisions.risk_margin.run_off import ceded_payments, gross_payments
from aktuar.regimes.eiopa_provisions.valuation import Valuation

_SHIFT, _EXPENSES = 0.01, 0.1


def sensitivities(valuation: Valuation) -> Iterator[Figure]:
    points = f"{_SHIFT * 100:g} point"
    shocks = {
        "rates_up": (f"Rates up {points}", Conditions(_SHIFT)),
        "rates_down": (f"Rates down {points}", Conditions(-_SHIFT)),
    }
    of_own_payments = {
        "inflation_up": (f"Inflation up {points}", Conditions(more_inflation=_SHIFT)),
        "expenses_up": (f"Expenses up {_EXPENSES * 100:g} %", Conditions(expense_factor=1 + _EXPENSES)),
    }
    lighter = f"Mortality down {LIGHTER_MORTALITY * 100:g} %", Conditions(has_lighter_mortality=True)
    others: dict[str, float] = {}
    for line in (line for line in valuation.lines if "lines" in line.features):
        make = Maker(valuation.case, line.name).of("The line, valued again")
        base, known = valuation.estimates[f"tp_best_estimate.{line.name}"].number, dict(shocks)
        # Payments that are rolled forward do not say what they are made of, and projected ones hide their mortality.
        if isinstance(line, ValuedLine):
            known |= of_own_payments
            if line.portfolio or (line.keys.members and line.study and line.study.others):
                known["mortality_down"] = lighter
            for name, rows in line.keys.alternatives.items():
                typed = {"cash_flows": rows, "members": None, "policies": None}
                other = replace(line, keys=line.keys.model_copy(update=typed))
                others[f"{line.name}: {name}"] = valuation.best_estimate(other, Conditions()) - base
        for name, (label, conditions) in known.items():
            yield make(name, "", label, Unit.AMOUNT, valuation.best_estimate(line, conditions) - base)
    if others:
        make = Maker(valuation.case).of("The line, valued again").over(Table("Alternative", tuple(others), keyed=False))
        yield make("alternatives", "", "Change in the best estimate", Unit.AMOUNT, np.array(list(others.values())))


@dataclass(frozen=True)
class Simplification:
    what: str
    line: str | None
    used: float
    fuller_method: str = ""
    fuller: float | None = None


def simplifications(valuation: Valuation, model: Model) -> Iterator[Simplification]:
    for line in valuation.lines:
        if isinstance(line, ValuedLine):
            yield from _of_a_line(line, model)
    used, margin = model.find("tp_margin_used"), valuation.margin
    if used is not None and margin is None:
        yield Simplification("Risk margin by annex VI", None, used.number)
    elif used is not None and margin and margin.keys.method != "given":
        what = worded("Risk margin by method {method}", method=margin.keys.method)
        highest = margin.methods[0]
        if highest == margin.keys.method:
            yield Simplification(what, None, used.number)
        else:
            fuller_method = "The full projection" if highest == "given" else f"Method {highest}"
            yield Simplification(what, None, used.number, fuller_method, model[f"tp_margin_{highest}"].number)
    for name in model.layout.get("tp_rolled", ()):
        yield Simplification("Roll-forward", name, model[f"tp_best_estimate.{name}"].number)


def _of_a_line(line: ValuedLine, model: Model) -> Iterator[Simplification]:
    keys, discount = line.keys, line.curve.discount_at

    def figure(name: str) -> Figure:
        return model[f"tp_{name}.{line.name}"]

    def simplified(what: str, name: str, fuller_method: str = "", fuller: float | None = None) -> Simplification:
        return Simplification(what, line.name, figure(name).number, fuller_method, fuller)

    def at_mid_year(payments: Array) -> float:
        return float(payments @ discount(np.arange(0.5, len(payments), dtype=float)))

    if keys.members and line.study and line.study.others:
        exact = line.study.totals(discount).estimate_by_portfolio[line.case.keys.member_portfolios.index(keys.members)]
        yearly = at_mid_year(figure("benefits").value)
        yield Simplification("Benefits paid at mid-year", line.name, yearly, "Paid continuously", float(exact))
    if line.reserving and line.reserving.uses("average_cost").any():
        ladder = float(line.reserving.with_chain_ladder_for("average_cost") @ discount(line.reserving.times))
        yield simplified("Claims by average cost", "claims", METHODS["chain_ladder"], ladder)
    if keys.ulae:
        yield simplified("Settlement expenses by annex II", "ulae")
    if premiums := keys.premium_provision:
        used = simplified("Premium provision by annex III", "premium_provision")
        if line.reserving and (pattern := line.reserving.pattern) is not None:
            claims = premiums.combined_ratio * (premiums.unearned_premium + premiums.future_premiums)
            discounted = used.used - claims * (1 - float(pattern[1] @ discount(pattern[0])))
            used = replace(used, fuller_method="Paid as the triangle pays, and discounted", fuller=discounted)
        yield used
    if keys.overheads:
        monthly = figure("monthly_overheads").value @ discount(np.arange(0.5, 12, dtype=float) / 12)
        yield simplified("Overheads by annex I", "overheads", "Discounted by month", float(monthly))
    ceded = keys.reinsurance
    if ceded and (
        "by_ratio" in line.features or ceded.net_to_gross_by_origin or any(each.net_paid for each in ceded.treaties)
    ):
        yield simplified("Recoverables by annex V", "recoverables")
    if "may_default" in line.features:
        used = simplified("Adjustment for default by article 61", "default_adjustment")
        paid = (ceded_payments if "by_payments" in line.features else gross_payments)(model, line.name)
        chances = figure("reinsurer_default" if "by_reinsurer" in line.features else "default_probability").value
        if paid.value and len(chances) == 1:
            failed = (paid.amounts * paid.discount) @ (1 - (1 - chances[0]) ** paid.times) / paid.value
            lost = model["tp_lost_share"].number * figure("recoverables").number * failed
            used = replace(used, fuller_method="Default year by year", fuller=-max(float(lost), 0))
        yield used
