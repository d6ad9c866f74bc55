"""The keys of the member file, and of the bases that it is valued on."""

from typing import Annotated, ClassVar

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import (
    Age,
    AgeGap,
    Amount,
    AnyPortfolio,
    BirthDate,
    Count,
    Duration,
    Flag,
    Force,
    Id,
    Intensity,
    Loading,
    Maturity,
    Name,
    Plus,
    Positive,
    Rate,
    Scale,
    Share,
    Span,
    Spread,
    Waiting,
    WholeAge,
    choice,
)

SEXES = ("male", "female")
MALE, FEMALE = range(len(SEXES))
_OTHER_WORDS = {
    **dict.fromkeys(("m", "males", "man", "men", "mann", "menn", "män", "1"), "male"),
    **dict.fromkeys(("f", "k", "females", "woman", "women", "kvinne", "kvinner", "kvinna", "kvinnor", "2"), "female"),
}
BENEFIT_COLUMNS = (
    "old_age_pension", "survivor_pension", "disability_pension", "balance", "afp_pension", "child_pension",
    "waived_premium",
)  # fmt: skip
LAYERS, REGULATIONS = ("earned", "accrual", "cover"), ("wage", "g", "pension")
EARNED, ACCRUAL, COVER = range(len(LAYERS))
# Words for a survivor's pension are left to `values`, since one in payment is valued as an old-age pension.
_NORDIC_BENEFITS = {
    **dict.fromkeys(("alderspensjon", "ålderspension"), "old_age_pension"),
    **dict.fromkeys(("uførepensjon", "sjukpension"), "disability_pension"),
}
_PROBABILITY_OF_DYING = (
    "qx", "q(x)", "q_x", "q", "death_probability", "probability_of_death", "probability_of_dying", "dødssannsynlighet",
    "dødssannsynlighet_for_alder_x", "dödssannolikhet", "dödsrisk", "dödsrisker",
)  # fmt: skip
Sex = Annotated[str, choice(*SEXES, also=_OTHER_WORDS)]


class Member(Section):
    is_long: ClassVar[bool] = True
    person_column: ClassVar[str | None] = "birth_date"
    needs_one_of: ClassVar[tuple[str, ...]] = (*BENEFIT_COLUMNS, "benefit")
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = (("årlig_beløp", "amount"), ("årligt_belopp", "amount"))

    id: Id = setting("Rows with one id are one contract", REQUIRED)
    portfolio: AnyPortfolio = setting("The portfolio", REQUIRED)
    sex: Sex = setting("Also M/F, M/K, mann/kvinne or 1/2", REQUIRED)
    birth_date: BirthDate = setting("Date of birth", REQUIRED)
    guaranteed_rate: Rate = setting("The rate of this layer of benefits", REQUIRED)
    retirement_age: Age | None = setting("By default 67; 0 for a survivor's or child's pension in payment")
    old_age_pension: Plus | None = setting("Yearly, from the retirement age")
    pension_end_age: Age | None = setting("Blank for life")
    balance: Plus | None = setting("A påslag balance, which gives an old-age pension of balance ÷ divisor")
    divisor: Span | None = setting("That balance's divisor")
    afp_pension: Plus | None = setting("Yearly AFP that is not yet drawn. Give it a row with its own ages")
    survivor_pension: Plus | None = setting("Yearly, to a partner from the member's death")
    survivor_years: Span | None = setting("For how long after that death; blank for life")
    child_pension: Plus | None = setting("Yearly for each child, from the member's death")
    disability_pension: Plus | None = setting("Yearly at full disability, until the retirement age")
    waived_premium: Plus | None = setting("The yearly premium that is waived at full disability")
    disability_degree: Share | None = setting("Today's degree")
    benefit: Annotated[str, choice(*BENEFIT_COLUMNS, also=_NORDIC_BENEFITS)] | None = setting(
        "In a file with a row for each benefit: which one this is"
    )
    amount: Plus | None = setting("That benefit's yearly amount")
    booked_reserve: Amount | None = setting("Reconciled with the calculated reserve")
    layer: Annotated[str, choice(*LAYERS)] | None = setting(
        "By default earned. Accrual is what next year earns, and cover what is insured beyond those two"
    )
    regulation: Annotated[str, choice(*REGULATIONS)] | None = setting(
        "What an earned row rises with; blank for nothing"
    )
    employer: Name | None = setting("Who pays the row's premium")


class ByAgeAndSex(Section):
    laid_out_as = "life table"
    age: WholeAge = setting("The year of age", REQUIRED)
    sex: Sex = setting("The sex", REQUIRED)


