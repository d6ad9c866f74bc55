"""Refuses keys of the guarantee that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.actuarial.guarantee.keys import Scenarios
from aktuar.actuarial.keys import Keys
from aktuar.case.conflict import Conflict, needs, repeated

_SCENARIOS = ("guarantee", "scenarios")
_FILE = (*_SCENARIOS, "file")


def guarantee_conflicts(keys: Keys) -> Iterator[Conflict]:
    if keys.guarantee is None:
        return
    if keys.curve is None:
        yield Conflict(("curve",), "the key is missing; the scenarios are fitted to it")
    if not (simulated := keys.guarantee.portfolios):
        yield Conflict(("guarantee", "portfolios"), "expected at least one portfolio")
    if "file" not in keys.guarantee.scenarios.model_fields_set:
        yield from _generator(keys.guarantee.scenarios)
        for name, portfolio in simulated.items():
            key = ("guarantee", "portfolios", name)
            yield from needs(portfolio, key, ["asset_volatility"], "the returns vary by it", (_FILE,))


def _generator(scenarios: Scenarios) -> Iterator[Conflict]:
    key, parameters = (*_SCENARIOS, "swaptions"), ("mean_reversion", "rate_volatility")
    if not scenarios.swaptions and "swaptions" not in scenarios.model_fields_set:
        yield from needs(scenarios, _SCENARIOS, parameters, "give it, or `swaptions` to calibrate it to", (_FILE, key))
    elif len(scenarios.swaptions) < sum(getattr(scenarios, name) is None for name in parameters):
        yield Conflict(key, "expected at least one quote for each parameter that is left to calibrate")
    yield from repeated(key, [(f"{row.expiry} ×", row.tenor) for row in scenarios.swaptions], "tenor")
    for at, row in enumerate(scenarios.swaptions):
        if not row.normal_volatility:
            yield Conflict((*key, at, "normal_volatility"), "found 0; expected a quote above zero")
