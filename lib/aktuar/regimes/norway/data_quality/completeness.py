"""Whether the case gives all that it should, and its files are read whole."""

from aktuar.actuarial.data_quality.check import Found, check
from aktuar.engine.findings import warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted
from aktuar.regimes.norway.data_quality.data import Data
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


@check(
    "Completeness",
    "Every row of the asset list can be treated from what it says",
    needs=lambda data: data.treated,
    lacking="asset list",
)
def _asset_rows(data: Data) -> Found:
    assert data.treated
    yield from assumptions(data.treated, data.style, data.model["largest_diversified_share"].number)
