"""Every key of a case. Validation, the input figures and the manual's list of keys all come from here."""

from typing import Annotated

from aktuar.actuarial.curves.keys import MainCurve
from aktuar.actuarial.guarantee.keys import Guarantee
from aktuar.actuarial.holdings.keys import Holding
from aktuar.actuarial.members.keys import Members
from aktuar.case.narrative import DataLimitation, ExpertJudgement, ManagementAction, Narrative, Signature
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Currency, Name, PeriodEnd, Positive, Whole, choice
from aktuar.regimes.eiopa_provisions.keys import TechnicalProvisions
from aktuar.regimes.norway.capital.keys import Capital, Operational, SolvencyMargin, StressTest2
from aktuar.regimes.norway.counterparty.keys import Counterparty
from aktuar.regimes.norway.liabilities.keys import (
    GUARANTEED,
    Health,
    Life,
    Portfolio,
    PortfolioName,
    RunOffYear,
    YearResult,
)
from aktuar.regimes.norway.market.keys import Market, Sponsor
from aktuar.regimes.norway.market_moves.keys import WhatIf

FORMAT = 1
STATEMENTS = ("data_limitations", "expert_judgements", "management_actions", "narrative", "signed")
HEADER = ("format", "undertaking", "valuation_date", "currency", "unit", "rules", "language", "extends", "previous")
UNDER_EIOPA = (*HEADER, *STATEMENTS, "curve", "members", "technical_provisions", "guarantee", "run_off")


class Keys(Section):
    format: Whole = setting("The version of this format", FORMAT)
    undertaking: Name = setting("The undertaking's name", REQUIRED)
    valuation_date: PeriodEnd = setting("The date of the figures", REQUIRED)
    currency: Currency = setting("The currency of all amounts", REQUIRED)
    unit: Positive = setting("The unit of all amounts: 1000000 means millions", 1.0)
    rules: Annotated[str, choice("no-2018", "no-2019", "eiopa")] = setting(
        "The rule set. It may be left out of a case that has only a curve", "eiopa"
    )
    language: Annotated[str, choice("en", "nb", "sv", also={"no": "nb"})] = setting(
        "Sets how numbers and dates are printed, and the language of the board's version", "en"
    )
    extends: Name | None = setting("A YAML file of shared keys, or a list of them; the case's own win")
    previous: Name | None = setting("The previous period's case, or the folder of its run")
    parameters: Name | None = setting("A YAML file of constants that replace those of the rules")
    duration_lookup: Annotated[str, choice("interpolate", "nearest")] = setting(
        "How rates and shocks are read at a duration", "interpolate"
    )
    curve: MainCurve | None = setting("The risk-free curve, post R.1")
    portfolios: dict[PortfolioName, Portfolio] = setting("Provisions, by portfolio", dict, is_column=True)
    run_off: list[RunOffYear] = setting("Provisions by the year of payment, for any guaranteed portfolio", list)
    members: Members | None = setting("The members, from whom the provisions and the life stresses are derived")
    guarantee: Guarantee | None = setting("The time value of the interest guarantee, by simulation")
    holdings: list[Holding] = setting(
        "The asset list, from which the market and counterparty figures are derived", list
    )
    sponsors: list[Sponsor] = setting("For the limits on investments in the sponsors", list, rules="no-2019")
    market: Market = setting("Market risk", Market)
    life: Life = setting("Life risk", Life)
    health: Health = setting("Health risk", Health)
    counterparty: Counterparty = setting("Counterparty risk", Counterparty)
    operational: Operational = setting("Operational risk", Operational)
    capital: Capital = setting("Capital and buffers", Capital)
    stress_test_2: StressTest2 | None = setting("Stress test II, at book values", rules="no-2018")
    solvency_margin: SolvencyMargin | None = setting("The solvency margin", rules="no-2019")
    year_result: list[YearResult] = setting("Each year's result and its allocation", list)
    what_if: WhatIf = setting("Trades and market moves, carried through the whole balance sheet", WhatIf)
    technical_provisions: TechnicalProvisions | None = setting("A valuation under EIOPA's guidelines")
    data_limitations: list[DataLimitation] = setting("Known limitations of the data", list)
    expert_judgements: list[ExpertJudgement] = setting("Judgements behind the technical provisions", list)
    management_actions: list[ManagementAction] = setting("Future actions that the provisions assume", list)
    narrative: Narrative = setting("The actuary's own words", Narrative)
    signed: Signature | None = setting("Until it is given, every page says DRAFT")

    @property
    def member_portfolios(self) -> tuple[str, ...]:
        """The portfolios that a member may be in. Under EIOPA's rules, they are those that some line values."""
        if self.rules != "eiopa":
            return tuple(name for name in GUARANTEED if (name, self.rules) != ("gammel", "no-2019"))
        lines = self.technical_provisions.lines.values() if self.technical_provisions else ()
        return tuple(dict.fromkeys(line.members for line in lines if line.members))

    @property
    def is_moved(self) -> bool:
        return any(vars(self.what_if).values())

    @property
    def has_member_file(self) -> bool:
        return self.members is not None and not self.members.cash_flows

    @property
    def writes_member_values(self) -> bool:
        return self.members is not None and self.members.write_values
