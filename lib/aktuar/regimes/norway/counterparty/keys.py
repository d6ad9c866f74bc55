"""The keys of counterparty risk."""

from typing import Annotated

from aktuar.case.sections import REQUIRED, Section, entry, setting
from aktuar.case.values import Amount, Plus, rating
from aktuar.regimes.norway.market.keys import Named

MORTGAGE_POST = "M.13"
# From the lowest probability of default to the highest.
COUNTERPARTY_RATINGS = ("AAA", "AA", "A", "unrated_solvent", "BBB", "unrated_bank", "BB", "B", "CCC", "unrated")
Rating = Annotated[str, rating(*COUNTERPARTY_RATINGS)]


class Rated(Named):
    rating: Rating = setting("Its rating. `unrated_solvent` has a solvency coverage above 400 %", REQUIRED)


class Treaty(Rated):
    receivable: Plus = entry("M.3.receivable", "Rec", "Receivable", "Fordring", default=REQUIRED)
    risk_mitigation: Plus | None = entry(
        "M.3.own_effect", "RE_own", "Own figure for mitigation", default=None, name="own_mitigation"
    )
    collateral: Plus = entry("M.3.collateral", "C", "Collateral", "Sikkerhet", name="treaty_collateral")


class Derivative(Rated):
    value: Amount = entry("M.4.value", "MV", "Market value", "Markedsverdi", default=REQUIRED, name="derivative_value")
    risk_mitigation: Plus = entry(
        "M.4.effect", "RE", "Risk mitigation", "Risikoreduserende effekt", name="derivative_mitigation"
    )
    collateral: Plus = entry("M.4.collateral", "C", "Collateral", "Sikkerhet", name="derivative_collateral")


class Deposit(Rated):
    amount: Plus = entry("M.5", "LGD_dep", "Deposit", "Bankinnskudd", default=REQUIRED, name="deposit")


class Counterparty(Section):
    loss_without_reinsurance: Plus = entry(
        "M.1", "T_without", "Insurance risk without reinsurance", "Forsikringsrisiko uten gjenforsikring"
    )
    loss_with_reinsurance: Plus = entry(
        "M.2", "T_with", "Insurance risk with reinsurance", "Forsikringsrisiko med gjenforsikring"
    )
    reinsurance: list[Treaty] = setting("Reinsurance treaties", list)
    derivatives: list[Derivative] = setting("Derivatives, one row for each contract or netting set", list)
    deposits: list[Deposit] = setting("Bank deposits on call", list)
    other_exposures: Plus = entry("M.9", "E", "Other type 2 exposures", "Øvrige type 2-eksponeringer")
    overdue_from_intermediaries: Plus = entry(
        "M.10", "E_overdue", "Overdue from intermediaries", "Forfalte fordringer på formidlere"
    )
    premiums_not_due: Plus = entry("M.11", "Pif", "Premiums not yet due", "Ikke-forfalte premiefordringer")
    premium_losses: Plus | None = entry(
        "M.12", "L", "Last year's losses on premiums, for information", "Tap på premiefordringer", default=None
    )
    mortgages_above_60: Plus = entry(
        MORTGAGE_POST, "Bolig", "Mortgages above 60 % of the home's value", "Boliglån utover 60 % av panteverdi"
    )
