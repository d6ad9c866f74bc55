"""The keys from which the year's result is calculated and allocated."""

from typing import Any, ClassVar

from pydantic import create_model

from aktuar.actuarial.members import keys as common
from aktuar.case.sections import REQUIRED, Section, entry, setting
from aktuar.case.values import Amount, Id, Plus, Share
from aktuar.regimes.norway.liabilities.keys import PortfolioOfARow

PREFIX = "rs_"
KEY = ("members", "result")


def _entry(post: str, symbol: str, label: str, norwegian: str = "", default: float | None = 0.0) -> Any:
    return entry(post, symbol, label, norwegian, default=default, name=PREFIX + post.partition(".")[2])


class Death(Section):
    is_long: ClassVar[bool] = True
    person_column: ClassVar[str | None] = "id"

    id: Id = setting("As in last year's member file", REQUIRED)


class _Ledger(Section):
    key_order = ("portfolio", ..., "return", "costs", "buffer_fund", "buffer_share", "buffer_release", "profit_share")

    portfolio: PortfolioOfARow = setting("The portfolio", REQUIRED)
    premiums: Amount = _entry("RS.premiums", "P_S", "Premiums for accrual and regulation, and net transfers")
    death_premiums: Plus = _entry("RS.death_premiums", "P_D", "Risk premiums for death", "Risikopremie, død")
    disability_premiums: Plus = _entry(
        "RS.disability_premiums", "P_U", "Risk premiums for disability", "Risikopremie, uførhet"
    )
    administration_premiums: Plus = _entry(
        "RS.administration_premiums", "P_A", "Premiums for administration", "Administrasjonspremie"
    )
    benefits: Plus = _entry("RS.benefits", "Y", "Benefits paid, as booked", "Utbetalte pensjoner")
    costs: Plus = _entry("RS.costs", "K", "Actual costs", "Driftskostnader")
    buffer_fund: Plus = _entry("AL.opening_buffer", "B", "Buffer fund at the opening", "Bufferfond")
    buffer_share: Share = _entry("AL.buffer_share", "b", "Share of an interest surplus that is set aside")
    buffer_release: Plus = _entry("AL.buffer_release", "X_0", "Release from the buffer fund that the board asks for")
    profit_share: Share = _entry("AL.profit_share", "s", "The fund's share of the surplus on paid-up policies")


# `return` cannot be written as an attribute.
_RETURN: dict[str, Any] = {"return": (Amount, _entry("RS.actual_return", "A", "Return", "Avkastning"))}
Ledger: type[_Ledger] = create_model("Ledger", __base__=_Ledger, **_RETURN)


class Result(Section):
    opening: list[common.Member] = setting("The member file of exactly a year earlier", list)
    deaths: list[Death] = setting("Those in it who died during the year", list)
    ledger: list[Ledger] = setting("The year's accounts, for each portfolio to analyse", list)
    equalisation_fund: Plus = _entry(
        "AL.opening_equalisation", "E", "Equalisation fund at the opening", "Risikoutjevningsfond"
    )
    equalisation_share: Share = _entry("AL.equalisation_share", "e", "Share of a risk surplus that is set aside")
    risk_premiums: Plus | None = _entry("AL.risk_premiums", "RP", "All the year's risk premiums", default=None)


class Members(common.Members):
    result: Result | None = setting("Asks for the year's result by source, and its allocation")
