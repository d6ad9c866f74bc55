"""LaTeX as MathML, which needs no script and no network to render."""

import re
from functools import cache
from xml.etree import ElementTree

from latex2mathml.converter import convert
from markupsafe import Markup, escape

from aktuar.engine.expression.latex import BREAK, symbol_latex


def _target(link: re.Match[str]) -> str:
    return f'data-post="{escape(bytes.fromhex(link[1]).decode())}"'


@cache
def mathml(latex: str, *, large: bool = False) -> Markup:
    converted = convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    # A browser takes text and empty rows for space, and then drops the room round the sign beside them.
    converted = re.sub(r"<mtext>([\d.,]+(?:(?:\xa0|&#x000A0;)[\d,]+)*)</mtext>", r"<mn>\1</mn>", converted).replace(
        "<mrow />", "<mi></mi>"
    )
    converted = re.sub(r"<mtext>(\w\w+)</mtext>", r"<mi>\1</mi>", converted)
    converted = re.sub(r'href="([0-9a-f]+)"', _target, converted)
    return Markup(converted.replace('display="inline"', 'displaystyle="true"' if large else ""))


def formula(latex: str) -> Markup:
    """One element for each piece, since a browser breaks a line between elements and never inside one."""
    pieces = (mathml(piece.strip(), large=True) for piece in latex.split(BREAK) if piece.strip())
    return Markup("\N{ZERO WIDTH SPACE}").join(pieces)


def symbol(name: str, column: str | None = None) -> Markup:
    return mathml(symbol_latex(name, column)) if name else Markup()


def plain(latex: str) -> str:
    """For a terminal."""
    text = _plain(ElementTree.fromstring(mathml(latex.replace(BREAK, ""))))
    return re.sub(r"(^|[(\[]|[=;] ) ?− ", r"\1−", " ".join(text.split()))


def _plain(element: ElementTree.Element) -> str:
    parts, text = [_plain(child) for child in element], element.text or ""
    if element.tag == "mfrac":
        return " / ".join(map(_grouped, parts))
    if element.tag in ("msub", "munder"):
        return f"{parts[0].strip()}_{parts[1]}" + (" " if parts[0].endswith(" ") else "")
    if element.tag == "msup":
        return f"{parts[0]}^{_grouped(parts[1])}"
    if element.tag == "msqrt":
        return f"√({''.join(parts)})"
    if element.tag == "mtable":
        return "; ".join(" ".join(map(_plain, line)) for line in element)
    if element.tag == "mspace" or text == "{":
        return " "
    return f" {text} " if text and text in "+−·=>≤" else ("∑ " if text == "∑" else text) + "".join(parts)


def _grouped(text: str) -> str:
    return f"({text.strip()})" if re.search(r"[+−·/]", text) else text
