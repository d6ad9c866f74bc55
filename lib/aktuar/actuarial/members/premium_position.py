"""Joins the premium's keys, the members' sums and the posts."""

from aktuar.actuarial.case import Case
from aktuar.actuarial.members import premium_posts
from aktuar.actuarial.members.premium import PREFIX, TITLES
from aktuar.actuarial.members.study import Study
from aktuar.engine import Figure, Kind, Position, RuleSet, Title, summed_rows
from aktuar.engine.expression import Unit

_KEYS = {
    "wage_growth": Title("PM.wage_growth", "w", "Growth in wages", "Lønnsvekst"),
    "g_growth": Title("PM.g_growth", "γ", "Growth in the basic amount, G", "Vekst i grunnbeløpet"),
    "pension_growth": Title("PM.pension_growth", "π", "Rise in pensions", "Regulering av pensjoner"),
    "loading": Title("PM.loading", "k", "Loading for administration"),
}
_BY_EMPLOYER = RuleSet().with_posts_of(premium_posts).posts
_SUMMED = [*TITLES, *(post.name for post in _BY_EMPLOYER)]
POSTS = RuleSet(
    (
        *(post.changed(columns="portfolios") for post in _BY_EMPLOYER),
        *(summed_rows(name, name=f"{name}_sum", columns="portfolios") for name in _SUMMED),
    )
).prefixed(PREFIX)
KNOWN = [
    *((title.post, PREFIX + name) for name, title in (_KEYS | TITLES).items()),
    *((post.title.post, post.name) for post in POSTS.posts),
]


def with_premium(position: Position, case: Case, study: Study | None, source: str = "Our own method") -> Position:
    """The position has the study's figures already."""
    if not (study and case.keys.members and (keys := case.keys.members.premium)):
        return position
    figures = []
    for name, title in _KEYS.items():
        is_given = name in keys.model_fields_set
        kind, place = (Kind.INPUT, case.place("members", "premium", name)) if is_given else (Kind.DEFAULT, "Not given")
        figures.append(Figure.of(PREFIX + name, title, Unit.RATE, getattr(keys, name), place, kind=kind))
    portfolios = tuple(str(figure.column) for figure in study.figures if figure.name == f"{PREFIX}accrual")
    return position.joined(
        Position(POSTS, figures, {"premium": (), f"{PREFIX}portfolios": portfolios}, lambda _: source)
    )
