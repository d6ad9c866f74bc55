"""Whether the case gives all that it should, and its files are read whole."""

from aktuar.engine.findings import Finding, note, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted
from aktuar.regimes.norway.data_quality.check import EVERY_RULE_SET, Data, Found, check
from aktuar.regimes.norway.holdings.checks import assumptions

_MODULES = {
    ("portfolios",): "provisions",
    ("market", "bonds"): "interest risk on bonds",
    ("market", "equity"): "equity risk",
    ("market", "property"): "property risk",
    ("market", "currency"): "currency risk",
    ("market", "spread"): "spread risk",
    ("market", "concentration"): "concentration risk",
    ("life",): "mortality, longevity or disability risk",
    ("health",): "health risk",
    ("counterparty",): "counterparty risk",
}
ABSENT_RISKS = frozenset(map(dotted, _MODULES))


def absent_risks(data: Data) -> Found:
    case = data.case
    for key, risk in _MODULES.items():
        node, is_derived = (
            case.tree.find(key),
            case.keys.members if key[0] in ("portfolios", "life") else case.holdings and key[0] != "health",
        )
        if not (node and node.value) and not is_derived and not case.declared_none & {key, key[:1]}:
            text = "The case has no {risk}, which flatters the result. If there is none, write `{key}: none`."
            yield warning("risk_absent", dotted(key), text, risk=phrase(risk), key=key[-1])


_risks = check("Completeness", "Every risk is given, derived, or declared to be absent")(absent_risks)


@check("Completeness", "The case gives its capital, or declares that there is none")
def _capital(data: Data) -> Found:
    if not data.is_typed("capital") and ("capital",) not in data.case.declared_none:
        yield warning("no_capital", "capital", "The case gives no capital.")


@check("Completeness", "The case gives its unit", rules=EVERY_RULE_SET)
def _unit(data: Data) -> Found:
    if "unit" not in data.keys.model_fields_set:
        yield note("unit", f"The case gives no unit, so its amounts are read as whole {data.keys.currency}.")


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
    rules=EVERY_RULE_SET,
)
def _files(data: Data) -> Found:
    dated = _of_other_dates(data)
    yield from (finding for finding in data.case.findings if finding not in dated)


@check(
    "Completeness",
    "Each table that has a row of totals adds up to it",
    needs=lambda data: any(source.has_total for source in data.case.sources),
    lacking="table with a row of totals",
    rules=EVERY_RULE_SET,
)
def _totals(_: Data) -> Found:
    """A table that does not add up was refused when it was read."""
    yield from ()


@check(
    "Completeness",
    "Each file that states a date is of the valuation date",
    needs=lambda data: any(source.dated for source in data.case.sources),
    lacking="file that states a date",
    rules=EVERY_RULE_SET,
)
def _dates(data: Data) -> Found:
    yield from _of_other_dates(data)


@check(
    "Completeness",
    "Every row of the asset list can be treated from what it says",
    needs=lambda data: data.treated,
    lacking="asset list",
)
def _asset_rows(data: Data) -> Found:
    assert data.treated
    yield from assumptions(data.treated, data.style, data.model["largest_diversified_share"].number)
