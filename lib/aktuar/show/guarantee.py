"""The charts and tables of the guarantee that are no posts."""

from markupsafe import Markup

from aktuar.actuarial.guarantee import variations
from aktuar.engine.expression import Unit
from aktuar.show.charts import Chart
from aktuar.show.markup import cell, heading, join, row, table, tag
from aktuar.show.page import Page

_FANS = {
    "bank": ("The bank account's return", Unit.RATE),
    "return": ("The portfolio's return", Unit.RATE),
    "buffer": ("The buffer", Unit.AMOUNT),
}


def fans(page: Page) -> Markup:
    if (simulated := page.calculation.valuations.guarantee) is None:
        return Markup()
    found = {_FANS[name]: values for name, values in variations.fans(simulated).items()}
    largest = max(simulated.portfolios, key=lambda name: simulated.portfolios[name].reserve[0])
    unit = f" The buffer is in {page.style.amount_unit}." * (_FANS["buffer"] in found)
    chart = Chart(
        page.style, f"The scenarios of {largest} by year: the median, the middle half and the middle 90 %.{unit}"
    )
    if found:
        chart.fans(found)
    return chart.html() if found else Markup()


def without_volatility(page: Page) -> Markup:
    if (simulated := page.calculation.valuations.guarantee) is None:
        return Markup()
    miss, value = simulated.gaps_without_volatility
    is_exact = miss < 1e-12 and value < 1e-9 * max(one.reserve[0] for one in simulated.portfolios.values())
    said = (
        "reprices the curve to twelve decimals, and the time value is zero. Passed."
        if is_exact
        else f"misses the curve by {page.style.number(miss, Unit.NUMBER, 12)}. Failed."
    )
    return tag("p", f"With all volatility turned off, the generator {said}")


def by_volatility_and_buffer(page: Page) -> Markup:
    simulated, number, tables = page.calculation.valuations.guarantee, page.style.number, []
    for name in simulated.portfolios if simulated else ():
        assert simulated
        volatilities, buffers, values = variations.by_volatility_and_buffer(simulated, name)
        own, is_from_file = simulated.portfolios[name], page.calculation.case.scenarios is not None
        lines = [
            row(
                cell("As in the file" if is_from_file else number(volatility, Unit.RATE)),
                (
                    cell(
                        number(value, Unit.AMOUNT),
                        css="num" + " result" * ((volatility, buffer) == (own.volatility, own.buffer)),
                    )
                    for buffer, value in zip(buffers, line, strict=True)
                ),
            )
            for volatility, line in zip(volatilities, values.tolist(), strict=True)
        ]
        head = [
            heading("Volatility of the assets"),
            *(heading(f"Buffer {number(one, Unit.AMOUNT)}", css="num") for one in buffers),
        ]
        tables.append(table(head, lines, caption=f"The time value of {name}. {page.style.amount_unit}", css="columns"))
    return join(tables)


def by_rate_model(page: Page) -> Markup:
    simulated, number = page.calculation.valuations.guarantee, page.style.number
    lines = [
        row(
            cell(number(volatility, Unit.RATE)),
            cell(number(speed, Unit.NUMBER, 3), css="num"),
            (cell(number(one, Unit.AMOUNT), css="num") for one in values.tolist()),
        )
        for volatility, speed, values in (variations.by_rate_model(simulated) if simulated else ())
    ]
    if not (simulated and lines):
        return Markup()
    head = [
        heading("Volatility of the short rate"),
        *(heading(name, css="num") for name in ("Mean reversion", *simulated.portfolios)),
    ]
    return table(
        head, lines, caption=f"The time value under other rate models. {page.style.amount_unit}", css="columns"
    )
