"""The keys of the interest guarantee, and of the scenarios that it is valued on."""

from typing import Any, ClassVar

from pydantic import create_model

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import (
    AnyPortfolio,
    Correlation,
    Deflator,
    Draws,
    Elapsed,
    Flag,
    Growth,
    Id,
    Maturity,
    Plus,
    RateVolatility,
    Reversion,
    Seed,
    Share,
    Volatility,
)


class Swaption(Section):
    expiry: Maturity = setting("Years to expiry", REQUIRED)
    tenor: Maturity = setting("The swap's length, with yearly payments", REQUIRED)
    normal_volatility: RateVolatility = setting("At the money", REQUIRED)


class _Deflated(Section):
    is_long: ClassVar[bool] = True

    scenario: Id = setting("Its number or name", REQUIRED)
    year: Elapsed = setting("The year, from 1. A row for year 0 is passed over", REQUIRED)
    deflator: Deflator = setting("From that year's end to today", REQUIRED)


# `return` cannot be written as an attribute.
_RETURN: dict[str, Any] = {"return": (Growth | None, setting("The portfolio's return in that year"))}
ScenarioYear: type[Section] = create_model("ScenarioYear", __base__=_Deflated, **_RETURN)


class Scenarios(Section):
    count: Draws = setting("How many, in antithetic pairs", 10_000)
    seed: Seed = setting("It fixes the result", 1)
    mean_reversion: Reversion | None = setting("Of the short rate; calibrated if left out")
    rate_volatility: RateVolatility | None = setting("Of the short rate; calibrated if left out")
    correlation: Correlation = setting("Between the assets and the short rate", 0.0)
    swaptions: list[Swaption] = setting("Quotes to calibrate to", list)
    file: list[ScenarioYear] = setting("Or another generator's scenarios", list)


class GuaranteedPortfolio(Section):
    asset_volatility: Volatility | None = setting("Of the yearly return; required without `file`")
    buffer: Plus = setting("The buffer today", 0.0)
    buffer_cap: Share = setting("Good years fill the buffer up to this share of the reserve", 0.0)
    covers_negative_return: Flag = setting("Whether the buffer covers more than the guaranteed interest", False)


class Guarantee(Section):
    scenarios: Scenarios = setting("The economic scenarios", Scenarios)
    portfolios: dict[AnyPortfolio, GuaranteedPortfolio] = setting("Each needs a `run_off`, or members", REQUIRED)
