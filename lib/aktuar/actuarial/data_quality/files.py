"""Whether the case's files are read whole, and in a known unit."""

from aktuar.actuarial.data_quality.check import Data, Found, check
from aktuar.engine.findings import Finding, note


@check("Completeness", "The case gives its unit")
def _unit(data: Data) -> Found:
    if "unit" not in data.case.keys.model_fields_set:
        yield note("unit", f"The case gives no unit, so its amounts are read as whole {data.case.keys.currency}.")


def _of_other_dates(data: Data) -> list[Finding]:
    case = data.case
    others = [source for source in case.sources if source.dated not in (None, case.keys.valuation_date)]
    return [
        finding
        for finding in case.findings
        if any(source.name in finding.text and str(source.dated) in finding.text for source in others)
    ]


@check(
    "Completeness",
    "Each file is read without a remark",
    needs=lambda data: data.case.sources or data.case.findings,
    lacking="tables in files",
)
def _files(data: Data) -> Found:
    dated = _of_other_dates(data)
    yield from (finding for finding in data.case.findings if finding not in dated)


@check(
    "Completeness",
    "Each table that has a row of totals adds up to it",
    needs=lambda data: any(source.has_total for source in data.case.sources),
    lacking="table with a row of totals",
)
def _totals(_: Data) -> Found:
    """A table that does not add up was refused when it was read."""
    yield from ()


@check(
    "Completeness",
    "Each file that states a date is of the valuation date",
    needs=lambda data: any(source.dated for source in data.case.sources),
    lacking="file that states a date",
)
def _dates(data: Data) -> Found:
    yield from _of_other_dates(data)
