"""Gives a fund report's derivatives the side and the exposure that the shocks move."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass

from aktuar.actuarial.holdings.fund_fields import Position, Remark
from aktuar.engine.messages import phrase

_EQUITY_CALL, _EQUITY_PUT, _RATE_AND_CURRENCY_SWAP = "B1", "C1", "D3"


@dataclass(frozen=True)
class Derivatives:
    currency: str
    remark: Remark

    def settle(self, positions: list[Position]) -> None:
        """Leaves an exposure on those legs alone that a shock moves. What cannot be revalued is another derivative."""
        contracts = defaultdict(list)
        for position in positions:
            self._take_side_from_flag(position)
            contracts[position.kind, position.legs or position.row].append(position)
        for (kind, _), legs in contracts.items():
            if kind == "interest_swap" and len({leg.currency for leg in legs}) == 1:
                self._swap(legs)
            elif kind in ("interest_swap", "currency_forward"):
                self._currency_contract(legs)
            for leg in legs:
                if kind == "equity_future":
                    self._sold_if_negative(leg)
                elif leg.code in (_EQUITY_CALL, _EQUITY_PUT):
                    self._equity_option(leg)

    def _take_side_from_flag(self, position: Position) -> None:
        """Field 17b stands in for the signs. Sold credit protection has a positive exposure, and is a liability."""
        if not position.is_flagged_as_liability or position.kind == "credit_default_swap":
            return
        if position.exposure > 0 > position.value and position.code[:1] in "ADE" and not position.has_negative_size:
            text = "Field 17b says liability and field 28 is positive. The position counts as sold."
            self.remark("tpt_sold_by_flag", position, text)
        position.exposure = -abs(position.exposure)

    def _sold_if_negative(self, leg: Position) -> None:
        if leg.has_negative_size and leg.exposure > 0:
            leg.exposure *= -1
            text = "Field 28 is positive and field 18 or 19 negative. The position counts as sold."
            self.remark("tpt_sold_by_size", leg, text)

    def _swap(self, legs: list[Position]) -> None:
        fixed = [leg for leg in legs if leg.rate_type == "fixed"]
        if not fixed:
            unmarked = [leg for leg in legs if not leg.rate_type]
            fixed = sorted(unmarked, key=lambda leg: 0 if math.isnan(leg.duration) else -abs(leg.duration))[:1]
        is_plain = fixed and not any(leg.rate_type == "indexed" for leg in legs)
        for leg in legs:
            if not is_plain:
                leg.kind = "other_derivative"
            elif not any(leg is other for other in fixed):
                leg.exposure = leg.duration = 0.0
            elif math.isnan(leg.exposure + leg.duration) or not leg.duration:
                leg.kind = "other_derivative"
            else:
                leg.exposure = math.copysign(leg.exposure, -1 if self._pays_fixed(leg) else 1)

    def _pays_fixed(self, leg: Position) -> bool:
        words = set(re.split(r"[^a-z]+", leg.name.lower()))
        says_pay, says_receive = words & {"p", "pay", "payer"}, words & {"r", "rec", "receive", "receiver"}
        # Two minus signs say the same thing twice, and must not cancel.
        pays = leg.exposure < 0 or leg.duration < 0
        if (says_receive and not says_pay) if pays else (leg.has_negative_size or (says_pay and not says_receive)):
            pays = pays or (leg.has_negative_size and not says_receive)
            text = "A swap's name and its fields 19, 28 and 90 disagree on its side. It counts as {side} fixed."
            self.remark("tpt_swap_side", leg, text, side=phrase("paying" if pays else "receiving"))
        return pays

    def _currency_contract(self, legs: list[Position]) -> None:
        if legs[0].kind == "interest_swap" or legs[0].code == _RATE_AND_CURRENCY_SWAP:
            text = "A swap of both rates and currencies is revalued for the currencies alone."
            self.remark("tpt_cross_currency_swap", legs[0], text)
        if len(legs) == 1:
            self._on_one_line(legs[0])
            return
        if all(leg.exposure > 0 for leg in legs):
            # The side is then in the nominal amounts, if anywhere.
            for leg in legs:
                leg.exposure *= -1 if leg.has_negative_size else 1
        exposures = [leg.exposure for leg in legs]
        is_known = not any(map(math.isnan, exposures)) and min(exposures) < 0 < max(exposures)
        for leg in legs:
            leg.kind = "currency_forward" if is_known else "other_derivative"
            if is_known and leg.currency == self.currency:
                leg.exposure = 0.0

    def _on_one_line(self, leg: Position) -> None:
        """Fields 21 and 28 are one leg. The other is in the currency of field 71, on the side of field 29."""
        other = leg.underlying_currency.upper()
        if other not in ("", leg.currency) and abs(leg.other_exposure) > 0:
            leg.exposure = math.copysign(leg.exposure, -leg.other_exposure)
        else:
            self._sold_if_negative(leg)
        if other in ("", leg.currency):
            fund_currency = leg.fund_currency.upper()
            other = self.currency if fund_currency in ("", leg.currency) else fund_currency
            if other != leg.currency:
                text = "A currency contract has one leg only. The other is taken to be in {currency}."
                self.remark("tpt_one_leg", leg, text, currency=other)
        if other == leg.currency or math.isnan(leg.exposure):
            leg.kind = "other_derivative"
        elif leg.currency == self.currency:
            leg.currency, leg.exposure = other, -leg.exposure
        elif other != self.currency:
            # All foreign currencies move together in the stress, so the two legs cancel.
            leg.exposure = 0.0

    def _equity_option(self, option: Position) -> None:
        if math.isnan(option.exposure + option.delta) or abs(option.delta) > 1:
            return
        with_delta = option.quantity * option.contract_size * option.underlying_price * option.delta
        has_delta = math.isclose(abs(with_delta), abs(option.quoted_exposure), rel_tol=0.01)
        size = abs(option.exposure) * (1 if has_delta else abs(option.delta))
        is_sold = option.has_negative_size or option.is_flagged_as_liability or option.value < 0
        if is_sold or option.quantity > 0 or option.nominal > 0 or option.value > 0:
            option.exposure = size if is_sold == (option.code == _EQUITY_PUT) else -size
        else:
            option.exposure = math.copysign(size, option.exposure)
        option.kind = "equity_future"
        text = "An equity option counts as a future on its exposure times the delta in field 93."
        self.remark("tpt_equity_option", option, text + " That understates the loss on one that is sold.")
