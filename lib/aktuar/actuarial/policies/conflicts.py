"""Refuses keys of the policies that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.actuarial.members.conflicts import every_age, mortality_conflicts
from aktuar.actuarial.policies.keys import BY_POLICY_YEAR, PolicyKeys
from aktuar.actuarial.policies.products import OPTIONAL_KEYS, PRODUCTS
from aktuar.case.conflict import Conflict, needs
from aktuar.files.tree import Key


def policy_conflicts(keys: PolicyKeys, key: Key) -> Iterator[Conflict]:
    product, given = PRODUCTS[keys.product], keys.model_fields_set
    for name in sorted(given):
        if (plain := name.removesuffix("_by_year")) in OPTIONAL_KEYS and plain not in product.keys:
            yield Conflict((*key, name), f"the product {keys.product} does not take this key")
    yield from needs(keys, key, product.required_keys, f"the product {keys.product} needs it")
    if keys.lapse is None and not keys.lapse_by_year:
        text = "the key is missing; expected a rate, a table, or `none` if the policies cannot lapse"
        yield Conflict((*key, "lapse"), text, ((*key, "lapse_by_year"),))
    for name in BY_POLICY_YEAR:
        years, table = sorted(row.year for row in getattr(keys, f"{name}_by_year")), (*key, f"{name}_by_year")
        if years != list(range(1, len(years) + 1)):
            yield Conflict(table, "expected one row for each policy year from 1")
        if years and name in given:
            yield Conflict(table, f"`{name}` is given too; keep one")
    for name in ("mortality", "annuity_mortality"):
        if mortality := getattr(keys, name):
            yield from mortality_conflicts(mortality, (*key, name))
            yield from every_age(mortality.table, (*key, name, "table"))
