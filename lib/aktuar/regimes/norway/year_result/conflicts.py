"""Refuses a year's result that does not add up."""

from collections.abc import Iterator

from aktuar.case.conflict import Conflict, repeated
from aktuar.regimes.norway.case import Keys

# Room for each figure of a year's result to have been rounded.
_RESULT_TOLERANCE = 0.005


def result_conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from repeated(("year_result",), [(row.portfolio, row.year) for row in keys.year_result], "year")
    for at, row in enumerate(keys.year_result):
        earned = (row.interest, row.risk_longevity, row.risk_death, row.risk_disability, row.administration)
        allocated = row.to_customers + row.to_buffers + row.to_equity
        if abs(sum(earned) - allocated) > _RESULT_TOLERANCE * sum(map(abs, earned)):
            text = f"the result of {row.portfolio} in {row.year} is {sum(earned):,.10g}; {allocated:,.10g} is allocated"
            yield Conflict(("year_result", at), text, (("year_result",),))
