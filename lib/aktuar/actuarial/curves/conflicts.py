"""Refuses keys of a curve that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.actuarial.curves.keys import METHOD_KEYS, CurveKeys
from aktuar.actuarial.keys import Keys
from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.files.tree import Key


def curves_of(keys: Keys) -> list[tuple[Key, CurveKeys]]:
    if keys.curve is None:
        return []
    others = [(("curve", "compare_with", at), curve) for at, curve in enumerate(keys.curve.compare_with)]
    return [(("curve",), keys.curve), *others]


def every_curve(keys: Keys) -> list[tuple[Key, CurveKeys]]:
    return [*curves_of(keys), *((key, curve) for key, curve, _ in keys.further_curves)]


def curve_conflicts(keys: Keys) -> Iterator[Conflict]:
    for key, curve in every_curve(keys):
        yield from _curve(curve, key)


def _curve(curve: CurveKeys, key: Key) -> Iterator[Conflict]:
    method, given = curve.method, curve.model_fields_set
    takes = METHOD_KEYS[method]
    for name in sorted(given - {*takes, "method", "name", "shift", "compare_with"}):
        yield Conflict((*key, name), f"the method {method} does not take this key, only {', '.join(takes)}")
    sources = [name for name in ("file", "swaps", "spots") if name in takes]
    if sum(bool(getattr(curve, name)) for name in sources) != 1:
        text = (
            f"the method {method} needs {'either ' if len(sources) > 1 else ''}{' or '.join(sources)}, with rates in it"
        )
        yield Conflict((*key, sources[0]), text, tuple((*key, name) for name in sources))
    required = {"fffs-2013-23": ["insurance"], "fffs-2019-21": ["ufr"]}.get(method, [])
    yield from needs(curve, key, required, f"the method {method} has no default for it")
    for name in ("swaps", "spots"):
        yield from repeated((*key, name), [quote.maturity for quote in getattr(curve, name)], "maturity")
    adjustment = curve.volatility_adjustment
    if adjustment and isinstance(adjustment, bool) != (method == "eiopa"):
        expected = "true or false" if method == "eiopa" else "a rate, as 25 bp"
        yield Conflict((*key, "volatility_adjustment"), f"found {adjustment}; {method} expects {expected}")
