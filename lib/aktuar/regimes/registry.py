"""The one place that imports the regimes. Another package adds its own through the entry point `aktuar.regimes`."""

from collections.abc import Iterator
from functools import cache
from importlib.metadata import entry_points

from aktuar.actuarial.guarantee import figures as guarantee
from aktuar.actuarial.members import premium_position
from aktuar.case.schema import Schema, keys_type
from aktuar.case.sections import Shape, keys_of
from aktuar.regimes.eiopa_provisions.regime import EIOPA_PROVISIONS
from aktuar.regimes.norway.regime import NORWAY
from aktuar.regimes.solvency_2.regime import SOLVENCY_2


@cache
def schema() -> Schema:
    added = [point.load() for point in entry_points(group="aktuar.regimes")]
    return Schema([NORWAY, EIOPA_PROVISIONS, SOLVENCY_2, *added], default="eiopa")


@cache
def _known() -> set[tuple[str, str]]:
    """The id and the name of every post, key and constant that some case can have."""

    def of(shape: Shape) -> Iterator[tuple[str, str]]:
        if shape.item:
            yield from of(shape.item)
        for info in keys_of(shape.section).values() if shape.section else ():
            yield from of(info.shape)
            if info.meaning.title.post:
                yield info.meaning.title.post, info.meaning.name or info.name

    known = {
        ("R.1", "spot"),
        *premium_position.KNOWN,
        *((post.title.post, post.name) for post in guarantee.POSTS.posts),
    }
    for regime in set(schema().regimes.values()):
        known |= {*regime.posts(), *of(Shape("section", section=keys_type(regime)))}
    return known


@cache
def known_posts() -> frozenset[str]:
    """Apart from the workings of steps."""
    return frozenset(id for id, _ in _known() if id)


@cache
def known_names() -> frozenset[str]:
    return frozenset(name for _, name in _known() if name)
