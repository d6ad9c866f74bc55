"""The triangles as a DataFrame."""

import pandas as pd

from aktuar.calculate import Calculation
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.position import Valuations


def triangles(calculation: Calculation) -> pd.DataFrame:
    """Cumulative payments, with a row for each line and origin year, and a column for each lag from 0."""
    assert isinstance(calculation.valuations, Valuations)
    provisions, frames = calculation.valuations.provisions, {}
    for line in provisions.lines if provisions else ():
        if isinstance(line, ValuedLine) and line.reserving:
            frames[line.name] = pd.DataFrame(line.reserving.triangle.paid, line.reserving.triangle.origins, copy=True)
    return pd.concat(frames, names=["line", "origin"]).rename_axis(columns="lag") if frames else pd.DataFrame()
