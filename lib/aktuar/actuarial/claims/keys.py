"""The keys of a triangle of claims, and of the method that completes it."""

from typing import Annotated, ClassVar

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Amount, Count, Flag, Intensity, Maturity, Plus, Positive, Ratio, Year, choice


class Payment(Section):
    laid_out_as = "triangle"
    # chainladder-python writes these beside a long triangle.
    ignored_columns: ClassVar[tuple[str, ...]] = ("total", "valuation")

    origin: Year = setting("The year of the claims", REQUIRED)
    development: Count = setting("A lag in years or months, or the calendar year", REQUIRED)
    values: Amount | None = setting("What was paid. Zero is a value, and blank is missing")


class SingleRatio(Section):
    origin: Year = setting("The year of the claims", REQUIRED)
    development: Count = setting("Where the ratio starts, as the triangle writes it", REQUIRED)


class Premium(Section):
    origin: Year = setting("The year of the claims", REQUIRED)
    premium: Plus = setting("That year's earned premium", REQUIRED)


class ClaimCount(Section):
    origin: Year = setting("The year of the claims", REQUIRED)
    number: Intensity = setting("The number of claims, settled ones too", REQUIRED)
    average_cost: Plus = setting("The ultimate cost of one", REQUIRED)


class Claims(Section):
    paid: list[Payment] = setting("The triangle of payments, long or wide; never of incurred amounts", REQUIRED)
    cumulative: Flag = setting("Whether its amounts are cumulative", REQUIRED)
    method: Annotated[str, choice("chain_ladder", "bornhuetter_ferguson", "average_cost")] = setting(
        "The method", "chain_ladder"
    )
    factors: dict[Maturity, Positive] = setting("Factors that replace the estimated ones, by step from 1", dict)
    exclude: list[SingleRatio] = setting("Ratios to leave out of the factors", list)
    tail: Positive = setting("A further factor, paid in the year after the last", 1.0)
    premiums: list[Premium] = setting("For `bornhuetter_ferguson`", list)
    loss_ratio: Ratio | None = setting("For `bornhuetter_ferguson`")
    counts: list[ClaimCount] = setting("For `average_cost`", list)
