"""The one curve type, which every method gives."""

from dataclasses import dataclass, field, replace

import numpy as np

from aktuar.case.values import LAST_MATURITY
from aktuar.engine import Figure, Kind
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
    return Figure(
        name=f"curve_{name}",
        post=f"RC.{name}",
        symbol=symbol,
        label=label,
        unit=unit,
        value=np.atleast_1d(np.asarray(value, dtype=float)),
        rows=rows,
        kind=Kind.STEP,
        source=source,
    )


def spot_rates(discount: Array) -> Array:
    rates: Array = discount ** (-1 / MATURITIES) - 1
    return rates


def forward_rates(discount: Array) -> Array:
    rates: Array = np.concatenate(([1.0], discount[:-1])) / discount - 1
    return rates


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
        factors: Array = (1 + self.spot) ** -MATURITIES
        return factors

    @property
    def forward(self) -> Array:
        """The rate from the year before to each maturity."""
        return forward_rates(self.discount)

    def discount_at(self, times: Array) -> Array:
        """With a constant forward rate between whole years."""
        logs = np.concatenate(([0.0], np.log(self.discount)))
        beyond = (logs[-1] - logs[-2]) * np.maximum(times - MATURITIES[-1], 0)
        factors: Array = np.exp(np.interp(times, np.arange(len(logs)), logs) + beyond)
        return factors

    def figures(self, norwegian: str = "") -> list[Figure]:
        rows, source = maturity_rows(), self.description
        spot = Figure(
            name="spot",
            post="R.1",
            symbol="R",
            label="Spot rate",
            norwegian=norwegian,
            unit=Unit.RATE,
            value=self.spot,
            rows=rows,
            kind=Kind.STEP,
            source=source,
        )
        forward = working("forward", "F", "Forward rate", self.forward, Unit.RATE, source, rows)
        discount = working("discount", "P", "Discount factor", self.discount, Unit.NUMBER, source, rows)
        maturity = replace(working("maturity", "T", "Maturity", MATURITIES, Unit.YEARS, source, rows), post="")
        return [spot, forward, discount, maturity, *self.workings]
