"""Checks of the lines that have policies, and of the bonuses that no projection recalculates."""

from collections.abc import Iterator

from aktuar.actuarial.members.groups import FEWEST_PEOPLE
from aktuar.actuarial.policies.portfolio import Portfolio
from aktuar.actuarial.policies.products import PRODUCTS
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import lowered, phrase
from aktuar.regimes.eiopa_provisions.best_estimate.business import LINES_OF_BUSINESS, line_of_business
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, where

Lines = list[tuple[ValuedLine, Portfolio]]
# Health insurance and life reinsurance may be any of the products.
_OF_ANY_PRODUCT = {LINES_OF_BUSINESS[number - 1] for number in (29, 35, 36)}


def checks(review: Review) -> Iterator[Checked]:
    lines = [(line, line.portfolio) for line in review.lines if line.portfolio]
    if lines:
        yield checked("Each line with policies is in its product's line of business", _business(lines), "17")
        yield checked("The policies have what each of their assumptions is about", _unused(lines))
        yield checked(f"Each line has at least {FEWEST_PEOPLE} policies, so that its sums describe no one", _few(lines))
    if funds := [(line, portfolio) for line, portfolio in lines if PRODUCTS[portfolio.keys.product].holds_units]:
        yield checked("Premiums for pure saving in units have a contract boundary", _boundary(funds))
    if fixed := list(_fixed_payments(review)):
        yield checked("Discretionary benefits and units follow the curve", fixed)


def _business(lines: Lines) -> Findings:
    for line, portfolio in lines:
        usual = LINES_OF_BUSINESS[PRODUCTS[portfolio.keys.product].business - 1]
        if (business := line_of_business(line.keys.business)) and business not in (usual, *_OF_ANY_PRODUCT):
            text = "{line} has {product} policies, which belong in {usual}, and not in {business}."
            values = {
                "product": portfolio.keys.product,
                "usual": lowered(usual.capitalize()),
                "business": lowered(business.capitalize()),
            }
            yield warning("product_in_other_business", where(line.name, "business"), text, line=line.name, **values)


def _unused(lines: Lines) -> Findings:
    for line, portfolio in lines:
        keys, profile = portfolio.keys, portfolio.profile
        in_their_term = profile.policies - profile.in_payment
        on_lapsing = ("surrender_charge", "surrender_charge_by_year", "dynamic_lapse")
        lacking = {
            "no policy has a premium": (
                not profile.paying,
                ("paid_up", "paid_up_by_year", "premium_fee", "premium_expense", "boundary"),
            ),
            "no policy has an annuity": (not profile.with_annuity, ("annuity_mortality",)),
            "the policies cannot lapse": (not keys.may_lapse, on_lapsing),
            "all the policies are in payment": (
                keys.may_lapse and not in_their_term,
                (*on_lapsing, "lapse", "lapse_by_year"),
            ),
        }
        for reason, (holds, names) in lacking.items():
            for name in (name for name in names if holds and name in keys.model_fields_set):
                key = where(line.name, "policies", name)
                yield note("key_unused", key, "`{key}` is not used, since {reason}.", key=key, reason=phrase(reason))


def _few(lines: Lines) -> Findings:
    for line, portfolio in lines:
        if portfolio.profile.policies < FEWEST_PEOPLE:
            text = "{line} has so few policies that its cash flows can tell a reader their ages and amounts."
            yield warning("few_policies", where(line.name, "policies"), text, line=line.name)


def _boundary(lines: Lines) -> Findings:
    for line, portfolio in lines:
        if portfolio.profile.pure_savings and portfolio.keys.boundary is None:
            text = "{line} counts all future premiums, also of unit-linked policies without a sum assured. Article "
            text += "18(5) of Regulation 2015/35 normally leaves those out, which is `boundary: 0`."
            yield warning("no_contract_boundary", where(line.name, "policies"), text, line=line.name)


def _fixed_payments(review: Review) -> Findings:
    if typed := list(review.model.layout.get("tp_typed_bonuses", ())):
        text = "The discretionary benefits of {lines:and} are typed as cash flows. They do not follow the curve, so "
        text += "the sensitivities to interest rates only discount them anew."
        yield note("typed_bonuses", "TP.rates_down", text, lines=typed)
    previous = review.valuation.previous
    for line in review.model.layout.get("tp_rolled", ()):
        if previous and previous.line(line).has("in_force"):
            text = "{line} was projected from its policies, and is now rolled forward. Its bonuses, units and lapses "
            text += "stay as they were projected, and follow neither the curve nor the unit prices."
            yield warning("policies_rolled", where(line), text, line=line)
