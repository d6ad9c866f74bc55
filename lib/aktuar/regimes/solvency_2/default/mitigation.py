"""What each counterparty's derivatives lower the market risk by."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from aktuar.engine import Figure, Model, Scenario
from aktuar.engine.expression import Array
from aktuar.engine.expression.numeric import sum_by_group
from aktuar.regimes.solvency_2.market.assets import Assets


@dataclass(frozen=True)
class Mitigation:
    # It has no typed risks, which would not change without the derivatives.
    derived_only: Model
    # Each figure of derivatives without one counterparty's. The axes are counterparty, scenario and row.
    without: Mapping[Figure, Array]

    @staticmethod
    def of_parties(assets: Assets, hedges: Mapping[Figure, Array], derived_only: Model) -> "Mitigation":
        """`hedges` have an axis for the figure's rows, and one for those of the asset list."""
        rows = assets.has_counterparty
        parties, places = np.unique(assets.parties[0][rows], return_inverse=True)
        own = {figure: sum_by_group(parts[:, rows], places, len(parties)).T for figure, parts in hedges.items()}
        return Mitigation(derived_only, {figure: (figure.value - own[figure])[:, np.newaxis] for figure in own})

    def effects(self, scenario: Scenario) -> Array:
        """By scenario and counterparty."""
        market = self.derived_only["market"]
        return np.asarray(np.maximum(Scenario(self.without, scenario)[market] - scenario[market], 0)[..., 0].T)
