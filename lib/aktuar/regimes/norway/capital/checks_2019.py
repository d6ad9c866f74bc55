"""What is possible but odd under the regulation of 2019."""

from collections.abc import Iterator
from datetime import date

from aktuar.case.key_paths import given_keys
from aktuar.engine import Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, note, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.inputs import portfolios_of
from aktuar.regimes.norway.liabilities.keys import GUARANTEED, portfolio_keys

_BUFFER_FUND_FROM, _OLD_BUFFERS_UNTIL = date(2022, 1, 1), date(2023, 12, 31)
_LARGEST_GAP_IN_SHARE = 0.01
# The 1990 regulation has deductions that a case does not give, so there is more room below than above.
_ROOM_ABOVE_CAPITAL, _ROOM_BELOW_EQUITY = 0.01, 0.1


def regulation_findings(keys: Keys, model: Model, style: NumberStyle) -> Iterator[Finding]:
    yield from _solvency_margin(keys)
    yield from _margin_capital(keys, style)
    yield from _buffers(keys, model)
    yield from _size(keys, model, style)
    yield from _contributions(keys)
    if (model["limited_duration"].value * model["widening"].value * (model["credit_value"].value > 0) > 1).any():
        yield warning("spread_loss_cut", "F.1", "Departing from the text, a class's loss is cut to its market value.")
    for key, info, value in given_keys(keys):
        no_place = len(key) == 3 and key[0] == "portfolios" and key[2] not in portfolio_keys(keys.rules, str(key[1]))
        if value and (info.meaning.rules == "no-2018" or no_place):
            yield warning("key_of_2018", dotted(key), "This key belongs to the stress tests of 2018, and is not used.")


def _solvency_margin(keys: Keys) -> Iterator[Finding]:
    if keys.solvency_margin is None:
        text = "The solvency margin applies as well, and the case does not calculate it."
        yield warning("no_solvency_margin", "solvency_margin", text)
        return
    if keys.solvency_margin.reinsured_fund:
        text = "The solvency margin takes B.1 to B.3 as the gross fund, and deducts the reinsured part from it. "
        text += "If B.1 is net already, the requirement is too low."
        yield warning("fund_taken_as_gross", "solvency_margin.reinsured_fund", text)
    if keys.capital.market_value_reserve:
        text = "The solvency margin counts the market value reserve as a part of the buffer fund. Today's text does not"
        text += " name that reserve, so check the text in force on the valuation date."
        yield warning("reserve_in_margin_capital", "SM.capital", text)


def _margin_capital(keys: Keys, style: NumberStyle) -> Iterator[Finding]:
    """The risk equalisation fund is left out, since § 9 adds it on its own."""
    if keys.solvency_margin is None:
        return
    capital, typed = keys.capital, keys.solvency_margin.capital
    equity = capital.contributed_equity - capital.unpaid_capital + capital.retained_earnings
    loans = capital.hybrid_bonds + capital.perpetual_loans + capital.dated_loans
    most = equity + max(capital.interim_result, 0) + loans
    least = equity + min(capital.interim_result, 0) - capital.intangibles - capital.deferred_tax_asset
    if typed > most + _ROOM_ABOVE_CAPITAL * abs(most):
        against = phrase("equity and subordinated loans come to only {amount}", amount=style.quantity(most))
    elif typed < least - _ROOM_BELOW_EQUITY * abs(least):
        against = phrase("equity alone is {amount} after deductions", amount=style.quantity(least))
    else:
        return
    text = "The solvency margin's capital is typed as {typed}, but the case's {against}. The typed figure is used."
    yield warning("odd_margin_capital", "solvency_margin.capital", text, typed=style.quantity(typed), against=against)


def _buffers(keys: Keys, model: Model) -> Iterator[Finding]:
    if keys.capital.buffer_fund and keys.valuation_date < _BUFFER_FUND_FROM:
        text = "There was no buffer fund before {day}."
        yield warning("buffer_fund_too_early", "capital.buffer_fund", text, day=_BUFFER_FUND_FROM)
    older = (
        keys.capital.additional_reserves_one_year,
        keys.capital.additional_reserves_other,
        keys.capital.market_value_reserve,
    )
    if any(older) and keys.valuation_date > _OLD_BUFFERS_UNTIL:
        text = "Q.19 to Q.21 went into the buffer fund after {day}. They are added to it here."
        yield warning("old_buffers", "capital", text, day=_OLD_BUFFERS_UNTIL)
    if model["buffers"].number:
        text = "Departing from a literal reading of § 11, the customers' buffers stand on both sides of Q.8."
        yield note("buffers_on_both_sides", "Q.8", text + " Otherwise they would count for nothing.")


def _size(keys: Keys, model: Model, style: NumberStyle) -> Iterator[Finding]:
    booked = {name: portfolio.booked for name, portfolio in portfolios_of(keys).items()}
    assets = model["concentration_base"].number + float(model["deposit"].value.sum()) + booked.get("invvalg", 0)
    by_duration = [name for name in GUARANTEED if booked.get(name) and name not in model.layout.get("run_off", ())]
    if by_duration and assets * keys.unit > model["cash_flow_threshold"].number:
        text = "With assets of {assets}, §§ 5 and 18 require yearly cash flows. None are given for {portfolios}."
        yield warning("cash_flows_required", "run_off", text, assets=style.quantity(assets), portfolios=by_duration)


def _contributions(keys: Keys) -> Iterator[Finding]:
    portfolios = portfolios_of(keys)
    total = sum(portfolio.sponsor_contributions for portfolio in portfolios.values())
    booked = sum(portfolio.booked for portfolio in portfolios.values())
    if total and booked:
        gaps = [one.sponsor_contributions / total - one.booked / booked for one in portfolios.values()]
        if max(map(abs, gaps)) > _LARGEST_GAP_IN_SHARE:
            text = "The contributions are not split in proportion to B.6, as § 6 says. They are used as given."
            yield warning("contributions_split", "portfolios.sponsor_contributions", text)
    if "mod" in portfolios and portfolios["mod"].sponsor_contributions:
        text = "Section 15 of the main regulation allows contributions only for schemes that pay premiums."
        text += " Those on paid-up policies are used as given."
        yield warning("contributions_on_paid_up", "portfolios.mod.sponsor_contributions", text)
