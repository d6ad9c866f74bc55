"""Which figure is a portfolio's B.1 when the case has members: the typed, the booked or the calculated one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from aktuar.actuarial.members.study import Study
from aktuar.case.key_paths import Derived
from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NumberStyle, Quantity
from aktuar.engine.findings import Finding, note, warning
from aktuar.engine.messages import Message, phrase
from aktuar.regimes.norway.case import Case

Origin = Literal["typed", "booked", "calculated"]
# A booked reserve that is short by less has only been rounded.
_ROUNDING = 1e-4
_LARGEST_GAP = 0.01


@dataclass(frozen=True)
class PremiumReserve:
    """The amounts include the reserves outside the model."""

    portfolio: str
    calculated: float
    booked: float | None
    typed: float | None
    strengthening_need: float

    @property
    def origin(self) -> Origin:
        if self.typed is not None:
            return "typed"
        return "calculated" if self.booked is None else "booked"

    @property
    def derived(self) -> float:
        return self.calculated if self.booked is None else self.booked

    @property
    def shortfall(self) -> float:
        """A reserve below the tariff's leaves the best estimate short by as much."""
        used = self.derived if self.typed is None else self.typed
        return max(self.calculated - used - self.strengthening_need, 0)


def premium_reserves(case: Case, study: Study, calculated: Derived) -> Iterator[PremiumReserve]:
    assert case.keys.members
    for name in case.keys.member_portfolios:
        if (key := ("portfolios", name, "premium_reserve")) not in calculated:
            continue
        given = next((portfolio for known, portfolio in case.keys.portfolios.items() if known == name), None)
        outside = sum(row.amount for row in case.keys.members.outside_model if row.portfolio == name)
        in_the_file = study.booked.get(name)
        yield PremiumReserve(
            portfolio=name,
            calculated=calculated[key],
            booked=None if in_the_file is None else in_the_file + outside,
            typed=given.premium_reserve if given and "premium_reserve" in given.model_fields_set else None,
            strengthening_need=given.strengthening_need if given else 0,
        )


def only_calculated(reserves: Sequence[PremiumReserve]) -> list[str]:
    return [reserve.portfolio for reserve in reserves if reserve.origin == "calculated"]


def against_the_tariff(case: Case, reserves: Sequence[PremiumReserve], style: NumberStyle) -> Iterator[Finding]:
    for reserve in reserves:
        name, where = reserve.portfolio, f"portfolios.{reserve.portfolio}.premium_reserve"
        if reserve.shortfall:
            effect, least = phrase("That is added to the derived P.9."), 10 ** -style.decimals([], Unit.AMOUNT)
            gap: Quantity | Message = style.quantity(reserve.shortfall)
            if reserve.shortfall <= least / 2:
                gap = phrase("less than {amount}", amount=style.quantity(least))
            if case.tree.find(("portfolios", name, "biometric_correction")):
                effect = phrase("{effect} The typed P.9 is used, and must hold it already.", effect=effect)
            level = warning if reserve.shortfall > _ROUNDING * reserve.calculated else note
            text = "B.1 and P.1b of {portfolio} are {gap} below the calculated reserve. {effect}"
            yield level("reserve_below_tariff", where, text, portfolio=name, gap=gap, effect=effect)
        # The whole file has a check of its own, in which two portfolios' gaps can cancel.
        elif len(reserves) > 1 and abs(reserve.derived - reserve.calculated) > _LARGEST_GAP * reserve.calculated:
            amounts = {"booked": style.quantity(reserve.derived), "calculated": style.quantity(reserve.calculated)}
            text = "The booked reserve of {portfolio} is {booked}, and the calculated one is {calculated}."
            yield warning("reserve_off_tariff", where, text, portfolio=name, **amounts)


def not_from_the_books(study: Study, reserves: Sequence[PremiumReserve]) -> Iterator[Finding]:
    names = only_calculated(reserves)
    for name in names:
        if name in study.booked:
            text = "Some rows of {portfolio} have no `booked_reserve`, so none of them is used, and its B.1 is "
            text += "calculated. Fill in the blanks, or type the booked B.1."
            yield warning("booked_reserve_blank", f"portfolios.{name}.premium_reserve", text, portfolio=name)
    if names and not study.booked and any(figure.name == "reconciled_booked" for figure in study.figures):
        text = "This run was stored by aktuar 0.1.0, which did not keep each portfolio's booked reserve. "
        text += "B.1 is therefore the calculated one. Run the case itself to correct it."
        yield warning("booked_reserve_not_stored", "members.table", text)
    if names:
        text = "B.1 of {portfolios} is calculated on the tariff, and is not taken from the accounts. "
        yield note("reserve_not_booked", "B.1", text + "If less is booked, the result is too good.", portfolios=names)
