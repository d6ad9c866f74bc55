"""Calculates a case again with other values of some keys, with the results that `--set` would give."""

from collections.abc import Collection, Mapping

from aktuar.actuarial.case import BEHIND_THE_MEMBERS
from aktuar.calculate import Calculation, calculation_of
from aktuar.engine.regime import Formulas
from aktuar.runs.loading import load_file


def is_of_a_move(calculation: Calculation, id: str) -> bool:
    moves = calculation.case.regime.moves
    return moves is not None and id.startswith(moves.prefix)


def varied(
    calculation: Calculation,
    overrides: Mapping[str, object],
    movable: bool = False,
    wanted: Collection[str] | None = None,
) -> Calculation:
    """The members are valued again only if an override bears on them."""
    case = calculation.valuations.written
    if overrides:
        case = load_file(case.file, {**case.overrides, **overrides}, False, case.run_folder)
    is_apart = any(key.partition(".")[0] in (*BEHIND_THE_MEMBERS, "previous") for key in overrides)
    return calculation_of(case, like=None if is_apart else calculation, movable=movable, wanted=wanted)


def formulas_for(calculation: Calculation, typed: Mapping[str, object]) -> Formulas | None:
    """`typed` has a value for each key that is to vary, so that the case is read as giving them all."""
    if (moves := calculation.case.regime.moves) is None or moves.formulas is None:
        return None
    given = {key: text for key, text in typed.items() if not key.startswith("what_if.")}
    movable = varied(calculation, given, movable=True, wanted=())
    formulas = moves.formulas(movable.valuations, movable.model)
    return formulas if formulas.serves(list(typed)) else None
