"""Whether single figures are of a usual size."""

import numpy as np

from aktuar.actuarial.data_quality.check import Found, check
from aktuar.engine import Kind
from aktuar.engine.expression import Unit
from aktuar.engine.findings import warning
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.exposures import plain_name
from aktuar.regimes.norway.market.keys import Named

_HIGHEST_USUAL_GUARANTEE, _LONGEST_USUAL_DURATION = 0.06, 50
_USUAL_SIZE = (1e6, 5e12)
_DURATIONS = ("duration", "bond_duration", "book_bond_duration", "credit_duration")


@check(
    "Accuracy",
    "Guaranteed rates are from 0 to 6 %",
    needs=lambda data: data.model.layout.get("guaranteed"),
    lacking="portfolio with a guarantee",
)
def _guaranteed_rates(data: Data) -> Found:
    for figure in data.model.present("guaranteed_rate", "yearly_guaranteed_rate"):
        if figure.value.min() < 0 or figure.value.max() > _HIGHEST_USUAL_GUARANTEE:
            yield warning(figure.id, f"A guaranteed rate of {figure.column} is below zero or unusually high.")


@check(
    "Accuracy",
    "Durations are in their usual range",
    needs=lambda data: data.model.layout.get("guaranteed") or data.total(*_DURATIONS),
    lacking="durations",
)
def _durations(data: Data) -> Found:
    for figure in data.model.present(*_DURATIONS):
        is_zero = figure.name == "duration" and figure.kind is Kind.INPUT and not figure.number
        if is_zero or figure.value.max(initial=0) > _LONGEST_USUAL_DURATION:
            yield warning(
                figure.id, f"A duration of {data.style.with_unit(float(figure.value.max()), Unit.YEARS)} is unusual."
            )
    if data.treated and (long := data.treated.is_own & (data.treated.duration > _LONGEST_USUAL_DURATION)).any():
        yield warning(
            "holdings", f"A duration is above {_LONGEST_USUAL_DURATION} years. See {data.treated.place(long)}."
        )


@check(
    "Accuracy",
    "The fund's size is plausible in the case's unit, and no typed amount dwarfs it",
    needs=lambda data: data.total("booked"),
    lacking="provisions",
)
def _size(data: Data) -> Found:
    booked = data.total("booked")
    if not _USUAL_SIZE[0] < booked * data.keys.unit < _USUAL_SIZE[1]:
        text = "Is the case's or a table's `unit` off by a factor of 1,000, or more?"
        yield warning("unit", f"Provisions of {data.said(booked)} are unusual for a fund. {text}")
    size = max(min(booked, data.total("concentration_base")), 0) or booked
    for figure in data.model.figures:
        is_amount = figure.kind is Kind.INPUT and figure.unit is Unit.AMOUNT
        if is_amount and (largest := float(np.abs(figure.value).max(initial=0))) > 10 * size:
            text = f"{figure.id} is {data.said(largest)}, in a fund of about {data.said(size)}."
            yield warning(figure.id, f"{text} Is it off by a factor of 1,000?")


def _hedged_holdings(data: Data) -> dict[str, tuple[float, float]]:
    market = data.keys.market
    holdings = {f"equity.{kind}": getattr(market.equity, kind) for kind in ("type1", "type2", "infrastructure")}
    holdings["property"] = market.property
    return {name: (holding.derivatives, holding.value) for name, holding in holdings.items() if holding.derivatives}


@check(
    "Accuracy",
    "Typed hedges of equities and property gain no more than the holding is worth",
    needs=_hedged_holdings,
    lacking="typed hedge of equities or property",
)
def _hedges(data: Data) -> Found:
    for name, (gain, value) in _hedged_holdings(data).items():
        if gain > value:
            yield warning(f"market.{name}.derivatives", "The derivatives gain more than the whole holding is worth.")


@check(
    "Accuracy",
    "Typed currency hedges do not lose in both directions",
    needs=lambda data: data.keys.market.currency.derivatives_up or data.keys.market.currency.derivatives_down,
    lacking="typed currency hedge",
)
def _currency_hedges(data: Data) -> Found:
    currency = data.keys.market.currency
    if max(currency.derivatives_up, currency.derivatives_down) < 0:
        yield warning("market.currency", "The derivatives lose in both directions. A gain is written as positive.")


def _named_rows(data: Data) -> dict[str, list[Named]]:
    section = data.keys.counterparty
    return {
        "market.concentration": list(data.keys.market.concentration),
        "counterparty": [*section.reinsurance, *section.derivatives, *section.deposits],
    }


@check(
    "Accuracy",
    "No counterparty has two spellings in G.2, or in M.3 to M.5",
    needs=lambda data: any(len(rows) > 1 for rows in _named_rows(data).values()),
    lacking="two such rows to compare",
)
def _spellings(data: Data) -> Found:
    for where, rows in _named_rows(data).items():
        spellings: dict[str, str] = {}
        for name in (row.group or row.counterparty for row in rows):
            first = spellings.setdefault(plain_name(name), name)
            if first.casefold() != name.casefold():
                yield warning(where, f"“{first}” and “{name}” count as two counterparties. Are they one?")


def _in_both_tables(data: Data) -> dict[str, str]:
    exposures, defaults = (
        {row.counterparty.casefold(): row.counterparty for row in rows} for rows in _named_rows(data).values()
    )
    return {key: name for key, name in exposures.items() if key in defaults}


@check(
    "Accuracy",
    "A counterparty that has a group in G.2 has one in M.3 to M.5 too, and the other way round",
    needs=_in_both_tables,
    lacking="counterparty in both",
)
def _groups(data: Data) -> Found:
    first, second = ({row.counterparty.casefold() for row in rows if row.group} for rows in _named_rows(data).values())
    for key, name in sorted(_in_both_tables(data).items()):
        if (key in first) != (key in second):
            yield warning(
                "counterparty", f"{name} is in a group under only one of concentration and counterparty risk."
            )
