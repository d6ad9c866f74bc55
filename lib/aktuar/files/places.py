"""Says where in a file something stands."""

from collections.abc import Sequence

from aktuar.expression import Column

_ROWS_NAMED = 5


def rows_in(source: str, numbers: Sequence[int] | Column, total: int | None = None) -> str:
    """Names the first few of the rows, and counts the rest."""
    named = ", ".join(map(str, numbers[:_ROWS_NAMED]))
    others = (total or len(numbers)) - len(numbers[:_ROWS_NAMED])
    place = f"{source}s {named}" if len(numbers) > 1 else f"{source} {named}"
    return f"{place} and {others:,} more" if others else place
