"""The results that have been corrected since a release, so that `verify` can say why an old run now differs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from aktuar.calculate import Calculation
from aktuar.case.consistency import curves_of
from aktuar.regimes.eiopa_provisions.best_estimate.claims import Reserving
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.keys import Line


@dataclass(frozen=True)
class Correction:
    # The first version that has it.
    version: tuple[int, ...]
    text: str
    # The starts of the ids that it changes directly. One of them must differ for it to be named.
    posts: tuple[str, ...]
    applies: Callable[[Calculation], object]


def _lines(calculation: Calculation) -> list[Line]:
    section = calculation.case.keys.technical_provisions
    return list(section.lines.values()) if section else []


def _triangles(calculation: Calculation) -> Iterator[Reserving]:
    for line in calculation.provisions.valuation.lines if calculation.provisions else ():
        if isinstance(line, ValuedLine) and line.reserving:
            yield line.reserving


def _has_eleven_points(calculation: Calculation) -> bool:
    on = calculation.case.keys.valuation_date
    takes_the_default = any(
        keys.swaps and keys.credit_adjustment is None for _, keys in curves_of(calculation.case.keys)
    )
    return takes_the_default and any(date(year, 4, 1) <= on <= date(year, 6, 30) for year in (2020, 2026))


def _has_table_files(calculation: Calculation) -> bool:
    return any(source.use != "members.table" for source in calculation.case.sources)


_SECOND = (0, 2, 0)
_CORRECTIONS = (
    Correction(
        _SECOND,
        "Where all of a portfolio's rows have a booked reserve, their sum is B.1, and not the calculated reserve",
        ("B.1.",),
        lambda calculation: any(reserve.booked is not None for reserve in calculation.reserves),
    ),
    Correction(
        _SECOND,
        "In a what-if, the gain or loss on the company's own assets goes to equity, and not to the customers' buffers",
        ("WI.",),
        lambda calculation: "company" in calculation.model.layout,
    ),
    Correction(
        _SECOND,
        "In a what-if, bonds at market value and at amortised cost each move by their own duration",
        ("WI.",),
        lambda calculation: "bond_books" in calculation.model.layout,
    ),
    Correction(
        _SECOND,
        "In a what-if, the customers' loss meets the year's interim result before the buffers",
        ("WI.",),
        lambda calculation: calculation.case.keys.capital.interim_result > 0,
    ),
    Correction(
        _SECOND,
        "In a what-if, what equity bears also comes off the capital of the solvency margin and of stress test II",
        ("SM.own_capital", "q.3", "q.8", "q.23"),
        lambda calculation: calculation.case.keys.is_moved,
    ),
    Correction(
        _SECOND,
        "The risk margin runs off with the payments less the ceded ones, and not with the gross payments",
        ("TP.run_off.", "TP.net_duration"),
        _lines,
    ),
    Correction(
        _SECOND,
        "Under method 1, each line bears the risk margin by its risks' contribution, and not by its size",
        ("TP.allocation.",),
        _lines,
    ),
    Correction(
        _SECOND,
        "The expected profit in future premiums includes that of the premium provision",
        ("TP.expected_profit",),
        lambda calculation: any(line.premium_provision for line in _lines(calculation)),
    ),
    Correction(
        _SECOND,
        "A triangle's cells after the valuation date are left out, and not read as development",
        ("TP.",),
        lambda calculation: any(reserving.triangle.padding for reserving in _triangles(calculation)),
    ),
    Correction(
        _SECOND,
        "A triangle with a negative cumulative amount has no standard errors",
        ("TP.mack_error", "TP.one_year_error", "TP.origin_error"),
        lambda calculation: any(reserving.negative_cells for reserving in _triangles(calculation)),
    ),
    Correction(
        _SECOND,
        "The credit adjustment for NOK and SEK is 11 bp in April to June of 2020 and of 2026",
        ("RC.", "R.1."),
        _has_eleven_points,
    ),
    Correction(
        _SECOND,
        "A fund's TPT report is read field by field: perpetuals, liabilities, where shares are listed, covered bonds,"
        " infrastructure, collateral, convertibles, options and currency contracts",
        ("B.25", "B.26", "B.32", "C.", "E.", "F.", "G.", "M.", "HL."),
        lambda calculation: calculation.case.holdings and calculation.case.holdings.has_fund_reports,
    ),
    Correction(
        _SECOND,
        "Tables are read more carefully: a point may part thousands, a merged cell holds for its rows, subtotals are"
        " not counted, and accrued interest is",
        (),
        _has_table_files,
    ),
)


def corrections_since(version: str, calculation: Calculation, differing: list[str]) -> list[str]:
    """Those that can explain the differing posts. One that names no posts explains only what no other does."""
    made_by = tuple(int(part) for part in version.split(".") if part.isdecimal())
    later = [correction for correction in _CORRECTIONS if correction.version > made_by]
    possible = [correction for correction in later if differing and correction.applies(calculation)]
    named = [correction for correction in possible if any(id.startswith(correction.posts) for id in differing)]
    return [correction.text for correction in named or possible if named or not correction.posts]
