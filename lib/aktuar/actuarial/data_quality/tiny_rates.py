"""Rates that look divided by 100 twice, as when 0.025 is typed into a cell that is formatted as percent."""

from collections.abc import Iterator
from fnmatch import fnmatchcase

from aktuar.actuarial.data_quality.check import Data, check
from aktuar.actuarial.keys import Keys
from aktuar.case.sections import Section
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Findings, note, warning

# No one means to cut a constant of the rules to this share of itself, and not to zero.
_LEAST_SHARE_OF_A_CONSTANT = 0.03
_QUESTION = "`{name}` is {rate:.4g %}, as if it were divided by 100 twice. Is {meant:.4g} % meant?"


def _typed_numbers(value: object, key: str) -> Iterator[tuple[str, float]]:
    if isinstance(value, float):
        yield key, value
    elif isinstance(value, Section):
        for name in sorted(value.model_fields_set):
            yield from _typed_numbers(getattr(value, name), f"{key}.{name}" if key else name)
    elif isinstance(value, dict):
        for name, entry in value.items():
            yield from _typed_numbers(entry, f"{key}.{name}")
    elif isinstance(value, list):
        for at, row in enumerate(value):
            yield from _typed_numbers(row, f"{key}.{at}" if key.endswith("compare_with") else key)


def typed_rates(keys: Keys) -> Iterator[tuple[str, float, float]]:
    """Each key, the value that it is judged by, and its smallest usual size."""
    columns: dict[str, list[float]] = {}
    last_steps = {pattern.rpartition(".")[2] for pattern in keys.smallest_usual}
    for key, value in _typed_numbers(keys, ""):
        if value and key.rpartition(".")[2] in last_steps:
            columns.setdefault(key, []).append(value)
    for key, values in columns.items():
        if smallest := next((size for pattern, size in keys.smallest_usual.items() if fnmatchcase(key, pattern)), None):
            # One guaranteed rate near zero is odd, but a curve or a table by age may well pass through zero.
            judged_by = min if key.endswith("guaranteed_rate") else max
            yield key, judged_by(values, key=abs), smallest


def tiny_rates(keys: Keys) -> Findings:
    for key, value, smallest in typed_rates(keys):
        if abs(value) < smallest:
            # A small move is also how a slope is measured, and the what-if's own warning prints its size.
            level = note if key.startswith("what_if.") else warning
            yield level("tiny_rate", key, _QUESTION, name=key, rate=value, meant=value * 1e4)


@check(
    "Accuracy",
    "No typed rate or share is so small that it looks divided by 100 twice",
    needs=lambda data: any(typed_rates(data.written.keys)) or data.changes,
    lacking="typed rate",
)
def _tiny_rates(data: Data) -> Findings:
    yield from tiny_rates(data.written.keys)
    for change in data.changes:
        if change.unit is Unit.RATE and 0 < abs(rate := change.used) < _LEAST_SHARE_OF_A_CONSTANT * abs(change.lawful):
            yield warning("tiny_constant", "parameters", _QUESTION, name=change.name, rate=rate, meant=rate * 1e4)
