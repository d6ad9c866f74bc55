"""From the members' totals to the keys that a case would otherwise type."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from aktuar.actuarial.members.derivation import Totals
from aktuar.actuarial.members.keys import Members
from aktuar.files.tree import Key

# The names of the members' covers, in their order.
_PARTS = ("longevity", "death", "disability")


def derive(
    totals: Totals, losses: Mapping[str, float], keys: Members, portfolios: Sequence[str], present: Sequence[str]
) -> Iterator[tuple[Key, Any]]:
    parts = _PARTS if len(totals.estimate_by_benefit) == len(_PARTS) else ()
    for at, name in enumerate(portfolios):
        outside = [row.amount for row in keys.outside_model if row.portfolio == name]
        if name not in present and not outside:
            continue
        key, reserve = ("portfolios", name), float(totals.reserve[at])
        yield (*key, "premium_reserve"), reserve + sum(outside)
        if reserve > 0:
            yield (*key, "duration"), float(totals.timed[at] / reserve)
            yield (*key, "guaranteed_rate"), float(totals.timed_rate[at] / totals.timed[at])
        corrections = totals.corrections[at].tolist()
        yield (*key, "biometric_correction"), sum(corrections)
        yield from (((*key, "biometric_parts", part), corrections[cover]) for cover, part in enumerate(parts))
    estimates = totals.estimate_by_benefit.tolist()
    estimate = sum(estimates) + sum(row.amount for row in keys.outside_model)
    yield ("life", "best_estimate"), estimate
    yield from ((("life", "parts", part), estimates[cover]) for cover, part in enumerate(parts))
    yield from ((("life", name), estimate + loss) for name, loss in losses.items())
