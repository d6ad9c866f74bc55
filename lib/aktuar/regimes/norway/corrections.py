"""The Norwegian results that have been corrected since a release."""

from collections.abc import Iterator

from aktuar.engine import Model
from aktuar.engine.regime import Correction
from aktuar.regimes.eiopa_provisions import corrections as of_the_provisions
from aktuar.regimes.norway.valuations import Valuations

_SECOND = (0, 2, 0)


def corrections(valuations: Valuations, model: Model) -> Iterator[Correction]:
    case = valuations.case
    if any(reserve.booked is not None for reserve in valuations.reserves):
        text = "Where all of a portfolio's rows have a booked reserve, their sum is B.1, and not the calculated reserve"
        yield Correction(_SECOND, text, ("B.1.",))
    if "company" in model.layout:
        text = "the gain or loss on the company's own assets goes to equity, and not to the customers' buffers"
        yield Correction(_SECOND, f"In a what-if, {text}", ("WI.",))
    if "bond_books" in model.layout:
        text = "In a what-if, bonds at market value and at amortised cost each move by their own duration"
        yield Correction(_SECOND, text, ("WI.",))
    if case.keys.capital.interim_result > 0:
        text = "In a what-if, the customers' loss meets the year's interim result before the buffers"
        yield Correction(_SECOND, text, ("WI.",))
    if case.keys.is_moved:
        text = "In a what-if, what equity bears also comes off the capital of the solvency margin and of stress test II"
        yield Correction(_SECOND, text, ("SM.own_capital", "q.3", "q.8", "q.23"))
    yield from of_the_provisions.corrections(valuations, model)
    if case.holdings and case.holdings.has_fund_reports:
        text = (
            "A fund's TPT report is read field by field: perpetuals, liabilities, where shares are listed, covered"
            " bonds, infrastructure, collateral, convertibles, options and currency contracts"
        )
        yield Correction(_SECOND, text, ("B.25", "B.26", "B.32", "C.", "E.", "F.", "G.", "M.", "HL."))
