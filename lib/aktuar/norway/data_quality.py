"""The checks of the data, each with its outcome. A slipped digit or a forgotten file shows here."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from aktuar.case import Case
from aktuar.case.schema import Keys
from aktuar.case.schema.market import Named
from aktuar.case.walking import value_at
from aktuar.expression import Unit
from aktuar.expression.style import NumberStyle
from aktuar.files.tree import dotted
from aktuar.findings import Finding, note, warning
from aktuar.holdings.checks import assumptions
from aktuar.holdings.treatment import Treatment
from aktuar.model import Kind, Model

Dimension = Literal["Completeness", "Accuracy", "Consistency"]
Found = Iterator[Finding]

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
ABSENT_RISKS = frozenset(map(dotted, _MODULES))
# Wide, since the figures that are compared are close relatives and not the same thing.
_BALANCE_SHEET_GAP, _BONDS_GAP, _EXACT_GAP, _ESTIMATE_FACTOR = 0.25, 0.1, 0.01, 2
_DURATION_GAP, _RATE_GAP = 2, 0.005
_HIGHEST_USUAL_GUARANTEE, _LONGEST_USUAL_DURATION = 0.06, 50
_USUAL_SIZE, _THOUSANDFOLD = (1e6, 5e12), (200, 5000)


@dataclass(frozen=True)
class Data:
    case: Case
    model: Model
    style: NumberStyle
    treated: Treatment | None
    of_the_members: list[Finding] | None

    @property
    def keys(self) -> Keys:
        return self.case.keys

    def total(self, *names: str) -> float:
        return sum(float(figure.value.sum()) for name in names for figure in self.model.present(name))

    def said(self, amount: float) -> str:
        return self.style.with_unit(amount, Unit.AMOUNT)

    def mismatch(self, where: str, first: tuple[str, float], second: tuple[str, float]) -> Finding:
        text = f"{first[0]} {self.said(first[1])}, and {second[0]} {self.said(second[1])}."
        low, high = sorted((abs(first[1]), abs(second[1])))
        is_slip = _THOUSANDFOLD[0] * low < high < _THOUSANDFOLD[1] * low
        return warning(where, text + " That is about a factor of 1,000: is a unit wrong?" * is_slip)


@dataclass(frozen=True)
class Outcome:
    dimension: Dimension
    text: str
    # None if the case has nothing for the check to look at.
    findings: list[Finding] | None


_CHECKS: list[tuple[Dimension, str, Callable[[Data], object], Callable[[Data], Found]]] = []


def _check(
    dimension: Dimension, text: str, applies: Callable[[Data], object] = bool
) -> Callable[[Callable[[Data], Found]], Callable[[Data], Found]]:
    def listed(find: Callable[[Data], Found]) -> Callable[[Data], Found]:
        _CHECKS.append((dimension, text, applies, find))
        return find

    return listed


def check_data(data: Data) -> list[Outcome]:
    return [
        Outcome(dimension, text, list(find(data)) if applies(data) else None)
        for dimension, text, applies, find in _CHECKS
        if data.keys.rules != "eiopa" or find in (_sources, _member_rows, _unit)
    ]


@_check("Completeness", "Every risk is given, derived, or declared to be absent")
def absent_risks(data: Data) -> Found:
    case = data.case
    for key, risk in _MODULES.items():
        node, is_derived = (
            case.tree.find(key),
            case.keys.members if key[0] in ("portfolios", "life") else case.holdings and key[0] != "health",
        )
        if not (node and node.value) and not is_derived and not case.declared_none & {key, key[:1]}:
            text = f"The case has no {risk}, which flatters the result. If there is none, write `{key[-1]}: none`."
            yield warning(dotted(key), text)


@_check("Completeness", "The case gives its capital")
def _capital(data: Data) -> Found:
    if data.case.tree.find(["capital"]) is None and ("capital",) not in data.case.declared_none:
        yield warning("capital", "The case gives no capital.")


@_check("Completeness", "The case gives its unit")
def _unit(data: Data) -> Found:
    if "unit" not in data.keys.model_fields_set:
        yield note("unit", f"The case gives no unit, so its amounts are read as whole {data.keys.currency}.")


@_check(
    "Completeness",
    "Each table is read whole, adds up to its total if it has one, and is of the right date",
    lambda data: data.case.sources or data.case.findings,
)
def _sources(data: Data) -> Found:
    yield from data.case.findings


@_check("Completeness", "Every row of the asset list can be treated from what it says", lambda data: data.treated)
def _asset_rows(data: Data) -> Found:
    assert data.treated
    yield from assumptions(data.treated, data.style, data.model["largest_diversified_share"].number)


@_check(
    "Accuracy",
    "The members' rows are plausible, and agree with the booked reserve and experience",
    lambda data: data.keys.members,
)
def _member_rows(data: Data) -> Found:
    yield from data.of_the_members or ()


@_check(
    "Accuracy",
    "Guaranteed rates and durations are in their usual ranges",
    lambda data: data.total("booked", "bond_value"),
)
def _ranges(data: Data) -> Found:
    for figure in data.model.present("guaranteed_rate", "yearly_guaranteed_rate"):
        if figure.value.min() < 0 or figure.value.max() > _HIGHEST_USUAL_GUARANTEE:
            yield warning(figure.id, f"A guaranteed rate of {figure.column} is below zero or unusually high.")
    for figure in data.model.present("duration", "bond_duration", "book_bond_duration", "credit_duration"):
        is_zero = figure.name == "duration" and figure.kind is Kind.INPUT and not figure.number
        if is_zero or figure.value.max(initial=0) > _LONGEST_USUAL_DURATION:
            yield warning(
                figure.id, f"A duration of {data.style.with_unit(float(figure.value.max()), Unit.YEARS)} is unusual."
            )
    if data.treated and (long := data.treated.is_own & (data.treated.duration > _LONGEST_USUAL_DURATION)).any():
        yield warning(
            "holdings", f"A duration is above {_LONGEST_USUAL_DURATION} years. See {data.treated.place(long)}."
        )


@_check(
    "Accuracy",
    "The fund's size is plausible in the case's unit, and no one amount dwarfs it",
    lambda data: data.total("booked"),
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


@_check(
    "Accuracy",
    "Hedges gain no more than the holding is worth, and in one direction at least",
    lambda data: "market" in data.keys.model_fields_set,
)
def _hedges(data: Data) -> Found:
    market = data.keys.market
    holdings = {f"equity.{kind}": getattr(market.equity, kind) for kind in ("type1", "type2", "infrastructure")}
    for name, holding in (*holdings.items(), ("property", market.property)):
        if holding.derivatives > holding.value:
            yield warning(f"market.{name}.derivatives", "The derivatives gain more than the whole holding is worth.")
    if max(market.currency.derivatives_up, market.currency.derivatives_down) < 0:
        yield warning("market.currency", "The derivatives lose in both directions. A gain is written as positive.")


@_check(
    "Accuracy",
    "No counterparty has two spellings, or a group in one table only",
    lambda data: data.total("row_exposure", "default_loss"),
)
def _names(data: Data) -> Found:
    section = data.keys.counterparty
    tables: dict[str, list[Named]] = {
        "market.concentration": list(data.keys.market.concentration),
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


@_check(
    "Consistency",
    "The assets are near the provisions and capital",
    lambda data: data.total("booked") and data.total("concentration_base"),
)
def _balance_sheet(data: Data) -> Found:
    choice = data.keys.portfolios["invvalg"].booked if "invvalg" in data.keys.portfolios else 0
    assets = data.total("concentration_base", "deposit", "other_exposures", "premiums_not_due") + choice
    claims = data.total(
        "booked", "buffers", "equity", "interim_result", "hybrid_bonds", "perpetual_loans", "dated_loans"
    )
    if abs(assets - claims) > _BALANCE_SHEET_GAP * assets:
        yield data.mismatch("market", ("The assets add up to", assets), ("provisions and capital to", claims))


@_check(
    "Consistency",
    "The spread classes and the government bonds make up the bonds in B.25",
    lambda data: data.total("credit_value", "government"),
)
def _bonds(data: Data) -> Found:
    bonds, parts = data.total("bond_value"), data.total("credit_value", "government")
    if data.treated:
        parts += float(data.treated.value[data.treated.in_class("mortgage")].sum())
    # Without F.4, the government bonds may be any part of what is left.
    shortfall = _BONDS_GAP if data.total("government") or data.treated else 0.9
    if not (1 - shortfall) * bonds <= parts <= (1 + _BONDS_GAP) * bonds:
        yield data.mismatch("market.spread.classes", ("F.1 and F.4 add up to", parts), ("the bonds in B.25 to", bonds))


@_check(
    "Consistency",
    "The bonds' cash flows are worth about what the bonds are",
    lambda data: data.keys.market.bonds.cash_flows,
)
def _cash_flows(data: Data) -> Found:
    bonds, flows = data.total("bond_value"), data.total("bond_year_value")
    if abs(flows - bonds) > _BONDS_GAP * bonds:
        yield data.mismatch(
            "market.bonds.cash_flows", ("The bonds' cash flows are worth", flows), ("the bonds in B.25", bonds)
        )


@_check(
    "Consistency",
    "The bonds at market value in b.1 and f.1 are a part of those in B.25 and F.1",
    lambda data: "stress_test_2" in data.model.layout,
)
def _book_bonds(data: Data) -> Found:
    every = data.model.results
    for id, part in every.items():
        if re.fullmatch(r"b\.1\.(domestic|foreign)|f\.1\.(?!duration|m\b|widening|loss|derived)\w+", id):
            whole_id = id.replace("b.1", "B.25").replace("f.1", "F.1")
            if (part or 0) > (1 + _EXACT_GAP) * (whole := every.get(whole_id) or 0):
                yield data.mismatch(
                    "stress_test_2", (f"{id} is", part or 0), (f"{whole_id}, which it is a part of,", whole)
                )


@_check(
    "Consistency",
    "The best estimate in I.1 is of the size of the booked provisions",
    lambda data: data.total("booked") and data.total("guaranteed_estimate"),
)
def _estimate(data: Data) -> Found:
    booked, estimate = data.total("booked"), data.total("guaranteed_estimate")
    if not 1 / _ESTIMATE_FACTOR < estimate / booked < _ESTIMATE_FACTOR:
        yield data.mismatch("life.best_estimate", ("I.1 is", estimate), ("the provisions in B.6", booked))


@_check("Consistency", "A run-off implies the portfolio's duration and guaranteed rate", lambda data: data.keys.run_off)
def _run_off(data: Data) -> Found:
    model = data.model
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
            if abs(typed.number - value) > gap or where in data.case.overrides:
                text = f"The result for {name} comes from its run-off, and not from {typed.post} = {typed.number:.4g}."
                advice = " To use it, write `run_off: false` in `members`." * (("run_off", name) in data.case.derived)
                yield warning(where, f"{text} The run-off implies {value:.4g}.{advice}")


def _splits(case: Case) -> dict[str, tuple[list[float], float]]:
    keys = case.keys
    splits = {"life.parts": (vars(keys.life.parts), keys.life.best_estimate)}
    for name, portfolio in keys.portfolios.items():
        splits[f"portfolios.{name}.biometric_parts"] = vars(portfolio.biometric_parts), portfolio.biometric_correction
    # Derived parts are what the model covers, and the whole may hold more.
    splits = {where: split for where, split in splits.items() if case.tree.find(where.split("."))}
    given = {
        where: ([part for part in parts.values() if part is not None], whole)
        for where, (parts, whole) in splits.items()
    }
    return {where: split for where, split in given.items() if split[0]}


@_check("Consistency", "The parts of I.1 and P.9 add up to the whole", lambda data: _splits(data.case))
def _parts(data: Data) -> Found:
    for where, (parts, whole) in _splits(data.case).items():
        if abs(sum(parts) - whole) > _EXACT_GAP * sum(map(abs, parts)):
            yield data.mismatch(where, ("The parts add up to", sum(parts)), ("the whole is", whole))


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
            written, found = (sum(getattr(row, amounts[str(key[-1])]) for row in rows) for rows in (used, derived))
            yield dotted(key), Unit.AMOUNT, written, found
        elif "classes" in dotted(key):
            yield dotted(key), Unit.AMOUNT if key[-1] == "value" else Unit.YEARS, used, derived


@_check(
    "Consistency", "A figure that is both typed and derived is the same both ways", lambda data: any(_twice_given(data))
)
def _typed_and_derived(data: Data) -> Found:
    for where, unit, typed, derived in _twice_given(data):
        if abs(typed - derived) > _EXACT_GAP * abs(derived):
            said = [data.style.with_unit(value, unit) for value in (typed, derived)]
            yield warning(where, f"{where} is typed as {said[0]}, and derived as {said[1]}. The typed figure is used.")
