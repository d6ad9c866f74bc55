"""The text of a post's definition."""

import inspect
import textwrap

from aktuar.engine import Figure, Model


def source_of(model: Model, figures: list[Figure]) -> str:
    """`figures` are a post's columns and its total. Each of its formulas stands once."""
    return "\n\n".join(dict.fromkeys(filter(None, (_definition(model, figure) for figure in figures)))) + "\n"


def _definition(model: Model, figure: Figure) -> str:
    post = model.post_of(figure)
    if post is None or post.is_total:
        return "" if figure.is_total else f"# {figure.id} has no formula. Its source: {figure.source}"
    if post.own:
        return f"# The case's own formula for {post.own.id}, in {post.own.place}\n{post.own.text}"
    if list(post.formula.__annotations__) == ["figure", "return"] and post.formula.__module__ == type(post).__module__:
        changed = ", ".join(f"{old} = {new or 0}" for old, new in post.replacing.items())
        origin = post.bind["figure"] if isinstance(post.bind["figure"], str) else " or ".join(post.bind["figure"])
        return f"# {figure.post} is {origin}" + (f", calculated again with {changed}" if changed else "")
    rebound = (
        f"# Here, {argument} is {' or '.join(name) if isinstance(name, tuple) else name}\n"
        for argument, name in post.bind.items()
        if argument in post.formula.__annotations__ and post.prefix + argument not in (name, name[0])
    )
    return "".join(rebound) + textwrap.dedent(inspect.getsource(post.formula)).rstrip()
