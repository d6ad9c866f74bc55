"""A row of the asset list, with the Norwegian portfolios."""

from typing import Annotated

from aktuar.actuarial.holdings import keys as shared
from aktuar.case.sections import setting
from aktuar.case.values import choice
from aktuar.regimes.norway.liabilities.keys import OTHER_PORTFOLIO_NAMES, PORTFOLIOS

CUSTOMERS_RISK = ("invvalg", "defined_contribution")
_OTHER_NAMES = {
    **OTHER_PORTFOLIO_NAMES,
    **dict.fromkeys(("selskap", "selskapsportefølje", "selskapsporteføljen"), "company"),
    **dict.fromkeys(("kollektiv", "kollektivportefølje", "kollektivporteføljen"), "collective"),
    "innskuddspensjon": "defined_contribution",
}
_Owner = Annotated[str, choice(*PORTFOLIOS, "defined_contribution", "company", "collective", also=_OTHER_NAMES)]


class Holding(shared.Holding):
    customers_risk = CUSTOMERS_RISK
    mortgage_post = "M.13"

    portfolio: _Owner | None = setting("Rows of `invvalg` and `defined_contribution` enter no post")