class MortalityRate(ByAgeAndSex):
    needs_one_of: ClassVar[tuple[str, ...]] = ("intensity", "probability")
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = (
        *((heading, "probability") for heading in _PROBABILITY_OF_DYING),
        *((heading, "intensity") for heading in ("mu", "μ", "mu_x", "dødsintensitet", "dödlighetsintensitet")),
    )
    # The other columns of a published life table.
    ignored_columns: ClassVar[tuple[str, ...]] = ("lx", "dx", "px", "mx", "ax", "tx", "ex", "year", "år")

    intensity: Force | None = setting("The force of mortality")
    probability: Share | None = setting("Or the probability of dying within the year; 1 counts as an intensity of 10")
    improvement: Spread | None = setting("The yearly fall in mortality, as a positive rate")


class Mortality(Section):
    basis: Annotated[str, choice("K2013-longevity", "K2013-death")] | None = setting("A built-in basis")
    table: list[MortalityRate] = setting("Or your own table", list)
    base_year: Positive | None = setting("The time at which the table holds, as 2025.0; needed with improvement")
    scale: Scale = setting("A factor on every intensity", 1.0)


class PartnerProbability(ByAgeAndSex):
    probability: Share = setting("Of leaving a partner on dying at that age", REQUIRED)


class Partner(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {"probability": ("table",)}

    probability: Share | None = setting("Of leaving a partner; a number, or a table as below")
    table: list[PartnerProbability] = setting("The probability by the member's age and sex", list)
    age_difference: AgeGap = setting("The years by which the man is older", REQUIRED)


class DisabilityRate(ByAgeAndSex):
    incidence: Force = setting("The intensity of becoming disabled", REQUIRED)
    recovery: Force = setting("The intensity of recovering", REQUIRED)


class Disability(Section):
    table: list[DisabilityRate] = setting("Intensities by age and sex", list)
    scale: Scale = setting("A factor on the incidence", 1.0)


class Dependants(ByAgeAndSex):
    number: Intensity = setting("How many children are paid after a death at that age", REQUIRED)
    years: Duration = setting("For how long", REQUIRED)


class Children(Section):
    table: list[Dependants] = setting("By the member's age and sex", list)


class Basis(Section):
    mortality: Mortality = setting("For everyone who receives a pension", REQUIRED)
    death_mortality: Mortality | None = setting("For the member in a survivor's pension; by default `mortality`")
    partner: Partner | None = setting("For survivors' pensions. The best estimate's is by default the tariff's")
    disability: Disability | None = setting("For disability pensions; likewise")
    children: Children | None = setting("For children's pensions; likewise")
    afp_take_up: Share | None = setting("The share of AFP that will be drawn; likewise")


class ProjectedYear(Section):
    portfolio: AnyPortfolio = setting("The portfolio", REQUIRED)
    year: Maturity = setting("The year of payment, from 1", REQUIRED)
    guaranteed_rate: Rate = setting("The rate of these payments", REQUIRED)
    tariff: Plus = setting("Payments on the tariff", REQUIRED)
    best_estimate: Plus = setting("Payments on the best estimate", REQUIRED)
    higher_mortality: Plus = setting("Payments with higher mortality, and the floor per contract", REQUIRED)
    lower_mortality: Plus = setting("Likewise with lower mortality", REQUIRED)
    higher_disability: Plus = setting("Likewise with higher disability", REQUIRED)


class OutsideReserve(Section):
    portfolio: AnyPortfolio = setting("The portfolio", REQUIRED)
    item: Name = setting("What it is for", REQUIRED)
    amount: Amount = setting("Added to the reserve and to the best estimate", REQUIRED)


class Observation(ByAgeAndSex):
    exposure: Intensity = setting("Years lived at that age", REQUIRED)
    deaths: Count = setting("Deaths", REQUIRED)
    new_disabled: Count | None = setting("New cases of disability")


class Premium(Section):
    wage_growth: Rate = setting("Next year's rise in the rows whose `regulation` is wage", REQUIRED)
    g_growth: Rate = setting("In those that follow the basic amount, G", REQUIRED)
    pension_growth: Rate = setting("In those that follow the pensions in payment", REQUIRED)
    loading: Loading = setting("For administration, as a share of the ordinary and the regulation premium", 0.0)


class Members(Section):
    table: list[Member] = setting("The member file", list)
    cash_flows: list[ProjectedYear] = setting("Or an administrator's projected payments", list)
    tariff: Basis | None = setting("The basis of the booked reserve")
    best_estimate: Basis | None = setting("The actuary's realistic basis")
    waiting_period: Waiting = setting("The years from becoming disabled until a pension or a waiver begins", 0.0)
    loading: dict[AnyPortfolio, Loading] = setting("The administration reserve, as a share of every payment", dict)
    premium: Premium | None = setting("Asks for next year's premium")
    outside_model: list[OutsideReserve] = setting("Reserves that the model leaves out", list)
    run_off: Flag = setting("Whether to value the portfolios year by year", True)
    experience: list[Observation] = setting("Last year's deaths, to compare with the best estimate", list)
    write_values: Flag = setting("Whether a run writes each row's values to members.csv", False)
