"""The keys under `scr`, `mcr` and `own_funds`. A post that has one value can be typed under its own name."""

from collections.abc import Iterator
from typing import Any

from pydantic import create_model

from aktuar.actuarial.holdings.keys import Currency
from aktuar.case.sections import Section, entry, setting
from aktuar.case.values import Amount, Coverage, Minus, Plus, PlusOrNone, Share, SymmetricAdjustment
from aktuar.engine import RuleSet, Title
from aktuar.engine.expression import Unit
from aktuar.regimes.eiopa_provisions.keys import LineName
from aktuar.regimes.solvency_2.capital import minimum, own_funds, totals
from aktuar.regimes.solvency_2.capital.risks import NET, RISKS, twin_title
from aktuar.regimes.solvency_2.default.keys import Reinsurer

POSTS = RuleSet().with_posts_of(totals, minimum, own_funds)
_MAY_BE_NEGATIVE = (
    "life_provisions", "non_life_provisions", "mcr_life", "mcr_linear", "excess", "unrestricted", "eligible",
    "eligible_mcr", "liabilities",
)  # fmt: skip


def _typeable() -> Iterator[tuple[str, Title, Any]]:
    for name, title in RISKS.items():
        yield from ((name, title, PlusOrNone), (name + NET, twin_title(title), PlusOrNone))
    for post in (post for post in POSTS.posts if post.columns is None):
        kind: Any = (
            Minus if post.name.startswith("adjustment") else Amount if post.name in _MAY_BE_NEGATIVE else PlusOrNone
        )
        yield post.name, post.title, Coverage if post.unit is Unit.PERCENT else kind


def _posts_of(letters: str) -> type[Section]:
    fields: dict[str, Any] = {
        title.post.partition(".")[2]: (
            kind | None,
            entry(title.post, title.symbol, title.label, default=None, name=name),
        )
        for name, title, kind in _typeable()
        if title.post.startswith(f"{letters}.")
    }
    return create_model(f"{letters}Posts", __base__=Section, **fields)


class Earned(Section):
    life: Plus = entry("SCR.earned_life", "E_life", "Life premiums, with the unit-linked", name="earned_life")
    unit_linked: Plus = entry("SCR.earned_unit_linked", "E_ul", "Unit-linked premiums", name="earned_unit_linked")
    non_life: Plus = entry("SCR.earned_non_life", "E_nl", "Non-life premiums", name="earned_non_life")


class EarnedBefore(Section):
    life: Plus = entry("SCR.earlier_life", "pE_life", "Life premiums the year before", name="earlier_life")
    unit_linked: Plus = entry(
        "SCR.earlier_unit_linked", "pE_ul", "Unit-linked premiums the year before", name="earlier_unit_linked"
    )
    non_life: Plus = entry(
        "SCR.earlier_non_life", "pE_nl", "Non-life premiums the year before", name="earlier_non_life"
    )


class Scr(_posts_of("SCR")):  # type: ignore[misc]
    symmetric_adjustment: SymmetricAdjustment | None = entry(
        "SCR.symmetric_adjustment", "SA", "Symmetric adjustment of the equity shock", default=None
    )
    foreign_liabilities: dict[Currency, Plus] = setting(
        "By currency: liabilities other than the lines' provisions", dict
    )
    reinsurers: list[Reinsurer] = setting("For the counterparty default risk", list)
    receivables: Plus = entry("SCR.receivables", "Rec", "Receivables that are not overdue")
    overdue_receivables: Plus = entry(
        "SCR.overdue_receivables", "Rec_3m", "Due from intermediaries for over three months"
    )
    reserve_volume: dict[LineName, Amount] = setting(
        "By line: the net claims provision, in place of the derived one", dict
    )
    earned: Earned = setting("Gross premiums earned in the last twelve months", Earned)
    earned_before: EarnedBefore = setting("Those of the twelve months before", EarnedBefore)
    unit_linked_expenses: Plus = entry(
        "SCR.unit_linked_expenses", "Exp_ul", "Last year's expenses on unit-linked policies"
    )
    tax_rate: Share = entry("SCR.tax_rate", "τ", "Tax rate")
    tax_capacity: Plus = entry(
        "SCR.tax_capacity", "DT", "Net deferred tax liabilities, and tax on proven future profits"
    )
    add_on: Plus = entry("SCR.add_on", "AddOn", "Capital add-on")


class Mcr(_posts_of("MCR")):  # type: ignore[misc]
    absolute_floor: PlusOrNone = entry("MCR.absolute_floor", "AMCR", "Absolute floor")


class OwnFunds(_posts_of("OF")):  # type: ignore[misc]
    other_assets: Plus = entry("OF.other_assets", "A_o", "Other assets, with receivables and deferred tax")
    other_liabilities: Plus = entry("OF.other_liabilities", "L_o", "Other liabilities, with subordinated debt")
    deductions: Plus = entry("OF.deductions", "D", "Foreseeable dividends and other deductions")
    tier3: Plus = entry("OF.tier3", "T_3", "Net deferred tax assets")
    restricted: Plus = entry("OF.restricted", "T_1r", "Restricted tier 1")
    tier2: Plus = entry("OF.tier2", "T_2", "Tier 2")
    ancillary: Plus = entry("OF.ancillary", "T_a", "Approved ancillary own funds")
