"""Spreadsheet formulas for the steps between the cash flows, the curve and the total, so that the workbook is live."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.calculate import Calculation
from aktuar.case.values import LAST_MATURITY
from aktuar.engine import Figure, Kind, Model, Title
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.expression.excel import Cells, StepFormula
from aktuar.regimes.eiopa_provisions.conflicts import correlation_matrix
from aktuar.regimes.eiopa_provisions.position import Valuations
from aktuar.regimes.eiopa_provisions.risk_margin.margin import Margin
from aktuar.regimes.eiopa_provisions.risk_margin.run_off import LARGEST_SCALE, ROUNDING, net_run_off

Steps = Iterator[tuple[Figure, StepFormula]]


def step_formulas(calculation: Calculation) -> dict[Figure, StepFormula]:
    valuations, model = calculation.valuations, calculation.model
    if not isinstance(valuations, Valuations) or (provisions := valuations.provisions) is None:
        return {}
    spot = _spot_rates(model, provisions.curve, "Spot rate")
    own = {line: model.find("tp_spot", line) for line in model.layout.get("tp_lines", ())}
    spots = {line: spot if figure is None else figure for line, figure in own.items()}
    steps = [step for line in spots for step in _timing(model, line, spots[line])]
    steps += [
        step for line in model.layout.get("tp_by_period", ()) for step in _timing(model, line, spots[line], "period_")
    ]
    if provisions.margin:
        is_basic = provisions.margin.basic is provisions.curve
        basic = spot if is_basic else _spot_rates(model, provisions.margin.basic, "Spot rate without the VA")
        steps += _margin(model, provisions.margin, spots, basic)
    return dict(steps)


def _working(label: str, unit: Unit, value: Array, rows: Table | None, column: str | None = None) -> Figure:
    return Figure.of(label, Title("", "", label), unit, value, "On the way to the risk margin", rows, column)


def _spot_rates(model: Model, curve: Curve, label: str) -> Figure:
    """R.1 if that is the curve. A what-if or a volatility adjustment makes it another."""
    given = (figure for figure in model.figures if figure.post.startswith("R.1") and figure.kind is Kind.STEP)
    own = Figure.of(label, Title("", "", label), Unit.RATE, curve.spot, curve.description, curve.figures()[0].rows)
    return next((figure for figure in given if np.array_equal(figure.value, curve.spot)), own)


def _discount(cells: Cells, spot: Figure, time: float) -> str:
    """With a constant forward rate between whole years, and after the last."""
    year = min(int(time), LAST_MATURITY - 1)
    powers = {year: year * (year + 1 - time), year + 1: (year + 1) * (time - year)}
    factors = [f"(1+{cells.values(spot, at - 1)})^({-float(power)!r})" for at, power in powers.items() if power]
    return "*".join(factors) or "1"


def _timing(model: Model, line: str, spot: Figure, prefix: str = "") -> Steps:
    time, discount, rate = (model[f"tp_{prefix}{name}.{line}"] for name in ("time", "discount", "rate"))
    yield discount, StepFormula([spot], lambda cells, row: _discount(cells, spot, time.value[row]))
    yield rate, StepFormula([], lambda cells, row: f"{cells.values(discount, row)}^(-1/{cells.values(time, row)})-1")
    if not prefix and (first_rate := model.find("tp_half_year_rate", line)) is not None:
        yield first_rate, StepFormula([], lambda cells, _: cells.values(rate, 0))


def _present_values(model: Model, line: str) -> tuple[Figure, StepFormula]:
    """The line's net best estimate, spread over its years as `net_run_off` does."""
    net, discount = model[f"tp_net.{line}"], model[f"tp_discount.{line}"]
    gross, ceded = model.find("tp_payments", line), model.find("tp_ceded_payments", line)
    by_year = net_run_off(model, line).values_by_year
    values = np.pad(by_year, (0, len(discount.value) - len(by_year)))

    def formula(cells: Cells, row: int) -> str:
        worth = cells.values(net, 0)
        at_once = "0" if row else worth
        if gross is None:
            return at_once
        if line in model.layout.get("tp_by_period", ()):
            return f"{worth}*{float(values[row] / net.number)!r}" if net.number else repr(float(values[row]))

        def paid(at: int | None) -> str:
            less = "" if ceded is None else f"-{cells.values(ceded, at)}"
            return f"({cells.values(gross, at)}{less})*{cells.values(discount, at)}"

        def size(at: int | None) -> str:
            return f"ABS({cells.values(gross, at)})*{cells.values(discount, at)}"

        value, sizes = f"SUMPRODUCT({paid(None)})", f"SUMPRODUCT({size(None)})"
        can_scale = f"(ABS({value})>{ROUNDING:G}*{sizes})*(ABS({worth})<={LARGEST_SCALE}*ABS({value}))"
        scaled, spread = f"{paid(row)}*{worth}/{value}", f"{paid(row)}+({worth}-{value})*{size(row)}/{sizes}"
        return f"IF({sizes}=0,{at_once},IF({can_scale},{scaled},{spread}))"

    figure = _working("Net best estimate paid in the year", Unit.AMOUNT, values, discount.rows, line)
    return figure, StepFormula([], formula)


