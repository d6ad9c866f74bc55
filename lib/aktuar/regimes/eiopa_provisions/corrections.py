"""The technical provisions' results that have been corrected since a release."""

from collections.abc import Iterator

from aktuar.engine import Model
from aktuar.engine.regime import Correction
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.position import Valuations

_SECOND = (0, 2, 0)


def corrections(valuations: Valuations, model: Model) -> Iterator[Correction]:
    if (provisions := valuations.provisions) is None:
        return
    triangles = [line.reserving for line in provisions.lines if isinstance(line, ValuedLine) and line.reserving]
    if lines := provisions.keys.lines.values():
        text = "The risk margin runs off with the payments less the ceded ones, and not with the gross payments"
        yield Correction(_SECOND, text, ("TP.run_off.", "TP.net_duration"))
        text = "Under method 1, each line bears the risk margin by its risks' contribution, and not by its size"
        yield Correction(_SECOND, text, ("TP.allocation.",))
    if any(line.reinsurance and line.reinsurance.share is line.reinsurance.net_to_gross is None for line in lines):
        text = "The adjustment for default takes the duration of the ceded payments, and not that of the gross ones"
        yield Correction(_SECOND, text, ("TP.duration", "TP.default_adjustment"))
    if any(line.premium_provision for line in lines):
        text = "The expected profit in future premiums includes that of the premium provision"
        yield Correction(_SECOND, text, ("TP.expected_profit",))
    if any(reserving.triangle.padding for reserving in triangles):
        text = "A triangle's cells after the valuation date are left out, and not read as development"
        yield Correction(_SECOND, text, ("TP.",))
    if any(reserving.negative_cells for reserving in triangles):
        text = "A triangle with a negative cumulative amount has no standard errors"
        yield Correction(_SECOND, text, ("TP.mack_error", "TP.one_year_error", "TP.origin_error"))
