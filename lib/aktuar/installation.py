"""The version, and where the notebooks, parameters and translations that ship with it are."""

import hashlib
import platform
from pathlib import Path

__version__ = "0.2.0"
FIRST_RELEASE = "0.1.0"

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries these folders inside the package; a checkout keeps them at its top level.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent.parent

NOTEBOOKS = _ROOT / "notebooks"
TRANSLATIONS = _ROOT / "translations"
RULES = _ROOT / "parameters" / "rules"
EXAMPLES = _ROOT / "parameters" / "examples"
DEFAULT_EXAMPLE = EXAMPLES / "pension-fund-2025"
_LIBRARIES = (
    "numpy",
    "scipy",
    "pydantic",
    "pyyaml",
    "python-calamine",
    "pyarrow",
    "papermill",
    "nbconvert",
    "matplotlib",
    "typst",
    "xlsxwriter",
)


def example_or_path(case: str | Path) -> Path:
    return EXAMPLES / case if str(case) and (EXAMPLES / case).is_dir() and not Path(case).exists() else Path(case)


def rule_files() -> dict[str, Path]:
    """By name, which no two of the regimes' folders share."""
    return {path.stem: path for path in sorted(RULES.rglob("*.yaml"))}


def code_checksum() -> str:
    """It tells two builds with one version number apart. Git may have changed the line ends."""
    sources = sorted(_PACKAGE.rglob("*.py"), key=lambda path: path.as_posix())
    return hashlib.sha256(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sources)).hexdigest()


def versions() -> dict[str, str]:
    from importlib.metadata import version

    machine = {
        "code": code_checksum(),
        "python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
    }
    return machine | {name: version(name) for name in _LIBRARIES}
