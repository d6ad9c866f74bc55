"""The board's version in Norwegian and Swedish."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from importlib.resources import files

import lxml.html
import yaml
from lxml.html import HtmlElement
from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.engine.expression.style import NumberStyle

_COLUMNS = {"nb": 0, "sv": 1}
# What users wrote, and keys.
_AS_TYPED = ("own", "plain")


@cache
def _phrases(language: str) -> tuple[dict[str, str], list[tuple[re.Pattern[str], str]]]:
    listed = yaml.safe_load(files("aktuar.show").joinpath("phrases.yaml").read_text(encoding="utf-8"))
    phrases = {english: both[_COLUMNS[language]] for english, both in listed.items()}
    patterns = [
        (re.compile(re.escape(english).replace(r"\{\}", "(.+?)")), local)
        for english, local in phrases.items()
        if "{}" in english
    ]
    return phrases, patterns


def translator(language: str) -> Callable[[str], str]:
    """It leaves a phrase that it does not know as it is."""
    if language not in _COLUMNS:
        return str
    phrases, patterns = _phrases(language)

    def translated(text: str) -> str:
        if (bare := text.strip()) in phrases:
            return text.replace(bare, phrases[bare])
        for pattern, local in patterns:
            if found := pattern.fullmatch(bare):
                return text.replace(bare, local.format(*map(translated, found.groups())))
        return text

    return translated


def style_of(calculation: Calculation, for_the_board: bool = False) -> NumberStyle:
    language = calculation.case.keys.language
    return replace(
        calculation.valuations.style, language=language, words=translator(language) if for_the_board else str
    )


def for_the_board(html: Markup, style: NumberStyle) -> Markup:
    """Translated, and without the post numbers, which would lead nowhere."""
    root = lxml.html.fragment_fromstring(html, create_parent="div")
    for number in root.xpath(".//table[@class='headline']//span[@class='ref']|.//span[@class='below']"):
        number.drop_tree()

    def translate(element: HtmlElement) -> None:
        if element.get("class") not in _AS_TYPED and element.tag not in ("code", "math"):
            element.text = element.text and style.words(element.text)
            for child in element:
                translate(child)
                child.tail = child.tail and style.words(child.tail)

    translate(root)
    return Markup(lxml.html.tostring(root, encoding="unicode"))
