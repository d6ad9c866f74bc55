"""How a post is defined, and how posts make a rule set."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any, Self, TypedDict, Unpack

from aktuar.engine.expression import Amount, Expression, Unit, add, sum_rows
from aktuar.engine.figure import Figure, Title

Formula = Callable[..., Expression]
# A figure's name, as `name` or `name.column`; or several, of which the first that exists is used.
Reference = str | tuple[str, ...]


class Options(TypedDict, total=False):
    name: str
    columns: str | None
    only: tuple[str, ...] | None
    within: str | None
    when: str | None
    unless: str | None
    bind: Mapping[str, Reference]


@dataclass(frozen=True)
class OwnFormula:
    """A user's formula for a post, or for one of its columns."""

    id: str
    text: str
    reason: str
    place: str
    # For a new post. Without a unit, it follows from the formula.
    label: str | None = None
    unit: Unit | None = None


@dataclass(frozen=True)
class Post:
    """A formula whose argument names are the figures it depends on."""

    title: Title
    formula: Formula
    # What other posts call it. By default, the name that its module gives it.
    name: str = ""
    # The entry in the case's layout that lists its columns, and which of them this formula is for.
    columns: str | None = None
    only: tuple[str, ...] | None = None
    # The entry that lists which columns its arguments of type `Columns` take. A post with columns of its own has one
    # such entry for each, as `lines_of:fire`.
    within: str | None = None
    # The post exists only if the layout has the one entry, and lacks the other.
    when: str | None = None
    unless: str | None = None
    bind: Mapping[str, Reference] = field(default_factory=dict)
    # For a variant: the figures that are replaced, each by another or, with None, by zero.
    replacing: Mapping[str, str | None] = field(default_factory=dict)
    is_total: bool = False
    # What `prefixed` has put before its names.
    prefix: str = ""
    # The user's formula that it has, and the post that the rules have in its place.
    own: OwnFormula | None = None
    lawful: "Post | None" = None

    @property
    def unit(self) -> Unit:
        return Unit(self.formula.__annotations__["return"].__metadata__[0] or Unit.NUMBER)

    def again(self, id: str, symbol: str, label: str, norwegian: str = "", **options: Unpack[Options]) -> Self:
        """The same formula as another post. What `options` leaves out stays as it is."""
        return replace(self.changed(**options), title=Title(id, symbol, label, norwegian), name=options.get("name", ""))

    def renumbered(self, id: str, **options: Unpack[Options]) -> Self:
        """Like `again`, with the same symbol and labels."""
        return self.again(id, self.title.symbol, self.title.label, self.title.norwegian, **options)

    def changed(self, **options: Unpack[Options]) -> Self:
        """The same post and formula, for other columns, another method or other figures."""
        name = self.name or self.formula.__name__
        changes: dict[str, Any] = {"name": name, **options, "bind": {**self.bind, **options.get("bind", {})}}
        return replace(self, **changes)

    def revised(self, **options: Unpack[Options]) -> Callable[[Formula], Self]:
        """The same post with another formula."""
        return lambda formula: replace(self.changed(**options), formula=formula)


def post(
    id: str, symbol: str, label: str, norwegian: str = "", **options: Unpack[Options]
) -> Callable[[Formula], Post]:
    return lambda formula: Post(Title(id, symbol, label, norwegian), formula, **options)


def or_nothing(*names: str) -> dict[str, Reference]:
    return {name: (name, "nothing") for name in names}


def together(*parts: Expression) -> Expression:
    """The sum of the parts that the case has."""
    return add(part for part in parts if not (isinstance(part, Figure) and part.name.endswith("nothing")))


def _same(figure: Amount) -> Amount:
    return figure


def _sum_of_rows(figure: Amount) -> Amount:
    return sum_rows(figure)


def carried(
    id: str, symbol: str, label: str, norwegian: str = "", *, of: Reference, **options: Unpack[Options]
) -> Post:
    """An amount that the rules bring over from another post."""
    return replace(Post(Title(id, symbol, label, norwegian), _same, **options), bind={"figure": of})


def summed_rows(of: str, **options: Unpack[Options]) -> Post:
    """The sum of a table's column of amounts, under that column's own title."""
    return replace(Post(Title("", "", ""), _sum_of_rows, is_total=True, **options), bind={"figure": of})


def variant(
    id: str, symbol: str, label: str, *, of: Reference, replacing: Mapping[str, str | None], **options: Unpack[Options]
) -> Post:
    """An amount calculated again, through every post on the way, with some figures replaced."""
    return replace(carried(id, symbol, label, of=of, **options), replacing=replacing)


@dataclass(frozen=True)
class RuleSet:
    posts: tuple[Post, ...] = ()

    def with_posts_of(self, *modules: ModuleType) -> "RuleSet":
        """These rules with the modules' posts added. Where two apply to one column, the later one is used."""
        posts = [
            replace(value, name=value.name or name)
            for module in modules
            for name, value in vars(module).items()
            if isinstance(value, Post)
        ]
        return RuleSet((*self.posts, *posts))

    def prefixed(self, prefix: str, only: Collection[str] | None = None) -> "RuleSet":
        """With a prefix on the names that the posts have or take, so that they can stand beside other rules."""

        def marked(name: Any) -> Any:
            if isinstance(name, tuple):
                return tuple(map(marked, name))
            return prefix + name if name and (only is None or name in only) else name

        def renamed(post: Post) -> Post:
            names = {part: marked(getattr(post, part)) for part in ("name", "columns", "within", "when", "unless")}
            bind = {name: marked(post.bind.get(name, name)) for name in post.formula.__annotations__}
            replacing = {marked(old): marked(new) for old, new in post.replacing.items()}
            return replace(post, **names, bind=bind, replacing=replacing, prefix=prefix)

        return RuleSet(tuple(map(renamed, self.posts)))

    def retitled(self, retitle: Callable[[Title], Title]) -> "RuleSet":
        return RuleSet(tuple(replace(post, title=retitle(post.title)) for post in self.posts))

    def without(self, names: Iterable[str]) -> "RuleSet":
        removed = set(names)
        return RuleSet(tuple(kept for kept in self.posts if kept.name not in removed))
