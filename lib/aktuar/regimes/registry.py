"""The one place that imports the regimes. Another package adds its own through the entry point `aktuar.regimes`."""

from functools import cache
from importlib.metadata import entry_points

from aktuar.actuarial.guarantee import figures as guarantee
from aktuar.case.schema import Schema, keys_type
from aktuar.case.sections import Shape, keys_of
from aktuar.regimes.eiopa_provisions.regime import EIOPA_PROVISIONS
from aktuar.regimes.norway.regime import NORWAY


@cache
def schema() -> Schema:
    added = [point.load() for point in entry_points(group="aktuar.regimes")]
    return Schema([NORWAY, EIOPA_PROVISIONS, *added], default="eiopa")


@cache
def known_posts() -> frozenset[str]:
    """Every post that some case can have, apart from the workings."""

    def of(shape: Shape) -> set[str]:
        if shape.section is None:
            return of(shape.item) if shape.item else set()
        return {post for info in keys_of(shape.section).values() for post in (info.meaning.title.post, *of(info.shape))}

    posts = {"R.1", *(post.title.post for post in guarantee.POSTS.posts)}
    for regime in set(schema().regimes.values()):
        posts |= {*regime.posts(), *of(Shape("section", section=keys_type(regime)))}
    return frozenset(posts - {""})
