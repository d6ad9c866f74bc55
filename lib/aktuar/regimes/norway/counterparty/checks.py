"""What is possible but odd in the counterparties' rows."""

from aktuar.actuarial.data_quality.check import check
from aktuar.engine.findings import Findings, note, warning
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.exposures import plain_name
from aktuar.regimes.norway.market.keys import Named


def _named_rows(data: Data) -> dict[str, list[Named]]:
    section = data.keys.counterparty
    return {
        "market.concentration": list(data.keys.market.concentration),
        "counterparty": [*section.reinsurance, *section.derivatives, *section.deposits],
    }


@check(
    "Accuracy",
    "No counterparty has two spellings in G.2, or in M.3 to M.5",
    needs=lambda data: any(len(rows) > 1 for rows in _named_rows(data).values()),
    lacking="two such rows to compare",
)
def _spellings(data: Data) -> Findings:
    for where, rows in _named_rows(data).items():
        spellings: dict[str, str] = {}
        for name in (row.group or row.counterparty for row in rows):
            first = spellings.setdefault(plain_name(name), name)
            if first.casefold() != name.casefold():
                text = "“{first}” and “{second}” count as two counterparties. Are they one?"
                yield warning("two_spellings", where, text, first=first, second=name)


def _in_both_tables(data: Data) -> dict[str, str]:
    exposures, defaults = (
        {row.counterparty.casefold(): row.counterparty for row in rows} for rows in _named_rows(data).values()
    )
    return {key: name for key, name in exposures.items() if key in defaults}


@check(
    "Accuracy",
    "A counterparty that has a group in G.2 has one in M.3 to M.5 too, and the other way round",
    needs=_in_both_tables,
    lacking="counterparty in both",
)
def _groups(data: Data) -> Findings:
    first, second = ({row.counterparty.casefold() for row in rows if row.group} for rows in _named_rows(data).values())
    for key, name in sorted(_in_both_tables(data).items()):
        if (key in first) != (key in second):
            text = "{name} is in a group under only one of concentration and counterparty risk."
            yield warning("group_in_one_table", "counterparty", text, name=name)


def risk_mitigation(keys: Keys) -> Findings:
    section = keys.counterparty
    simplified = [row for row in section.reinsurance if row.risk_mitigation is None]
    if simplified and not (section.loss_without_reinsurance and any(row.receivable for row in simplified)):
        text = "A treaty has no risk mitigation of its own, and M.1, M.2 and the receivables give it none."
        yield warning("treaty_without_mitigation", "counterparty.reinsurance", text)
    if blank := sum("risk_mitigation" not in row.model_fields_set for row in section.derivatives):
        text = "Risk mitigation is left out of {count} of the rows, and is zero."
        yield note("mitigation_left_out", "counterparty.derivatives", text, count=blank)
