"""What is possible but odd in the hedges, the bonds and the curve."""

import re

from aktuar.actuarial.data_quality.check import check
from aktuar.engine import Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Findings, warning
from aktuar.engine.messages import phrase, worded
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.data_quality.data import EXACT_GAP, Data
from aktuar.regimes.norway.market_moves.bond_books import LONGEST_IMPLIED_DURATION

_BONDS_GAP = 0.1
# Without F.4, the government bonds may be any part of what is left.
_LEAST_CREDIT_SHARE = 0.1


def _hedged_holdings(data: Data) -> dict[str, tuple[float, float]]:
    market = data.keys.market
    holdings = {f"equity.{kind}": getattr(market.equity, kind) for kind in ("type1", "type2", "infrastructure")}
    holdings["property"] = market.property
    return {name: (holding.derivatives, holding.value) for name, holding in holdings.items() if holding.derivatives}


@check(
    "Accuracy",
    "Typed hedges of equities and property gain no more than the holding is worth",
    needs=_hedged_holdings,
    lacking="typed hedge of equities or property",
)
def hedges(data: Data) -> Findings:
    for name, (gain, value) in _hedged_holdings(data).items():
        if gain > value:
            text = "The derivatives gain more than the whole holding is worth."
            yield warning("hedge_above_holding", f"market.{name}.derivatives", text)


@check(
    "Accuracy",
    "Typed currency hedges do not lose in both directions",
    needs=lambda data: data.keys.market.currency.derivatives_up or data.keys.market.currency.derivatives_down,
    lacking="typed currency hedge",
)
def currency_hedges(data: Data) -> Findings:
    currency = data.keys.market.currency
    if max(currency.derivatives_up, currency.derivatives_down) < 0:
        text = "The derivatives lose in both directions. A gain is written as positive."
        yield warning("hedge_always_loses", "market.currency", text)


def _has_typed_bonds(data: Data) -> bool:
    """Figures that all come from one asset list agree by construction."""
    typed = (("bonds", "domestic"), ("bonds", "foreign"), ("spread", "classes"), ("spread", "government"))
    return any(data.is_typed("market", *key) for key in typed) and bool(data.total("credit_value", "government"))


def _knows_government_bonds(data: Data) -> bool:
    return bool(data.total("government") or data.treated)


def _bonds_against_their_parts(data: Data, least_share: float) -> Findings:
    bonds, parts = data.total("bond_value"), data.total("credit_value", "government")
    if data.treated:
        parts += float(data.treated.value[data.treated.in_class("mortgage")].sum())
    if not least_share * bonds <= parts <= (1 + _BONDS_GAP) * bonds:
        yield data.mismatch("market.spread.classes", "F.1 and F.4 add up to", parts, "the bonds in B.25 to", bonds)


@check(
    "Consistency",
    "The spread classes and the government bonds add up to within 10 % of the bonds in B.25",
    needs=lambda data: _has_typed_bonds(data) and _knows_government_bonds(data),
    lacking="typed bonds with government bonds in F.4",
)
def all_bonds(data: Data) -> Findings:
    yield from _bonds_against_their_parts(data, 1 - _BONDS_GAP)


@check(
    "Consistency",
    "Without F.4, the spread classes are from 10 to 110 % of the bonds in B.25",
    needs=lambda data: _has_typed_bonds(data) and not _knows_government_bonds(data),
    lacking="typed spread classes without F.4",
)
def credit_bonds(data: Data) -> Findings:
    yield from _bonds_against_their_parts(data, _LEAST_CREDIT_SHARE)


@check(
    "Consistency",
    "The bonds' cash flows are worth about what the bonds are",
    needs=lambda data: data.keys.market.bonds.cash_flows,
    lacking="cash flows for the bonds",
)
def cash_flows(data: Data) -> Findings:
    bonds, flows = data.total("bond_value"), data.total("bond_year_value")
    if abs(flows - bonds) > _BONDS_GAP * bonds:
        words = "The bonds' cash flows are worth"
        yield data.mismatch("market.bonds.cash_flows", words, flows, "the bonds in B.25", bonds)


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
def book_bonds(data: Data) -> Findings:
    every = data.model.results
    for id, part in every.items():
        if re.fullmatch(r"b\.1\.(domestic|foreign)|f\.1\.(?!duration|m\b|widening|loss|derived)\w+", id):
            whole_id = id.replace("b.1", "B.25").replace("f.1", "F.1")
            if (part or 0) > (1 + EXACT_GAP) * (whole := every.get(whole_id) or 0):
                words = worded("{post}, which it is a part of,", post=whole_id)
                yield data.mismatch("stress_test_2", worded("{post} is", post=id), part or 0, words, whole)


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
def amortised_duration(data: Data) -> Findings:
    for name, years in _implied_durations(data).items():
        if not 0 <= years <= LONGEST_IMPLIED_DURATION:
            text = "B.26 and b.2 leave a duration of {years:.3g} years for the {bonds} bonds at amortised cost. "
            text += "A what-if keeps it between 0 and {longest}."
            values = {"years": years, "bonds": phrase(name), "longest": LONGEST_IMPLIED_DURATION}
            yield warning("odd_implied_duration", f"stress_test_2.bonds.{name}.duration", text, **values)


def adjustment_band(model: Model, style: NumberStyle) -> Findings:
    raw, used = (style.quantity(model[name].number, model[name].unit) for name in ("raw_adjustment", "adjustment"))
    if abs(raw.value) > model["adjustment_limit"].number:
        text = "The symmetric adjustment of {raw} is outside its band, and is cut to {used}."
        yield warning("adjustment_cut", "market.equity.symmetric_adjustment", text, raw=raw, used=used)


def negative_rates(model: Model) -> Findings:
    rates = model.present("spot", "market_rate", "bond_rate", "yearly_market_rate", "bond_year_rate")
    if negative := [figure.id for figure in rates if (figure.value < 0).any()]:
        text = "The rate is negative in {posts}. Departing from the text, it is raised by a share of its absolute "
        yield warning("negative_rates", "B.19", text + "value, and does not fall further.", posts=negative)


def prescribed_curve(keys: Keys) -> Findings:
    if (curve := keys.curve) is None:
        return
    adjusted, is_asked_for = curve.volatility_adjustment, keys.rules == "no-2019"
    text = "The rules ask for EIOPA's curve {which} volatility adjustment, and "
    where, which = "curve.volatility_adjustment", phrase("with" if is_asked_for else "without")
    if curve.method.startswith("fffs"):
        yield warning("swedish_curve", "curve.method", text + "the case has a Swedish one.", which=which)
    elif adjusted is not None and bool(adjusted) != is_asked_for:
        yield warning("curve_not_prescribed", where, text + "the case says otherwise.", which=which)
    elif adjusted is None and is_asked_for and curve.swaps:
        yield warning("swaps_not_adjusted", where, text + "none is added to the swap rates.", which=which)
