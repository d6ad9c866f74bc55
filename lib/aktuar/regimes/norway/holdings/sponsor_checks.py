"""Checks the investments in the sponsors against § 21 of the main regulation."""

from collections.abc import Callable

from aktuar.actuarial.data_quality.check import Check, Find, check
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import Message, phrase
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.holdings.sponsors import SponsorInvestments

# A holding that is exactly at the limit is lawful, whatever floating point makes of it.
_ROUNDING = 1e-12


def _has_investments(data: Data) -> bool:
    typed = (data.keys.market.concentration, data.keys.counterparty.deposits, data.keys.counterparty.derivatives)
    return bool(data.treated or any(typed)) and data.sponsor_investments is not None


def _above(data: Data, investments: SponsorInvestments, whom: Message, amount: float, constant: str) -> Findings:
    share, limit = investments.share(amount), data.model[constant].number
    if share > limit + _ROUNDING:
        text = "The fund has {amount} in {whom}, which is {share:.2f %} of its assets. "
        text += "Section 21 of the main regulation allows {limit:g %}."
        held = data.style.quantity(amount)
        yield warning("above_sponsor_limit", "sponsors", text, amount=held, whom=whom, share=share, limit=limit)


def _legal_limit(text: str) -> Callable[[Find], Check]:
    lacking = "`sponsors`, or no named investments to look for them in"
    return check("Legal limits", text, _has_investments, lacking, rules=("no-2019",))


@_legal_limit("The investments in each sponsor are within the limit of § 21 of the main regulation")
def _each_sponsor(data: Data) -> Findings:
    investments = data.sponsor_investments
    assert investments
    searched = phrase("the asset list" if data.treated else "G.2, M.4 or M.5")
    for name, amount in investments.each.items():
        if amount is None:
            text = "No row of {tables} has the sponsor {name} as its issuer or counterparty. "
            text += "If the fund has invested in it, spell the name as that row does."
            yield note("sponsor_not_found", "sponsors", text, tables=searched, name=name)
        else:
            yield from _above(data, investments, phrase("the sponsor {name}", name=name), amount, "sponsor_limit")


@_legal_limit("The investments in all sponsors and their groups are within the limit of § 21 of the main regulation")
def _all_sponsors(data: Data) -> Findings:
    investments = data.sponsor_investments
    assert investments
    whom = phrase("its sponsors and their groups")
    yield from _above(data, investments, whom, investments.together, "sponsor_group_limit")
    if not data.treated:
        text = "Without an asset list, only the rows of G.2, M.4 and M.5 are searched for the sponsors."
        text += " Smaller holdings, and bonds that bear no concentration risk, may be missing."
        yield note("sponsors_searched_in_part", "sponsors", text)
