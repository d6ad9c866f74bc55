"""LaTeX as MathML, which needs no script and no network to render."""

import re
from functools import cache

from latex2mathml.converter import convert
from markupsafe import Markup

from aktuar.expression.latex import BREAK, symbol_latex


@cache
def mathml(latex: str, *, large: bool = False) -> Markup:
    converted = convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    # A browser takes text and empty rows for space, and then drops the room round the sign beside them.
    converted = re.sub(r"<mtext>([\d.,]+)</mtext>", r"<mn>\1</mn>", converted).replace("<mrow />", "<mi></mi>")
    converted = re.sub(r"<mtext>(\w\w+)</mtext>", r"<mi>\1</mi>", converted)
    return Markup(converted.replace('display="inline"', 'displaystyle="true"' if large else ""))


def formula(latex: str) -> Markup:
    """One element for each piece, since a browser breaks a line between elements and never inside one."""
    pieces = (mathml(piece.strip(), large=True) for piece in latex.split(BREAK) if piece.strip())
    return Markup("\N{ZERO WIDTH SPACE}").join(pieces)


def symbol(name: str, column: str | None = None) -> Markup:
    return mathml(symbol_latex(name, column)) if name else Markup()
