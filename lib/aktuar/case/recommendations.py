"""A period's recommendations, one by one, for the next period to follow up."""

import re
from textwrap import dedent

from aktuar.case.narrative import Narrative
from aktuar.case.statements import stated

_BULLET = re.compile(r"\s*([-+*]|\d+[.)])")


def to_follow_up(narrative: Narrative) -> list[str]:
    """Its own recommendations, and earlier ones of which it did not say what became."""
    own = _one_by_one(text) if (text := stated(narrative.recommendations)) else []
    unanswered = [row.recommendation for row in narrative.follow_up if not stated(row.outcome)]
    return list(dict.fromkeys([*own, *unanswered]))


def _one_by_one(markdown: str) -> list[str]:
    """Each item of a list, and each paragraph. A heading, or a line that ends in a colon, opens the next of them."""
    from markdown_it import MarkdownIt

    lines, recommendations, opening = markdown.replace("\r\n", "\n").split("\n"), [], []
    for token in MarkdownIt("commonmark", {"html": False}).parse(markdown):
        is_item = token.type == "list_item_open" and token.level == 1
        is_block = token.level == 0 and not token.type.endswith("list_open") and token.type != "hr"
        if not token.map or not (is_item or is_block):
            continue
        text = "\n".join(lines[slice(*token.map)])
        text = dedent(_BULLET.sub(lambda bullet: " " * len(bullet[0]), text, 1) if is_item else text).strip()
        if is_block and (token.type == "heading_open" or text.endswith(":")):
            opening.append(text)
        elif text:
            recommendations.append("\n\n".join([*opening, text]))
            opening = []
    return [*recommendations, *opening]
