"""Joins a rule set's posts to a case's figures, and calculates them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aktuar.engine.expression import UNDEFINED, ZERO, Amount, Columns, Expression, Unit, add
from aktuar.engine.expression.nodes import Operation, rows_of
from aktuar.engine.expression.numeric import evaluate
from aktuar.engine.expression.units import unit_of
from aktuar.engine.figure import Figure, Kind
from aktuar.engine.findings import RunError, nearest, refusal
from aktuar.engine.posts import OwnFormula, Post, Reference, RuleSet

# What a case has: each entry names a method or a section, and lists its columns if it has any. A name with a colon is
# no feature for the chapters, and opens with what its columns are, as in `segment:every`.
Layout = Mapping[str, tuple[str, ...]]
_Key = tuple[str, str | None]


def _sum_of_columns(figure: Columns) -> Amount:
    return add(figure)


@dataclass(frozen=True)
class Position:
    """The inputs of the posts, each typed or derived and with its source, and the posts that apply to them."""

    rules: RuleSet
    figures: Sequence[Figure]
    layout: Layout
    cite: Callable[[str], str]

    def joined(self, other: "Position") -> "Position":
        """Their posts may take each other's figures. Of two alike the other's is used, with the first's source."""
        own, theirs = ({post.title.post.partition(".")[0] for post in side.rules.posts} for side in (self, other))
        return Position(
            RuleSet(self.rules.posts + other.rules.posts),
            [*self.figures, *other.figures],
            {**self.layout, **other.layout},
            lambda post: (other if post.partition(".")[0] in theirs - own else self).cite(post),
        )

    def replacing(self, *figures: Figure) -> "Position":
        """With these in place of the figures of the same name and column."""
        new = {(figure.name, figure.column): figure for figure in figures}
        return replace(self, figures=[new.get((old.name, old.column), old) for old in self.figures])

    def model(self, is_lazy: bool = False) -> "Model":
        return Model(self.rules, self.figures, self.layout, self.cite, is_lazy)


