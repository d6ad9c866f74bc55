"""Windows opens no path of over 260 characters, unless it is written in the extended form."""

import sys
from pathlib import Path, PureWindowsPath

_EXTENDED, _EXTENDED_SHARE = "\\\\?\\", "\\\\?\\UNC\\"


def extended(path: PureWindowsPath) -> str:
    """`path` is absolute."""
    text = str(path)
    if text.startswith(_EXTENDED):
        return text
    return _EXTENDED_SHARE + text[2:] if text.startswith("\\\\") else _EXTENDED + text


def as_written(path: object) -> str:
    """For a message."""
    return str(path).replace(_EXTENDED_SHARE, "\\\\").removeprefix(_EXTENDED)


def of_any_length(path: Path) -> Path:
    """The same file or folder, under a name that may be as long as it needs."""
    return Path(extended(PureWindowsPath(path.resolve()))) if sys.platform == "win32" else path
