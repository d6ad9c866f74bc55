"""Typesets the document with Typst. All text goes in as strings, so none of it is read as markup."""

import base64
import re
import tempfile
from pathlib import Path

import typst
from lxml.html import HtmlElement

from aktuar.engine.findings import RunError
from aktuar.report.glyphs import font_folders
from aktuar.report.html import MAIN, POST_ID, Document, template
from aktuar.report.typst_maths import maths, string

# The functions of `report.typ`, by an element's class, or else by its name.
_BY_CLASS = {
    "norwegian": "norwegian", "source": "quiet", "unit": "quiet", "default": "faint", "missing": "missing",
    "warning": "alert", "note": "strong", "id": "post-id", "below": "below", "legend": "legend",
    "reading": "reading", "own": "own-words", "signature": "signature", "post": "post", "lead": "lead",
    "print": "quiet",
}  # fmt: skip
_BY_NAME = {
    "strong": "strong", "b": "strong", "em": "emph", "i": "emph", "s": "strike", "sub": "sub", "sup": "super",
    "p": "paragraph", "blockquote": "own-words", "figure": "picture", "figcaption": "legend", "section": "chapter",
}  # fmt: skip
_CONSTANTS = {"br": "linebreak()", "hr": "line(length: 100%)"}
_BLOCKS = ("p", "div", "details", "ul", "ol", "table", "pre", "blockquote", "figure", "h1", "h2", "h3", "h4")
_BEFORE_SIGNATURES = "section/*[.//div[@class='signature']]/preceding-sibling::*[not(@class='code')][1]"
_SURELY_FITS = 50
_LEFT_OUT = ("style", "script", "svg")
_PICTURE = re.compile(r"data:image/(svg|png|jpeg|gif)[^,]*;base64,(.*)", re.DOTALL)
# A word longer than this, such as a key or a name without spaces, may break anywhere.
_LONGEST_WORD = 31
_LONG_WORD = re.compile(rf"\S{{{_LONGEST_WORD + 1},}}")


def _text(text: str) -> str:
    return _breakable(re.sub(r"[ \t\r\n]+", " ", text))


def _breakable(text: str) -> str:
    def with_breaks(word: re.Match[str]) -> str:
        # A post's id stays on one line, so that a search finds it.
        if POST_ID.fullmatch(word[0].strip("().,;:")):
            return word[0]
        return re.sub(r"([._/]|[^._/]{8})", "\\1\u200b", word[0])

    return string(_LONG_WORD.sub(with_breaks, text))


def _longest_word(cell: HtmlElement) -> int:
    return min(_LONGEST_WORD, max(map(len, cell.text_content().split(" "))))


def _array(items: list[str]) -> str:
    return f"({''.join(f'{item},' for item in items)})"


