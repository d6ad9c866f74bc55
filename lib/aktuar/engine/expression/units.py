"""Units, as annotations on posts."""

from typing import Annotated

from aktuar.engine.expression.nodes import Expression, Unit

Amount = Annotated[Expression, Unit.AMOUNT]
Rate = Annotated[Expression, Unit.RATE]
Percent = Annotated[Expression, Unit.PERCENT]
Years = Annotated[Expression, Unit.YEARS]
Number = Annotated[Expression, Unit.NUMBER]
# An argument that takes every column of a figure.
Columns = tuple[Expression, ...]
