"""Each year's result, and where it went."""

from aktuar.engine import Post, post
from aktuar.engine.expression import Amount, Expression, group_sum


@post("YR.2", "R_R", "Risk", "Risikoresultat")
def risk_result(risk_longevity: Amount, risk_death: Amount, risk_disability: Amount) -> Amount:
    return risk_longevity + risk_death + risk_disability


@post("YR.4", "R", "Result", "Resultat")
def result(interest_result: Amount, risk_result: Amount, administration_result: Amount) -> Amount:
    return interest_result + risk_result + administration_result


@post("YR.8", "Δ", "Not allocated")
def unallocated(result: Amount, to_customers: Amount, to_buffers: Amount, to_equity: Amount) -> Amount:
    return result - (to_customers + to_buffers + to_equity)


@post("YR.4.year", "R_year", "Result", bind={"part": "result"})
def yearly_result(part: Amount, result_year: Expression) -> Amount:
    return group_sum(part, result_year)


def _by_year(id: str, symbol: str, label: str, part: str) -> Post:
    return yearly_result.again(f"{id}.year", f"{symbol},year", label, bind={"part": part})


yearly_interest = _by_year("YR.1", "R_I", "Interest", "interest_result")
yearly_risk = _by_year("YR.2", "R_R", "Risk", "risk_result")
yearly_administration = _by_year("YR.3", "R_A", "Administration", "administration_result")
yearly_to_customers = _by_year("YR.5", "T_K", "To customers", "to_customers")
yearly_to_buffers = _by_year("YR.6", "T_B", "To buffers", "to_buffers")
yearly_to_equity = _by_year("YR.7", "T_E", "To equity", "to_equity")
