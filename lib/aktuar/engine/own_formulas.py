"""Puts a user's formulas in the place of the rules', and adds the user's own posts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated

from aktuar.engine.expression import Expression, Unit
from aktuar.engine.expression.nodes import Literal
from aktuar.engine.expression.parsing import parse
from aktuar.engine.figure import Title, canonical
from aktuar.engine.graph import Position
from aktuar.engine.posts import OwnFormula, Post, Reference, RuleSet

OWN = "X."


def with_formulas(position: Position, formulas: Sequence[OwnFormula]) -> Position:
    """A formula that is in place already, or whose post the position lacks, changes nothing."""
    placed = {post.own.id for post in position.rules.posts if post.own}
    if not (formulas := [own for own in formulas if own.id not in placed]):
        return position
    posts = list(position.rules.posts)
    names = {figure.post: figure.name for figure in position.figures} | {post.title.post: post.name for post in posts}
    names |= {own.id: _name(own) for own in formulas if own.id.startswith(OWN)}
    # One for a single column comes after that for the whole post, and so wins.
    for own in sorted(formulas, key=lambda own: own.id not in names):
        if own.id.startswith(OWN):
            title = Title(own.id, f"X_{own.id.removeprefix(OWN).replace('_', ',')}", own.label or f"Own post {own.id}")
            posts.append(_with_formula(Post(title, Literal, _name(own)), own, names, own.unit))
        else:
            posts = [revised for post in posts for revised in _revised(post, own, position, names)]
    return replace(position, rules=RuleSet(tuple(posts)), layout={**position.layout, "formulas": ()})


def _name(own: OwnFormula) -> str:
    return own.id.replace(".", "_")


def _revised(post: Post, own: OwnFormula, position: Position, names: dict[str, str]) -> Iterator[Post]:
    whole, _, column = own.id.rpartition(".")
    has_columns = any(other.columns and other.name == post.name for other in position.rules.posts)
    # The total of a post with columns keeps its formula, and follows them.
    if post.title.post == own.id and not post.is_total and (post.columns or not has_columns):
        yield replace(_with_formula(post, own, names, post.unit), lawful=post)
        return
    yield post
    is_its_column = column in position.layout.get(post.columns or "", ()) and column in (post.only or (column,))
    if post.title.post == whole and own.id not in names and is_its_column:
        yield replace(_with_formula(post, own, names, post.unit), only=(column,), lawful=post.lawful or post)


def _with_formula(post: Post, own: OwnFormula, names: dict[str, str], unit: Unit | None) -> Post:
    parsed = parse(own.text)

    def formula(**figures: Expression) -> Expression:
        return parsed.build(figures)

    formula.__annotations__ = dict.fromkeys(parsed.names, Expression) | {"return": Annotated[Expression, unit]}
    bind = {**post.bind, **{written: _reference(written, post, names) for written in parsed.names}}
    return replace(post, formula=formula, bind=bind, replacing={}, own=own)


def _reference(written: str, post: Post, names: dict[str, str]) -> Reference:
    """A name means what it does in the rules' own formula for the post. An id may end in a column."""
    whole, _, column = canonical(written).rpartition(".")
    if written in post.bind:
        return post.bind[written]
    if canonical(written) in names:
        return names[canonical(written)]
    return f"{names[whole]}.{column}" if whole and whole in names else (post.prefix + written, written)
