"""The checks that span the topics: whether the case is complete, of a usual size, and agrees with itself."""

from collections.abc import Iterator

import numpy as np

from aktuar.actuarial.data_quality.check import check
from aktuar.case.key_paths import value_at
from aktuar.engine import Kind
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Findings, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted
from aktuar.regimes.norway.data_quality.data import EXACT_GAP, Data

_LONGEST_USUAL_DURATION, _USUAL_SIZE = 50, (1e6, 5e12)
_DURATIONS = ("duration", "bond_duration", "book_bond_duration", "credit_duration")
# Wide, since the assets and the claims on them are close relatives and not the same thing.
_BALANCE_SHEET_GAP = 0.25
_MODULES = {
    ("portfolios",): "provisions",
    ("market", "bonds"): "interest risk on bonds",
    ("market", "equity"): "equity risk",
    ("market", "property"): "property risk",
    ("market", "currency"): "currency risk",
    ("market", "spread"): "spread risk",
    ("market", "concentration"): "concentration risk",
    ("life",): "mortality, longevity or disability risk",
    ("health",): "health risk",
    ("counterparty",): "counterparty risk",
}


@check("Completeness", "Every risk is given, derived, or declared to be absent")
def absent_risks(data: Data) -> Findings:
    case = data.case
    for key, risk in _MODULES.items():
        is_derived = case.keys.members if key[0] in ("portfolios", "life") else case.holdings and key[0] != "health"
        if not data.is_typed(*key) and not is_derived and not case.declared_none & {key, key[:1]}:
            text = "The case has no {risk}, which flatters the result. If there is none, write `{key}: none`."
            yield warning("risk_absent", dotted(key), text, risk=phrase(risk), key=key[-1])


@check("Completeness", "The case gives its capital, or declares that there is none")
def capital_given(data: Data) -> Findings:
    if not data.is_typed("capital") and ("capital",) not in data.case.declared_none:
        yield warning("no_capital", "capital", "The case gives no capital.")


@check(
    "Accuracy",
    "Durations are in their usual range",
    needs=lambda data: data.model.layout.get("guaranteed") or data.total(*_DURATIONS),
    lacking="durations",
)
def durations(data: Data) -> Findings:
    for figure in data.model.present(*_DURATIONS):
        is_zero = figure.name == "duration" and figure.kind is Kind.INPUT and not figure.number
        if is_zero or figure.value.max(initial=0) > _LONGEST_USUAL_DURATION:
            longest = data.style.quantity(float(figure.value.max()), Unit.YEARS)
            yield warning("odd_duration", figure.id, "A duration of {years} is unusual.", years=longest)
    if data.treated and (long := data.treated.is_own & (data.treated.duration > _LONGEST_USUAL_DURATION)).any():
        text = "A duration is above {years} years. See {rows}."
        yield warning("long_holdings", "holdings", text, years=_LONGEST_USUAL_DURATION, rows=data.treated.place(long))


@check(
    "Accuracy",
    "The fund's size is plausible in the case's unit, and no typed amount dwarfs it",
    needs=lambda data: data.total("booked"),
    lacking="provisions",
)
def size(data: Data) -> Findings:
    booked, money = data.total("booked"), data.style.quantity
    if not _USUAL_SIZE[0] < booked * data.keys.unit < _USUAL_SIZE[1]:
        text = "Provisions of {amount} are unusual for a fund. "
        text += "Is the case's or a table's `unit` off by a factor of 1,000, or more?"
        yield warning("odd_size", "unit", text, amount=money(booked))
    size = max(min(booked, data.total("concentration_base")), 0) or booked
    for figure in data.model.figures:
        is_amount = figure.kind is Kind.INPUT and figure.unit is Unit.AMOUNT
        if is_amount and (largest := float(np.abs(figure.value).max(initial=0))) > 10 * size:
            text = "{post} is {amount}, in a fund of about {size}. Is it off by a factor of 1,000?"
            amounts = {"amount": money(largest), "size": money(size)}
            yield warning("amount_dwarfs_fund", figure.id, text, post=figure.id, **amounts)


@check(
    "Consistency",
    "The assets are within 25 % of the provisions and capital",
    needs=lambda data: data.total("booked") and data.total("concentration_base"),
    lacking="provisions and investments to compare",
)
def balance_sheet(data: Data) -> Findings:
    choice = data.keys.portfolios["invvalg"].booked if "invvalg" in data.keys.portfolios else 0
    assets = data.total("concentration_base", "deposit", "other_exposures", "premiums_not_due") + choice
    claims = data.total(
        "booked", "buffers", "equity", "interim_result", "hybrid_bonds", "perpetual_loans", "dated_loans"
    )
    if abs(assets - claims) > _BALANCE_SHEET_GAP * assets:
        yield data.mismatch("market", "The assets add up to", assets, "provisions and capital to", claims)


def _twice_given(data: Data) -> Iterator[tuple[str, Unit, float, float]]:
    for typed in data.model.figures:
        if typed.derived is not None:
            yield typed.id, typed.unit, typed.number, typed.derived.number
    # A table has no figure to carry its derived counterpart, so its rows or its total are compared.
    amounts = {"concentration": "exposure", "deposits": "amount", "derivatives": "value"}
    for key, derived in data.case.derived.items():
        if (node := data.case.tree.find(key)) is None or not node.value:
            continue
        used = value_at(data.keys, key)
        if isinstance(derived, list):
            typed_sum, derived_sum = (
                sum(getattr(row, amounts[str(key[-1])]) for row in rows) for rows in (used, derived)
            )
            yield dotted(key), Unit.AMOUNT, typed_sum, derived_sum
        elif "classes" in dotted(key):
            yield dotted(key), Unit.AMOUNT if key[-1] == "value" else Unit.YEARS, used, derived


@check(
    "Consistency",
    "A figure that is both typed and derived is the same both ways, within 1 %",
    needs=lambda data: any(_twice_given(data)),
    lacking="figure that is both typed and derived",
)
def typed_and_derived(data: Data) -> Findings:
    for where, unit, typed, derived in _twice_given(data):
        if abs(typed - derived) > EXACT_GAP * abs(derived):
            values = {"typed": data.style.quantity(typed, unit), "derived": data.style.quantity(derived, unit)}
            text = "{post} is typed as {typed}, and derived as {derived}. The typed figure is used."
            yield warning("typed_and_derived", where, text, post=where, **values)
