"""What any rules ask about the rows of an asset list."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from aktuar.actuarial.curves import MATURITIES, Curve
from aktuar.actuarial.holdings.keys import DERIVATIVES, KINDS, RATINGS
from aktuar.actuarial.keys import Keys
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Column, Mask
from aktuar.files.places import place_of

UNRATED = RATINGS.index("unrated")


@cache
def _currencies(country: str, on: date) -> frozenset[str]:
    from babel.numbers import get_territory_currencies

    return frozenset(get_territory_currencies(country, on))


def _or_else(first: Array, second: Array) -> Array:
    return np.where(np.isnan(first), second, first)


@dataclass
class AssetRows:
    """Each property has one value for each row. A mask of kinds is false for the rows that the customers bear."""

    # The country of a row that names none. Without one, it is an EEA country that has the case's currency.
    home: ClassVar[str] = ""
    customers_risk: ClassVar[tuple[str, ...]] = ()

    rows: pd.DataFrame
    keys: Keys
    curve: Curve | None

    def __post_init__(self) -> None:
        countries = Parameters("countries", self.keys.valuation_date)
        self.eea = {*countries["eea"].split(), self.home}
        self._developed = self.eea | set(countries["oecd_outside_eea"].split())
        self.value: Array = self.column("value")
        self.is_own = ~self.among("portfolio", *self.customers_risk)
        # As a place in KINDS.
        self.kind = self._mapped("kind", KINDS.index, int)

    def column(self, name: str) -> Column:
        return self.rows[name].to_numpy()

    def among(self, name: str, *values: str) -> Mask:
        return self.rows[name].isin(values).to_numpy()

    def place(self, rows: Mask) -> str:
        return place_of(self.rows, rows)

    def _mapped(self, name: str, change: Callable[[str], Any], kind: type) -> Column:
        places, distinct = pd.factorize(self.rows[name])
        return np.asarray(np.array([change(text) for text in distinct], kind)[places])

    def ratings(self, name: str) -> Column:
        return self._mapped(name, lambda rating: RATINGS.index(rating or "unrated"), int)

    def total(self, rows: Mask) -> float:
        return float(self.value[rows].sum())

    def mean(self, durations: Array, rows: Mask) -> float:
        """Weighted by value."""
        total = self.total(rows)
        return float((self.value * durations)[rows].sum()) / total if total else 0.0

    def of(self, *kinds: str) -> Mask:
        return np.isin(self.kind, [KINDS.index(kind) for kind in kinds]) & self.is_own

    def located(self, countries: set[str]) -> Mask:
        return self._mapped("country", lambda country: (country or self.home) in countries, bool)

    @cached_property
    def is_foreign(self) -> Mask:
        return ~self.among("currency", "", self.keys.currency)

    @cached_property
    def is_in_developed_market(self) -> Mask:
        return self.among("zone", "developed") | (self.among("zone", "") & self.located(self._developed))

    @cached_property
    def duration(self) -> Array:
        modified = self.column("modified_duration")
        # Without a curve the case is refused, once its bonds are known.
        rate = np.interp(modified, MATURITIES, self.curve.spot) if self.curve else 0
        return _or_else(self.column("duration"), modified * (1 + rate))

    @cached_property
    def spread_duration(self) -> Array:
        as_given = _or_else(self.column("duration"), self.column("modified_duration"))
        return _or_else(self.column("spread_duration"), as_given)

    @cached_property
    def parties(self) -> tuple[Column, list[str]]:
        """Each row's counterparty, as a place in the list of their names."""
        group, grouped = self.column("group"), ~self.among("group", "")
        issuers = np.where(self.among("issuer", ""), self.column("name"), self.column("issuer"))
        # A fund's report may not know the group that the custodian has for the same issuer.
        groups = dict(zip(map(str.casefold, issuers[grouped]), group[grouped], strict=True))
        written, distinct = pd.factorize(np.where(grouped, group, issuers))
        names = [groups.get(name.casefold(), name) for name in distinct]
        # Names that differ only in letter case are one party, spelt as the first of them in the alphabet.
        spelling = {name.casefold(): name for name in sorted(names, reverse=True)}
        places, parties = pd.factorize(np.array([spelling[name.casefold()] for name in names], object))
        return places[written], list(parties)

    @cached_property
    def has_counterparty(self) -> Mask:
        """Derivatives that are not traded on an exchange."""
        return self.of(*DERIVATIVES) & ~(self.among("issuer", "") & self.among("group", ""))

    @cached_property
    def is_government_in_own_currency(self) -> Mask:
        bonds, keys = self.of("government_bond"), self.keys

        def is_its_own(country: str, currency: str) -> bool:
            return currency in _currencies(country, keys.valuation_date) if country else currency == keys.currency

        issued = self.rows.loc[bonds, ["country", "currency"]].itertuples(index=False)
        bonds[bonds] = [is_its_own(country or self.home, currency or keys.currency) for country, currency in issued]
        return bonds