class Model:
    """Every figure of one case.

    An argument takes the post's own column of a figure that has columns, and the total if the post has
    none. Columns of amounts get their sum as the total, unless the rule set has a post for it. A typed
    figure is used before a calculated one, and that before a default. A lazy model calculates a figure only
    when it is asked for.
    """

    def __init__(
        self, rules: RuleSet, given: Iterable[Figure], layout: Layout, cite: Callable[[str], str], is_lazy: bool = False
    ) -> None:
        self.rules = rules
        self.layout = layout
        self._cite = cite
        self._given: dict[_Key, Figure] = {}
        for figure in given:
            if self._given.setdefault((figure.name, figure.column), figure) is not figure:
                raise ValueError(f"two figures have the name {figure.name}")
        self._posts: dict[_Key, Post] = {}
        self._columns: dict[str, dict[str, None]] = {}
        for post in rules.posts:
            self._place(post)
        for figure in self._given.values():
            if figure.column:
                self._columns.setdefault(figure.name, {})[figure.column] = None
        self._figures: dict[_Key, Figure | None] = {}
        self._under_way: dict[_Key, None] = {}
        if not is_lazy:
            _ = self.figures

    @cached_property
    def figures(self) -> list[Figure]:
        keys = [*self._given, *self._posts, *((name, None) for name in self._columns)]
        figures = [figure for key in dict.fromkeys(keys) if (figure := self.find(*key)) is not None]
        return [*figures, *(figure.derived for figure in figures if figure.derived is not None)]

    @property
    def given(self) -> Iterable[Figure]:
        return self._given.values()

    def __getitem__(self, reference: str) -> Figure:
        return self._resolve(reference, None)

    @cached_property
    def results(self) -> dict[str, float | None]:
        results: dict[str, float | None] = {}
        for figure in self.figures:
            published = figure.published()
            if repeated := results.keys() & published.keys():
                raise ValueError(f"two figures have the id {min(repeated)}")
            results |= published
        return results

    @cached_property
    def places(self) -> dict[str, tuple[Figure, int]]:
        """The figure behind each id in the results, and the id's row in it."""
        return {id: (figure, at) for figure in self.figures for at, id in enumerate(figure.ids)}

    def columns(self, name: str) -> list[Figure]:
        return [self._resolve(name, column) for column in self._columns.get(name, ())]

    def present(self, *names: str) -> list[Figure]:
        """The named figures that this case has: the columns of those with columns, and the others as they are."""
        keys = ((name, column) for name in names for column in self._columns.get(name) or (None,))
        return [figure for key in keys if (figure := self.find(*key)) is not None]

    def find(self, name: str, column: str | None = None) -> Figure | None:
        key = (name, column)
        if key not in self._figures:
            if key in self._under_way:
                self._refuse_cycle(key)
            self._under_way[key] = None
            try:
                self._figures[key] = self._make(name, column)
            finally:
                del self._under_way[key]
        return self._figures[key]

    def post_of(self, figure: Figure) -> Post | None:
        """None for a figure that no formula gives, and for a sum of columns."""
        return self._posts.get((figure.name, figure.column))

    def by_the_rules(self, figure: Figure) -> Figure | None:
        """What the rules' formula gives for a figure that has the user's."""
        post = self.post_of(figure)
        return self._calculate(post.lawful, figure.column) if post and post.lawful else None

    def _refuse_cycle(self, key: _Key) -> None:
        keys = list(self._under_way)
        posts = [self._posts[step] for step in keys[keys.index(key) :] if step in self._posts]
        at, own = next((at, post.own) for at, post in enumerate(posts) if post.own)
        ids = dict.fromkeys(post.title.post for post in posts[at:] + posts[:at] if post.title.post)
        raise refusal(own.place, f"the formula depends on its own result: {' → '.join([*ids, posts[at].title.post])}")

    def _place(self, post: Post) -> None:
        if (post.when and post.when not in self.layout) or post.unless in self.layout:
            return
        if post.columns is None:
            self._posts[post.name, None] = post
            return
        placed = self._columns.setdefault(post.name, {})
        for column in self.layout.get(post.columns, ()):
            placed[column] = None
            if post.only is None or column in post.only:
                self._posts[post.name, column] = post

    def _make(self, name: str, column: str | None) -> Figure | None:
        given, post = self._given.get((name, column)), self._posts.get((name, column))
        if post is None:
            return self._total(name) if given is None and column is None else given
        calculated = self._calculate_own(post, post.own, column) if post.own else self._calculate(post, column)
        if given is None or given.kind is Kind.DEFAULT:
            return calculated
        return given.in_place_of(calculated)

    def _total(self, name: str) -> Figure | None:
        if name not in self._columns:
            return None
        columns = self.columns(name)
        like: Figure | Post = columns[0] if columns else next(post for post in self.rules.posts if post.name == name)
        if like.unit is not Unit.AMOUNT or (columns and columns[0].rows is not None):
            return None
        return self._calculate(Post(like.title, _sum_of_columns, name, bind={"figure": name}, is_total=True), None)

    def _resolve(self, reference: Reference, column: str | None) -> Figure:
        for candidate in (reference,) if isinstance(reference, str) else reference:
            name, _, named_column = candidate.partition(".")
            if named_column == "derived":
                typed = self._resolve(name, column)
                return typed if typed.derived is None else typed.derived
            # A missing column must never fall back to the total.
            figure = self.find(name, named_column or (column if name in self._columns else None))
            if figure is not None:
                return figure
        if named := self._name_by_id(reference if isinstance(reference, str) else reference[-1]):
            return self._resolve(named, column)
        raise KeyError(f"no figure {reference}" + (f" for {column}" if column else ""))

    def _name_by_id(self, id: str) -> str | None:
        """A user's formula may name a post that joined the position after the formula did."""
        names = {figure.post: figure.name for figure in self._given.values()}
        names |= {post.title.post: post.name for post in self._posts.values()}
        whole, _, column = id.rpartition(".")
        return names.get(id) or (f"{names[whole]}.{column}" if whole and whole in names else None)

    def _calculate(self, post: Post, column: str | None) -> Figure:
        arguments: dict[str, Figure | tuple[Figure, ...]] = {}
        for argument, annotation in post.formula.__annotations__.items():
            reference = post.bind.get(argument, argument)
            if annotation == Columns:
                arguments[argument] = tuple(self._columns_within(str(reference), post.within, column))
            elif argument != "return":
                arguments[argument] = self._resolve(reference, column)
        expression = post.formula(**arguments)
        title = post.title if post.title.post else self._resolve(post.bind["figure"], column).title
        if post.replacing:
            expression = self._varied(post, expression)
        value = evaluate(expression)
        may_be_undefined = isinstance(expression, Operation) and UNDEFINED in expression.arguments
        if not np.isfinite(value).all() and not may_be_undefined:
            raise RunError(f"{title.post} ({title.label}) has no finite value for this case")
        figure = Figure.of(
            post.name, title, post.unit, value, "" if post.own else self._cite(title.post), rows_of(expression), column
        )
        kind, has_kind, _ = (post.columns or "").partition(":")
        return replace(
            figure,
            kind=Kind.CALCULATED,
            expression=expression,
            is_total=post.is_total,
            column_kind=kind if has_kind else "",
        )

    def _columns_within(self, name: str, entry: str | None, column: str | None) -> list[Figure]:
        if entry is None:
            return self.columns(name)
        listed = self.layout.get(f"{entry}:{column}" if column else entry, ())
        return [figure for other in listed if (figure := self.find(name, other)) is not None]

    def _calculate_own(self, post: Post, own: OwnFormula, column: str | None) -> Figure:
        """What would be a fault of ours in one of the rules' formulas is a refusal here."""
        for written in post.formula.__annotations__.keys() - {"return"}:
            try:
                taken = self._resolve(post.bind.get(written, written), column)
            except KeyError:
                raise refusal(own.place, self._why_unknown(written, post, column)) from None
            if taken.unit is Unit.TEXT and not re.search("lookup|group_sum", own.text):
                raise refusal(own.place, f"{written} holds names, and no numbers")
        try:
            figure = self._calculate(post, column)
        except RunError:
            raise refusal(own.place, "the formula has no finite value for this case; is it divided by zero?") from None
        except (TypeError, ValueError, KeyError, IndexError) as error:
            raise refusal(own.place, f"these figures cannot be combined so: {error}") from None
        lawful = self._calculate(post.lawful, column) if post.lawful else None
        if lawful is not None and lawful.rows != figure.rows:
            shape = f"a value for each {lawful.rows.heading.lower()}" if lawful.rows else "one number; use sum_rows"
            raise refusal(own.place, f"the formula has other rows than {own.id}, which is {shape}")
        if figure.value.ndim > 1:
            raise refusal(own.place, "the formula gives a matrix; expected a number, or one for each row")
        unit = figure.unit if post.lawful or own.unit or figure.expression is None else unit_of(figure.expression)
        return replace(figure, unit=unit, source=f"The case's own formula: {own.place}")

    def _why_unknown(self, written: str, post: Post, column: str | None) -> str:
        reference = post.bind.get(written, written)
        for name in (reference,) if isinstance(reference, str) else reference:
            if columns := self._columns.get(name.partition(".")[0]):
                lacking = name.partition(".")[2] or column or "total"
                return f"{written} has no {lacking}; name one of {', '.join(columns)} after a point"
        names = {name.removeprefix(post.prefix) for name, _ in (*self._given, *self._posts)}
        ids = {figure.post for figure in self._given.values()} | {other.title.post for other in self._posts.values()}
        return f"this case has no figure {written}; the nearest is {nearest(written, (names | ids) - {''})}"

    def _varied(self, post: Post, figure: Expression) -> Expression:
        """The figure's formula with the replacements made, and copies of the figures that they change."""
        copies: dict[Expression, Expression] = {
            self[old]: ZERO if new is None else self[new] for old, new in post.replacing.items()
        }

        def vary(node: Expression) -> Expression:
            if node not in copies:
                copies[node] = node
                if isinstance(node, Operation):
                    arguments = tuple(map(vary, node.arguments))
                    if arguments != node.arguments:
                        copies[node] = Operation(node.name, arguments)
                elif isinstance(node, Figure) and node.expression is not None:
                    formula = vary(node.expression)
                    if formula is not node.expression:
                        copies[node] = _copy(node, formula)
            return copies[node]

        assert isinstance(figure, Figure) and figure.expression is not None
        return vary(figure.expression)


def _copy(figure: Figure, formula: Expression) -> Figure:
    """A figure as a variant sees it. It has no id, and is reached through the variant alone."""
    base, mark, subscript = figure.symbol.partition("_")
    symbol, label, value = f"{base}′{mark}{subscript}", f"{figure.label}, calculated again", evaluate(formula)
    return replace(figure, post="", copy_of=figure.post, symbol=symbol, label=label, value=value, expression=formula)
