"""A notebook's prose and outputs as HTML that needs no network."""

import ast
import base64
import mimetypes
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import lxml.html
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from aktuar.show.markup import tag
from aktuar.show.maths import mathml

_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif")
_NUMBER = re.compile(r"-?[\d,.]+(e[+-]\d+)?|NaN")


def _formula(latex: str, options: Mapping[str, Any]) -> str:
    try:
        converted = mathml(latex.strip().replace("{aligned}", "{split}"), large=options["display_mode"])
    except Exception:  # latex2mathml has an error class for each mistake, and no base class.
        return tag("code", latex)
    return str(converted).replace("<math ", '<math display="block" ', 1) if options["display_mode"] else converted


def _picture(kind: str, content: str, text: str = "") -> Markup:
    encoded = base64.b64encode(content.encode()).decode() if content.lstrip().startswith("<") else content
    return Markup('<img src="data:{};base64,{}" alt="{}">').format(kind, "".join(encoded.split()), text)


def _embedded(_: Any, tokens: Any, at: int, __: Any, context: Mapping[str, Any]) -> str:
    source, text = unquote(tokens[at].attrs["src"]), tokens[at].content
    kinds = context["attachments"].get(source.removeprefix("attachment:"), {})
    file, kind = context["folder"] / source, mimetypes.guess_type(source)[0]
    if not kinds and kind in _PICTURES and "//" not in source and file.is_file():
        kinds = {kind: base64.b64encode(file.read_bytes()).decode()}
    for kind in _PICTURES:
        if kind in kinds:
            return _picture(kind, kinds[kind], text)
    return tag("span", f"[Picture not included: {source}]", css="missing")


@cache
def _reader() -> MarkdownIt:
    reader = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    reader.use(
        dollarmath_plugin,
        renderer=_formula,
        allow_digits=False,
        allow_space=False,
        allow_labels=False,
        double_inline=True,
    )
    reader.add_render_rule("image", _embedded)
    return reader


def prose(source: str, folder: Path, attachments: Mapping[str, Any] | None = None) -> str:
    return str(_reader().render(source, {"folder": folder, "attachments": attachments or {}}))


def _as_our_table(html: str) -> str:
    """pandas leaves it to Jupyter's styles to set the numbers to the right."""
    whole = lxml.html.fragment_fromstring(html, create_parent="div")
    for table in whole.iter("table"):
        table.attrib.pop("border", None)
        # Counted from the right, since the cells of an index may span several rows.
        for column in zip(*(reversed(line) for line in table.iter("tr")), strict=False):
            values = [cell.text_content() for cell in column if cell.tag == "td"]
            for cell in column if values and all(map(_NUMBER.fullmatch, values)) else ():
                cell.set("class", "num")
    scrolling = tag("div", Markup(lxml.html.tostring(whole, encoding="unicode")), css="scroll")
    return tag("div", scrolling, css="aktuar")


def only_displays(source: str) -> bool:
    """Whether a cell has nothing but calls of `book`. Its posts then carry their own code."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:  # IPython's magics
        return False
    return all(map(_displays, statements))


def _displays(line: ast.stmt) -> bool:
    if isinstance(line, ast.If) and re.match(r"(not )?book\.has\(", ast.unparse(line.test)):
        return all(map(_displays, [*line.body, *line.orelse]))
    return isinstance(line, ast.Expr) and bool(re.match(r"book\.\w+\(", ast.unparse(line)))


def result(output: Mapping[str, Any], folder: Path) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        # The page has our styles once, and a user's own would restyle all of it.
        html = re.sub(r"(?is)<(style|script)\b.*?</\1>", "", data["text/html"])
        return _as_our_table(html) if re.search('<table[^>]* class="dataframe', html) else html
    for kind in _PICTURES:
        if kind in data:
            return tag("figure", _picture(kind, data[kind]))
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return tag("div", Markup(prose(data[kind], folder)), css="prose linked")
    text = output.get("text") or data.get("text/plain")
    # Warnings are about the machine that ran the chapter, and stay in the executed notebook.
    if not text or output.get("name") == "stderr":
        return ""
    return tag("pre", re.sub(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f]", "", text))
