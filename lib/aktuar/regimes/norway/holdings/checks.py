"""What had to be assumed about rows of the asset list, or left out."""

from collections.abc import Iterator

import numpy as np

from aktuar.case.key_paths import given_keys
from aktuar.engine.expression import Array, Mask, Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, warning
from aktuar.regimes.norway.holdings.treatment import UNRATED, Treatment

# The rows, the amounts to add up over them, and a sentence with a place for that sum.
_Remark = tuple[Mask, Array, str]


def assumptions(treated: Treatment, style: NumberStyle, largest_diversified_share: float) -> Iterator[Finding]:
    for rows, amounts, text in (*_assets(treated, largest_diversified_share), *_derivatives(treated)):
        if rows.any():
            amount = style.with_unit(float(amounts[rows].sum()), Unit.AMOUNT)
            yield warning("holdings", f"{text.format(amount)} See {treated.place(rows)}.")


def _assets(treated: Treatment, largest_share: float) -> Iterator[_Remark]:
    column, value = treated.column, treated.value
    text = "Funds worth {} are not looked through, and count as type 2 equity. Give each a `look_through`, or the kind"
    yield treated.of("fund"), value, f"{text} and durations of what it holds, with `diversified: yes`."
    unrated = treated.of("municipal_bond") & (treated.rating == UNRATED)
    yield unrated, value, "Foreign municipal bonds worth {} have no `rating` or `state_rating`, and count as unrated."
    placed_by_country = treated.of("equity", "government_bond", "municipal_bond", "equity_future")
    nowhere = placed_by_country & treated.is_foreign & treated.among("country", "")
    yield nowhere, value, "Rows worth {} are in a foreign currency and have no country, so they count as Norwegian."
    negative = (value < 0) & ~treated.in_class("derivative", "deposit", "customers")
    yield negative, value, "Negative values of {} are netted against the other rows."
    yield (
        (column("book_value") == 0) & (value > 0) & treated.is_own & ~treated.in_class("derivative"),
        value,
        "Rows worth {} have a book value of 0, and count as gains in full.",
    )
    apart = np.abs(column("duration") - column("modified_duration")) > 0.1 + 0.2 * column("modified_duration")
    yield (
        apart & treated.is_own,
        value,
        "Rows worth {} have a duration far from their modified duration. The first is used.",
    )
    secured = (column("collateral") > 0) & ~treated.in_class("derivative", "customers")
    yield secured, column("collateral"), "Collateral of {} is not counted, since it is not held for a derivative."
    diversified = column("diversified") & treated.is_own
    if value[diversified].sum() > largest_share * value[treated.is_own].sum():
        yield diversified, value, f"Diversified rows are worth {{}}, over {largest_share * 100:g} % of the assets."


def _derivatives(treated: Treatment) -> Iterator[_Remark]:
    signed, swaps = treated.column("exposure"), treated.of("credit_default_swap")
    exposure = np.abs(np.nan_to_num(signed))
    if not any(key[0] == "market" and info.name.startswith("derivatives") for key, info, _ in given_keys(treated.keys)):
        text = "Derivatives that cannot be revalued are left out of market risk. Their stated exposure is {}."
        yield treated.of("other_derivative") & ~np.isnan(signed), exposure, text
        text = "Derivatives worth {} state no exposure, and are left out of market risk."
        yield treated.of("other_derivative") & np.isnan(signed), treated.value, text
    yield swaps & (signed < 0), exposure, "Credit protection bought on an exposure of {} is left out of spread risk."
    text = "Credit protection sold on an exposure of {} has no `reference_rating`, and counts as unrated."
    yield swaps & (signed > 0) & (treated.reference_rating == UNRATED), exposure, text
    text = "Derivatives worth {} give their counterparty no rating, so its netting set counts as unrated."
    yield treated.has_counterparty & (treated.rating == UNRATED), treated.value, text
    at_home = treated.of("currency_forward") & treated.among("currency", treated.keys.currency) & (exposure > 0)
    text = "Forwards in the case's own currency count as foreign legs of {}. A domestic leg must have exposure 0."
    yield at_home, signed, text
