"""What the chapters show a case with: formulas, tables, charts and text, as HTML with MathML."""

from aktuar.show.chapter import RECORD, Chapter
from aktuar.show.opening import open_chapter, stylesheet

__all__ = ["RECORD", "Chapter", "open_chapter", "stylesheet"]
