"""A line's keys in the case's currency."""

from typing import Any

from aktuar.case.sections import Section, Shape, keys_of
from aktuar.engine.expression import Unit
from aktuar.regimes.eiopa_provisions.keys import Line


def converted(line: Line) -> Line:
    """Every amount at today's rate, so that all that follows is in one currency."""
    return _at(line.exchange_rate, line, Shape("section", section=Line)) if line.exchange_rate else line


def _at(rate: float, value: Any, shape: Shape) -> Any:
    if isinstance(value, Section):
        keys = keys_of(type(value))
        given = {name: _at(rate, getattr(value, name), keys[name].shape) for name in value.model_fields_set}
        return value.model_copy(update=given)
    if isinstance(value, list) and shape.item:
        return [_at(rate, row, shape.item) for row in value]
    if isinstance(value, dict) and shape.item:
        return {name: _at(rate, entry, shape.item) for name, entry in value.items()}
    return value * rate if isinstance(value, float) and shape.expects and shape.expects.unit is Unit.AMOUNT else value
