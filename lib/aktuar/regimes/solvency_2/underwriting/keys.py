"""What a line of the technical provisions adds for the premium and reserve risk."""

from aktuar.case.sections import REQUIRED, Section, entry, setting
from aktuar.case.values import Amount, Plus, Region
from aktuar.regimes.eiopa_provisions import keys as provisions

_RULES = "solvency-2"


class NetPremiums(Section):
    next_year: Plus = entry("SCR.next_year", "P", "To be earned next year", default=REQUIRED)
    last_year: Plus = entry("SCR.last_year", "P_last", "Earned last year", default=REQUIRED)
    later: Plus = entry("SCR.later", "FP", "To be earned later, as article 116 counts them")
    written: Amount = entry("MCR.written", "P_w", "Written last year", default=REQUIRED)


class Line(provisions.Line):
    region: Region = setting("For a non-life line: its region in annex III to Regulation 2015/35", 1, rules=_RULES)
    net_premiums: NetPremiums | None = setting("A non-life line's premiums, net of reinsurance", rules=_RULES)


class TechnicalProvisions(provisions.TechnicalProvisions):
    lines: dict[provisions.LineName, Line] = setting("The homogeneous risk groups", dict)  # type: ignore[assignment]
