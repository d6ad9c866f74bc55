"""The keys of technical provisions under EIOPA's guidelines."""

import re
from typing import Annotated, ClassVar

from aktuar.actuarial.claims.keys import Claims, InflationYear
from aktuar.actuarial.curves.keys import CurveKeys
from aktuar.actuarial.policies.keys import PolicyKeys
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import (
    Amount,
    AmountOrName,
    AnyPortfolio,
    Correlation,
    Currency,
    Elapsed,
    Flag,
    Intensity,
    Maturity,
    Name,
    Plus,
    Positive,
    Prose,
    Rate,
    Ratio,
    Share,
    Year,
    choice,
    text_kind,
)
from aktuar.regimes.eiopa_provisions.reinsurance.keys import Reinsurance, Reinsurer

# It becomes the last part of a post's id, where `derived` marks a figure that a typed one has replaced.
LineName = Annotated[
    str,
    text_kind(
        "a name of up to 40 letters, digits, spaces, - and _, with a letter first, other than derived",
        lambda text: text if re.fullmatch(r"(?!derived$)[^\W\d_]([\w -]{0,38}[^\W_])?", text) else None,
    ),
]

PARTS = ("cash_flows", "members", "policies", "claims", "premium_provision", "overheads", "guarantee")


class CashFlow(Section):
    year: Maturity = setting("The year of payment, from 1", REQUIRED)
    benefits: Plus = setting("Guaranteed benefits", 0.0)
    discretionary: Plus = setting("Future discretionary benefits", 0.0)
    expenses: Plus = setting("Expenses", 0.0)
    premiums: Plus = setting("Premiums within the contract boundary", 0.0)


