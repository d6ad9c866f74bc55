"""Remarks on keys that are set from outside the case, where that does more or less than a user may expect."""

from collections.abc import Collection, Iterator, Sequence

from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import worded
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.liabilities.premium_reserve import PremiumReserve, only_calculated

_EQUITY = ("capital.contributed_equity", "capital.unpaid_capital", "capital.retained_earnings")
_IN_THE_MARGIN = (
    *_EQUITY, "capital.hybrid_bonds", "capital.perpetual_loans", "capital.dated_loans", "capital.intangibles",
    "capital.deferred_tax_asset",
)  # fmt: skip


def remarks_on_overrides(keys: Keys, changed: Collection[str], reserves: Sequence[PremiumReserve]) -> Findings:
    yield from _mistaken_for_moves(changed)
    yield from _tariff(changed, reserves)
    yield from _capital_left_behind(keys, changed)


def _reaches(changed: str, key: str) -> bool:
    """Whether setting `changed` sets `key`, which may be a key in that section."""
    return f"{key}.".startswith(f"{changed}.")


def _mistaken_for_moves(changed: Collection[str]) -> Findings:
    for key in changed:
        steps = key.split(".")
        if steps[0] == "market" and steps[-1] in ("value", "position"):
            move = {"bonds": "rates", "spread": "spreads"}.get(steps[1], steps[1])
            text = "Another `{key}` is a purchase or a sale, which leaves the capital as it is. "
            text += "For a change in prices, use `what_if.{move}`."
            yield note("override_is_a_trade", key, text, key=key, move=move)


def _tariff(changed: Collection[str], reserves: Sequence[PremiumReserve]) -> Findings:
    key = next((key for key in changed if _reaches("members.tariff", key)), None)
    if key and (names := only_calculated(reserves)):
        text = "B.1 of {portfolios} is calculated on the tariff, so `{key}` has moved the provisions themselves. "
        text += "Nothing has paid for that. Type the booked B.1 to see what the change would cost."
        yield warning("tariff_overridden", key, text, portfolios=names, key=key)


def _typed_capital(keys: Keys) -> Iterator[tuple[str, str, Sequence[str]]]:
    """Each typed key that holds the equity once more, what it decides, and the keys that it should follow."""
    if keys.rules == "no-2019" and keys.solvency_margin:
        yield "solvency_margin.capital", worded("the solvency margin"), _IN_THE_MARGIN
    if keys.rules == "no-2018" and keys.stress_test_2:
        for name in ("margin_capital", "core_equity", "core_capital_margin"):
            if name in keys.stress_test_2.model_fields_set:
                yield f"stress_test_2.{name}", worded("that part of stress test II"), _EQUITY


def _capital_left_behind(keys: Keys, changed: Collection[str]) -> Findings:
    for typed, decides, follows in _typed_capital(keys):
        moved = next((key for key in changed if any(_reaches(key, part) for part in follows)), None)
        if moved and not any(_reaches(key, typed) for key in changed):
            text = "`{moved}` is changed, but `{typed}` is typed and stays as it was, so {decides} does not follow."
            text += " Change both."
            yield warning("capital_left_behind", typed, text, moved=moved, typed=typed, decides=decides)
