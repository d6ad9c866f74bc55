"""Markdown as HTML. Raw HTML in it is text, and nothing in it is fetched."""

import re
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markupsafe import Markup

from aktuar.show.markup import join, tag


@cache
def _reader() -> MarkdownIt:
    reader = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("image")
    reader.validateLink = lambda url: url.startswith(("https://", "http://", "mailto:"))  # type: ignore[method-assign]

    def lowest_heading(_: Any, tokens: Any, at: int, *__: Any) -> str:
        # A user's headings stay out of the report's contents and numbering.
        return "<h4>" if tokens[at].nesting > 0 else "</h4>"

    reader.add_render_rule("heading_open", lowest_heading)
    reader.add_render_rule("heading_close", lowest_heading)
    return reader


def markdown(text: str) -> Markup:
    return Markup(_reader().render(text))


def with_code(text: str) -> Markup:
    """Our own sentence, in which only `backticks` are markup, since it may quote a user's text."""
    return join(tag("code", part) if at % 2 else part for at, part in enumerate(re.split(r"`([^`]+)`", text)))
