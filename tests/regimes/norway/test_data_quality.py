import pytest

from aktuar.calculate import work_out
from support import EXAMPLES


def deposits(*names):
    return [{"counterparty": name, "rating": "A", "amount": 95, "group": "-"} for name in names]


@pytest.mark.parametrize(
    ("key", "value", "where"),
    [
        ("capital.buffer_fund", 14_200, "market"),
        ("market.bonds.domestic.value", "3.180", "market.spread.classes"),
        ("market.bonds.cash_flows", [{"year": 1, "amount": 9}], "market.bonds.cash_flows"),
        ("portfolios.nyfast.premium_reserve", "5.010", "life.best_estimate"),
        ("market.equity.type1.derivatives", 5000, "market.equity.type1.derivatives"),
        ("market.currency.derivatives_down", -590, "market.currency"),
        ("portfolios.mod.guaranteed_rate", "3 %", "portfolios.mod.guaranteed_rate"),
        ("portfolios.nyfast.duration", 0, "B.7.nyfast"),
        ("unit", 1e9, "unit"),
        ("capital.dated_loans", 120_000, "Q.11"),
        ("market.spread.classes.A.value", 1.04, "market.spread.classes"),
        ("life.parts", {"longevity": 400}, "life.parts"),
        ("counterparty.deposits", deposits("Example Bank ASA"), "counterparty"),
        (
            "market.concentration",
            [{"counterparty": "Example Bank", "group": "G", "rating": "A", "exposure": 1}],
            "counterparty",
        ),
    ],
)
def test_a_figure_that_does_not_fit_the_others_is_a_warning(key, value, where):
    found = work_out(EXAMPLES / "pension-fund-2025-typed", {key: value}).findings
    assert where in [finding.where for finding in found if finding.level == "warning"]


def test_a_slip_of_a_thousand_is_named_and_each_check_has_an_outcome():
    calculation = work_out(EXAMPLES / "pension-fund-2017", {"stress_test_2.bonds.foreign.value": 1_150_000})
    outcomes = {outcome.text: outcome.findings for outcome in calculation.review.checks}
    (found,) = next(found for text, found in outcomes.items() if "b.1 and f.1" in text)
    assert "factor of 1,000" in found.text and found in calculation.findings
    assert outcomes["The assets are within 25 % of the provisions and capital"] == []
    assert outcomes["The bonds' cash flows are worth about what the bonds are"] is None


def test_a_dash_is_no_group():
    model = work_out(EXAMPLES / "pension-fund-2025-typed", {"counterparty": {"deposits": deposits("X", "Y")}}).model
    assert model["default_loss"].rows.labels == ("X", "Y")
