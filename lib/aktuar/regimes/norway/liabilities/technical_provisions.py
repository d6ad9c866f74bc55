"""What joins the technical provisions to a Norwegian case. These names get no prefix."""

from aktuar.engine import post, variant
from aktuar.engine.expression import Amount

tp_scr = variant(
    "TP.scr", "SCR", "Requirement without market risk",
    when="tp_derived_scr", of="total_loss", replacing={"market_module": None},
)  # fmt: skip


@post("TP.simplification", "ΔTP", "Simplified less full valuation")
def tp_simplification(best_estimate: Amount, buffers: Amount, risk_margin: Amount, tp_total: Amount) -> Amount:
    return best_estimate - buffers + risk_margin - tp_total
