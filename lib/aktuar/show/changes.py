"""What `book.changed` takes, as the case's own keys."""

from collections.abc import Iterator, Mapping

from aktuar.case.overrides import steps_of
from aktuar.engine import Kind, Model, canonical
from aktuar.engine.own_formulas import OWN
from aktuar.regimes.registry import known_posts


def as_keys(model: Model, overrides: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    """A constant may be named bare, and any post by its id. A formula needs no reason, since it is only tried."""
    for written, value in overrides.items():
        id, steps = canonical(written), steps_of(written)
        figure, at = model.places.get(id) or (next(iter(model.present(steps[0])), None), 0)
        if written in ("formulas", "constants", "parameters") and isinstance(value, Mapping):
            yield from as_keys(model, {f"{written}.{name}": part for name, part in value.items()})
        elif steps[0] == "formulas" and len(steps) == 2 and value not in (None, "none"):
            given = value if isinstance(value, Mapping) else {"formula": value}
            yield written, {"reason": "Tried in a notebook", **given}
        elif steps[0] == "constants" and isinstance(value, Mapping):
            yield from ((f"{written}.{row}", part) for row, part in value.items())
        elif figure is not None and figure.kind is Kind.PARAMETER:
            yield from as_keys(model, {f"constants.{written}": value})
        elif figure is not None and figure.keys and id in model.places:
            yield ".".join(map(str, figure.keys[at])), value
        elif id in model.places or id in known_posts() or id.startswith(OWN):
            yield from as_keys(model, {f"formulas.{id}": value})
        else:
            yield written, value
