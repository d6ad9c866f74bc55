"""The way from a derived figure to the rows of the asset list."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from aktuar.calculate import Calculation
from aktuar.engine.expression import Unit
from aktuar.regimes.solvency_2.figures import RowSum
from aktuar.regimes.solvency_2.market.assets import Assets
from aktuar.regimes.solvency_2.position import Valuations
from aktuar.show.derivation import Derivation, Parts

_METHOD = "The sum is over the rows of the asset list that its chapter names, with the funds looked through."


def derivations(calculation: Calculation) -> Iterator[Derivation]:
    assert isinstance(calculation.valuations, Valuations)
    formula = calculation.valuations.formula
    for each in (each for each in formula.steps.sums if each.rows.any()):
        assert formula.assets
        latex = rf"\sum \text{{{'value' if each.what == 'Loss' else each.what.lower()}}}"
        yield Derivation({each.figure: latex}, _METHOD, [_parts(formula.assets, each)])


def _parts(assets: Assets, each: RowSum) -> Parts:
    rows = assets.rows[each.rows]

    def texts(at: int) -> list[str]:
        row = rows.iloc[at]
        return [str(row["name"]), str(row["kind"]), f"{row['source']} {row['row']}"]

    numbers = {each.what: (Unit.AMOUNT, each.amounts[each.rows]), "Value": (Unit.AMOUNT, assets.value[each.rows])}
    return Parts("The rows", ["Asset", "Kind", "Place"], texts, numbers)


def frame(calculation: Calculation) -> pd.DataFrame:
    assert isinstance(calculation.valuations, Valuations)
    if (assets := calculation.valuations.formula.assets) is None:
        return pd.DataFrame(columns=["name", "kind", "value", "currency", "class"])
    classes = np.select([*assets.classes.values()], [*assets.classes], "")
    return assets.rows.assign(currency=assets.currency, **{"class": classes})
