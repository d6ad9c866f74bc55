"""The charts and tables of the guarantee that are no posts."""

from markupsafe import Markup

from aktuar.actuarial.guarantee import variations
from aktuar.engine.expression import Unit
from aktuar.show.charts import Chart
from aktuar.show.markup import cell, headings, join, number_headings, row, table, tag
from aktuar.show.page import Page

_FANS = {
    "bank": ("The bank account's return", Unit.RATE),
    "return": ("The portfolio's return", Unit.RATE),
    "buffer": ("The buffer", Unit.AMOUNT),
}


def fans(page: Page) -> Markup:
    if (simulated := page.calculation.valuations.guarantee) is None:
        return Markup()
    panels = {_FANS[name]: values for name, values in variations.fans(simulated).items()}
    if not panels:
        return Markup()
    largest = max(simulated.portfolios, key=lambda name: simulated.portfolios[name].reserve[0])
    caption = f"The scenarios of {largest} by year: the median, the middle half and the middle 90 %."
    if _FANS["buffer"] in panels:
        caption += f" The buffer is in {page.style.amount_unit}."
    chart = Chart(page.style, caption)
    chart.fans(panels)
    return chart.html()


def without_volatility(page: Page) -> Markup:
    if (simulated := page.calculation.valuations.guarantee) is None:
        return Markup()
    miss, value = simulated.gaps_without_volatility
    is_exact = miss < 1e-12 and value < 1e-9 * max(own.reserve[0] for own in simulated.portfolios.values())
    said = (
        "reprices the curve to twelve decimals, and the time value is zero. Passed."
        if is_exact
        else f"misses the curve by {page.style.number(miss, Unit.NUMBER, 12)}. Failed."
    )
    return tag("p", f"With all volatility turned off, the generator {said}")


def by_volatility_and_buffer(page: Page) -> Markup:
    if (simulated := page.calculation.valuations.guarantee) is None:
        return Markup()
    number, tables = page.style.number, []
    for name in simulated.portfolios:
        volatilities, buffers, values = variations.by_volatility_and_buffer(simulated, name)
        own, is_from_file = simulated.portfolios[name], page.calculation.case.scenarios is not None
        lines = []
        for volatility, line in zip(volatilities, values.tolist(), strict=True):
            cells = [cell("As in the file" if is_from_file else number(volatility, Unit.RATE))]
            for buffer, value in zip(buffers, line, strict=True):
                is_own = (volatility, buffer) == (own.volatility, own.buffer)
                cells.append(cell(number(value, Unit.AMOUNT), css="num result" if is_own else "num"))
            lines.append(row(cells))
        head = headings("Volatility of the assets")
        head += number_headings(*(f"Buffer {number(buffer, Unit.AMOUNT)}" for buffer in buffers))
        tables.append(table(head, lines, caption=f"The time value of {name}. {page.style.amount_unit}", css="columns"))
    return join(tables)


def by_rate_model(page: Page) -> Markup:
    simulated, number = page.calculation.valuations.guarantee, page.style.number
    lines = [
        row(
            cell(number(volatility, Unit.RATE)),
            page.value_cell(speed, Unit.NUMBER, 3),
            map(page.value_cell, values.tolist()),
        )
        for volatility, speed, values in (variations.by_rate_model(simulated) if simulated else ())
    ]
    if not (simulated and lines):
        return Markup()
    head = headings("Volatility of the short rate") + number_headings("Mean reversion", *simulated.portfolios)
    caption = f"The time value under other rate models. {page.style.amount_unit}"
    return table(head, lines, caption=caption, css="columns")
