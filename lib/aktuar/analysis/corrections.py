"""Which corrections since a release can explain why an old run now differs."""

from collections.abc import Iterator
from datetime import date

from aktuar.actuarial.case import Case
from aktuar.actuarial.curves.conflicts import curves_of
from aktuar.calculate import Calculation
from aktuar.engine.regime import Correction

_SECOND = (0, 2, 0)


def _of_every_regime(case: Case) -> Iterator[Correction]:
    takes_the_default = any(keys.swaps and keys.credit_adjustment is None for _, keys in curves_of(case.keys))
    on = case.keys.valuation_date
    if takes_the_default and any(date(year, 4, 1) <= on <= date(year, 6, 30) for year in (2020, 2026)):
        text = "The credit adjustment for NOK and SEK is 11 bp in April to June of 2020 and of 2026"
        yield Correction(_SECOND, text, ("RC.", "R.1."))
    if any(source.use != "members.table" for source in case.sources):
        text = "a point may part thousands, a merged cell holds for its rows, subtotals are not counted"
        yield Correction(_SECOND, f"Tables are read more carefully: {text}, and accrued interest is")


def corrections_since(version: str, calculation: Calculation, differing: list[str]) -> list[str]:
    """One that names no posts explains only what no other does."""
    case, made_by = calculation.case, tuple(int(part) for part in version.split(".") if part.isdecimal())
    applying = [*case.regime.corrections(calculation.valuations, calculation.model), *_of_every_regime(case)]
    possible = [correction for correction in applying if differing and correction.version > made_by]
    named = [correction for correction in possible if any(id.startswith(correction.posts) for id in differing)]
    return [correction.text for correction in named or possible if named or not correction.posts]
