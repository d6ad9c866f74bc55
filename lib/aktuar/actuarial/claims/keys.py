"""The keys of the triangles of claims, and of the methods that complete them."""

from typing import Annotated, ClassVar

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import (
    Amount,
    Date,
    Development,
    Flag,
    Id,
    Intensity,
    Maturity,
    Name,
    Origin,
    Paths,
    Plus,
    Positive,
    Rate,
    Ratio,
    Seed,
    Whole,
    Year,
    choice,
)

PERIODS_IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12}
METHODS = {
    "chain_ladder": "Chain ladder",
    "bornhuetter_ferguson": "Bornhuetter-Ferguson",
    "cape_cod": "Cape Cod",
    "average_cost": "Average cost",
}
BASES = ("paid", "incurred")
Grain = Annotated[str, choice(*PERIODS_IN_A_YEAR)]
Method = Annotated[str, choice(*METHODS)]
Basis = Annotated[str, choice(*BASES)]


class OfAnOrigin(Section):
    origin: Origin = setting("The year, quarter or month of the claims", REQUIRED)


class Payment(OfAnOrigin):
    laid_out_as = "triangle"
    # chainladder-python writes these beside a long triangle.
    ignored_columns: ClassVar[tuple[str, ...]] = ("total", "valuation")

    development: Development = setting("A lag in periods or months, or the calendar period", REQUIRED)
    values: Amount | None = setting("The amount. Zero is a value, and blank is missing")


class Incurred(Payment):
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = (("incurred", "values"),)


class Counted(Payment):
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = tuple(
        (heading, "values") for heading in ("number", "numbers", "count", "antall", "antal")
    )

    values: Intensity | None = setting("The number of claims. Zero is a value, and blank is missing")


class Transaction(Section):
    is_long: ClassVar[bool] = True
    person_column: ClassVar[str | None] = "claim"

    claim: Id = setting("Rows with one number are one claim", REQUIRED)
    loss_date: Date = setting("When the loss happened", REQUIRED)
    payment_date: Date = setting("When the payment was made, or the case reserve was set", REQUIRED)
    amount: Amount | None = setting("What was paid. It may be blank only beside a case reserve")
    case_reserve: Plus | None = setting("The claim's whole case reserve afterwards. Blank leaves it as it was")


class SingleRatio(OfAnOrigin):
    development: Development = setting("Where the ratio starts, as the triangle writes it", REQUIRED)


class Premium(OfAnOrigin):
    premium: Plus = setting("The whole origin's earned premium", REQUIRED)
    expenses: Plus | None = setting("Its expenses, for the combined ratio")


class ClaimCount(OfAnOrigin):
    number: Intensity | None = setting("The whole origin's number of claims. If blank, it is projected from `numbers`")
    average_cost: Plus = setting("The ultimate cost of one", REQUIRED)


class Choice(OfAnOrigin):
    method: Method | None = setting("In place of the line's")
    basis: Basis | None = setting("In place of the line's")
    loss_ratio: Ratio | None = setting("In place of the line's")
    reason: Name | None = setting("Why")


class LargeClaim(Section):
    claim: Name = setting("What the report calls it. Use no person's name", REQUIRED)
    origin: Origin = setting("Its origin", REQUIRED)
    development: Development = setting("From when the row holds", REQUIRED)
    paid: Amount = setting("All that had been paid", REQUIRED)
    incurred: Amount = setting("That, and the case reserve", REQUIRED)


class LargeIbnr(OfAnOrigin):
    amount: Amount = setting("For large claims that are unreported, or reserved too low", REQUIRED)


class TailCurve(Section):
    curve: Annotated[str, choice("exponential", "inverse_power")] = setting("Fitted to the factors", REQUIRED)
    years: Maturity = setting("How far it is carried on", REQUIRED)
    from_step: Whole = setting("The first step that it is fitted to", 1)


class PastInflation(Section):
    year: Year = setting("The calendar year", REQUIRED)
    rate: Rate = setting("That year's claims inflation", REQUIRED)


class InflationYear(Section):
    year: Maturity = setting("The year, from 1. The last rate holds on", REQUIRED)
    rate: Rate = setting("Expected inflation", REQUIRED)


class ClaimsInflation(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {"past": ("past_by_year",), "future": ("future_by_year",)}

    past: Rate | None = setting("A rate, or a table as below")
    past_by_year: list[PastInflation] = setting("By calendar year", list)
    future: Rate | None = setting("A rate, or a table as below")
    future_by_year: list[InflationYear] = setting("By year from now", list)


class Bootstrap(Section):
    simulations: Paths = setting("How many", 10_000)
    seed: Seed = setting("The seed of the random numbers", 1)


class Claims(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {"tail": ("tail_factors", "tail_curve")}

    grain: Grain = setting("The length of a development period", "year")
    paid: list[Payment] = setting("The triangle of payments, long or wide", list)
    incurred: list[Incurred] = setting("The triangle of payments and case reserves", list)
    numbers: list[Counted] = setting("The triangle of the numbers of claims", list)
    cumulative: Flag | None = setting("Whether the triangles are cumulative. Required with `paid`")
    transactions: list[Transaction] = setting("In place of the triangles: a claims system's rows", list)
    origin_grain: Grain = setting("For `transactions`: the length of an origin, a year or as `grain`", "year")
    large_claims: list[LargeClaim] = setting(
        "Claims that are taken out of the triangles, and reserved one by one", list
    )
    large_ibnr: list[LargeIbnr] = setting("A further reserve for large claims", list)
    inflation: ClaimsInflation | None = setting("Takes past inflation out of `paid`, and adds the future's")
    average: Annotated[str, choice("volume", "simple")] = setting("How a step's ratios give its factor", "volume")
    last: Whole | None = setting("Only so many of the youngest origins count in a factor")
    factors: dict[Whole, Positive] = setting("Factors that replace the estimated ones of `paid`, by step from 1", dict)
    exclude: list[SingleRatio] = setting("Ratios to leave out of the factors of `paid`", list)
    tail: Positive = setting("A further factor on `paid`; or a list or a curve, as below", 1.0)
    tail_factors: list[Positive] = setting("A factor for each further period", list)
    tail_curve: TailCurve | None = setting("A tail that is fitted to the factors")
    incurred_tail: Positive = setting("A further factor on `incurred`", 1.0)
    method: Method = setting("The method", "chain_ladder")
    basis: Basis = setting("The triangle that it builds on", "paid")
    reason: Name | None = setting("Why those are chosen")
    origins: list[Choice] = setting("Other choices for single origins", list)
    premiums: list[Premium] = setting("For `bornhuetter_ferguson` and `cape_cod`", list)
    loss_ratio: Ratio | None = setting("For `bornhuetter_ferguson`, without large claims")
    counts: list[ClaimCount] = setting("For `average_cost`", list)
    earned_premiums: list[Premium] = setting("For the loss ratios alone, if no method takes `premiums`", list)
    bootstrap: Bootstrap | None = setting("Simulates the chain ladder's uncertainty")

    @property
    def has_transactions(self) -> bool:
        return "transactions" in self.model_fields_set
