"""Whether figures that describe the same thing agree."""

import re
from collections.abc import Iterator

import numpy as np

from aktuar.actuarial.data_quality.check import Found, check
from aktuar.case.key_paths import value_at
from aktuar.engine.expression import Unit
from aktuar.engine.findings import warning
from aktuar.files.tree import dotted
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.data_quality.data import Data
from aktuar.regimes.norway.market_moves.bond_books import LONGEST_IMPLIED_DURATION

# Wide, since the figures that are compared are close relatives and not the same thing.
_BALANCE_SHEET_GAP, _BONDS_GAP, _EXACT_GAP, _ESTIMATE_FACTOR = 0.25, 0.1, 0.01, 2
_DURATION_GAP, _RATE_GAP = 2, 0.005
# Without F.4, the government bonds may be any part of what is left.
_LEAST_CREDIT_SHARE = 0.1


@check(
    "Consistency",
    "The assets are within 25 % of the provisions and capital",
    needs=lambda data: data.total("booked") and data.total("concentration_base"),
    lacking="provisions and investments to compare",
)
def _balance_sheet(data: Data) -> Found:
    choice = data.keys.portfolios["invvalg"].booked if "invvalg" in data.keys.portfolios else 0
    assets = data.total("concentration_base", "deposit", "other_exposures", "premiums_not_due") + choice
    claims = data.total(
        "booked", "buffers", "equity", "interim_result", "hybrid_bonds", "perpetual_loans", "dated_loans"
    )
    if abs(assets - claims) > _BALANCE_SHEET_GAP * assets:
        yield data.mismatch("market", ("The assets add up to", assets), ("provisions and capital to", claims))


def _has_typed_bonds(data: Data) -> bool:
    """Figures that all come from one asset list agree by construction."""
    typed = (("bonds", "domestic"), ("bonds", "foreign"), ("spread", "classes"), ("spread", "government"))
    return any(data.is_typed("market", *key) for key in typed) and bool(data.total("credit_value", "government"))


def _knows_government_bonds(data: Data) -> bool:
    return bool(data.total("government") or data.treated)


def _bonds_against_their_parts(data: Data, least_share: float) -> Found:
    bonds, parts = data.total("bond_value"), data.total("credit_value", "government")
    if data.treated:
        parts += float(data.treated.value[data.treated.in_class("mortgage")].sum())
    if not least_share * bonds <= parts <= (1 + _BONDS_GAP) * bonds:
        yield data.mismatch("market.spread.classes", ("F.1 and F.4 add up to", parts), ("the bonds in B.25 to", bonds))


@check(
    "Consistency",
    "The spread classes and the government bonds add up to within 10 % of the bonds in B.25",
    needs=lambda data: _has_typed_bonds(data) and _knows_government_bonds(data),
    lacking="typed bonds with government bonds in F.4",
)
def _bonds(data: Data) -> Found:
    yield from _bonds_against_their_parts(data, 1 - _BONDS_GAP)


@check(
    "Consistency",
    "Without F.4, the spread classes are from 10 to 110 % of the bonds in B.25",
    needs=lambda data: _has_typed_bonds(data) and not _knows_government_bonds(data),
    lacking="typed spread classes without F.4",
)
def _credit_bonds(data: Data) -> Found:
    yield from _bonds_against_their_parts(data, _LEAST_CREDIT_SHARE)


@check(
    "Consistency",
    "The bonds' cash flows are worth about what the bonds are",
    needs=lambda data: data.keys.market.bonds.cash_flows,
    lacking="cash flows for the bonds",
)
def _cash_flows(data: Data) -> Found:
    bonds, flows = data.total("bond_value"), data.total("bond_year_value")
    if abs(flows - bonds) > _BONDS_GAP * bonds:
        yield data.mismatch(
            "market.bonds.cash_flows", ("The bonds' cash flows are worth", flows), ("the bonds in B.25", bonds)
        )


