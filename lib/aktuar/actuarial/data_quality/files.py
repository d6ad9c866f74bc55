"""Whether the case's files are read whole, and in a known unit."""

from aktuar.actuarial.data_quality.check import Data, check
from aktuar.engine.findings import Finding, Findings, note


@check("Completeness", "The case gives its unit")
def _unit(data: Data) -> Findings:
    if "unit" not in data.case.keys.model_fields_set:
        text = "The case gives no unit, so its amounts are read as whole {currency}."
        yield note("no_unit", "unit", text, currency=data.case.keys.currency)


def _of_other_dates(data: Data) -> list[Finding]:
    return [finding for finding in data.case.findings if finding.code == "file_of_other_date"]


@check(
    "Completeness",
    "Each file is read without a remark",
    needs=lambda data: data.case.sources or data.case.findings,
    lacking="tables in files",
)
def _files(data: Data) -> Findings:
    dated = _of_other_dates(data)
    yield from (finding for finding in data.case.findings if finding not in dated)


@check(
    "Completeness",
    "Each table that has a row of totals adds up to it",
    needs=lambda data: any(source.has_total for source in data.case.sources),
    lacking="table with a row of totals",
)
def _totals(_: Data) -> Findings:
    """A table that does not add up was refused when it was read."""
    yield from ()


@check(
    "Completeness",
    "Each file that states a date is of the valuation date",
    needs=lambda data: any(source.dated for source in data.case.sources) or _of_other_dates(data),
    lacking="file that states a date",
)
def _dates(data: Data) -> Findings:
    yield from _of_other_dates(data)
