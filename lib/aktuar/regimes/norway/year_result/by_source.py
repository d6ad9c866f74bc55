"""The year's result by source. The act says what must be told apart, and the formulas are our own."""

from aktuar.engine import Post, post
from aktuar.engine.expression import Amount, Rate, where


@post("RS.half_rate", "h", "Half a year's guaranteed rate")
def half_rate(opening_interest: Amount, opening: Amount) -> Rate:
    return where(opening > 0, opening_interest / opening / 2, 0)


@post("RS.all_premiums", "P", "Premiums", "Premier")
def all_premiums(premiums: Amount, death_premiums: Amount, disability_premiums: Amount) -> Amount:
    return premiums + death_premiums + disability_premiums


@post("RS.guaranteed", "G", "Guaranteed interest", "Garantert rente")
def guaranteed(opening_interest: Amount, paid_interest: Amount, half_rate: Rate, all_premiums: Amount) -> Amount:
    return opening_interest - paid_interest + half_rate * all_premiums


@post("RS.interest", "R_I", "Interest", "Renteresultat")
def interest(actual_return: Amount, guaranteed: Amount) -> Amount:
    return actual_return - guaranteed


@post("RS.longevity", "R_O", "Longevity", "Risikoresultat, opplevelse")
def longevity(rolled_longevity: Amount, held_longevity: Amount) -> Amount:
    return rolled_longevity - held_longevity


def _of(part: str) -> dict[str, str]:
    return {"rolled": f"rolled_{part}", "held": f"held_{part}", "risk_premium": f"{part}_premiums"}


@post("RS.death", "R_D", "Death", "Risikoresultat, død", bind=_of("death"))
def death(rolled: Amount, held: Amount, half_rate: Rate, risk_premium: Amount) -> Amount:
    return rolled - held + (1 + half_rate) * risk_premium


disability: Post = death.again("RS.disability", "R_U", "Disability", "Risikoresultat, uførhet", bind=_of("disability"))


@post("RS.risk", "R_R", "Risk", "Risikoresultat")
def risk(longevity: Amount, death: Amount, disability: Amount) -> Amount:
    return longevity + death + disability


@post("RS.administration", "R_A", "Administration", "Administrasjonsresultat")
def administration(administration_premiums: Amount, loading: Rate, benefits: Amount, costs: Amount) -> Amount:
    return administration_premiums + loading * benefits - costs


@post("RS.result", "R", "The year's result", "Resultat")
def result(interest: Amount, risk: Amount, administration: Amount) -> Amount:
    return interest + risk + administration


@post("RS.outgo", "Y_λ", "Benefits, with their loading")
def outgo(loading: Rate, benefits: Amount) -> Amount:
    return (1 + loading) * benefits


@post("RS.remainder", "Δ", "Remainder")
def remainder(
    opening: Amount, guaranteed: Amount, all_premiums: Amount, outgo: Amount, risk: Amount, closing: Amount
) -> Amount:
    return opening + guaranteed + all_premiums - outgo - risk - closing


@post("RS.new", "N", "New benefits: accrual, regulation, entries and exits")
def new(closing: Amount, held_longevity: Amount, held_death: Amount, held_disability: Amount) -> Amount:
    return closing - (held_longevity + held_death + held_disability)


@post("RS.premium_gap", "Δ_P", "Of the remainder: premiums less the new benefits")
def premium_gap(half_rate: Rate, premiums: Amount, new: Amount) -> Amount:
    return (1 + half_rate) * premiums - new


@post("RS.benefit_gap", "Δ_Y", "Of the remainder: implied less booked payments")
def benefit_gap(paid: Amount, outgo: Amount) -> Amount:
    return paid - outgo
