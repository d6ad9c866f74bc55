"""Next year's premium for each employer. The law says what it must cover, and the formulas are our own."""

from aktuar.engine import post
from aktuar.engine.expression import Amount, Rate


def _following(name: str) -> dict[str, str]:
    return {"growth": f"{name}_growth", "reserve": f"{name}_reserve"}


@post("PM.wage", "P_w", "With wages", "Lønnsregulering", bind=_following("wage"))
def wage(growth: Rate, reserve: Amount) -> Amount:
    return growth * reserve


g = wage.again("PM.g", "P_G", "With G", "G-regulering", bind=_following("g"))
pension = wage.again("PM.pension", "P_p", "With pensions", "Pensjonsregulering", bind=_following("pension"))


@post("PM.ordinary", "P_ord", "Ordinary premium", "Ordinær årspremie")
def ordinary(accrual: Amount, risk: Amount) -> Amount:
    return accrual + risk


@post("PM.regulation", "P_reg", "Regulation premium", "Reguleringspremie")
def regulation(wage: Amount, g: Amount, pension: Amount) -> Amount:
    return wage + g + pension


@post("PM.administration", "P_adm", "Administration", "Administrasjonspremie")
def administration(loading: Rate, ordinary: Amount, regulation: Amount) -> Amount:
    return loading * (ordinary + regulation)


@post("PM.total", "P", "Next year's premium", "Årets premie")
def total(ordinary: Amount, regulation: Amount, administration: Amount) -> Amount:
    return ordinary + regulation + administration
