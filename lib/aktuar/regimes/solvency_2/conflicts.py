"""Refuses keys of the standard formula that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.case.conflict import Conflict, at_most, repeated
from aktuar.regimes.eiopa_provisions.conflicts import section_conflicts
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.solvency_2.business import LIFE_BUSINESS, NON_LIFE_BUSINESS, business_number
from aktuar.regimes.solvency_2.case import Keys


def conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from section_conflicts(keys)
    lines = keys.technical_provisions.lines if keys.technical_provisions else {}
    numbers = {name: business_number(line.business) for name, line in lines.items()}
    for name, line in lines.items():
        if numbers[name] is None:
            text = f"found “{line.business}”; expected a line of business of annex I, by its name or from 1 to 36"
            yield Conflict((*ROOT, "lines", name, "business"), text)
        for key in filter(line.has, ("region", "net_premiums")) if numbers[name] in LIFE_BUSINESS else ():
            yield Conflict((*ROOT, "lines", name, key), "only the non-life lines of business, 1 to 28, take this key")
    for name in keys.scr.reserve_volume:
        if numbers.get(name) not in NON_LIFE_BUSINESS:
            yield Conflict(("scr", "reserve_volume", name), "expected the name of a non-life line", (ROOT,))
    for name in ("earned", "earned_before"):
        yield from at_most(getattr(keys.scr, name), ("scr", name), "unit_linked", "life")
    if keys.currency in keys.scr.foreign_liabilities:
        yield Conflict(("scr", "foreign_liabilities", keys.currency), "this is the case's own currency")
    yield from repeated(("scr", "reinsurers"), [row.name.casefold() for row in keys.scr.reinsurers], "name")
