"""The tree of risks under the basic requirement, and each risk's net twin, in which the bonuses are recalculated."""

from collections.abc import Iterator
from dataclasses import replace

from aktuar.engine import Post, RuleSet, Title, carried
from aktuar.regimes.solvency_2.capital import modules

NET = "_net"
# The risks that have no parts. A case types them, or derives them where it has what they need.
SUB_MODULES = {
    name: Title(f"SCR.{name}", f"SCR_{subscript}", label)
    for name, (subscript, label) in {
        "interest_up": ("up", "Rise in interest rates"),
        "interest_down": ("down", "Fall in interest rates"),
        "equity_type1": ("eq1", "Type 1 equities"),
        "equity_type2": ("eq2", "Type 2 equities"),
        "equity_infrastructure": ("infra", "Infrastructure equities"),
        "property": ("prop", "Property risk"),
        "spread_bonds": ("bonds", "Spread risk on bonds and loans"),
        "securitisation": ("sec", "Securitisations and credit derivatives"),
        "concentration": ("conc", "Concentration risk"),
        "currency": ("fx", "Currency risk"),
        "default_type1": ("def1", "Type 1 exposures"),
        "default_type2": ("def2", "Type 2 exposures"),
        "mortality": ("mort", "Mortality risk"),
        "longevity": ("long", "Longevity risk"),
        "disability": ("dis", "Disability risk"),
        "expense": ("exp", "Expense risk"),
        "revision": ("rev", "Revision risk"),
        "lapse_up": ("more", "More lapses"),
        "lapse_down": ("fewer", "Fewer lapses"),
        "lapse_mass": ("mass", "Mass lapse"),
        "catastrophe": ("cat", "Life catastrophe risk"),
        "health_premium_reserve": ("hpr", "Health premium and reserve risk"),
        "health_lapse": ("hlapse", "Health lapse risk"),
        "health_slt": ("SLT", "Health risk like life"),
        "health_catastrophe": ("hcat", "Health catastrophe risk"),
        "premium_reserve": ("pr", "Premium and reserve risk"),
        "non_life_catastrophe": ("nlcat", "Non-life catastrophe risk"),
        "non_life_lapse": ("nllapse", "Non-life lapse risk"),
        "intangible": ("intang", "Intangible asset risk"),
    }.items()
}
_AGGREGATES = RuleSet().with_posts_of(modules)
_MODULES = {post.name: post for post in _AGGREGATES.posts if post.name not in ("rise_binds", "lapse_choice")}
RISKS = SUB_MODULES | {name: post.title for name, post in _MODULES.items()}
PARTS = {name: tuple(part for part in post.formula.__annotations__ if part in RISKS) for name, post in _MODULES.items()}


def twin_title(title: Title) -> Title:
    return replace(title, post=title.post + NET, symbol=f"n{title.symbol}", label=f"{title.label}, net")


def twin_of(post: Post, name: str, **bound: str) -> Post:
    """The formula of a risk that is not typed, with other figures."""
    return replace(
        post, title=twin_title(RISKS[name]), name=name + NET, unless=f"typed:{name}", bind={**post.bind, **bound}
    )


def with_parts(name: str) -> Iterator[str]:
    """The risk, and all that lie under it."""
    yield name
    for part in PARTS.get(name, ()):
        yield from with_parts(part)


def _twins() -> Iterator[Post]:
    for name, title in RISKS.items():
        net = twin_title(title)
        yield carried(net.post, net.symbol, net.label, of=name, name=name + NET)
    for name, post in _MODULES.items():
        yield twin_of(post, name, **{part: part + NET for part in PARTS[name]})


# A later post takes the place of an earlier one, so a twin is its gross figure unless something better applies.
POSTS = RuleSet((*_AGGREGATES.posts, *_twins()))
