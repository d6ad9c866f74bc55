"""Shares the risk margin out among the lines."""

from collections.abc import Iterator, Mapping

from aktuar.engine import Figure, Model
from aktuar.engine.expression import Unit
from aktuar.engine.findings import refusal
from aktuar.engine.messages import listed
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import Maker
from aktuar.regimes.eiopa_provisions.keys import RiskMargin
from aktuar.regimes.eiopa_provisions.risk_margin.margin import KEY, Margin


def allocation(case: Case, model: Model, keys: RiskMargin | None, margin: Margin | None) -> Iterator[Figure]:
    """`model` has the best estimates. A roll-forward has no `margin`."""
    nets = {line: model[f"tp_net.{line}"].number for line in model.layout["tp_lines"]}
    weights, source = _weights(case, model, nets, keys, margin)
    if not any(weights.values()):
        weights, source = dict.fromkeys(nets, 1), "Equal, since no line has a positive weight"
    for line in nets:
        share = weights.get(line, 0) / sum(weights.values())
        yield Maker(case, line).of(source)("allocation", "u", "Share of the margin", Unit.RATE, share)


def shares_by_positive_net(nets: Mapping[str, float]) -> dict[str, float]:
    """Equal shares, if no line has a positive net best estimate."""
    whole = sum(max(net, 0) for net in nets.values())
    return {line: max(net, 0) / whole if whole else 1 / len(nets) for line, net in nets.items()}


def _weights(
    case: Case, model: Model, nets: Mapping[str, float], keys: RiskMargin | None, margin: Margin | None
) -> tuple[Mapping[str, float], str]:
    if keys and keys.allocation:
        place = case.place(*KEY, "allocation")
        # The lines of a roll-forward are known only now. A weight for no line would lose part of the margin.
        if unknown := [line for line in keys.allocation if line not in nets]:
            raise refusal(place, f"found {listed(unknown)}; expected one of {', '.join(nets)}")
        return keys.allocation, f"The weights in {place}"
    if margin and margin.keys.method == "4":
        own_margins = {line: net * model[f"tp_margin_share.{line}"].number for line, net in nets.items()}
        return own_margins, "Each line's own margin"
    if margin and margin.keys.method == "1" and margin.keys.risks and sum(contributions := margin.contributions()) > 0:
        weights, common_shares = dict.fromkeys(nets, 0.0), shares_by_positive_net(nets)
        for risk, contribution in zip(margin.keys.risks, contributions, strict=True):
            for line, share in ({risk.line: 1.0} if risk.line else common_shares).items():
                weights[line] += share * contribution
        return weights, "What the line's risks contribute to the future requirements"
    return {line: max(net, 0) for line, net in nets.items()}, "The positive net best estimate"
