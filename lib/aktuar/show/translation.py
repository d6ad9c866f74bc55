"""The main part and the board's version, in Norwegian and Swedish."""

import re
from collections.abc import Mapping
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
# Post numbers and symbols.
_FOR_THE_REVIEWER = ".//table[@class='headline']//span[@class='ref']|.//span[@class='below']"
# A heading is one line, and a paragraph goes on to a blank line or a heading.
_PARAGRAPH = re.compile(r"(?m)^(#+ )?((?(1).*|\S.*(?:\n(?!#)\S.*)*))")
_COUNT = re.compile(r"\d[\d,]*")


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


def paragraphs(markdown: str) -> list[str]:
    """The msgids of a text: each heading and paragraph, on one line."""
    return [" ".join(words.split()) for _, words in _PARAGRAPH.findall(markdown)]


def translated(markdown: str, words: Mapping[str, str]) -> str:
    """A paragraph that the catalogue lacks, such as a user's own, stays as it is."""
    return _PARAGRAPH.sub(lambda found: (found[1] or "") + words.get(" ".join(found[2].split()), found[2]), markdown)


def row_in_words(label: str, style: NumberStyle) -> str:
    """A run stores the labels of the members' rows in English, as "40 to 49" or "Disabled; retired"."""
    if (template := _COUNT.sub("{}", label)) != label and template in style.catalogue:
        return style.words(template).format(*map(style.marked, _COUNT.findall(label)))
    parts = [part.capitalize() for part in label.split("; ")]
    is_ours = len(parts) > 1 and all(part in style.catalogue for part in parts)
    return "; ".join(map(style.words, parts)).capitalize() if is_ours else label


def for_the_board(html: Markup, style: NumberStyle) -> Markup:
    """With each text that is a whole msgid translated. Links lead on to the workings, and never here."""
    root = lxml.html.fragment_fromstring(html, create_parent="div")
    for number in root.xpath(_FOR_THE_REVIEWER):
        number.drop_tree()
    for element in root.xpath(".//*[@data-defines]"):
        del element.attrib["data-defines"]

    def in_words(text: str | None) -> str | None:
        return text and text.replace(text.strip(), style.words(text.strip()))

    def translate(element: HtmlElement) -> None:
        if element.get("class") not in _AS_TYPED and element.tag not in ("code", "math"):
            element.text = in_words(element.text)
            for child in element:
                translate(child)
                child.tail = in_words(child.tail)

    translate(root)
    return Markup(lxml.html.tostring(root, encoding="unicode"))
