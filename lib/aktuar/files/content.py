"""Opens users' files, and refuses clearly those that cannot be opened."""

import codecs
import hashlib
import unicodedata
from pathlib import Path

from aktuar.files.long_paths import of_any_length
from aktuar.findings import refusal

LARGEST_FILE = 200 * 2**20
LARGEST_YAML = 5 * 2**20


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    try:
        file = of_any_length(path)
        if not file.is_file():
            raise refusal(path, "there is no such file")
        if file.stat().st_size > largest:
            raise refusal(path, f"the file is larger than {largest >> 20} MB")
        return file.read_bytes()
    except OSError as error:
        raise refusal(path, f"the file cannot be read: {error.strerror}") from None


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_text(path: Path, largest: int = LARGEST_FILE) -> str:
    return decoded(read_bytes(path, largest), path.name)


def as_utf8(content: bytes, name: str) -> bytes:
    """A large file is spared the decoding if it would change nothing but the line ends."""
    plain = content.removeprefix(codecs.BOM_UTF8)
    is_plain = plain.isascii() and b"\0" not in plain and b"\n" in plain[:100_000]
    return plain if is_plain else decoded(content, name).encode()


def decoded(content: bytes, name: str) -> str:
    """UTF-8 or UTF-16, and otherwise Windows-1252, which is what Excel and Notepad save."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    raise refusal(name, "the file is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
