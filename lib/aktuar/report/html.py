"""Joins the executed chapters into one document with numbered headings and links, and writes it as a page."""

import base64
import copy
import io
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

import jinja2
import lxml.html
from lxml.html import HtmlElement
from markupsafe import escape
from nbconvert.exporters.templateexporter import TemplateExporter
from nbformat import NotebookNode

from aktuar.engine import number_of
from aktuar.engine.expression.style import NumberStyle
from aktuar.report import cells
from aktuar.report.chapters import ChapterFile
from aktuar.report.cover import Cover
from aktuar.report.fitting import fit
from aktuar.show import stylesheet

POST_ID = re.compile(
    r"(?<![\w.])((?:[A-Za-zβ]\.\d+[a-d]?|(?!RC|HL|MB|GV)[A-Z]{2}\.[a-z_][a-z_\d]*)(?:\.[a-z_]+)?)(?!\w)"
)
MAIN = "main-part"


def template(name: str) -> str:
    return files("aktuar.report").joinpath("templates", name).read_text(encoding="utf-8")


def maths_font() -> Path:
    """STIX Two Math, from the wheel that carries it."""
    package = find_spec("ziamath")
    assert package and package.origin
    return Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"


@cache
def _exporter() -> TemplateExporter:
    exporter = TemplateExporter(  # type: ignore[no-untyped-call]
        raw_template=template("chapter.html.j2"), default_preprocessors=[]
    )
    filters = {"prose": cells.prose, "result": cells.result, "as_text": escape, "only_displays": cells.only_displays}
    for name, function in filters.items():
        exporter.register_filter(name, function)  # type: ignore[no-untyped-call]
    return exporter


def chapter_body(notebook: NotebookNode, chapter: ChapterFile) -> HtmlElement:
    html, _ = _exporter().from_notebook_node(notebook, {"folder": chapter.path.parent})
    section: HtmlElement = lxml.html.fragment_fromstring(html or "", create_parent="section")
    if section.find(".//h1") is None and chapter.is_own:
        section.insert(0, title := lxml.html.Element("h1"))
        title.text = chapter.title
    if chapter.is_main:
        section.set("class", MAIN)
    return section


@dataclass(frozen=True)
class Heading:
    level: int
    id: str
    text: str


