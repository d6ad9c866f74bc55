"""The charts and tables of the sensitivities."""

from functools import lru_cache

import numpy as np
from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.engine import number_of
from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.regimes.norway.market_moves import findings as move_findings
from aktuar.regimes.norway.presentation.sensitivities import EQUITY_MOVES, RATE_MOVES, TORNADO, Limit, Sensitivities
from aktuar.show.charts import Chart
from aktuar.show.markup import cell, headings, join, number_cell, number_headings, reference, row, table, tag
from aktuar.show.page import Page

MARKETS = {
    "equity": "Equities",
    "property": "Property",
    "currency": "Foreign currency",
    "rates": "Interest rates",
    "spreads": "Credit spreads",
}
_BESIDE_THE_RATIO = {
    "WI.loss": "Loss on the assets",
    "WI.buffer_left": "Buffer left",
    "WI.equity_change": "Change in equity",
    "SK.coverage": "Coverage",
    "A.11": "Utilisation of the buffer",
    "SM.coverage": "Solvency margin",
}
_LIMITS = {
    ("equity", False): "A fall in equity prices",
    ("rates", False): "A fall in interest rates",
    ("rates", True): "A rise in interest rates",
    ("equity_purchase", True): "More equities, in place of bonds",
}


@lru_cache(1)
def _worked_out(calculation: Calculation) -> Sensitivities:
    return Sensitivities(calculation)


def _of(page: Page) -> Sensitivities | None:
    return _worked_out(page.calculation) if "at_risk" in page.calculation.features else None


def _move(page: Page, name: str, size: float, unit: Unit = Unit.RATE, decimals: int | None = None) -> str:
    printed = page.style.change(size, unit, decimals)
    return page.style.points(printed) if name in ("rates", "spreads") else printed


def tornado(page: Page) -> Markup:
    if not (sensitivities := _of(page)) or (today := page.one(sensitivities.ratio)).number != today.number:
        return Markup()
    bars = {
        MARKETS[name]: [
            (_move(page, name, side * TORNADO[name]), value)
            for side, value in zip((-1, 1), values.tolist(), strict=True)
        ]
        for name, values in sensitivities.tornado.items()
    }
    caption = phrase("{ratio}, after one move at a time.", ratio=phrase(today.label))
    chart = Chart(page.style, caption.said(page.style), Unit.PERCENT)
    chart.tornado(today.number, bars, sensitivities.ratio != "A.11")
    return chart.html()


def move_costs(page: Page) -> Markup:
    """A ratio can hold up while the buffer is being spent, so the two stand side by side."""
    if not (sensitivities := _of(page)) or not sensitivities.costs:
        return Markup()
    shown = [id for id in _BESIDE_THE_RATIO if id in next(iter(sensitivities.costs.values()))]
    units = {id: sensitivities.formulas.model.places[id][0].unit for id in shown}
    lines = [
        row(
            cell(MARKETS[name]),
            number_cell(_move(page, name, move)),
            (page.value_cell(after[id], units[id]) for id in shown),
        )
        for (name, move), after in sensitivities.costs.items()
    ]
    head = headings(page.style.amount_unit) + number_headings("Move", *map(_BESIDE_THE_RATIO.get, shown))
    caption = "Each move comes on top of the what-if" if page.keys.is_moved else None
    return table(head, lines, caption=caption, css="names")


def heat_map(page: Page) -> Markup:
    if not (sensitivities := _of(page)):
        return Markup()
    ratio = phrase(page.one(sensitivities.ratio).label)
    caption = phrase("{ratio}, after two moves together. Red is a shortfall.", ratio=ratio)
    dash = " " + page.style.words("A dash means that the buffer is exhausted.") if sensitivities.ratio == "A.11" else ""
    chart = Chart(page.style, caption.said(page.style) + dash, Unit.PERCENT)
    across = [_move(page, "equity", size) for size in EQUITY_MOVES]
    down = [_move(page, "rates", size) for size in RATE_MOVES]
    chart.heat_map(
        sensitivities.heat_map, (MARKETS["equity"], across), (MARKETS["rates"], down), sensitivities.ratio != "A.11"
    )
    return chart.html()


def contributions(page: Page) -> Markup:
    if not (sensitivities := _of(page)):
        return Markup()
    total = page.one("A.8")

    def line(post: str, label: str, alone: Markup, share: float, css: str = "") -> Markup:
        amounts = page.value_cell(share), page.value_cell(100 * share / total.number, Unit.PERCENT)
        return row(cell(reference(post), css="id"), cell(label), alone, amounts, css=css)

    shares = sensitivities.contributions
    lines = [line(number_of(risk.post), risk.label, number_cell(page.number(risk)), share) for risk, share in shares]
    lines.append(line("A.8", total.label, cell(), sum(share for _, share in shares), css="total"))
    head = headings("Post", page.style.amount_unit) + number_headings("On its own", "Contribution", "Share")
    return table(head, lines, wide=1)


def _limit_words(page: Page, limit: Limit) -> str:
    decimals = {"equity": 1, "rates": 2}.get(limit.name)
    if limit.at is None:
        return phrase("Not within {move}", move=_move(page, limit.name, limit.reach, limit.unit)).said(page.style)
    return _move(page, limit.name, limit.at, limit.unit, decimals)


def _cost_at(page: Page, sensitivities: Sensitivities, limit: Limit) -> list[Markup]:
    if limit.at is None:
        return [number_cell("–")] * 2
    (after,) = sensitivities.after(limit.name, np.array([limit.at]))
    return [page.value_cell(after[id]) for id in ("WI.loss", "WI.buffer_left")]


def limits(page: Page) -> Markup:
    if not (sensitivities := _of(page)):
        return Markup()
    if page.one("A.10").number < 0:
        return tag("p", "There is a shortfall already, and so nothing to use up.")
    lines = [
        row(
            cell(page.style.words(_LIMITS[limit.name, limit.reach > 0])),
            None if page.is_for_the_board else cell(tag("code", f"what_if.{limit.name}")),
            number_cell(_limit_words(page, limit)),
            _cost_at(page, sensitivities, limit),
        )
        for limit in sensitivities.limits
    ]
    if not lines:
        return tag("p", "The case has no equities and no curve to move.")
    head = headings("Move") if page.is_for_the_board else headings("Move", "Key")
    head += number_headings("The surplus is gone at", "Loss on the assets", "Buffer left")
    return table(head, lines, caption=page.style.amount_unit)


def out_of_reach(page: Page) -> Markup:
    findings = move_findings.out_of_reach(page.model) if _of(page) else ()
    return join(tag("p", page.sentence(finding), css="linked") for finding in findings)
