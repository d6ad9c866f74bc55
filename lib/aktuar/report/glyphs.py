"""The fonts of the PDF, and a visible mark for each character that none of them has."""

import copy
import unicodedata
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

from aktuar.report.html import Document, maths_font

# They stand in for letters that the text's font lacks.
_STAND_INS = ("DejaVuSerif.ttf", "DejaVuSans.ttf")


def font_folders() -> tuple[Path, Path]:
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    return maths_font().parent, Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def _code_points() -> frozenset[int]:
    files = (maths_font(), *(font_folders()[1] / name for name in _STAND_INS))
    return frozenset().union(*(TTFont(file, lazy=True).getBestCmap() for file in files))


def _is_missing(character: str) -> bool:
    is_invisible = character.isspace() or unicodedata.category(character) == "Cf"
    return not is_invisible and ord(character) not in _code_points()


def with_marks(document: Document) -> tuple[Document, dict[str, str]]:
    """The document with `[U+4E2D]` for each missing character, and those marks."""
    cover = {name: text for name, text in vars(document.cover).items() if isinstance(text, str)}
    characters = sorted({*document.root.text_content(), *"".join(cover.values())})
    marks = {character: f"[U+{ord(character):04X}]" for character in characters if _is_missing(character)}
    if not marks:
        return document, marks
    marked, table = copy.copy(document), str.maketrans(marks)
    marked.cover = replace(document.cover, **{name: text.translate(table) for name, text in cover.items()})  # type: ignore[arg-type]
    marked.root = copy.deepcopy(document.root)
    for element in marked.root.iter():
        element.text = element.text and element.text.translate(table)
        element.tail = element.tail and element.tail.translate(table)
    return marked, marks
