"""Adds the rows up into the case's own keys."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aktuar.actuarial.holdings.asset_rows import UNRATED
from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.case.key_paths import Derived
from aktuar.engine.expression import Array, Mask
from aktuar.files.tree import Key
from aktuar.regimes.norway.counterparty.keys import Deposit, Derivative
from aktuar.regimes.norway.holdings.keys import CUSTOMERS_RISK
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES, Exposure

_ALWAYS_LISTED = 5
_GOVERNMENT = ("market", "spread", "government")
_CURRENCY = ("market", "currency", "position")
_EQUITIES = ("type1", "type2", "infrastructure")


@dataclass(frozen=True)
class RowSum:
    """A key that is the sum of an amount over some rows. With durations, their mean is the key beside it."""

    key: Key
    rows: Mask
    amounts: Array
    durations: Array | None = None


def derive(treated: Treatment, listed: pd.DataFrame, safe_mortgage_share: float) -> Derived:
    derived = Derived()
    for each in row_sums(treated, safe_mortgage_share):
        derived[each.key] = float(each.amounts[each.rows].sum())
        if each.durations is not None:
            derived[*each.key[:-1], "duration"] = treated.mean(each.durations, each.rows)
    derived[_CURRENCY] -= treated.keys.market.currency.foreign_liabilities
    if not np.isnan(gains := unbooked_gains(listed)).all():
        derived["capital", "unrecognised_asset_gains"] = float(np.nansum(gains))
    return derived | {("counterparty", "deposits"): _deposits(treated, treated.entered["M.5"])}


def unbooked_gains(listed: pd.DataFrame) -> Array:
    """A fund's book value is the fund's, and not its rows'. Accrued interest is booked already, and is no gain."""
    return (listed["value"] - listed["book_value"]).mask(listed["portfolio"].isin(CUSTOMERS_RISK)).to_numpy(float)


def row_sums(treated: Treatment, safe_mortgage_share: float) -> Iterator[RowSum]:
    entered, value = treated.entered, treated.value
    unsafe = np.maximum(value - safe_mortgage_share * treated.column("collateral_value"), 0)
    sums = [RowSum((*key, "value"), rows, value, durations) for key, rows, durations in _bonds(treated)]
    sums += [RowSum(("market", "equity", kind, "value"), treated.in_class(kind), value) for kind in _EQUITIES]
    sums += [
        RowSum(("market", "property", "value"), entered["D.1"], value),
        RowSum(("capital", "financial_subsidiaries"), entered["Q.7.subsidiaries"], value),
        RowSum(("counterparty", "mortgages_above_60"), entered["M.13"], unsafe),
    ]
    yield from (each for each in sums if each.rows.any())
    # These two are derived also where they are zero.
    if entered["F.4"].any():
        yield RowSum((*_GOVERNMENT, "at_amortised_cost"), entered["F.4"] & ~treated.is_at_market_value, value)
    yield RowSum(_CURRENCY, entered["E.1"], value)


def _bonds(treated: Treatment) -> Iterator[tuple[Key, Mask, Array]]:
    """Each key that has a value and a duration, with its rows and their durations."""
    for bonds, credit, section, classes in (
        ("B.25", "F.1", "market", ("spread", "classes")),
        ("b.1", "f.1", "stress_test_2", ("spread_classes",)),
    ):
        yield (section, "bonds", "domestic"), treated.entered[bonds] & ~treated.is_foreign, treated.duration
        yield (section, "bonds", "foreign"), treated.entered[bonds] & treated.is_foreign, treated.duration
        for at, name in enumerate(SPREAD_CLASSES):
            rows = treated.entered[credit] & (treated.spread_class == at)
            yield (section, *classes, name), rows, treated.spread_duration
    yield _GOVERNMENT, treated.entered["F.4"], treated.duration


def _summed_by(values: Array, rows: Mask, *columns: Array) -> Iterator[tuple[tuple[int, ...], float]]:
    """The sum for each combination of the columns' whole numbers."""
    sizes = [int(column.max()) + 1 for column in columns]
    cells = np.ravel_multi_index([column[rows].astype(int) for column in columns], sizes)
    combinations, which = np.unique(cells, return_inverse=True)
    parts = (part.tolist() for part in np.unravel_index(combinations, sizes))
    return zip(zip(*parts, strict=True), np.bincount(which, values[rows]).tolist(), strict=True)


def _deposits(treated: Treatment, rows: Mask) -> list[Deposit]:
    party, names = treated.parties
    return [
        Deposit.model_construct(
            counterparty=names[at], rating="unrated_bank" if rating == UNRATED else RATINGS[rating], amount=amount
        )
        for (at, rating), amount in _summed_by(treated.value, rows, party, treated.rating)
    ]


def netting_sets(treated: Treatment, mitigation: Mapping[int, float]) -> list[Derivative]:
    """One row of M.4 for each counterparty, at the lowest of its contracts' ratings."""
    (party, names), rows = treated.parties, treated.has_counterparty
    values, collateral = (
        dict(_summed_by(np.nan_to_num(treated.column(name)), rows, party)) for name in ("value", "collateral")
    )
    lowest = np.zeros(len(names), int)
    np.maximum.at(lowest, party[rows], treated.rating[rows])
    return [
        Derivative.model_construct(
            counterparty=names[at],
            rating=RATINGS[lowest[at]],
            value=value,
            collateral=collateral[at,],
            risk_mitigation=mitigation[at],
        )
        for (at,), value in values.items()
    ]


def large_exposures(treated: Treatment, lowest_threshold: float) -> list[Exposure]:
    """The counterparties that may be above a threshold, which are those that G.2 asks for, and the largest few."""
    (party, names), rows = treated.parties, treated.bears_concentration
    totals = np.bincount(party[rows], np.maximum(treated.value[rows], 0), len(names))
    is_large = totals > lowest_threshold
    is_large[sorted(np.argsort(totals)[-_ALWAYS_LISTED:])] = True
    kinds = ("bond", "covered_bond", "equity")
    kind = np.where(treated.in_class("credit"), treated.of("covered_bond"), 2)
    rating = np.where(kind == 2, UNRATED, treated.rating)
    return [
        Exposure.model_construct(counterparty=names[at], kind=kinds[sort], rating=RATINGS[rated], exposure=exposure)
        for (at, sort, rated), exposure in _summed_by(treated.value, rows & is_large[party], party, kind, rating)
    ]
