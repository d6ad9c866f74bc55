"""Which rows of the asset list each derived figure is made of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from aktuar.engine import Figure, Model, number_of
from aktuar.engine.expression import Array, Mask, Unit
from aktuar.regimes.norway.holdings.derivation import RowSum, row_sums, unbooked_gains
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.valuations import Valuations
from aktuar.show.derivation import Derivation, Parts, is_derived
from aktuar.show.page import row_name

_SUM, _MEAN = r"\sum_i V_i", r"\frac{\sum_i V_i \cdot D_i}{\sum_i V_i}"
_MARKET_VALUE = "V is a row's market value, with any accrued interest and with funds looked through."
_METHODS = {
    "currency_position": "V is the market value of a row in a foreign currency. L are the liabilities in such "
    "currencies, which the case types.",
    "mortgages_above_60": "V is the part of a mortgage that exceeds the safe share of its collateral.",
}
_BY_COUNTERPARTY = {
    "row_exposure": "The rows' market values are added up by counterparty, kind and rating. Only the largest "
    "counterparties, and those that may be above a threshold, are listed in the chapter.",
    "deposit": "The deposits are added up by bank and rating.",
    "derivative_value": "The contracts' values and collateral are added up by counterparty. The risk-mitigating effect "
    "is what the market risk H.3 would rise by without that counterparty's contracts.",
}
_OF_CONTRACTS = ("swap_exposure", "future_exposure", "forward_exposure", "protection_sold")
_BESIDE = {
    "derivative_value": ("derivative_collateral", "derivative_mitigation"),
    "swap_exposure": ("swap_duration",),
    "protection_sold": ("protection_duration",),
}


def asset_derivations(valuations: Valuations, model: Model) -> Iterator[Derivation]:
    treated, holdings = valuations.treated, valuations.case.holdings
    if treated is None or holdings is None:
        return
    # A what-if keeps the derived figures under other names.
    derived = [figure for figure in model.figures if is_derived(figure) and figure.value.size]
    named = {(figure.name.removeprefix("unmoved_"), figure.column): figure for figure in derived}
    sums = {each.key: each for each in row_sums(treated, valuations.parameters["safe_mortgage_share"])}
    by_keys = {figure.keys: figure for figure in derived if figure.keys}
    for (name, _), figure in named.items():
        beside = [named[other, None] for other in _BESIDE.get(name, ()) if (other, None) in named]
        if figure.keys and figure.keys[0] in sums:
            duration = by_keys.get(tuple((*key[:-1], "duration") for key in figure.keys if key[-1] == "value"))
            yield _summed(treated, name, figure, duration, [sums[key] for key in figure.keys if key in sums])
        elif name in _BY_COUNTERPARTY:
            yield _by_counterparty(treated, _BY_COUNTERPARTY[name], [figure, *beside])
        elif name in _OF_CONTRACTS:
            yield _of_contracts(treated, figure, beside)
        elif name == "unrecognised_asset_gains":
            gains = unbooked_gains(holdings.listed)
            parts = _parts(holdings.listed, ~np.isnan(gains), {"Market less book value": (Unit.AMOUNT, gains)})
            method = "V is a row's market value without accrued interest, and B its book value. A fund is one row."
            yield Derivation({figure: r"\sum_i (V_i - B_i)"}, method, [parts])


def _parts(
    table: pd.DataFrame, rows: Mask, numbers: Mapping[str, tuple[Unit, Array]], caption: str = "The rows"
) -> Parts:
    places = np.flatnonzero(rows)

    def texts(at: int) -> list[str]:
        name, source, row = (table[column].iloc[places[at]] for column in ("name", "source", "row"))
        return [name, f"{source} {row}"]

    chosen = {label: (unit, values[rows]) for label, (unit, values) in numbers.items()}
    return Parts(caption, ["Asset", "Where it stands"], texts, chosen)


def _summed(treated: Treatment, name: str, figure: Figure, duration: Figure | None, sums: list[RowSum]) -> Derivation:
    formulas = {figure: f"{_SUM} - L" if name == "currency_position" else _SUM}
    method, parts = _METHODS.get(name, _MARKET_VALUE), []
    if duration is not None:
        formulas[duration], method = _MEAN, f"{method} D is its duration."
    for each in sums:
        numbers = {"Value V": (Unit.AMOUNT, each.amounts)}
        if each.durations is not None:
            numbers["Duration D"] = Unit.YEARS, each.durations
        caption = f"Class {row_name(str(each.key[-2]))}" if figure.rows else "The rows"
        parts.append(_parts(treated.rows, each.rows, numbers, caption))
    return Derivation(formulas, method, parts)


def _by_counterparty(treated: Treatment, method: str, figures: Sequence[Figure]) -> Derivation:
    rows, (party, names) = treated.entered[number_of(figures[0].post)], treated.parties
    parts = _parts(treated.rows, rows, {"Value V": (Unit.AMOUNT, np.nan_to_num(treated.value))})
    parties = party[rows]
    named = replace(
        parts, headings=[*parts.headings, "Counterparty"], texts=lambda at: [*parts.texts(at), names[parties[at]]]
    )
    formulas = {figures[0]: _SUM, **dict(zip(figures[1:], (r"\sum_i C_i", r"M' - M"), strict=False))}
    return Derivation(formulas, method, [named])


def _of_contracts(treated: Treatment, figure: Figure, durations: Sequence[Figure]) -> Derivation:
    rows = treated.entered[number_of(figure.post)]
    if figure.column:
        rows = rows & (treated.is_in_developed_market == (figure.column == "type1"))
    parts = _parts(treated.rows, rows, {"Exposure E": (Unit.AMOUNT, treated.column("exposure"))})
    formulas = {figure: "E_i" if figure.rows else r"\sum_i E_i", **dict.fromkeys(durations, "D_i")}
    method = "E is a contract's exposure" + (", and D its duration." if durations else ".")
    return Derivation(formulas, method, [parts])
