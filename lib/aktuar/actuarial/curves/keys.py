"""The keys of a curve."""

from typing import Annotated, ClassVar

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import FlagOrSpread, Margin, Maturity, Name, Positive, Rate, Share, Spread, choice

# Besides `method`, `name`, `shift` and `compare_with`, which every method takes.
METHOD_KEYS = {
    "spot": ("file", "spots"),
    "eiopa": ("file", "country", "volatility_adjustment"),
    "smith_wilson": (
        "swaps", "spots", "ufr", "last_liquid_point", "convergence_point", "credit_adjustment", "alpha",
        "volatility_adjustment",
    ),
    "fffs-2013-23": ("swaps", "insurance", "lower_by"),
    "fffs-2019-21": ("swaps", "ufr", "lower_by"),
    "eiopa-2027": ("swaps", "ufr", "alpha", "first_smoothing_point", "weights", "credit_adjustment"),
}  # fmt: skip


class Quote(Section):
    # So that what `aktuar curve` prints can be read back.
    ignored_columns: ClassVar[tuple[str, ...]] = ("forward", "discount")

    maturity: Maturity = setting("Maturity, as 10, 10Y or 10 år", REQUIRED)
    rate: Rate = setting("The rate, compounded yearly", REQUIRED)


class CurveKeys(Section):
    method: Annotated[str, choice(*METHOD_KEYS)] = setting("How the curve is made", REQUIRED)
    name: Name | None = setting("What the report calls the curve, such as its source")
    file: Name | None = setting("A table of spot rates, or EIOPA's workbook or its zip")
    swaps: list[Quote] = setting("Par rates of swaps with yearly coupons", list)
    spots: list[Quote] = setting("Zero-coupon rates", list)
    country: Name | None = setting("The column of EIOPA's workbook; by default the currency's")
    volatility_adjustment: FlagOrSpread | None = setting(
        "With `eiopa`, whether to read the adjusted curve; with `smith_wilson`, the rate to add"
    )
    ufr: Rate | None = setting("Ultimate forward rate")
    last_liquid_point: Maturity | None = setting("The longest maturity that is fitted")
    convergence_point: Maturity | None = setting("Where the forward rate has reached the UFR")
    first_smoothing_point: Maturity | None = setting("Where extrapolation starts")
    credit_adjustment: Margin | None = setting("Taken off each swap rate")
    alpha: Positive | None = setting("Speed of convergence")
    insurance: Annotated[str, choice("occupational", "other")] | None = setting("Sets the credit deduction")
    lower_by: Margin = setting("A lower rate, chosen under chapter 2, § 5 of FFFS 2013:23", 0.0)
    shift: Spread = setting("A parallel shift of the spot rates", 0.0)
    weights: dict[Maturity, Share] = setting("Each maturity's weight in the last liquid forward rate", dict)


class MainCurve(CurveKeys):
    compare_with: list[CurveKeys] = setting("Further curves to draw and value beside it", list)
