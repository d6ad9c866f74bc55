"""The triangles as DataFrames, with a row for each line and origin."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.calculate import Calculation
from aktuar.engine.expression import Array
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.position import Valuations


def _stacked(
    matrix_of: Callable[[Reserving], Array | None], columns: str = "lag"
) -> Callable[[Calculation], pd.DataFrame]:
    """Lags count from 0, and steps from 1."""

    def frame(calculation: Calculation) -> pd.DataFrame:
        assert isinstance(calculation.valuations, Valuations)
        provisions, frames = calculation.valuations.provisions, {}
        for line in provisions.lines if provisions else ():
            if isinstance(line, ValuedLine) and line.reserving and (matrix := matrix_of(line.reserving)) is not None:
                origins = [int(origin) if origin.isdecimal() else origin for origin in line.reserving.triangle.origins]
                frames[line.name] = pd.DataFrame(
                    matrix, origins, np.arange(matrix.shape[1]) + (columns == "step"), copy=True
                )
        return pd.concat(frames, names=["line", "origin"]).rename_axis(columns=columns) if frames else pd.DataFrame()

    return frame


def _given(name: str) -> Callable[[Reserving], Array | None]:
    return lambda reserving: reserving.given[name].amounts if name in reserving.given else None


FRAMES = {
    "triangles": _stacked(_given("paid")),
    "incurred_triangles": _stacked(_given("incurred")),
    "number_triangles": _stacked(_given("numbers")),
    "adjusted_triangles": _stacked(lambda reserving: reserving.used["paid"].amounts),
    "link_ratios": _stacked(lambda reserving: reserving.used["paid"].ratios, "step"),
    "counted_ratios": _stacked(lambda each: np.where(each.counted("paid"), each.used["paid"].ratios, np.nan), "step"),
}


def choices(calculation: Calculation) -> pd.DataFrame:
    assert isinstance(calculation.valuations, Valuations)
    provisions = calculation.valuations.provisions
    lines = [line for line in provisions.lines if isinstance(line, ValuedLine)] if provisions else []
    rows = [{"line": line.name, **dict(each)} for line in lines if line.reserving for each in line.reserving.choices]
    return pd.DataFrame(rows).set_index(["line", "origin"]) if rows else pd.DataFrame()
