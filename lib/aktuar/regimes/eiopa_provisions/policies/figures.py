"""What a line's policies give besides their cash flows: assumptions, run-off, options and stresses."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from aktuar.actuarial.policies.keys import BY_POLICY_YEAR, PolicyKeys
from aktuar.actuarial.policies.made_up import made_up_policy, worked_through
from aktuar.actuarial.policies.portfolio import Portfolio, Sums
from aktuar.actuarial.policies.products import OPTIONAL_KEYS, PRODUCTS
from aktuar.actuarial.policies.valuation import discount_to_mid_year
from aktuar.engine import Figure
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Table, Unit
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, ValuedLine
from aktuar.regimes.eiopa_provisions.figures import PREFIX, Maker, years

STRESSES = {
    "mortality": "Mortality",
    "longevity": "Longevity",
    "catastrophe": "Catastrophe",
    "lapse_up": "More lapses",
    "lapse_down": "Fewer lapses",
    "lapse_mass": "Mass lapse",
    "expense": "Expenses",
}
# For each option: its label, and the variant of the projection that lacks it.
OPTIONS = {
    "option_lapse": ("The right to lapse", "no_lapses"),
    "option_dynamic": ("Of which dynamic", "no_dynamic_lapses"),
    "option_paid_up": ("The right to stop paying", "no_paid_up"),
    "option_floor": ("The guarantee, on the forward rates", "no_floor"),
    "option_boundary": ("The contract boundary", "no_boundary"),
}
_SHARES = {
    "premium_fee": "Premium fee",
    "account_fee": "Account fee",
    "profit_share": "Profit share",
    "premium_expense": "Premium expenses",
    "account_expense": "Account expenses",
    "mass_lapse": "Mass lapse",
}
_BY_POLICY_YEAR = {"lapse": ("w", "Lapses"), "paid_up": ("u", "Stop paying"), "surrender_charge": ("s", "Charge")}
_COUNTS = {"policies": "Policies", "paying": "Paying premiums", "in_payment": "Annuities in payment"}
_MADE_UP_FACTS = {
    "age": ("Age", Unit.NUMBER),
    "term": ("Term", Unit.NUMBER),
    "annuity_years": ("Years of annuity", Unit.NUMBER),
    "premium": ("Premium", Unit.NUMBER),
    "sum_assured": ("Sum assured", Unit.NUMBER),
    "account": ("Account", Unit.NUMBER),
    "guaranteed_rate": ("Guaranteed rate", Unit.RATE),
}
_MADE_UP_YEARS = {
    "dying": ("q", "Deaths", Unit.RATE),
    "lapsing": ("w", "Lapses", Unit.RATE),
    "stopping": ("u", "Stop paying", Unit.RATE),
    "charge": ("s", "Charge", Unit.RATE),
    "credited": ("c", "Credited", Unit.RATE),
    "factor": ("a", "Annuity factor", Unit.NUMBER),
    "prices": ("I", "Prices", Unit.NUMBER),
    "discount": ("v", "Discount", Unit.NUMBER),
    "in_force": ("L", "In force", Unit.NUMBER),
    "account": ("A", "Account", Unit.NUMBER),
    "premiums": ("", "Premiums", Unit.NUMBER),
    "expenses": ("", "Expenses", Unit.NUMBER),
    "paid": ("", "Paid", Unit.NUMBER),
}


def shock_figures(on: date) -> list[Figure]:
    return [replace(figure, name=PREFIX + figure.name) for figure in Parameters("life-stresses", on).figures()]


def net_payments(flows: Sums) -> Array:
    return flows["benefits"] + flows["discretionary"] + flows["expenses"] - flows["premiums"]


def policy_figures(line: ValuedLine, portfolio: Portfolio) -> Iterator[Figure]:
    make = Maker(line.case, line.name).of(portfolio.source)
    yield from _assumptions(line, portfolio.keys, make)
    for name, label in _COUNTS.items():
        yield make(f"count_{name}", "", label, Unit.NUMBER, getattr(portfolio.profile, name))
    yield from _run_off(line, portfolio, make.over(years(line.horizon)))
    yield from _options(line, portfolio, make)
    yield from _floored(line, portfolio, make)
    yield from _made_up(line, portfolio, make.of("A made-up policy, on the line's assumptions"))


def _assumptions(line: ValuedLine, keys: PolicyKeys, make: Maker) -> Iterator[Figure]:
    def typed(name: str) -> Maker:
        return make.typed((*line.key, "policies", name))

    def is_taken(name: str) -> bool:
        return name not in OPTIONAL_KEYS or name in PRODUCTS[keys.product].keys

    for name in filter(is_taken, _SHARES):
        yield typed(name)(name, "", _SHARES[name], Unit.RATE, getattr(keys, name))
    label, expense = f"Per policy, in {line.case.keys.currency}", keys.expense_per_policy * line.exchange_rate
    yield typed("expense_per_policy")("expense_per_policy", "", label, Unit.NUMBER, expense * line.case.keys.unit)
    count = max(len(keys.by_policy_year(name)) for name in BY_POLICY_YEAR)
    rows = Table("Policy year", years(count).labels)
    for name in filter(is_taken, BY_POLICY_YEAR):
        rates = np.take(keys.by_policy_year(name), range(count), mode="clip")
        maker = typed(f"{name}_by_year" if getattr(keys, f"{name}_by_year") else name).over(rows)
        yield maker(f"{name}_rate", *_BY_POLICY_YEAR[name], Unit.RATE, rates)


def _run_off(line: ValuedLine, portfolio: Portfolio, make: Maker) -> Iterator[Figure]:
    economy, product = line.economy(Conditions()), PRODUCTS[portfolio.keys.product]
    flows, without_premiums = portfolio.flows(economy), portfolio.flows(economy, "no_premiums")
    yield make("in_force", "L", "Policies in force", Unit.NUMBER, line.padded(flows["in_force"]))
    if product.has_account:
        yield make("accounts", "A", "Their accounts", Unit.AMOUNT, line.padded(flows["accounts"]) * line.exchange_rate)
    # Guideline 77 keeps the policies in force, so those that would end still bear their expenses.
    kept = flows["policy_expenses"] - without_premiums["policy_expenses"]
    paid_up = line.padded(net_payments(without_premiums) + kept) * line.exchange_rate
    yield make("paid_up", "CF_pu", "Net payments if paid up", Unit.AMOUNT, paid_up)


def _options(line: ValuedLine, portfolio: Portfolio, make: Maker) -> Iterator[Figure]:
    economy, keys, product = line.economy(Conditions()), portfolio.keys, PRODUCTS[portfolio.keys.product]
    discount = discount_to_mid_year(economy)[: portfolio.profile.years] * line.exchange_rate

    def added_to(variant: str) -> float:
        return float(
            (net_payments(portfolio.flows(economy)) - net_payments(portfolio.flows(economy, variant))) @ discount
        )

    has = {
        "option_lapse": any(keys.by_policy_year("lapse")),
        "option_dynamic": keys.dynamic_lapse,
        "option_paid_up": any(keys.by_policy_year("paid_up")),
        "option_floor": product.shares_profits,
        "option_boundary": keys.boundary is not None,
    }
    for name, (label, variant) in OPTIONS.items():
        if has[name]:
            yield make(name, "", label, Unit.AMOUNT, added_to(variant))
    exposure = added_to("no_units") if product.holds_units else 0
    yield make("unit_exposure", "V_U", "Provision that follows the units", Unit.AMOUNT, exposure)


def _floored(line: ValuedLine, portfolio: Portfolio, make: Maker) -> Iterator[Figure]:
    constants = Parameters("life-stresses", portfolio.on)
    sums = portfolio.floored(line.economy(Conditions()), {name: constants[name] for name in constants.constants})
    sums = {name: values * line.exchange_rate for name, values in sums.items()}
    yield make("surrender_value", "SV", "Surrender value", Unit.AMOUNT, sums["surrender_value"])
    yield make("capital_at_risk", "CAR", "Capital at risk", Unit.AMOUNT, sums["capital_at_risk"])
    yield make("units", "U", "Units", Unit.AMOUNT, sums["units"])
    for risk, label in STRESSES.items():
        fixed, recalculated = sums[f"stress_{risk}"]
        yield make(f"stress_{risk}", "ΔG", label, Unit.AMOUNT, fixed)
        yield make(f"stress_{risk}_net", "ΔV", f"{label}, net", Unit.AMOUNT, recalculated)


def _made_up(line: ValuedLine, portfolio: Portfolio, make: Maker) -> Iterator[Figure]:
    policy = made_up_policy(portfolio.keys, portfolio.on)
    for name, (label, unit) in _MADE_UP_FACTS.items():
        yield make(f"made_up_{name}", "", label, unit, getattr(policy, name))
    whole = line.case.keys.unit * line.exchange_rate
    table = worked_through(policy, portfolio.keys, portfolio.on, line.economy(Conditions()), whole)
    for name, title in _MADE_UP_YEARS.items():
        yield make.over(years(len(table[name])))(f"step_{name}", *title, table[name])
