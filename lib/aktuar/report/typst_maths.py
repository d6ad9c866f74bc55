"""MathML as Typst maths. Every character goes in as an escape or a string, so none is read as code."""

from lxml.html import HtmlElement

_SCRIPTS = {
    "msub": ("br",),
    "msup": ("tr",),
    "msubsup": ("br", "tr"),
    "munder": ("b",),
    "mover": ("t",),
    "munderover": ("b", "t"),
}
# Parts tokens as a space does, without the gap that a space leaves beside a word.
_CLOSE = "/**/"
# Something for a sign at the start of a line to stand after, so that it is spaced as a binary one.
_NOTHING = "word(#box())"
_ACCENTS = {"~": "\u0303", "^": "\u0302", "¯": "\u0304", "―": "\u0304", "˙": "\u0307", "¨": "\u0308"}


def string(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"'


def _characters(text: str) -> str:
    return _CLOSE.join(
        character if character.isascii() and character.isalpha() else f"\\u{{{ord(character):x}}}" for character in text
    )


def maths(element: HtmlElement) -> str:
    name, text = element.tag, element.text or ""
    if name in ("mtext", "mn") or (name in ("mi", "mo") and len(text.strip()) > 1):
        return f"word({string(text)})" if name != "mo" else f"op({string(text)})"
    if name in ("mi", "mo"):
        return _characters(text.strip()) or _NOTHING
    if name == "mspace":
        width = element.get("width", "0em")
        return f"#h({float(width[:-2]):g}em)" if width.endswith("em") else "thin"
    if name == "mtable":
        lines = (" & quad ".join(map(maths, line)) for line in element)
        return f"cases(delim: #none, gap: #0.5em, {', '.join(f'display({line})' for line in lines)})"
    parts = [maths(child) for child in element]
    if name == "mover" and (accent := _ACCENTS.get(element[1].text or "")):
        return f"accent({parts[0]}, {_characters(accent)})"
    if name in _SCRIPTS:
        scripts = ", ".join(f"{place}: {part}" for place, part in zip(_SCRIPTS[name], parts[1:], strict=False))
        return f"attach({parts[0]}, {scripts})"
    if name == "mfrac":
        return f"frac({parts[0]}, {parts[1]})"
    if name == "mroot":
        return f"root({parts[1]}, {parts[0]})"
    joined = _CLOSE.join(parts) or _NOTHING
    if name == "msqrt":
        return f"sqrt({joined})"
    is_fenced = len(element) > 1 and element[0].get("fence") == "true"
    return f"lr({joined})" if is_fenced else joined
