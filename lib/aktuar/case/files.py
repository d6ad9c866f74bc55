"""Opens users' files, and refuses clearly those that cannot be opened."""

import codecs
import unicodedata
from pathlib import Path

from aktuar.findings import refusal

LARGEST_FILE = 200 * 2**20
LARGEST_YAML = 5 * 2**20


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    try:
        if not path.is_file():
            raise refusal(path, "there is no such file")
        if path.stat().st_size > largest:
            raise refusal(path, f"the file is larger than {largest >> 20} MB")
        return path.read_bytes()
    except OSError as error:
        raise refusal(path, f"the file cannot be read: {error.strerror}") from None


def read_text(path: Path, largest: int = LARGEST_FILE) -> str:
    """UTF-8 or UTF-16, and otherwise Windows-1252, which is what Excel and Notepad save."""
    content = read_bytes(path, largest)
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    raise refusal(path.name, "the file is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
