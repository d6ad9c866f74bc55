"""The one curve type, which every method gives."""

from dataclasses import dataclass, field, replace

import numpy as np

from aktuar.case.values import LAST_MATURITY
from aktuar.engine import Figure, Title
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.findings import Finding

MATURITIES = np.arange(1.0, LAST_MATURITY + 1)


class NoCurve(Exception):
    """The rates admit no curve. `maturity` names the quote at fault, if one can be named."""

    def __init__(self, text: str, maturity: int | None = None) -> None:
        super().__init__(text)
        self.maturity = maturity


def maturity_rows(maturities: Array = MATURITIES) -> Table:
    return Table("Maturity", tuple(str(int(maturity)) for maturity in maturities))


def working(
    name: str, symbol: str, label: str, value: float | Array, unit: Unit, source: str, rows: Table | None = None
) -> Figure:
    """A setting or an intermediate result of a method, for the curve chapter."""
    return Figure.of(f"curve_{name}", Title(f"RC.{name}", symbol, label), unit, value, source, rows)


def spot_rates(discount: Array) -> Array:
    return discount ** (-1 / MATURITIES) - 1


def with_constant_forwards(maturities: Array, discount: Array, at: Array = MATURITIES) -> Array:
    """Discount factors, with a constant forward rate between the given ones and after them."""
    times, logs = np.concatenate(([0.0], maturities)), np.concatenate(([0.0], np.log(discount)))
    last_slope = (logs[-1] - logs[-2]) / (times[-1] - times[-2])
    return np.asarray(np.exp(np.interp(at, times, logs) + last_slope * np.maximum(at - times[-1], 0)))


def forward_rates(discount: Array) -> Array:
    return np.concatenate(([1.0], discount[:-1])) / discount - 1


@dataclass(frozen=True)
class Curve:
    """Spot rates, compounded yearly, for the maturities 1 to 150."""

    spot: Array
    description: str
    ufr: float | None = None
    workings: list[Figure] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def discount(self) -> Array:
        return (1 + self.spot) ** -MATURITIES

    @property
    def forward(self) -> Array:
        """The rate from the year before to each maturity."""
        return forward_rates(self.discount)

    def discount_at(self, times: Array) -> Array:
        """With a constant forward rate between whole years."""
        return with_constant_forwards(MATURITIES, self.discount, times)

    def figures(self, norwegian: str = "") -> list[Figure]:
        rows, source = maturity_rows(), self.description
        title = Title("R.1", "R", "Spot rate", norwegian)
        spot = Figure.of("spot", title, Unit.RATE, self.spot, source, rows)
        forward = working("forward", "F", "Forward rate", self.forward, Unit.RATE, source, rows)
        discount = working("discount", "P", "Discount factor", self.discount, Unit.NUMBER, source, rows)
        maturity = replace(working("maturity", "T", "Maturity", MATURITIES, Unit.YEARS, source, rows), post="")
        return [spot, forward, discount, maturity, *self.workings]