def _has_typed_book_bonds(data: Data) -> bool:
    is_typed = data.is_typed("stress_test_2", "bonds") or data.is_typed("stress_test_2", "spread_classes")
    return (is_typed or _has_typed_bonds(data)) and bool(data.total("book_bond_value", "book_credit_value"))


@check(
    "Consistency",
    "The bonds at market value in b.1 and f.1 are a part of those in B.25 and F.1",
    needs=_has_typed_book_bonds,
    lacking="typed bonds in stress test II",
    rules=("no-2018",),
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


def _implied_durations(data: Data) -> dict[str, float]:
    """Of the bonds at amortised cost, which are those of B.25 that b.1 leaves out."""
    test_2, implied = data.keys.stress_test_2, {}
    for name in ("domestic", "foreign") if test_2 and _has_typed_book_bonds(data) else ():
        whole, part = getattr(data.keys.market.bonds, name), test_2 and getattr(test_2.bonds, name)
        if whole and part and whole.value > part.value:
            implied[name] = (whole.value * whole.duration - part.value * part.duration) / (whole.value - part.value)
    return implied


@check(
    "Consistency",
    "B.26 and b.2 leave a possible duration for the bonds at amortised cost",
    needs=_implied_durations,
    lacking="typed bonds both at market value and at amortised cost",
    rules=("no-2018",),
)
def _amortised_duration(data: Data) -> Found:
    for name, years in _implied_durations(data).items():
        if not 0 <= years <= LONGEST_IMPLIED_DURATION:
            text = f"B.26 and b.2 leave a duration of {years:.3g} years for the {name} bonds at amortised cost."
            limits = f"A what-if keeps it between 0 and {LONGEST_IMPLIED_DURATION}."
            yield warning(f"stress_test_2.bonds.{name}.duration", f"{text} {limits}")


@check(
    "Consistency",
    "The best estimate in I.1 is from half to twice the provisions in B.6",
    needs=lambda data: data.total("booked") and data.total("guaranteed_estimate"),
    lacking="I.1 and provisions to compare",
)
def _estimate(data: Data) -> Found:
    booked, estimate = data.total("booked"), data.total("guaranteed_estimate")
    if not 1 / _ESTIMATE_FACTOR < estimate / booked < _ESTIMATE_FACTOR:
        yield data.mismatch("life.best_estimate", ("I.1 is", estimate), ("the provisions in B.6", booked))


def _has_typed_run_off(data: Data) -> bool:
    """A run-off and a duration that both come from the members agree by construction."""
    return any(
        ("run_off", name) not in data.case.derived
        or any(data.is_typed("portfolios", name, key) for key in ("duration", "guaranteed_rate"))
        for name in data.model.layout.get("run_off", ())
    )


@check(
    "Consistency",
    "A run-off implies about the portfolio's duration and guaranteed rate",
    needs=_has_typed_run_off,
    lacking="typed run-off, and no typed duration or rate beside a derived one",
)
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
                text += f" The run-off implies {value:.4g}."
                if ("run_off", name) in data.case.derived:
                    text += " To use the typed figure, write `run_off: false` in `members`."
                yield warning(where, text)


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


@check(
    "Consistency",
    "The typed parts of I.1 and P.9 add up to the whole",
    needs=lambda data: _splits(data.case),
    lacking="typed parts of I.1 or P.9",
)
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


@check(
    "Consistency",
    "A figure that is both typed and derived is the same both ways, within 1 %",
    needs=lambda data: any(_twice_given(data)),
    lacking="figure that is both typed and derived",
)
def _typed_and_derived(data: Data) -> Found:
    for where, unit, typed, derived in _twice_given(data):
        if abs(typed - derived) > _EXACT_GAP * abs(derived):
            values = {"typed": data.style.quantity(typed, unit), "derived": data.style.quantity(derived, unit)}
            text = "{post} is typed as {typed}, and derived as {derived}. The typed figure is used."
            yield warning("typed_and_derived", where, text, post=where, **values)
