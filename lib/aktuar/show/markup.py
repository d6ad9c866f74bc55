"""Builds HTML in which every plain string is text. The PDF is made from the same few elements."""

from collections.abc import Iterable

from markupsafe import Markup, escape

Content = str | Iterable["Content"] | None
_MOST_ROWS_UNFOLDED = 30


def join(*parts: Content) -> Markup:
    return Markup("".join(escape(part) if isinstance(part, str) else join(*part) for part in parts if part is not None))


def tag(name: str, *children: Content, css: str = "", **attributes: str | int | None) -> Markup:
    named = {"class": css, **{key.replace("_", "-"): value for key, value in attributes.items()}}
    written = "".join(f' {key}="{escape(value)}"' for key, value in named.items() if value)
    return Markup(f"<{name}{written}>{join(*children)}</{name}>")


def span(css: str, *children: Content) -> Markup:
    return tag("span", *children, css=css)


def reference(post: str, text: str | None = None) -> Markup:
    """A post's number, which the report turns into a link to its calculation."""
    return tag("span", text or post, css="ref", data_post=post)


def cell(*children: Content, css: str = "", colspan: int | None = None) -> Markup:
    return tag("td", *children, css=css, colspan=colspan)


def number_cell(*children: Content) -> Markup:
    return cell(*children, css="num")


def headings(*labels: Content) -> Markup:
    return join(tag("th", label) for label in labels)


def number_headings(*labels: Content) -> Markup:
    return join(tag("th", label, css="num") for label in labels)


def row(*cells: Content, css: str = "", defines: str | None = None) -> Markup:
    return tag("tr", *cells, css=css, data_defines=defines)


def table(head: Content, rows: Iterable[Markup], *, caption: Content = None, css: str = "", wide: int = 0) -> Markup:
    """`wide` is the column that takes the room that the others leave."""
    parts = (
        tag("caption", caption) if caption else None,
        tag("thead", row(head)) if head else None,
        tag("tbody", rows),
    )
    return tag("div", tag("table", parts, css=css, data_wide=str(wide)), css="scroll")


def fold(summary: Content, *children: Content) -> Markup:
    """On the screen it opens with a click. The PDF leaves it out."""
    return tag("details", tag("summary", summary), *children, css="folded")


def separated(parts: Iterable[Content], separator: str) -> Markup:
    return escape(separator).join(join(part) for part in parts)


def fold_if_long(shown: Markup, rows: int, what: str) -> Markup:
    """The PDF says that the table is in the HTML, where it opens with a click."""
    if rows <= _MOST_ROWS_UNFOLDED:
        return shown
    said = f"{what}: {rows} rows"
    return join(tag("p", f"{said}, which the HTML report has.", css="print"), fold(said, shown))
