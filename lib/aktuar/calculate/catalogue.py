"""The posts that there are, and the way to ask for one."""

from datetime import date
from functools import cache

from aktuar.actuarial.guarantee import figures as guarantee
from aktuar.case.schema import Keys
from aktuar.case.sections import Shape, keys_of
from aktuar.engine import Model, canonical, number_of
from aktuar.engine.constants import Parameters
from aktuar.engine.findings import InputError, nearest, refusal
from aktuar.engine.trail import Trail, trails
from aktuar.regimes.norway.holdings.hedges import TITLES
from aktuar.regimes.norway.market_moves import position as moving
from aktuar.regimes.norway.rule_sets import EVERY_POST


@cache
def known_posts() -> frozenset[str]:
    """Every post that some case can have, apart from the workings."""
    from aktuar.regimes.eiopa_provisions.valuation import POSTS

    def of(shape: Shape) -> set[str]:
        if shape.section is None:
            return of(shape.item) if shape.item else set()
        return {post for info in keys_of(shape.section).values() for post in (info.meaning.title.post, *of(info.shape))}

    constants = [Parameters(rules, date.min).constants.values() for rules in ("no-2018", "no-2019")]
    posts = {constant.get("post", "") for file in constants for constant in file}
    posts |= {title.post for title in TITLES.values()}
    return frozenset(
        {
            "R.1",
            "P.3.error",
            *posts,
            *of(Shape("section", section=Keys)),
            *(post.title.post for post in (*EVERY_POST, *moving.POSTS, *guarantee.POSTS.posts, *POSTS.posts)),
        }
        - {""}
    )


def known_numbers() -> set[str]:
    return set(map(number_of, known_posts()))


def no_such_post(model: Model, id: str) -> InputError:
    return refusal(id, f"this case has no such post; the nearest is {nearest(canonical(id), model.results)}")


def trail_of(model: Model, id: str, depth: int | None) -> list[Trail]:
    if found := trails(model, id, depth):
        return found
    raise no_such_post(model, id)
