"""A portfolio's provisions by the year in which they are paid."""

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import AnyPortfolio, Maturity, Plus, Rate


class RunOffYear(Section):
    portfolio: AnyPortfolio = setting("The portfolio", REQUIRED)
    year: Maturity = setting("Year of payment", REQUIRED)
    provisions: Plus = setting("Booked provisions", REQUIRED)
    guaranteed_rate: Rate = setting("Guaranteed rate", REQUIRED)