class _Converter:
    def __init__(self, root: HtmlElement) -> None:
        self.pictures: dict[str, bytes] = {}
        # A signature stays on one page with the last words that it signs.
        self._before_signatures = set(root.xpath(_BEFORE_SIGNATURES))

    def inside(self, element: HtmlElement) -> str:
        # White space between blocks would become empty paragraphs.
        has_blocks = any(child.tag in _BLOCKS for child in element)

        def text(words: str | None) -> list[str]:
            return [_text(words)] if words and (words.strip() or not has_blocks) else []

        parts = text(element.text)
        for child in element:
            parts += [self.element(child), *text(child.tail)]
        if len(parts) == 1:
            return parts[0]
        return f"[{''.join(f'#({part})' for part in parts)}]"

    def element(self, element: HtmlElement) -> str:
        if not isinstance(element.tag, str) or element.tag in _LEFT_OUT or element.get("class") in ("code", "screen"):
            return "[]"
        if element.get("class") == "folded":
            # Links to what is left out lead to the place where it would stand.
            anchors = (f"#anchor({string(inner.attrib['id'])})" for inner in element.iterfind(".//*[@id]"))
            return f"[{''.join(anchors)}]"
        converted = self._anchored(element, self._converted(element))
        return f"introduction({converted})" if element in self._before_signatures else converted

    def _anchored(self, element: HtmlElement, converted: str) -> str:
        if not element.get("id") or element.get("class") == "post" or element.tag in ("h1", "h2"):
            return converted
        return f"[#anchor({string(element.attrib['id'])})#({converted})]"

    def _converted(self, element: HtmlElement) -> str:
        name, css = str(element.tag), element.get("class", "")
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name == "math":
            formula = f"display({maths(element)})" if element.get("displaystyle") else maths(element)
            if element.get("display") == "block":
                return f"$ {formula} $"
            return f"{'fitted' if len(element.text_content()) > _SURELY_FITS else 'box'}(${formula}$)"
        if name == "table":
            return self._table(element)
        if name == "img":
            return self._picture(element)
        if css == "calculation":
            return f"calculation({_breakable(element.text_content().rstrip())})"
        if name in ("code", "pre"):
            return f"raw({_breakable(element.text_content().rstrip())}, block: {str(name == 'pre').lower()})"
        if name in ("ul", "ol"):
            start = f"start: {int(element.get('start', '1'))}, " if name == "ol" else ""
            return f"{'list' if name == 'ul' else 'enum'}({start}{', '.join(map(self.inside, element.findall('li')))})"
        if css == "post-head":
            return f"post-head({self.element(element[0])}, {self.element(element[1])})"
        if css == "post":
            return f"post({string(element.get('id', ''))}, {self.inside(element)})"
        if css == "page" and name == "a":
            return f"page-of({string(element.attrib['href'][1:])})"
        inside = self.inside(element)
        if re.fullmatch("h[1-6]", name):
            return f"title({name[1]}, {string(element.get('id', ''))}, {inside})"
        if name == "a" and (target := element.get("href")):
            place = f"label({string(target[1:])})" if target.startswith("#") else string(target)
            return f"link({place}, {inside})"
        if css == MAIN:
            return f"main-part({inside})"
        if css == "prose linked" and len(element) <= 2:
            return f"introduction(opens-section: {str(bool(element.xpath('h1|h2'))).lower()}, {inside})"
        styled = f"{_BY_CLASS[css]}({inside})" if css in _BY_CLASS else inside
        is_styled_block = css in ("legend", "reading", "lead")
        return f"{_BY_NAME[name]}({styled})" if name in _BY_NAME and not is_styled_block else styled

    def _picture(self, element: HtmlElement) -> str:
        match = _PICTURE.fullmatch(element.get("src", ""))
        if not match:
            return f"missing({_text('[Picture not included]')})"
        name = f"picture-{len(self.pictures)}.{match[1]}"
        self.pictures[name] = base64.b64decode(match[2])
        return f"image({string(name)}, alt: {string(element.get('alt') or 'Picture')})"

    def _table(self, table: HtmlElement) -> str:
        head = table.findall("thead/tr")
        body = [*table.findall("tbody/tr"), *table.findall("tr"), *table.findall("tfoot/tr")]
        rows = [*head, *body]
        if not rows or not len(rows[0]):
            return "[]"
        aligned = [
            "right" if "num" in cell.get("class", "") or "right" in cell.get("style", "") else "left"
            for cell in rows[0]
            for _ in range(int(cell.get("colspan", "1")))
        ]
        caption, is_roomy = table.find("caption"), bool(table.xpath(f"ancestor::section[@class='{MAIN}']"))
        # The main part's headings may be long compounds.
        columns = zip(*(rows if is_roomy else body), strict=False)
        # A header is repeated on each page, and an anchor must stand once.
        anchors = [string(cell.attrib["id"]) for cell in table.iterfind("thead/tr/*[@id]")]
        arguments = {
            "anchors": _array(anchors),
            "kind": string(table.get("class", "") if table.get("data-wide") else "foreign"),
            "aligned": _array(aligned),
            "wide": table.get("data-wide", "0"),
            "caption": "none" if caption is None else self.inside(caption),
            "head": _array([cell for line in head for cell in self._cells(line)]),
            "rows": str(len(body)),
            "roomy": str(is_roomy).lower(),
            "needs": _array([str(max(map(_longest_word, column))) for column in columns]),
        }
        named = ", ".join(f"{name}: {value}" for name, value in arguments.items())
        return f"figures({named}, {', '.join(cell for line in body for cell in self._cells(line))})"

    def _cells(self, line: HtmlElement) -> list[str]:
        cells = []
        for at, cell in enumerate(line):
            css = cell.get("class", "").split()
            content = self.inside(cell)
            if "result" in css or ("num" in css and line.get("class") == "total"):
                content = f"strong({content})"
            elif "source" in css or "unit" in css:
                content = f"quiet({content})"
            content = self._anchored(line, content) if at == 0 else content
            spans = [f"{name}: {int(cell.attrib[name])}, " for name in ("colspan", "rowspan") if cell.get(name)]
            cells.append(f"table.cell({''.join(spans)}{content})" if spans else content)
        return cells


def typst_source(document: Document) -> tuple[str, dict[str, bytes]]:
    converter = _Converter(document.root)
    cover = ", ".join(
        f"{name}: {str(value).lower() if isinstance(value, bool) else _text(value)}"
        for name, value in vars(document.cover).items()
        if name != "style"
    )
    converted = converter.inside if document.cover.is_short else converter.element
    body = "\n".join(f"#({converted(section)})" for section in document.root)
    return f"{template('report.typ')}\n#show: report.with(({cover}))\n{body}\n", converter.pictures


def compile_pdf(source: str, pictures: dict[str, bytes]) -> bytes:
    fonts = list(font_folders())
    with tempfile.TemporaryDirectory(prefix="aktuar-") as folder:
        for name, content in {"report.typ": source.encode(), **pictures}.items():
            Path(folder, name).write_bytes(content)
        try:
            # Tags for screen readers would triple the file's size; the HTML serves those readers better.
            return typst.compile(Path(folder, "report.typ"), font_paths=fonts, ignore_system_fonts=True, pdf_tags=False)
        except RuntimeError as error:
            raise RunError(f"The PDF could not be typeset: {error}. `--format html` writes the rest.") from None
