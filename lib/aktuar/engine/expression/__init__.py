"""Formulas as trees. A post builds one; `numeric` evaluates it and `latex` prints it."""

from aktuar.engine.expression.nodes import (
    UNDEFINED,
    ZERO,
    Array,
    Column,
    Expression,
    Mask,
    Operand,
    Table,
    Unit,
    absolute,
    add,
    aggregate,
    group_sum,
    interpolate,
    lookup,
    maximum,
    minimum,
    other_row,
    round_half_away,
    sqrt,
    sum_other_rows,
    sum_rows,
    where,
)
from aktuar.engine.expression.units import Amount, Columns, Number, Percent, Rate, Years
