"""Says where in a file something stands."""

import pandas as pd

from aktuar.engine.expression import Mask
from aktuar.engine.findings import rows_in


def place_of(table: pd.DataFrame, rows: Mask) -> str:
    """Where these rows of a checked table stand. Of several files, the first is named."""
    sources, numbers = table["source"][rows], table["row"].to_numpy()[rows]
    return rows_in(sources.iloc[0], numbers[(sources == sources.iloc[0]).to_numpy()], len(numbers))
