"""The topics' checks of a Norwegian case, in the order that the report lists them."""

from aktuar.actuarial.data_quality import files, members, tiny_rates
from aktuar.actuarial.data_quality.check import checks_of
from aktuar.engine import Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Findings, warning
from aktuar.regimes.norway.capital import checks as capital
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.counterparty import checks as counterparty
from aktuar.regimes.norway.data_quality import whole_case
from aktuar.regimes.norway.holdings import checks as holdings
from aktuar.regimes.norway.holdings import sponsor_checks
from aktuar.regimes.norway.liabilities import checks as liabilities
from aktuar.regimes.norway.market import checks as market

CHECKS = [
    whole_case.absent_risks, whole_case.capital_given, *checks_of(files), holdings.asset_rows,
    members.rows, members.bases, members.booked_rows, liabilities.booked_portfolios,
    members.deaths, members.disability, members.payments, *checks_of(tiny_rates),
    liabilities.guaranteed_rates, whole_case.durations, whole_case.size,
    market.hedges, market.currency_hedges, *checks_of(counterparty), whole_case.balance_sheet,
    market.all_bonds, market.credit_bonds, market.cash_flows, market.book_bonds, market.amortised_duration,
    liabilities.best_estimate, liabilities.run_off, liabilities.typed_parts,
    whole_case.typed_and_derived, *checks_of(sponsor_checks),
]  # fmt: skip


def on_the_results(keys: Keys, model: Model, style: NumberStyle) -> Findings:
    yield from capital.shortfalls(keys, model, style)
    if keys.currency != "NOK":
        text = "The rules are Norwegian, and the amounts are in {currency}."
        yield warning("foreign_currency", "currency", text, currency=keys.currency)
    yield from market.adjustment_band(model, style)
    yield from market.negative_rates(model)
    yield from market.prescribed_curve(keys)
    yield from liabilities.stressed_provisions(keys, model)
    yield from counterparty.risk_mitigation(keys)
    if keys.rules == "no-2019":
        yield from capital.under_the_regulation(keys, model, style)
    else:
        yield from capital.under_the_guide(keys, model)
