"""Shortfalls, and what is possible but odd in the capital under each rule set."""

from datetime import date

from aktuar.case.key_paths import given_keys
from aktuar.engine import Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.inputs import portfolios_of
from aktuar.regimes.norway.liabilities.keys import GUARANTEED, portfolio_keys

_BUFFER_FUND_FROM, _OLD_BUFFERS_UNTIL = date(2022, 1, 1), date(2023, 12, 31)
_LARGEST_GAP_IN_SHARE = 0.01
# The 1990 regulation has deductions that a case does not give, so there is more room below than above.
_ROOM_ABOVE_CAPITAL, _ROOM_BELOW_EQUITY = 0.01, 0.1


def shortfalls(keys: Keys, model: Model, style: NumberStyle) -> Findings:
    binding = keys.rules == "no-2019"
    for prefix, test in (("", "I"), ("book_", "II")):
        capital, surplus = (model.find(prefix + name) for name in ("capital_at_hand", "surplus"))
        if capital is None or surplus is None:
            continue
        lacking = style.quantity(-surplus.number)
        if binding and surplus.number < 0:
            text = "Own funds fall short of the capital requirement by {amount}."
            yield warning("own_funds_short", surplus.id, text, amount=lacking)
        elif not binding and capital.number <= 0:
            text = "The buffer is exhausted in stress test {test}: it is {amount} before any stress."
            where, buffer = model[f"{prefix}utilisation"].id, style.quantity(capital.number)
            yield warning("buffer_exhausted", where, text, test=test, amount=buffer)
        elif surplus.number < 0:
            text = "The loss potential exceeds the buffer capital in stress test {test} by {amount}."
            yield warning("buffer_short", surplus.id, text, test=test, amount=lacking)
    for coverage in model.present("margin_coverage"):
        if coverage.number < 100:
            text = "The solvency margin is not covered: its coverage is {coverage}."
            percent = style.quantity(coverage.number, coverage.unit)
            yield warning("margin_not_covered", coverage.id, text, coverage=percent)


def under_the_guide(keys: Keys, model: Model) -> Findings:
    one_year = keys.portfolios.get("ettar")
    if one_year and one_year.biometric_correction < 0 and model["counted_biometric_buffer"].number > 0:
        text = "The negative P.9 of ettar lowers its best estimate and is part of Q.24, so it may count twice."
        yield warning("correction_counted_twice", "portfolios.ettar.biometric_correction", text)
    if keys.stress_test_2 and keys.stress_test_2.core_equity is None and keys.capital.retained_earnings:
        text = "Departing from the text, q.8 includes the retained earnings of Q.4. `core_equity` replaces it."
        yield note("core_equity_departs", "q.8", text)


def under_the_regulation(keys: Keys, model: Model, style: NumberStyle) -> Findings:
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
            text = "`{key}` belongs to the stress tests of 2018, and is not used."
            yield warning("key_of_2018", dotted(key), text, key=dotted(key))


def _solvency_margin(keys: Keys) -> Findings:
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


def _margin_capital(keys: Keys, style: NumberStyle) -> Findings:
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


def _buffers(keys: Keys, model: Model) -> Findings:
    if keys.capital.buffer_fund and keys.valuation_date < _BUFFER_FUND_FROM:
        text = "There was no buffer fund before {day}."
        yield warning("buffer_fund_too_early", "capital.buffer_fund", text, day=_BUFFER_FUND_FROM)
    capital = keys.capital
    older = (capital.additional_reserves_one_year, capital.additional_reserves_other, capital.market_value_reserve)
    if any(older) and keys.valuation_date > _OLD_BUFFERS_UNTIL:
        text = "Q.19 to Q.21 went into the buffer fund after {day}. They are added to it here."
        yield warning("old_buffers", "capital", text, day=_OLD_BUFFERS_UNTIL)
    if model["buffers"].number:
        text = "Departing from a literal reading of § 11, the customers' buffers stand on both sides of Q.8."
        yield note("buffers_on_both_sides", "Q.8", text + " Otherwise they would count for nothing.")


def _size(keys: Keys, model: Model, style: NumberStyle) -> Findings:
    booked = {name: portfolio.booked for name, portfolio in portfolios_of(keys).items()}
    assets = model["concentration_base"].number + float(model["deposit"].value.sum()) + booked.get("invvalg", 0)
    by_duration = [name for name in GUARANTEED if booked.get(name) and name not in model.layout.get("run_off", ())]
    if by_duration and assets * keys.unit > model["cash_flow_threshold"].number:
        text = "With assets of {assets}, §§ 5 and 18 require yearly cash flows. None are given for {portfolios}."
        yield warning("cash_flows_required", "run_off", text, assets=style.quantity(assets), portfolios=by_duration)


def _contributions(keys: Keys) -> Findings:
    portfolios = portfolios_of(keys)
    total = sum(portfolio.sponsor_contributions for portfolio in portfolios.values())
    booked = sum(portfolio.booked for portfolio in portfolios.values())
    if total and booked:
        gaps = [part.sponsor_contributions / total - part.booked / booked for part in portfolios.values()]
        if max(map(abs, gaps)) > _LARGEST_GAP_IN_SHARE:
            text = "The contributions are not split in proportion to B.6, as § 6 says. They are used as given."
            yield warning("contributions_split", "portfolios.sponsor_contributions", text)
    if "mod" in portfolios and portfolios["mod"].sponsor_contributions:
        text = "Section 15 of the main regulation allows contributions only for schemes that pay premiums."
        text += " Those on paid-up policies are used as given."
        yield warning("contributions_on_paid_up", "portfolios.mod.sponsor_contributions", text)
