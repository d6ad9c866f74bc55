"""Whether the provisions that are booked meet the tariff."""

from aktuar.actuarial.data_quality.check import Found, check
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.liabilities.premium_reserve import against_the_tariff


@check(
    "Accuracy",
    "Each typed or booked B.1, with P.1b, is at least the reserve on the tariff",
    needs=lambda data: any(reserve.origin != "calculated" for reserve in data.reserves),
    lacking="typed or booked B.1 for a portfolio with members",
)
def booked_portfolios(data: Data) -> Found:
    yield from against_the_tariff(data.case, data.reserves, data.style)
