"""Reprices the asset list for a what-if, and sets the moved position against the case as it stands."""

from dataclasses import replace
from typing import cast

import numpy as np

from aktuar.actuarial.curves.methods import build_curves
from aktuar.actuarial.members.study import Study
from aktuar.case.key_paths import with_value
from aktuar.engine import Figure, Position, RuleSet, Title, post
from aktuar.engine.expression import Amount
from aktuar.engine.findings import refusal
from aktuar.engine.own_formulas import with_formulas
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.keys import Line
from aktuar.regimes.eiopa_provisions.what_if.moves import BEFORE, moved_case, with_moves, without_its_move
from aktuar.regimes.solvency_2.business import UNIT_LINKED, business_number
from aktuar.regimes.solvency_2.case import Case, Keys
from aktuar.regimes.solvency_2.market.assets import CUSTOMERS, Assets
from aktuar.regimes.solvency_2.market.exposures import policy_units
from aktuar.regimes.solvency_2.market.interest import relative_change
from aktuar.regimes.solvency_2.position import Valuations, value, with_bare_provisions

COST_OF_A_MOVE = ("WI.funds_change", "WI.assets_change", "WI.provisions_change")
_BEFORE = {
    "assets": ("A_0", "Assets"),
    "eligible": ("OF_0", "Own funds"),
    "scr": ("SCR_0", "SCR"),
    "scr_coverage": ("C_0", "Coverage of the SCR"),
}


@post(
    "WI.assets_change",
    "ΔA",
    "Change in the assets",
    name="assets_change",
    bind={"now": "assets", "before": "assets_before"},
)
def assets_change(now: Amount, before: Amount) -> Amount:
    return now - before


POSTS = RuleSet(
    (
        assets_change,
        assets_change.again(
            "WI.funds_change",
            "ΔOF",
            "Change in the own funds",
            name="funds_change",
            bind={"now": "eligible", "before": "eligible_before"},
        ),
    )
)


def value_moved(case: Case, previous: Recorded | None, study: Study | None, may_move: bool) -> Valuations:
    if not case.keys.is_moved:
        return value(case, previous, study)
    if not case.holdings:
        text = "a market move needs `holdings`, since typed figures do not say how the assets would change"
        raise refusal(case.place("what_if"), text)
    repriced = _with_other_prices(moved_case(case), case, _share_in_units(case, previous, study))
    # Members that are valued already were valued on the curve before the move.
    moved = value(repriced, previous, None if case.keys.what_if.rates else study)
    return replace(moved, written=replace(case, findings=moved.written.findings))


def _share_in_units(case: Case, previous: Recorded | None, study: Study | None) -> float:
    """Of the customers' assets: the share whose provisions follow the unit prices.

    The rest must stay as its provisions do, or the customers' loss would count as the insurer's.
    """
    assert case.holdings
    section, rows = case.keys.technical_provisions, case.holdings.rows
    lines = [line for line in section.lines.values() if _is_in_units(line)] if section else []
    held = rows["value"][rows["portfolio"] == CUSTOMERS].sum()
    all_follow = lines and all(line.policies or line.as_a_whole is not None for line in lines)
    if all_follow or not case.keys.unit_price_move or held <= 0:
        return 1
    provisions = value(without_its_move(case), previous, study).provisions
    if provisions is None:
        return 0
    replicated = sum(line.keys.as_a_whole or 0 for line in provisions.lines if _is_in_units(line.keys))
    return float(min((policy_units(provisions) + replicated) / held, 1))


def _is_in_units(line: Line) -> bool:
    return business_number(line.business) in UNIT_LINKED


def _with_other_prices(moved: Case, case: Case, share_in_units: float) -> Case:
    assert case.holdings
    moves, curve = case.keys.what_if, next(iter(build_curves(case)), None)
    assets = Assets(case.holdings.rows, case.keys, curve)
    classes, exchange = assets.classes, 1 + moves.currency * assets.is_foreign
    prices = 1 + moves.equity * assets.follows_equities
    prices *= 1 + moves.property * classes["property"]
    prices *= np.where(classes["credit"], (1 + moves.spreads) ** -assets.spread_duration, 1)
    if curve:
        prices *= 1 + relative_change(assets, assets.bears_interest | assets.of("interest_swap"), curve, moves.rates)
    # A derivative gains what its exposure does. A forward's exposure is its foreign leg.
    exposure = assets.column("exposure")
    gain = np.nan_to_num(exposure) * (np.where(assets.of("currency_forward"), exchange, prices) - 1)
    values = np.where(classes["derivative"], assets.value + gain, assets.value * prices * exchange)
    values = np.where(classes["customers"], assets.value * (1 + share_in_units * case.keys.unit_price_move), values)
    homes = assets.column("collateral_value") * (1 + moves.property) * exchange
    rows = case.holdings.rows.assign(value=values, exposure=exposure + gain, collateral_value=homes)
    return replace(moved, holdings=replace(case.holdings, rows=rows), keys=_at_other_exchange_rates(moved))


def _at_other_exchange_rates(case: Case) -> Keys:
    keys: Keys = case.keys
    move = keys.what_if.currency
    if not move:
        return keys
    owed = keys.scr.foreign_liabilities
    keys = with_value(
        keys, ("scr", "foreign_liabilities"), {code: amount * (1 + move) for code, amount in owed.items()}
    )
    keys = with_value(
        keys, ("own_funds", "other_liabilities"), keys.own_funds.other_liabilities + move * sum(owed.values())
    )
    for name, line in keys.technical_provisions.lines.items() if keys.technical_provisions else ():
        # The customers' assets follow the unit prices alone, so their provisions must too.
        if line.exchange_rate and line.currency not in (None, keys.currency) and not _is_in_units(line):
            keys = with_value(keys, (*ROOT, "lines", name, "exchange_rate"), line.exchange_rate * (1 + move))
    return cast(Keys, keys)


def with_cost(valuations: Valuations, moved: Position) -> Position:
    case, before = valuations.written, moved
    if case.keys.is_moved:
        unmoved = value(without_its_move(case), valuations.previous, valuations.study)
        before = with_formulas(with_bare_provisions(unmoved.formula.position(), unmoved.provisions), case.formulas)
    model = before.model(is_lazy=True)
    figures = [
        Figure.of(
            f"{name}_before",
            Title(f"WI.{name}_before", symbol, f"{label} before the move"),
            model[name].unit,
            model[name].value,
            BEFORE,
        )
        for name, (symbol, label) in _BEFORE.items()
    ]
    return with_moves(case, moved, model).joined(Position(POSTS, figures, {}, str))
