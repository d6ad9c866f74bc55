"""Keeps the figures that a chapter shows as scrapbook's scraps."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

_SCRAP = "application/scrapbook.scrap.json+json"
_BUNDLE = "application/vnd.aktuar.scraps+json"
_are_bundled = False


def send_in_bundles() -> None:
    """For a run, whose thousands of scraps would each be a message from the kernel. It stores them `unbundled`."""
    global _are_bundled
    _are_bundled = True


def _scraps(values: Mapping[str, float]) -> Iterator[dict[str, Any]]:
    """What `scrapbook.glue` shows. That checks its own schema at each call, which is slow."""
    for id, value in values.items():
        yield {
            "metadata": {"scrapbook": {"name": id, "data": True, "display": False}},
            "data": {_SCRAP: {"name": id, "data": value, "encoder": "json", "version": 1}},
        }


def glue(values: Mapping[str, float]) -> None:
    from IPython.display import display

    for output in [{"metadata": {}, "data": {_BUNDLE: values}}] if _are_bundled and values else _scraps(values):
        display(output["data"], metadata=output["metadata"], raw=True)  # type: ignore[no-untyped-call]


def unbundled(outputs: Iterable[Mapping[str, Any]]) -> Iterator[Mapping[str, Any]]:
    """A cell's outputs, with one for each scrap."""
    for output in outputs:
        if _BUNDLE in output.get("data", ()):
            yield from ({"output_type": "display_data"} | scrap for scrap in _scraps(output["data"][_BUNDLE]))
        else:
            yield output
