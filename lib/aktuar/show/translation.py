"""The board's version in Norwegian and Swedish."""

from dataclasses import replace
from functools import cache

import lxml.html
from babel.messages.pofile import read_po
from lxml.html import HtmlElement
from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.engine.expression.style import NumberStyle
from aktuar.installation import TRANSLATIONS

# What users wrote, and keys.
_AS_TYPED = ("own", "plain")


@cache
def catalogue(language: str) -> dict[str, str]:
    """Each English msgid that has a translation, with that translation."""
    if language == "en":
        return {}
    with (TRANSLATIONS / f"{language}.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


def style_of(calculation: Calculation, for_the_board: bool = False) -> NumberStyle:
    language = calculation.case.keys.language
    return replace(
        calculation.valuations.style, language=language, catalogue=catalogue(language) if for_the_board else {}
    )


def for_the_board(html: Markup, style: NumberStyle) -> Markup:
    """With each text that is a whole msgid translated, and without the post numbers, which would lead nowhere."""
    root = lxml.html.fragment_fromstring(html, create_parent="div")
    for number in root.xpath(".//table[@class='headline']//span[@class='ref']|.//span[@class='below']"):
        number.drop_tree()

    def translated(text: str | None) -> str | None:
        return text and text.replace(text.strip(), style.words(text.strip()))

    def translate(element: HtmlElement) -> None:
        if element.get("class") not in _AS_TYPED and element.tag not in ("code", "math"):
            element.text = translated(element.text)
            for child in element:
                translate(child)
                child.tail = translated(child.tail)

    translate(root)
    return Markup(lxml.html.tostring(root, encoding="unicode"))
