"""What calamine does not tell about a sheet: its extent before it is read, its errors, and its percentages."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

Position = tuple[int, int]

# A cell that holds something, after what is to be true of its attributes.
_FILLED_CELL = rb'<(?:\w+:)?c %s[^>]*?\br="([A-Z]+)(\d+)"(?:[^>]*[^/])?>'
_BUILT_IN_PERCENT = ("9", "10")


def of_sheet(archive: zipfile.ZipFile, title: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    attributes = next(sheet.attrib for sheet in sheets if sheet.get("name") == title)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(candidate.attrib["Target"] for candidate in links if candidate.get("Id") == link)
    return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _position(letters: str, number: str) -> Position:
    column = sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
    return int(number) - 1, column - 1


def extent(xml: bytes) -> tuple[int, int, int]:
    """The rows and columns up to the last cell that holds something, and the count of such cells."""
    height, count, columns = 0, 0, set()
    for cell in re.finditer(_FILLED_CELL % b"", xml):
        height, count = max(height, int(cell[2])), count + 1
        columns.add(cell[1])
    return height, max((_position(letters.decode(), "1")[1] + 1 for letters in columns), default=0), count


def shown_as_percent(archive: zipfile.ZipFile, xml: bytes) -> Iterator[Position]:
    if "xl/styles.xml" not in archive.namelist():
        return
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    # A sign in quotes or after a backslash is only printed, and does not scale the number.
    own = [
        number_format.get("numFmtId")
        for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format.get("formatCode", ""))
    ]
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    if percent := [b"%d" % at for at, style in cell_styles if style.get("numFmtId") in (*_BUILT_IN_PERCENT, *own)]:
        for cell in re.finditer(_FILLED_CELL % (rb'(?=[^>]*\bs="(?:%s)")' % b"|".join(percent)), xml):
            yield _position(cell[1].decode(), cell[2].decode())


def without_value(xml: bytes) -> Iterator[tuple[Position, str]]:
    """calamine gives errors and uncalculated formulas as blanks, which an optional column would accept."""
    if not re.search(rb'\bt="e"|[<:]f[ >/]', xml):
        return
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        for cell in element:
            stored, error = cell.findtext("{*}v"), None
            if cell.get("t") == "e":
                error = stored or "#ERROR"
            elif not stored and cell.find("{*}f") is not None and (stored is None or cell.get("t") != "str"):
                error = "#FORMULA WITHOUT A STORED VALUE"
            if error:
                letters = cell.attrib["r"].rstrip("0123456789")
                yield _position(letters, cell.attrib["r"][len(letters) :]), error
        element.clear()
