"""What the insurer keeps of a line, after reinsurance."""

import numpy as np

from aktuar.engine import Model
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.reinsurance.programme import Programme
from aktuar.regimes.eiopa_provisions.valuation import AnyLine


def kept_costs(line: AnyLine) -> float:
    """The share of the expenses and the bonuses. A single ceded share takes those too, and treaties do not."""
    ceded = line.keys.reinsurance if isinstance(line, ValuedLine) else None
    if ceded and ceded.share is not None:
        return 1 - ceded.share
    return ceded.net_to_gross if ceded and ceded.net_to_gross is not None else 1


def kept_benefits(line: ValuedLine) -> float:
    if not (line.keys.reinsurance and line.keys.reinsurance.treaties):
        return kept_costs(line)
    one = np.ones(line.horizon)
    programme = Programme(line.case, line.keys, (*line.key, "reinsurance"), line.reserving, one, 0 * one)
    treaties = line.keys.reinsurance.model_copy(update={"cash_flows": []})
    return 1 - sum(float(cession.yearly[0]) for cession in programme.cessions(treaties))


def kept_values(model: Model, line: AnyLine) -> tuple[float, float]:
    """Of the payments that the line keeps: without the discretionary benefits, and with them."""

    def amount(name: str) -> float:
        figure = model.find(f"tp_{name}", line.name)
        return 0 if figure is None else figure.number

    kept = amount("payments_value") * (1 - amount("opening_ceded")) - amount("recoverables_claims")
    return kept - kept_costs(line) * amount("discretionary"), kept
