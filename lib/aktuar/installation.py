"""The version, and where the notebooks and parameters that ship with it are."""

from pathlib import Path

__version__ = "0.1.0"

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries both folders inside the package; a checkout keeps them at its top level.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent.parent

NOTEBOOKS = _ROOT / "notebooks"
RULES = _ROOT / "parameters" / "rules"
EXAMPLES = _ROOT / "parameters" / "examples"
DEFAULT_EXAMPLE = EXAMPLES / "pension-fund-2025"