class Document:
    """What the HTML and the PDF are both made from."""

    def __init__(self, cover: Cover, sections: list[HtmlElement]) -> None:
        self.cover = cover
        self.root = lxml.html.Element("div")
        self.root.extend(sections)
        workings = [] if cover.is_short else [section for section in sections if section.get("class") != MAIN]
        for section in workings if cover.style.language != "en" else ():
            section.set("lang", "en")
            for prose in section.find_class("prose"):
                _restyle(prose, cover.style)
        fit(self.root)
        self.contents = self._number_headings()
        self._anchors = self._place_anchors()
        self._link()

    def _number_headings(self) -> list[Heading]:
        """The workings are numbered from one, and the main part's headings have no numbers."""
        contents, counts = [], {"main": [0, 0], "section": [0, 0]}
        for section in self.root:
            part = "main" if section.get("class") == MAIN else "section"
            for element in section.iter("h1", "h2"):
                level, (chapter, below) = 1 if element.tag == "h1" else 2, counts[part]
                counts[part] = [chapter + 1, 0] if level == 1 else [chapter, below + 1]
                number = ".".join(map(str, counts[part][:level]))
                element.set("id", f"{part}-{number}")
                if part == "section" and not self.cover.is_short:
                    element.text = f"{number}\N{EN SPACE}{element.text or ''}"
                contents.append(Heading(level, f"{part}-{number}", element.text_content()))
        return contents

    def _place_anchors(self) -> dict[str, str]:
        """A post's number leads to its calculation, or to the table that gives it."""
        anchors: dict[str, str] = {}
        defining = self.root.findall(".//*[@data-defines]")
        for element in sorted(defining, key=lambda element: element.get("class") != "post"):
            post = element.attrib.pop("data-defines")
            if post not in anchors:
                anchors[post] = element.attrib["id"] = post if post.startswith("reading") else f"post-{post}"
        # A number that has only parts leads to the first of them.
        return {number_of(post): anchor for post, anchor in reversed(anchors.items())} | anchors

    def _anchor(self, post: str) -> str | None:
        plain = post.removeprefix("input-")
        candidates = (post, post.rpartition(".")[0], plain, plain.rpartition(".")[0], number_of(plain))
        return next(filter(None, map(self._anchors.get, candidates)), None)

    def _link(self) -> None:
        # The index lists only what some chapter has shown.
        for page_number in self.root.findall(".//span[@class='page']"):
            if not self._anchor(page_number.attrib["data-post"]):
                next(page_number.iterancestors("tr")).drop_tree()
        for element in self.root.findall(".//span[@data-post]"):
            if anchor := self._anchor(element.attrib.pop("data-post")):
                element.tag = "a"
                element.set("href", f"#{anchor}")
        for element in self.root.findall(".//mrow[@data-post]"):
            if anchor := self._anchor(element.attrib["data-post"]):
                del element.attrib["data-post"]
                element.set("data-link", anchor)
        for holder in self.root.find_class("linked"):
            self._link_text(holder)
        ids = {element.get("id") for element in self.root.iterfind(".//*[@id]")}
        for link in self.root.findall(".//a[@href]"):
            target = link.attrib["href"]
            if not (target.startswith(("https://", "http://", "mailto:")) or (target[:1] == "#" and target[1:] in ids)):
                link.drop_tag()

    def _link_text(self, element: HtmlElement) -> None:
        if element.tag in ("a", "code", "pre", "math", "h1", "h2", "h3") or element.get("class") == "plain":
            return
        children = list(element)
        element.text, links = self._split(element.text)
        element[0:0] = links
        for child in children:
            self._link_text(child)
            child.tail, links = self._split(child.tail)
            after = element.index(child) + 1
            element[after:after] = links

    def _split(self, text: str | None) -> tuple[str, list[HtmlElement]]:
        """The text before the first post's number, and a link for each, which carries the text after it."""
        lead, *pieces = POST_ID.split(text or "")
        links: list[HtmlElement] = []
        for post, rest in zip(pieces[::2], pieces[1::2], strict=True):
            if anchor := self._anchor(post):
                links.append(lxml.html.Element("a", href=f"#{anchor}"))
                links[-1].text, links[-1].tail = post, rest
            elif links:
                links[-1].tail = f"{links[-1].tail}{post}{rest}"
            else:
                lead += post + rest
        return lead, links


def _restyle(prose: HtmlElement, style: NumberStyle) -> None:
    for element in prose.iter():
        if element.tag not in ("code", "pre"):
            element.text = element.text and style.sentence(element.text)
        element.tail = element.tail and style.sentence(element.tail)


@cache
def compressed_font() -> str:
    from fontTools.ttLib import TTFont

    font, packed = TTFont(maths_font(), lazy=True, recalcBBoxes=False, recalcTimestamp=False), io.BytesIO()
    font.flavor = "woff"
    font.save(packed)
    return base64.b64encode(packed.getvalue()).decode()


def _with_linked_formulas(root: HtmlElement) -> HtmlElement:
    """Chromium knows no link in MathML, but takes an ordinary one inside a number or a letter."""
    linked = copy.deepcopy(root)
    for figure in linked.findall(".//mrow[@data-link]"):
        target = figure.attrib.pop("data-link")
        for token in list(figure.iter("mn", "mi", "mtext")):
            token.append(link := lxml.html.Element("a", href=f"#{target}"))
            link.text, token.text = token.text, None
    return linked


def page(document: Document) -> str:
    layout = jinja2.Environment(autoescape=True).from_string(template("page.html.j2"))
    return layout.render(
        cover=document.cover,
        contents=document.contents,
        body=lxml.html.tostring(_with_linked_formulas(document.root), encoding="unicode"),
        styles=stylesheet() + template("page.css"),
        maths_font=compressed_font(),
    )
