"""The texts of the main part and the board's version: those in the notebooks, and those that a case shows."""

import ast
import base64
import inspect
import json
import re
from html import unescape

import lxml.html

from aktuar.report.chapters import select_chapters
from aktuar.show import Chapter
from aktuar.show.translation import paragraphs
from support import ROOT

TRANSLATED = sorted([*(ROOT / "notebooks").glob("*/0*.ipynb"), *(ROOT / "notebooks").glob("*/board.ipynb")])


def prose_of(path):
    """Each heading and paragraph, whichever case it is for."""
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            yield from () if "setup" in cell["metadata"].get("tags", ()) else paragraphs(source)
            continue
        for call in ast.walk(ast.parse(source)):
            if isinstance(call, ast.Call) and getattr(call.func, "attr", "") in ("say", "prose"):
                # A sentence that is put together from parts could not be translated.
                yield from paragraphs(inspect.cleandoc(ast.literal_eval(call.args[0])))


def outputs_of(calculation, monkeypatch, only=None):
    """What the main part shows, or the board's version, without a kernel."""
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: outputs.append(data))
    monkeypatch.setattr("aktuar.chapter", lambda *_: Chapter(calculation))
    for chapter in select_chapters(calculation, only=only):
        names = {}
        for cell in chapter.notebook["cells"] if chapter.is_main or only else ():
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), names)
            elif "setup" not in cell["metadata"].get("tags", ()):
                outputs.append({"text/markdown": "".join(cell["source"])})
    return outputs


def texts_in(outputs):
    """With the words in the charts, and without keys and the actuary's own paragraphs."""
    for output in outputs:
        if "text/html" not in output:
            yield output.get("text/markdown", "")
            continue
        root = lxml.html.fromstring(output["text/html"])
        for typed in root.xpath(".//code|.//*[@class='own']"):
            typed.drop_tree()
        yield from filter(None, map(str.strip, root.itertext()))
        for source in root.xpath(".//img/@src"):
            yield from map(unescape, re.findall("<!-- (.*?) -->", base64.b64decode(source.split(",")[1]).decode()))