def _margin(model: Model, margin: Margin, spots: Mapping[str, Figure], basic: Figure) -> Steps:
    by_line = {line: _present_values(model, line) for line in model.layout["tp_lines"]}
    yield from by_line.values()
    paid = {line: figure for line, (figure, _) in by_line.items()}
    if (duration := model.find("tp_net_duration")) is not None:
        if "tp_by_period" not in model.layout:
            yield duration, StepFormula([*paid.values()], lambda cells, _: _duration(model, paid, cells))
        yield model["tp_first_rate"], StepFormula([basic], lambda cells, _: cells.values(basic, 0))
    if (whole := model.find("tp_run_off")) is None:
        return
    yield model["tp_basic_discount"], StepFormula([basic], lambda cells, row: _discount(cells, basic, row + 1))
    left = {line: _working(f"Left of {line}", Unit.AMOUNT, margin.run_off(line), whole.rows) for line in paid}
    for line, figure in left.items():
        yield figure, StepFormula([paid[line], spots[line]], partial(_left, paid[line], spots[line]))
    parts = [*left.values()]
    yield whole, StepFormula(parts, lambda cells, row: "+".join(cells.values(part, row) for part in parts))
    if "1" in margin.methods and margin.keys.risks:
        yield from _by_method_1(model, margin, whole, left)


def _duration(model: Model, paid: Mapping[str, Figure], cells: Cells) -> str:
    def timed(line: str) -> str:
        time, rate = (cells.values(model[f"tp_{name}.{line}"]) for name in ("time", "rate"))
        return f"SUMPRODUCT({time}*{cells.values(paid[line])}/(1+{rate}))"

    return f"({'+'.join(map(timed, paid))})/{cells.values(model['tp_net'], 0)}"


def _left(paid: Figure, spot: Figure, cells: Cells, year: int) -> str:
    if year >= len(paid.value):
        return "0"
    return f"SUM({cells.between(paid, year, paid, len(paid.value) - 1)})/({_discount(cells, spot, year)})"


def _by_method_1(model: Model, margin: Margin, whole: Figure, left: Mapping[str, Figure]) -> Steps:
    today, requirement = model["tp_risks"], model["tp_scr_1"]
    assert today.rows

    def run_off(at: int, carrier: Figure, cells: Cells, row: int) -> str:
        return f"{cells.values(today, at)}*MAX({cells.values(carrier, row)}/{cells.values(carrier, 0)},0)"

    risks = [
        _working(label, Unit.AMOUNT, values, requirement.rows)
        for label, values in zip(today.rows.labels, margin.risks_by_year, strict=True)
    ]
    for at, (figure, risk) in enumerate(zip(risks, margin.keys.risks, strict=True)):
        yield figure, StepFormula([today], partial(run_off, at, left[risk.line] if risk.line else whole))
    matrix, last = _working("Correlations", Unit.NUMBER, correlation_matrix(margin.keys), today.rows), len(risks) - 1

    def aggregated(cells: Cells, row: int) -> str:
        of_the_year = cells.between(risks[0], row, risks[-1], row)
        correlations = cells.between(matrix, 0, matrix, last, across=last)
        return f"SQRT(MAX(SUMPRODUCT(MMULT({of_the_year},{correlations}),{of_the_year}),0))"

    yield requirement, StepFormula([*risks, matrix], aggregated)
