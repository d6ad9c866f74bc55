"""What the two shocks to interest rates do to the bonds, the swaps and the provisions in each currency."""

from collections.abc import Iterator

import numpy as np

from aktuar.actuarial.curves import MATURITIES, Curve
from aktuar.actuarial.curves.curve import maturity_rows
from aktuar.actuarial.curves.methods import basic_curve
from aktuar.engine import Figure
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Mask, Table, Unit
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.valuation import AnyLine, Valuation
from aktuar.regimes.solvency_2.business import UNIT_LINKED, Lines
from aktuar.regimes.solvency_2.case import Case
from aktuar.regimes.solvency_2.figures import Maker, RowSum, Steps
from aktuar.regimes.solvency_2.market.assets import Assets
from aktuar.regimes.solvency_2.underwriting.retention import kept_values

_DIRECTIONS = {"up": "rise", "down": "fall"}


def rate_shifts(basic: Curve, constants: Parameters) -> dict[str, Array]:
    """What each spot rate moves by. `basic` has no volatility adjustment."""
    rise, fall = (
        np.interp(MATURITIES, [*constants[name]], [*constants[name].values()]) for name in ("rate_rise", "rate_fall")
    )
    return {
        "up": np.maximum(rise * basic.spot, constants["least_rate_rise"]),
        "down": -fall * np.maximum(basic.spot, 0),
    }


def relative_change(assets: Assets, rows: Mask, curve: Curve, shift: Array | float) -> Array:
    """Of one payment at each row's duration. It is 0 for the other rows."""
    durations = np.where(rows, assets.duration, 0)
    return Conditions(shift).on(curve).discount_at(durations) / curve.discount_at(durations) - 1


def interest_steps(
    case: Case, assets: Assets, curve: Curve | None, provisions: Valuation | None, lines: Lines, constants: Parameters
) -> Steps:
    assert case.holdings
    stressed = [line for line in provisions.lines if "lines" in line.features] if provisions else []
    stressed = [line for line in stressed if lines[line.name] not in UNIT_LINKED]
    bonds, swaps = assets.bears_interest, assets.of("interest_swap")
    of_the_lines = {line.name: line.keys.currency or case.keys.currency for line in stressed}
    codes = tuple(
        dict.fromkeys([case.keys.currency, *sorted({*assets.currency[bonds | swaps], *of_the_lines.values()})])
    )
    rows, in_currency = Table("Currency", codes), np.array([assets.currency == code for code in codes])
    listed, valued = (
        Maker(f"Derived from {case.holdings.name}", rows),
        Maker("The lines, valued on the shocked curve", rows),
    )
    shifts = rate_shifts(basic_curve(case, curve), constants) if curve else {}
    has_bonuses = any(line.keys.policies and line.keys.policies.profit_share for line in stressed)
    steps = Steps(list(_curves(curve, shifts)) if curve else [], {"bonuses_follow_rates": ()} if has_bonuses else {})
    for direction, word in _DIRECTIONS.items():
        change = relative_change(assets, bonds | swaps, curve, shifts[direction]) if curve else np.zeros(len(bonds))
        of_bonds, of_swaps = bonds * assets.value * change, np.where(swaps, assets.column("exposure") * change, 0)
        held = listed(f"bonds_{direction}", "ΔB", f"Bonds, in the {word}", in_currency @ of_bonds)
        swapped = listed(f"swaps_{direction}", "ΔS", f"Swaps, in the {word}", in_currency @ of_swaps)
        changes = np.zeros((2, len(codes)))
        for line in stressed if provisions else ():
            assert provisions
            changes[:, codes.index(of_the_lines[line.name])] += _change_in(line, provisions, direction, constants)
        figures = [held, swapped, valued(f"provisions_{direction}", "ΔTP", f"Provisions, in the {word}", changes[0])]
        if has_bonuses:
            figures.append(valued(f"provisions_{direction}_net", "nΔTP", "With the bonuses recalculated", changes[1]))
        sums = [RowSum(held, bonds, of_bonds, "Change"), RowSum(swapped, swaps, of_swaps, "Change")]
        steps += Steps(figures, sums=sums, hedges={swapped: in_currency * of_swaps})
    return steps


def _curves(curve: Curve, shifts: dict[str, Array]) -> Iterator[Figure]:
    make = Maker("The case's curve, shocked by articles 166 and 167", maturity_rows())
    for direction, word in _DIRECTIONS.items():
        yield make(f"spot_{direction}", "R", f"After the {word}", curve.spot + shifts[direction], Unit.RATE)


def _change_in(line: AnyLine, provisions: Valuation, direction: str, constants: Parameters) -> Array:
    """In the line's kept payments: with the bonuses held fixed, and with those of any policies recalculated."""
    key = (*ROOT, "lines", line.name, "curve") if line.keys.curve else ("curve",)
    shift = rate_shifts(basic_curve(provisions.case, line.curve, key), constants)[direction]
    before, after = (
        kept_values(model, line) for model in (provisions.estimates, provisions.under(line, Conditions(shift)))
    )
    guaranteed, with_bonuses = np.subtract(after, before)
    return np.array([guaranteed, with_bonuses if line.keys.policies else guaranteed])
