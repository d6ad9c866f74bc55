"""What sets the products apart. A new one is a record here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from aktuar.engine.expression import Array

_SAVINGS_COLUMNS = ("account", "annuity_years")
_SAVINGS_KEYS = ("annuity_mortality", "paid_up", "surrender_charge", "premium_fee", "account_fee", "account_expense")


def the_whole_return(earned: float, guaranteed_rate: Array, profit_share: float) -> Array:
    return np.array(earned)


def guarantee_and_bonus(earned: float, guaranteed_rate: Array, profit_share: float) -> Array:
    return guaranteed_rate + profit_share * np.maximum(earned - guaranteed_rate, 0)


def bonus_in_both_directions(earned: float, guaranteed_rate: Array, profit_share: float) -> Array:
    """What with-profit would credit if the guarantee were no floor."""
    return guaranteed_rate + profit_share * (earned - guaranteed_rate)


@dataclass(frozen=True)
class Product:
    label: str
    # The rate that the account is credited, from the return after fees.
    credited_rate: Callable[[float, Array, float], Array] = the_whole_return
    # What it takes of the columns and keys that not every product has.
    columns: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()
    required_keys: tuple[str, ...] = ()
    # A blank in one of these counts as 0, but is more likely a slip.
    expected_columns: tuple[str, ...] = ("account",)
    # Otherwise only its premiums stop at the contract boundary.
    ends_at_the_boundary: bool = False
    # What is paid above the guaranteed rate is then discretionary.
    shares_profits: bool = False
    holds_units: bool = False
    # Its usual line of business in annex I to Regulation 2015/35, by number.
    business: int = 32

    @property
    def has_account(self) -> bool:
        return "account" in self.columns


PRODUCTS = {
    "protection": Product("Protection", expected_columns=("sum_assured",), ends_at_the_boundary=True),
    "unit_linked": Product("Unit-linked", columns=_SAVINGS_COLUMNS, keys=_SAVINGS_KEYS, holds_units=True, business=31),
    "with_profit": Product(
        "With-profit",
        credited_rate=guarantee_and_bonus,
        columns=(*_SAVINGS_COLUMNS, "guaranteed_rate"),
        keys=(*_SAVINGS_KEYS, "profit_share", "dynamic_lapse"),
        required_keys=("profit_share",),
        expected_columns=("account", "guaranteed_rate"),
        shares_profits=True,
        business=30,
    ),
}
OPTIONAL_COLUMNS = tuple(dict.fromkeys(name for product in PRODUCTS.values() for name in product.columns))
OPTIONAL_KEYS = tuple(dict.fromkeys(name for product in PRODUCTS.values() for name in product.keys))
