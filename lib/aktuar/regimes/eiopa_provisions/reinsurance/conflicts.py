"""Refuses keys of the reinsurance that are each readable, but do not fit together."""

import math
from collections.abc import Collection, Iterator

from aktuar.case.conflict import Conflict, repeated
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.keys import Line
from aktuar.regimes.eiopa_provisions.reinsurance.keys import Treaty

_REINSURERS = ("technical_provisions", "reinsurers")


def reinsurance_conflicts(line: Line, key: Key, reinsurers: Collection[str]) -> Iterator[Conflict]:
    if not (ceded := line.reinsurance):
        return
    own = (*key, "reinsurance")
    ways = (ceded.share is not None, ceded.net_to_gross is not None, ceded.net_to_gross_by_origin)
    if sum(map(bool, (*ways, ceded.cash_flows or ceded.treaties))) != 1:
        yield Conflict(own, "expected one of share, net_to_gross and cash_flows, or treaties")
    if ceded.net_to_gross_by_origin and (line.claims is None or line.has("cash_flows", "members")):
        text = "ratios by origin year are for a line of `claims` alone"
        yield Conflict((*own, "net_to_gross"), text, ((*key, "claims"),))
    yield from repeated((*own, "cash_flows"), [row.year for row in ceded.cash_flows], "year")
    for at, treaty in enumerate(ceded.treaties):
        place = (*own, "treaties", at)
        yield from _treaty(treaty, place, reinsurers)
        if treaty.net_paid and line.claims is None:
            yield Conflict((*place, "net_paid"), "this needs the line's `claims`", ((*key, "claims"),))
        others = (other for other in ceded.treaties if other is not treaty)
        if treaty.net_paid and any(_overlap(treaty.years, other.years) for other in others):
            text = "a net triangle holds all the reinsurance of its years; give the treaties `from_year` and `to_year`"
            yield Conflict((*place, "net_paid"), text)


def _overlap(first: range, second: range) -> bool:
    return max(first.start, second.start) < min(first.stop, second.stop)


def _treaty(treaty: Treaty, key: Key, reinsurers: Collection[str]) -> Iterator[Conflict]:
    if (treaty.share is not None) + (treaty.retention is not None) + bool(treaty.net_paid) != 1:
        yield Conflict(key, "expected one of share, retention and net_paid")
    if treaty.limit is not None and treaty.retention is None:
        yield Conflict((*key, "limit"), "this is for a treaty with a `retention`")
    if treaty.commission and treaty.retention is not None:
        yield Conflict((*key, "commission"), "a treaty with a `retention` cedes no premiums here")
    if not treaty.years:
        yield Conflict((*key, "to_year"), f"found {treaty.to_year}; expected {treaty.from_year} or later")
    if treaty.placed and not math.isclose(whole := sum(treaty.placed.values()), 1, abs_tol=1e-9):
        yield Conflict((*key, "placed"), f"the shares add up to {whole * 100:.10g} %; expected 100 %")
    if treaty.placed and treaty.reinsurer:
        yield Conflict((*key, "reinsurer"), "the treaty has `placed` too; keep one")
    for name in (name for name in treaty.placement if name not in reinsurers):
        text = f"`technical_provisions.reinsurers` has no row for {name}"
        yield Conflict((*key, "reinsurer") if treaty.reinsurer else (*key, "placed", name), text, (_REINSURERS,))
