"""Imports Jupyter's libraries without their slowest optional part."""

import gc
import importlib
import sys

# jsonschema takes over a second to build this package's parser for IRIs, which no notebook holds.
_UNUSED = "rfc3987_syntax"


def import_quickly(*modules: str) -> None:
    hidden = _UNUSED not in sys.modules
    if hidden:
        sys.modules[_UNUSED] = None  # type: ignore[assignment]
    try:
        for module in modules:
            importlib.import_module(module)
    finally:
        if hidden:
            del sys.modules[_UNUSED]


def warm_up() -> None:
    import_quickly("scrapbook", "aktuar.show", "matplotlib.figure", "matplotlib.backends.backend_svg")
    # Each reset between chapters collects garbage, and need not look through the libraries.
    gc.freeze()
