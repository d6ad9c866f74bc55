"""Adds the rows up into the case's own keys."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.case.key_paths import Derived
from aktuar.engine.expression import Array, Mask
from aktuar.files.tree import Key
from aktuar.regimes.norway.counterparty.keys import Deposit, Derivative
from aktuar.regimes.norway.holdings.keys import CUSTOMERS_RISK
from aktuar.regimes.norway.holdings.treatment import UNRATED, Treatment
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES, Exposure

_ALWAYS_LISTED = 5


def derive(treated: Treatment, listed: pd.DataFrame, safe_mortgage_share: float) -> Derived:
    entered, value = treated.entered, treated.value
    found: Derived = dict(_bonds(treated, entered["B.25"], ("market", "bonds")))
    found |= _classes(treated, entered["F.1"], ("market", "spread", "classes"))
    found |= _bonds(treated, entered["b.1"], ("stress_test_2", "bonds"))
    found |= _classes(treated, entered["f.1"], ("stress_test_2", "spread_classes"))
    if (government := entered["F.4"]).any():
        found |= _holding(treated, government, treated.duration, ("market", "spread", "government"))
        found["market", "spread", "government", "at_amortised_cost"] = _sum(
            value, government & ~treated.is_at_market_value
        )
    sums: dict[Key, tuple[Array, Mask]] = {
        **{
            ("market", "equity", kind, "value"): (value, treated.in_class(kind))
            for kind in ("type1", "type2", "infrastructure")
        },
        ("market", "property", "value"): (value, entered["D.1"]),
        ("capital", "financial_subsidiaries"): (value, entered["Q.7.subsidiaries"]),
        ("counterparty", "mortgages_above_60"): (
            np.maximum(value - safe_mortgage_share * treated.column("collateral_value"), 0),
            entered["M.13"],
        ),
        # A fund's book value is the fund's, and not its rows'. Accrued interest is booked already, and is no gain.
        ("capital", "unrecognised_asset_gains"): (
            (listed["value"] - listed["book_value"]).to_numpy(),
            (listed["book_value"].notna() & ~listed["portfolio"].isin(CUSTOMERS_RISK)).to_numpy(),
        ),
    }
    found |= {key: _sum(values, rows) for key, (values, rows) in sums.items() if rows.any()}
    found["market", "currency", "position"] = (
        _sum(value, entered["E.1"]) - treated.keys.market.currency.foreign_liabilities
    )
    return found | {("counterparty", "deposits"): _deposits(treated, entered["M.5"])}


def _sum(values: Array, rows: Mask) -> float:
    return float(values[rows].sum())


def _holding(treated: Treatment, rows: Mask, durations: Array, key: Key) -> Iterator[tuple[Key, float]]:
    value = _sum(treated.value, rows)
    yield (*key, "value"), value
    yield (*key, "duration"), _sum(treated.value * durations, rows) / value if value else 0.0


def _bonds(treated: Treatment, rows: Mask, key: Key) -> Iterator[tuple[Key, float]]:
    for name, part in (("domestic", rows & ~treated.is_foreign), ("foreign", rows & treated.is_foreign)):
        if part.any():
            yield from _holding(treated, part, treated.duration, (*key, name))


def _classes(treated: Treatment, rows: Mask, key: Key) -> Iterator[tuple[Key, float]]:
    for at in np.unique(treated.spread_class[rows]):
        yield from _holding(
            treated, rows & (treated.spread_class == at), treated.spread_duration, (*key, SPREAD_CLASSES[at])
        )


def _summed_by(values: Array, rows: Mask, *columns: Array) -> Iterator[tuple[tuple[int, ...], float]]:
    """The sum for each combination of the columns' whole numbers."""
    sizes = [int(column.max()) + 1 for column in columns]
    combinations, which = np.unique(
        np.ravel_multi_index([column[rows].astype(int) for column in columns], sizes), return_inverse=True
    )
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
        Exposure.model_construct(counterparty=names[at], kind=kinds[one], rating=RATINGS[rated], exposure=exposure)
        for (at, one, rated), exposure in _summed_by(treated.value, rows & is_large[party], party, kind, rating)
    ]
