"""The standard formula with the curve, the assets, the liabilities and the capital each from one of two periods."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

from aktuar.case.sections import Section
from aktuar.engine import Position
from aktuar.engine.own_formulas import with_formulas
from aktuar.engine.regime import CAUSES
from aktuar.regimes.eiopa_provisions.mixed_periods import on_markets_of
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2.capital.risks import NET, with_parts
from aktuar.regimes.solvency_2.position import Valuations, with_bare_provisions, worked_out

# The keys under `scr` that do not count with the liabilities.
_CAUSE_OF = {
    **{name + twin: "assets" for name in (*with_parts("market"), *with_parts("default")) for twin in ("", NET)},
    **dict.fromkeys(("intangible", "intangible_net", "symmetric_adjustment", "foreign_liabilities"), "assets"),
    **dict.fromkeys(("receivables", "overdue_receivables"), "assets"),
    **dict.fromkeys(("tax_rate", "tax_capacity", "adjustment_tax", "add_on"), "capital"),
}


def mix(old: object, new: object, unit: float) -> "SolvencyMix | None":
    """None for periods under other rules or in other units, or of which only one lists its assets or its lines."""
    if not (isinstance(old, Valuations) and isinstance(new, Valuations)):
        return None
    shapes = {
        (side.case.keys.unit, bool(side.case.holdings), bool(side.provisions), bool(side.curves)) for side in (old, new)
    }
    return SolvencyMix(old, new) if len(shapes) == 1 else None


class SolvencyMix:
    def __init__(self, old: Valuations, new: Valuations) -> None:
        self._periods, self.changed = (old, new), list(CAUSES)
        self._provisions = cache(self._valued)

    def under_old_rules(self) -> Position:
        return self._mixed((), self._periods[0])

    def position(self, are_new: Collection[str]) -> Position:
        return self._mixed(are_new, self._periods[1])

    @staticmethod
    def _valued(liabilities: Valuations, curve: Valuations, ruling: Valuations) -> Valuation | None:
        return on_markets_of(liabilities, curve, ruling) if liabilities.provisions else None

    def _mixed(self, are_new: Collection[str], ruling: Valuations) -> Position:
        side = {cause: self._periods[cause in are_new] for cause in CAUSES}
        provisions = self._provisions(side["liabilities"], side["curve"], ruling)
        typed: dict[str, object] = {}
        for cause, period in side.items():
            scr: Section = period.case.keys.scr
            typed |= {
                name: getattr(scr, name) for name in scr.model_fields_set if _CAUSE_OF.get(name, "liabilities") == cause
            }
        # One period's units may meet the assets of another, which had no equities and so needed no adjustment.
        if typed.get("symmetric_adjustment") is None:
            typed["symmetric_adjustment"] = side["liabilities"].case.keys.scr.symmetric_adjustment
        case, markets = side["liabilities"].case, side["curve"].case
        changes = {
            "scr": type(case.keys.scr).model_construct(**typed),
            "own_funds": side["capital"].case.keys.own_funds,
            "curve": markets.keys.curve,
            "formulas": ruling.case.keys.formulas,
        }
        keys, published = case.keys.model_copy(update=changes), {**case.published_curves, **markets.published_curves}
        case = replace(case, keys=keys, holdings=side["assets"].case.holdings, published_curves=published)
        formula = worked_out(case, next(iter(side["curve"].curves), None), provisions, ruling.parameters)
        return with_formulas(with_bare_provisions(formula.position(), provisions), case.formulas)
