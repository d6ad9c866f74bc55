"""Opens users' files, and refuses clearly those that cannot be opened."""

import hashlib
import unicodedata
from pathlib import Path

from bs4 import UnicodeDammit

from aktuar.engine.findings import refusal
from aktuar.files.long_paths import of_any_length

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
    text = UnicodeDammit(read_bytes(path, largest), user_encodings=["utf-8", "cp1252"]).unicode_markup or ""
    if "\0" in text:
        raise refusal(path.name, "the file holds NUL characters, so it is not plain text; save it again as UTF-8")
    text = unicodedata.normalize("NFC", text)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