class WithInflation(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {"inflation": ("inflation_by_year",)}

    inflation: Rate | None = setting(
        "For `indexation` and the expenses per member or policy: a rate, or a table as below"
    )
    inflation_by_year: list[InflationYear] = setting("Expected inflation, year by year", list)


class Indexation(WithInflation):
    share: Ratio = setting("The share of inflation that the benefits get", 1.0)
    floor: Rate | None = setting("The lowest yearly rise")
    cap: Rate | None = setting("The highest yearly rise")


class SettlementYear(Section):
    year: Year = setting("The calendar year", REQUIRED)
    expenses: Plus = setting("Its unallocated settlement expenses", REQUIRED)
    claims: Plus = setting("Its claims", REQUIRED)


class SettlementExpenses(Section):
    ratio: Share | None = setting("Settlement expenses as a share of claims")
    history: list[SettlementYear] = setting("Or the years that it is derived from", list)
    reported: Plus | None = setting("The undiscounted provision for reported claims; by default incurred less paid")
    reported_share: Share = setting("The share of the work that is left on those", REQUIRED)


class PremiumProvision(Section):
    combined_ratio: Ratio = setting("Claims and their expenses over premiums", REQUIRED)
    unearned_premium: Plus = setting("Gross of acquisition costs", REQUIRED)
    future_premiums: Plus = setting("Their present value, within the contract boundary", 0.0)
    acquisition_ratio: Share = setting("Acquisition costs as a share of those", 0.0)
    expense_ratio: Share = setting("The part of the combined ratio that is expenses, which no treaty takes", 0.0)

    @property
    def expected_claims(self) -> float:
        return (self.combined_ratio - self.expense_ratio) * (self.unearned_premium + self.future_premiums)

    @property
    def provision(self) -> float:
        costs = self.combined_ratio * (self.unearned_premium + self.future_premiums)
        return costs - (1 - self.acquisition_ratio) * self.future_premiums


class Overheads(Section):
    last_year: Plus = setting("Recurrent overheads of the last twelve months", REQUIRED)
    next_year: Plus = setting("Those expected in the next twelve", REQUIRED)
    settlement_months: Intensity = setting("Months from the start of cover until all is settled", REQUIRED)


class Line(WithInflation):
    business: Name = setting("Its line of business in annex I to Regulation 2015/35, by name or number", REQUIRED)
    assumptions: Prose | None = setting("The products, the contract boundary and the assumptions")
    unbundled_from: Name | None = setting("The contracts that this line is one part of")
    currency: Currency | None = setting("That of its amounts, if it is not the case's")
    exchange_rate: Positive | None = setting("The price of one unit of it, in the case's currency")
    curve: CurveKeys | None = setting("Its own curve")
    cash_flows: list[CashFlow] = setting("Projected payments", list)
    members: AnyPortfolio | None = setting("Or a portfolio of the case's `members`")
    policies: PolicyKeys | None = setting("Or a file of life policies, which are projected")
    expense_per_member: Plus = setting("Yearly, in the case's unit; it grows with inflation", 0.0)
    indexation: Indexation | None = setting("The benefits follow inflation")
    paid_up_cash_flows: list[CashFlow] = setting("The payments if no more premiums came", list)
    claims: Claims | None = setting("The claims provision")
    ulae: SettlementExpenses | None = setting("Unallocated claims settlement expenses, by annex II")
    premium_provision: PremiumProvision | None = setting("By annex III")
    overheads: Overheads | None = setting("By annex I")
    guarantee: AmountOrName | None = setting("The time value of options and guarantees, or a portfolio of `guarantee`")
    as_a_whole: Amount | None = setting("In place of all other parts: the value of the replicating instruments")
    reinsurance: Reinsurance | None = setting("What is ceded")
    risk_margin_share: Share | None = setting("For method 4: the margin as a share of the net best estimate")
    materiality: Share | None = setting("This line's own threshold, in place of the section's")
    alternatives: dict[Name, list[CashFlow]] = setting("`cash_flows` under other assumptions, by name", dict)
    volume: Ratio = setting("The business now, as a share of what remains of the previous period's", 1.0)
    actual: Amount | None = setting("What was paid in the period on the previous business, less premiums")
    new_business: Amount | None = setting("The best estimate of what was written in the period")
    assumption_changes: Amount | None = setting("What changed assumptions added to the best estimate")

    def has(self, *names: str) -> bool:
        return any(getattr(self, name) not in (None, [], {}) for name in names if name in self.model_fields_set)

    @property
    def has_parts(self) -> bool:
        return self.has(*PARTS, "as_a_whole")


class FutureRequirement(Section):
    year: Elapsed = setting("Years from now, from 0", REQUIRED)
    scr: Plus = setting("The reference undertaking's requirement", REQUIRED)


class Risk(Section):
    name: Name = setting("The risk", REQUIRED)
    scr: Plus = setting("Its requirement today", REQUIRED)
    line: Name | None = setting("The line that it runs off with; blank for all")


class RiskMargin(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {"scr": ("table",), "correlation": ("correlations",)}

    method: Annotated[str, choice("given", "1", "2", "3", "4")] | None = setting("Required, except in a roll-forward")
    scr: Plus | None = setting("The reference undertaking's requirement today, for methods 2 and 3")
    table: list[FutureRequirement] = setting("Every year's requirement, for the method `given`", list)
    risks: list[Risk] = setting("For method 1", list)
    correlation: Correlation | None = setting("Between any two risks: a number, or a matrix as below")
    correlations: list[list[Correlation]] = setting("A list of rows, in the order of `risks`", list)
    allocation: dict[LineName, Intensity] = setting(
        "Each line's weight; by default its contribution under method 1, and else its positive net", dict
    )


class TechnicalProvisions(WithInflation):
    lines: dict[LineName, Line] = setting("The homogeneous risk groups", dict)
    reinsurers: list[Reinsurer] = setting("Those with whom the treaties are placed", list)
    risk_margin: RiskMargin | None = setting("The risk margin")
    materiality: Share = setting("The error that simplifications may make, as a share of each line's provisions", 0.02)
    roll_forward: Flag = setting("Value what remains of the previous period's payments", False)
    previous: Name | None = setting("As `previous` in the header, and in its place")
