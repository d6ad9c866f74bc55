"""Rates that look divided by 100 twice, as when 0.025 is typed into a cell that is formatted as percent."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from aktuar.case.schema import Keys
from aktuar.case.sections import Section
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Finding, note, warning
from aktuar.regimes.norway.own_parameters import Change

# For each key, the size below which a value is more likely a hundredth of a usual one than meant. A table's column
# stands after the table's key.
_SMALLEST_USUAL = {
    "*.guaranteed_rate": 0.001,
    "market.equity.symmetric_adjustment": 0.00105,
    "operational.unit_linked_cost_share": 0.0002,
    "curve*.spots.rate": 0.001,
    "curve*.swaps.rate": 0.001,
    "curve*.ufr": 0.001,
    "curve*.volatility_adjustment": 0.0001,
    "curve*.credit_adjustment": 0.0001,
    "curve*.lower_by": 0.00005,
    "curve*.shift": 0.00005,
    "members.*.partner.probability": 0.0105,
    "members.*.partner.table.probability": 0.0105,
    "members.*.table.improvement": 0.0005,
    "guarantee.*.asset_volatility": 0.003,
    "guarantee.*.buffer_cap": 0.003,
    "guarantee.*.rate_volatility": 0.0005,
    "guarantee.*.normal_volatility": 0.0005,
    "guarantee.*.correlation": 0.01,
    "what_if.equity": 0.008,
    "what_if.property": 0.008,
    "what_if.currency": 0.004,
    "what_if.rates": 0.0004,
    "what_if.spreads": 0.0004,
    "technical_provisions*.inflation": 0.001,
    "technical_provisions*.inflation_by_year.rate": 0.001,
    "technical_provisions.*.indexation.cap": 0.001,
    "technical_provisions.*.indexation.floor": 0.0005,
    "technical_provisions.*.indexation.share": 0.02,
    "technical_provisions.*.claims.loss_ratio": 0.02,
    "technical_provisions.*.combined_ratio": 0.02,
    "technical_provisions.*.acquisition_ratio": 0.003,
    "technical_provisions.*.ulae.ratio": 0.002,
    "technical_provisions.*.ulae.reported_share": 0.0105,
    "technical_provisions.*.reinsurance.share": 0.01,
    "technical_provisions.*.net_to_gross": 0.0105,
    "technical_provisions.*.net_to_gross_by_origin.ratio": 0.0105,
    "technical_provisions.*.default_probability": 0.00001,
    "technical_provisions.*.risk_margin_share": 0.002,
    "technical_provisions.*.volume": 0.02,
    "technical_provisions.risk_margin.correlation": 0.0105,
}
_LAST_STEPS = frozenset(pattern.rpartition(".")[2] for pattern in _SMALLEST_USUAL)
# No one means to cut a constant of the rules to this share of itself, and not to zero.
_LEAST_SHARE_OF_A_CONSTANT = 0.03


def _typed_numbers(value: object, key: str) -> Iterator[tuple[str, float]]:
    if isinstance(value, float):
        if key.rpartition(".")[2] in _LAST_STEPS:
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
    for key, value in _typed_numbers(keys, ""):
        if value:
            columns.setdefault(key, []).append(value)
    for key, values in columns.items():
        if smallest := next((size for pattern, size in _SMALLEST_USUAL.items() if fnmatchcase(key, pattern)), None):
            # One guaranteed rate near zero is odd, but a curve or a table by age may well pass through zero.
            judged_by = min if key.endswith("guaranteed_rate") else max
            yield key, judged_by(values, key=abs), smallest


def _question(name: str, value: float) -> str:
    return f"{name} is {value * 100:.4g} %, as if it were divided by 100 twice. Is {value * 1e4:.4g} % meant?"


def tiny_rates(keys: Keys) -> Iterator[Finding]:
    for key, value, smallest in typed_rates(keys):
        if abs(value) < smallest:
            # A small move is also how a slope is measured, and the what-if's own warning prints its size.
            level = note if key.startswith("what_if.") else warning
            yield level(key, _question(f"`{key}`", value))


def tiny_constants(changes: Sequence[Change]) -> Iterator[Finding]:
    for change in changes:
        if change.unit is Unit.RATE and 0 < abs(change.used) < _LEAST_SHARE_OF_A_CONSTANT * abs(change.lawful):
            yield warning("parameters", _question(f"`{change.name}`", change.used))
