"""What had to be assumed about rows of the asset list, or left out."""

from collections.abc import Iterator

import numpy as np

from aktuar.case.frames import Mask
from aktuar.case.walking import given_keys
from aktuar.expression import Array
from aktuar.expression.units import NumberStyle, Unit
from aktuar.findings import Finding, warning
from aktuar.holdings.treatment import UNRATED, Treatment

# The rows, the amounts to add up over them, and a sentence with a place for that sum.
_Remark = tuple[Mask, Array, str]


def assumptions(treated: Treatment, style: NumberStyle, largest_diversified_share: float) -> Iterator[Finding]:
    for rows, amounts, text in (*_assets(treated, largest_diversified_share), *_derivatives(treated)):
        if rows.any():
            amount = style.with_unit(float(amounts[rows].sum()), Unit.AMOUNT)
            yield warning("holdings", f"{text.format(amount)} See {treated.rows.place(rows)}.")


def _assets(treated: Treatment, largest_share: float) -> Iterator[_Remark]:
    rows, value = treated.rows, treated.value
    yield treated.of("fund"), value, "Funds worth {} are not looked through, and count as type 2 equity."
    unrated = treated.of("municipal_bond") & (treated.rating == UNRATED)
    yield unrated, value, "Foreign municipal bonds worth {} have no `rating` or `state_rating`, and count as unrated."
    placed_by_country = treated.of("equity", "government_bond", "municipal_bond", "equity_future")
    nowhere = placed_by_country & treated.is_foreign & ~rows["country"].astype(bool)
    yield nowhere, value, "Rows worth {} are in a foreign currency and have no country, so they count as Norwegian."
    negative = (value < 0) & ~treated.in_class("derivative", "deposit", "customers")
    yield negative, value, "Negative values of {} are netted against the other rows."
    diversified = rows.among("diversified", True) & treated.is_own
    if value[diversified].sum() > largest_share * value[treated.is_own].sum():
        yield diversified, value, f"Diversified rows are worth {{}}, over {largest_share * 100:g} % of the assets."


def _derivatives(treated: Treatment) -> Iterator[_Remark]:
    signed, swaps = treated.rows["exposure"], treated.of("credit_default_swap")
    exposure = np.abs(np.nan_to_num(signed))
    if not any(key[0] == "market" and info.name.startswith("derivatives") for key, info, _ in given_keys(treated.keys)):
        text = "Derivatives that cannot be revalued are left out of market risk. Their stated exposure is {}."
        yield treated.of("other_derivative"), exposure, text
    yield swaps & (signed < 0), exposure, "Credit protection bought on an exposure of {} is left out of spread risk."
    text = "Credit protection sold on an exposure of {} has no rating, and bears the spread risk of unrated bonds."
    yield swaps & (signed > 0) & (treated.rating == UNRATED), exposure, text
