"""The keys of the reinsurers."""

from aktuar.actuarial.holdings.keys import Ratings
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Amount, Party, Plus


class Reinsurer(Section):
    name: Party = setting("The reinsurer, or its group", REQUIRED)
    rating: Ratings | None = setting("The second best counts; blank for unrated")
    recoverables: Amount | None = setting("By default what the treaties have placed with it")
    risk_mitigation: Plus | None = setting("What its cover lowers the underwriting risk by")
    collateral: Plus = setting("Collateral that it has posted", 0.0)
