"""Adds the projection to a case's position."""

from collections.abc import Collection
from dataclasses import replace

from aktuar.engine import Model, Position, Scenario
from aktuar.engine.own_formulas import OWN as OWN_POST
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.projection.figures import FOLLOWED, OWN, RESULT, name_of, of_the_scenarios, of_the_simulation
from aktuar.regimes.norway.projection.keys import MEAN, PERCENTILES, SHOCKS
from aktuar.regimes.norway.projection.opening import Today, opening_of
from aktuar.regimes.norway.projection.paths import Projector
from aktuar.regimes.norway.projection.year import INPUTS, POSTS, PREFIX, WORKING, first_year
from aktuar.regimes.norway.valuations import Valuations

KNOWN = [
    *((post.title.post, post.name) for post in POSTS.posts),
    *((WORKING + name, PREFIX + name) for name in INPUTS),
    *((RESULT + post, name_of(post)) for post in (*FOLLOWED, *OWN)),
]


def may_be_projected(id: str) -> bool:
    """A user's own post can take any figure."""
    return id.startswith((RESULT, WORKING, OWN_POST))


def _may_be_simulated(id: str) -> bool:
    return id.startswith(OWN_POST) or not {"breach", MEAN, *PERCENTILES}.isdisjoint(id.split("."))


def has_market_move(keys: Keys) -> bool:
    """A trade alone is no move in the markets, and the projection starts from it."""
    return any(getattr(keys.what_if, kind) for kind in SHOCKS)


def projector_of(valuations: Valuations, model: Model, scenario: Scenario | None = None) -> Projector:
    keys = valuations.case.keys.projection
    assert keys
    opening = opening_of(valuations, keys, Today(model, scenario or Scenario({})))
    return Projector(keys, opening, first_year(valuations.case, keys, opening))


def with_projection(valuations: Valuations, position: Position, wanted: Collection[str] | None) -> Position:
    keys = valuations.case.keys
    if not keys.projection or has_market_move(keys):
        return position
    if any(RESULT in own.formula or WORKING in own.formula for own in keys.formulas.values()):
        wanted = None
    if wanted is not None and not any(map(may_be_projected, wanted)):
        return position
    projector = projector_of(valuations, position.model(is_lazy=True))
    figures, layout = list(of_the_scenarios(projector)), {"projection": ()}
    if (simulation := keys.projection.simulation) and (wanted is None or any(map(_may_be_simulated, wanted))):
        figures, layout = [*figures, *of_the_simulation(projector, simulation)], layout | {"projected_paths": ()}
    layout |= {f"projected_{action}": () for action in ("sale", "call") if getattr(keys.projection, action)}
    year = projector.first_year
    return position.joined(replace(year, figures=[*year.figures, *figures], layout={**year.layout, **layout}))
