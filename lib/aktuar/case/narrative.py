"""The keys of the actuary's own words."""

from typing import ClassVar

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Date, Name, Prose


class Assumptions(Section):
    products: Prose | None = setting("Products")
    contract_boundary: Prose | None = setting("Contract boundary")
    strengthening: Prose | None = setting("Strengthening")
    guarantee_premium: Prose | None = setting("Guarantee premium")
    margins: Prose | None = setting("Margins")
    biometrics: Prose | None = setting("Mortality and disability")
    other: Prose | None = setting("Other assumptions")


class Duties(Section):
    coordination: Prose | None = setting("Coordinating the calculation of provisions")
    methods: Prose | None = setting("Methods, models and assumptions")
    data: Prose | None = setting("Sufficiency and quality of the data")
    experience: Prose | None = setting("Assumptions against experience")
    reliability: Prose | None = setting("Reliability and adequacy of the provisions")
    underwriting: Prose | None = setting("The underwriting policy")
    reinsurance: Prose | None = setting("The reinsurance arrangements")
    risk_management: Prose | None = setting("Contribution to risk management")
    allocation: Prose | None = setting("Allocation of returns and surplus")
    deficiencies: Prose | None = setting("Deficiencies")


class FollowUp(Section):
    may_be_blank: ClassVar[tuple[str, ...]] = ("outcome",)

    recommendation: Prose = setting("What was recommended", REQUIRED)
    outcome: Prose | None = setting("What became of it")


class Narrative(Section):
    opinion: Prose | None = setting("The actuary's opinion")
    recommendations: Prose | None = setting("Recommendations")
    follow_up: list[FollowUp] = setting("What became of the previous period's recommendations", list)
    duties: Duties = setting("The duties of the actuarial function, by § 26 or article 272", Duties)
    assumptions: dict[Name, Assumptions] = setting("What lies behind each portfolio's provisions", dict)
    comments: dict[str, Prose] = setting("A comment to print beside a post", dict)
    guidelines: dict[Name, Prose] = setting("How one of EIOPA's guidelines is met, by its number", dict)
    not_applicable: dict[Name, Prose] = setting("Why one of EIOPA's guidelines does not apply, by its number", dict)


class DataLimitation(Section):
    subject: Name = setting("Which data", REQUIRED)
    limitation: Name = setting("What is wrong or missing", REQUIRED)
    reason: Name | None = setting("Why")
    effect: Name | None = setting("What it does to the result")
    owner: Name | None = setting("Who is to mend it")


class Signature(Section):
    by: Name = setting("Who signs", REQUIRED)
    date: Date = setting("When", REQUIRED)


class ExpertJudgement(Section):
    subject: Name = setting("What it is about", REQUIRED)
    judgement: Name = setting("What was decided", REQUIRED)
    reason: Name | None = setting("Why")
    effect: Name | None = setting("What it does to the result")
    owner: Name | None = setting("Who made it")


class ManagementAction(Section):
    action: Name = setting("What the management is assumed to do", REQUIRED)
    reason: Name | None = setting("Why that is realistic")
    effect: Name | None = setting("What it does to the result")
    owner: Name | None = setting("Who approved it")
