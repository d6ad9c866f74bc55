"""What had to be assumed about rows of the asset list, or left out."""

from collections.abc import Callable

import numpy as np

from aktuar.actuarial.data_quality.check import check
from aktuar.actuarial.holdings.asset_rows import UNRATED
from aktuar.case.key_paths import given_keys
from aktuar.engine.expression import Array, Mask
from aktuar.engine.findings import Findings, warning
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.holdings.treatment import Treatment


@check(
    "Completeness",
    "Every row of the asset list can be treated from what it says",
    needs=lambda data: data.treated,
    lacking="asset list",
)
def asset_rows(data: Data) -> Findings:
    treated, style = data.treated, data.style
    assert treated

    def remark(code: str, rows: Mask, template: str, amounts: Array = treated.value, **values: object) -> Findings:
        """Its `{amount}` is the sum over the rows."""
        if rows.any():
            amount, place = style.quantity(float(amounts[rows].sum())), treated.place(rows)
            yield warning(code, "holdings", template + " See {rows}.", amount=amount, rows=place, **values)

    yield from _assets(treated, data.model["largest_diversified_share"].number, remark)
    yield from _derivatives(treated, remark)


def _assets(treated: Treatment, largest_share: float, remark: Callable[..., Findings]) -> Findings:
    column, value = treated.column, treated.value
    text = "Funds worth {amount} are not looked through, and count as type 2 equity. Give each a `look_through`, "
    text += "or the kind and durations of what it holds, with `diversified: yes`."
    yield from remark("no_look_through", treated.of("fund"), text)
    text = "Foreign municipal bonds worth {amount} have no `rating` or `state_rating`, and count as unrated."
    yield from remark("unrated_municipal_bonds", treated.of("municipal_bond") & (treated.rating == UNRATED), text)
    placed_by_country = treated.of("equity", "government_bond", "municipal_bond", "equity_future")
    text = "Rows worth {amount} are in a foreign currency and have no country, so they count as Norwegian."
    yield from remark("no_country", placed_by_country & treated.is_foreign & treated.among("country", ""), text)
    negative = (value < 0) & ~treated.in_class("derivative", "deposit", "customers")
    yield from remark("negative_holdings", negative, "Negative values of {amount} are netted against the other rows.")
    unbooked = (column("book_value") == 0) & (value > 0) & treated.is_own & ~treated.in_class("derivative")
    text = "Rows worth {amount} have a book value of 0, and count as gains in full."
    yield from remark("zero_book_value", unbooked, text)
    apart = np.abs(column("duration") - column("modified_duration")) > 0.1 + 0.2 * column("modified_duration")
    text = "Rows worth {amount} have a duration far from their modified duration. The first is used."
    yield from remark("durations_apart", apart & treated.is_own, text)
    secured = (column("collateral") > 0) & ~treated.in_class("derivative", "customers")
    text = "Collateral of {amount} is not counted, since it is not held for a derivative."
    yield from remark("collateral_unused", secured, text, column("collateral"))
    diversified = column("diversified") & treated.is_own
    if value[diversified].sum() > largest_share * value[treated.is_own].sum():
        text = "Diversified rows are worth {amount}, over {limit:g %} of the assets."
        yield from remark("much_diversified", diversified, text, limit=largest_share)


def _derivatives(treated: Treatment, remark: Callable[..., Findings]) -> Findings:
    signed, swaps = treated.column("exposure"), treated.of("credit_default_swap")
    exposure = np.abs(np.nan_to_num(signed))
    if not any(key[0] == "market" and info.name.startswith("derivatives") for key, info, _ in given_keys(treated.keys)):
        text = "Derivatives that cannot be revalued are left out of market risk. Their stated exposure is {amount}."
        yield from remark("not_revalued", treated.of("other_derivative") & ~np.isnan(signed), text, exposure)
        text = "Derivatives worth {amount} state no exposure, and are left out of market risk."
        yield from remark("no_exposure", treated.of("other_derivative") & np.isnan(signed), text)
    text = "Credit protection bought on an exposure of {amount} is left out of spread risk."
    yield from remark("protection_bought", swaps & (signed < 0), text, exposure)
    text = "Credit protection sold on an exposure of {amount} has no `reference_rating`, and counts as unrated."
    yield from remark("unrated_reference", swaps & (signed > 0) & (treated.reference_rating == UNRATED), text, exposure)
    text = "Derivatives worth {amount} give their counterparty no rating, so its netting set counts as unrated."
    yield from remark("unrated_counterparty", treated.has_counterparty & (treated.rating == UNRATED), text)
    at_home = treated.of("currency_forward") & treated.among("currency", treated.keys.currency) & (exposure > 0)
    text = "Forwards in the case's own currency count as foreign legs of {amount}. A domestic leg must have exposure 0."
    yield from remark("domestic_forwards", at_home, text, signed)
