"""Shares the year's result between the buffer fund, the equalisation fund, the customers and equity.

It takes each portfolio's `interest`, `risk` and `administration`, however they were found.
"""

from aktuar.engine import carried, post
from aktuar.engine.expression import ZERO, Amount, Rate, maximum, minimum, where

_EACH = "portfolios"
# Paid-up policies, which have rules of their own in § 3-16.
_PAID_UP = ("mod",)


@post("AL.buffer_used", "U_B", "Buffer fund used on an interest deficit", columns=_EACH)
def buffer_used(opening_buffer: Amount, interest: Amount) -> Amount:
    return minimum(opening_buffer, maximum(-interest, 0))


@post("AL.buffer_released", "X", "Released from the buffer fund", columns=_EACH)
def buffer_released(buffer_release: Amount, opening_buffer: Amount, buffer_used: Amount) -> Amount:
    return minimum(buffer_release, opening_buffer - buffer_used)


@post("AL.buffer_fund", "T_B", "To the buffer fund", "Til bufferfond", columns=_EACH)
def buffer_fund(buffer_share: Rate, interest: Amount, buffer_used: Amount, buffer_released: Amount) -> Amount:
    return buffer_share * maximum(interest, 0) - buffer_used - buffer_released


@post("AL.surplus", "O", "Interest surplus", "Overskudd på avkastningsresultatet", columns=_EACH)
def surplus(buffer_share: Rate, interest: Amount, buffer_released: Amount) -> Amount:
    return (1 - buffer_share) * maximum(interest, 0) + buffer_released


@post("AL.covered", "C", "Risk loss covered by that surplus", columns=_EACH)
def covered() -> Amount:
    return ZERO


@covered.revised(only=_PAID_UP)
def covered_if_paid_up(surplus: Amount, risk: Amount) -> Amount:
    return minimum(surplus, maximum(-risk, 0))


@post("AL.loss", "L", "Risk loss that is left", columns=_EACH)
def loss(risk: Amount, covered: Amount) -> Amount:
    return maximum(-risk, 0) - covered


all_losses = carried("AL.all_losses", "ΣL", "Risk losses that are left, in all", of="loss")


@post("AL.drawn", "D", "Drawn from the equalisation fund", columns=_EACH)
def drawn(loss: Amount, opening_equalisation: Amount, all_losses: Amount) -> Amount:
    return where(all_losses > 0, loss * minimum(1, opening_equalisation / all_losses), 0)


@post("AL.risk_surplus", "R_+", "Risk surplus", "Overskudd på risikoresultatet", columns=_EACH)
def risk_surplus(risk: Amount) -> Amount:
    return maximum(risk, 0)


all_surpluses = carried("AL.all_surpluses", "ΣR_+", "Risk surpluses, in all", of="risk_surplus")


@post("AL.to_set_aside", "S", "To be set aside from the risk result")
def to_set_aside(equalisation_share: Rate, risk: Amount) -> Amount:
    return equalisation_share * maximum(risk, 0)


@post("AL.room", "M", "Room in the equalisation fund", when="capped")
def room(equalisation_cap: Rate, risk_premiums: Amount, opening_equalisation: Amount, drawn: Amount) -> Amount:
    return maximum(equalisation_cap * risk_premiums - opening_equalisation + drawn, 0)


@to_set_aside.revised(when="capped")
def within_the_cap(equalisation_share: Rate, risk: Amount, room: Amount) -> Amount:
    return minimum(equalisation_share * maximum(risk, 0), room)


@post("AL.set_aside", "T", "Set aside in the equalisation fund", columns=_EACH)
def set_aside(risk_surplus: Amount, all_surpluses: Amount, to_set_aside: Amount) -> Amount:
    return where(all_surpluses > 0, risk_surplus / all_surpluses * to_set_aside, 0)


@post("AL.equalisation_fund", "T_R", "To the equalisation fund", "Til risikoutjevningsfond", columns=_EACH)
def equalisation_fund(set_aside: Amount, drawn: Amount) -> Amount:
    return set_aside - drawn


@post("AL.customers", "T_K", "To the customers", "Til kunder", columns=_EACH)
def customers(surplus: Amount, risk_surplus: Amount, set_aside: Amount) -> Amount:
    return surplus + risk_surplus - set_aside


@customers.revised(only=_PAID_UP)
def customers_if_paid_up(
    profit_share: Rate, surplus: Amount, covered: Amount, risk_surplus: Amount, set_aside: Amount
) -> Amount:
    return (1 - profit_share) * (surplus - covered) + risk_surplus - set_aside


@post("AL.equity", "T_E", "To equity", "Til egenkapital", columns=_EACH)
def equity(
    interest: Amount,
    risk: Amount,
    administration: Amount,
    buffer_fund: Amount,
    equalisation_fund: Amount,
    customers: Amount,
) -> Amount:
    return interest + risk + administration - (buffer_fund + equalisation_fund + customers)
