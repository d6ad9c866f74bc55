"""Units, as annotations on posts and as they follow from a formula."""

from typing import Annotated

from aktuar.engine.expression.nodes import Expression, Literal, Operand, Operation, Unit, operands_of

Amount = Annotated[Expression, Unit.AMOUNT]
Rate = Annotated[Expression, Unit.RATE]
Percent = Annotated[Expression, Unit.PERCENT]
Years = Annotated[Expression, Unit.YEARS]
Number = Annotated[Expression, Unit.NUMBER]
# An argument that takes every column of a figure.
Columns = tuple[Expression, ...]


def unit_of(expression: Expression) -> Unit:
    """An amount if the currency is left over once, the unit of the terms if they share one, and else a number."""
    if (power := _power_of_currency(expression)) == 1:
        return Unit.AMOUNT
    units = {operand.unit for operand in operands_of(expression)}
    return units.pop() if not power and len(units) == 1 and Unit.AMOUNT not in units else Unit.NUMBER


def _power_of_currency(expression: Expression) -> float:
    if not isinstance(expression, Operation):
        return isinstance(expression, Operand) and expression.unit is Unit.AMOUNT
    powers = [_power_of_currency(argument) for argument in expression.arguments]
    match expression.name, expression.arguments[-1]:
        case "multiply", _:
            return sum(powers)
        case "divide", _:
            return powers[0] - powers[1]
        case "power", Literal(exponent):
            return powers[0] * exponent
        case "sqrt", _:
            return powers[0] / 2
    return max(powers[1:] if expression.name == "where" else powers)
