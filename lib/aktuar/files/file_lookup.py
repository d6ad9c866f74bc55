"""Finds the files that a case names, and remembers what each name led to."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

# A file's name as it is written, after the folder that it is written in.
References = Mapping[tuple[Path, str], Path]


@dataclass
class Finder:
    # In a run's folder, the names lead to the run's own copies.
    stored: References | None = None
    paths: dict[tuple[Path, str], Path] = field(default_factory=dict)

    def find(self, folder: Path, name: str, inside: Sequence[str] = (), is_set: bool = False) -> Path | None:
        """A folder may be named in place of the first of the files `inside` that it has."""
        name = name.replace("\\", "/")
        path = self.stored.get((folder, name)) if self.stored else None
        if path is None and (self.stored is None or is_set):
            # A file in `--set` may also be named as the shell sees it.
            path = _first_file([folder / name, Path.cwd() / name] if is_set else [folder / name], inside)
        if path:
            self.paths[folder, name] = path
        return path


def _first_file(named: Sequence[Path], inside: Sequence[str]) -> Path | None:
    for path in (candidate for start in named for candidate in (start, *(start / name for name in inside))):
        with suppress(OSError, ValueError):
            if path.is_file():
                return path.resolve()
    return None
