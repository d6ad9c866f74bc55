"""Adds the asset list up into what the market risks take."""

from dataclasses import replace

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.engine import Kind
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Mask, Table, Unit
from aktuar.engine.findings import refusal
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2.business import UNIT_LINKED, Lines
from aktuar.regimes.solvency_2.capital.risks import SUB_MODULES, with_parts
from aktuar.regimes.solvency_2.case import Case
from aktuar.regimes.solvency_2.figures import Maker, RowSum, Steps, derived
from aktuar.regimes.solvency_2.market.assets import Assets
from aktuar.regimes.solvency_2.market.concentration import concentration_steps
from aktuar.regimes.solvency_2.market.interest import interest_steps
from aktuar.regimes.solvency_2.market.spread import spread_steps

_CLASSES = {
    "government": "Government bonds without spread risk",
    "credit": "Bonds and loans with spread risk",
    "mortgage": "Mortgages",
    "deposit": "Bank deposits on call",
    "type1": "Type 1 equities",
    "type2": "Type 2 equities",
    "infrastructure": "Infrastructure equities",
    "property": "Property",
    "derivative": "Derivatives",
    "customers": "Held for unit-linked policies",
}
_SHOCKED = {"type1": "V_1", "type2": "V_2", "infrastructure": "V_infra", "property": "V_prop"}
_PEGGED = {"DKK", "EUR"}


def market_steps(
    case: Case, assets: Assets, curve: Curve | None, provisions: Valuation | None, lines: Lines, constants: Parameters
) -> Steps:
    assert case.holdings
    source = f"Derived from {case.holdings.name}"
    if curve is None and (assets.bears_interest | assets.of("interest_swap")).any():
        raise refusal(case.place("curve"), "the key is missing; the bonds in `holdings` are shocked on it")
    has_units = provisions is not None and bool(policy_units(provisions))
    if case.keys.scr.symmetric_adjustment is None and (has_units or assets.follows_equities.any()):
        text = "the key is missing; the equities are shocked with it. EIOPA publishes it for each month"
        raise refusal(case.place("scr", "symmetric_adjustment"), text)
    risks = (name for name in with_parts("market") if name in SUB_MODULES and name != "securitisation")
    steps = Steps(layout={"holdings": (), **derived(risks), **({"units_and_holdings": ()} if has_units else {})})
    steps += _by_class(assets, Maker(source)) + interest_steps(case, assets, curve, provisions, lines, constants)
    steps += spread_steps(assets, constants, source) + concentration_steps(assets, constants, source)
    return steps + _currencies(case, assets, provisions, lines, constants, Maker(source))


def policy_units(provisions: Valuation) -> float:
    """They are among the valuation's figures, and not in its `estimates`, which end at the best estimate."""
    return sum(figure.number for figure in provisions.figures if figure.name == "tp_units")


def _exposures(assets: Assets, rows: Mask) -> Array:
    return np.where(rows, assets.column("exposure"), 0)


def _by_class(assets: Assets, make: Maker) -> Steps:
    held = {_CLASSES[name]: assets.total(rows) for name, rows in assets.classes.items() if rows.any()}
    whole = replace(make("investments", "A_inv", "Investments", assets.value.sum()), post="OF.investments")
    by_class = replace(make, rows=Table("Class", tuple(held), keyed=False))(
        "investment_classes", "", "Value", [*held.values()]
    )
    figures = [whole, replace(by_class, post="OF.classes"), replace(by_class, post="OF.classes").summed()]
    steps = Steps(figures, sums=[RowSum(whole, np.ones(len(assets.value), bool), assets.value)])
    for name, symbol in _SHOCKED.items():
        figure = make(f"{name}_value", symbol, _CLASSES[name], assets.total(assets.classes[name]))
        steps += Steps([figure], sums=[RowSum(figure, assets.classes[name], assets.value)])
    for number, rows in ((1, assets.is_in_developed_market), (2, ~assets.is_in_developed_market)):
        exposures = _exposures(assets, futures := assets.of("equity_future") & rows)
        figure = make(f"type{number}_futures", f"F_{number}", f"Futures on type {number} equities", exposures.sum())
        steps += Steps(
            [figure], sums=[RowSum(figure, futures, exposures, "Exposure")], hedges={figure: exposures[np.newaxis]}
        )
    return steps


def _currencies(
    case: Case, assets: Assets, provisions: Valuation | None, lines: Lines, constants: Parameters, make: Maker
) -> Steps:
    owed: dict[str, float] = {}
    for line in provisions.lines if provisions else ():
        if provisions and line.keys.currency and lines[line.name] not in UNIT_LINKED:
            parts = (provisions.estimates.find(name, line.name) for name in ("tp_net", "tp_as_a_whole"))
            owed[line.keys.currency] = owed.get(line.keys.currency, 0) + sum(
                part.number for part in parts if part is not None
            )
    held, forwards = assets.is_own & ~assets.classes["derivative"], assets.of("currency_forward")
    typed = case.keys.scr.foreign_liabilities
    codes = sorted({*assets.currency[held | forwards], *owed, *typed} - {case.keys.currency})
    steps = Steps(layout={"currency:foreign": tuple(codes)})
    for code in codes:
        column = {"column": code, "column_kind": "currency"}
        rows, key = assets.currency == code, ("scr", "foreign_liabilities", code)
        shock = "pegged_shock" if {code, case.keys.currency} == _PEGGED else "exchange_shock"
        given = Maker(case.place(*key), kind=Kind.INPUT) if code in typed else Maker("Not given", kind=Kind.DEFAULT)
        exposures = _exposures(assets, forwards & rows)
        figures = [
            make("currency_assets", "A", "Assets", assets.total(held & rows), Unit.AMOUNT, **column),
            make("currency_forwards", "F", "Forwards", exposures.sum(), Unit.AMOUNT, **column),
            Maker("The lines in that currency")(
                "currency_provisions", "TP", "Net provisions", owed.get(code, 0), Unit.AMOUNT, **column
            ),
            given(
                "foreign_liabilities", "L", "Other liabilities", typed.get(code, 0), Unit.AMOUNT, keys=(key,), **column
            ),
            Maker(constants.source(shock))("currency_shock", "s", "Shock", constants[shock], Unit.RATE, **column),
        ]
        sums = [
            RowSum(figures[0], held & rows, assets.value),
            RowSum(figures[1], forwards & rows, exposures, "Exposure"),
        ]
        steps += Steps(figures, sums=sums, hedges={figures[1]: exposures[np.newaxis]})
    return steps
