"""Figures that are each possible, but do not seem to describe the same fund. A slipped digit shows here."""

import re
from collections.abc import Iterator

import numpy as np

from aktuar.case import Case
from aktuar.case.schema import Keys
from aktuar.case.schema.market import Named
from aktuar.expression.units import NumberStyle, Unit
from aktuar.findings import Finding, warning
from aktuar.model import Model

# Wide, since the figures that are compared are close relatives and not the same thing.
_BALANCE_SHEET_GAP, _BONDS_GAP, _PARTS_GAP = 0.25, 0.1, 0.01
_ESTIMATE_FACTOR = 2
_DURATION_GAP, _RATE_GAP = 2, 0.005


def misfits(case: Case, model: Model, style: NumberStyle) -> Iterator[Finding]:
    yield from _totals(case.keys, model, style)
    yield from _hedges(case.keys)
    yield from _run_off(case, model)
    yield from _parts(case.keys)
    yield from _names(case.keys)


def _totals(keys: Keys, model: Model, style: NumberStyle) -> Iterator[Finding]:
    def total(*names: str) -> float:
        return sum(float(model[name].value.sum()) for name in names)

    def said(amount: float) -> str:
        return style.with_unit(amount, Unit.AMOUNT)

    bonds, booked, estimate = total("bond_value"), total("booked"), total("guaranteed_estimate")
    choice = keys.portfolios["invvalg"].booked if "invvalg" in keys.portfolios else 0
    assets = total("concentration_base", "deposit", "other_exposures", "premiums_not_due") + choice
    claims = booked + total("buffers", "equity", "interim_result", "hybrid_bonds", "perpetual_loans", "dated_loans")
    if booked and assets > choice and abs(assets - claims) > _BALANCE_SHEET_GAP * assets:
        yield warning("market", f"The assets add up to {said(assets)}, and provisions and capital to {said(claims)}.")
    if (credit := total("credit_value")) > (1 + _BONDS_GAP) * bonds > 0:
        text = f"The spread classes add up to {said(credit)}, and the bonds in B.25 to {said(bonds)}."
        yield warning("market.spread.classes", text)
    if keys.market.bonds.cash_flows and abs((flows := total("bond_year_value")) - bonds) > _BONDS_GAP * bonds:
        text = f"The bonds' cash flows are worth {said(flows)}, and the bonds in B.25 {said(bonds)}."
        yield warning("market.bonds.cash_flows", text)
    if booked and estimate and not 1 / _ESTIMATE_FACTOR < estimate / booked < _ESTIMATE_FACTOR:
        yield warning("life.best_estimate", f"I.1 is {said(estimate)}, and the provisions in B.6 {said(booked)}.")


def _hedges(keys: Keys) -> Iterator[Finding]:
    market = keys.market
    holdings = {f"equity.{kind}": getattr(market.equity, kind) for kind in ("type1", "type2", "infrastructure")}
    for name, holding in (*holdings.items(), ("property", market.property)):
        if holding.derivatives > holding.value:
            yield warning(f"market.{name}.derivatives", "The derivatives gain more than the whole holding is worth.")
    if max(market.currency.derivatives_up, market.currency.derivatives_down) < 0:
        yield warning("market.currency", "The derivatives lose in both directions. A gain is written as positive.")


def _run_off(case: Case, model: Model) -> Iterator[Finding]:
    for name in model.layout.get("run_off", ()):
        amounts, times, rates = (
            model[f"{figure}.{name}"].value for figure in ("yearly_booked", "payment_time", "yearly_guaranteed_rate")
        )
        implied = {
            "duration": (np.average(times, weights=amounts), _DURATION_GAP),
            "guaranteed_rate": (np.average(rates, weights=amounts * times), _RATE_GAP),
        }
        for key, (value, gap) in implied.items():
            where, typed = f"portfolios.{name}.{key}", model[f"{key}.{name}"]
            if abs(typed.number - value) > gap or where in case.overrides:
                text = f"The result for {name} comes from its run-off, and not from {typed.post} = {typed.number:.4g}."
                yield warning(where, f"{text} The run-off implies {value:.4g}.")


def _parts(keys: Keys) -> Iterator[Finding]:
    splits = {"life.parts": (vars(keys.life.parts), keys.life.best_estimate)}
    for name, portfolio in keys.portfolios.items():
        splits[f"portfolios.{name}.biometric_parts"] = vars(portfolio.biometric_parts), portfolio.biometric_correction
    for where, (parts, whole) in splits.items():
        given = [part for part in parts.values() if part is not None]
        if given and abs(sum(given) - whole) > _PARTS_GAP * sum(map(abs, given)):
            yield warning(where, f"The parts add up to {sum(given):,.10g}, and the whole is {whole:,.10g}.")


def _names(keys: Keys) -> Iterator[Finding]:
    section = keys.counterparty
    tables: dict[str, list[Named]] = {
        "market.concentration": list(keys.market.concentration),
        "counterparty": [*section.reinsurance, *section.derivatives, *section.deposits],
    }
    for where, rows in tables.items():
        spellings: dict[str, str] = {}
        for name in (row.group or row.counterparty for row in rows):
            first = spellings.setdefault(re.sub(r"\W|\b(asa?|ab)$", "", name.casefold()), name)
            if first.casefold() != name.casefold():
                yield warning(where, f"“{first}” and “{name}” count as two counterparties. Are they one?")
    named = [{row.counterparty.casefold(): row.counterparty for row in rows} for rows in tables.values()]
    grouped = [{row.counterparty.casefold() for row in rows if row.group} for rows in tables.values()]
    for name in sorted((grouped[0] ^ grouped[1]) & named[0].keys() & named[1].keys()):
        text = f"{named[0][name]} is in a group under only one of concentration and counterparty risk."
        yield warning("counterparty", text)
