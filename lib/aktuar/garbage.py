"""Holds off the garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collection(is_kept_for_good: bool = False) -> Iterator[None]:
    """For work that makes many objects and keeps them, which the collector would look through again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if is_kept_for_good and not gc.get_freeze_count():
            # This moves the new objects to the oldest generation, without the search that would come next.
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()
