import numpy as np
import pytest
from pytest import approx

from aktuar.engine.expression import (
    Operand,
    Table,
    Unit,
    aggregate,
    group_sum,
    interpolate,
    maximum,
    other_row,
    round_half_away,
    sum_other_rows,
    sum_rows,
    where,
)
from aktuar.engine.expression.latex import BREAK, in_numbers, in_symbols
from aktuar.engine.expression.numeric import evaluate
from aktuar.engine.expression.style import NumberStyle

STYLE = NumberStyle("NOK", 1e6)
YEARS = Table("Year", ("1", "2", "4"))


def operand(symbol, *values, rows=None, **more):
    return Operand(symbol=symbol, unit=Unit.NUMBER, value=np.array(values, dtype=float), rows=rows, **more)


def plain(latex):
    return latex.replace(BREAK, "").replace("{}", "").replace(r"\text", "").replace(" ", "")


def test_a_python_if_on_a_figure_raises():
    with pytest.raises(TypeError, match="use `where`"):
        max(0, operand("a", 1))


def test_rows_of_different_tables_cannot_be_mixed():
    with pytest.raises(TypeError, match="different tables"):
        evaluate(group_sum(operand("a", 1, 2, 3, rows=YEARS), operand("b", rows=Table("Other", ("x", "y", "z")))))


@pytest.mark.parametrize(("at", "expected"), [(0.5, 10), (1, 10), (1.5, 15), (3, 30), (4, 40), (9, 40)])
def test_interpolation_is_linear_inside_and_flat_outside(at, expected):
    assert evaluate(interpolate(operand("t", 10, 20, 40, rows=YEARS), at)) == approx([expected])


@pytest.mark.parametrize(("value", "expected"), [(0.5, 1), (-0.5, -1), (2.5, 3), (2.49, 2), (3.4999999999999996, 4)])
def test_halves_round_away_from_zero(value, expected):
    assert evaluate(round_half_away(value)) == [expected]


def test_a_double_sum_includes_each_row_with_itself():
    x = operand("x", 1, 2, 3, rows=YEARS)
    assert evaluate(sum_other_rows(x * other_row(x))) == approx([6, 12, 18])


def test_a_leading_axis_of_scenarios_passes_through_sums_and_aggregates():
    matrix, risk, table = operand("C", [1, 0], [0, 1]), operand("a", 3), operand("t", 1, 1, 2, rows=YEARS)
    scenarios = {risk: np.array([[3.0], [0.0]]), table: np.array([[1.0, 1, 2], [1, 2, 3]])}
    result = evaluate(aggregate(matrix, risk, sum_rows(table)), lambda one: scenarios.get(one, one.value))
    assert result.ravel() == approx([5, 6])


def test_parentheses_are_printed_where_the_value_needs_them():
    a, b, c = operand("a", 1), operand("b", -2), operand("c", 3)
    assert plain(in_symbols(a - (b - c), STYLE)) == "a-(b-c)"
    assert plain(in_symbols((a + b) * c, STYLE)) == r"(a+b)\cdotc"
    assert plain(in_numbers(a - b, STYLE)[0]) == "{1}-(-{2})"
    assert plain(in_numbers(b**2, STYLE)[0]) == "{(-{2})}^{{2}}"


def test_the_numbers_show_the_branch_that_was_taken_and_why():
    a = operand("a", 1)
    latex, reasons = in_numbers(where(a > 2, a * 7, maximum(a, 5)), STYLE)
    assert "max" in latex and "7" not in latex
    assert [plain(reason) for reason in reasons] == [r"{1}\le{2}"]


@pytest.mark.parametrize(
    ("value", "unit", "printed"),
    [
        (-0.04, Unit.AMOUNT, "0.0"),
        (-1234.56, Unit.AMOUNT, "−1,234.6"),
        (0.026, Unit.RATE, "2.6\xa0%"),
        (np.nan, Unit.PERCENT, "not defined"),
    ],
)
def test_numbers_are_printed_with_separators_and_without_minus_zero(value, unit, printed):
    assert STYLE.number(value, unit) == printed
