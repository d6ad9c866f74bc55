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
from aktuar.show.markup import cell, heading, join, reference, row, table, tag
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
    if not (found := _of(page)) or (today := page.one(found.ratio)).number != today.number:
        return Markup()
    bars = {
        MARKETS[name]: [
            (_move(page, name, side * TORNADO[name]), value)
            for side, value in zip((-1, 1), values.tolist(), strict=True)
        ]
        for name, values in found.tornado.items()
    }
    caption = phrase("{ratio}, after one move at a time.", ratio=phrase(today.label))
    chart = Chart(page.style, caption.said(page.style), Unit.PERCENT)
    chart.tornado(today.number, bars, found.ratio != "A.11")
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
            cell(_move(page, name, move), css="num"),
            (cell(page.style.number(after[id], units[id]), css="num") for id in shown),
        )
        for (name, move), after in sensitivities.costs.items()
    ]
    head = [heading(page.style.amount_unit), heading("Move", css="num")]
    head += [heading(_BESIDE_THE_RATIO[id], css="num") for id in shown]
    return table(head, lines, caption="Each move comes on top of the what-if" if page.keys.is_moved else None)


def heat_map(page: Page) -> Markup:
    if not (found := _of(page)):
        return Markup()
    ratio = phrase(page.one(found.ratio).label)
    caption = phrase("{ratio}, after two moves together. Red is a shortfall.", ratio=ratio)
    dash = " " + page.style.words("A dash means that the buffer is exhausted.") if found.ratio == "A.11" else ""
    chart = Chart(page.style, caption.said(page.style) + dash, Unit.PERCENT)
    across, down = (
        [_move(page, "equity", one) for one in EQUITY_MOVES],
        [_move(page, "rates", one) for one in RATE_MOVES],
    )
    chart.heat_map(found.heat_map, (MARKETS["equity"], across), (MARKETS["rates"], down), found.ratio != "A.11")
    return chart.html()


def contributions(page: Page) -> Markup:
    if not (found := _of(page)):
        return Markup()
    total, number = page.one("A.8"), page.style.number

    def amounts(share: float) -> list[Markup]:
        return [
            cell(number(share, Unit.AMOUNT), css="num"),
            cell(number(100 * share / total.number, Unit.PERCENT), css="num"),
        ]

    lines = [
        row(
            cell(reference(number_of(risk.post)), css="id"),
            cell(risk.label),
            cell(page.number(risk), css="num"),
            amounts(share),
        )
        for risk, share in found.contributions
    ]
    lines.append(
        row(
            cell(reference("A.8"), css="id"),
            cell(total.label),
            cell(),
            amounts(sum(share for _, share in found.contributions)),
            css="total",
        )
    )
    head = [
        heading("Post"),
        heading(page.style.amount_unit),
        *(heading(name, css="num") for name in ("On its own", "Contribution", "Share")),
    ]
    return table(head, lines, wide=1)


def _limit_words(page: Page, limit: Limit) -> str:
    decimals = {"equity": 1, "rates": 2}.get(limit.name)
    if limit.at is None:
        return phrase("Not within {move}", move=_move(page, limit.name, limit.reach, limit.unit)).said(page.style)
    return _move(page, limit.name, limit.at, limit.unit, decimals)


def _cost_at(page: Page, sensitivities: Sensitivities, limit: Limit) -> list[Markup]:
    if limit.at is None:
        return [cell("–", css="num")] * 2
    (after,) = sensitivities.after(limit.name, np.array([limit.at]))
    return [cell(page.style.number(after[id], Unit.AMOUNT), css="num") for id in ("WI.loss", "WI.buffer_left")]


def limits(page: Page) -> Markup:
    if not (found := _of(page)):
        return Markup()
    if page.one("A.10").number < 0:
        return tag("p", "There is a shortfall already, and so nothing to use up.")
    lines = [
        row(
            cell(page.style.words(_LIMITS[limit.name, limit.reach > 0])),
            None if page.is_for_the_board else cell(tag("code", f"what_if.{limit.name}")),
            cell(_limit_words(page, limit), css="num"),
            _cost_at(page, found, limit),
        )
        for limit in found.limits
    ]
    head = [
        heading("Move"),
        *[heading("Key")] * (not page.is_for_the_board),
        *(heading(name, css="num") for name in ("The surplus is gone at", "Loss on the assets", "Buffer left")),
    ]
    return (
        table(head, lines, caption=page.style.amount_unit)
        if lines
        else tag("p", "The case has no equities and no curve to move.")
    )


def out_of_reach(page: Page) -> Markup:
    return (
        join(tag("p", page.sentence(finding), css="linked") for finding in move_findings.out_of_reach(page.model))
        if _of(page)
        else Markup()
    )
